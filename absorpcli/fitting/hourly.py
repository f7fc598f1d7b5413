"""a and b for each month and hour (Kotadia et al. 1986, Eq. 2)."""

import numpy as np

from absorpcli.arrays import Array, take
from absorpcli.fitting.groups import Groups, ratio, straight_lines
from absorpcli.fitting.records import MEDIAN_ERROR, RZ_SPREAD, Layout, Records, Unsupported, rz_spreads
from absorpcli.models.station import Hourly

_LEAST_A_DB = 0.01
_MOST_B = 1.0


def fit_hourly(medians: Records, layout: Layout, freq: int, usual_b: float, top_rz: float) -> tuple[Hourly, list[str]]:
    """A straight line in Rz through each cell's medians; where that cannot be had, b is held at `usual_b`."""
    if layout.hours is None:
        raise Unsupported("it needs the hour of each observation")
    rows = take(medians, np.flatnonzero(medians.freq == freq))
    if not rows.db.size:
        raise Unsupported("it needs observations at the main frequency")
    cells = Groups(rows.month, rows.slot)

    line = straight_lines(cells, rows.rz, rows.db)
    a_db, b = line.intercept, ratio(line.slope, line.intercept)
    a_se = np.sqrt(line.variance * (1 / line.weight + ratio(line.mean_x**2, line.sxx)))
    # The error of b = slope / a, allowing for the covariance of the two.
    b_se = ratio(np.sqrt(line.variance * (b**2 / line.weight + ratio((1 + b * line.mean_x) ** 2, line.sxx))), a_db)
    sound = (a_db > np.fmax(2 * a_se, _LEAST_A_DB)) & (b < _MOST_B) & (b * top_rz > -0.9)
    free = rz_spreads(rows, cells) & sound

    quiet_db = rows.db / (1 + usual_b * rows.rz)
    scatter_se = np.where(cells.count > 2, MEDIAN_ERROR, 1) * cells.spread(quiet_db) / np.sqrt(cells.count)
    held_se = np.where(cells.count > 1, scatter_se, (rows.db_se / (1 + usual_b * rows.rz))[cells.first])
    slots, column = np.unique(rows.slot[cells.first], return_inverse=True)

    def grid(fitted: Array, held: Array | float) -> Array:
        values = np.full((12, len(slots)), np.nan)
        values[rows.month[cells.first], column] = np.where(free, fitted, held)
        return values

    section = Hourly(
        uncertainty=0,
        freq_mhz=layout.freq_mhz[freq],
        hours=layout.hours[slots],
        a_db=grid(a_db, np.maximum(cells.median(quiet_db), _LEAST_A_DB)),
        b_per_1000=1000 * grid(b, usual_b),
        a_db_se=grid(a_se, held_se),
        b_per_1000_se=1000 * grid(b_se, np.nan),
    )
    return section, held_remark(free, "cells", usual_b)


def held_remark(free: Array, what: str, usual_b: float) -> list[str]:
    where = f"in {(~free).sum()} of {len(free)} {what}" if free.any() else "throughout"
    reason = f"finding it takes several years whose Rz spreads over {RZ_SPREAD} or more"
    return [] if free.all() else [f"b is held at the paper's mean, {usual_b:.4f}, {where}: {reason}"]
