"""The output columns for a file: its own, the inputs that it lacks, and the results.

Results for the rows of a file, each with every combination of the options.

Results for the rows of a data frame.
"""

from collections.abc import Iterator

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.batches.batch import Batch, Job, Sheet, chosen_columns
from absorpcli.batches.sweep import BLOCK_ROWS, Sweep
from absorpcli.engine.dispatch import compute_arrays
from absorpcli.engine.results import Prediction
from absorpcli.engine.settings import Settings
from absorpcli.errors import Advice, InputError
from absorpcli.inputs.commands import COMMANDS, DISTURBED
from absorpcli.inputs.quantities import INDICES
from absorpcli.logs.dataframe import Frame, FrameRows
from absorpcli.logs.detect_columns import FileOptions
from absorpcli.logs.reader import InputFile, open_cases
from absorpcli.logs.rows import Block


class OutputColumns:
    """`sources` says what fills each of the `names`: a result by its name, or a column of the file by its place."""

    def __init__(self, job: Job, sweep: Sweep, file: InputFile) -> None:
        given = {*file.gives, *sweep.names, *job.settings.weather_names}
        every, further = (
            COMMANDS[job.command].column_names(given),
            COMMANDS[job.command].appended_inputs(given),
        )
        if COMMANDS[job.command].has_radios:
            added = _all_lacking(every, further, file)
        else:
            added = _results(job, sweep, file, every, further)
        added += [
            name for name in DISTURBED if file.is_our_output and name in file.headings
        ]  # or they would be stale

        # A result takes the place of a column of its own name. If that is the user's, it follows at the end.
        own = [heading.strip().lower() for heading in file.headings]
        replaced = [at for at, name in enumerate(own) if name in added]
        usual: list[tuple[str, str | int]] = []
        usual += [
            (text, own[at] if at in replaced else at) for at, text in enumerate(file.headings)
        ]
        usual += [(name, name) for name in dict.fromkeys(added) if name not in own]
        for at in replaced:
            if not (file.is_our_output or file.reads_as(at, own[at])):
                name = f"{own[at]}_input"
                while any(name == text.lower() for text, _ in usual):
                    name += "_input"
                usual.append((name, at))
        self.replaces_own_columns = bool(replaced) and not file.holds_results
        self.starts_with_file = not replaced and not job.asked

        known: dict[str, str | int] = {name: name for name in (*every, *further)} | dict(usual)
        self.names = chosen_columns(job.asked, [name for name, _ in usual], known)
        self.sources = (
            [known[name] for name in self.names] if job.asked else [source for _, source in usual]
        )


def _all_lacking(every: list[str], further: list[str], file: InputFile) -> list[str]:
    """So that a row says all that it was computed from. Rz beside another index could not be read back."""
    present = file.gives_as_column | ({"rz"} if file.gives & set(INDICES) else set())
    return [name for name in (*every, *further) if name not in present]


def _results(
    job: Job, sweep: Sweep, file: InputFile, every: list[str], further: list[str]
) -> list[str]:
    """For `predict` and `oblique`: the results, after the inputs that vary or were looked up, or with --full all."""
    setting, results = every[: every.index("cos_chi")], every[every.index("cos_chi") :]
    if job.full:
        wanted = _all_lacking(setting, further, file)
    else:
        wanted = ["rz"] if {*file.gives, *sweep.names}.isdisjoint(INDICES) else []
    if not set(sweep.several).isdisjoint(set(INDICES) - {"rz"}):
        wanted = [name for name in wanted if name != "rz"]
    inputs = [name for name in (*sweep.several, *wanted) if name not in results]
    return [
        *(name for name in inputs if name not in further),
        *results,
        *(name for name in further if name in inputs),
    ]


class FileCases:
    """With `as_csv`, the file's rows may go into the output as they stand."""

    def __init__(self, job: Job, sweep: Sweep, file: InputFile, as_csv: bool) -> None:
        if both := [name for name in sweep.several if name in file.overruled]:
            problem = (
                f"{file.name} has a column for this, so several values cannot multiply its rows"
            )
            raise InputError(f"{problem}; give one value, or --ignore the column", both[0])
        sweep.add_values(COMMANDS[job.command].missing_axes({*sweep.names, *file.gives}))
        self.job, self.sweep, self.file = job, sweep, file
        self.layout = OutputColumns(job, sweep, file)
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
            for piece in chunks(
                block.size, block.size if times == 1 else max(BLOCK_ROWS // times, 1)
            ):
                for span in chunks(
                    times, BLOCK_ROWS
                ):  # more than one only if the piece is a single row
                    parts = (
                        self._results(block, rows, inputs, piece, span) for rows, inputs in groups
                    )
                    results = in_order([part for part in parts if part])
                    rows = results.pop("row") if times > 1 else slice(None)
                    yield Batch(self._sheet(block, lead, rows, results), results)
        if empty:
            yield Batch(Sheet(self.layout.names, [[] for _ in self.layout.names]), {})

    def _results(
        self, block: Block, rows: Array, inputs: Columns, piece: slice, span: slice
    ) -> Columns:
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
            inputs = self.sweep.across_clock_changes(
                inputs | {"row": np.broadcast_to(inputs["row"], size)}, size
            )
            rows = inputs.pop("row")
        with self.file.locating_errors(block.lines[rows]):
            results = self.job.compute(inputs).everything
        return {name: np.broadcast_to(column, len(rows)) for name, column in results.items()} | {
            "row": rows
        }

    def _sheet(
        self, block: Block, lead: list[str] | None, rows: Array | slice, results: Columns
    ) -> Sheet:
        def repeated(cells: list[str]) -> list[str]:
            return cells if isinstance(rows, slice) else list(map(cells.__getitem__, rows.tolist()))

        blank = np.broadcast_to(np.nan, len(results["note"]))
        sources = self.layout.sources[len(self.file.headings) :] if lead else self.layout.sources
        columns = [
            results.get(at, blank)
            if isinstance(at, str)
            else repeated(self.file.passed_on(block, at))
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


def compute_frame(
    command: str, frame: Frame, keywords: Columns, reading: FileOptions, settings: Settings
) -> tuple[Prediction, list[Advice]]:
    """The frame's columns broadcast with the keywords as arrays do. Those that are not read follow the results."""
    rows = FrameRows(frame)
    file = open_cases(rows, command, settings, keywords, reading)
    groups = [group for block in file.blocks() for group in file.groups(block)]
    if len(groups) > 1 and any(values.size > 1 for values in keywords.values()):
        raise InputError(
            "the rows of the data fill different columns, so each keyword must be a single value"
        )
    results = []
    for numbers, inputs in groups or [
        (np.arange(0), keywords | {name: np.empty(0) for name in file.columns})
    ]:
        try:
            results.append(compute_arrays(command, inputs, settings))
        except InputError as error:
            plain = not COMMANDS[command].usual_axes and all(
                values.ndim <= 1 for values in inputs.values()
            )
            raise file.located(
                error, numbers[error.row] if plain and error.row is not None else None
            ) from None

    depth = (
        max((values.ndim for values in keywords.values()), default=1) or 1
    )  # the axis of the frame's rows, plus one
    result = (
        results[0] if len(results) == 1 else _joined([numbers for numbers, _ in groups], results)
    )
    for at, (name, values) in enumerate(rows.arrays.items()):
        if not (name in result.columns and (file.reads_as(at, name) or file.is_our_output)):
            lined_up = values.reshape(-1, *[1] * (len(result.shape) - depth))
            own_name = f"{name}_input" if name in result.columns else name
            result.columns[own_name] = np.broadcast_to(lined_up, result.shape).ravel()
    return result, file.advice


def _joined(rows: list[Array], results: list[Prediction]) -> Prediction:
    parts = [
        result.everything | {"row": np.repeat(numbers, np.prod(result.shape[1:], dtype=int))}
        for numbers, result in zip(rows, results, strict=True)
    ]
    if len({result.shape[1:] for result in results}) > 1:
        raise InputError("give every row of the data an hour and a frequency, or none")
    everything, shape = in_order(parts), (sum(map(len, rows)), *results[0].shape[1:])
    names = max((list(result.columns) for result in results), key=len)
    sources = tuple(dict.fromkeys(source for result in results for source in result.rz_sources))
    return Prediction({name: everything[name] for name in names}, shape, sources, everything)
