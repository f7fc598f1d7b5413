"""The solar index: its three scales, and the smoothed sunspot number for a date.

`ssn` is on today's scale (SILSO's version 2), `rz` on the older Zurich scale, and `f107` is the
flux at 10.7 cm. A month is counted from January 1970.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.inputs.columns import refuse
from absorpcli.inputs.times import LAST_DAY, LAST_YEAR, MONTH_0, as_datetime64, calendar

Monthly = dict[int, float]  # sunspot numbers on today's scale, by month

ESTIMATE = "the built-in estimate"
GUESS = "the mean of the past cycles"

_CALENDAR_MONTHS = int(calendar(np.array([LAST_DAY]))[0][0]) + 3  # with some to spare
_NO_SERIES = -1
_LONGEST_CYCLE = 20  # in a cycle's own widths. It is long over by then, and exp would overflow.
_SMOOTHING_MONTHS = 6  # on either side
_SOLAR_MINIMUM_SSN = 20

# A smoothed series bends by less than this from month to month: a number, and a share of its mean.
_SMOOTH_BEND_SSN = 1
_SMOOTH_BEND_SHARE = 0.05

# What it takes to tell the Zurich scale from today's.
_ZURICH_RETIRED_YEAR = 2015
_FEWEST_MONTHS_FOR_SCALE = 60
_SCALE_TOLERANCE = 0.08


class Cycles(NamedTuple):
    """The constants of coefficients/solar_cycles.yaml, which explains them."""

    rz_per_ssn: float
    years: list[int]
    c: float
    cycles: list[list[float]]

    @property
    def months(self) -> range:
        """The months that the cycles cover."""
        first_year, last_year = self.years
        return range(month_number(first_year, 1), month_number(last_year + 1, 1))


class Series(NamedTuple):
    """The smoothed sunspot numbers from one source."""

    source: str
    ssn: Monthly
    note: str = ""  # for the rows that use them


class Index(NamedTuple):
    """The solar index on some days."""

    rz: Array
    ssn: Array
    source: Array  # of the day's own month
    notes: dict[str, Array]  # for each note, whether it stands on each day


class Sunspots:
    """Several series of sunspot numbers as one. Each month comes from the first that has it."""

    def __init__(self, series: Sequence[Series], rz_per_ssn: float) -> None:
        self.series = series
        self.rz_per_ssn = rz_per_ssn
        # Both are by the months of `calendar`, which start at MONTH_0.
        self._ssn = np.full(_CALENDAR_MONTHS, np.nan)
        self._series_number = np.full(_CALENDAR_MONTHS, _NO_SERIES)
        for number in reversed(range(len(series))):
            monthly = series[number].ssn
            months = np.array(list(monthly), dtype=np.intp) - MONTH_0
            in_calendar = (months >= 0) & (months < _CALENDAR_MONTHS)
            self._ssn[months[in_calendar]] = np.array(list(monthly.values()))[in_calendar]
            self._series_number[months[in_calendar]] = number

    def on(self, day: Array) -> Index:
        """Return the index on some days since 1970. Rz has one decimal.

        It is linear between the months' 15ths, and constant beyond the first and the last of them.
        """
        month, position = calendar(day)

        def problem(row: int) -> str:
            date = as_datetime64(day)[row]
            return f"no sunspot number is known for {date}; give --rz or --indices"

        refuse(self._series_number[month] == _NO_SERIES, "date", problem)
        neighbours = np.array([np.floor(position), np.ceil(position)], dtype=np.intp)
        is_guess = np.array([series.source == GUESS for series in self.series])[self._series_number]
        is_known = (self._series_number != _NO_SERIES) & ~is_guess
        # A guess must not spoil the last days of what is known.
        before, after = np.where(is_known[neighbours] | is_guess[month], neighbours, month)
        share = position - np.floor(position)
        ssn = self._ssn[before] + share * (self._ssn[after] - self._ssn[before])

        sources = np.array([series.source for series in self.series], dtype=object)
        return Index(
            rz=np.round(ssn * self.rz_per_ssn, 1),
            ssn=ssn,
            source=sources[self._series_number[month]],
            notes=self._notes(self._series_number[before], self._series_number[after]),
        )

    def _notes(self, series_before: Array, series_after: Array) -> dict[str, Array]:
        """Return where each series' note stands: on the days that use it for either month."""
        notes: dict[str, Array] = {}
        for number, series in enumerate(self.series):
            if series.note:
                is_used = (series_before == number) | (series_after == number)
                notes[series.note] = notes.get(series.note, False) | is_used
        return notes


def month_number(year: int, month_of_year: int) -> int:
    """Return the months since January 1970, for a month from 1 to 12."""
    return (year - 1970) * 12 + month_of_year - 1


def rz_from_f107(f107: Array, flux: Sequence[float]) -> Array:
    """Return Rz from the smoothed flux, or 0 below the quiet sun's (ITU-R P.371).

    `flux` is the quadratic that gives the flux from Rz, from its constant upward.
    """
    quiet, slope, curve = flux
    rz: Array = (np.sqrt(slope**2 + 4 * curve * np.maximum(f107 - quiet, 0)) - slope) / (2 * curve)
    return np.round(rz, 2)


def estimate(cycles: Cycles) -> Series:
    """Return the built-in series, for the years of the known cycles."""
    return Series(ESTIMATE, _sum_of_shapes(cycles.cycles, cycles.c, cycles.months), "rz_estimated")


def guess(cycles: Cycles) -> Series:
    """Return a series for all later years, of cycles with the mean size, width and length."""
    amplitude, start_year, width_months = np.array(cycles.cycles).T
    length_years = np.diff(start_year).mean()
    starts = np.arange(start_year[-1] + length_years, LAST_YEAR + 2, length_years)
    later = [[amplitude.mean(), start, width_months.mean()] for start in starts]
    months = range(cycles.months.stop, MONTH_0 + _CALENDAR_MONTHS)
    return Series(
        GUESS, _sum_of_shapes([cycles.cycles[-1], *later], cycles.c, months), "rz_guessed"
    )


def _sum_of_shapes(cycles: list[list[float]], c: float, months: range) -> Monthly:
    """Return the sum of some cycles' shapes, after Hathaway, Wilson and Reichmann 1994."""
    year = 1970 + (np.arange(months.start, months.stop) + 0.5) / 12
    amplitude, start_year, width_months = np.array(cycles).T[..., None]
    age = np.clip(12 * (year - start_year) / width_months, 0, _LONGEST_CYCLE)
    ssn = (amplitude * age**3 / (np.exp(age**2) - c)).sum(axis=0)
    return dict(zip(months, ssn.tolist(), strict=True))


def smoothed(monthly: Monthly) -> Monthly:
    """Return the standard 13-month running mean, for each month that has all 13.

    The first and the last of the 13 have half the weight of the others.
    """
    weights = dict.fromkeys(range(-_SMOOTHING_MONTHS, _SMOOTHING_MONTHS + 1), 1 / 12)
    weights[-_SMOOTHING_MONTHS] /= 2
    weights[_SMOOTHING_MONTHS] /= 2
    return {
        month: round(sum(weight * monthly[month + step] for step, weight in weights.items()), 1)
        for month in monthly
        if all(month + step in monthly for step in weights)
    }


def is_unsmoothed(monthly: Monthly) -> bool:
    """Return whether the numbers scatter from month to month, as plain monthly means do.

    Nothing else tells SILSO's monthly file from its smoothed one, since they share a layout.
    """
    bends = sorted(
        abs(monthly[month - 1] - 2 * monthly[month] + monthly[month + 1])
        for month in monthly
        if month - 1 in monthly and month + 1 in monthly
    )
    if len(bends) < 2:
        return False
    median_bend = bends[(len(bends) - 1) // 2]
    mean_ssn = sum(monthly.values()) / len(monthly)
    return median_bend > _SMOOTH_BEND_SSN + _SMOOTH_BEND_SHARE * mean_ssn


def is_on_zurich_scale(monthly: Monthly, cycles: Cycles) -> bool:
    """Return whether five years or more of the numbers match the estimate on the Zurich scale."""
    estimated = estimate(cycles).ssn
    retired = month_number(_ZURICH_RETIRED_YEAR, 1)
    months = [month for month in monthly if month in estimated and month < retired]
    if len(months) < _FEWEST_MONTHS_FOR_SCALE:
        return False
    ratio = sum(monthly[month] for month in months) / sum(estimated[month] for month in months)
    return abs(ratio - cycles.rz_per_ssn) < _SCALE_TOLERANCE


def without_idle_tail(forecast: Series, cycles: Cycles) -> Series:
    """Return a forecast without its months after the last known cycle, if they only die away.

    Older forecasts run on for years after that cycle, as if no other would come. One that starts
    after it foresees the end of a later cycle, and is kept.
    """
    end = cycles.months.stop
    tail = [ssn for month, ssn in sorted(forecast.ssn.items()) if month >= end]
    dies_away = tail and tail == sorted(tail, reverse=True) and tail[-1] <= _SOLAR_MINIMUM_SSN
    if not dies_away or len(tail) == len(forecast.ssn):
        return forecast
    return forecast._replace(ssn={month: ssn for month, ssn in forecast.ssn.items() if month < end})
