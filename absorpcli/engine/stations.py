"""What the stations at the ends of a path bring to a link: their radios and their offsets.

`given` holds a run's input columns. Its `tx_station` and `rx_station`, if it has them, are the
paths of the stations' files, and "" where an end is no station.
"""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, distinct
from absorpcli.errors import AbsorpError
from absorpcli.inputs.antennas import KINDS, parse_antenna
from absorpcli.inputs.bands import BAND_TOLERANCE
from absorpcli.inputs.notation import ALL_AMATEUR_BANDS
from absorpcli.inputs.quantities import QUANTITIES

if TYPE_CHECKING:
    from absorpcli.store.station_file import Station

_BROUGHT_BY_END = {"tx": ("power_w", "mode"), "rx": ("noise",)}  # beside the antenna


class StationOffsets(NamedTuple):
    """What the stations at one end add to the SNR."""

    table_db: Array  # by station, and by `_band_index`
    station_of_row: Array

    def at(self, freq_mhz: Array) -> Array:
        """Return the offsets in dB, which are 0 off their bands. The cases are the last axis."""
        return np.asarray(self.table_db[self.station_of_row, _band_index(freq_mhz)])


def station_radios(given: Columns) -> Columns:
    """Return the radio inputs that stations bring, to be merged as `given | station_radios(given)`.

    An input is returned only if some station has it and `given` lacks it. Other rows then get the
    default. A station's ground lies under whichever antenna is at its end, so an antenna that
    was given may come back with a ground, unless `ground` was given too.
    """
    radios: Columns = {}
    for end, names in _BROUGHT_BY_END.items():
        stations, station_of_row = _stations_at(given, end)
        for name in names:
            if name in given or (name == "mode" and "need_db" in given):
                continue
            values = [getattr(station, name, None) for station in stations]
            if any(value is not None for value in values):
                radios[name] = _with_defaults(name, values)[station_of_row]
        if any(station and (station.antenna or station.ground) for station in stations):
            antennas = _antennas(given, end, stations, station_of_row)
            if f"{end}_antenna" in given or np.any(antennas != "isotropic"):
                radios[f"{end}_antenna"] = antennas
    return radios


def station_input(given: Columns, end: str, name: str, otherwise: Array) -> Array:
    """Return an input of the radio as the stations at one end have it, where they have it."""
    stations, station_of_row = _stations_at(given, end)
    values = [getattr(station, name, None) for station in stations]
    has_it = np.array([value is not None for value in values], bool)
    if not has_it.any():
        return otherwise
    own = _with_defaults(name, values)[station_of_row]
    return np.where(has_it[station_of_row], own, otherwise)


def station_offsets(given: Columns) -> tuple[StationOffsets | None, StationOffsets | None]:
    """Return the senders' and the receivers' offsets, or None for an end with none."""
    return (
        _offsets_at(given, "tx", "sending_offsets_db"),
        _offsets_at(given, "rx", "hearing_offsets_db"),
    )


def files_named_by(texts: Mapping[str, Sequence[str]]) -> list[str]:
    """Return the station files and pattern files that options use, so that no output replaces one.

    `texts` holds the options as typed, by the name of their input. Bad ones are passed over.
    """
    files: list[str] = []
    for name, lists in texts.items():
        for text in ",".join(lists).split(","):
            with contextlib.suppress(AbsorpError):
                files += _files_behind(name, text.strip())
    return files


def _files_behind(name: str, text: str) -> Iterator[str]:
    from absorpcli.store.station_file import (
        far_stations_path,
        is_saved,
        is_station_path,
        load_station,
    )

    antenna = None
    if name.endswith("antenna"):
        antenna = parse_antenna(text)
    elif QUANTITIES[name].parts and (is_saved(text) or is_station_path(text)):
        station = load_station(text)
        antenna = station.located_antenna()
        yield str(station.path)
        yield str(far_stations_path(station.path))
    if antenna and antenna.file:
        yield antenna.file


def nearest_band(freq_mhz: Array) -> Array:
    """Return the name of each frequency's nearest amateur band, or "" if none is within 12 %."""
    return np.asarray(np.array([*ALL_AMATEUR_BANDS, ""], object)[_band_index(freq_mhz)], object)


def _band_index(freq_mhz: Array) -> Array:
    """Return each frequency's index in `ALL_AMATEUR_BANDS`, or one past the last for no band."""
    bands_mhz = np.array(list(ALL_AMATEUR_BANDS.values()))
    nearest = np.searchsorted((bands_mhz[:-1] + bands_mhz[1:]) / 2, freq_mhz)
    is_near = np.abs(freq_mhz - bands_mhz[nearest]) <= BAND_TOLERANCE * bands_mhz[nearest]
    return np.where(is_near, nearest, len(bands_mhz))


def _offsets_at(given: Columns, end: str, field: str) -> StationOffsets | None:
    stations, station_of_row = _stations_at(given, end)
    offsets = [getattr(station, field, {}) for station in stations]
    if not any(offsets):
        return None
    table_db = np.array(
        [[by_band.get(band, 0.0) for band in [*ALL_AMATEUR_BANDS, ""]] for by_band in offsets]
    )
    return StationOffsets(table_db, station_of_row)


def _stations_at(given: Columns, end: str) -> tuple[list["Station | None"], Array]:
    """Return the distinct stations at one end, with None for no station, and each row's index."""
    if f"{end}_station" not in given:
        return [], np.zeros(0, np.intp)
    paths, station_of_row = _distinct(given[f"{end}_station"])
    if not any(paths):
        return [], station_of_row
    from absorpcli.store.station_file import load_station

    return [load_station(path) if path else None for path in paths], station_of_row


def _distinct(column: Array) -> tuple[list[str], Array]:
    """Return a column's distinct texts, and each cell's index among them in the column's shape."""
    texts, index_of_cell = distinct(column.ravel().tolist())
    return texts, index_of_cell.reshape(column.shape)


def _with_defaults(name: str, values: list[object]) -> Array:
    """Return the values of an input as a column, with its default for None."""
    quantity = QUANTITIES[name]
    filled = [quantity.default if value is None else value for value in values]
    return np.array(filled, object if quantity.is_word else float)


def _antennas(
    given: Columns, end: str, stations: list["Station | None"], station_of_row: Array
) -> Array:
    """Return the text of each row's antenna at one end: the given one, else the station's."""
    given_antennas, antenna_of_row = _distinct(given.get(f"{end}_antenna", np.array([""])))
    texts = [
        [_antenna_text(station, text, "ground" in given) for text in given_antennas]
        for station in stations
    ]
    return np.asarray(np.array(texts, object)[station_of_row, antenna_of_row])


def _antenna_text(station: "Station | None", given_antenna: str, is_ground_given: bool) -> str:
    """Return the antenna at one station, on its ground. `given_antenna` is "" if there is none."""
    if station is None:
        return given_antenna or "isotropic"
    antenna = parse_antenna(given_antenna) if given_antenna else station.located_antenna()
    if antenna is None:
        return "isotropic"
    takes_ground = antenna.kind in KINDS and KINDS[antenna.kind].takes_ground
    if takes_ground and not antenna.ground and not is_ground_given:
        antenna = antenna._replace(ground=station.ground)
    return antenna.text
