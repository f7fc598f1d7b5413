"""Whole columns of input, given as numbers, text or dates, turned into checked arrays.

A fault raises an InputError that names the column and its first bad row.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from absorpcli.arrays import Array, Columns, distinct
from absorpcli.errors import InputError
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.times import FIRST_DAY, LAST_DAY, checked_day, fifteenth, parse_date
from absorpcli.inputs.values import checked, choice, parse, parse_place

_HOUR = np.timedelta64(1, "h")
_SAME_HOUR = 1e-4  # two hours that differ by less are the same, but for rounding


def as_array(name: str, value: object) -> Array:
    """Return a Python keyword's value as an array. Ragged lists and masked values are refused."""
    if isinstance(value, np.ndarray) and np.any(getattr(value, "mask", False)):
        raise InputError("a masked value is empty; leave those cases out", name)
    try:
        return np.asarray(value)
    except ValueError:
        raise InputError("the values do not form an array", name) from None


def single_values(options: Columns, problem: str) -> Columns:
    """Return each option as a column of one value. `problem` is the error for any other size."""
    for name, values in options.items():
        if values.size != 1:
            raise InputError(problem, name)
    return {name: values.ravel() for name, values in options.items()}


def flatten(arrays: Columns) -> tuple[Columns, tuple[int, ...]]:
    """Return arrays as flat columns, and the shape that they broadcast to.

    An array of one value stays one value, which all cases share.
    """
    try:
        shape = np.broadcast_shapes(*(values.shape for values in arrays.values()))
    except ValueError:
        shapes = [f"{name} {values.shape}" for name, values in arrays.items() if values.ndim]
        raise InputError(f"the arrays do not broadcast together: {', '.join(shapes)}") from None
    columns = {}
    for name, values in arrays.items():
        if values.size != 1:
            values = np.broadcast_to(values, shape)
        columns[name] = values.reshape(-1)
    return columns, shape


def refuse(bad: Array, column: str | None, problem: str | Callable[[int], object]) -> None:
    """Raise an InputError for the first row on which `bad` is true, if there is one.

    `problem` is the message, or a function of the row that returns it or raises it.
    """
    if not bad.any():
        return
    row = int(bad.argmax())
    try:
        text = problem if isinstance(problem, str) else str(problem(row))
    except InputError as error:
        raise error.at(column, row) from None
    raise InputError(text, column, row)


def each_distinct(name: str, cells: Sequence[str], read: Callable[[str], object]) -> Array:
    """Return `read(cell)` for every cell. It is called once for each distinct text."""
    distinct_cells, index = distinct(cells)
    values = []
    for cell in distinct_cells:
        try:
            values.append(read(cell))
        except InputError as error:
            raise error.at(name, cells.index(cell)) from None
    return np.array(values)[index]


def within_limits(name: str, values: Array) -> Array:
    """Return which of these numbers the quantity accepts. NaN is not accepted."""
    quantity = QUANTITIES[name]
    valid: Array = (values >= quantity.low) & (values <= quantity.high)
    if quantity.whole:
        valid = valid & (values == np.floor(values))
    return valid


def numbers(name: str, values: Array) -> Array:
    """Return a flat array of numbers or text as checked values of a quantity.

    Those are floats, or for a quantity that is a word, objects that hold its canonical text.
    """
    if QUANTITIES[name].is_word:
        words = each_distinct(name, list(map(str, values)), lambda cell: choice(name, cell))
        return words.astype(object)
    if values.dtype.kind not in "iuf":
        return from_text(name, list(map(str, values.tolist())), partial(_parse_keyword, name))
    values = values.astype(float)
    valid = within_limits(name, values)
    if QUANTITIES[name].may_be_unknown:
        valid = valid | np.isnan(values)
    refuse(~valid, name, lambda row: checked(name, values[row]))
    return values


def _parse_keyword(name: str, text: str) -> float:
    """Read one of Python's values, as text. Some quantities take its marks of a missing value."""
    if QUANTITIES[name].may_be_unknown and text in ("None", "nan", "<NA>"):
        return np.nan
    return parse(name, text)


def from_text(name: str, cells: Sequence[str], read: Callable[[str], float] | None = None) -> Array:
    """Return cells as checked numbers.

    If all are plain numbers within the limits, they are converted at once. Otherwise each goes
    through `read`, which by default knows the quantity's notations.
    """
    try:
        values = np.fromiter(map(float, cells), float, len(cells))
        if within_limits(name, values).all() and not (name == "hour" and _holds_hhmm(cells)):
            return values
    except ValueError:
        pass
    return each_distinct(name, cells, read or (lambda cell: parse(name, cell)))


def _holds_hhmm(cells: Sequence[str]) -> bool:
    starts = np.array([cell.lstrip() for cell in cells], "S4")
    return may_be_hhmm(starts.view(np.uint8).reshape(-1, 4).T)


def may_be_hhmm(characters: Array) -> bool:
    """Whether some cell starts like 0015, which is a quarter past midnight and not 15 h.

    `characters[i, j]` is byte i of cell j.
    """
    if len(characters) < 4:
        return False
    return bool(((characters[0] == ord("0")) & (characters[1] == ord("0"))).any())


def places(name: str, values: Array) -> Columns:
    """Return text such as `51.5,-0.1` or `IO91` as the columns of a latitude and a longitude."""
    cells = list(map(str, values.tolist()))
    pairs = each_distinct(name, cells, lambda cell: parse_place(name, cell))
    return dict(zip(QUANTITIES[name].parts, pairs.reshape(-1, 2).T, strict=True))


def moments(values: Array, today: float) -> Columns:
    """Return dates of any kind as the column `date`, in days since 1970.

    `hour` and `utc_offset` come with it if the dates state them. `today` is the day that words
    such as "tomorrow" count from.
    """
    if values.dtype.kind == "M":
        return _datetime64_moments(values)
    cells = list(map(str, values.tolist()))
    parts = each_distinct("date", cells, lambda cell: parse_date(cell, today))
    return stated_parts(parts.reshape(-1, 3).T)


def _datetime64_moments(values: Array) -> Columns:
    """As `moments`, for NumPy's dates. A month means its 15th."""
    refuse(np.isnat(values), "date", "the value is empty")
    midnights = values.astype("M8[D]")
    day = midnights.astype(float)
    if values.dtype == "M8[M]":
        day += 14
    refuse((day < FIRST_DAY) | (day > LAST_DAY), "date", lambda row: checked_day(day[row]))
    if values.dtype in ("M8[M]", "M8[D]"):
        return {"date": day}
    return {"date": day, "hour": (values - midnights) / _HOUR}


def stated_parts(parts: Array, first: Array | None = None) -> Columns:
    """Return the columns that some dates state: `date`, and perhaps `hour` and `utc_offset`.

    `parts` has a row for each of the three, with NaN where a date does not state it. Every date
    must state what the first does. If that is in an earlier block, `first` holds its three parts.
    """
    columns = {"date": parts[0]}
    for at, name, what in ((1, "hour", "time"), (2, "utc_offset", "offset from UTC")):
        first_part = parts[at, :1] if first is None else first[at]
        is_stated = not np.isnan(first_part).all()
        if is_stated:
            problem = f"has no {what}, though the first has"
            columns[name] = parts[at]
        else:
            problem = f"has its {what}, though the first has none"
        refuse(np.isnan(parts[at]) == is_stated, "date", f"this date {problem}; write them alike")
    return columns


def merge_moments(given: Columns, stated: Columns) -> Columns:
    """Return the given columns with what the dates state.

    A timestamp at midnight yields to a separate hour. Any other must agree with it.
    """
    if "hour" not in stated or "hour" not in given:
        return given | stated
    clash = (stated["hour"] != 0) & (np.abs(stated["hour"] - given["hour"]) > _SAME_HOUR)
    refuse(clash, "date", "the date has a time, and the hour is a different one; give one of them")
    return given | stated | {"hour": given["hour"]}


def date_from_parts(year: Array, month: Array, day: Array | None) -> Array:
    """Return days since 1970 for a year, a month and its day. With no day it is the 15th."""
    middle = fifteenth(year, month)
    if day is None:
        return middle
    refuse(middle + day > fifteenth(year, month + 1), "day", "the month has no such day")
    date: Array = middle - 15 + day
    return date


def date_from_doy(year: Array, doy: Array) -> Array:
    """Return days since 1970 for a year and a day of that year, which counts from 1."""
    january = np.ones(1)
    date: Array = fifteenth(year, january) - 15 + doy
    last_of_year = fifteenth(year + 1, january) - 15
    refuse(date > last_of_year, "doy", "the year has no such day")
    return date
