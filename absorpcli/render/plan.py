"""What a plan's tables and its picture share: its answer, and its grids of hours by months."""

import calendar
import math
from collections.abc import Sequence
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, distinct
from absorpcli.batches.plan import Plan, mhz_text, shortfall
from absorpcli.inputs.notation import clock_text
from absorpcli.inputs.quantities import INDICES
from absorpcli.render.labels import Labels, View
from absorpcli.render.names import ROW_NAME
from absorpcli.store.package_data import solar_cycles

_MOST_LISTED_MONTHS = 2


class Month(NamedTuple):
    """A column of a grid. Its texts are empty where they go without saying."""

    day: str
    name: str
    year: str


class Panel(NamedTuple):
    """One station, or the net, at one solar index."""

    caption: str
    rows: Array  # of the plan


class PlanLayout:
    """The place of each of a plan's rows, in a panel, a month and an hour.

    months, hours    the grids' columns, and the texts of their lines
    month, hour      each row's index in those
    channel          each row's index among the channels
    letters          each channel's
    used_mhz         the channels that some row takes; more may have been asked for
    """

    def __init__(self, plan: Plan, view: View) -> None:
        self.plan = plan
        self.view = view
        self.rows = plan.everything
        self.letters = ascii_uppercase[: len(plan.channels_mhz)]
        self.channel = np.searchsorted(plan.channels_mhz, self.rows["freq_mhz"])
        self.used_mhz = np.unique(self.rows["freq_mhz"])
        self.months, self.month = _months(self.rows)
        self.hours, self.hour = _hours(self.rows)
        self.stations, self.station = distinct(plan.basis.cases["name"].tolist())
        self.panels = self._panels()

    def title(self) -> list[str]:
        """Return a line that says where, and one with the months and all that holds throughout."""
        cases = self.plan.basis.cases
        # An input that varies at all does so between the stations, or within the first of them.
        firsts = np.unique(self.station, return_index=True)[1]
        some = np.union1d(firsts, np.flatnonzero(self.station == 0))
        sample = {name: column[some] for name, column in cases.items()}
        labels = Labels(sample | {ROW_NAME: sample["name"]}, self.view.without("freq_mhz"))
        where, *others = labels.title("Plan for a net" if self.plan.basis.is_net else "Plan")
        if len(self.months) > 1:
            others.insert(0, _months_text(self.months))
        if np.ptp(cases["utc_offset"]):  # so that no one offset is named
            others.append("local time")
        return [where, ", ".join(others)]

    def headline(self) -> str:
        """Return the answer: the channels, and the share of the hours that they cover."""
        plan = self.plan
        if problem := shortfall(plan):
            return f"{problem[0].upper()}{problem[1:]}."
        cover = "it covers" if len(self.used_mhz) == 1 else "they cover"
        share = share_text(plan.covered_pct)
        return f"Use {channels_text(self.used_mhz)}: {cover} {share} % of the hours."

    def key(self) -> list[str]:
        """Return each channel's letter with its frequency."""
        pairs = zip(self.letters, self.plan.channels_mhz.tolist(), strict=True)
        return [f"{letter} {mhz_text(freq_mhz)} MHz" for letter, freq_mhz in pairs]

    def grid_of(self, panel: Panel) -> Array:
        """Return the plan's row for each hour and month of a panel, or -1 where there is none.

        Of several, such as those of an hour that the clocks repeat, it is the worst.
        """
        rows = panel.rows[np.argsort(np.nan_to_num(self.rows["chance_pct"][panel.rows], nan=-1))]
        grid = np.full((len(self.hours), len(self.months)), -1)
        cells = np.ravel_multi_index((self.hour[rows], self.month[rows]), grid.shape)
        filled, worst = np.unique(cells, return_index=True)
        grid.flat[filled] = rows[worst]
        return grid

    def letter(self, row: int) -> str:
        """Return the letter of a row's channel. A small one stands for the long path."""
        letter = self.letters[self.channel[row]]
        is_long = self.view.settings.best_path and self.rows["long_path"][row]
        return letter.lower() if is_long else letter

    def index_text(self, rz: float) -> str:
        """Return a solar index on the scale on which it was given."""
        if "ssn" in self.view.origins.given:
            return f"SSN {rz / solar_cycles().rz_per_ssn:.4g}"
        return f"Rz {rz:.4g}"

    def _panels(self) -> list[Panel]:
        size = len(self.hour)
        has_stations = len(self.stations) > 1 and not self.plan.basis.is_net
        is_index_given = not set(INDICES).isdisjoint(self.view.origins.options)
        has_indices = is_index_given and np.ptp(self.rows["rz"]) > 0
        names = self.rows["name"].tolist() if has_stations else [""] * size
        indices = self.rows["rz"].tolist() if has_indices else [None] * size
        keys, panel = distinct(list(zip(names, indices, strict=True)))
        order = np.argsort(panel, kind="stable")
        groups = np.split(order, np.cumsum(np.bincount(panel))[:-1])
        captions = [[name, "" if rz is None else self.index_text(rz)] for name, rz in keys]
        return [
            Panel(", ".join(filter(None, parts)), rows)
            for parts, rows in zip(captions, groups, strict=True)
        ]


def _is_after_midnight(rows: Columns) -> Array:
    """Return whether each row lies in the second part of hours such as `22..4`."""
    is_after: Array = rows.get("next_day", np.zeros(1)) == 1
    return is_after


def _hours(rows: Columns) -> tuple[list[str], Array]:
    """Return the grids' lines and each row's. They follow the clock, also through a night."""
    hours, index = np.unique(rows["hour"] + 24 * _is_after_midnight(rows), return_inverse=True)
    return [clock_text(hour % 24) for hour in hours.tolist()], index


def _months(rows: Columns) -> tuple[list[Month], Array]:
    """Return the grids' columns and each row's. A night belongs to the date of its evening."""
    if np.isnat(rows["date"]).any():
        numbers, index = distinct(rows["month"].astype(int).tolist())
        return [Month("", calendar.month_abbr[number], "") for number in numbers], index
    evenings = (rows["date"] - _is_after_midnight(rows).astype("m8[D]")).astype("M8[D]")
    days, index = np.unique(evenings, return_inverse=True)
    shares_a_month = len(np.unique(days.astype("M8[M]"))) < len(days)
    return [
        Month(str(day.day) * shares_a_month, calendar.month_abbr[day.month], str(day.year))
        for day in days.tolist()
    ], index


def _months_text(months: Sequence[Month]) -> str:
    """Return `Jan to Dec` for months without a gap, and else `Jan and Jul` or their number."""
    span = f"{month_text(months[0])} to {month_text(months[-1])}"
    if len(months) <= _MOST_LISTED_MONTHS:
        return in_words(list(map(month_text, months)))
    if months[0].day:
        return f"{len(months)} days from {span}"
    numbers = [list(calendar.month_abbr).index(month.name) for month in months]
    years = [int(month.year or 0) for month in months]
    steps = np.diff(numbers) + 12 * np.diff(years) if months[0].year else np.diff(numbers) % 12
    return span if (steps == 1).all() else f"{len(months)} months from {span}"


def channels_text(freq_mhz: Array) -> str:
    """Return `3.5, 5 and 7 MHz`."""
    return f"{in_words(list(map(mhz_text, freq_mhz.tolist())))} MHz"


def month_text(month: Month) -> str:
    """Return `Jan`, `Jan 2027` or `15 Jan 2027`."""
    return " ".join(filter(None, month))


def share_text(share_pct: float) -> str:
    """Return a share in whole per cent, which is 0 only for none and 100 only for all."""
    if 0 < share_pct < 1:
        return "under 1"
    return str(min(round(share_pct), 99) if share_pct < 100 else math.floor(share_pct))


def in_words(items: Sequence[str]) -> str:
    """Return `a, b and c`."""
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
