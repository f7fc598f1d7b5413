"""Logs of measured absorption or of a received level, read whole for `fit` and `compare`."""

import contextlib
import re
import sys
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.engine.stations import station_radios
from absorpcli.errors import AdviceList, InputError, quoted
from absorpcli.inputs.columns import flatten, numbers
from absorpcli.inputs.notation import tidy
from absorpcli.inputs.quantities import MEASURED_INPUTS, QUANTITIES, RADIO_DEFAULTS
from absorpcli.logs.bulletin import Bulletin, hour_columns
from absorpcli.logs.cell_formats import FileColumn
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.headings import list_headings
from absorpcli.logs.opening import Purpose, open_log
from absorpcli.logs.reader import InputFile
from absorpcli.logs.rows import Block, ColumnParts, Rows
from absorpcli.store.files import Source

LIMIT_BYTES = 1_000_000_000
LIMIT_LINES = 10_000_000

# A cell without a value is blank or has a usual mark. Bulletins also give a bound, as in >50, or
# letters that say why there is no value.
_MARKS = r"|[-—?.*]+|#?n[/.]?a\.?|nan|null|none|nil|missing|n\.?d\.?|-?9999?([.,](0+|9+))?"
_NO_VALUE = rf"(?i:{_MARKS})|[<>≤≥]=? ?[-\d.,]+|[A-Z]{{1,2}}"
_NO_LEVEL_DB = re.compile(_NO_VALUE)
_NO_VOLTS_OR_WATTS = re.compile(rf"{_NO_VALUE}|-.*|[0.,]+")
# As levels, -99 and 0.5V would be values.
_NO_ABSORPTION = re.compile(rf"{_NO_VALUE}|-99([.,](0+|9+))?|[\d.,]+[A-Z]")
_NOT_READ = ("fl_mhz", "noise")  # a log's own `noise` is a level, and no kind of surroundings
_SPOT_REPORT = "measured_db"  # the heading of the SNR in every named format


class Observations(NamedTuple):
    """Measured values, with the inputs of each. An input that all share has one value."""

    name: str  # for titles and messages
    measure: str  # "observed_db", "level" or "snr"
    inputs: Columns
    values_db: Array
    lines: Array  # in their files; for arrays, the index
    skipped: int  # blank or marked missing
    labels: Columns  # the text of further columns that were asked for
    files: Sequence[InputFile] = ()
    ends: Sequence[int] = ()  # the row at which each file has ended

    def where(self, row: int) -> str:
        """Return an observation's line, and its file if there are several."""
        if len(self.files) > 1:
            return self._file(row).rows.where(self.lines[row])
        return f"line {self.lines[row]}"

    @contextlib.contextmanager
    def locating_errors(self) -> Iterator[None]:
        """Give an error about one of the observations its place in its file."""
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
    """Return values that are given in Python as observations. NaN marks a missing one."""
    try:
        values_db: Array = np.ma.filled(np.ma.array(values, dtype=float), np.nan)
    except (TypeError, ValueError):
        raise InputError("expected an array of numbers", measure) from None
    columns, shape = flatten(inputs | {measure: values_db})
    values_db = np.broadcast_to(columns.pop(measure), int(np.prod(shape)))
    rows = np.flatnonzero(~np.isnan(values_db))
    if not len(rows):
        raise InputError("there are no observations", measure)
    return Observations(
        name="observations",
        measure=measure,
        inputs=take(columns, rows),
        values_db=numbers(_quantity_of(measure), values_db[rows]),
        lines=rows,
        skipped=len(values_db) - len(rows),
        labels={},
    )


def read_observations(
    sources: Sequence[Source | Rows],
    options: Columns,
    reading: FileOptions,
    advice: AdviceList,
    level: str | None = None,
    snr: str | None = None,
    by: Sequence[str] = (),
) -> Observations:
    """Read some logs as one set of observations.

    `level` or `snr` is the heading of a column that stands in for observed_db. `by` are the
    columns whose text is wanted as labels. A log in a named format gives its SNR.
    """
    if level is not None and snr is not None:
        raise InputError("give only one of --level and --snr")
    measure = "observed_db"
    if snr is not None:
        measure = "snr"
    elif level is not None or _level_heading(reading) is not None:
        measure = "level"
    heading = snr if level is None else level

    def open_table(rows: Rows) -> InputFile:
        return _open_table(rows, options, _with_level(reading, heading, rows), advice)

    purpose = Purpose(
        open_table,
        options,
        advice,
        needs_snr=True,
        limit_bytes=LIMIT_BYTES,
        limit_lines=LIMIT_LINES,
    )
    collector = _Collector(by)
    for source in sources:
        file = open_log(source, reading, purpose)
        if measure == "observed_db" and file.rows.is_named_format:
            measure = "snr"
        collector.add(file)
    return collector.observations(measure)


def _with_level(reading: FileOptions, heading: str | None, rows: Rows) -> FileOptions:
    """Return the options with the heading of --level or --snr as one more --column."""
    if rows.is_named_format and (heading is None or heading.lower() == "snr"):
        heading = _SPOT_REPORT
    if heading is None or _level_heading(reading) is not None:
        return reading
    return reading._replace(column={**reading.column, "level": heading})


def _quantity_of(measure: str) -> str:
    """Return the quantity that a measure is read as. An SNR is read as any other level."""
    return "observed_db" if measure == "observed_db" else "level"


def _level_heading(reading: FileOptions) -> str | None:
    """Return the heading that --column gives as the level, in any form, or None."""
    return next((text for key, text in reading.column.items() if key.startswith("level")), None)


def _open_table(
    rows: Rows, options: Columns, reading: FileOptions, advice: AdviceList
) -> InputFile:
    """Return a table of measured values. It may be a bulletin."""
    quantity = "observed_db" if _level_heading(reading) is None else "level"
    headings = rows.headings
    has_one_value_a_row = any(
        heading.name in ("observed_db", "absorption_db", "hour") or heading.text in reading.headings
        for heading in headings
    )
    if hour_columns([heading.text for heading in headings]) and not has_one_value_a_row:
        rows = Bulletin(rows, _level_heading(reading) or quantity)
    wanted = {*MEASURED_INPUTS[quantity], quantity}.difference(_NOT_READ)
    file = InputFile(rows, wanted, options, reading, advice)
    if quantity not in file.columns:
        problem = f"{rows.name} has no observed_db column"
        remedy = "Name one with --column observed_db=HEADING, or with --level or --snr."
        raise InputError(f"{problem}; its columns are {list_headings(headings)}\n{remedy}")
    return file


class _Collector:
    """Gathers the observations of several files, a group of rows at a time."""

    def __init__(self, by: Collection[str]) -> None:
        self._by = by
        self._skipped = 0
        self._files: list[InputFile] = []
        self._ends: list[int] = []
        self._groups = ColumnParts()

    def add(self, file: InputFile) -> None:
        """Read a whole file."""
        measured = file.columns.get("level") or file.columns["observed_db"]
        label_columns = {
            name: at for name in self._by if (at := _label_column(file, name)) is not None
        }

        def with_values(whole_block: Block) -> Block:
            block = _with_values(whole_block, measured)
            self._skipped += whole_block.size - block.size
            return block

        for block in file.blocks(select=with_values):
            labels = {f"by {name}": _labels(block, at) for name, at in label_columns.items()}
            for rows, inputs in file.groups(block):
                group = {"utc_offset": np.zeros(1)} | _for_blank_cells(file, inputs) | inputs
                group |= take(labels, rows)
                group["line"] = block.lines[rows].astype(np.int32)
                self._add_group(file, group)
        self._files.append(file)
        self._ends.append(self._groups.size)
        if self._ends[-1] > LIMIT_LINES:
            limit = f"the limit of {LIMIT_LINES:,}"
            raise InputError(f"with {file.name}, the observations pass {limit}")

    def observations(self, measure: str) -> Observations:
        """Return all that has been added. This can be done only once."""
        name = Path(self._files[0].name).name
        if len(self._files) > 1:
            name += f" and {len(self._files) - 1} more"
        if not self._groups.sizes:
            reason = f": all {self._skipped} are blank or marked missing" if self._skipped else ""
            raise InputError(f"{name} holds no observations{reason}")
        columns = self._groups.joined()
        count = self._ends[-1]
        values_db = np.broadcast_to(columns.pop(_quantity_of(measure)), count)
        lines = np.broadcast_to(columns.pop("line"), count)
        labels = {key: columns.pop(f"by {key}") for key in self._by if f"by {key}" in columns}
        return Observations(
            name, measure, columns, values_db, lines, self._skipped, labels, self._files, self._ends
        )

    def _add_group(self, file: InputFile, group: Columns) -> None:
        size = len(group["line"])
        for name in group.keys() ^ self._groups.parts.keys():
            if name in QUANTITIES and QUANTITIES[name].use == "derived":  # only some have names
                unnamed = np.array([""], object)
                group.setdefault(name, unnamed)
                self._groups.parts.setdefault(name, [unnamed] * len(self._groups.sizes))
        if self._groups.sizes and (uneven := group.keys() ^ self._groups.parts.keys()):
            where = file.rows.where(group["line"][0])
            raise InputError(f"{where}: every row must give {min(uneven)}, or none")
        for name, column in group.items():
            if column.size not in (1, size):
                raise InputError("give one value here, or one for each row", name)
        self._groups.add(group, size)


def _with_values(block: Block, measured: FileColumn) -> Block:
    """Return a block without the rows whose measured value is blank or marked as missing."""
    if measured.name == "observed_db":
        no_value = _NO_ABSORPTION
    elif measured.form in ("v", "w"):
        no_value = _NO_VOLTS_OR_WATTS
    else:
        no_value = _NO_LEVEL_DB
    cells = block.cells(measured.at)
    missing = {cell for cell in set(cells) if no_value.fullmatch(tidy(cell))}
    if not missing:
        return block
    return block.rows(np.flatnonzero([cell not in missing for cell in cells]))


def _for_blank_cells(file: InputFile, inputs: Columns) -> Columns:
    """Return what stands in for the radio's inputs that a file has, but these rows leave blank."""
    from_stations = station_radios(inputs)
    return {
        name: from_stations.get(name, np.array([default]))
        for name, default in RADIO_DEFAULTS.items()
        if name in file.columns
    }


def _labels(block: Block, at: int) -> Array:
    return np.array([sys.intern(cell.strip()) for cell in block.cells(at)], object)


def _label_column(file: InputFile, name: str) -> int | None:
    """Return the position of the column with this heading or this input.

    It is None for a part of the date that has no column, which the caller can work out.
    """
    key = name.strip().lower()
    if key == "hour" and file.rows.is_named_format:  # its hours have fractions
        return None
    for at, heading in enumerate(file.rows.headings):
        if key in (heading.key, heading.name):
            return at
    if key in ("year", "month", "hour"):
        return None
    if key not in file.columns:
        choices = f"{list_headings(file.rows.shown_headings)}, or year, month or hour"
        raise InputError(f"{file.name} has no column {quoted(name)}; choose from {choices}", "by")
    return file.columns[key].at
