"""Results for the rows of a file, each with every combination of the options."""

from collections.abc import Iterator

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.batches.layout import Layout
from absorpcli.batches.sheet import Batch, Job, Sheet
from absorpcli.batches.sweep import BLOCK_ROWS, Sweep
from absorpcli.engine.defaults import usual_day
from absorpcli.errors import InputError
from absorpcli.logs.blocks import Block
from absorpcli.logs.reader import InputFile


class Listed:
    """With `as_csv`, the file's rows may go into the output as they stand."""

    def __init__(self, job: Job, sweep: Sweep, file: InputFile, as_csv: bool) -> None:
        if both := [name for name in sweep.several if name in file.overruled]:
            problem = f"{file.name} has a column for this, so several values cannot multiply its rows"
            raise InputError(f"{problem}; give one value, or --ignore the column", both[0])
        sweep.add_values(usual_day(job.command, {*sweep.names, *file.gives}))
        self.job, self.sweep, self.file = job, sweep, file
        self.layout = Layout(job, sweep, file)
        self.may_lead = as_csv and self.layout.starts_with_file
        self.size: int | None = None
        self.names = {*file.gives, *sweep.names}
        self.numeric = file.numeric_headings

    @property
    def station_columns(self) -> list[int]:
        """If this is a list of stations and not a log, the places of the output columns that describe each."""
        read = {column.at for column in self.file.columns.values()}
        own = [at for at, source in enumerate(self.layout.sources) if isinstance(source, int)]
        unread = [at for at in own if self.layout.sources[at] not in read]
        return [] if "hour" in self.file.gives else unread or own[:1]

    def __iter__(self) -> Iterator[Batch]:
        empty = True
        for block in self.file.blocks():
            empty, groups, times = False, list(self.file.groups(block)), self.sweep.size
            lead = block.as_csv() if self.may_lead else None
            for piece in chunks(block.size, block.size if times == 1 else max(BLOCK_ROWS // times, 1)):
                for span in chunks(times, BLOCK_ROWS):  # more than one only if the piece is a single row
                    parts = (self._results(block, rows, inputs, piece, span) for rows, inputs in groups)
                    results = in_order([part for part in parts if part])
                    rows = results.pop("row") if times > 1 else slice(None)
                    yield Batch(self._sheet(block, lead, rows, results), results)
        if empty:
            yield Batch(Sheet(self.layout.names, [[] for _ in self.layout.names]), {})

    def _results(self, block: Block, rows: Array, inputs: Columns, piece: slice, span: slice) -> Columns:
        """For those of a group's rows that lie in the piece, each with a span of the combinations."""
        if self.sweep.size > 1:
            some = np.arange(*np.searchsorted(rows, [piece.start, piece.stop]))
            numbers = np.arange(span.start, span.stop)
            if not len(some):
                return {}
            options = self.sweep.at(np.tile(numbers, len(some)))
            inputs = take(inputs | {"row": rows}, np.repeat(some, len(numbers)))
            inputs |= {name: options[name] for name in self.sweep.several}
            size = len(some) * len(numbers)
            inputs = self.sweep.across_clock_changes(inputs | {"row": np.broadcast_to(inputs["row"], size)}, size)
            rows = inputs.pop("row")
        with self.file.locating_errors(block.lines[rows]):
            results = self.job.compute(inputs).everything
        return {name: np.broadcast_to(column, len(rows)) for name, column in results.items()} | {"row": rows}

    def _sheet(self, block: Block, lead: list[str] | None, rows: Array | slice, results: Columns) -> Sheet:
        def repeated(cells: list[str]) -> list[str]:
            return cells if isinstance(rows, slice) else list(map(cells.__getitem__, rows.tolist()))

        blank = np.broadcast_to(np.nan, len(results["note"]))
        sources = self.layout.sources[len(self.file.headings) :] if lead else self.layout.sources
        columns = [
            results.get(at, blank) if isinstance(at, str) else repeated(self.file.passed_on(block, at))
            for at in sources
        ]
        return Sheet(self.layout.names, columns, repeated(lead) if lead else None)


def in_order(parts: list[Columns]) -> Columns:
    """The groups' results in the order of the file's rows. What only some groups have is empty in the others."""
    if len(parts) == 1:
        return parts[0]
    order = np.argsort(np.concatenate([part["row"] for part in parts]), kind="stable")
    kinds = {name: column.dtype for part in parts for name, column in part.items()}

    def column(part: Columns, name: str) -> Array:
        blank = "" if kinds[name] == "O" else np.nan
        return part[name] if name in part else np.full(len(part["row"]), blank, kinds[name])

    return {name: np.concatenate([column(part, name) for part in parts])[order] for name in kinds}
