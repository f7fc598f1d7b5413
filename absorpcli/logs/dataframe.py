"""A data frame or a dict of columns, read as a file's rows are.

Neither pandas nor Polars is imported. Their frames are known only by their attributes.
"""

from collections.abc import Iterable, Iterator
from typing import Protocol

import numpy as np

from absorpcli.arrays import Array
from absorpcli.errors import InputError
from absorpcli.inputs.columns import as_array, flatten
from absorpcli.logs.headings import read_heading
from absorpcli.logs.rows import Block, Rows

_SAMPLE_ROWS = 10_000
_MISSING_VALUES = ("nan", "None", "NaT", "<NA>", "null")  # as text


class Frame(Protocol):
    """Anything that gives a column by its name."""

    def __getitem__(self, key: str, /) -> object: ...


class FrameRows(Rows):
    """A frame as one block of rows. `arrays` are its columns by name, each of `size` values."""

    def __init__(self, frame: Frame) -> None:
        arrays = {str(name): _as_array(str(name), frame[name]) for name in _column_names(frame)}
        arrays |= {name: values for name, values in _index_columns(frame) if name not in arrays}
        for name, values in arrays.items():
            if values.ndim > 1:
                raise InputError("a column must be flat, and its name its own", name)
        columns, shape = flatten(arrays)
        self.size = int(np.prod(shape))
        self.arrays = {name: np.broadcast_to(values, self.size) for name, values in columns.items()}
        super().__init__("the data", list(map(read_heading, arrays)))

    def blocks(self) -> Iterator[Block]:
        if self.size:
            says_time = ["time" in name.lower() for name in self.arrays]
            yield _FrameBlock(np.arange(self.size), list(self.arrays.values()), says_time)

    def where(self, line: int) -> str:
        return f"row {line}"


class _FrameBlock(Block):
    """Rows that are held as arrays. `says_time` marks the columns whose name has that word."""

    def __init__(self, lines: Array, arrays: list[Array], says_time: list[bool]) -> None:
        self.lines = lines
        self._arrays = arrays
        self._says_time = says_time

    def rows(self, rows: Array) -> Block:
        if len(rows) == self.size:
            return self
        arrays = [values[rows] for values in self._arrays]
        return _FrameBlock(self.lines[rows], arrays, self._says_time)

    def cells(self, at: int) -> list[str]:
        values = self._arrays[at]
        if values.dtype.kind != "M":
            texts = list(map(_as_text, values.tolist()))
        elif not self._says_time[at] and are_dates(values):
            texts = np.datetime_as_string(values, "D").tolist()
        else:
            texts = np.datetime_as_string(values, "s").tolist()
        return ["" if text in _MISSING_VALUES else text for text in texts]

    def sample(self, at: int) -> list[str]:
        spread_rows = np.arange(0, self.size, self.size // _SAMPLE_ROWS + 1)
        return Block.sample(self.rows(spread_rows), at)

    def filled(self, at: int) -> Array:
        values = self._arrays[at]
        if values.dtype.kind not in "iufM":
            return super().filled(at)
        is_filled: Array = ~np.isnan(values)
        return is_filled

    def decimals(self, at: int) -> Array | None:
        values = self._arrays[at]
        if values.dtype.kind not in "iuf":
            return None
        return values.astype(float)


def are_dates(stamps: Array) -> bool:
    """Whether all timestamps are midnights. Those stand for plain dates, which pandas lacks."""
    return bool(((stamps == stamps.astype("M8[D]")) | np.isnat(stamps)).all())


def _as_text(value: object) -> str:
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    return str(value)


def _column_names(frame: Frame) -> Iterable[str]:
    names: Iterable[str] | None
    if hasattr(frame, "keys"):
        names = frame.keys()
    else:
        names = getattr(frame, "columns", None)
    if names is None:
        problem = "the first argument must be a data frame or a dict of columns"
        raise TypeError(f"{problem}, not {type(frame).__name__}")
    return names


def _index_columns(frame: Frame) -> Iterator[tuple[str, Array]]:
    """Yield the columns in a pandas index. One without a name counts if it holds dates."""
    index = getattr(frame, "index", None)
    for level, name in enumerate(getattr(index, "names", ())):
        values = _as_array("index", index.get_level_values(level))  # type: ignore[union-attr]
        if name is not None:
            yield str(name), values
        elif values.size and (values.dtype.kind == "M" or hasattr(values[0], "year")):
            yield "index_date", values


def _as_array(name: str, column: object) -> Array:
    """Return a column as an array.

    Polars hands NumPy its timestamps in UTC and drops their zone, so those go by way of a list.
    """
    has_zone = getattr(getattr(column, "dtype", None), "time_zone", None)
    if has_zone and hasattr(column, "to_list"):
        column = np.array(column.to_list(), object)
    return as_array(name, column)
