"""`station save`, `show` and `remove`, and what a saved station does to a link."""

import json
import os
from pathlib import Path

import pytest
from helpers import on_terminal
from pattern_samples import type_11

from absorpcli.store.station_file import load_station, save_station, station_path

WHEN = "--month jan --ssn 100 --hour 15 --freq 40m,20m"
OFFSETS = {"sending_offsets_db": {"20m": -4.0}, "hearing_offsets_db": {"40m": 2.5}}


@pytest.fixture
def home(cli):
    line = "station save Home --at en80 --power 37dBm --antenna dipole:12m --mode FT8 --noise rural"
    assert cli(line) == (0, "", "")


def snr_db(cli, options):
    return [float(text) for text in cli(f"link {options} {WHEN}").column("snr_db")]


def add_offsets():
    save_station(load_station("home")._replace(**OFFSETS))


def test_a_save_changes_only_what_is_named(cli, home):
    assert cli("station save HOME --power 100 --ground good") == (0, "", "")
    assert load_station("home")[1:7] == ("EN80", 100, "ft8", "dipole:12m", "good", "rural")


def test_a_town_is_stored_as_its_coordinates(cli):
    shown = on_terminal("absorpcli station save lisbon --at lisbon").out
    assert shown == "Saved lisbon: at Lisbon/PT (38.73,-9.15)\n"
    assert load_station("lisbon").at == "38.73,-9.15"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("save new --power 5", ["--at", "needs a place"]),
        ("save IO91 --at IO91", ["could be a locator"]),
        ("save ../out --at IO91", ["cannot be a station's name"]),
        ("save home --mode ft9", ["--mode", "ft8"]),
        ("save home --power 0", ["--power"]),
        ("save home --antenna dipole:1m", ["--antenna", "2 to 100 m"]),
        ("save home --at Springfield", ["--at", "Springfield/MA"]),
        ("show hom", ["did you mean home?"]),
        ("show --format csv --output config/stations/home.yaml", ["would overwrite"]),
        ("remove away", ["no station 'away'"]),
        ("remove ../stations/home.yaml", ["cannot be a station's name"]),
    ],
)
def test_bad_input_changes_nothing(cli, home, line, words):
    before = station_path("home").read_text()
    assert cli(f"station {line}").refused(*words)
    assert list(Path("config").rglob("*.yaml")) == [Path("config/stations/home.yaml")]
    assert station_path("home").read_text() == before


def test_a_damaged_station_is_not_overwritten_but_can_be_removed(cli, home):
    station_path("home").write_text("format: 1\nat: EN80\npower_w: lots\n")
    for line in ("station save home --power 5", "station show", f"link --tx home --rx 0,0 {WHEN}"):
        assert cli(line).refused("home.yaml, line 3")
    assert "lots" in station_path("home").read_text()
    assert cli("station remove home") == (0, "", "")
    assert cli("station show").rows == []


def test_show_lists_the_sound_stations_and_names_the_damaged_ones(cli, home):
    for name in ("attic", "boat"):
        station_path(name).write_text("format: 1\nat: [\n")
    result = cli("station show --columns name --no-header")
    assert (result.status, result.out) == (2, "home\n")
    assert "attic.yaml" in result.err and "boat.yaml" in result.err
    assert cli("station show --format csv --output config/stations/boat.yaml").refused("overwrite")


@pytest.mark.parametrize("line", ["show", "show home", "remove home"])
def test_a_folder_that_cannot_be_read_is_an_error(cli, line):
    Path("config").mkdir()
    Path("config/stations").write_text("a file, which not even root can list")
    assert cli(f"station {line}").refused("cannot read", "stations", status=1)


def test_several_offsets_stay_in_their_column(cli, home):
    save_station(load_station("home")._replace(hearing_offsets_db={"40m": -3, "20m": 2}))
    (row,) = cli("station show").rows
    assert row["hearing_offsets_db"] == "40m -3.0, 20m +2.0"
    assert row["file"] == str(station_path("home"))


def test_show_gives_a_row_for_each_station(cli, home):
    add_offsets()
    cli("station save bare --at 1,2")
    bare, saved = json.loads(cli("station show --format json").out)
    assert (bare["name"], bare["lat"], bare["lon"], bare["power_w"]) == ("bare", 1, 2, None)
    assert (saved["lat"], saved["lon"], saved["antenna"]) == (40.5, -83, "dipole:12m")
    assert saved["power_w"] == pytest.approx(5.01, abs=0.01)
    shown = on_terminal("absorpcli station show home").out
    assert "at EN80, 5.01 W, ft8, dipole:12m, rural noise" in shown
    assert "20m -4.0" in shown


@pytest.mark.parametrize(
    ("options", "are_kept"),
    [
        ("--antenna vertical", False),
        ("--antenna dipole:12m:90deg", False),
        ("--ground poor", False),
        ("--noise city", False),
        ("--antenna DIPOLE:12.0m --ground average --noise rural", True),
        ("--power 1kW --mode cw", True),
    ],
)
def test_offsets_go_with_the_antenna_ground_and_noise(cli, home, options, are_kept):
    add_offsets()
    result = cli(f"station save home {options}")
    station = load_station("home")
    assert bool(station.sending_offsets_db) == bool(station.hearing_offsets_db) == are_kept
    assert ("offsets are dropped" in result.err) != are_kept


def test_a_station_stands_for_its_options(cli, home):
    sending = "--tx EN80 --power 37dBm --tx-antenna dipole:12m --mode ft8 --rx London"
    assert snr_db(cli, "--tx home --rx London") == snr_db(cli, sending)
    hearing = "--tx London --rx EN80 --rx-antenna dipole:12m --noise rural"
    assert snr_db(cli, "--tx London --rx home") == snr_db(cli, hearing)
    overridden = "--rx London --power 100 --antenna isotropic"
    assert snr_db(cli, f"--tx home {overridden}") == snr_db(cli, f"--tx EN80 {overridden}")


def test_offsets_move_the_snr_on_their_band_and_in_their_direction(cli, home):
    ways = ["--tx home --rx London", "--tx London --rx home"]
    (sent_40, sent_20), (heard_40, heard_20) = [snr_db(cli, way) for way in ways]
    add_offsets()
    assert snr_db(cli, ways[0]) == pytest.approx([sent_40, sent_20 - 4], abs=0.11)
    assert snr_db(cli, ways[1]) == pytest.approx([heard_40 + 2.5, heard_20], abs=0.11)


def test_a_stations_pattern_file_is_found_from_any_folder(cli, monkeypatch):
    assert cli("station save club --at EN80 --antenna wire.11").refused("wire.11", status=1)
    Path("wire.11").write_text(type_11())
    cli("station save club --at EN80 --antenna wire.11")
    expected = snr_db(cli, "--tx EN80 --rx London --tx-antenna wire.11")
    os.mkdir("elsewhere")
    monkeypatch.chdir("elsewhere")
    assert snr_db(cli, "--tx club --rx London") == expected
