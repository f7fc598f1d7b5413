"""The storm factor and the pull of ionosondes, against reference cases and measured foF2."""

import csv
import gzip
import json
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from validation.figures import DATA, rms, table

import absorpcli

pytestmark = pytest.mark.skipif(DATA is None, reason="ABSORPCLI_VALIDATION_DATA is not set")

THREE_HOURS = np.timedelta64(3, "h")
DAY = np.timedelta64(1, "D")


@cache
def read_columns(name):
    path = DATA / "today" / name
    with (gzip.open if name.endswith(".gz") else open)(path, "rt") as file:
        rows = list(csv.DictReader(file))
    columns = {key: np.array([row[key] or "nan" for row in rows]) for key in rows[0]}
    if "time" in columns:
        columns["time"] = np.char.rstrip(columns["time"], "Z").astype("M8[s]")
    words = {"time", "date", "set", "station", "kp", "with_kp"}
    return columns | {key: columns[key].astype(float) for key in columns.keys() - words}


def some(columns, rows):
    return {key: values[rows] for key, values in columns.items()}


def overhead(cases, **inputs):
    """Return links whose midpoints are at the cases' places and times."""
    date = cases["time"].astype("M8[D]")
    hour = (cases["time"] - date) / np.timedelta64(1, "h")
    place = {"lat": cases["lat"], "lon": cases["lon"], "distance_km": 100}
    return absorpcli.link(date=date, hour=hour, freq_mhz=5, **place, **inputs)


def write_kp_feed(path, starts, kp):
    entries = [
        {"time_tag": str(start), "Kp": value} for start, value in zip(starts, kp, strict=True)
    ]
    Path(path).write_text(json.dumps(entries))
    return path


def write_readings(path, readings):
    names = [name for name in ("time", "lat", "lon", "fof2", "confidence") if name in readings]
    with open(path, "w", newline="") as file:
        csv.writer(file).writerows([names, *zip(*map(readings.get, names), strict=True)])
    return path


def measured_kp():
    """Return the start of each interval of GFZ's series, and its Kp in thirds."""
    days = read_columns("kp.csv")
    starts = days["date"].astype("M8[s]")[:, None] + THREE_HOURS * np.arange(8)
    kp = np.column_stack([days[f"kp{hour:02d}"] for hour in range(0, 24, 3)])
    return starts.ravel(), np.round(3 * kp.ravel()) / 3


def error(measured_mhz, predicted_mhz):
    return rms(np.log(measured_mhz / predicted_mhz))


@cache
def storm_errors():
    """Return the hours, and the errors of the maps and of the storm model, by the forcing."""
    hours = read_columns("slough_stanley_2000_2003.csv.gz")
    starts, kp = measured_kp()
    with tempfile.TemporaryDirectory() as folder:
        stormy = overhead(hours, weather=write_kp_feed(f"{folder}/kp.json", starts, kp))
    usual = overhead(hours)

    scale = read_columns("kp_to_ap.csv")
    ap = np.interp(kp, scale["kp"].astype(float), scale["ap"])
    current = np.searchsorted(starts, hours["time"], side="right") - 1
    forcing = 17.7 * ap[current[:, None] - np.arange(8)].mean(axis=1)
    month = hours["time"].astype("M8[M]").astype(int) % 12 + 1
    is_winter = np.isin(np.where(hours["lat"] > 0, month, (month + 5) % 12 + 1), [11, 12, 1, 2])
    groups = {
        "calm": forcing <= 200,
        "storm": forcing > 500,
        "winter storm": (forcing > 500) & is_winter,
    }
    return {
        name: (
            int(rows.sum()),
            error(hours["fof2"][rows], usual.fof2_mhz[rows]),
            error(hours["fof2"][rows], stormy.fof2_mhz[rows]),
        )
        for name, rows in groups.items()
    }


@cache
def sonde_errors():
    """Return the hours and both errors, when each day is foretold from the seven before it."""
    readings = read_columns("americas_2019_03.csv.gz")
    is_sound = (readings["confidence"] < 0) | (readings["confidence"] >= 50)
    last_of_hour = {
        (readings["station"][row], readings["time"][row].astype("M8[h]")): row
        for row in np.argsort(readings["time"], kind="stable")
        if is_sound[row]
    }
    hours = some(readings, sorted(last_of_hour.values()))

    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for day in np.arange("2019-03-08", "2019-04-01", dtype="M8[D]"):
            is_before = (readings["time"] >= day - 7 * DAY) & (readings["time"] < day)
            week = write_readings(f"{folder}/week.csv", some(readings, is_before))
            cases = some(hours, hours["time"].astype("M8[D]") == day)
            corrected = overhead(cases, sondes=week)
            rows.append([cases["fof2"], overhead(cases).fof2_mhz, corrected.fof2_mhz])
    measured, usual, corrected = np.hstack(rows)
    return len(measured), error(measured, usual), error(measured, corrected)


def tables():
    """Yield the table of docs/accuracy.md."""
    storms = storm_errors()
    rows = {
        "Slough and Port Stanley, 2000-2003, with Kp: X up to 200": storms["calm"],
        "The same, X over 500": storms["storm"],
        "Of those, the four winter months": storms["winter storm"],
        "American ionosondes, March 2019, from the week before": sonde_errors(),
    }
    yield table(
        ["foF2 measured at", "Hours", "Maps", "Corrected"],
        [
            [name, f"{hours:,}", f"{usual:.3f}", f"{corrected:.3f}"]
            for name, (hours, usual, corrected) in rows.items()
        ],
    )


def test_the_storms_reference_cases():
    cases = read_columns("storm_cases.csv")
    assert len(cases["time"]) == 39
    for row in range(39):
        case = some(cases, row)
        kp = [float(text) for text in case["kp"].split()]
        current = case["time"].astype("M8[h]").astype(int) // 3 * THREE_HOURS
        starts = np.datetime64(0, "s") + current - THREE_HOURS * np.arange(len(kp))[::-1]
        result = overhead(case, rz=case["rz"], weather=write_kp_feed("kp.json", starts, kp))
        assert result.storm_factor == pytest.approx(case["ref_factor"], abs=0.002), case
        assert result.fof2_mhz == pytest.approx(case["ref_fof2"], rel=0.015), case
        assert ("storm" in result.note.split(";")) == (case["ref_x"] > 300)
        if len(kp) == 1:
            assert overhead(case, rz=case["rz"], kp=kp[0]).fof2_mhz == result.fof2_mhz


def test_the_readings_reference_cases():
    cases = read_columns("pin_cases.csv")
    readings = read_columns("pin_readings.csv")
    kp_feed = write_kp_feed("kp.json", *measured_kp())
    assert len(cases["time"]) == 20
    for row in range(20):
        case = some(cases, row)
        sondes = write_readings("readings.csv", some(readings, readings["set"] == case["set"]))
        weather = kp_feed if case["with_kp"] == "yes" else None
        result = overhead(case, rz=case["rz"], sondes=sondes, weather=weather)
        assert result.storm_factor == pytest.approx(case["ref_factor"], abs=0.002), case
        assert np.log(result.sonde_factor) == pytest.approx(case["ref_c"], abs=0.006), case
        assert result.fof2_mhz == pytest.approx(case["ref_fof2"], rel=0.015), case


@pytest.mark.parametrize(
    ("weather", "hours", "errors"),
    [("calm", 35_635, (0.187, 0.187)), ("storm", 8425, (0.285, 0.242))],
)
def test_four_years_at_slough_and_port_stanley(weather, hours, errors):
    """The reference counted its hours before it rounded Kp to thirds."""
    assert storm_errors()[weather][0] == pytest.approx(hours, rel=0.005)
    assert storm_errors()[weather][1:] == pytest.approx(errors, abs=0.005)


def test_a_day_foretold_from_the_week_before():
    assert sonde_errors()[0] == 2802
    assert sonde_errors()[1:] == pytest.approx((0.290, 0.168), abs=0.005)


def test_giros_real_text(cli):
    text = DATA / "today/feeds/giro_EG931_2019-12-30.txt"
    (row,) = cli(f"weather show --sondes {text} --date 2020-01-01 --hour 0").rows
    assert (row["station"], row["lat"], row["lon"]) == ("EGLIN AFB (EG931)", "30.5", "-86.5")
    assert (row["fof2_mhz"], row["age_h"]) == ("3.28", "0.25")


def test_kc2gs_real_feed_gives_the_reference_snapshot():
    feed = DATA / "today/feeds/kc2g_stations_2026-09-09_EXCERPT.json"
    cases = read_columns("pin_cases.csv")
    cases = some(cases, cases["set"] == "snapshot")
    pull = np.log(overhead(cases, rz=60, sondes=feed).fof2_mhz / overhead(cases, rz=60).fof2_mhz)
    assert pull == pytest.approx(cases["ref_c"], abs=0.006)


def test_noaas_real_forecast(cli):
    feed = DATA / "today/feeds/noaa-planetary-k-index-forecast_2026-10-28.json"
    shown = cli(f"weather show --weather {feed} --date 2026-10-21,2026-10-31 --hour 1")
    assert shown.column("kp") == ["3.67", "5"]
