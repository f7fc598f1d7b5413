"""Observations indexed by period, hour and frequency, and reduced to their medians."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, take, wrap
from absorpcli.fitting.group_stats import Groups
from absorpcli.inputs.times import calendar
from absorpcli.models.cases import Cases
from absorpcli.physics.sun import Sky

MEDIAN_ERROR = float(np.sqrt(np.pi / 2))  # the standard error of a median, over that of a mean
RZ_STEP = 10  # values of Rz that round to the same multiple of this are one level of activity
_SAME_FREQUENCY = 1.05  # frequencies within this factor count as one
_COS_CHI_SLOTS = 20  # from 0 to 1, in a log without hours
_ON_THE_HALF_HOUR = 5e-4  # hours, or about two seconds
_RECURRENCE = 1.5  # years are left out in turn if each calendar month occurs this often on average


class Records(NamedTuple):
    """Rows of vertical absorption: observations, or their medians."""

    fold: Array  # the rows of one fold are left out together to score the fit
    period: Array  # the month since a fixed year; in a short log, the day
    month: Array  # 0-11
    slot: Array  # an index into RecordAxes.hours; in a log without hours, a step of cos χ
    freq: Array  # an index into RecordAxes.freq_mhz
    rz: Array
    db: Array
    db_se: Array = np.full(1, np.nan)  # the standard error of a median
    sky: Sky = Sky(*np.full((len(Sky._fields), 1), np.nan))  # the mean over a median's rows


class RecordAxes(NamedTuple):
    """What the indices in `Records` stand for."""

    freq_mhz: Array  # equivalent vertical frequencies
    hours: Array | None  # each slot's time on the site's clock, in the order of the local day
    fold_unit: str  # "year", "level of Rz", "month", "day" or "hour"
    monthly: bool  # whether the periods are dated months


def index_records(
    columns: Columns, size: int, lon: float, utc_offset: float
) -> tuple[Records, RecordAxes]:
    """Index the `size` observations in the columns of `Evidence`, and reduce them to vertical.

    `lon` and `utc_offset` are the site's.
    """

    def full(column: Array) -> Array:
        return np.broadcast_to(column, size)

    month = full(columns["own_month"])
    rz = full(columns["rz"])
    freq, freq_mhz = _index_frequencies(columns["e_fv_mhz"])

    hours = None
    if "time_days" in columns:
        slot, hours = _index_hours(full(columns["time_days"]), lon, utc_offset)
    else:
        slot = np.round(full(columns["sun"]) * _COS_CHI_SLOTS)

    is_dated = not np.isnan(columns["date"][0])
    if is_dated:
        day = full(_local_day(columns, lon)).astype(np.int32)
        period = calendar(day)[0]
        year_unit = "year"
    else:  # each level of solar activity counts as a year
        day = period = 12 * np.round(rz / RZ_STEP).astype(np.int32) + month
        year_unit = "level of Rz"
    fold, fold_unit = _choose_folds(period, day, slot, year_unit)
    monthly = is_dated
    if is_dated and fold_unit in ("day", "hour"):
        period = day
        monthly = False

    vertical_db = columns["observed_db"]
    if "distance_km" in columns:
        vertical_db = vertical_db * columns["to_vertical"]
    records = Records(fold, period, month, slot, full(freq), rz, vertical_db)
    return records, RecordAxes(freq_mhz, hours, fold_unit, monthly)


def medians(records: Records, cases: Iterable[tuple[Array, Cases]]) -> Records:
    """Return a median for each period, hour and frequency, with its rows' mean Rz and sky.

    `cases` gives the records' cases a chunk at a time, each chunk with the numbers of its rows.
    """
    groups = Groups(records.period, records.month, records.slot, records.freq)
    sky = _mean_sky(groups, cases)
    db_se = MEDIAN_ERROR * groups.spread(records.db) / np.sqrt(groups.count)
    return take(records, groups.first)._replace(
        rz=groups.mean(records.rz), sky=sky, db=groups.median(records.db), db_se=db_se
    )


def _mean_sky(groups: Groups, cases: Iterable[tuple[Array, Cases]]) -> Sky:
    """Return each group's mean of every field. That of the hour angle is taken round the circle."""
    sums = np.zeros((len(Sky._fields) + 2, len(groups.count)))
    for rows, chunk in cases:
        angle = chunk.sky.hour_angle
        for total, values in zip(sums, (*chunk.sky, np.sin(angle), np.cos(angle)), strict=True):
            np.add.at(total, groups.of[rows], np.broadcast_to(values, len(rows)))
    *means, mean_sine, mean_cosine = sums / groups.count
    return Sky(*means)._replace(hour_angle=np.arctan2(mean_sine, mean_cosine))


def _local_day(columns: Columns, lon: float) -> Array:
    """Return each row's day since 1970, by local mean time where the rows have a time."""
    if "time_days" not in columns:
        return columns["day"]
    day: Array = np.floor(columns["time_days"] + lon / 360)
    return day


def _index_frequencies(fv_mhz: Array) -> tuple[Array, Array]:
    """Gather close frequencies. Return each row's index, and each index's median frequency."""
    distinct = np.unique(fv_mhz)
    starts = []
    position = 0
    while position < len(distinct):
        starts.append(distinct[position])
        position = int(np.searchsorted(distinct, starts[-1] * _SAME_FREQUENCY))
    groups = Groups(np.searchsorted(starts, fv_mhz, side="right"))
    return groups.of, np.array([float(f"{mhz:.6g}") for mhz in groups.median(fv_mhz)])


def _index_hours(time_days: Array, lon: float, utc_offset: float) -> tuple[Array, Array]:
    """Gather times into slots. Return each row's slot, and each slot's hour on the site's clock.

    A slot is half an hour if the log keeps to half hours, and otherwise an hour. It stands at its
    rows' mean time, to 5 minutes. The slots are numbered from local midnight.
    """
    clock_hours = wrap(time_days * 24 + utc_offset, 24)
    keeps_half_hours = np.abs(wrap(clock_hours, 0.5, -0.25)).max() < _ON_THE_HALF_HOUR
    step = 0.5 if keeps_half_hours else 1.0
    centre = np.floor(clock_hours / step + 0.5 + 1e-6) * step
    clock_to_mean_time = lon / 15 - utc_offset
    groups = Groups(np.floor(wrap(wrap(centre, 24) + clock_to_mean_time, 24) / step))
    # From -30 to +25 minutes, so that two slots cannot meet.
    five_minute_steps = np.round(groups.mean(clock_hours - centre) * 12).clip(-6, 5)
    return groups.of, wrap(centre[groups.first] + five_minute_steps / 12, 24)


def _choose_folds(period: Array, day: Array, slot: Array, year_unit: str) -> tuple[Array, str]:
    """Return each row's fold, and the unit of a fold.

    It is the longest unit that leaves something to learn from when one fold is left out.
    """
    periods = np.unique(period)
    months_recur = len(periods) >= _RECURRENCE * len(np.unique(periods % 12))
    if months_recur:
        years = Groups(period // 12)
        if len(years.count) >= 2:
            return years.of, year_unit
    if len(periods) >= 3:
        return Groups(period).of, "month"
    if np.ptp(day) > 0:
        return Groups(day).of, "day"
    return Groups(slot).of, "hour"
