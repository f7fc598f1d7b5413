"""A run's result columns."""

from collections.abc import Callable

import numpy as np

from absorpcli.arrays import CHUNK_ROWS, Array, Columns, chunks, take
from absorpcli.errors import InputError


class Prediction:
    """The output columns as attributes, in the shape that the inputs broadcast to.

    What does not apply is NaN, NaT or an empty string. `columns` holds them all by name, flat and in order.
    """

    def __init__(self, columns: Columns, shape: tuple[int, ...], rz_sources: tuple[str, ...] = ()) -> None:
        size = int(np.prod(shape))
        self.columns = {name: np.broadcast_to(v, size) if v.size != size else v for name, v in columns.items()}
        self.shape = shape
        self.rz_sources = rz_sources  # where a looked-up Rz came from

    def __getattr__(self, name: str) -> Array:
        if name == "columns" or name not in self.columns:
            raise AttributeError(f"a prediction has no column {name!r}")
        return self.columns[name].reshape(self.shape)[()]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.columns]

    def __repr__(self) -> str:
        return f"Prediction(absorption_db={np.round(self.absorption_db, 2)}, model={self.model})"


def in_chunks(given: Columns, size: int, compute: Callable[[Columns, int], Columns], step: int = CHUNK_ROWS) -> Columns:
    """The columns that `compute` gives for each chunk of the cases and its size, joined."""
    results: Columns = {}
    for rows in chunks(size, step):
        try:
            part = compute(take(given, rows), rows.stop - rows.start)
        except InputError as error:
            raise InputError(error.problem, error.column, rows.start + (error.row or 0)) from None
        results = results or {name: np.empty(size, column.dtype) for name, column in part.items()}
        for name, column in part.items():
            results[name][rows] = column
    return results
