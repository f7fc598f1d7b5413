"""Every way through, the antennas and the odds: against a separate implementation, and by hand."""

import math
from statistics import NormalDist

import numpy as np
import pytest

import absorpcli
from absorpcli.engine import link_budget
from absorpcli.engine.link_terms import LOSS_TERMS
from absorpcli.inputs.output_names import HARMLESS_NOTES, NOTES
from absorpcli.models.rays import RAY_KINDS, describe_ray, f_rays
from absorpcli.render.document import WAYS

PHI = NormalDist().cdf
# From a separate implementation: the case, the radios, the antennas; the field, SNR, chance, note.
# The chance of 44.0 is from a trial of the rule for scatter, and is no independent check.
REFERENCE = [
    (
        "--month 3 --hour 6 --rz 20 --tx 27.1,-85.7 --rx 13.46,-82.38 --freq 18.1",
        "--power 100 --mode cw --ground average",
        ("yagi:20m", "isotropic"),
        (-21.84, -14.93, 32.5, "sporadic_e"),
    ),
    (
        "--month 7 --hour 16 --rz 30 --tx 44.7,122.3 --rx 53.82,126.7 --freq 28.5",
        "--power 100 --mode wspr --ground good",
        ("yagi:18m", "loop:2m"),
        (-29.39, -11.04, 20.4, "sporadic_e"),
    ),
    (
        "--month 5 --hour 1 --rz 100 --tx 38.5,169.5 --rx 33.8,155.67 --freq 24.94",
        "--power 100 --mode cw --ground sea",
        ("isotropic", "isotropic"),
        (-6.52, -5.61, 57.5, "sporadic_e"),
    ),
    (
        "--month 12 --hour 8 --rz 20 --tx -26.2,95.1 --rx -25.76,94.91 --freq 21.2",
        "--power 100 --mode ssb --ground sea",
        ("dipole:12m", "inverted-v:7m"),
        (43.1, 2.73, 37.2, "ground_wave"),
    ),
    (
        "--month 3 --hour 5 --rz 60 --tx 28.7,-38.8 --rx 30.77,-36.58 --freq 7.1",
        "--power 5 --mode ssb --ground sea",
        ("isotropic", "isotropic"),
        (8.2, 2.23, 35.3, "ground_wave"),
    ),
    (
        "--month 7 --hour 9 --rz 130 --tx 29.5,36.5 --rx 29.13,36.63 --freq 7.1",
        "--power 100 --mode ssb --ground average",
        ("vertical:sea", "whip"),
        (15.72, 15.25, 82.3, "ground_wave"),
    ),
    (
        "--month 6 --hour 16 --rz 90 --tx -8.4,-34.0 --rx 2.85,8.9 --freq 18.1",
        "--power 100 --mode ssb --ground average",
        ("dipole:7m:230deg", "vertical"),
        (4.22, 11.92, 59.2, ""),
    ),
    (
        "--month 7 --hour 13 --rz 50 --tx 36.5,-13.2 --rx 40.03,-8.36 --freq 3.6",
        "--power 400 --mode cw --ground sea",
        ("dipole:4m", "whip"),
        (16.45, -3.6, 73.6, ""),
    ),
    (
        "--month 1 --hour 22 --rz 120 --tx 34.6,-40.7 --rx 35.22,-6.35 --freq 14.2",
        "--power 5 --mode wspr --ground poor",
        ("whip", "vertical"),
        (1.69, -5.66, 94.2, ""),
    ),
    (
        "--month 2 --hour 11 --rz 100 --tx -9.6,-129.2 --rx -8.63,-135.01 --freq 10.12",
        "--power 5 --mode ssb --ground sea",
        ("dipole:19m", "isotropic"),
        (13.32, 8.49, 52.3, ""),
    ),
    (
        "--month 6 --hour 6 --rz 130 --tx 41.8,161.3 --rx 46.13,-174.94 --freq 18.1",
        "--power 100 --mode ssb --ground poor",
        ("dipole:5m:170deg", "dipole:9m:110deg"),
        (5.46, 5.03, 62.1, ""),
    ),
    (
        "--month 5 --hour 10 --rz 10 --tx 27.1,159.5 --rx 44.43,179.31 --freq 21.2",
        "--power 100 --mode ssb --ground sea",
        ("vertical:sea", "isotropic"),
        (-9.97, -5.72, 26.0, ""),
    ),
    (
        "--month 3 --hour 9 --rz 30 --tx 52.8,-2.5 --rx 61.15,76.06 --freq 21.2",
        "--power 100 --mode wspr --ground average",
        ("inverted-v:4m", "inverted-v:13m"),
        (-24.55, -18.35, 44.0, ""),
    ),
    (
        "--month 8 --hour 8 --rz 150 --tx 47.3,-139.2 --rx 46.37,-124.3 --freq 18.1",
        "--power 5 --mode wspr --ground average",
        ("dipole:8m:50deg", "vertical"),
        (-30.86, -22.1, 34.6, ""),
    ),
]
JUNE_NOON = {"month": 6, "hour": 10, "rz": 60}


@pytest.mark.parametrize(("case", "radios", "antennas", "expected"), REFERENCE)
def test_reference_cases(cli, case, radios, antennas, expected):
    ends = "--tx-antenna {} --rx-antenna {}".format(*antennas)
    (row,) = cli(f"link {case} {radios} {ends}")._replace(err="").rows
    found = [float(row[name]) for name in ("field_dbuv", "snr_db", "chance_pct")]
    assert found == pytest.approx(expected[:3], abs=0.15)
    ways = {"sporadic_e", "ground_wave"} & set(row["note"].split(";"))
    assert ways == {expected[3]} - {""}


def test_sporadic_e_opens_10_m_in_june_by_hand():
    """The maps give a foEs of 4.67 and a decile of 7.38 MHz there. One hop of 1600 km loses:"""
    gamma_db = (40 / (1 + 1600 / 130 + 6.4**2) + 0.2 * (1600 / 2600) ** 2) * (28.5 / 4.67) ** 2
    spread = math.log(7.38 / 4.67) / 1.2816
    result = absorpcli.link(at="50,10", distance_km=1600, freq_mhz="10m", mode="ft8", **JUNE_NOON)
    (ray,) = (ray for ray in result.rays if (ray.layer, ray.hops) == ("Es", 1))
    margin_db = ray.snr_db + gamma_db + 20
    chance = PHI(math.log(margin_db / gamma_db) / (2 * spread)) * PHI(margin_db / 10)
    assert result.foes_mhz == pytest.approx(4.67, abs=0.005)
    assert result.chance_pct == pytest.approx(100 * chance, abs=0.3)
    assert result.note == "above_muf;sporadic_e"


@pytest.mark.parametrize("freq_mhz", [10, 16, 20, 26, 40])
def test_the_chance_of_an_f_ray_by_hand(freq_mhz):
    """Without ends, a hop of dmax or more has MUF(4000): so has the low ray of this path."""
    case = {"at": "40,0", "distance_km": 4100, "month": 10, "hour": 21, "rz": 100, "need_db": -25}
    result = absorpcli.link(**case, freq_mhz=freq_mhz)
    low, first, _ = (ray for ray in result.rays if ray.layer == "F")
    excess = max(freq_mhz / first.muf_mhz - 1, 0)
    lm_db = min(36 * math.sqrt(excess) + 5, 60) if excess else 0
    lm_db += 100 * max(math.log(freq_mhz / (2 * low.muf_mhz)), 0)
    margin_db = first.snr_db + lm_db + 25
    x = math.log(freq_mhz / first.muf_mhz)
    a = PHI(-x / 0.15)
    b = PHI((math.log(1.3) - x) / 0.15)
    c = PHI(math.log(1.3 * low.muf_mhz / freq_mhz) / 0.15)
    chance = a * PHI(margin_db / 10) + (b - a) * PHI((margin_db - 10) / 10)
    chance += max(c - b, 0) * PHI((margin_db - max(lm_db, 45)) / 10)
    assert (low.hops, first.hops) == (1, 2)
    assert first.chance_pct == pytest.approx(100 * chance, abs=0.001)


def test_the_ground_wave_reaches_the_next_town():
    """NTIA's LFMF gives 57.27 dB(µV/m) here for 1 kW from a monopole, and our law 57.63."""
    case = {"at": "50,10", "distance_km": 21.2, "freq_mhz": 2.17, "power_w": 1000, **JUNE_NOON}
    result = absorpcli.link(**case)
    assert (result.layer, result.hops, result.absorption_db) == ("ground", 0, 0)
    assert result.field_dbuv == pytest.approx(57.63 - 10.8, abs=0.02)
    assert result.loss_db == pytest.approx(148.0 + 20 * math.log10(2.17) - 57.63, abs=0.02)
    flare = absorpcli.link(**case, xray_wm2="X10")
    assert (flare.snr_db, flare.flare_db) == (pytest.approx(result.snr_db), 0)


def test_a_heading_counts_from_the_bearing_at_each_end():
    """From 0,0 the other end lies due east, and the long way round due west."""
    case = {"tx": "0,0", "rx": "0,20", "freq_mhz": 14, **JUNE_NOON}
    facing = absorpcli.link(**case, antenna="yagi:20m", long_path=[0, 1]).snr_db
    turned = absorpcli.link(
        **case,
        long_path=[0, 1],
        tx_antenna=["yagi:20m:90deg", "yagi:20m:270deg"],
        rx_antenna=["yagi:20m:270deg", "yagi:20m:90deg"],
    )
    away = absorpcli.link(**case, tx_antenna="yagi:20m:270deg", rx_antenna="yagi:20m")
    assert turned.snr_db == pytest.approx(facing, abs=1e-3)
    assert away.snr_db < facing[0] - 6


def test_antennas_change_the_snr_but_not_the_field():
    case = {"tx": "IO91", "rx": "FN20", "freq_mhz": 14, **JUNE_NOON}
    result = absorpcli.link(**case, antenna=["isotropic", "dipole", "whip"])
    assert max(np.ptp(result.field_dbuv), np.ptp(result.loss_db)) < 1e-9  # AVX-512 rounds by lane
    assert (result.tx_gain_dbi[0], result.rx_gain_dbi[0]) == (0, 0)
    assert result.snr_db[1] > result.snr_db[2]


@pytest.mark.parametrize("distance_km", [0, 30, 900, 1700, 4500, 9000])
@pytest.mark.parametrize("freq_mhz", [3.6, 28.5, 50.2])
def test_the_terms_of_a_budget_add_up(distance_km, freq_mhz):
    case = {"at": "50,10", "distance_km": distance_km, "freq_mhz": freq_mhz, **JUNE_NOON}
    result = absorpcli.link(**case, antenna="dipole", gain_db=3)
    losses_db = sum(getattr(result, name) for name in LOSS_TERMS)
    signal_dbw = 20 + 3 + result.tx_gain_dbi + result.rx_gain_dbi - losses_db
    assert result.signal_dbm - 30 == pytest.approx(signal_dbw, abs=1e-3)
    assert result.snr_db == pytest.approx(
        signal_dbw - result.noise_dbw - result.rx_noise_db, abs=1e-3
    )
    assert np.isnan(result.lightning_db) == (freq_mhz > 30)


@pytest.mark.parametrize(("hour", "freq_mhz"), [(12, 21), (0, 7), (12, 14)])
def test_the_chance_has_no_step_where_a_ray_sinks_below_the_horizon(hour, freq_mhz):
    distance_km = np.arange(2500, 5500, 2)
    case = {"at": "40,0", "month": 3, "rz": 80, "hour": hour, "freq_mhz": freq_mhz}
    result = absorpcli.link(**case, distance_km=distance_km)
    assert np.diff(result.chance_pct).min() > -2


def test_a_new_kind_of_ray_reaches_the_link_and_the_fit_of_a_level(monkeypatch):
    """A twin of every F ray doubles the power that arrives."""
    case = {"tx": "DN70", "rx": "FN20", "freq_mhz": 10, "rz": 61, "date": "2022-07-01"}
    case["hour"] = np.arange(0, 24, 0.5)
    without = absorpcli.link(**case, model="p533")
    f_alone = [f_rays.KIND]
    monkeypatch.setattr(link_budget, "RAY_KINDS", f_alone)
    single = absorpcli.link(**case, model="p533")
    f_alone.append(f_rays.KIND._replace(layer="twin"))
    assert absorpcli.link(**case, model="p533").field_dbuv == pytest.approx(
        single.field_dbuv + 10 * math.log10(2), abs=1e-4
    )
    fit = absorpcli.fit(**case, level=single.field_dbuv, method="scaled").level
    assert (fit.factor, fit.offset_db) == pytest.approx((1, -10 * math.log10(2)), abs=1e-3)
    assert (single.muf_mhz <= without.muf_mhz).all()


def test_every_kind_of_ray_can_be_put_in_words():
    assert [describe_ray(kind.layer, 2) for kind in RAY_KINDS] == [
        "2 hops from the F layer",
        "2 hops from the E layer",
        "2 hops from sporadic E",
        "the ground wave",
    ]


def test_the_note_of_every_kind_of_ray_is_explained_marked_and_harmless():
    notes = {kind.note for kind in RAY_KINDS} - {""}
    assert notes == set(WAYS)
    assert notes <= NOTES.keys() & set(HARMLESS_NOTES)
