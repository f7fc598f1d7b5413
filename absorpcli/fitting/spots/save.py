"""Offsets and far stations, saved with the station whose spots they come from."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from absorpcli.arrays import Columns
from absorpcli.errors import InputError
from absorpcli.fitting.spots.own_station import station_file_of
from absorpcli.inputs.columns import numbers
from absorpcli.inputs.notation import ALL_AMATEUR_BANDS
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.logs.formats.reader import End
from absorpcli.logs.formats.spot_log import ENDS
from absorpcli.store.far_stations import FarStation, remember
from absorpcli.store.station_file import load_station, locked_station, save_station


def check_can_save(options: Columns, ends: Sequence[End] = ENDS) -> None:
    """Raise unless the options name a station at one of these ends, and leave it as it is saved."""
    station_ends = [end for end in ends if station_file_of(options, end)]
    if not station_ends:
        flags = " or ".join(f"--{end}" for end in ends)
        problem = f"{flags} must name a saved station, to hold the offsets"
        remedy = "Make one first, as in `absorpcli station save home --at FN42`."
        raise InputError(f"{problem}\n{remedy}", "save")
    overriding = [_overriding(options, end) for end in station_ends]
    if all(overriding):
        part = overriding[0][0].removeprefix(f"{station_ends[0]}_").removesuffix("_db")
        problem = f"offsets belong to the station as it is saved, but this run changes its {part}"
        remedy = "Leave that option out; `absorpcli station save` sets antenna, ground and noise."
        raise InputError(f"{problem}\n{remedy}", "save")


def save_offsets(
    by_band: Columns, far_stations: Mapping[str, FarStation], options: Columns, own_end: End
) -> dict[str, float]:
    """Write the offsets into the station at the own end, and return them, in dB by band.

    The station's other bands, and its other direction, keep their offsets. The far stations join
    those that it remembers.
    """
    check_can_save(options, [own_end])
    offsets_db = {
        band: round(offset_db, 1) + 0.0  # adding 0 turns -0 into 0
        for band, offset_db in zip(by_band["band"], by_band["offset_db"].tolist(), strict=True)
        if band in ALL_AMATEUR_BANDS and not math.isnan(offset_db)
    }
    file = station_file_of(options, own_end)
    with locked_station(Path(file)):
        station = load_station(file)
        remember(file, far_stations)
        if not offsets_db:
            return {}
        if own_end == "rx":
            hearing_db = {**station.hearing_offsets_db, **offsets_db}
            save_station(station._replace(hearing_offsets_db=hearing_db))
        else:
            sending_db = {**station.sending_offsets_db, **offsets_db}
            save_station(station._replace(sending_offsets_db=sending_db))
    return offsets_db


def _overriding(options: Columns, end: End) -> list[str]:
    """Return the options that make the station at this end differ from what `link` will load."""
    station = load_station(station_file_of(options, end))
    saved = {f"{end}_antenna": station.antenna, "ground": station.ground, "gain_db": None}
    if end == "rx":
        saved["noise"] = station.noise
    return [
        name
        for name, value in saved.items()
        if name in options
        and numbers(name, options[name])[0] != (value or QUANTITIES[name].default)
    ]
