"""Columns as text, at the precision that each deserves."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array

# Decimals that are always shown. Other numbers, which echo inputs, show up to six as they need.
_DECIMALS = {"cos_chi": 4, "sec_i": 4, "elevation_deg": 2}
_AT_MOST = {"distance_km": 3, "fv_mhz": 4}
_REMEMBERED = 50_000
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


class Sheet(NamedTuple):
    """Rows to write. A column is an array of results, or a list of a user's own text."""

    names: Sequence[str]
    columns: Sequence[Array | list[str]]


class _Numerals(dict[float, str]):
    """The text for a count of last-place units. Results repeat so much that looking up beats formatting."""

    def __init__(self, decimals: int, trim: bool) -> None:
        self.decimals, self.trim = decimals, trim

    def __missing__(self, units: float) -> str:
        text = "" if units == np.inf else f"{units / 10**self.decimals:.{self.decimals}f}"
        if self.trim and self.decimals:
            text = text.rstrip("0").rstrip(".")
        if len(self) < _REMEMBERED:
            self[units] = text
        return text


_numerals = cache(_Numerals)


def numbers(values: Array, decimals: int, trim: bool = False) -> list[str]:
    """Halves round away from zero, as they do by hand; NaN is empty."""
    units = np.trunc(values * 10.0**decimals + np.copysign(0.5 + 1e-7, values)) + 0.0
    return list(map(_numerals(decimals, trim).__getitem__, np.where(np.isnan(units), np.inf, units).tolist()))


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
    if decimals := 2 if name.endswith("_db") else _DECIMALS.get(name):
        return numbers(column, decimals)
    return numbers(column, _AT_MOST.get(name, 6), trim=True)


def printable(text: str) -> str:
    """A user's text with its control characters spelled out, so that a terminal does not obey them."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)
