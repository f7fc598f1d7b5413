"""Logs of measured absorption or of a received level, read whole."""

import contextlib
import re
import sys
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs.columns import flatten, numbers
from absorpcli.inputs.notation import tidy
from absorpcli.inputs.quantities import INPUTS
from absorpcli.logs.delimited import TextRows
from absorpcli.logs.detect_columns import FileOptions, listed
from absorpcli.logs.reader import InputFile
from absorpcli.logs.rows import Block, Bulletin, Rows, hour_columns
from absorpcli.store.files import Source

LIMIT_BYTES = 1_000_000_000
LIMIT_LINES = 10_000_000

# Bulletins give a bound, as in >50, or a letter that says why there is no value.
_MARKS = r"|[-—?.*]+|#?n[/.]?a\.?|nan|null|none|nil|missing|n\.?d\.?|-?9999?([.,](0+|9+))?"
_MISSING = re.compile(rf"(?i:{_MARKS})|[<>≤≥]=? ?[-\d.,]+|[A-Z]{{1,2}}")
_NO_ABSORPTION = re.compile(r"-99([.,](0+|9+))?|[\d.,]+[A-Z]")  # as levels, -99 and 0.5V are values
_NO_VOLTS = re.compile(r"-.*|[0.,]+")


class Observations(NamedTuple):
    name: str
    measure: str  # "observed_db", "level" or "snr"
    inputs: Columns
    values_db: Array
    lines: Array  # in their files; for arrays, the index
    skipped: int  # blank or marked missing
    labels: Columns  # the text of further columns that were asked for
    files: Sequence[InputFile] = ()
    ends: Sequence[int] = ()  # the row at which each file has ended

    @property
    def advice(self) -> list[Advice]:
        return [each for file in self.files for each in file.advice]

    def where(self, row: int) -> str:
        return (
            self._file(row).rows.where(self.lines[row])
            if len(self.files) > 1
            else f"line {self.lines[row]}"
        )

    @contextlib.contextmanager
    def locating_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if not self.files:
                raise
            line = None if error.row is None else self.lines[error.row]
            raise self._file(error.row or 0).located(error, line) from None

    def _file(self, row: int) -> InputFile:
        return self.files[int(np.searchsorted(self.ends, row, side="right"))]


def observations_from_arrays(measure: str, values: object, inputs: Columns) -> Observations:
    """NaN marks an observation that is missing."""
    try:
        values_db: Array = np.ma.filled(np.ma.array(values, dtype=float), np.nan)
    except (TypeError, ValueError):
        raise InputError("expected an array of numbers", measure) from None
    columns, shape = flatten(inputs | {measure: values_db})
    values_db = np.broadcast_to(columns.pop(measure), int(np.prod(shape)))
    rows = np.flatnonzero(~np.isnan(values_db))
    if not len(rows):
        raise InputError("there are no observations", measure)
    known_db = numbers("observed_db" if measure == "observed_db" else "level", values_db[rows])
    return Observations(
        "observations", measure, take(columns, rows), known_db, rows, len(values_db) - len(rows), {}
    )


def read_observations(
    sources: Sequence[Source | Rows],
    options: Columns,
    reading: FileOptions,
    level: str | None = None,
    snr: str | None = None,
    by: Sequence[str] = (),
) -> Observations:
    """`level` or `snr` is the heading of a column that stands in for observed_db. `by` are wanted as labels."""
    if level is not None and snr is not None:
        raise InputError("give only one of --level and --snr")
    stated = any(key.startswith("level") for key in reading.column)
    measure = (
        "snr" if snr is not None else "level" if level is not None or stated else "observed_db"
    )
    if (heading := snr if level is None else level) is not None and not stated:
        reading = reading._replace(column={**reading.column, "level": heading})

    gathered = _Gathered("observed_db" if measure == "observed_db" else "level", by)
    for source in sources:
        rows = (
            source
            if isinstance(source, Rows)
            else TextRows(source, reading, LIMIT_BYTES, LIMIT_LINES)
        )
        gathered.add(_open(rows, gathered.value, options, reading))
    names = [Path(file.name).name for file in gathered.files]
    name = names[0] + (f" and {len(names) - 1} more" if len(names) > 1 else "")
    if not gathered.sizes:
        reason = f": all {gathered.skipped} are blank or marked missing" if gathered.skipped else ""
        raise InputError(f"{name} holds no observations{reason}")
    inputs = gathered.joined()
    values_db, lines = (
        np.broadcast_to(inputs.pop(key), gathered.ends[-1]) for key in (gathered.value, "line")
    )
    labels = {key: inputs.pop(f"by {key}") for key in by if f"by {key}" in inputs}
    files, ends = gathered.files, gathered.ends
    return Observations(
        name, measure, inputs, values_db, lines, gathered.skipped, labels, files, ends
    )


def _open(rows: Rows, value: str, options: Columns, reading: FileOptions) -> InputFile:
    headings = rows.headings
    has_values = any(
        h.name in ("observed_db", "absorption_db", "hour") or h.text in reading.headings
        for h in headings
    )
    if hour_columns([heading.text for heading in headings]) and not has_values:
        rows = Bulletin(
            rows,
            next((text for key, text in reading.column.items() if key.startswith("level")), value),
        )
    wanted = {*INPUTS[value], value} - {
        "fl_mhz",
        "noise",
    }  # a log's own `noise` is a level, and no kind of place
    file = InputFile(rows, wanted, options, reading)
    if value not in file.columns:
        problem = f"{rows.name} has no observed_db column; its columns are {listed(headings)}"
        raise InputError(
            f"{problem}\nName one with --column observed_db=HEADING, or with --level or --snr."
        )
    return file


class _Gathered:
    """The observations of several files, block by block. A value that a block's rows share is kept once."""

    def __init__(self, value: str, by: Collection[str]) -> None:
        self.value, self.by, self.skipped = value, by, 0
        self.files: list[InputFile] = []
        self.ends: list[int] = []
        self.sizes: list[int] = []
        self._parts: dict[str, list[Array]] = {}

    def add(self, file: InputFile) -> None:
        label_at = {name: at for name in self.by if (at := _label_column(file, name)) is not None}
        for whole in file.blocks():
            block = self._without_missing(file, whole)
            self.skipped += whole.size - block.size
            for rows, inputs in file.groups(block) if block.size else ():
                part = (
                    {"utc_offset": np.zeros(1)}
                    | inputs
                    | {"line": block.lines[rows].astype(np.int32)}
                )
                for name, at in label_at.items():
                    part[f"by {name}"] = np.array(
                        [sys.intern(cell.strip()) for cell in block.cells(at)], object
                    )[rows]
                if self.sizes and (odd := part.keys() ^ self._parts.keys()):
                    where = file.rows.where(block.lines[rows[0]])
                    raise InputError(f"{where}: every row must give {min(odd)}, or none")
                for name, column in part.items():
                    if column.size not in (1, len(rows)):
                        raise InputError("give one value here, or one for each row", name)
                    shared = (column == column.flat[0]).all()
                    self._parts.setdefault(name, []).append(
                        column.ravel()[:1].copy() if shared else column
                    )
                self.sizes.append(len(rows))
        self.files.append(file)
        self.ends.append(sum(self.sizes))
        if self.ends[-1] > LIMIT_LINES:
            raise InputError(
                f"with {file.name}, the observations pass the limit of {LIMIT_LINES:,}"
            )

    def joined(self) -> Columns:
        columns = {}
        while self._parts:
            name, parts = self._parts.popitem()
            shared = all(part.size == 1 and part == parts[0] for part in parts)
            columns[name] = (
                parts[0]
                if shared
                else np.concatenate(list(map(np.broadcast_to, parts, self.sizes)))
            )
        return columns

    def _without_missing(self, file: InputFile, block: Block) -> Block:
        column = file.columns[self.value]
        also = (
            _NO_ABSORPTION
            if self.value == "observed_db"
            else _NO_VOLTS
            if column.form in ("v", "w")
            else _MISSING
        )
        cells = block.cells(column.at)
        missing = {
            cell
            for cell in set(cells)
            if _MISSING.fullmatch(tidy(cell)) or also.fullmatch(tidy(cell))
        }
        return (
            block.rows(np.flatnonzero([cell not in missing for cell in cells]))
            if missing
            else block
        )


def _label_column(file: InputFile, name: str) -> int | None:
    """The column with this heading or this input. None for a part of the date that the caller can work out."""
    key = name.strip().lower()
    for at, heading in enumerate(file.rows.headings):
        if key in (heading.key, heading.name):
            return at
    if key in ("year", "month", "hour"):
        return None
    if key not in file.columns:
        choices = f"{listed(file.rows.headings)}, or year, month or hour"
        raise InputError(f"{file.name} has no column {quoted(name)}; choose from {choices}", "by")
    return file.columns[key].at
