"""Ionosonde readings of foF2, and the rules for which of them count.

An ionosonde is known by its place, so that its readings from several files are one series.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, wrap
from absorpcli.inputs.times import FIRST_DAY, LAST_DAY
from absorpcli.models.weather import SECONDS_PER_DAY

DAYS_BEFORE = 7  # a prediction takes the readings of its own UTC day, and of this many before it
MOST_IN_USE = 2000  # of those, the newest
LOWEST_CONFIDENCE = 50  # of GIRO's score from 0 to 100, where -1 is unknown and 999 by hand
LOWEST_FOF2_MHZ = 0.5
HIGHEST_FOF2_MHZ = 25

# Why a reading is left out, in the words of a message.
REASONS = {
    "null": "without a value",
    "impossible": "impossible",
    "doubtful": f"with a confidence under {LOWEST_CONFIDENCE}",
    "stale": f"over {DAYS_BEFORE} days old",
}

_PLACE_DECIMALS = 3  # places that agree to this many decimals are one ionosonde


class Readings(NamedTuple):
    """Readings as columns of equal length.

    Until they are screened, NaN is a missing value, and infinity one that could not be read.
    """

    seconds: Array  # UTC, since 1970
    lat_deg: Array
    lon_deg: Array
    fof2_mhz: Array
    confidence: Array
    name: Array  # of the ionosonde, or ""

    @property
    def size(self) -> int:
        return len(self.seconds)

    def rows(self, which: Array | slice) -> "Readings":
        return Readings(*(column[which] for column in self))


Row = tuple[float, float, float, float, float, str]  # one reading, in the order of `Readings`


class Sonde(NamedTuple):
    """An ionosonde, with one of its readings."""

    name: str  # its coordinates, if it has none
    lat_deg: float
    lon_deg: float
    seconds: float
    fof2_mhz: float


def from_rows(rows: Sequence[Row]) -> Readings:
    """Return the columns of some readings."""
    table = np.array(rows, object).reshape(-1, len(Readings._fields))
    seconds, lat_deg, lon_deg, fof2_mhz, confidence = table[:, :-1].T.astype(float)
    return Readings(seconds, lat_deg, lon_deg, fof2_mhz, confidence, table[:, -1])


def joined(parts: Sequence[Readings]) -> Readings:
    """Return several lots of readings as one, in their order."""
    return Readings(*map(np.concatenate, zip(from_rows([]), *parts, strict=True)))


def screened(readings: Readings) -> tuple[Readings, Counter[str]]:
    """Return the readings that can be trusted, and how many were left out for each reason.

    Longitudes from 0 to 360 come back within ±180.
    """
    seconds, lat_deg, lon_deg, fof2_mhz, confidence, _ = readings
    is_possible = (
        _within(seconds / SECONDS_PER_DAY, FIRST_DAY, LAST_DAY + 1)
        & _within(lat_deg, -90, 90)
        & _within(lon_deg, -180, 360)
        & _within(fof2_mhz, LOWEST_FOF2_MHZ, HIGHEST_FOF2_MHZ)
        & ~np.isinf(confidence)
    )
    faults = {
        "null": np.isnan([seconds, lat_deg, lon_deg, fof2_mhz]).any(axis=0),
        "impossible": ~is_possible,
        "doubtful": (confidence >= 0) & (confidence < LOWEST_CONFIDENCE),
    }
    is_kept = np.ones(readings.size, bool)
    left_out = Counter[str]()
    for reason, has_fault in faults.items():  # a reading counts under its first fault alone
        left_out[reason] = int((is_kept & has_fault).sum())
        is_kept &= ~has_fault

    kept = readings.rows(is_kept)
    kept = kept._replace(
        seconds=np.round(kept.seconds),
        lat_deg=np.round(kept.lat_deg, _PLACE_DECIMALS),
        lon_deg=np.round(wrap(kept.lon_deg, 360, -180), _PLACE_DECIMALS),
    )
    return kept, +left_out


def _within(values: Array, low: float, high: float) -> Array:
    is_within: Array = (values >= low) & (values <= high)
    return is_within


def left_out_text(left_out: Counter[str]) -> str:
    """Return the counts of `screened` in words, such as "2 without a value, 1 impossible"."""
    return ", ".join(
        f"{left_out[reason]:,} {words}" for reason, words in REASONS.items() if left_out[reason]
    )


def sonde_numbers(readings: Readings) -> Array:
    """Return the number of each reading's ionosonde. They count from 0, south to north."""
    numbers: Array = np.unique(readings.lat_deg + 1j * readings.lon_deg, return_inverse=True)[1]
    return numbers


def hourly(readings: Readings) -> Readings:
    """Return each ionosonde's last reading in each clock hour, oldest first.

    Of two readings at the very same time, the one that is listed later is kept.
    """
    sonde = sonde_numbers(readings)
    order = np.lexsort([readings.seconds, sonde])
    hour = readings.seconds[order] // 3600
    is_last = np.ones(readings.size, bool)
    is_last[:-1] = (np.diff(sonde[order]) != 0) | (np.diff(hour) != 0)
    last = order[is_last]
    return readings.rows(last[np.argsort(readings.seconds[last], kind="stable")])


def oldest_usable_s(day: float) -> float:
    """Return the time before which a reading is stale for a UTC day, both counted from 1970."""
    return (day - DAYS_BEFORE) * SECONDS_PER_DAY


def in_use_on(readings: Readings, day: float) -> Readings:
    """Return those of the `hourly` readings that correct the predictions of a UTC day."""
    bounds_s = [oldest_usable_s(day), (day + 1) * SECONDS_PER_DAY]
    start, stop = np.searchsorted(readings.seconds, bounds_s).tolist()
    return readings.rows(slice(max(start, stop - MOST_IN_USE), stop))


def sondes_at(readings: Readings, seconds: float) -> list[Sonde]:
    """Return the ionosondes of some `hourly` readings, each with its latest reading at a time.

    One that has only later readings comes with its first.
    """
    sondes: dict[tuple[float, float], Sonde] = {}
    for taken_s, lat_deg, lon_deg, fof2_mhz, _, name in zip(
        *(column.tolist() for column in readings), strict=True
    ):
        earlier = sondes.get((lat_deg, lon_deg))
        if earlier is None:
            name = name or f"{lat_deg:g},{lon_deg:g}"
        elif taken_s <= seconds:
            name = name or earlier.name
        else:
            continue
        sondes[lat_deg, lon_deg] = Sonde(name, lat_deg, lon_deg, taken_s, fof2_mhz)
    return sorted(sondes.values())
