"""A storm's absorption against reference cases and riometers, and levels of WWV and CHU."""

import csv
import tempfile
from pathlib import Path

import numpy as np
import pytest
import yaml
from helpers import ROOT
from validation.figures import DATA, rms, table
from validation.test_today import THREE_HOURS, some, write_kp_feed

import absorpcli

pytestmark = pytest.mark.skipif(DATA is None, reason="ABSORPCLI_VALIDATION_DATA is not set")

ENDS = ("tx_lat", "tx_lon", "rx_lat", "rx_lon")
DAWSON = "64.05,-139.11"
AP_OF_THIRDS = yaml.safe_load((ROOT / "coefficients/storm.yaml").read_text())["forcing"]["ap"]


def read(name):
    """Return a CSV file's columns, as numbers where they are."""
    with open(DATA / name, newline="") as file:
        rows = list(csv.DictReader(file))
    columns = {key: np.array([row[key] or "nan" for row in rows]) for key in rows[0]}
    words = {"date", "series", "station", "read_from"}
    return columns | {key: columns[key].astype(float) for key in columns.keys() - words}


def steady_feed(path, date, mean_ap):
    """Write a feed whose last four Kp before this time have this mean ap."""
    kp = np.interp(mean_ap, AP_OF_THIRDS, np.arange(len(AP_OF_THIRDS)) / 3)
    current = np.datetime64(date.rstrip("Z"), "h").astype(int) // 3
    starts = np.datetime64(0, "s") + THREE_HOURS * np.arange(current - 3, current + 1)
    return write_kp_feed(path, starts, [kp] * 4)


def storm_at_dawson_db(hours, freq_mhz=30):
    """Return the storm's loss one way, as a riometer sees it, from each hour's mean ap."""
    losses_db = []
    with tempfile.TemporaryDirectory() as folder:
        for date, mean_ap in zip(hours["date"].tolist(), hours["ap_12h"], strict=True):
            feed = steady_feed(Path(folder) / "kp.json", date, mean_ap)
            result = absorpcli.predict(at=DAWSON, freq_mhz=freq_mhz, date=date, weather=feed)
            losses_db.append(result.aurora_db / 2)
    return np.array(losses_db)


def riometer_errors(storm_mhz=30):
    """Return each set's errors without the storm's loss and with it.

    A riometer measures from its quiet day, so the quiet absorption is no part of its reading.
    """
    storms = read("aurora/riometer.csv")
    errors = {
        "Storms": (
            -storms["riometer_db"],
            storm_at_dawson_db(storms, storm_mhz) - storms["riometer_db"],
        )
    }
    events = {
        "Protons, March 2012": read("aurora/protons_dawson.csv"),
        "Protons, 2012-03-08, with a lone Kp": read("disturbed/protons_dawson.csv"),
    }
    for name, hours in events.items():
        weather = {key: hours[key] for key in ("date", "protons_pfu", "kp")}
        result = absorpcli.predict(at=DAWSON, freq_mhz=30, **weather)
        storm_db = result.aurora_db / 2
        if "ap_12h" in hours:
            storm_db = storm_at_dawson_db(hours, storm_mhz)
        without_db = result.polar_db / 2 - hours["riometer_db"]
        errors[name] = without_db, without_db + storm_db
    return errors


def level_errors():
    """Return the errors of `field_dbuv` and of a constant, each less the mean of its series."""
    levels = read("aurora/levels.csv")
    inputs = {name: levels[name] for name in ("date", *ENDS, "freq_mhz")}
    field_dbuv = absorpcli.link(**inputs, rz=105).field_dbuv
    _, series = np.unique(levels["series"], return_inverse=True)

    def less_offsets(errors_db):
        return errors_db - (np.bincount(series, errors_db) / np.bincount(series))[series]

    return less_offsets(field_dbuv - levels["level_db"]), less_offsets(-levels["level_db"])


def flare_fades():
    """Return the signals of the M5.9 flare, and the fade of each that `link` predicts."""
    signals = read("aurora/flare_paths.csv")
    inputs = {name: signals[name] for name in ("date", *ENDS, "freq_mhz")} | {"rz": 105}
    quiet = absorpcli.link(**inputs)
    in_the_flare = absorpcli.link(**inputs, xray_wm2=signals["xray_wm2"])
    return signals, quiet.field_dbuv - in_the_flare.field_dbuv


def tables():
    """Yield the tables of docs/accuracy.md."""

    def score(errors_db):
        return f"{rms(errors_db):.2f} ({errors_db.mean():+.2f})"

    yield table(
        ["At Dawson", "Hours", "Without `aurora_db`", "With it"],
        [(name, len(pair[0]), *map(score, pair)) for name, pair in riometer_errors().items()],
    )
    ours_db, constants_db = level_errors()
    yield table(
        ["Levels", "`field_dbuv`, RMS (dB)", "A constant, RMS (dB)"],
        [(len(ours_db), f"{rms(ours_db):.1f}", f"{rms(constants_db):.1f}")],
    )
    signals, predicted_db = flare_fades()
    yield table(
        ["Fade (dB) on", *(f"{mhz:g} MHz" for mhz in signals["freq_mhz"])],
        [
            ("Measured", *(f"{db:.0f}" for db in signals["drop_db"])),
            ("`fiori`", *(f"{db:.1f}" for db in predicted_db)),
        ],
    )


def test_the_reference_cases():
    cases = read("aurora/cases.csv")
    assert len(cases["date"]) == 60
    for row in range(60):
        case = some(cases, row)
        inputs = {name: case[name] for name in ("date", *ENDS, "freq_mhz", "hops", "height_km")}
        if np.isnan(case["kp"]):
            inputs["weather"] = steady_feed("kp.json", case["date"], case["ap_12h"])
        else:
            inputs["kp"] = case["kp"]
        error_db = absorpcli.oblique(**inputs, model="p533").aurora_db - case["ref_aurora_db"]
        assert abs(error_db) <= 0.01 * case["ref_aurora_db"] + 0.02, case


def test_the_riometers():
    """The reference left out the law of frequency, whose factor is 1 on 28.5 MHz and not on 30."""
    storms, protons, _ = riometer_errors(storm_mhz=28.5).values()
    assert [rms(each) for each in storms] == pytest.approx([1.14, 0.98], abs=0.01)
    assert [each.mean() for each in storms] == pytest.approx([-0.70, -0.57], abs=0.01)
    assert [rms(each) for each in protons] == pytest.approx([1.02, 0.94], abs=0.01)


def test_the_levels_of_wwv_and_chu():
    assert [rms(each) for each in level_errors()] == pytest.approx([5.0, 10.7], abs=0.1)


def test_the_flare_faded_twice_as_much_as_predicted():
    signals, predicted_db = flare_fades()
    assert predicted_db == pytest.approx([6.5, 14, 8, 6], abs=0.5)
    assert signals["drop_db"].sum() / predicted_db.sum() == pytest.approx(2, abs=0.1)
