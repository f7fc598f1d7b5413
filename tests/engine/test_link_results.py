"""The figures for planning: each against its definition, through `link` itself or by hand."""

import math
import re
from pathlib import Path

import numpy as np
import pytest
from link_samples import random_paths, reaching

import absorpcli

MUNICH = {"tx": "IO91", "rx": "JN58", "month": 12, "hour": 12, "rz": 60}


def random_links(seed):
    """Short paths and long, on any frequency, so that every kind of ray leads on some."""
    start, log_km = random_paths(seed, 600, 1, 4.2)
    freq_mhz = np.exp(np.random.default_rng(seed).uniform(0.6, 3.4, (600, 1)))
    return reaching(start, 10**log_km) | {"freq_mhz": freq_mhz, "antenna": "dipole"}


def test_half_of_the_openings_reach_the_open_snr():
    cases = random_links(1)
    result = absorpcli.link(**cases, need_db=-10)
    is_open = result.chance_pct >= 0.05
    assert np.array_equal(np.isnan(result.open_snr_db), ~is_open)
    assert (result.open_snr_db >= result.snr_db)[is_open].all()

    is_raised = result.open_snr_db > result.snr_db
    harder = absorpcli.link(**cases, need_db=np.where(is_raised, result.open_snr_db, 0))
    assert is_raised.sum() > 100
    assert harder.chance_pct[is_raised] == pytest.approx(result.chance_pct[is_raised] / 2, rel=0.02)


def test_the_open_snr_of_a_ground_wave_that_just_meets_the_need_by_hand():
    """It opens on the better half of the days, whose median is 0.6745 deviations of 10 dB up."""
    case = {"at": "50,10", "distance_km": 30, "freq_mhz": 28, "month": 12, "hour": 0, "rz": 0}
    need_db = absorpcli.link(**case).snr_db
    result = absorpcli.link(**case, need_db=need_db)
    assert result.open_snr_db - need_db == pytest.approx(6.745, abs=0.01)


@pytest.mark.parametrize("target", [10, 50, 90, 99])
def test_the_needed_power_gives_the_target(target):
    cases = random_links(target)
    needed_w = absorpcli.link(**cases, power_w=10, target=target).needed_power_w
    most = absorpcli.link(**cases, power_w=1e7)
    assert np.array_equal(np.isnan(needed_w), most.chance_pct < target)

    is_found = needed_w > 1e-6  # the search goes no lower
    found = absorpcli.link(**cases, power_w=np.where(is_found, needed_w, 10))
    assert is_found.sum() > 100
    assert found.chance_pct[is_found] == pytest.approx(target, abs=0.3)


def test_a_target_that_no_power_reaches_gives_an_empty_cell(cli):
    line = "link --tx IO91 --rx JN58 --month dec --hour 12 --rz 60 --freq 30m,6m"
    reached, not_reached = cli(f"{line} --columns freq_mhz,needed_power_w").column("needed_power_w")
    assert (float(reached) > 0, not_reached) == (True, "")


def test_window_gives_the_figures_of_its_best_band():
    window = absorpcli.window(**MUNICH, antenna="dipole", target=70)
    link = absorpcli.link(**MUNICH, antenna="dipole", target=70, freq_mhz=window.best_band)
    names = ("open_snr_db", "needed_power_w", "fot_mhz", "hpf_mhz", "delay_ms", "spread_ms")
    for name in (*names, "antenna_field_dbuv"):
        assert getattr(window, name) == pytest.approx(getattr(link, name)), name


def test_the_fot_and_the_hpf_by_hand():
    result = absorpcli.link(**MUNICH, freq_mhz=7)
    shares = np.array([result.fot_mhz, result.hpf_mhz]) / result.muf_mhz
    assert shares == pytest.approx([0.8251, 1.2120], abs=1e-4)


def test_the_delay_follows_from_the_reported_rays_elevation():
    result = absorpcli.link(**random_links(2))
    hops = np.maximum(result.hops, 1)
    half_hop = result.distance_km / (2 * hops * 6371)
    leg_km = 6371 * np.sin(half_hop) / np.cos(np.radians(result.elevation_deg) + half_hop)
    length_km = np.where(result.layer == "ground", result.distance_km, 2 * hops * leg_km)
    assert set(result.layer.ravel()) == {"E", "F", "Es", "ground"}
    assert result.delay_ms == pytest.approx(length_km / 299.79, abs=0.005)


def test_the_spread_by_hand():
    """On 10 MHz two F rays are reflected, 6 dB apart. On 14 MHz only one is."""
    two = absorpcli.link(**MUNICH, freq_mhz=10, antenna="dipole")
    first, second = (ray for ray in two.rays if ray.layer == "F")
    assert two.spread_ms == pytest.approx(second.delay_ms - first.delay_ms)
    assert two.spread_ms > 1
    assert absorpcli.link(**MUNICH, freq_mhz=14, antenna="dipole").spread_ms == 0


def test_the_spread_counts_the_ground_wave_but_no_weak_ray():
    """Straight up at night, the second F ray is 6 + 2 dB weaker, and absorbed twice."""
    case = {"at": "50,10", "month": 6, "hour": 0, "rz": 100, "freq_mhz": 3.6, "ground": "sea"}
    near = absorpcli.link(**case, distance_km=5)
    assert (near.layer, near.spread_ms) == ("ground", 0)
    farther = absorpcli.link(**case, distance_km=450)
    (ground,) = (ray for ray in farther.rays if ray.layer == "ground")
    latest_ms = max(ray.delay_ms for ray in farther.rays if ray.layer == "F")
    assert ground.delay_ms == pytest.approx(450 / 299.79)
    assert farther.spread_ms == pytest.approx(latest_ms - ground.delay_ms)


def test_there_is_no_spread_where_nothing_is_reflected():
    assert math.isnan(absorpcli.link(**MUNICH | {"rx": "FN20"}, freq_mhz=50).spread_ms)


def test_the_antennas_field_is_what_an_isotropic_receiver_picks_up():
    cases = random_links(3) | {"antenna": None, "tx_antenna": "vertical", "power_w": 400}
    result = absorpcli.link(**cases)
    field_dbuv = result.signal_dbm + 77.2 + 20 * np.log10(result.freq_mhz)
    assert result.antenna_field_dbuv == pytest.approx(field_dbuv, abs=0.01)
    other = absorpcli.link(**cases, rx_antenna="whip", gain_db=7)
    assert other.antenna_field_dbuv == pytest.approx(result.antenna_field_dbuv)


def test_a_high_dipoles_gain_from_height_does_not_swell_its_ground_waves_field():
    case = {"at": "50,10", "distance_km": 5, "freq_mhz": 28, "month": 12, "hour": 0, "rz": 0}
    result = absorpcli.link(**case, antenna="dipole:20m")
    assert result.tx_gain_dbi > 30
    assert abs(result.antenna_field_dbuv - result.field_dbuv) < 15


def test_a_level_of_noise_by_hand():
    """-150 dBW/Hz is 54 dB over thermal noise at 3 MHz, and 27.7 dB less a decade higher."""
    levels_db = [absorpcli.link(**MUNICH, freq_mhz=f, noise=-150).man_made_db for f in (3, 30)]
    assert levels_db == pytest.approx([54, 26.3])


def test_a_level_of_noise_goes_wherever_an_area_does(cli):
    """Residential noise is 72.5 - 27.7 log 3 - 204 = -144.716 dBW/Hz at 3 MHz."""
    line = "link --tx IO91 --month dec --hour 12 --rz 60 --freq 10"
    both = cli(f"{line} --rx JN58 --noise -144.716,residential --full")
    snr_db, the_same_db = both.column("snr_db")
    assert (both.column("noise"), snr_db) == (["-144.716", "residential"], the_same_db)

    Path("both.csv").write_text(both.out)
    assert cli("link --input both.csv").column("snr_db") == [snr_db, snr_db]
    assert cli("station save home --at JN58 --noise -164dBW/Hz").status == 0
    quiet = cli(f"{line} --rx JN58 --noise -164").column("snr_db")
    assert cli(f"{line} --rx home").column("snr_db") == quiet != [snr_db]


@pytest.mark.parametrize("noise", ["150", "-90", "nan", "-inf", "-120dBm", "loud"])
def test_a_wrong_noise_is_refused(cli, noise):
    assert cli(f"link --tx IO91 --rx JN58 --noise={noise}").refused("rural", "-200 to -100 dBW/Hz")


def test_the_target_is_an_option_and_never_a_column(cli):
    Path("paths.csv").write_text("rx,target\nJN58,Europe\nJN58,10\n")
    line = "link --tx IO91 --month dec --hour 12 --rz 60 --freq 10"
    asked = f"{line} --input paths.csv --columns rx,needed_power_w"
    for option, target in (("", 90), ("--target 50%", 50)):
        needed_w = absorpcli.link(**MUNICH, freq_mhz=10, target=target).needed_power_w
        cells = cli(f"{asked} {option}").column("needed_power_w")
        assert list(map(float, cells)) == pytest.approx([needed_w] * 2)
    assert cli(f"{line} --rx JN58 --full --target 50") == cli(f"{line} --rx JN58 --full")


@pytest.mark.parametrize("target", ["0.9", "100", "nan", "high", "50,90"])
def test_a_wrong_target_is_refused(cli, target):
    assert cli(f"window --tx IO91 --rx JN58 --target {target}").refused("--target", "1 to 99.9")
    with pytest.raises(ValueError, match="per cent"):
        absorpcli.link(**MUNICH, target=target)


def test_a_budget_shows_the_power_the_antennas_field_and_the_delays(cli):
    line = "link --tx IO91 --rx JN58 --month dec --hour 12 --rz 60 --antenna dipole --format table"
    shown = cli(f"{line} --freq 10 --target 80 --noise -150").out
    result = absorpcli.link(**MUNICH, antenna="dipole", freq_mhz=10, target=80, noise=-150)
    assert "-150 dBW/Hz noise" in shown
    assert f"80 % of days would take {result.needed_power_w:g} W." in shown
    assert f"a field of {result.antenna_field_dbuv:.1f} " in shown
    assert re.search(r"(?m)^ground +0\.0 +3\.1 ", shown)  # 919 km at the speed of light
    assert "would not open it on 90 % of days" in cli(f"{line} --freq 6m").out


def test_a_coverage_map_has_the_antennas_field(cli):
    case = "--tx IO91 --month dec --hour 12 --rz 60 --freq 10 --tx-antenna yagi:20m:90deg"
    columns = "--columns rx_lat,rx_lon,antenna_field_dbuv"
    rows = cli(f"map {case} --region 40,0,50,10 --step 10 {columns}").rows
    assert cli(f"link {case} --rx 50,10 {columns}").rows[0] in rows
