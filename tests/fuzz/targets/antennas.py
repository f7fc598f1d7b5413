"""Pattern files, station files, and the names of antennas, modes and places."""

import contextlib

import numpy as np
from pattern_samples import nec, nec_pattern, type_11, type_14, voacap

from absorpcli.engine.places import resolve_place
from absorpcli.errors import InputError
from absorpcli.inputs.antennas import parse_antenna
from absorpcli.inputs.modes import parse_mode
from absorpcli.store import pattern_files
from absorpcli.store.station_file import load_station, save_station

from . import TESTS, Target, saved


def patterns(data):
    """A pattern that loads has a finite gain in every direction."""
    pattern_files._read_table.cache_clear()  # two inputs may have the same size and time
    pattern_files._file_pattern.cache_clear()
    pattern = pattern_files.load_pattern(parse_antenna(str(saved(data))), "average")
    freq_mhz = np.array([[1], [10], [54.0]])
    gain_dbi = pattern.ray_gain_dbi(freq_mhz, np.array([0, 20, 90.0]), np.array([0, -77, 360.0]))
    assert np.isfinite(gain_dbi + pattern.noise_db(freq_mhz)).all()
    pattern.advice(freq_mhz)


def stations(data):
    """A station that loads is the same after a save."""
    station = load_station(str(saved(data, "station.yaml")))
    station.located_antenna()
    save_station(station)
    assert load_station(str(station.path))[:-1] == station[:-1]


def names(data):
    """An antenna's text reads back as the same antenna."""
    text = data.decode(errors="replace")
    with contextlib.suppress(InputError):
        parse_mode(text)
    with contextlib.suppress(InputError):
        resolve_place("at", text, allow_file=False)
    antenna = parse_antenna(text)
    assert parse_antenna(antenna.text).text == antenna.text


PATTERN_SEEDS = [
    type_11(),
    type_14(),
    voacap(13, [("    0", np.zeros(91))]),
    nec({7: nec_pattern(), 14: nec_pattern(thetas=(-60, 0, 60, 120))}),
]
NAME_SEEDS = ["yagi:60ft:45deg:sea", "a/beam.13:90deg", "Richmond/CA/US", "Paris, France"]
TARGETS = {
    "patterns": Target(patterns, [seed.encode() for seed in PATTERN_SEEDS]),
    "stations": Target(stations, [(TESTS / "stored" / "station1.yaml").read_bytes()]),
    "names": Target(names, [seed.encode() for seed in NAME_SEEDS], rounds=100),
}
