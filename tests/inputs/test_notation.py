"""Places, units and clocks as people write them. The expected values are worked by hand."""

import random
import time

import pytest

import absorpcli
from absorpcli.errors import InputError
from absorpcli.inputs.notation import flare_class
from absorpcli.inputs.values import parse, parse_place

MONTH = "--month 6 --rz 50"


@pytest.mark.parametrize(
    "text",
    [
        "32°15.5'N,41°20.3'W",
        "32 15.5N 041 20.3W",
        "32° 15.5′ N, 41° 20.3′ W",
        "32º15.5’N 41º20.3’W",
        "32-15.5N/041-20.3W",
        "32°15'30\"N 41°20'18\"W",
        "32°15′30″N,41°20′18″W",
        "32 15 30 n 41 20 18 w",
        "32:15:30N,41:20:18W",
        "N032 15.500 W041 20.300",
        "N32°15.5',W41°20.3'",
        "32°15.5',-41°20.3'",
        "32.258333N 41.338333W",
        "32.258333 -41.338333",
    ],
)
def test_degrees_minutes_and_seconds(cli, text):
    assert parse_place("at", text) == (32.258333, -41.338333)
    quoted = "'" + text.replace("'", "'\\''") + "'"
    assert cli(f"predict {MONTH} --at {quoted} --columns lat,lon --no-header").out == (
        "32.258333,-41.338333\n"
    )


def test_any_angle_in_minutes_and_seconds():
    rng = random.Random(1)
    for _ in range(200):
        degrees, minutes, seconds = rng.randrange(90), rng.randrange(60), rng.randrange(600) / 10
        expected = -(degrees + minutes / 60 + seconds / 3600)
        for text in (f"{degrees} {minutes:02d} {seconds}S", f"-{degrees}°{minutes}'{seconds}\""):
            assert parse("lat", text) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    "text",
    [
        "32 60N 41 20W",
        "32 15 60N 41 20W",
        "32.5 15N 41 20W",
        "32 15.5 30N 41 20W",
        "90 01N 41 20W",
        "-32 15N,41 20W",
        "41 20W 32 15N",
        "32 15,41 20",
        "40 45",
        "IO91wm12a",
        "IO91wm12az",
    ],
)
def test_a_doubtful_place_is_refused(text):
    with pytest.raises(InputError):
        parse_place("at", text)


def test_a_locator_of_ten_characters():
    lat = 50 + 1 + 12 / 24 + 2 / 240 + 1.5 / 5760
    lon = -20 + 18 + 22 / 12 + 1 / 120 + 0.5 / 2880
    assert parse_place("at", "IO91wm12ab") == pytest.approx((lat, lon), abs=1e-6)


@pytest.mark.parametrize(
    ("options", "column", "expected"),
    [
        ("--distance 500mi,100nmi,300km", "distance_km", [804.672, 185.2, 300]),
        ("--distance 100mi..300mi/100mi", "distance_km", [160.934, 321.869, 482.803]),
        ("--distance 9 --gain '6dBi,5 dBd,-3dB'", "gain_db", [6, 7.15, -3]),
        ("--distance 9 --gain 0dBd..6dBd/3dBd", "gain_db", [2.15, 5.15, 8.15]),
    ],
)
def test_units(cli, options, column, expected):
    result = cli(f"link --at IO91 {MONTH} --hour 12 --freq 7 {options}")
    assert list(map(float, result.column(column))) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--distance 100..500mi/100", ["--distance", "mixes"]),
        ("--distance 1,500mi", ["--distance", "1500"]),
        ("--distance 500m", ["--distance", "500mi"]),
        ("--freq 55", ["--freq", "1 to 54"]),
        ("--freq 80", ["--freq", "80m"]),
        ("--freq 20..40", ["--freq", "40m", "40MHz"]),
        ("--tz CST", ["--tz", "America/Chicago", "Asia/Shanghai"]),
        *((f"--freq 7.1,{number}", [f"{number}m", f"{number}MHz"]) for number in (31, 40, 41, 49)),
    ],
)
def test_a_doubtful_unit_is_refused(cli, options, words):
    assert cli(f"oblique --at IO91 {MONTH} {options}").refused(*words)


def test_frequencies_reach_six_metres(cli):
    result = cli(f"predict {MONTH} --freq 6m,40MHz,41.0,45,54,12m..6m/band")
    assert result.column("freq_mhz") == ["50.2", "40", "41", "45", "54", "24.94", "28.5", "50.2"]
    assert absorpcli.predict(month=6, rz=50, freq_mhz=40).freq_mhz == 40


@pytest.mark.parametrize(
    ("zone", "offset"),
    [("EDT", "-4"), ("pdt", "-7"), ("est", "-5"), ("CEST", "2"), ("ACST", "9.5")],
)
def test_a_short_name_of_a_clock_holds_all_year(cli, zone, offset):
    assert cli(f"predict --month 1,7 --rz 0 --tz {zone}").column("utc_offset") == [offset] * 2


@pytest.fixture
def _in_new_york(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "EST5EDT,M3.2.0,M11.1.0")
        time.tzset()
        yield
    time.tzset()


@pytest.mark.usefixtures("_in_new_york")
def test_local_is_the_one_way_in_for_the_machines_zone(cli, tmp_path):
    for when in ("--date 2026-03-08,2026-11-01 --hour 0..3", "--month 1,7", "--date now", ""):
        line = f"predict --at FN20 --rz 50 {when} --tz"
        assert cli(f"{line} local").rows == cli(f"{line} America/New_York").rows
    assert absorpcli.predict(month=7, rz=0, utc_offset="local").utc_offset == -4
    assert cli("predict --at FN20 --month 7 --rz 0").column("utc_offset") == ["0"]
    (tmp_path / "cases.csv").write_text("hour,utc_offset\n12,local\n")
    assert cli("predict --month 7 --rz 0 --input cases.csv").refused("local")


@pytest.mark.parametrize(
    ("flux", "expected"),
    [
        (9.97e-5, "M9.9"),
        (9.999e-7, "B9.9"),
        (1e-4, "X1"),
        (3e-5, "M3"),
        (8.69999989e-4, "X8.7"),
        (2.8e-3, "X28"),
        (5e-9, "A0.5"),
    ],
)
def test_a_flare_never_gets_a_class_that_it_did_not_reach(flux, expected):
    assert flare_class(flux) == expected


def test_every_class_is_shown_as_it_was_given():
    classes = [f"{letter}{tenths / 10:g}" for letter in "ABCMX" for tenths in range(10, 100)]
    assert [flare_class(parse("xray_wm2", text)) for text in classes] == classes


@pytest.mark.parametrize("name", ["lat", "freq_mhz", "distance_km", "xray_wm2"])
def test_a_very_long_cell_is_refused_like_any_other(name):
    with pytest.raises(InputError, match="cannot read"):
        parse(name, "9" * 100_000 + "?n")
