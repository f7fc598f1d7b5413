"""Columns of cases, and arithmetic on them that is quicker than NumPy's plain way.

A column is a flat array with one value for each case. A column of a single value is shared by all
the cases, which saves the work of computing the same thing many times.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar, cast

import numpy as np

Array = np.ndarray[Any, np.dtype[Any]]  # a column holds numbers, dates or words
Columns = dict[str, Array]
T = TypeVar("T")

CHUNK_ROWS = 16_000  # small enough that a formula's temporaries stay in the processor's cache
RADIAN = np.pi / 180  # multiplying by this is several times faster than np.radians
_ONE_THREAD_PRODUCTS = 250_000  # BLAS keeps a product of fewer multiplications on one thread
_BLAS_TILE = 32  # it is quickest on a multiple of so many columns


def take(value: T, rows: Array | slice) -> T:
    """Return some rows of a column, or of every column in a dict or a named tuple.

    A shared value stays shared, and whatever is no column is returned as it is.
    """
    part: object = value
    if isinstance(value, np.ndarray):
        no_rows = isinstance(rows, np.ndarray) and rows.size == 0
        if value.size > 1 or no_rows:
            part = value[rows]
    elif isinstance(value, dict):
        part = {name: take(column, rows) for name, column in value.items()}
    elif isinstance(value, tuple):
        part = type(value)(*[take(column, rows) for column in value])
    return cast(T, part)


def joined_columns(parts: Sequence[Columns]) -> Columns:
    """Return the parts end to end. A column that only some of them have is empty in the others."""
    if len(parts) == 1:
        return parts[0]
    dtypes = {name: column.dtype for part in parts for name, column in part.items()}

    def column(part: Columns, name: str) -> Array:
        if name in part:
            return part[name]
        size = max(map(len, part.values()))
        return np.full(size, "" if dtypes[name] == "O" else np.nan, dtypes[name])

    return {name: np.concatenate([column(part, name) for part in parts]) for name in dtypes}


def chunks(size: int, step: int = CHUNK_ROWS) -> Iterator[slice]:
    """Yield the slices that part `size` rows into runs of `step`."""
    for start in range(0, size, step):
        yield slice(start, min(start + step, size))


def distinct(values: Sequence[T]) -> tuple[list[T], Array]:
    """Return the distinct values in the order in which they come, and each value's index there.

    For texts and other objects this is quicker than np.unique, and they need no order.
    """
    indices: dict[T, int] = {}
    index_of_value = [indices.setdefault(value, len(indices)) for value in values]
    return list(indices), np.array(index_of_value, np.intp)


def product(matrix: Array, columns: Array) -> Array:
    """Return the matrix product, without waking BLAS's threads, which would only slow it down.

    The columns go to BLAS in narrow strips, but in one call, so that Python's lock is handed over
    only once. The product is in double precision. In single, a case's last digits would depend on
    its place among the other cases.
    """
    count = columns.shape[1]
    width = max(_ONE_THREAD_PRODUCTS // (matrix.size * _BLAS_TILE), 1) * _BLAS_TILE
    whole = count - count % width

    def strips(values: Array) -> Array:
        return values[:, :whole].reshape(len(values), -1, width).swapaxes(0, 1)

    result = np.empty((len(matrix), count))
    np.matmul(matrix, strips(columns), out=strips(result))
    np.matmul(matrix, columns[:, whole:], out=result[:, whole:])
    return result


def where_needed(
    needed: Array, size: int, formula: Callable[..., Array], *arguments: object
) -> Array:
    """Return `formula(*arguments)` on those of the `size` rows that need it, and NaN elsewhere."""
    if needed.all():
        return formula(*arguments)
    result = np.full(size, np.nan)
    if needed.any():
        rows = np.flatnonzero(needed)
        result[rows] = formula(*(take(argument, rows) for argument in arguments))
    return result


def polynomial(x: Array, coefficients: Sequence[float] | Sequence[Array] | Array) -> Array:
    """Return a polynomial in x, by Horner's rule. The coefficients run from the constant upward."""
    total: Array = x * coefficients[-1]
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= x
    total += coefficients[0]
    return total


def powers(x: Array, out: Array) -> Array:
    """Fill the rows of `out` with 1, x, x² and so on, and return it.

    Each step nearly doubles the rows that are known, so that few calls do much work.
    """
    out[0] = 1
    out[1] = x
    known = 2
    while known < len(out):
        count = min(known - 1, len(out) - known)
        np.multiply(out[1 : 1 + count], out[known - 1], out=out[known : known + count])
        known += count
    return out


def bilinear(table: Array, row: Array, column: Array) -> Array:
    """Return a table's values at fractional rows and columns, which are its last two axes."""
    top = np.minimum(row.astype(np.intp), table.shape[-2] - 2)
    left = np.clip(column.astype(np.intp), 0, table.shape[-1] - 2)

    def along(whole_row: Array) -> Array:
        before = table[..., whole_row, left]
        after = table[..., whole_row, left + 1]
        value: Array = before + (column - left) * (after - before)
        return value

    upper = along(top)
    lower = along(top + 1)
    values: Array = upper + (row - top) * (lower - upper)
    return values


def wrap(x: Array, period: float, start: float = 0) -> Array:
    """Return x moved by whole periods into start..start + period. np.mod is ten times slower."""
    return x - period * np.floor((x - start) / period)


def single(values: Array) -> Array:
    """Return the values in single precision, which halves the work where six digits will do."""
    return values.astype(np.float32, copy=False)


def cosine(angle: Array) -> Array:
    """Return the cosine, taken in single precision but in the angle's own type.

    That is ten times faster than in double, and its error of 1e-7 is far below any model's.
    """
    return np.cos(single(angle)).astype(angle.dtype, copy=False)


def sine(angle: Array) -> Array:
    """Return the sine, as `cosine` does the cosine."""
    return np.sin(single(angle)).astype(angle.dtype, copy=False)


def slope_angle(rise: Array, run: Array) -> Array:
    """Return np.arctan2(rise, run) for a run that is not negative, in half the time."""
    angle: Array = np.arctan(rise / np.maximum(run, 1e-30))
    return angle


def power(base: Array, exponent: Array | float) -> Array:
    """Return a positive base to a power, taken in single precision but in the base's own type."""
    result: Array = np.exp(np.log(single(base)) * np.asarray(exponent, np.float32))
    return result.astype(base.dtype, copy=False)
