"""Columns of cases. A column is a flat array with one value a case, or a single value shared by all."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar, cast

import numpy as np

Array = np.ndarray[Any, np.dtype[Any]]  # a column holds numbers, dates or words
Columns = dict[str, Array]
T = TypeVar("T")

CHUNK_ROWS = 16_000  # small enough that a formula's temporaries stay in the processor's cache
RADIAN = np.pi / 180  # multiplying by this is several times faster than np.radians


def take(value: T, rows: Array | slice) -> T:
    """Some rows of a column, or of every column in a dict or named tuple. Shared values stay shared."""
    part: object = value
    if isinstance(value, np.ndarray) and (value.size > 1 or getattr(rows, "size", 1) == 0):
        part = value[rows]
    elif isinstance(value, dict):
        part = {name: take(column, rows) for name, column in value.items()}
    elif isinstance(value, tuple):
        part = type(value)(*(take(column, rows) for column in value))
    return cast(T, part)


def chunks(size: int, step: int = CHUNK_ROWS) -> Iterator[slice]:
    return (slice(start, min(start + step, size)) for start in range(0, size, step))


def product(matrix: Array, columns: Array) -> Array:
    """A matrix product, in parts that are too small to wake BLAS's threads, which would only slow it down.

    It is in double precision. In single, a case's last digits would depend on its place among the others.
    """
    result = np.empty((len(matrix), columns.shape[1]))
    for part in chunks(columns.shape[1], max(250_000 // matrix.size, 1)):
        np.matmul(matrix, columns[:, part], out=result[:, part])
    return result


def where_needed(
    needed: Array, size: int, formula: Callable[..., Array], *arguments: object
) -> Array:
    """`formula(*arguments)` on the rows that need it, and NaN on the others."""
    if needed.all():
        return formula(*arguments)
    result = np.full(size, np.nan)
    if needed.any():
        rows = np.flatnonzero(needed)
        result[rows] = formula(*(take(argument, rows) for argument in arguments))
    return result


def polynomial(x: Array, coefficients: Sequence[float] | Sequence[Array] | Array) -> Array:
    """Horner's rule, with the coefficients from the constant upward."""
    total: Array = x * coefficients[-1]
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= x
    total += coefficients[0]
    return total


def wrap(x: Array, period: float, start: float = 0) -> Array:
    """x moved by whole periods into start..start + period. np.mod is ten times slower."""
    return x - period * np.floor((x - start) / period)


def single(values: Array) -> Array:
    """In single precision, which halves the work where six digits will do."""
    return values.astype(np.float32, copy=False)


def cosine(angle: Array) -> Array:
    """np.cos in single precision: ten times faster, and its error of 1e-7 is far below any model's."""
    return np.cos(single(angle)).astype(angle.dtype, copy=False)


def sine(angle: Array) -> Array:
    return np.sin(single(angle)).astype(angle.dtype, copy=False)


def slope_angle(rise: Array, run: Array) -> Array:
    """np.arctan2 for a run that is not negative, in half the time."""
    angle: Array = np.arctan(rise / np.maximum(run, 1e-30))
    return angle


def power(base: Array, exponent: Array | float) -> Array:
    """A positive base to a power, likewise in single precision."""
    result: Array = np.exp(np.log(single(base)) * np.asarray(exponent, np.float32))
    return result.astype(base.dtype, copy=False)
