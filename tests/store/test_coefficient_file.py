"""A user's own table."""

import re
from pathlib import Path

import numpy as np
import pytest
from helpers import PAPER, ROOT

TEXT = PAPER.read_text()
APRIL = "    apr: [16.2, 24.2, 31.9, 36.2, 41.2, 40.4, 35.9, 26.6, 23.4, 14.7]\n"
LINE = "predict --coefficients t.yaml --month apr --rz 100"


def edit(*changes, encoding="utf-8"):
    text = TEXT
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new, 1)
    Path("t.yaml").write_text(text, encoding=encoding)


def test_a_table_brings_its_own_numbers_station_clock_and_geometry(cli):
    edit(
        "41.2, 40.4",
        "50.0, 40.4",
        "lon: 72.6",
        "lon: -30",
        "utc_offset: 5",
        "utc_offset: -2",
        "height_km: 125",
        "height_km: 100",
    )
    (row,) = cli(LINE).rows
    assert [row[name] for name in ("absorption_db", "lon", "utc_offset", "model")] == [
        "64.00",
        "-30",
        "-2",
        "hourly",
    ]
    assert cli(LINE.replace("predict", "oblique") + " --distance 200 --fv 2.2").db == [
        round(64 / 2**0.5, 2)
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_yamls_traps(cli, encoding):
    edit(
        "41.2, 40.4",
        "412e-1, 40.4",
        '"12:00", "13:00"',
        "12:00, 13:00",
        "name: Ahmedabad",
        "name: Tromsø",
        encoding=encoding,
    )
    assert cli(LINE).db == [52.74]
    assert "Tromsø" in cli(f"{LINE} --format table").out


def test_a_month_that_the_table_lacks(cli):
    edit(
        APRIL,
        "    apr: null\n",
        "[ 8.0,  4.8,  4.7,  4.3,  2.8,  3.3,  4.5,  6.7,  5.3,  6.2]",
        "null",
    )
    assert cli(LINE).out == cli(f"{LINE} --model p533").out
    assert cli(f"{LINE} --model hourly").column("note") == ["outside_hours"]
    assert cli("predict --coefficients t.yaml --date 2026-03-31 --rz 0 --model hourly").db == [35.1]


def test_a_lag_delays_the_zenith_law(cli):
    edit("lag_minutes: 0", "lag_minutes: 60")
    assert (
        cli(f"{LINE} --model zenith --hour 10").db
        == cli("predict --month apr --rz 100 --model zenith --hour 9").db
    )


def test_auto_has_no_step_where_a_preferred_cycle_ends(cli):
    edit("preferred: hourly", "preferred: cycle")
    loss = cli(f"{LINE} --hour 7..17/0.01").db
    assert np.abs(np.diff(loss)).max() < 0.3


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (APRIL, "", ["hourly.a_db", "apr is missing"]),
        ("41.2, 40.4", "41.2", ["line 42", "hourly.a_db.apr", "expected 10 values, found 9"]),
        ("41.2,", "loud,", ["hourly.a_db.apr[5]", "'loud' is not a number"]),
        ("41.2,", ".nan,", ["hourly.a_db.apr[5]"]),
        ("41.2,", "nan,", ["hourly.a_db.apr[5]"]),
        ("41.2,", "-41.2,", ["hourly.a_db.apr[5]", "outside"]),
        ("41.2,", "null,", ["hourly.b_per_1000.apr", "null"]),
        (APRIL, APRIL * 2, ["hourly.a_db.apr", "repeated"]),
        ("format: 1", "format: 2\nnew: 1", ["format", "format 1"]),
        ("main_freq_mhz: 2.2", "main_freq_mhz: 7", ["measured.main_freq_mhz"]),
        ("4.7,  4.3,  2.8,", "4.7,  4.3, -20,", ["hourly.b_per_1000.apr", "Rz 200"]),
        ("\n  rz: [0", "\n\trz: [0", ["not tabs"]),
        ("format: 1", "", ["format is missing"]),
        ("lag_minutes:", "lag_minute:", ["zenith.lag_minute", "unknown key", "lag_minutes"]),
        ("lat: 23.0", "lat: 123", ["station.lat", "-90 to 90"]),
        ("preferred: hourly", "preferred: scaled", ["preferred", "no scaled section"]),
        ("rz: [0, 200]", "rz: [200, 0]", ["measured.rz"]),
        ('"09:00", "10:00"', '"09:00", "09:00"', ["hourly.hours", "repeated"]),
        ('hour: "16:00"', 'hour: "19:00"', ["errata[1]"]),
        ("[40.73,  0.84, 45.80,  0.57]", "[40.73]", ["zenith.laws[1].months.jan"]),
        ("break_rz: 110", "break_rz: null", ["cycle.lines[1].a_db"]),
        ("format: 1", "format: 1\na: &a [x, x]\nb: &b [*a, *a]\nc: [*b, *b]", ["aliases"]),
        ("name: Ahmedabad", "name: !!python/object/apply:os.getcwd []", ["station.name", "tags"]),
        ("format: 1", "format: " + "[" * 5000, ["nest"]),
        ("earth: flat", "earth: [flat", ["not valid YAML", "line"]),
        ("format: 1", "format: 1\n#" + "x" * 1_000_000, ["limit of 1 MB"]),
        (TEXT, "", ["one YAML document"]),
        (TEXT, "just words", ["expected the keys"]),
        (TEXT, "\0\1\2", ["t.yaml"]),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_broken_table_is_refused(cli, old, new, words):
    edit(old, new)
    assert cli(LINE).refused("t.yaml", *words)


def test_a_stored_table_of_format_1_opens_whole(cli):
    """The file stays as it is for good. Its round numbers make each expected value plain."""
    table = ROOT / "tests/stored/format1.yaml"
    line = f"oblique --coefficients {table} --month jan --rz 100 --distance 0 --fv 2"
    assert cli(f"{line} --hour 23:30").db == [(30 * 1.5 + 40 * 1.25) / 2]
    assert cli(f"{line} --model zenith --cos-chi 0.25").db == [40]
    assert cli(f"{line} --model cycle --cos-chi 1").db == [60]
    assert cli(f"{line} --model scaled").db == pytest.approx(
        [2 * cli(f"{line} --model p533").db[0]], abs=0.011
    )
    (row,) = cli(line.partition(" --distance")[0]).rows
    assert (row["tx_lat"], row["rx_lon"], row["freq_mhz"], row["hops"]) == ("35", "140", "4.5", "1")


def test_a_table_pasted_from_a_web_page_opens(cli):
    """April's noon is 41.2 (1 + 0.0028 × 100), and an error keeps its line behind the fence."""
    pasted = re.sub(r"(?m)^( *\w+): ", "\\1:\N{NO-BREAK SPACE}", TEXT)
    Path("t.yaml").write_text(f"```yaml\n{pasted}```\n")
    assert cli(f"{LINE} --hour 12").db == [52.74]
    Path("t.yaml").write_text("```yaml\nformat: 2\n```\n")
    assert cli(LINE).refused("line 2", "unknown format")
