"""Station files: what they hold, and that nothing in them is lost."""

import os
from pathlib import Path

import pytest
from helpers import ROOT

from absorpcli.errors import FileError, InputError
from absorpcli.store.station_file import Station, load_station, save_station, station_path

SAMPLE = ROOT / "tests" / "stored" / "station1.yaml"


def test_the_stored_sample_opens_whole_and_is_written_back_the_same():
    station = load_station(str(SAMPLE))
    assert station == Station(
        SAMPLE,
        "EN80",
        5,
        "ft8",
        "dipole:12m:45deg",
        "good",
        "rural",
        sending_offsets_db={"40m": -3.5, "20m": 1.2},
        hearing_offsets_db={"80m": -12, "6m": 4},
    )
    copy = save_station(station._replace(path=station_path("Copy")))
    assert copy == Path(os.environ["ABSORPCLI_CONFIG_DIR"], "stations", "copy.yaml")
    assert copy.read_text() == SAMPLE.read_text()


def test_a_file_pasted_from_a_web_page_opens():
    Path("club.yaml").write_text("```yaml\nformat: 1\nat:\N{NO-BREAK SPACE}EN80\n```\n")
    assert load_station("club.yaml").at == "EN80"


def test_a_file_by_hand_takes_the_options_spellings_and_keeps_its_comments():
    Path("club.yml").write_text(
        "# The club's shack\nformat: 1\nat: 33.9S, 151.2E\npower_w: 1kW  # with the amplifier\n"
        "mode: USB\nantenna: Yagi:60 ft\nnoise:\n"
    )
    station = load_station("club.yml")
    assert station[1:7] == ("33.9S, 151.2E", 1000, "ssb", "yagi:60ft", None, None)
    assert station.comments == ("# The club's shack", "# with the amplifier")
    save_station(station)
    assert load_station("club.yml") == station


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format: 1", "format: 2", "line 2, key format: unknown format"),
        ("at: EN80\n", "", "at is missing"),
        ("EN80", "EN8", "line 3, key at"),
        ("5.0", "lots", "line 4, key power_w"),
        ("mode:", "mood:", "line 5, key mood: unknown key"),
        ("12m", "0m", "line 6, key antenna"),
        ("good", "[good", "line 8: not valid YAML"),
        ("40m:", "41m:", "line 10, key sending_offsets_db.41m"),
        ("-3.5", ".nan", "line 10"),
        ("noise: rural", "mode: cw", "line 8, key mode: the key is repeated"),
    ],
)
def test_a_damaged_file_is_an_error_with_its_line_and_is_never_overwritten(old, new, words):
    path = save_station(Station(station_path("home"), "0,0"))
    damaged = SAMPLE.read_text().replace(old, new)
    path.write_text(damaged)
    for attempt in (lambda: load_station("home"), lambda: save_station(Station(path, "1,1"))):
        with pytest.raises(InputError) as refusal:
            attempt()
        assert words in str(refusal.value)
    assert path.read_text() == damaged


def test_a_failed_write_leaves_the_old_file(monkeypatch):
    path = save_station(Station(station_path("home"), "0,0"))

    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(FileError, match="No space"):
        save_station(Station(path, "1,1"))
    assert load_station("home").at == "0,0"
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    "name",
    [
        *["..", "../x", "/x", "a\\b", "a.yaml", "C:x", "nul", "COM1"],
        *["", "-x", "a b", "a\n", "12", "x" * 41],
        *["EN80", "io91wm", "IO91wm42", "40N 75W", "40N75W"],
    ],
)
def test_a_name_stays_in_its_folder_and_is_no_locator(name):
    with pytest.raises(InputError, match="cannot be a station's name"):
        station_path(name)


def test_calls_and_accents_are_names():
    names = ["K1ABC", "2E0XYZ", "field-day_2", "Hütte"]
    assert [station_path(name).stem for name in names] == [name.lower() for name in names]


def test_a_pattern_file_is_found_beside_the_stations_file():
    station = Station(Path("/club/shack.yaml"), "0,0", antenna="beam.13:90deg")
    assert station.located_antenna().text == "/club/beam.13:90deg"
    assert station._replace(antenna="/else/beam.13").located_antenna().file == "/else/beam.13"
