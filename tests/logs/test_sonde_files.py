"""The files of --sondes, seen through `weather show`. All the readings are made up."""

import gzip
import json
from pathlib import Path

import pytest
from helpers import installed

from absorpcli.store.sonde_formats import parse_giro

GIRO = """\
# GIRO Tabulated Ionospheric Characteristics
# Location: GEO 30.5N 273.5E, URSI-Code XX123 EXAMPLE FIELD
#
#Time                     CS   MUFD QD   foF2 QD
2026-12-21T05:00:00.000Z 999 12.000 //  4.000 //
2026-12-21T06:00:00.000Z  -1    --- __  4.250 //
2026-12-21T06:15:00.000Z  45 12.000 //  9.000 //
2026-12-21T06:20:00.000Z  90 12.000 //    --- __
"""
STATION = {"code": "XX123", "name": "EXAMPLE FIELD", "latitude": "30.5", "longitude": "273.5"}
ENTRY = {"time": "2026-12-21T06:00:00", "fof2": 4.25, "cs": 80.0, "station": STATION}
LATEST = {"lat": "30.5", "lon": "-86.5", "time": "2026-12-21T06:00:00Z", "fof2_mhz": "4.25"}


def show(cli, text):
    Path("readings").write_text(text)
    return cli("weather show --sondes readings")


@pytest.mark.parametrize(
    "text",
    [
        GIRO,
        GIRO.replace("GEO 30.5N 273.5E", "GEO ( 30.5 N   273.5 E )").replace("#Time", "# Time"),
        GIRO.replace("273.5E", "86.5W").replace("\n", "\r\n"),
        f"```text\n{GIRO}```\n",
        json.dumps([ENTRY]),
        json.dumps([ENTRY | {"cs": None}], indent=2),
        json.dumps([ENTRY | {"time": "2026-12-21T05:00:00", "fof2": 3}]) + json.dumps([ENTRY]),
        "time,lat,lon,fof2_mhz\n2026-12-21T06:00:00Z,30.5,-86.5,4.25\n",
        "time,lat,lon,fof2\n2026-12-21T06:00:00Z,30.5,273.5,4.25 MHz\n",
        "time;lat;lon;fof2\n2026-12-21T06:00:00Z;30,5;273,5;4,25\n",
        "Readings\n\nDate;Time;Latitude;Longitude;foF2 (MHz)\n21.12.2026;06:00;30,5;-86,5;4,25\n",
        "date\thour\ttz\tlat\tlon\tfoF2\tCS\n2026-12-21\t0\t-6\t30.5N\t86.5W\t4.25\t50\n",
    ],
    ids=range(12),
)
def test_the_formats(cli, text):
    (row,) = show(cli, text).rows
    assert row.items() >= (LATEST | {"age_h": "0.5"}).items()


@pytest.mark.parametrize(
    "text", [GIRO, json.dumps([ENTRY]), "time,at,fof2\n2026-12-21T06:00Z,EM60,4.25\n"], ids=range(3)
)
def test_packed_and_from_stdin(text):
    result = installed("weather show --sondes -", gzip.compress(text.encode()))
    assert result.column("fof2_mhz") == ["4.25"]


def test_one_ionosonde_in_several_files_is_one_series(cli):
    Path("giro").write_text(GIRO + GIRO.replace("30.5N", "30.5S").replace("XX123", "YY456"))
    Path("kc2g").write_text(json.dumps([ENTRY | {"fof2": 5}]))
    rows = cli("weather show --sondes giro --sondes kc2g").rows
    assert [
        (row["station"], row["lat"], row["fof2_mhz"], row["readings_used"]) for row in rows
    ] == [
        ("EXAMPLE FIELD (XX123)", "30.5", "5.00", "2"),
        ("EXAMPLE FIELD (YY456)", "-30.5", "4.25", "2"),
    ]


@pytest.mark.parametrize(
    "change",
    [
        {"fof2": None},
        {"time": None},
        {"station": None},
        {"station": STATION | {"latitude": None}},
        {"cs": 0},
    ],
)
def test_a_null_or_doubtful_reading_is_left_out_quietly(cli, change):
    later = ENTRY | {"time": "2026-12-21T06:10:00", "fof2": 9} | change
    assert show(cli, json.dumps([ENTRY, later])).column("fof2_mhz") == ["4.25"]


@pytest.mark.parametrize(
    "change",
    [
        *({"fof2": value} for value in (0, -3, 99, 1e999, "high", True, [5])),
        *({"time": value} for value in ("2026-13-01T00:00:00", "0001-01-01", 17)),
        {"station": STATION | {"latitude": "91"}},
        {"station": STATION | {"longitude": "400"}},
        {"cs": "good"},
    ],
)
def test_an_impossible_reading_is_left_out_with_a_warning(cli, change):
    later = ENTRY | {"time": "2026-12-21T06:10:00", "fof2": 9} | change
    result = show(cli, json.dumps([ENTRY, later]))
    assert result.out == show(cli, json.dumps([ENTRY])).out
    assert result.err == "warning: readings: left out 1 of its 2 ionosonde readings: 1 impossible\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (GIRO[:-12], "line 8"),
        (GIRO.replace("GEO", "at"), "the place"),
        (GIRO + GIRO.replace("GEO", "at"), "line 13"),
        (GIRO.replace("foF2", "foEs"), "foF2"),
        (GIRO[: GIRO.index("2026")], "no ionosonde readings"),
        (json.dumps([ENTRY])[:-9], "cut off"),
        ("[]", "KC2G"),
        ("", "empty"),
        (json.dumps([ENTRY, *[{}] * 200_000]), "100,000 entries"),
        (f"// saved today\n{json.dumps([ENTRY])}", "not KC2G's JSON"),
        ('{"error": "busy"}', "KC2G"),
        ('[{"time_tag": "2026-12-21T03:00:00", "Kp": 8}]', "KC2G"),
        (json.dumps([ENTRY, 5]), "KC2G"),
        ("<html>Please log in</html>", "fof2_mhz"),
        ("time,lat,lon,muf\n2026-12-21T06:00Z,30,-86,4\n", "fof2_mhz"),
        ("time,lat,lon,foF2 (kHz)\n2026-12-21T06:00Z,30,-86,4000\n", "fof2_mhz"),
        ("time,fof2_mhz\n2026-12-21T06:00Z,4\n", "the place"),
        ("date,lat,lon,fof2_mhz\n2026-12-21,30,-86,4\n", "time of day"),
        ("month,hour,lat,lon,fof2_mhz\n12,6,30,-86,4\n", "the date"),
        ("time,lat,lon,fof2_mhz\n2026-12-21T06:00Z,95,-86,4\n", "a bad 'lat'"),
        ("#\n" * 300_001, "300,000 lines"),
        ("#" * 20_000_001, "20 MB"),
    ],
    ids=range(22),
)
def test_a_damaged_or_wrong_file_is_named(cli, text, words):
    result = show(cli, text)
    assert result.refused("readings", words) and "--" not in result.err


def test_a_name_stays_text(cli):
    station = STATION | {"name": "=1,1\x1b[2J\n" + "x" * 100}
    (name,) = show(cli, json.dumps([ENTRY | {"station": station}])).column("station")
    assert name == "1,1 [2J " + "x" * 51


def test_a_tables_row_without_a_time_or_a_place_is_counted(cli):
    good = "time,lat,lon,fof2_mhz\n2026-12-21T06:00Z,30,-86,4\n"
    result = show(cli, good + ",30,-86,9\n2026-12-21T06:10Z,95,-86,9\n2026-12-21T05:00Z,30,-86,\n")
    assert result.out == show(cli, good).out
    assert result.err.startswith("warning: readings: 2 rows skipped")


def test_a_comma_after_giros_code_is_no_part_of_the_name():
    text = (
        "# Location: GEO ( 45.1 N   276.4 E ), URSI-Code AL945, ALPENA\n"
        "# Time                    CS   foF2 QD\n"
        "2024-06-10T00:00:00.000Z  80  6.075 //\n"
    )
    assert "ALPENA (AL945)" in parse_giro(text, "giro.txt")[-1]
