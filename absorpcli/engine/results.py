"""A run's result columns.

The codes of the `note` column.
"""

from collections.abc import Callable, Collection, Iterator

import numpy as np

from absorpcli.arrays import CHUNK_ROWS, Array, Columns, chunks, take
from absorpcli.errors import InputError
from absorpcli.inputs.output_names import NOTES, WEATHER, column_names
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.times import as_datetime64


class Prediction:
    """The output columns as attributes, in the shape that the inputs broadcast to.

    What does not apply is NaN, NaT or an empty string. `columns` holds them all by name, flat and in order.
    """

    def __init__(
        self, columns: Columns, shape: tuple[int, ...], rz_sources: tuple[str, ...], more: Columns
    ) -> None:
        size = int(np.prod(shape))

        def full(some: Columns) -> Columns:
            return {
                name: each if each.size == size else np.broadcast_to(each, size)
                for name, each in some.items()
            }

        self.columns, self._more = full(columns), full(more)
        self.shape = shape
        self.rz_sources = rz_sources  # where a looked-up Rz came from

    @property
    def everything(self) -> Columns:
        """The columns, and after them the other inputs and terms that are known."""
        return self.columns | {
            name: values for name, values in self._more.items() if name not in self.columns
        }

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
    command: str,
    given: Columns,
    results: Columns,
    shape: tuple[int, ...],
    rz_sources: tuple[str, ...],
) -> Prediction:
    """A command's columns, from its settled inputs and what was computed."""
    names = [
        name for name in QUANTITIES if name not in ("year", "day")
    ]  # the settled `day` is no day of the month
    inputs = {name: given[name] for name in (*names, "bearing_deg") if name in given}
    inputs |= {
        name: np.where(given[f"no {name}"], np.nan, given[name])
        for name in WEATHER
        if f"no {name}" in given
    }
    known = results | inputs | {"date": as_datetime64(given["date"])}
    columns = {name: known.get(name, np.array([np.nan])) for name in column_names(command, given)}
    return Prediction(columns, shape, rz_sources, known)


def in_chunks(
    given: Columns, size: int, compute: Callable[[Columns, int], Columns], step: int = CHUNK_ROWS
) -> Columns:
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


def note_lines(notes: Collection[str], without: Collection[str] = ()) -> Iterator[str]:
    """The meaning of each code that stands on these rows."""
    distinct = [note.split(";") for note in set(notes)]
    for code, meaning in NOTES.items():
        if code not in without and any(stands := [code in codes for codes in distinct]):
            extent = " (all rows)" if all(stands) and len(notes) > 1 else ""
            yield f"{code}{extent}: {meaning}"


def note_text(flags: Columns) -> Array:
    """Each row's codes, joined by semicolons. `flags` hold the rows on which each note stands."""
    texts, index = [""], np.zeros(1, np.intp)
    for name in NOTES:
        if name in flags and flags[name].any():  # each note doubles the list of texts
            index = index + len(texts) * flags[name]
            texts += [f"{text};{name}" if text else name for text in texts]
    return np.array(texts, dtype=object)[index]
