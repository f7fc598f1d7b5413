"""Find the observations that are wildly off, such as a slip of the decimal point, and name them."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.fitting.group_stats import Groups
from absorpcli.fitting.records import RZ_STEP, Records
from absorpcli.logs.observations import Observations

# An outlier misses what was expected by both of these.
ROBUST_DEVIATIONS = 6
LEAST_MISS_DB = 3

_NORMAL_QUARTILE = 0.6745  # the median size of a normal error, in standard deviations
_LEAST_FACTOR = 0.01  # keeps an expectation positive
_FEWEST_FOR_MEDIAN = 3
_FEWEST_FOR_DEVIATION = 5


class Outlier(NamedTuple):
    """One observation that is wildly off."""

    line: int  # of the file; for arrays, the index
    observed_db: float
    expected_db: float


class Outliers(NamedTuple):
    """The rows of a log that are wildly off, with what each was expected to be."""

    rows: Array
    expected_db: Array

    def listed(self, log: Observations) -> list[Outlier]:
        """Return them one by one, with their lines in the log."""
        lines = log.lines[self.rows].tolist()
        observed_db = log.values_db[self.rows].tolist()
        return list(map(Outlier, lines, observed_db, self.expected_db.tolist()))

    def remarks(self, log: Observations, most: int, kept: bool) -> list[str]:
        """Return a line for each of the first `most`, and one that counts the rest.

        `kept` says that they were not left out.
        """
        remarks = []
        for row, expected_db in zip(self.rows[:most].tolist(), self.expected_db, strict=False):
            remarks.append(
                f"{log.where(row)}: {log.values_db[row]:.6g} dB is an outlier; "
                f"about {expected_db:.0f} dB was expected"
            )
        rest = self.rows[most:]
        if len(rest):
            span = f"from {log.where(rest[0])} to {log.where(rest[-1])}"
            remarks.append(f"and {len(rest)} more, {span}")
        if remarks and kept:
            remarks.append("These rows count all the same; --drop-outliers leaves them out")
        return remarks


def gross_outliers(records: Records, shape_db: Array) -> tuple[Array, Array]:
    """Return whether each record of absorption is an outlier, and what it was expected to be.

    The rough expectation is `shape_db` times one factor. The close one corrects that by the
    medians of like rows. A row is an outlier if all of these hold:

    - It is off the rough expectation by more than a factor of two.
    - It is off the close one by more than a factor of two.
    - It misses the close one by more than LEAST_MISS_DB and ROBUST_DEVIATIONS.
    """
    expected_db = shape_db * max(np.median(records.db / shape_db), _LEAST_FACTOR)
    is_outlier = _differs_twofold(records.db, expected_db)
    _correct_by_like_rows(expected_db, records)
    is_outlier &= _differs_twofold(records.db, expected_db)

    # Scatter grows with the absorption, so the quiet night does not set the scale for the day.
    night_and_day = Groups(expected_db > expected_db.mean() / 2)
    miss_db = np.abs(records.db - expected_db)
    deviation_db = np.where(
        night_and_day.count >= _FEWEST_FOR_DEVIATION,
        night_and_day.median(miss_db) / _NORMAL_QUARTILE,
        robust_deviation(miss_db),
    )
    limit_db = np.maximum(ROBUST_DEVIATIONS * deviation_db, LEAST_MISS_DB)
    is_outlier &= miss_db > limit_db[night_and_day.of]
    return is_outlier, expected_db


def robust_deviation(miss_db: Array) -> float:
    """Return the standard deviation that the median of these absolute errors implies."""
    return float(np.median(miss_db)) / _NORMAL_QUARTILE


def _correct_by_like_rows(expected_db: Array, records: Records) -> None:
    """Scale `expected_db` in place, to the median of each way of grouping the records in turn."""
    rz_level = np.round(records.rz / RZ_STEP).astype(np.int8)
    groupings = [
        (records.freq,),
        (records.freq, records.slot),
        (records.freq, records.month),
        (rz_level,),
        (records.freq, records.slot, records.month),
    ]
    for keys in groupings:
        groups = Groups(*keys)
        factor = np.maximum(groups.median(records.db / expected_db), _LEAST_FACTOR)
        expected_db *= np.where(groups.count >= _FEWEST_FOR_MEDIAN, factor, 1)[groups.of]


def _differs_twofold(observed_db: Array, expected_db: Array) -> Array:
    return (observed_db > 2 * expected_db) | (observed_db < expected_db / 2)
