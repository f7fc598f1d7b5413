"""A run's results: the `Prediction` that holds its columns, and the text of the `note` column."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from functools import cache, partial
from types import MappingProxyType

import numpy as np

from absorpcli.arrays import CHUNK_ROWS, Array, Columns, chunks, distinct, take
from absorpcli.engine.settings import Settings
from absorpcli.errors import AdviceList, InputError
from absorpcli.inputs.commands import COMMANDS
from absorpcli.inputs.output_names import NOTES
from absorpcli.inputs.quantities import QUANTITIES, WEATHER
from absorpcli.inputs.times import as_datetime64

# The completed inputs that a result keeps. The completed `day` is not the day of the month.
_KEPT_INPUTS = [name for name in (*QUANTITIES, "bearing_deg") if name not in ("year", "day")]

Later = Mapping[str, Callable[[], Array]]  # what computes each attribute on its first use


class Prediction:
    """The result of `predict`, `oblique`, `link` or `window`.

    Each of the command's columns is an attribute, unrounded and in the shape that the inputs
    broadcast to. What does not apply is NaN, NaT or an empty string. An optional result that
    takes time, such as `needed_power_w`, is computed on its first use.

    columns     the usual columns by name, flat and in order, ready for a data frame
    shape       the shape of each attribute
    rz_sources  where the solar index was looked up, if it was
    """

    _later: Later = MappingProxyType({})  # a pickle has none

    def __init__(
        self,
        columns: Columns,
        shape: tuple[int, ...],
        rz_sources: tuple[str, ...],
        more: Columns,
        later: Later,
    ) -> None:
        size = int(np.prod(shape))
        self.columns = _at_full_length(columns, size)
        self._more = _at_full_length(more | columns, size)
        self._later = later
        self.shape = shape
        self.rz_sources = rz_sources

    @property
    def everything(self) -> Columns:
        """The columns, and after them the other inputs and terms that are known."""
        others = {name: values for name, values in self._more.items() if name not in self.columns}
        return self.columns | others

    def __getattr__(self, name: str) -> Array:
        # Copying and unpickling ask for attributes before there are any columns.
        if name in ("columns", "_more", "everything"):
            raise AttributeError(name)
        if name in self.everything:
            return self.everything[name].reshape(self.shape)[()]
        if name not in self._later:
            raise AttributeError(f"a prediction has no column {name!r}")
        flat = np.broadcast_to(self._later[name](), math.prod(self.shape))
        values: Array = flat.reshape(self.shape)[()]
        setattr(self, name, values)  # it joins no columns, so that a look changes no output
        return values

    def __dir__(self) -> list[str]:
        return list({*super().__dir__(), *self._later, *self.everything})

    def __getstate__(self) -> dict[str, object]:
        """A pickle holds every result, since the means to compute one stay behind."""
        for name in self._later:
            getattr(self, name)
        return {name: value for name, value in self.__dict__.items() if name != "_later"}

    def __repr__(self) -> str:
        if "chance_pct" in self.columns:
            chance_pct = np.round(self.chance_pct, 1)
            return f"Prediction(chance_pct={chance_pct}, muf_mhz={np.round(self.muf_mhz, 1)})"
        return f"Prediction(absorption_db={np.round(self.absorption_db, 2)}, model={self.model})"


def offer(result: Prediction, later_from: Callable[[Columns], Later]) -> None:
    """Add attributes that follow from a prediction's own columns, which are never a frame's."""
    result._later = {**result._later, **later_from(result._more)}


def _at_full_length(columns: Columns, size: int) -> Columns:
    """Return the columns with each shared value repeated for every case, without copying it."""
    return {
        name: values if values.size == size else np.broadcast_to(values, size)
        for name, values in columns.items()
    }


def assemble(
    command: str,
    given: Columns,
    shape: tuple[int, ...],
    rz_sources: tuple[str, ...],
    settings: Settings,
    evaluate: Callable[[Columns, int, Settings], Columns],
) -> Prediction:
    """Return a command's prediction, from its completed inputs.

    `evaluate(given, their size, settings)` computes the results. A usual column that is neither
    an input nor a result is empty.
    """
    size = math.prod(shape)
    results = evaluate(given, size, settings)

    missing = frozenset(COMMANDS[command].optional_results) - results.keys()

    @cache
    def the_rest() -> Columns:
        """All come at once, since tracing the rays again is most of the work."""
        rest = evaluate(given, size, replace(settings, wanted=missing, advice=AdviceList()))
        return {name: rest.get(name, np.array([np.nan])) for name in missing}

    later = {name: partial(lambda name: the_rest()[name], name) for name in missing}
    inputs = {name: given[name] for name in _KEPT_INPUTS if name in given}
    inputs["date"] = as_datetime64(given["date"])
    for name in WEATHER:
        if f"no {name}" in given:  # the rows for which a feed had no reading
            inputs[name] = np.where(given[f"no {name}"], np.nan, given[name])
    known = inputs | results  # --best-path gives the path among the results
    names = COMMANDS[command].column_names(given)
    if settings.best_path:
        names.append("long_path")
    columns = {name: known.get(name, np.array([np.nan])) for name in names}
    return Prediction(columns, shape, rz_sources, known, later)


def in_chunks(
    given: Columns, size: int, compute: Callable[[Columns, int], Columns], step: int = CHUNK_ROWS
) -> Columns:
    """Return the columns of `compute(chunk, its size)` for all cases, `step` of them at a time."""
    results: Columns = {}
    for rows in chunks(size, step):
        try:
            part = compute(take(given, rows), rows.stop - rows.start)
        except InputError as error:
            raise InputError(error.problem, error.column, rows.start + (error.row or 0)) from None
        if not results:
            results = {name: np.empty(size, column.dtype) for name, column in part.items()}
        for name, column in part.items():
            results[name][rows] = column
    return results


def note_text(flags: Columns) -> Array:
    """Return the `note` column: each row's codes, joined by semicolons.

    `flags` has, under a note's code, whether it stands on each row.
    """
    # Each note that stands anywhere doubles the list of texts, and is one bit of a row's index.
    texts = [""]
    index = np.zeros(1, np.intp)
    for code in NOTES:
        if code in flags and flags[code].any():
            index = index + len(texts) * flags[code]
            texts += [f"{text};{code}" if text else code for text in texts]
    return np.array(texts, dtype=object)[index]


def joined_notes(first: Array, second: Array) -> Array:
    """Return two columns of notes as one, with each row's codes in their usual order."""
    pairs, index = distinct(list(zip(*np.broadcast_arrays(first, second), strict=True)))
    code_lists = [";".join(pair).split(";") for pair in pairs]
    texts = [";".join(code for code in NOTES if code in codes) for codes in code_lists]
    return np.array(texts, object)[index]


def note_lines(notes: Collection[str], without: Collection[str] = ()) -> Iterator[str]:
    """Yield a line that explains each code in this `note` column, but for those `without`."""
    code_lists = [note.split(";") for note in set(notes)]
    for code, meaning in NOTES.items():
        stands = [code in codes for codes in code_lists]
        if code in without or not any(stands):
            continue
        if all(stands) and len(notes) > 1:
            yield f"{code} (all rows): {meaning}"
        else:
            yield f"{code}: {meaning}"
