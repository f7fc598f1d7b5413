"""What stations bring to a link."""

import numpy as np
import pytest

from absorpcli.engine.places import resolve_places
from absorpcli.engine.stations import (
    files_named_by,
    nearest_band,
    station_offsets,
    station_radios,
)
from absorpcli.store.station_file import Station, save_station, station_path


@pytest.fixture(autouse=True)
def _stations(_sandbox):
    offsets = {"sending_offsets_db": {"40m": -3}, "hearing_offsets_db": {"20m": 5, "6m": 1}}
    home = Station(station_path("home"), "EN80", 5, "cw", "dipole:12m", "good", "rural", **offsets)
    save_station(home)
    save_station(Station(station_path("bare"), "IO91"))
    save_station(Station(station_path("boat"), "30,-40", ground="sea"))


def radios(tx, rx, **others):
    given = resolve_places("tx", tx) | resolve_places("rx", rx)
    given |= {name: np.array(values, object) for name, values in others.items()}
    return {name: column.tolist() for name, column in station_radios(given).items()}


def test_a_sender_and_a_receiver_bring_their_own_parts():
    assert radios(["home"], ["Paris"]) == {
        "power_w": [5],
        "mode": ["cw"],
        "tx_antenna": ["dipole:12m:good"],
    }
    assert radios(["0,0"], ["home"]) == {"noise": ["rural"], "rx_antenna": ["dipole:12m:good"]}


def test_what_was_never_saved_is_not_brought():
    assert radios(["bare"], ["boat"]) == {}


def test_other_rows_get_the_defaults():
    assert radios(["bare", "home", "0,0"], ["0,0"]) == {
        "power_w": [100, 5, 100],
        "mode": ["ssb", "cw", "ssb"],
        "tx_antenna": ["isotropic", "dipole:12m:good", "isotropic"],
    }


def test_what_is_given_beats_the_station():
    assert radios(["home"], ["0,0"], power_w=[1], need_db=[0], ground=["poor"]) == {
        "tx_antenna": ["dipole:12m"]
    }


def test_a_stations_ground_lies_under_any_antenna_that_has_none():
    antennas = ["whip", "vertical:poor", "isotropic", "beam.13"]
    assert radios(["boat"], ["0,0"], tx_antenna=antennas) == {
        "tx_antenna": ["whip:sea", *antennas[1:]]
    }


def test_offsets_hold_on_their_bands_and_in_their_direction():
    freq_mhz = np.array([[7.0], [14.1], [50.3], [12.0]])
    given = resolve_places("tx", ["home", "bare"]) | resolve_places("rx", ["0,0", "home"])
    sending_db, hearing_db = (offsets.at(freq_mhz) for offsets in station_offsets(given))
    assert sending_db.tolist() == [[-3, 0], [0, 0], [0, 0], [0, 0]]
    assert hearing_db.tolist() == [[0, 0], [0, 5], [0, 1], [0, 0]]
    assert station_offsets(resolve_places("tx", ["bare"])) == (None, None)


def test_the_files_that_options_use_are_known():
    club = save_station(Station(station_path("club"), "0,0", antenna="/masts/beam.13:90deg"))
    texts = {"tx": ["IO91", "club,Paris"], "antenna": ["dipole,wire.11", "yagi:0m"], "hour": ["1"]}
    assert files_named_by(texts) == [
        str(club),
        str(club.with_name("club.far.json")),
        "/masts/beam.13",
        "wire.11",
    ]


def test_a_frequency_belongs_to_the_nearest_band_within_12_percent():
    freq_mhz = np.array([1, 1.7, 7.95, 7.96, 23, 23.1, 40, 54, np.nan])
    bands = ["", "160m", "40m", "", "15m", "12m", "", "6m", ""]
    assert nearest_band(freq_mhz).tolist() == bands
