"""The solar index: the three scales, and the smoothed sunspot number for a date."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.inputs.columns import refuse
from absorpcli.inputs.times import LAST_DAY, MONTH_0, as_datetime64, calendar

ESTIMATE = "the built-in estimate"
_MONTHS = int(calendar(np.array([LAST_DAY]))[0][0]) + 3


class Cycles(NamedTuple):
    """The constants of coefficients/solar_cycles.yaml."""

    rz_per_ssn: float
    years: list[int]
    c: float
    cycles: list[list[float]]


class Series(NamedTuple):
    """Smoothed sunspot numbers on today's scale, from one source."""

    source: str
    ssn: dict[int, float]  # by month since 1970
    note: str = ""


class Index(NamedTuple):
    rz: Array
    ssn: Array
    source: Array  # of the date's own month
    notes: dict[str, Array]


def rz_from_f107(f107: Array, flux: Sequence[float]) -> Array:
    """The inverse of the quadratic `flux` (ITU-R P.371); 0 below the quiet sun's flux."""
    quiet, slope, curve = flux
    rz: Array = (np.sqrt(slope**2 + 4 * curve * np.maximum(f107 - quiet, 0)) - slope) / (2 * curve)
    return np.round(rz, 2)


def estimate(k: Cycles) -> Series:
    """The cycle shape of Hathaway, Wilson and Reichmann (1994)."""
    months = np.arange((k.years[0] - 1970) * 12, (k.years[1] - 1969) * 12)
    amplitude, start, width_months = np.array(k.cycles).T[..., None]
    x = np.clip(12 * (1970 + (months + 0.5) / 12 - start) / width_months, 0, 20)
    ssn = (amplitude * x**3 / (np.exp(x**2) - k.c)).sum(axis=0)
    return Series(ESTIMATE, dict(zip(months.tolist(), ssn.tolist(), strict=True)), "rz_estimated")


def smoothed(monthly: dict[int, float]) -> dict[int, float]:
    """The standard 13-month running mean, with half weight at its ends, for each month that has all 13."""
    weights = {step: 1 / 24 if abs(step) == 6 else 1 / 12 for step in range(-6, 7)}
    whole = (month for month in monthly if all(month + step in monthly for step in weights))
    return {
        month: round(sum(w * monthly[month + step] for step, w in weights.items()), 1)
        for month in whole
    }


def is_unsmoothed(monthly: dict[int, float]) -> bool:
    """SILSO's monthly and smoothed files share a layout. Only the scatter from month to month tells them apart."""
    middles = [month for month in monthly if month - 1 in monthly and month + 1 in monthly]
    bends = sorted(
        abs(monthly[month - 1] - 2 * monthly[month] + monthly[month + 1]) for month in middles
    )
    return len(bends) >= 2 and bends[(len(bends) - 1) // 2] > 1 + 0.05 * sum(
        monthly.values()
    ) / len(monthly)


def is_on_zurich_scale(monthly: dict[int, float], k: Cycles) -> bool:
    """Whether five years or more of the numbers lie nearer the estimate on the old scale than on today's."""
    usual = estimate(k).ssn
    months = [month for month in monthly if month in usual and month < (2015 - 1970) * 12]
    ratio = sum(map(monthly.__getitem__, months)) / (sum(map(usual.__getitem__, months)) or 1)
    return len(months) >= 60 and abs(ratio - k.rz_per_ssn) < 0.08


def within_its_cycles(forecast: Series, k: Cycles) -> Series:
    """Older forecasts run on for years after the last known cycle, as if no other would come. That tail is dropped."""
    end = (k.years[1] - 1969) * 12
    tail = [ssn for month, ssn in sorted(forecast.ssn.items()) if month >= end]
    if not tail or tail != sorted(tail, reverse=True) or tail[-1] > 20:
        return forecast
    return forecast._replace(ssn={month: ssn for month, ssn in forecast.ssn.items() if month < end})


class Sunspots:
    """Several series as one: each month comes from the first that has it."""

    def __init__(self, series: Sequence[Series], rz_per_ssn: float) -> None:
        self.series, self.rz_per_ssn = series, rz_per_ssn
        self.ssn, self.origin = np.full(_MONTHS, np.nan), np.full(_MONTHS, -1)
        for number, (_, values, _) in reversed(list(enumerate(series))):
            slots = np.array(list(values), dtype=np.intp) - MONTH_0
            known = (slots >= 0) & (slots < _MONTHS)
            self.ssn[slots[known]], self.origin[slots[known]] = (
                np.array(list(values.values()))[known],
                number,
            )

    def on(self, day: Array) -> Index:
        """Linear between the 15ths, and held through the first and last months. Rz has one decimal."""
        own, position = calendar(day)
        refuse(
            self.origin[own] < 0,
            "date",
            lambda row: (
                f"no sunspot number is known for {as_datetime64(day)[row]}; give --rz or --indices"
            ),
        )
        neighbours = np.array([np.floor(position), np.ceil(position)], dtype=np.intp)
        before, after = np.where(self.origin[neighbours] < 0, own, neighbours)
        ssn = self.ssn[before] + (position - np.floor(position)) * (
            self.ssn[after] - self.ssn[before]
        )
        notes: dict[str, Array] = {}
        for number, (_, _, note) in enumerate(self.series):
            if note:
                notes[note] = (
                    notes.get(note, False)
                    | (self.origin[before] == number)
                    | (self.origin[after] == number)
                )
        sources = np.array([series.source for series in self.series], dtype=object)
        return Index(np.round(ssn * self.rz_per_ssn, 1), ssn, sources[self.origin[own]], notes)
