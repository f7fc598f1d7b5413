"""What a log's records must offer before a section, or one of its terms, can be fitted."""

import numpy as np

from absorpcli.arrays import Array
from absorpcli.fitting.group_stats import Groups
from absorpcli.fitting.records import Records

DAYLIGHT_COS_CHI = 0.05
COS_CHI_RATIO = 1.3  # the least ratio of the highest cos χ to the lowest over which n is fitted
RZ_SPREAD = 30  # the least range of Rz over which b is fitted
LEAST_A_DB = 0.01  # the least absorption at Rz 0 that a law may have
_MANY_PERIODS = 4


class Unsupported(Exception):
    """The records cannot support a section. The message says what is missing."""


def can_fit_b(medians: Records, cells: Groups) -> Array:
    """Return whether Rz varies enough in each cell to find b, the slope in L = a (1 + b Rz).

    A line through only a few periods must not have far to reach for Rz 0.
    """
    lowest_rz, highest_rz = cells.quantiles(medians.rz, 0, 1)
    spread = highest_rz - lowest_rz
    periods = np.bincount(cells.of[Groups(cells.of, medians.period).first])
    return (spread >= RZ_SPREAD) & ((periods >= _MANY_PERIODS) | (spread >= lowest_rz))


def held_b_remarks(fits_b: Array, plural: str, usual_b: float) -> list[str]:
    """Return a remark if b was held at `usual_b` in any cell. `plural` is the word for cells."""
    if fits_b.all():
        return []
    where = "throughout"
    if fits_b.any():
        where = f"in {(~fits_b).sum()} of {len(fits_b)} {plural}"
    reason = f"finding it takes several years whose Rz spreads over {RZ_SPREAD} or more"
    return [f"b is held at the paper's mean, {usual_b:.4f}, {where}: {reason}"]
