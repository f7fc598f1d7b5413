"""A link's smoothness, the signal of an opening, the beacons, and the figures for planning."""

import functools

import numpy as np
import pytest
from link_samples import over_free_space_db, radial_steps_pct, random_paths, reaching, rebound_pct
from validation.figures import (
    DATA,
    LINK_INPUTS,
    auc,
    heard_hours,
    mean_log_scores,
    odds_cases,
    read,
    rms,
    skill,
    table,
)

import absorpcli

pytestmark = pytest.mark.skipif(DATA is None, reason="ABSORPCLI_VALIDATION_DATA is not set")

SKIMMER_NEED_DB = -2
ONE_HOP_KM = 2400  # of sporadic E


def inputs_of(rows):
    names = (*LINK_INPUTS, "date", "rx", "power_w", "mode")
    return {name: rows[name] for name in names if name in rows}


@functools.cache
def beacon_hours():
    """The beacons' hours, and their links with a vertical at the sender and a skimmer's need."""
    hours = read("spots/beacon_hours.csv.gz")
    return hours, absorpcli.link(**inputs_of(hours), tx_antenna="vertical", need_db=SKIMMER_NEED_DB)


@functools.cache
def beacon_scores():
    """By the radios that are assumed: the mean chance, the share heard, the AUC and the skill."""
    hours, result = beacon_hours()
    chances_pct = {
        "The defaults for `cw`": absorpcli.link(**inputs_of(hours), mode="cw").chance_pct,
        "A vertical, and a need of -2 dB": result.chance_pct,
    }
    heard = hours["heard"]
    return {
        name: (pct.mean(), 100 * heard.mean(), auc(heard, pct / 100), skill(heard, pct / 100))
        for name, pct in chances_pct.items()
    }


def one_hop_on_10_m():
    """The hours within one hop of sporadic E on 28 MHz, their mean chance, and the share heard."""
    hours, result = beacon_hours()
    rows = (hours["freq_mhz"] > 28) & (result.distance_km < ONE_HOP_KM)
    return rows.sum(), result.chance_pct[rows].mean(), 100 * hours["heard"][rows].mean()


def skill_with_each_receivers_offset():
    hours, _ = beacon_hours()
    receiver = np.unique(hours["skimmer"], return_inverse=True)[1]
    by_hour = {name: values[:, None] for name, values in inputs_of(hours).items()}
    need_db = SKIMMER_NEED_DB + np.arange(-20, 21, 2)
    chances = absorpcli.link(**by_hour, tx_antenna="vertical", need_db=need_db).chance_pct / 100
    errors = np.array([np.bincount(receiver, (hours["heard"] - each) ** 2) for each in chances.T])
    best = errors.argmin(axis=0)[receiver]
    return skill(hours["heard"], chances[np.arange(len(best)), best])


@functools.cache
def signal_errors():
    """By data set: the bias and RMS of `snr_db` and of `open_snr_db`, and a constant's RMS."""
    beacons, beacon_links = beacon_hours()
    logs = heard_hours()
    measured = {
        "The beacons": (beacon_links, beacons["measured_snr"]),
        "The nine logs": (absorpcli.link(**inputs_of(logs)), logs["snr_heard"]),
    }
    scores = {}
    for name, (result, measured_db) in measured.items():
        errors_db = (result.snr_db - measured_db, result.open_snr_db - measured_db)
        ours = [score(error_db) for error_db in errors_db for score in (np.nanmean, rms)]
        scores[name] = (*ours, np.nanstd(measured_db))
    return scores


@functools.cache
def steps():
    """The worst of each kind of step, on seeded random paths."""
    radials_pct = radial_steps_pct(2, 100, 13_000)
    distance_km, freq_mhz = np.meshgrid(np.arange(1, 10), np.arange(14, 55))
    return {
        "Rise above 1.3 MUF, 4000 paths beyond 5000 km (points)": rebound_pct(
            reaching(*random_paths(1, 4000, 5000, 19_000))
        ).max(),
        "The same on shorter paths": rebound_pct(reaching(*random_paths(1, 4000, 100, 5000))).max(),
        "Rise in 20 km, 100 radials on three bands (points)": radials_pct.max(),
        "Fall in 20 km": -radials_pct.min(),
        "Two Yagis at 100 m, over free space (dB)": over_free_space_db(
            "yagi:100m", 7.8, distance_km, freq_mhz, "average"
        ).max(),
    }


def long_low_paths_by_day():
    """The field's errors beyond 4000 km on up to 8 MHz, where one end has a cos χ over 0.3."""
    data = read("measured/field_strength.csv")
    result = absorpcli.link(**inputs_of(data), power_w=1000)
    moment = {name: data[name] for name in ("month", "hour", "rz")}
    cos_chi = [
        absorpcli.predict(**moment, lat=data[f"{end}_lat"], lon=data[f"{end}_lon"]).cos_chi
        for end in ("tx", "rx")
    ]
    rows = (result.distance_km > 4000) & (data["freq_mhz"] <= 8) & (np.max(cos_chi, axis=0) > 0.3)
    return (result.field_dbuv - data["measured_dbuv"])[rows]


def power_cases():
    """The cases, their links, and the power that each needs in dB over 1 kW."""
    cases = read("planning/power_cases.csv")
    result = absorpcli.link(**inputs_of(cases), power_w=1000)
    return cases, result, 10 * np.log10(result.needed_power_w / 1000)


def delay_cases():
    """The cases, and the delay of our ray with each one's layer and hops."""
    cases = read("planning/delay_cases.csv")
    delays_ms = []
    for row, way in enumerate(zip(cases["layer"], cases["hops"], strict=True)):
        rays = absorpcli.link(**{name: each[row] for name, each in inputs_of(cases).items()}).rays
        delays_ms += [ray.delay_ms for ray in rays if (ray.layer, ray.hops) == way]
    return cases, np.array(delays_ms)


def from_voacap():
    """The sizes of the differences from VOACAP, by figure."""
    cases, result, extra_db = power_cases()
    delays, delays_ms = delay_cases()
    return {
        "`needed_power_w` (dB)": np.abs(extra_db - cases["voacap_extra_db"]),
        "`fot_mhz` (%)": 100 * np.abs(result.fot_mhz / cases["voacap_fot_mhz"] - 1),
        "`hpf_mhz` (%)": 100 * np.abs(result.hpf_mhz / cases["voacap_hpf_mhz"] - 1),
        "A ray's delay (ms)": np.abs(delays_ms - delays["voacap_ms"]),
    }


def tenths(values):
    return [f"{value:.1f}" for value in values]


def tables():
    """Yield the tables of docs/accuracy.md."""
    rows = [(name, *tenths(each[:2]), *each[2:]) for name, each in beacon_scores().items()]
    yield table(["Beacons, with", "Mean chance (%)", "Were heard (%)", "AUC", "Skill"], rows)
    yield table(
        ["Heard hours (dB)", "`snr_db`: bias", "RMS", "`open_snr_db`: bias", "RMS", "A constant"],
        [(name, *tenths(each)) for name, each in signal_errors().items()],
    )
    yield table(["Step", "Worst"], zip(steps(), tenths(steps().values()), strict=True))
    yield table(
        ["From VOACAP", "Circuits", "Median", "Nine in ten"],
        [
            (name, len(sizes), *tenths(np.percentile(sizes, [50, 90])))
            for name, sizes in from_voacap().items()
        ],
    )


def test_the_beacons():
    defaults, skimmer = beacon_scores().values()
    assert round(defaults[0] / defaults[1]) == 2
    assert skimmer[2:] == pytest.approx((0.853, 0.118), abs=0.001)
    assert skill_with_each_receivers_offset() == pytest.approx(0.250, abs=0.002)
    assert tuple(map(round, one_hop_on_10_m())) == (1119, 5, 20)  # as the page says


def test_the_signal_of_an_opening():
    beacons, logs = signal_errors().values()
    assert beacons == pytest.approx((-19.9, 24.0, -1.4, 7.6, 7.2), abs=0.1)
    assert logs == pytest.approx((-2.6, 13.8, 2.8, 10.0, 9.6), abs=0.1)


def test_the_open_snr_of_the_reference():
    cases, result = odds_cases()
    assert result.open_snr_db == pytest.approx(cases["ref_open_snr"], abs=0.6, nan_ok=True)


def test_the_nine_logs_keep_their_skill():
    _, mean_skill, _ = mean_log_scores()
    assert mean_skill >= 0.165


def test_the_steps_that_are_left():
    far_rebound_pct, _, rise_pct, _, yagis_db = steps().values()
    assert (far_rebound_pct < 2, rise_pct < 7, yagis_db < 6.3) == (True, True, True)


def test_the_field_is_too_high_on_long_low_paths_by_day():
    errors_db = long_low_paths_by_day()
    assert (len(errors_db), round(errors_db.mean())) == (66, 6)  # as the page says


def test_the_powers_of_the_reference():
    """Its powers are rounded up to 0.25 dB, and predate the blend of lightning at the equator."""
    cases, _, extra_db = power_cases()
    errors_db = extra_db - cases["own_extra_db"]
    away = np.abs(cases["rx_lat"]) > 2.5
    assert errors_db[away] == pytest.approx(-0.1, abs=0.16)
    assert np.abs(errors_db).max() < 1


def test_the_delays_of_the_reference():
    cases, delays_ms = delay_cases()
    assert delays_ms == pytest.approx(cases["ref_ms"], abs=0.03)
