"""Whole columns of input, as numbers, text or dates, turned into checked arrays."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.dates import FIRST_DAY, LAST_DAY, checked_day, fifteenth, parse_date
from absorpcli.errors import InputError
from absorpcli.vocabulary import EARTHS, QUANTITIES, checked, choice, parse

_LEADING_ZEROS = re.compile(r"00\d\d(?<![\d.]....)")  # 0015 is a quarter past midnight, not 15 h


def refuse(bad: Array, column: str | None, problem: str | Callable[[int], object]) -> None:
    """Raise for the first bad row, if there is one."""
    if bad.any():
        row = int(bad.argmax())
        try:
            text = problem if isinstance(problem, str) else str(problem(row))
        except InputError as error:
            text = error.problem
        raise InputError(text, column, row)


def each_distinct(name: str, cells: Sequence[str], read: Callable[[str], Any]) -> Array:
    """`read` of every cell, called once for each distinct text."""
    index, values = dict.fromkeys(cells, 0), []
    for number, cell in enumerate(index):
        index[cell] = number
        try:
            values.append(read(cell))
        except InputError as error:
            raise InputError(error.problem, name, cells.index(cell)) from None
    return np.array(values)[np.fromiter(map(index.__getitem__, cells), np.intp, len(cells))]


def from_text(name: str, cells: Sequence[str], read: Callable[[str], float] | None = None) -> Array:
    """A column of numbers. Plain ones within the limits go the fast way, and `read` sees the rest."""
    try:
        values = np.fromiter(map(float, cells), float, len(cells))
        if within_limits(name, values).all() and not (name == "hour" and _LEADING_ZEROS.search(",".join(cells))):
            return values
    except ValueError:
        pass
    return each_distinct(name, cells, read or (lambda cell: parse(name, cell)))


def numbers(name: str, values: Array) -> Array:
    """A flat array of numbers or text, as numbers within the quantity's limits."""
    if name == "earth":
        return each_distinct(name, list(map(str, values)), lambda cell: choice(name, cell, EARTHS) == "flat")
    if values.dtype.kind not in "iuf":
        return from_text(name, list(map(str, values.tolist())))
    values = values.astype(float)
    refuse(~within_limits(name, values), name, lambda row: checked(name, values[row]))
    return values


def moments(values: Array, today: float) -> Columns:
    """Dates of any kind as `date` (days since 1970), with `hour` and `utc_offset` where they state them."""
    if values.dtype.kind == "M":
        refuse(np.isnat(values), "date", "the value is empty")
        whole = values.astype("M8[M]" if values.dtype == "M8[M]" else "M8[D]")
        day = whole.astype("M8[D]").astype(float) + 14 * (values.dtype == "M8[M]")
        refuse((day < FIRST_DAY) | (day > LAST_DAY), "date", lambda row: checked_day(day[row]))
        return {"date": day} if whole.dtype == values.dtype else {"date": day, "hour": _hours(values - whole)}
    cells = list(map(str, values.tolist()))
    parts = each_distinct("date", cells, lambda cell: parse_date(cell, today)).reshape(-1, 3).T
    return stated_parts(parts)


def stated_parts(parts: Array, first: Array | None = None) -> Columns:
    """The rows of day, hour and offset that dates state. Either all dates state a part, or none does."""
    columns = {"date": parts[0]}
    for at, name, what in ((1, "hour", "time"), (2, "utc_offset", "offset from UTC")):
        stated = not np.isnan(parts[at, :1] if first is None else first[at]).all()
        problem = f"has no {what}, though the first has" if stated else f"has its {what}, though the first has none"
        refuse(np.isnan(parts[at]) == stated, "date", f"this date {problem}; write them alike")
        columns |= {name: parts[at]} if stated else {}
    return columns


def merge_moments(given: Columns, stated: Columns) -> Columns:
    """Add what the dates state to the other columns. A timestamp at midnight yields to a separate hour."""
    if "hour" in stated and "hour" in given:
        clash = (stated["hour"] != 0) & (np.abs(stated["hour"] - given["hour"]) > 1e-4)
        refuse(clash, "date", "the date has a time, and the hour is a different one; give one of them")
        stated = stated | {"hour": given["hour"]}
    return given | stated


def date_from_parts(year: Array, month: Array, day: Array | None) -> Array:
    """Days since 1970; with no day, the 15th."""
    middle = fifteenth(year, month)
    if day is None:
        return middle
    refuse(middle + day > fifteenth(year, month + 1), "day", "the month has no such day")
    date: Array = middle - 15 + day
    return date


def _hours(duration: Array) -> Array:
    hours: Array = duration / np.timedelta64(1, "h")
    return hours


def within_limits(name: str, values: Array) -> Array:
    quantity = QUANTITIES[name]
    valid: Array = (values >= quantity.low) & (values <= quantity.high)
    return valid & (values == np.floor(values)) if quantity.whole else valid
