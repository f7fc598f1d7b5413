"""Predictions in batches, from a sweep of options or from the rows of a file."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.batches.sheet import Sheet, chosen_columns
from absorpcli.batches.sweep import BLOCK_ROWS, Sweep
from absorpcli.engine.choice import COS_CHI_MODELS
from absorpcli.errors import InputError
from absorpcli.inputs.quantities import ENDS, INDICES, column_names, used_for
from absorpcli.inputs.spellings import with_decimal_point

if TYPE_CHECKING:
    from absorpcli.logs.reader import InputFile

Predictor = Callable[[Columns], Columns]


class Batch(NamedTuple):
    sheet: Sheet  # what is written
    results: Columns  # every output column


class Swept:
    """Every combination of the options. `trim` drops the hours that a station's model does not cover."""

    def __init__(self, sweep: Sweep, predictor: Predictor, asked: Sequence[str], trim: bool) -> None:
        self.sweep, self.predictor, self.asked, self.trim = sweep, predictor, asked, trim
        self.size: int | None = sweep.size
        self.names = {axis.name for axis in sweep.axes}
        self.numeric: list[str] = []

    def __iter__(self) -> Iterator[Batch]:
        if self.sweep.size > BLOCK_ROWS:
            self.predictor(self.sweep.corners())
        for inputs in self.sweep.blocks():
            results = self.predictor(inputs)
            if self.trim:
                covered = [not ("outside_hours" in note or "outside_cos" in note) for note in results["note"]]
                if any(covered) or self.sweep.size > BLOCK_ROWS:
                    results = take(results, np.flatnonzero(covered))
            names = chosen_columns(self.asked, list(results))
            yield Batch(Sheet(names, [results[name] for name in names]), results)


class Listed:
    """A file's rows, with the results after the file's own columns or in place of those of the same name."""

    def __init__(
        self,
        source: str,
        sweep: Sweep,
        predictor: Predictor,
        asked: Sequence[str],
        as_csv: bool,
        oblique: bool,
        model: str,
    ) -> None:
        self.file, self.predictor = _open(source, sweep, oblique, model), predictor
        csv, options = self.file.csv, self.file.options
        own = [heading.text.strip().lower() for heading in csv.headings]
        self.size: int | None = None
        self.names = {*self.file.at, *options}
        self.numeric = [csv.headings[at].text for name, at in self.file.at.items() if name != "date"]

        every = column_names(oblique, ends="tx_lat" in self.names)
        added = (["rz"] if self.names.isdisjoint(INDICES) else []) + every[every.index("cos_chi") :]
        # Each output column is a result's name, or the place of one of the file's columns.
        usual: list[tuple[str, str | int]] = [
            (h.text, own[at] if own[at] in added else at) for at, h in enumerate(csv.headings)
        ]
        usual += [(name, name) for name in added if name not in own]
        known: dict[str, str | int] = {name: name for name in every} | dict(usual)
        names = chosen_columns(asked, [name for name, _ in usual], every)
        self.layout = [(name, known[name]) for name in names] if asked else usual
        replaced = set(own) & set(added)
        self.replaces_own_columns = bool(replaced) and not csv.is_earlier_output
        self.may_lead = as_csv and not replaced and not asked

    def __iter__(self) -> Iterator[Batch]:
        names, empty = [name for name, _ in self.layout], True
        for block in self.file.blocks():
            parts = []
            for rows, inputs in self.file.groups(block):
                with self.file.locating_errors(block.lines[rows]):
                    parts.append((rows, self.predictor(inputs)))
            results = _in_order(parts, len(block.lines))
            lead = block.as_csv() if self.may_lead else None
            rest = self.layout[len(self.file.csv.headings) :] if lead else self.layout
            columns = [results[at] if isinstance(at, str) else self._passed_on(block.columns[at], at) for _, at in rest]
            empty = False
            yield Batch(Sheet(names, columns, lead), results)
        if empty:
            yield Batch(Sheet(names, [[] for _ in names]), {})

    def _passed_on(self, cells: list[str], at: int) -> list[str]:
        """The output is parted by commas, so an input's decimal comma becomes a point."""
        if self.file.csv.delimiter == "," or at not in self.file.at.values() or at == self.file.at.get("date"):
            return cells
        return list(map(with_decimal_point, cells))


def _open(source: str, sweep: Sweep, oblique: bool, model: str) -> "InputFile":
    from absorpcli.logs.reader import InputFile
    from absorpcli.logs.rows import CsvFile

    options, csv = sweep.single(), CsvFile(source)
    in_file = {heading.name for heading in csv.headings if heading.name}
    if not oblique and (path := in_file & {*ENDS, "distance_km", "fv_mhz"}):
        raise InputError(f"{csv.name} describes paths ({min(path)}); use `absorpcli oblique --input`")
    readable = set(used_for("vertical", "path") if oblique else used_for("vertical"))
    if csv.is_earlier_output and "hour" not in in_file and model not in COS_CHI_MODELS:
        readable.remove("cos_chi")  # it is a result there
    file = InputFile(csv, readable, options, sweep.default_offset)
    if not file.at:
        raise InputError(f"{csv.name} has no column that sets a case; name some of {','.join(sorted(readable))}")
    return file


def _in_order(parts: list[tuple[Array, Columns]], size: int) -> Columns:
    if len(parts) == 1:
        return {name: np.broadcast_to(column, size) for name, column in parts[0][1].items()}
    results: Columns = {}
    for rows, columns in parts:
        for name, column in columns.items():
            results.setdefault(name, np.full(size, np.nan).astype(column.dtype))[rows] = column
    return results
