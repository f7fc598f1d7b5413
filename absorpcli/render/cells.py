"""Columns as text, at the precision that each deserves."""

import re
from functools import cache

import numpy as np

from absorpcli.arrays import Array
from absorpcli.inputs.quantities import QUANTITIES

# Decimals that are always shown. Other numbers, which echo inputs, show as many as they need, up to a limit.
_DECIMALS = {"cos_chi": 4, "sec_i": 4, "elevation_deg": 2, "muf_mhz": 2, "field_dbuv": 2}
_DECIMALS |= dict.fromkeys(("luf_mhz", "best_mhz", "chance_pct", "bearing_deg"), 1)
_AT_MOST = {name: quantity.decimals for name, quantity in QUANTITIES.items()} | {
    "distance_km": 3,
    "fv_mhz": 4,
}
_REMEMBERED = 100_000
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def numbers(values: Array, decimals: int, trim: bool = False) -> list[str]:
    """Halves round away from zero, as they do by hand; NaN is empty. Each distinct value is formatted once."""

    def formatted(counts: Array) -> Array:
        layout = f"%.{decimals}f"
        texts = [layout % value for value in (counts / 10**decimals).tolist()]
        if trim and decimals:
            texts = [text.rstrip("0").rstrip(".") for text in texts]
        return np.where(np.isnan(counts), "", np.array(texts, object))

    units = (
        np.trunc(values * 10.0**decimals + np.copysign(0.5 + 1e-7, values)) + 0.0
    )  # of the last place
    if len(units) > 1000 and np.abs(units).max() < _REMEMBERED:
        index, (texts, known) = units.astype(np.intp), _remembered(decimals, trim)
        new = np.fromiter(
            set(index[~known[index]].tolist()), np.intp
        )  # np.unique would wait for numpy.ma to load
        texts[new], known[new] = formatted(new), True
    else:
        distinct, index = np.unique(units, return_inverse=True)
        texts = formatted(distinct)
    column: list[str] = texts[index].tolist()
    return column


@cache
def _remembered(decimals: int, trim: bool) -> tuple[Array, Array]:
    """Texts that last from block to block of a long run, by their count of units; negative ones from the end."""
    return np.empty(2 * _REMEMBERED, object), np.zeros(2 * _REMEMBERED, bool)


def cells(name: str, column: Array | list[str]) -> list[str]:
    if isinstance(column, list):
        return column
    if len(column) > 1 and column.strides == (0,):
        return cells(name, column[:1]) * len(column)
    if column.dtype.kind == "M":
        days, index = np.unique(column, return_inverse=True)
        column = np.array([str(day).replace("NaT", "") for day in days], dtype=object)[index]
    if column.dtype.kind == "O":
        texts: list[str] = column.tolist()
        return texts
    if decimals := 2 if name.endswith("_db") and name not in QUANTITIES else _DECIMALS.get(name):
        return numbers(column, decimals)
    return numbers(column, _AT_MOST.get(name, 6), trim=True)


def shown_numbers(values: Array, decimals: int) -> list[str]:
    """For a table, where a dash stands for an empty value."""
    return [text or "-" for text in numbers(values, decimals)]


def printable(text: str) -> str:
    """A user's text with its control characters spelled out, so that a terminal does not obey them."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)
