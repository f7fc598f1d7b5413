"""What a saved station remembers of the call at the other end of a path: its square and offset.

The columns `tx_station` and `rx_station` name the stations' files, and `tx_name` and `rx_name` the
calls. `store/far_stations.py` keeps what `spots --save` has learnt of them.
"""

from collections.abc import Collection
from functools import cache
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, distinct
from absorpcli.engine.stations import StationOffsets
from absorpcli.inputs.notation import ALL_AMATEUR_BANDS
from absorpcli.store.far_stations import FarStation, load_far_stations
from absorpcli.store.station_file import load_station


class _Meeting(NamedTuple):
    """A saved station, and a call that it remembers at the other end."""

    station_file: str
    far_end: str  # tx or rx
    far: FarStation


def remembered_squares(given: Columns) -> Columns:
    """Return the columns of the ends, with each remembered call moved into its square.

    `tx_area_is_square` and `rx_area_is_square` mark those rows. An end with none gives no columns.
    A row whose file gives a place beside the call has no area, and stays where it is.
    """
    meetings, meeting_of_row = _meetings(given)
    columns = {}
    for end in ("tx", "rx"):
        fars = [each.far if each and each.far_end == end else FarStation() for each in meetings]
        is_remembered = np.array([far.square != "" for far in fars], bool)[meeting_of_row]
        is_remembered = is_remembered & (given.get(f"{end}_area", "") != "")
        if not is_remembered.any():
            continue
        lat_deg, lon_deg = np.array([far.place or (0.0, 0.0) for far in fars]).T
        areas = np.array([far.area for far in fars], object)
        for name, values in {"lat": lat_deg, "lon": lon_deg, "area": areas}.items():
            column = f"{end}_{name}"
            columns[column] = np.where(is_remembered, values[meeting_of_row], given.get(column, ""))
        columns[f"{end}_area_is_square"] = is_remembered
    return columns


def call_offsets(given: Columns, far_end: str) -> StationOffsets | None:
    """Return what the remembered calls at one end add to their bands' offsets; None if nothing."""
    meetings, meeting_of_row = _meetings(given)
    table_db = np.zeros((len(meetings), len(ALL_AMATEUR_BANDS) + 1))
    load_once = cache(load_station)
    for row, meeting in enumerate(meetings):
        if meeting is None or meeting.far_end != far_end:
            continue
        station = load_once(meeting.station_file)
        if far_end == "tx":
            hours, bands_db = meeting.far.hearing, station.hearing_offsets_db
        else:
            hours, bands_db = meeting.far.sending, station.sending_offsets_db
        for column, band in enumerate(ALL_AMATEUR_BANDS):
            if band in hours:
                table_db[row, column] = own_offset_db(hours[band].values(), bands_db.get(band, 0))
    return StationOffsets(table_db, meeting_of_row) if table_db.any() else None


def own_offset_db(hourly_db: Collection[float], band_offset_db: float) -> float:
    """Return a far station's offset beyond its band's: (m - b) n / (n + 1).

    m is the median of its n hourly values of measured less predicted SNR, and b the band's offset.
    The band thus counts as one more hour, so a station that was seldom heard stays near it.
    """
    count = len(hourly_db)
    return (float(np.median(list(hourly_db))) - band_offset_db) * count / (count + 1)


def _meetings(given: Columns) -> tuple[list[_Meeting | None], Array]:
    """Return the meeting, if any, of each distinct pair of ends, and each row's index."""
    names = ("tx_station", "rx_station", "tx_name", "rx_name")
    columns = np.broadcast_arrays(*(given.get(name, np.array([""])) for name in names))
    pairs, pair_of_row = distinct(list(zip(*(each.tolist() for each in columns), strict=True)))
    return [_meeting(*pair) for pair in pairs], pair_of_row


def _meeting(tx_file: str, rx_file: str, tx_name: str, rx_name: str) -> _Meeting | None:
    if bool(tx_file) == bool(rx_file):
        return None
    far_end, name = ("rx", rx_name) if tx_file else ("tx", tx_name)
    station_file = tx_file or rx_file
    far = load_far_stations(station_file).get(name.upper())
    return _Meeting(station_file, far_end, far) if far else None
