"""Cases from a file: each of its rows with every combination of the options, a block at a time.

The reader splits a block into *groups* of rows that fill the same columns. Each group is computed
by itself, and the results are then put back in the file's order.
"""

from collections.abc import Iterator

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, joined_columns, take
from absorpcli.batches.batch import Batch, Job, Sheet
from absorpcli.batches.output_columns import OutputColumns
from absorpcli.batches.sweep import BLOCK_ROWS, Sweep
from absorpcli.errors import InputError
from absorpcli.inputs.commands import COMMANDS
from absorpcli.logs.reader import InputFile
from absorpcli.logs.rows import Block, without_formulas


class FileCases:
    """The batches of a run with --input. With `as_csv`, the file's rows may be copied as they are.

    size     the number of rows to come, or None since it is not known
    names    the inputs that the file or the options give
    numeric  the headings of the user's columns that JSON may write as numbers
    layout   the output's columns
    """

    def __init__(self, job: Job, sweep: Sweep, file: InputFile, as_csv: bool) -> None:
        if overruled := [name for name in sweep.several if name in file.overruled]:
            raise InputError(
                f"{file.name} has a column for this, so several values cannot multiply its rows; "
                "give one value, or --ignore the column",
                overruled[0],
            )
        given = {*sweep.names, *file.gives}
        if "freq_mhz" not in given:
            job.note_usual_frequencies()
        sweep.add_values(COMMANDS[job.command].missing_axes(given))
        self.job = job
        self.sweep = sweep
        self.file = file
        self.layout = OutputColumns(job, sweep, file)
        self.size: int | None = None
        self.names = {*file.gives, *sweep.names}
        self.numeric = file.numeric_headings
        self._guards_text = as_csv and file.rows.is_workbook
        self._copies_rows = as_csv and self.layout.starts_with_file and not self._guards_text
        self._headings = self._guarded(self.layout.names)

    @property
    def station_columns(self) -> list[int]:
        """The positions of the output columns that describe each station of a list.

        Those are the user's columns that are not inputs. A file that gives the hour is a log and
        not a list, and has none.
        """
        if "hour" in self.file.gives:
            return []
        read = {column.at for column in self.file.columns.values()}
        own = [at for at, source in enumerate(self.layout.sources) if isinstance(source, int)]
        return [at for at in own if self.layout.sources[at] not in read]

    def __iter__(self) -> Iterator[Batch]:
        is_empty = True
        for block in self.file.blocks():
            is_empty = False
            yield from self._batches(block)
        if is_empty:  # the header is still written
            yield Batch(Sheet(self._headings, [[] for _ in self.layout.names]), {})

    def _batches(self, block: Block) -> Iterator[Batch]:
        """Yield a block's results, in pieces if the options multiply its rows."""
        groups = list(self.file.groups(block))
        csv_rows = block.as_csv() if self._copies_rows else None
        combinations = self.sweep.size
        piece_rows = block.size if combinations == 1 else max(BLOCK_ROWS // combinations, 1)
        for piece in chunks(block.size, piece_rows):
            for span in chunks(combinations, BLOCK_ROWS):  # several only if the piece is one row
                parts = [self._results(block, rows, inputs, piece, span) for rows, inputs in groups]
                results = in_order([part for part in parts if part])
                source_rows = results.pop("row") if combinations > 1 else None
                yield Batch(self._sheet(block, csv_rows, source_rows, results), results)

    def _results(
        self, block: Block, rows: Array, inputs: Columns, piece: slice, span: slice
    ) -> Columns:
        """Compute those of a group's `rows` that lie in the piece, for a span of the combinations.

        The column `row` says which row of the block each result belongs to.
        """
        if self.sweep.size > 1:
            in_piece = np.arange(*np.searchsorted(rows, [piece.start, piece.stop]))
            if not len(in_piece):
                return {}
            inputs = self._multiplied(inputs | {"row": rows}, in_piece, span)
            rows = inputs.pop("row")
        with self.file.locating_errors(block.lines[rows]):
            results = self.job.compute(inputs).everything
        full_length = {name: np.broadcast_to(column, len(rows)) for name, column in results.items()}
        return full_length | {"row": rows}

    def _multiplied(self, inputs: Columns, cases: Array, span: slice) -> Columns:
        """Return each of these cases once for each combination of the options in the span."""
        numbers = np.arange(span.start, span.stop)
        size = len(cases) * len(numbers)
        options = self.sweep.at(np.tile(numbers, len(cases)))
        inputs = take(inputs, np.repeat(cases, len(numbers)))
        inputs |= {name: options[name] for name in self.sweep.several}
        inputs["row"] = np.broadcast_to(inputs["row"], size)
        return self.sweep.across_clock_changes(inputs, size)

    def _guarded(self, cells: list[str]) -> list[str]:
        """Return the user's cells so that a workbook's text stays text in CSV."""
        return without_formulas(cells) if self._guards_text else cells

    def _sheet(
        self, block: Block, csv_rows: list[str] | None, source_rows: Array | None, results: Columns
    ) -> Sheet:
        """Return the rows to write. Where options multiply them, `source_rows` says which."""

        def for_each_result(cells: list[str]) -> list[str]:
            if source_rows is None:
                return cells
            return list(map(cells.__getitem__, source_rows.tolist()))

        sources = self.layout.sources
        lead = None
        if csv_rows:
            sources = sources[len(self.file.headings) :]
            lead = for_each_result(csv_rows)
        blank = np.broadcast_to(np.nan, len(results["note"]))
        columns: list[Array | list[str]] = []
        for source in sources:
            if isinstance(source, str):
                columns.append(results.get(source, blank))
            else:
                columns.append(for_each_result(self._guarded(self.file.passed_on(block, source))))
        return Sheet(self._headings, columns, lead)


def in_order(parts: list[Columns]) -> Columns:
    """Join the groups' results in the order of their column `row`."""
    if len(parts) == 1:
        return parts[0]
    results = joined_columns(parts)
    return take(results, np.argsort(results["row"], kind="stable"))
