"""The file of the far stations that a station remembers."""

import shutil
from pathlib import Path

import pytest
from helpers import ROOT, on_terminal

from absorpcli.errors import FileError, InputError
from absorpcli.store import far_stations
from absorpcli.store.far_stations import FarStation, load_far_stations, remember
from absorpcli.store.station_file import far_stations_path, station_path

STORED = ROOT / "tests" / "stored"
SAMPLE = (STORED / "station1.far.json").read_text()


@pytest.fixture
def home():
    """The path of a saved station that remembers the sample's far stations."""
    path = station_path("home")
    path.parent.mkdir(parents=True)
    shutil.copy(STORED / "station1.yaml", path)
    far_stations_path(path).write_text(SAMPLE)
    return path


def test_format_1_opens_whole_and_is_written_as_it_was():
    stations = dict(load_far_stations(STORED / "station1.yaml"))
    hours = {"2026-03-01T08": -9.5, "2026-03-01T09": -12, "2026-03-02T09": -4}
    assert stations == {
        "JA1XYZ": ("PM95", "2026-03-02T09:14", {"20m": hours}, {"40m": {"2026-03-01T12": 3}}),
        "VK6XYZ": ("", "", {"40m": {"2026-03-01T21": 2.5}}, {}),
        "W1XYZ/6": ("CM87ws", "2026-03-01T14:02", {}, {}),
    }
    remember("copy.yaml", stations)
    assert Path("copy.far.json").read_text() == SAMPLE


def test_a_save_adds_hours_and_keeps_the_latest_square(home):
    hours = {"20m": {"2026-03-02T09": -5.0, "2026-02-01T00": 1.0}}
    remember(home, {"JA1XYZ": FarStation("PM96", "2026-02-01T00:00", hours)})
    remember(home, {"W1XYZ/6": FarStation("DM04", "2026-04-01T00:00")})
    remember(home, {"W1XYZ/6": FarStation(hearing=hours)})
    stations = load_far_stations(home)
    assert [stations[call].square for call in stations] == ["PM95", "", "DM04"]
    assert list(stations["JA1XYZ"].hearing["20m"].values()) == [1, -9.5, -12, -5]
    assert stations["JA1XYZ"].sending == {"40m": {"2026-03-01T12": 3}}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"format": 1', '"format": 2', "upgrade"),
        ('"format": 1,', "", "damaged at its start"),
        ("\n}}\n", "", "damaged on line 4"),
        ("VK6XYZ", "JA1XYZ", "key twice"),
        ("PM95", "PM9", "damaged at 'JA1XYZ'"),
        ('"square": "PM95"', '"grid": "PM95"', "damaged at 'JA1XYZ'"),
        ("-9.5", "NaN", "damaged at 'JA1XYZ'"),
        ("-9.5", '"-9,5"', "damaged at 'JA1XYZ'"),
        ("20m", "21m", "damaged at 'JA1XYZ'"),
        ("2026-03-01T21", "yesterday", "damaged at 'VK6XYZ'"),
    ],
)
def test_a_damaged_file_is_an_error_and_is_never_overwritten(home, old, new, words):
    damaged = SAMPLE.replace(old, new)
    far_stations_path(home).write_text(damaged)
    with pytest.raises(InputError, match=f"home.far.json.*{words}"):
        remember(home, {"G4XYZ": FarStation("IO91", "2026-01-01T00:00")})
    assert far_stations_path(home).read_text() == damaged


def test_a_file_never_grows_beyond_what_can_be_read(home, monkeypatch):
    monkeypatch.setattr(far_stations, "LIMIT_BYTES", len(SAMPLE) + 10)
    with pytest.raises(FileError, match="limit"):
        remember(home, {"G4XYZ": FarStation("IO91", "2026-01-01T00:00")})
    assert far_stations_path(home).read_text() == SAMPLE


def test_station_show_counts_them_and_remove_removes_them(cli, home):
    shown = on_terminal("absorpcli station show home").out
    assert "Far stations remembered: 3 (2 with a square, 2 with an offset)" in shown
    assert cli("station show").column("name") == ["home"]
    assert cli("station remove home").status == 0
    assert not far_stations_path(home).exists()


def test_another_antenna_leaves_only_the_squares(cli, home):
    assert cli("station save home --power 3").err == ""
    assert far_stations_path(home).read_text() == SAMPLE
    assert "offsets are dropped" in cli("station save home --antenna vertical").err
    assert dict(load_far_stations(home)) == {
        "JA1XYZ": FarStation("PM95", "2026-03-02T09:14"),
        "W1XYZ/6": FarStation("CM87ws", "2026-03-01T14:02"),
    }


def test_no_output_replaces_the_file(cli, home):
    file = far_stations_path(home)
    assert cli(f"link --tx home --rx IO91 --output {file}").refused("--output")
    assert file.read_text() == SAMPLE


def test_a_link_takes_a_remembered_square(cli, home):
    case = "--month 3 --hour 9 --rz 50 --freq 21"
    to_calls = cli(f"link --tx home --rx ja1xyz,VK6XYZ,JA2XYZ,W1XYZ/6 {case}")
    assert to_calls.column("rx_lon") == ["139", "115.85", "138.38", "-122.125"]
    are_rough = ["rough_place" in note for note in to_calls.column("note")]
    assert are_rough == [False, True, True, False]
    assert cli(f"link --tx JA1XYZ --rx home --rx EN80 {case}").column("tx_lon") == ["139", "138.38"]
