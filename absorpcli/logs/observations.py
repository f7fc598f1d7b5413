"""A log of measured absorption, read whole."""

import contextlib
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.engine.defaults import names_a_place, settle, solar_index
from absorpcli.engine.setup import Setup
from absorpcli.errors import InputError, quoted
from absorpcli.inputs.columns import flatten, numbers
from absorpcli.inputs.quantities import INPUTS
from absorpcli.inputs.spellings import tidy
from absorpcli.logs.reader import InputFile
from absorpcli.logs.rows import CsvFile
from absorpcli.store.text import Source

LIMIT_BYTES = 1_000_000_000
LIMIT_LINES = 10_000_000

_MISSING = re.compile(
    r"|[-—?.*]+|#?n[/.]?a\.?|nan|null|none|nil|missing|n\.?d\.?|(-99|-?9999?)([.,](0+|9+))?", re.IGNORECASE
)


class Observations(NamedTuple):
    name: str
    inputs: Columns
    observed_db: Array
    lines: Array  # in the file; for arrays, the index
    skipped: int  # blank or marked missing
    labels: Columns  # the text of further columns that were asked for
    file: InputFile | None = None

    def locating_errors(self) -> contextlib.AbstractContextManager[None]:
        return self.file.locating_errors(self.lines) if self.file else contextlib.nullcontext()


def settle_observations(log: Observations, setup: Setup) -> Columns:
    """Observations have no defaults: they must say where, when and on what frequency they were made."""
    if not names_a_place(log.inputs):
        raise InputError("the observations give no place; add --at, or --tx and --rx")
    if not log.inputs.keys() & {"freq_mhz", "fv_mhz"}:
        raise InputError("the observations give no frequency; add a freq_mhz column, or --freq")
    if not log.inputs.keys() & {"date", "month"}:
        raise InputError("the observations give no date; add a date column, year and month, or --date")
    given, _ = settle(log.inputs, setup.station, noon_by_default=False)
    solar_index(given, setup)
    return given


def observations_from_arrays(observed_db: object, keywords: Columns) -> Observations:
    """NaN marks an observation that is missing."""
    try:
        values: Array = np.ma.filled(np.ma.array(observed_db, dtype=float), np.nan)
    except (TypeError, ValueError):
        raise InputError("expected an array of numbers", "observed_db") from None
    columns, shape = flatten(keywords | {"observed_db": values})
    values = np.broadcast_to(columns.pop("observed_db"), int(np.prod(shape)))
    rows = np.flatnonzero(~np.isnan(values))
    if not len(rows):
        raise InputError("there are no observations", "observed_db")
    known_db, skipped = numbers("observed_db", values[rows]), len(values) - len(rows)
    return Observations("observations", take(columns, rows), known_db, rows, skipped, {})


def read_observations(source: Source, options: Columns, label_columns: Sequence[str] = ()) -> Observations:
    csv = CsvFile(source, LIMIT_BYTES, LIMIT_LINES)
    names = [heading.name for heading in csv.headings]
    if "observed_db" not in names:
        if "absorption_db" not in names:
            raise InputError(f"{csv.name} has no observed_db column; its columns are {_listed(csv)}")
        csv.headings = [h._replace(name="observed_db") if h.name == "absorption_db" else h for h in csv.headings]
    file = InputFile(csv, {*INPUTS["oblique"], "observed_db"} - {"fl_mhz"}, options)
    label_at = {name: at for name in label_columns if (at := _find_column(csv, name)) is not None}

    parts: list[Columns] = []
    lines: list[Array] = []
    labels: dict[str, list[Array]] = {name: [] for name in label_at}
    skipped = 0
    for whole in file.blocks():
        cells = whole.columns[file.at["observed_db"]]
        missing = {cell for cell in set(cells) if _MISSING.fullmatch(tidy(cell))}
        block = whole.rows(np.flatnonzero([cell not in missing for cell in cells])) if missing else whole
        skipped += len(whole.lines) - len(block.lines)
        for rows, keywords in file.groups(block) if len(block.lines) else ():
            if parts and (odd := keywords.keys() ^ parts[0].keys()):
                raise InputError(f"{csv.name}, line {block.lines[rows[0]]}: every row must give {min(odd)}, or none")
            parts.append(keywords)
            lines.append(block.lines[rows])
            for name, at in label_at.items():
                labels[name].append(np.array([sys.intern(cell.strip()) for cell in block.columns[at]], object)[rows])
    if not parts:
        reason = f": all {skipped} are blank or marked missing" if skipped else ""
        raise InputError(f"{csv.name} holds no observations{reason}")

    joined: Columns = {
        name: value if value is file.options.get(name) else np.concatenate([part[name] for part in parts])
        for name, value in parts[0].items()
    }
    observed_db = joined.pop("observed_db")
    texts = {name: np.concatenate(pieces) for name, pieces in labels.items()}
    return Observations(Path(csv.name).name, joined, observed_db, np.concatenate(lines), skipped, texts, file)


def _find_column(csv: CsvFile, name: str) -> int | None:
    """The column with this heading. None for a part of the date that the caller can work out."""
    for at, heading in enumerate(csv.headings):
        if name.strip().lower() in (heading.text.strip().lower(), heading.name):
            return at
    if name not in ("year", "month", "hour"):
        choices = f"{_listed(csv)}, or year, month or hour"
        raise InputError(f"{csv.name} has no column {quoted(name)}; choose from {choices}", "by")
    return None


def _listed(csv: CsvFile) -> str:
    return ", ".join(h.text if h.text.isidentifier() else quoted(h.text) for h in csv.headings[:30])
