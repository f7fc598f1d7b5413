"""Fit the section `hourly`: a and b in L = a (1 + b Rz), for each month and hour (Eq. 2)."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, take
from absorpcli.fitting.group_stats import Groups, ratio, straight_lines
from absorpcli.fitting.records import MEDIAN_ERROR, RecordAxes, Records
from absorpcli.fitting.sections.support import LEAST_A_DB, Unsupported, can_fit_b, held_b_remarks
from absorpcli.models.site_coefficients import Hourly

_HIGHEST_B = 1.0
_DEEPEST_FALL = 0.9  # of a: a negative b may take no more than this off the absorption


class _CellLines(NamedTuple):
    """a and b for each cell, with their standard errors."""

    a_db: Array
    b: Array | float
    a_db_se: Array
    b_se: Array | float


def fit_hourly(
    medians: Records, axes: RecordAxes, freq: int, usual_b: float, highest_rz: float
) -> tuple[Hourly, list[str]]:
    """Fit a straight line in Rz through the medians of each cell, which is a month and an hour.

    Only the medians at the frequency with the index `freq` count. Where a cell gives no sound line
    up to `highest_rz`, b is held at `usual_b`.
    """
    if axes.hours is None:
        raise Unsupported("it needs the hour of each observation")
    rows = take(medians, np.flatnonzero(medians.freq == freq))
    if not rows.db.size:
        raise Unsupported("it needs observations at the main frequency")
    cells = Groups(rows.month, rows.slot)

    free = _free_lines(rows, cells)
    held = _lines_with_held_b(rows, cells, usual_b)
    a_is_sound = free.a_db > np.fmax(2 * free.a_db_se, LEAST_A_DB)
    b_is_sound = (free.b < _HIGHEST_B) & (free.b * highest_rz > -_DEEPEST_FALL)
    fits_b = can_fit_b(rows, cells) & a_is_sound & b_is_sound
    slots, column = np.unique(rows.slot[cells.first], return_inverse=True)

    def by_month_and_hour(if_free: Array | float, if_held: Array | float) -> Array:
        grid = np.full((12, len(slots)), np.nan)
        grid[rows.month[cells.first], column] = np.where(fits_b, if_free, if_held)
        return grid

    section = Hourly(
        uncertainty=0,
        freq_mhz=axes.freq_mhz[freq],
        hours=axes.hours[slots],
        a_db=by_month_and_hour(free.a_db, held.a_db),
        b_per_1000=1000 * by_month_and_hour(free.b, held.b),
        a_db_se=by_month_and_hour(free.a_db_se, held.a_db_se),
        b_per_1000_se=1000 * by_month_and_hour(free.b_se, held.b_se),
    )
    return section, held_b_remarks(fits_b, "cells", usual_b)


def _free_lines(rows: Records, cells: Groups) -> _CellLines:
    """Fit both a and b by least squares."""
    line = straight_lines(cells, rows.rz, rows.db)
    a_db = line.intercept
    b = ratio(line.slope, a_db)
    a_variance = line.variance * (1 / line.weight + ratio(line.mean_x**2, line.sxx))
    # b is the slope over a, so its error allows for the covariance of the two.
    b_leverage = b**2 / line.weight + ratio((1 + b * line.mean_x) ** 2, line.sxx)
    b_se = ratio(np.sqrt(line.variance * b_leverage), a_db)
    return _CellLines(a_db, b, np.sqrt(a_variance), b_se)


def _lines_with_held_b(rows: Records, cells: Groups, b: float) -> _CellLines:
    """Take a as the median of the rows once `b` has brought each of them to Rz 0."""
    solar_factor = 1 + b * rows.rz
    quiet_db = rows.db / solar_factor
    a_db = np.maximum(cells.median(quiet_db), LEAST_A_DB)

    # The median of two rows is their mean, and a single row has only its own error.
    efficiency = np.where(cells.count > 2, MEDIAN_ERROR, 1)
    scatter_se = efficiency * cells.spread(quiet_db) / np.sqrt(cells.count)
    own_se = (rows.db_se / solar_factor)[cells.first]
    return _CellLines(a_db, b, np.where(cells.count > 1, scatter_se, own_se), np.nan)
