"""A station's offset from the predictions, for groups of its spots.

Each far station counts once, with the median of its measured minus predicted SNR. The offset is
the median of those, and the spread 1.4826 times their median distance from it.
"""

import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, chunks
from absorpcli.engine.results import note_text
from absorpcli.engine.stations import nearest_band
from absorpcli.fitting.group_stats import Groups

FEWEST_STATIONS = 5
NO_BAND = "other"
COMPASS_POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_DISTANCE_EDGES_KM = (0, 500, 1000, 2000, 4000, 8000)
_DEVIATION_PER_MEDIAN_DISTANCE = 1.4826  # makes it the standard deviation of a normal distribution
# A spot's notes that also stand on its group, since they say what the predictions rest on.
_GROUP_NOTES = (
    "rz_estimated",
    "rz_guessed",
    "rz_stale",
    "no_weather",
    "storm",
    "sondes",
    "power_assumed",
)


class Grouping(NamedTuple):
    """The group of each spot, as an index into the groups' labels."""

    of_spot: Array
    labels: Array


def distinct_values(column: Array) -> Grouping:
    """Group equal texts, in the order in which they first come."""
    numbers: dict[str, int] = {}
    index = np.empty(len(column), np.int32)
    for rows in chunks(len(column)):
        index[rows] = [numbers.setdefault(text, len(numbers)) for text in column[rows].tolist()]
    return Grouping(index, np.array(list(numbers), object))


def _by_band(spots: Columns) -> Grouping:
    """The bands come in the order of their frequencies."""
    bands = distinct_values(nearest_band(spots["freq_mhz"]))
    mean_mhz = np.bincount(bands.of_spot, spots["freq_mhz"]) / np.bincount(bands.of_spot)
    order = np.argsort(np.where(bands.labels == "", np.inf, mean_mhz))
    labels = np.where(bands.labels == "", NO_BAND, bands.labels)
    return Grouping(np.argsort(order)[bands.of_spot], labels[order])


def _by_bearing(spots: Columns) -> Grouping:
    sector_deg = 360 / len(COMPASS_POINTS)
    index = np.floor(spots["far_bearing_deg"] / sector_deg + 0.5).astype(np.int8)
    return Grouping(index % len(COMPASS_POINTS), np.array(COMPASS_POINTS, object))


def _by_distance(spots: Columns) -> Grouping:
    edges_km = _DISTANCE_EDGES_KM
    labels = [f"{near}-{far} km" for near, far in itertools.pairwise(edges_km)]
    index = np.searchsorted(edges_km, spots["distance_km"], side="right") - 1
    return Grouping(index, np.array([*labels, f"over {edges_km[-1]} km"], object))


def _by_hour(spots: Columns) -> Grouping:
    return Grouping(spots["hour"].astype(np.int8), np.arange(24))


def _by_station(spots: Columns) -> Grouping:
    stations = distinct_values(spots["far_station"])
    order = np.argsort(stations.labels)
    return Grouping(np.argsort(order)[stations.of_spot], stations.labels[order])


def _by_file(spots: Columns) -> Grouping:
    return distinct_values(spots["file"])


GROUPINGS: dict[str, Callable[[Columns], Grouping]] = {
    "band": _by_band,
    "bearing": _by_bearing,
    "distance": _by_distance,
    "hour": _by_hour,
    "station": _by_station,
    "file": _by_file,
}


def offsets(spots: Columns, by: Sequence[str]) -> Columns:
    """Return a row for each group of spots: its labels, counts, offset, spread and note.

    `by` names some of the `GROUPINGS`. A group with too few far stations has NaN for an offset.
    Grouped by station, the offset is that station's median, and the spread that of its spots.
    """
    groupings = {name: GROUPINGS[name](spots) for name in by}
    groups = Groups(*(grouping.of_spot for grouping in groupings.values()))
    group_count = len(groups.count)

    used = spots["used"]
    group_of_value = groups.of[used]
    values_db = spots["measured_db"][used] - spots["snr_db"][used]
    used_count = np.bincount(group_of_value, minlength=group_count)
    if "station" in by:
        station_count = np.minimum(used_count, 1)
        has_offset = station_count > 0
    else:
        stations = Groups(group_of_value, distinct_values(spots["far_station"][used]).of_spot)
        group_of_value = group_of_value[stations.first]
        values_db = stations.median(values_db)
        station_count = np.bincount(group_of_value, minlength=group_count)
        has_offset = station_count >= FEWEST_STATIONS

    offset_db = _medians(group_of_value, values_db, group_count)
    distances_db = np.abs(values_db - offset_db[group_of_value])
    spread_db = _DEVIATION_PER_MEDIAN_DISTANCE * _medians(group_of_value, distances_db, group_count)
    notes = _notes_of_groups(spots["note"], groups) | {"few_stations": ~has_offset}
    return {
        **{name: labels[index[groups.first]] for name, (index, labels) in groupings.items()},
        "spots": groups.count,
        "used": used_count,
        "stations": station_count,
        "offset_db": np.where(has_offset, offset_db, np.nan),
        "spread_db": np.where(has_offset & (used_count > 1), spread_db, np.nan),
        "note": np.broadcast_to(note_text(notes), group_count),
    }


def _medians(group_of_value: Array, values: Array, group_count: int) -> Array:
    """Return each group's median; NaN for a group without values."""
    medians = np.full(group_count, np.nan)
    filled = Groups(group_of_value)
    medians[group_of_value[filled.first]] = filled.median(values)
    return medians


def _notes_of_groups(spot_notes: Array, groups: Groups) -> Columns:
    """Return, for each of `_GROUP_NOTES`, the groups in which some spot has it."""
    notes = distinct_values(spot_notes)
    flags = {}
    for code in _GROUP_NOTES:
        has_code = np.array([code in note.split(";") for note in notes.labels])
        if has_code.any():
            flags[code] = groups.sum(has_code[notes.of_spot]) > 0
    return flags
