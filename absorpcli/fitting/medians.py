"""Observations sorted into periods, hours and frequencies, screened for gross errors, and reduced to medians."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, take, wrap
from absorpcli.fitting.group_stats import Groups
from absorpcli.inputs.times import calendar
from absorpcli.models.cases import Cases
from absorpcli.physics.sun import Sky

RZ_SPREAD = 30  # the least range of Rz over which b is fitted
COS_CHI_RATIO = 1.3  # the least ratio of the highest cos χ to the lowest over which n is fitted
DAYLIGHT_COS_CHI = 0.05
MEDIAN_ERROR = float(np.sqrt(np.pi / 2))  # the standard error of a median, over that of a mean
ROBUST_DEVIATIONS = 6  # by which a gross outlier misses
_QUARTILE = 0.6745  # of the normal distribution
_SAME_FREQUENCY = 1.05


class Unsupported(Exception):
    """The records cannot support a section. The message says what is missing."""


class Records(NamedTuple):
    """Rows of vertical absorption: observations, or their medians."""

    fold: Array  # the rows of a fold are left out together to score the fit
    period: Array  # the month since a fixed year; in a short record, the day
    month: Array  # 0-11
    slot: Array  # of the day, or of cos χ where there is no hour
    freq: Array  # an index into Layout.freq_mhz
    rz: Array
    db: Array
    db_se: Array = np.full(1, np.nan)  # of a median
    sky: Sky = Sky(*np.full((len(Sky._fields), 1), np.nan))  # the mean of a median's rows


class OutputColumns(NamedTuple):
    """What the records' indices stand for."""

    freq_mhz: Array
    hours: Array | None  # each slot's time on the station's clock, in the order of the local day
    fold_unit: str
    monthly: bool  # whether the periods are dated months


def arrange(
    columns: Columns, size: int, lon: float, utc_offset: float
) -> tuple[Records, OutputColumns]:
    """Index the columns of `Evidence`, and reduce its observations to vertical."""

    def full(column: Array) -> Array:
        return np.broadcast_to(column, size)

    month, rz, timed = full(columns["own_month"]), full(columns["rz"]), "time_days" in columns
    freq, freq_mhz = _frequencies(columns["e_fv_mhz"])
    if timed:
        slot, hours = _slots(
            full(wrap(columns["time_days"] * 24 + utc_offset, 24)), lon / 15 - utc_offset
        )
    else:
        slot, hours = np.round(full(columns["sun"]) * 20), None

    if dated := not np.isnan(columns["date"][0]):
        day = full(np.floor(columns["time_days"] + lon / 360) if timed else columns["day"]).astype(
            np.int32
        )
        period, year_unit = calendar(day)[0], "year"
    else:  # without dates, each level of solar activity counts as a year
        day = period = 12 * np.round(rz / 10).astype(np.int32) + month
        year_unit = "level of Rz"
    fold, unit = _folds(
        {year_unit: period // 12, "month": period, "day": day, "hour": slot}, period
    )
    by_day = dated and unit in ("day", "hour")
    observed_db = columns["observed_db"]
    vertical_db = observed_db * columns["to_vertical"] if "distance_km" in columns else observed_db
    records = Records(fold, day if by_day else period, month, slot, full(freq), rz, vertical_db)
    return records, OutputColumns(freq_mhz, hours, unit, dated and not by_day)


def gross_outliers(records: Records, shape_db: Array) -> tuple[Array, Array]:
    """Which rows are wildly off, and what each row was expected to be.

    A rough expectation is `shape_db` times one factor. A close one is corrected further by the medians of like
    rows. A gross outlier misses both by a factor of two, and the close one by 3 dB and six robust deviations.
    """
    rough_db = shape_db * max(np.median(records.db / shape_db), 0.01)
    gross = _twofold(records.db, rough_db)
    freq, slot, month, expected_db = records.freq, records.slot, records.month, rough_db
    for keys in (
        (freq,),
        (freq, slot),
        (freq, month),
        (np.round(records.rz / 10).astype(np.int8),),
        (freq, slot, month),
    ):
        groups = Groups(*keys)
        factor = np.maximum(groups.median(records.db / expected_db), 0.01)
        expected_db *= np.where(groups.count >= 3, factor, 1)[groups.of]
    gross &= _twofold(records.db, expected_db)
    # Scatter grows with the absorption, so the quiet night does not set the scale for the day.
    groups, miss_db = Groups(expected_db > expected_db.mean() / 2), np.abs(records.db - expected_db)
    deviation_db = np.where(
        groups.count >= 5, groups.median(miss_db) / _QUARTILE, robust_deviation(miss_db)
    )
    return gross & (
        miss_db > np.maximum(ROBUST_DEVIATIONS * deviation_db, 3)[groups.of]
    ), expected_db


def _twofold(observed_db: Array, expected_db: Array) -> Array:
    return (observed_db > 2 * expected_db) | (observed_db < expected_db / 2)


def robust_deviation(miss_db: Array) -> float:
    """The standard deviation that the median size of a miss implies."""
    return float(np.median(miss_db)) / _QUARTILE


def rz_spreads(rows: Records, cells: Groups) -> Array:
    """Whether each cell's Rz varies enough to find b. A line through a few periods must not reach far for Rz 0."""
    lowest, highest = cells.quantiles(rows.rz, 0, 1)
    periods = np.bincount(cells.of[Groups(cells.of, rows.period).first])
    return (highest - lowest >= RZ_SPREAD) & ((periods >= 4) | (highest - lowest >= lowest))


def medians(records: Records, cases: Iterable[tuple[Array, Cases]]) -> Records:
    """One row for each period, hour and frequency. `cases` come in parts, each with its rows."""
    groups = Groups(records.period, records.month, records.slot, records.freq)
    sums = np.zeros((len(Sky._fields) + 2, len(groups.count)))
    for rows, part in cases:
        angle = part.sky.hour_angle  # its mean is taken round the circle
        for total, values in zip(sums, (*part.sky, np.sin(angle), np.cos(angle)), strict=True):
            np.add.at(total, groups.of[rows], np.broadcast_to(values, len(rows)))
    *means, sines, cosines = sums / groups.count
    sky = Sky(*means)._replace(hour_angle=np.arctan2(sines, cosines))
    db_se = MEDIAN_ERROR * groups.spread(records.db) / np.sqrt(groups.count)
    firsts = take(records, groups.first)
    return firsts._replace(
        rz=groups.mean(records.rz), sky=sky, db=groups.median(records.db), db_se=db_se
    )


def _frequencies(fv_mhz: Array) -> tuple[Array, Array]:
    """Frequencies within 5 % of each other count as one."""
    distinct = np.unique(fv_mhz)
    starts = [distinct[0]]
    while (above := np.searchsorted(distinct, starts[-1] * _SAME_FREQUENCY)) < len(distinct):
        starts.append(distinct[above])
    groups = Groups(np.searchsorted(starts, fv_mhz, side="right"))
    return groups.of, np.array([float(f"{mhz:.6g}") for mhz in groups.median(fv_mhz)])


def _slots(clock_hours: Array, to_mean_time: float) -> tuple[Array, Array]:
    """Half hours if the log keeps to them, else hours. A slot stands at its rows' mean time, to 5 minutes."""
    step = 0.5 if np.abs(wrap(clock_hours, 0.5, -0.25)).max() < 5e-4 else 1.0
    centre = np.floor(clock_hours / step + 0.5 + 1e-6) * step
    groups = Groups(np.floor(wrap(wrap(centre, 24) + to_mean_time, 24) / step))
    hours = wrap(
        centre[groups.first] + np.round(groups.mean(clock_hours - centre) * 12).clip(-6, 5) / 12, 24
    )
    return groups.of, hours


def _folds(units: dict[str, Array], period: Array) -> tuple[Array, str]:
    """The longest unit that leaves something to learn from: years if months recur, else three or more months."""
    periods = np.unique(period)
    fewest = [2 if len(periods) >= 1.5 * len(np.unique(periods % 12)) else np.inf, 3, 2, 0]
    for (unit, key), least in zip(units.items(), fewest, strict=True):
        if len((groups := Groups(key)).count) >= least:
            return groups.of, unit
    raise AssertionError("the last unit always serves")
