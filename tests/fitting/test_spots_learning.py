"""`spots --save` on logs that are `link`'s own SNR plus known differences."""

from pathlib import Path

import pytest

import absorpcli
from absorpcli.store.far_stations import FarStation, load_far_stations
from absorpcli.store.station_file import station_path

RADIO = {"freq_mhz": 7.04, "power_w": 100, "mode": "wspr", "rz": 100}
OTHERS = {"G4A": "IO70", "G4B": "IO71", "F4C": "JN24", "DL4D": "JO70", "LA4E": "JO28"}


def line(call, square, time, difference_db, place=None):
    """A row of a table of what was heard in JO20. `place` is the sender's, if it has no square."""
    snr_db = absorpcli.link(tx=place or square, rx="JO20", date=time, **RADIO).snr_db
    return f"{time},{call},{square},{snr_db + difference_db:.3f}\n"


def others(day="2024-10-12"):
    """Five stations that put the band's offset at -4 dB, whatever one more does."""
    return [line(call, square, f"{day}T12:00", -4) for call, square in OTHERS.items()]


@pytest.fixture
def save(cli):
    assert cli("station save home --at JO20").status == 0

    def run(lines, end="rx"):
        Path("log.csv").write_text("date,call,grid,snr\n" + "".join(lines))
        return absorpcli.spots("log.csv", save=True, **{end: "home"}, **RADIO)

    return run


def remembered():
    return dict(load_far_stations(station_path("home")))


def files():
    return {path.name: path.read_bytes() for path in station_path("home").parent.glob("home*")}


def own_offset_db(call, square):
    snr_db = absorpcli.link(tx=[call, square], rx="home", month=1, hour=3, **RADIO).snr_db
    return snr_db[0] - snr_db[1]


def test_each_hour_counts_once_with_its_median(save):
    differences_db = {"12:00": 1, "12:20": 2, "12:58": 30, "13:00": 6, "15:10": 20}
    lines = [line("OZ1X", "JO56", f"2024-10-12T{at}", db) for at, db in differences_db.items()]
    scores = save(others() + lines)
    hours = {"2024-10-12T12": 2, "2024-10-12T13": 6, "2024-10-12T15": 20}
    assert (scores.saved_db, scores.saved_calls) == ({"40m": -4}, 6)
    assert remembered()["OZ1X"] == FarStation("JO56", "2024-10-12T15:10", hearing={"40m": hours})
    assert own_offset_db("OZ1X", "JO56") == pytest.approx((6 + 4) * 3 / 4, abs=0.01)


def test_a_later_log_adds_its_hours_and_saving_twice_changes_nothing(save):
    first = [*others(), line("OZ1X", "JO56", "2024-10-12T12:00", 0)]
    second = [*others("2024-10-13"), line("OZ1X", "JO57ab", "2024-10-13T12:00", 4)]
    save(first)
    save(second)
    saved = files()
    assert remembered()["OZ1X"].square == "JO57ab"
    assert own_offset_db("OZ1X", "JO57ab") == pytest.approx((2 + 4) * 2 / 3, abs=0.01)
    for lines in (second, first, first + second):
        save(lines)
        assert files() == saved


def test_a_spot_without_a_square_takes_that_of_another_on_the_first_save(save):
    lines = [
        *others(),
        line("OZ1X", "", "2024-10-12T11:00", 5, place="JO56"),
        line("OZ1X", "JO56", "2024-10-12T12:00", 1),
    ]
    assert "rough_place" not in "".join(save(lines).each["note"])
    saved = files()
    assert list(remembered()["OZ1X"].hearing["40m"].values()) == [5, 1]
    save(lines)
    assert files() == saved


def test_a_rough_place_is_no_square_and_a_near_one_teaches_nothing(save):
    near = line("OZ1X", "", "2024-10-12T12:00", 0, place="OZ1X")
    far = line("W1X", "", "2024-10-12T02:00", -2, place="W1X")
    save([*others(), near, far])
    assert "OZ1X" not in remembered()
    assert remembered()["W1X"] == FarStation(hearing={"40m": {"2024-10-12T02": -2}})


def test_far_stations_are_saved_though_no_band_has_an_offset(save):
    with pytest.warns(UserWarning, match="only the far stations are saved"):
        save([line("OZ1X", "JO56", "2024-10-12T12:00", 0)], end="tx")
    assert list(remembered()["OZ1X"].sending) == ["40m"]
    assert remembered()["OZ1X"].hearing == {}


def test_a_damaged_file_stops_the_save_before_the_station_changes(save):
    station_path("home").with_name("home.far.json").write_text("{")
    before = files()
    with pytest.raises(absorpcli.InputError, match="damaged"):
        save(others())
    assert files() == before
