"""A log of measured absorption, read whole."""

import contextlib
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.columns import numbers
from absorpcli.errors import InputError, quoted
from absorpcli.files.inputs import InputFile, Keywords
from absorpcli.files.rows import CsvFile
from absorpcli.files.text import Source
from absorpcli.setting import flatten
from absorpcli.vocabulary import COLUMNS, tidy

LIMIT_BYTES = 1_000_000_000
LIMIT_LINES = 10_000_000

_MISSING = re.compile(
    r"|[-—?.*]+|#?n[/.]?a\.?|nan|null|none|nil|missing|n\.?d\.?|(-99|-?9999?)([.,](0+|9+))?", re.IGNORECASE
)


class Observations(NamedTuple):
    name: str
    keywords: Keywords
    observed_db: Array
    lines: Array  # in the file; for arrays, the index
    skipped: int  # blank or marked missing
    labels: Columns  # the text of further columns that were asked for
    file: InputFile | None = None

    def locating_errors(self) -> contextlib.AbstractContextManager[None]:
        return self.file.locating_errors(self.lines) if self.file else contextlib.nullcontext()


def observations_from_arrays(observed_db: Any, keywords: Keywords) -> Observations:
    """NaN marks an observation that is missing."""
    try:
        observed_db = np.ma.filled(np.ma.asarray(observed_db, dtype=float), np.nan)
    except (TypeError, ValueError):
        raise InputError("expected an array of numbers", "observed_db") from None
    columns, shape = flatten(keywords | {"observed_db": observed_db})
    values = np.broadcast_to(columns.pop("observed_db"), int(np.prod(shape)))
    rows = np.flatnonzero(~np.isnan(values))
    if not len(rows):
        raise InputError("there are no observations", "observed_db")
    return Observations(
        "observations", take(columns, rows), numbers("observed_db", values[rows]), rows, len(values) - len(rows), {}
    )


def read_observations(source: Source, options: Keywords, label_columns: Sequence[str] = ()) -> Observations:
    csv = CsvFile(source, LIMIT_BYTES, LIMIT_LINES)
    names = [heading.name for heading in csv.headings]
    if "observed_db" not in names:
        if "absorption_db" not in names:
            raise InputError(f"{csv.name} has no observed_db column; its columns are {_listed(csv)}")
        csv.headings = [h._replace(name="observed_db") if h.name == "absorption_db" else h for h in csv.headings]
    file = InputFile(csv, set(COLUMNS) - {"fl_mhz"}, options)
    label_at = {name: at for name in label_columns if (at := _find_column(csv, name)) is not None}

    parts: list[Keywords] = []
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
        raise InputError(
            f"{csv.name} holds no observations" + f": all {skipped} are blank or marked missing" * bool(skipped)
        )

    joined: Keywords = {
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
        raise InputError(
            f"{csv.name} has no column {quoted(name)}; choose from {_listed(csv)}, or year, month or hour", "by"
        )
    return None


def _listed(csv: CsvFile) -> str:
    return ", ".join(h.text if h.text.isidentifier() else quoted(h.text) for h in csv.headings[:30])
