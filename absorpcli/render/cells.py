"""Columns of numbers and dates as text, each at the precision that it deserves."""

import math
import re
from collections.abc import Sequence

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.results import RESULTS
from absorpcli.render.decimal_text import characters, row_texts

_DB_DECIMALS = 2  # of a column in dB that has no record, such as a score
_USUAL_MOST_DECIMALS = 6

_EIGHTHS = " ▏▎▍▌▋▊▉"
_S9_DBM = -73
_S_UNIT_DB = 6

_FORMULA_STARTS = ("=", "+", "-", "@")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def cells(name: str, column: Array | list[str]) -> list[str]:
    """Return the text of each value in the output column `name`. An unknown value is empty."""
    if isinstance(column, list):
        return column
    if _is_one_shared_value(column):
        return cells(name, column[:1]) * len(column)
    if column.dtype.kind == "M":
        column = _date_texts(column)
    if column.dtype.kind == "O":
        texts: list[str] = column.tolist()
        return texts
    return numbers(column, *_precision(name))


def as_plain_text(cells: list[str]) -> list[str]:
    """Return other people's text so that neither a spreadsheet nor a terminal obeys it.

    It is never a number, so a sign at its start is always guarded.
    """
    plain = {cell: "'" * cell.startswith(_FORMULA_STARTS) + printable(cell) for cell in set(cells)}
    return list(map(plain.__getitem__, cells))


def holds_numbers(column: Array | list[str]) -> bool:
    """Return whether an output column holds numbers, and not dates or text."""
    return not isinstance(column, list) and column.dtype.kind not in "OM"


def joined_cells(columns: Sequence[tuple[str, Array]], size: int) -> list[str]:
    """Return each row's cells with commas between, for some named columns of numbers."""
    by_column = []
    for name, column in columns:
        values = column[:1] if _is_one_shared_value(column) else column
        by_column.append(characters(values, *_precision(name)))
    return row_texts(by_column, size)


def numbers(values: Array, decimals: int, trim: bool = False) -> list[str]:
    """Return the values as text with this many decimals; with `trim`, less their trailing zeros.

    Halves round away from zero, as they do by hand, and NaN is empty.
    """
    return row_texts([characters(values, decimals, trim)], len(values))


def shown_numbers(values: Array, decimals: int) -> list[str]:
    """Return the values as text for a table, where a dash stands for an unknown one."""
    return [text or "-" for text in numbers(values, decimals)]


def bar_text(value: float, full_value: float, width: int) -> str:
    """Return a bar that fills `width` characters at the `full_value`, to an eighth of one."""
    blocks, eighths = divmod(round(8 * width * value / full_value), 8)
    return ("█" * blocks + _EIGHTHS[eighths])[:width].ljust(width)


def s_units(signal_dbm: float) -> str:
    """Return a signal as a meter shows it: `S7`, or above S9 in steps of 10 dB, as `S9+20`."""
    if math.isnan(signal_dbm):
        return "-"
    over_s9_db = signal_dbm - _S9_DBM
    if (tens := round(over_s9_db / 10)) > 0:
        return f"S9+{10 * tens}"
    units = min(9 + round(over_s9_db / _S_UNIT_DB), 9)
    return f"S{units}" if units >= 1 else "<S1"


def opening_signals(columns: Columns) -> list[str]:
    """Return what a meter shows on the days when each row's band is open."""
    signal_dbm = columns["signal_dbm"] + columns["open_snr_db"] - columns["snr_db"]
    return list(map(s_units, signal_dbm.tolist()))


def printable(text: str) -> str:
    """Return a user's text with its control characters spelled out, so that nothing obeys them."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def _precision(name: str) -> tuple[int, bool]:
    """Return a column's decimals, and whether it leaves out their trailing zeros."""
    result = RESULTS.get(name)
    if result and result.decimals is not None:
        return result.decimals, result.trimmed
    if name in QUANTITIES:
        return QUANTITIES[name].decimals, True
    if name.endswith("_db"):
        return _DB_DECIMALS, False
    return _USUAL_MOST_DECIMALS, True


def _is_one_shared_value(column: Array) -> bool:
    return len(column) > 1 and column.strides == (0,)


def _date_texts(dates: Array) -> Array:
    days, index = np.unique(dates, return_inverse=True)
    texts = np.array([str(day).replace("NaT", "") for day in days], dtype=object)
    return texts[index]
