"""Columns of numbers and dates as text, each at the precision that it deserves."""

import math
import re
from functools import cache

import numpy as np

from absorpcli.arrays import Array
from absorpcli.inputs.quantities import QUANTITIES

# Results always show these decimals, and any other result in dB shows `_DB_DECIMALS`.
_RESULT_DECIMALS = {
    "cos_chi": 4,
    "sec_i": 4,
    "elevation_deg": 2,
    "muf_mhz": 2,
    "field_dbuv": 2,
    "luf_mhz": 1,
    "best_mhz": 1,
    "chance_pct": 1,
    "bearing_deg": 1,
    "tx_gain_dbi": 2,
    "rx_gain_dbi": 2,
    "signal_dbm": 2,
    "fof2_mhz": 2,
    "foes_mhz": 2,
}
_DB_DECIMALS = 2

# Numbers that echo an input show as many decimals as they need, up to these.
_MOST_DECIMALS = {name: quantity.decimals for name, quantity in QUANTITIES.items()}
_MOST_DECIMALS |= {"distance_km": 3, "fv_mhz": 4}
_USUAL_MOST_DECIMALS = 6

_LONG_COLUMN_ROWS = 1000  # a longer column takes its texts from the cache
_CACHED_UNITS = 100_000  # the cache holds numbers of up to this many units of the last decimal
_HALF_AND_A_HAIR = 0.5 + 1e-7  # so that 29.155, which is stored as 29.15499..., rounds up

_EIGHTHS = " ▏▎▍▌▋▊▉"
_S9_DBM = -73
_S_UNIT_DB = 6

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def cells(name: str, column: Array | list[str]) -> list[str]:
    """Return the text of each value in the output column `name`. An unknown value is empty."""
    if isinstance(column, list):
        return column
    is_one_shared_value = len(column) > 1 and column.strides == (0,)
    if is_one_shared_value:
        return cells(name, column[:1]) * len(column)
    if column.dtype.kind == "M":
        column = _date_texts(column)
    if column.dtype.kind == "O":
        texts: list[str] = column.tolist()
        return texts
    if name in _RESULT_DECIMALS:
        return numbers(column, _RESULT_DECIMALS[name])
    if name.endswith("_db") and name not in QUANTITIES:
        return numbers(column, _DB_DECIMALS)
    return numbers(column, _MOST_DECIMALS.get(name, _USUAL_MOST_DECIMALS), trim=True)


def numbers(values: Array, decimals: int, trim: bool = False) -> list[str]:
    """Return the values as text with this many decimals; with `trim`, less their trailing zeros.

    Halves round away from zero, as they do by hand, and NaN is empty. Each distinct value is
    formatted only once, since formatting is most of the work of a long run.
    """
    scaled = values * 10.0**decimals
    units = np.trunc(scaled + np.copysign(_HALF_AND_A_HAIR, values)) + 0.0  # no negative zero
    if len(units) > _LONG_COLUMN_ROWS and np.abs(units).max() < _CACHED_UNITS:
        index = units.astype(np.intp)
        texts, is_cached = _text_cache(decimals, trim)
        # A set, because np.unique would wait for numpy.ma to load.
        missing = np.fromiter(set(index[~is_cached[index]].tolist()), np.intp)
        texts[missing] = _format_units(missing, decimals, trim)
        is_cached[missing] = True
    else:
        distinct, index = np.unique(units, return_inverse=True)
        texts = _format_units(distinct, decimals, trim)
    column: list[str] = texts[index].tolist()
    return column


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


def printable(text: str) -> str:
    """Return a user's text with its control characters spelled out, so that nothing obeys them."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def _format_units(units: Array, decimals: int, trim: bool) -> Array:
    """Return the texts of numbers that are counted in units of their last decimal."""
    layout = f"%.{decimals}f"
    texts = [layout % value for value in (units / 10**decimals).tolist()]
    if trim and decimals:
        texts = [text.rstrip("0").rstrip(".") for text in texts]
    return np.where(np.isnan(units), "", np.array(texts, object))


@cache
def _text_cache(decimals: int, trim: bool) -> tuple[Array, Array]:
    """Return the texts that last from block to block of a run, and which of them are filled in.

    A number's index is its count of units, so negative numbers lie at the end.
    """
    return np.empty(2 * _CACHED_UNITS, object), np.zeros(2 * _CACHED_UNITS, bool)


def _date_texts(dates: Array) -> Array:
    days, index = np.unique(dates, return_inverse=True)
    texts = np.array([str(day).replace("NaT", "") for day in days], dtype=object)
    return texts[index]
