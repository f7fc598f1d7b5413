"""Whole columns of input, as numbers, text or dates, turned into checked arrays."""

from collections.abc import Callable, Sequence

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.times import FIRST_DAY, LAST_DAY, checked_day, fifteenth, parse_date
from absorpcli.inputs.values import checked, choice, parse, parse_place

_HOUR = np.timedelta64(1, "h")


def as_array(name: str, value: object) -> Array:
    if isinstance(value, np.ndarray) and np.any(getattr(value, "mask", False)):
        raise InputError("a masked value is empty; leave those cases out", name)
    try:
        return np.asarray(value)
    except ValueError:
        raise InputError("the values do not form an array", name) from None


def flatten(arrays: Columns) -> tuple[Columns, tuple[int, ...]]:
    """Arrays as flat columns, and the shape that they broadcast to."""
    try:
        shape = np.broadcast_shapes(*(values.shape for values in arrays.values()))
    except ValueError:
        shapes = ", ".join(
            f"{name} {values.shape}" for name, values in arrays.items() if values.ndim
        )
        raise InputError(f"the arrays do not broadcast together: {shapes}") from None
    return {
        k: (v if v.size == 1 else np.broadcast_to(v, shape)).reshape(-1) for k, v in arrays.items()
    }, shape


def may_be_hhmm(characters: Array) -> bool:
    """Whether a cell starts like 0015, which is a quarter past midnight and not 15 h. A row holds one byte of each."""
    return len(characters) > 3 and bool(
        ((characters[0] == ord("0")) & (characters[1] == ord("0"))).any()
    )


def refuse(bad: Array, column: str | None, problem: str | Callable[[int], object]) -> None:
    """Raise for the first bad row, if there is one."""
    if bad.any():
        row = int(bad.argmax())
        try:
            text = problem if isinstance(problem, str) else str(problem(row))
        except InputError as error:
            text = error.problem
        raise InputError(text, column, row)


def each_distinct(name: str, cells: Sequence[str], read: Callable[[str], object]) -> Array:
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
        starts = np.array([cell.lstrip() for cell in cells] if name == "hour" else [], "S4")
        if within_limits(name, values).all() and not may_be_hhmm(
            starts.view(np.uint8).reshape(-1, 4).T
        ):
            return values
    except ValueError:
        pass
    return each_distinct(name, cells, read or (lambda cell: parse(name, cell)))


def numbers(name: str, values: Array) -> Array:
    """A flat array of numbers or text, as numbers within the quantity's limits or as its words."""
    if QUANTITIES[name].choices:
        return each_distinct(name, list(map(str, values)), lambda cell: choice(name, cell)).astype(
            object
        )
    if values.dtype.kind not in "iuf":
        return from_text(name, list(map(str, values.tolist())))
    values = values.astype(float)
    refuse(~within_limits(name, values), name, lambda row: checked(name, values[row]))
    return values


def places(name: str, values: Array) -> Columns:
    """Text such as `51.5,-0.1` or `IO91`, as the columns of a latitude and a longitude."""
    pairs = each_distinct(
        name, list(map(str, values.tolist())), lambda cell: parse_place(name, cell)
    )
    return dict(zip(QUANTITIES[name].parts, pairs.reshape(-1, 2).T, strict=True))


def moments(values: Array, today: float) -> Columns:
    """Dates of any kind as `date` (days since 1970), with `hour` and `utc_offset` where they state them."""
    if values.dtype.kind == "M":
        refuse(np.isnat(values), "date", "the value is empty")
        whole = values.astype("M8[M]" if values.dtype == "M8[M]" else "M8[D]")
        day = whole.astype("M8[D]").astype(float) + 14 * (values.dtype == "M8[M]")
        refuse((day < FIRST_DAY) | (day > LAST_DAY), "date", lambda row: checked_day(day[row]))
        return (
            {"date": day}
            if whole.dtype == values.dtype
            else {"date": day, "hour": (values - whole) / _HOUR}
        )
    cells = list(map(str, values.tolist()))
    parts = each_distinct("date", cells, lambda cell: parse_date(cell, today)).reshape(-1, 3).T
    return stated_parts(parts)


def stated_parts(parts: Array, first: Array | None = None) -> Columns:
    """The rows of day, hour and offset that dates state. Either all dates state a part, or none does."""
    columns = {"date": parts[0]}
    for at, name, what in ((1, "hour", "time"), (2, "utc_offset", "offset from UTC")):
        stated = not np.isnan(parts[at, :1] if first is None else first[at]).all()
        problem = (
            f"has no {what}, though the first has"
            if stated
            else f"has its {what}, though the first has none"
        )
        refuse(np.isnan(parts[at]) == stated, "date", f"this date {problem}; write them alike")
        columns |= {name: parts[at]} if stated else {}
    return columns


def merge_moments(given: Columns, stated: Columns) -> Columns:
    """Add what the dates state to the other columns. A timestamp at midnight yields to a separate hour."""
    if "hour" in stated and "hour" in given:
        clash = (stated["hour"] != 0) & (np.abs(stated["hour"] - given["hour"]) > 1e-4)
        refuse(
            clash, "date", "the date has a time, and the hour is a different one; give one of them"
        )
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


def date_from_doy(year: Array, doy: Array) -> Array:
    date: Array = fifteenth(year, np.ones(1)) - 15 + doy
    refuse(date > fifteenth(year + 1, np.ones(1)) - 15, "doy", "the year has no such day")
    return date


def within_limits(name: str, values: Array) -> Array:
    quantity = QUANTITIES[name]
    valid: Array = (values >= quantity.low) & (values <= quantity.high)
    return valid & (values == np.floor(values)) if quantity.whole else valid
