"""A data frame or a dict of columns, read as a file's rows are. pandas and Polars are known only by their habits."""

from collections.abc import Iterable, Iterator
from typing import Protocol

import numpy as np

from absorpcli.arrays import Array
from absorpcli.errors import InputError
from absorpcli.inputs.columns import as_array, flatten
from absorpcli.logs.headings import read_heading
from absorpcli.logs.rows import Block, Rows

_SAMPLE_ROWS = 10_000
_BLANKS = ("nan", "None", "NaT", "<NA>", "null")


class Frame(Protocol):
    def __getitem__(self, key: str, /) -> object: ...


class FrameRows(Rows):
    def __init__(self, frame: Frame) -> None:
        names: Iterable[str] | None = (
            frame.keys() if hasattr(frame, "keys") else getattr(frame, "columns", None)
        )
        if names is None:
            raise TypeError(
                f"the first argument must be a data frame or a dict of columns, not {type(frame).__name__}"
            )
        arrays = {str(name): _as_array(str(name), frame[name]) for name in names}
        arrays = arrays | {
            name: values for name, values in _index_columns(frame) if name not in arrays
        }
        if deep := [name for name, values in arrays.items() if values.ndim > 1]:
            raise InputError("a column must be flat, and its name its own", deep[0])
        columns, shape = flatten(arrays)
        self.size = int(np.prod(shape))
        self.arrays = {name: np.broadcast_to(values, self.size) for name, values in columns.items()}
        super().__init__("the data", list(map(read_heading, arrays)))

    def blocks(self) -> Iterator[Block]:
        if self.size:
            timed = ["time" in name.lower() for name in self.arrays]
            yield _FrameBlock(np.arange(self.size), list(self.arrays.values()), timed)

    def where(self, line: int) -> str:
        return f"row {line}"


class _FrameBlock(Block):
    def __init__(self, lines: Array, arrays: list[Array], timed: list[bool]) -> None:
        self.lines, self._arrays, self._timed = lines, arrays, timed

    def rows(self, rows: Array) -> Block:
        if len(rows) == self.size:
            return self
        return _FrameBlock(self.lines[rows], [each[rows] for each in self._arrays], self._timed)

    def cells(self, at: int) -> list[str]:
        values = self._arrays[at]
        if values.dtype.kind == "M":
            whole_days = not self._timed[at] and are_dates(values)  # unless the name says time
            texts = np.datetime_as_string(values, "D" if whole_days else "s").tolist()
        else:
            texts = [
                str(each).removesuffix(".0") if isinstance(each, float) else str(each)
                for each in values.tolist()
            ]
        return ["" if text in _BLANKS else text for text in texts]

    def sample(self, at: int) -> list[str]:
        return Block.sample(self.rows(np.arange(0, self.size, self.size // _SAMPLE_ROWS + 1)), at)

    def filled(self, at: int) -> Array:
        return (
            ~np.isnan(self._arrays[at])
            if self._arrays[at].dtype.kind in "iufM"
            else super().filled(at)
        )

    def decimals(self, at: int) -> Array | None:
        values = self._arrays[at]
        return values.astype(float) if values.dtype.kind in "iuf" else None


def are_dates(stamps: Array) -> bool:
    """pandas has no plain dates, so a column of midnights stands for them."""
    return bool(((stamps == stamps.astype("M8[D]")) | np.isnat(stamps)).all())


def _index_columns(frame: Frame) -> Iterator[tuple[str, Array]]:
    """pandas keeps columns in the index too. One without a name counts if it holds dates."""
    index = getattr(frame, "index", None)
    for level, name in enumerate(getattr(index, "names", ())):
        values = _as_array("index", index.get_level_values(level))  # type: ignore[union-attr]
        if name is not None or (
            values.size and (values.dtype.kind == "M" or hasattr(values[0], "year"))
        ):
            yield "index_date" if name is None else str(name), values


def _as_array(name: str, column: object) -> Array:
    """Polars hands NumPy its timestamps in UTC and drops their zone, so those go by way of a list."""
    has_zone = getattr(getattr(column, "dtype", None), "time_zone", None)
    return as_array(
        name,
        np.array(column.to_list(), object) if has_zone and hasattr(column, "to_list") else column,
    )
