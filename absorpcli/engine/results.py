"""A run's result columns."""

from collections.abc import Callable

import numpy as np

from absorpcli.arrays import CHUNK_ROWS, Array, Columns, chunks, take
from absorpcli.errors import InputError
from absorpcli.inputs.dates import as_datetime64
from absorpcli.inputs.names import WEATHER, column_names
from absorpcli.inputs.quantities import QUANTITIES


class Prediction:
    """The output columns as attributes, in the shape that the inputs broadcast to.

    What does not apply is NaN, NaT or an empty string. `columns` holds them all by name, flat and in order.
    """

    def __init__(self, columns: Columns, shape: tuple[int, ...], rz_sources: tuple[str, ...], more: Columns) -> None:
        size = int(np.prod(shape))

        def full(some: Columns) -> Columns:
            return {name: each if each.size == size else np.broadcast_to(each, size) for name, each in some.items()}

        self.columns, self._more = full(columns), full(more)
        self.shape = shape
        self.rz_sources = rz_sources  # where a looked-up Rz came from

    @property
    def everything(self) -> Columns:
        """The columns, and after them the other inputs and terms that are known."""
        return self.columns | {name: values for name, values in self._more.items() if name not in self.columns}

    def __getattr__(self, name: str) -> Array:
        if name in ("columns", "_more") or name not in self.everything:
            raise AttributeError(f"a prediction has no column {name!r}")
        return self.everything[name].reshape(self.shape)[()]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.columns]

    def __repr__(self) -> str:
        if "chance_pct" in self.columns:
            return f"Prediction(chance_pct={np.round(self.chance_pct, 1)}, muf_mhz={np.round(self.muf_mhz, 1)})"
        return f"Prediction(absorption_db={np.round(self.absorption_db, 2)}, model={self.model})"


def assemble(
    command: str, given: Columns, results: Columns, shape: tuple[int, ...], rz_sources: tuple[str, ...]
) -> Prediction:
    """A command's columns, from its settled inputs and what was computed."""
    names = [name for name in QUANTITIES if name not in ("year", "day")]  # the settled `day` is no day of the month
    inputs = {name: given[name] for name in (*names, "bearing_deg") if name in given}
    inputs |= {name: np.where(given[f"no {name}"], np.nan, given[name]) for name in WEATHER if f"no {name}" in given}
    known = results | inputs | {"date": as_datetime64(given["date"])}
    columns = {name: known.get(name, np.array([np.nan])) for name in column_names(command, given)}
    return Prediction(columns, shape, rz_sources, known)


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
