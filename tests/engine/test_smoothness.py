"""A link has no steps and no rebounds: a property for each rule that removes one."""

import numpy as np
import pytest
from link_samples import over_free_space_db, radial_steps_pct, random_paths, reaching, rebound_pct

import absorpcli


@pytest.mark.parametrize(
    ("tx", "receivers", "month", "hour", "rz", "freq_mhz", "mode"),
    [
        ("10,142", ["0.01,142", "-0.01,142"], 12, 10, 100, 14.2, "ssb"),
        ("51.5,-0.1", ["79.71,123.95", "79.68,124.10"], 11, 7, 100, 7.1, "cw"),
        ("12.299,154.999", ["-15.82,132.34", "-15.84,132.32"], 4, 9.92, 165, 28.5, "cw"),
        ("51.5,-0.1", ["-56.15,-8.99", "-56.19,-9.00"], 4, 13, 100, 28.5, "cw"),
    ],
    ids=["the equator", "5000 km", "4000 km", "12,000 km"],
)
def test_neighbours_get_the_same_answer(tx, receivers, month, hour, rz, freq_mhz, mode):
    case = {"month": month, "hour": hour, "rz": rz, "freq_mhz": freq_mhz, "mode": mode}
    result = absorpcli.link(tx=tx, rx=receivers, **case)
    assert np.ptp(result.snr_db) < 0.15
    assert np.ptp(result.chance_pct) < 0.5
    assert len(set(zip(result.hops, result.layer, result.note, strict=True))) == 1


def test_the_chance_does_not_rise_again_far_above_the_muf():
    assert rebound_pct(reaching(*random_paths(1, 400, 5000, 19_000))).max() < 2


def test_a_new_ray_does_not_make_the_chance_jump():
    assert radial_steps_pct(2, 30, 13_000).max() < 8


@pytest.mark.parametrize(("distance_km", "loss_db"), [(4003, 40), (4030, 20), (4150, 6.02)])
def test_a_new_ray_fades_in_by_hand(distance_km, loss_db):
    """The longest hop is 4000 km here. The ray of three hops appears there, whole by 4300."""

    def third_less_second_db(distance_km):
        case = {"at": "0,145", "month": 4, "hour": 12, "rz": 165, "freq_mhz": 10}
        rays = absorpcli.link(**case, distance_km=distance_km).rays
        snr_db = {ray.hops: ray.snr_db for ray in rays if ray.layer == "F"}
        return snr_db[3] - snr_db[2]

    lost_db = third_less_second_db(4300) - third_less_second_db(distance_km)
    assert lost_db == pytest.approx(loss_db, abs=0.2)


@pytest.mark.parametrize("distance_km", [2400, 2500, 2600, 4800, 5000, 5200])
def test_the_auroral_loss_has_no_step_between_short_hops_and_long(distance_km):
    """The paths have no ends, so that no crossing moves into another cell of the table."""
    random = np.random.default_rng(distance_km)
    result = absorpcli.link(
        lat=random.uniform(55, 80, (200, 1)) * random.choice([-1, 1], (200, 1)),
        lon=random.uniform(-180, 180, (200, 1)),
        month=random.integers(1, 13, (200, 1)),
        hour=random.uniform(0, 24, (200, 1)),
        rz=100,
        freq_mhz=7.1,
        distance_km=[distance_km - 0.5, distance_km + 0.5],
    )
    assert np.abs(np.diff(result.field_dbuv)).max() < 0.3


@pytest.mark.filterwarnings("ignore:a yagi")
@pytest.mark.parametrize("ground", ["sea", "average", "poor"])
@pytest.mark.parametrize(("kind", "free_space_dbi"), [("dipole", 2.15), ("yagi", 7.8)])
def test_the_ground_wave_at_most_doubles_the_field_of_free_space(kind, free_space_dbi, ground):
    """A dipole's resistance swings with its height, and so the gain, by tenths of a dB."""
    random = np.random.default_rng(4)
    distance_km, freq_mhz = random.uniform(1, 10, 300), random.uniform(14, 54, 300)
    over_db = over_free_space_db(f"{kind}:100m", free_space_dbi, distance_km, freq_mhz, ground)
    assert over_db.max() == pytest.approx(6.02, abs=0.6)


def test_the_noise_has_no_step_near_the_equator():
    random = np.random.default_rng(5)
    result = absorpcli.link(
        lat=np.arange(-3, 3, 0.02),
        lon=random.uniform(-180, 180, (40, 1)),
        month=random.integers(1, 13, (40, 1)),
        hour=random.uniform(0, 24, (40, 1)),
        freq_mhz=random.uniform(2, 25, (40, 1)),
        distance_km=500,
        rz=50,
        noise="quiet",
    )
    assert np.abs(np.diff(result.signal_dbm - result.snr_db)).max() < 0.15


def test_above_the_muf_the_reported_ray_is_about_the_likeliest():
    start, distance_km = random_paths(6, 60, 1500, 13_000)
    cases = reaching(start, distance_km)
    cases["freq_mhz"] = 1.1 * absorpcli.link(**cases, freq_mhz=10).muf_mhz
    below_own_muf = 0
    for row in range(60):
        result = absorpcli.link(**{name: cases[name][row, 0] for name in cases}, mode="cw")
        (reported,) = (ray for ray in result.rays if ray.is_reported)
        if reported.layer in ("E", "F"):
            best_pct = max(ray.chance_pct for ray in result.rays if ray.layer in ("E", "F"))
            assert reported.chance_pct > best_pct - 1
        assert ("above_muf" in result.note) == (not result.freq_mhz <= reported.muf_mhz)
        below_own_muf += result.freq_mhz <= reported.muf_mhz
    assert below_own_muf >= 3
