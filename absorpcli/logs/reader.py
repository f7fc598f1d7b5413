"""The rows of a table as columns of inputs, joined with the options."""

import contextlib
import itertools
from collections.abc import Callable, Collection, Iterator, Mapping

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.complete_inputs import complete_inputs, default_zone
from absorpcli.errors import AdviceList, EmptyValue, InputError, quoted
from absorpcli.inputs import times
from absorpcli.inputs.quantities import ENDS, QUANTITIES, RADIO, RADIO_DEFAULTS, Match
from absorpcli.logs import precedence
from absorpcli.logs.bad_rows import SKIP_HINT, ColumnInDoubt
from absorpcli.logs.cell_formats import IF_KNOWN, LONG_OR_SHORT, hold_times_of_day
from absorpcli.logs.convert import SIGN_OFF_PROBLEM, PlaceConverter
from absorpcli.logs.convert_dates import stated_clock
from absorpcli.logs.delimited import body_size, without_footer
from absorpcli.logs.detect_columns import ColumnDetector, detect_columns
from absorpcli.logs.file_options import FileOptions, NeedsColumnOption, ignore_option
from absorpcli.logs.row_inputs import RowInputs
from absorpcli.logs.rows import Block, Rows
from absorpcli.store.coefficient_file import load_coefficients

# How far to read on for a date that shows whether the day or the month comes first.
UNSETTLED_ROWS = 200_000


def _check_place_and_time(inputs: Columns) -> None:
    complete_inputs(inputs, load_coefficients())


class InputFile:
    """A table whose columns have been decided. Making it reads the first block.

    The arguments are:

    wanted          the inputs to read
    options         the inputs that fill in where the file has none
    advice          the run's, which grows until the last block has been read
    default_offset  the clock, if nothing names one or a place
    from_feeds      the inputs that NOAA's feeds give
    several         the options that run through several values
    defaults        what the caller takes for a radio's input that nothing gives
    check           raises an error for a case that cannot be used, for --skip-bad-rows

    Its attributes are:

    headings         the texts of the headings that go into the output
    first_rows       the first block without any footer, or None if there is no row
    columns          the columns that are read, by input
    gives            the inputs that those amount to: a place's coordinates, a timestamp's hour
    gives_as_column  the inputs that the output need not repeat
    overruled        the inputs whose options yield to its columns
    doubts           what its columns give cause to say. A file may be opened only on trial, so
                     these join the advice when its rows are read.
    """

    def __init__(
        self,
        rows: Rows,
        wanted: Collection[str],
        options: Columns,
        reading: FileOptions,
        advice: AdviceList,
        default_offset: float = 0,
        from_feeds: Collection[str] = (),
        several: Collection[str] = (),
        defaults: Mapping[str, float | str] = RADIO_DEFAULTS,
        check: Callable[[Columns], object] = _check_place_and_time,
    ) -> None:
        self.rows = rows
        self.name = rows.name
        self.headings = [heading.text for heading in rows.shown_headings]
        self._skips_bad_rows = reading.skip_bad_rows
        self._defaults = {**RADIO_DEFAULTS, **defaults}
        self._check = check
        self._advice = advice
        self._warned_of: set[str] = set()  # the inputs whose cells have had their one warning

        self._blocks = rows.blocks()
        self.first_rows = self._peek()
        positions = range(len(rows.headings))
        self._sample = [self.first_rows.sample(at) if self.first_rows else [] for at in positions]
        several = {*several, *(name for name, values in options.items() if values.size > 1)}
        detector = ColumnDetector(
            self.name,
            rows.headings,
            self._sample,
            {*wanted, "minute"},
            options,
            from_feeds,
            several,
        )
        detect_columns(detector, reading, rows)
        self.columns = detector.columns
        self._guessed = detector.guessed
        self.doubts = [*rows.doubts, *detector.advice]

        self.gives = self._given_inputs()
        self.gives_as_column = self._inputs_under_their_names(options)
        self.overruled = precedence.overruled_by(self.gives)
        self.holds_results = precedence.holds_results(rows)
        self.is_our_output = precedence.is_our_output(rows, self.first_rows)
        self.options = options | stated_clock(self.name, self.columns, options, self.doubts)
        today = self._today(default_offset)
        self._inputs = RowInputs(
            rows, self.columns, self._sample, self.options, today, reading.skip_bad_rows
        )
        self._advise_of_precedence(options)

    @property
    def numeric_headings(self) -> list[str]:
        """The headings of the columns whose cells JSON may write as numbers."""
        if self.rows.is_named_format:  # all but the words are our own numbers
            return [text for text in self.headings if not text.endswith(("date", "call", "mode"))]
        shown = [column for column in self.columns.values() if column.at < len(self.headings)]
        return [column.heading.text for column in shown if column.name != "date"]

    @property
    def has_lone_kp(self) -> bool:
        """Whether it gives Kp without protons, so that a row may have none."""
        return "kp" in self.columns and self.columns["kp"].form == IF_KNOWN

    def sample_of(self, name: str) -> list[str]:
        """Return the first block's distinct cells of the column of an input, or none."""
        return self._sample[self.columns[name].at] if name in self.columns else []

    def reads_as(self, at: int, name: str) -> bool:
        """Whether the column at this position sets this input, and does not follow from others."""
        is_read = name in self.columns and self.columns[name].at == at
        return is_read and name not in precedence.following_from(self.gives)

    def passed_on(self, block: Block, at: int) -> list[str]:
        """Return a column's cells for the output."""
        for converter in self._inputs.converters.values():
            if converter.column.at == at:
                return converter.for_output(block.cells(at))
        return block.cells(at)

    def have_places_and_times(self, block: Block) -> bool:
        """Whether all these rows can be read, and each has a place and a time."""
        return self._are_cases(block, _check_place_and_time)

    def blocks(self, select: Callable[[Block], Block] | None = None) -> Iterator[Block]:
        """Yield the rows, without a footer and without those that --skip-bad-rows passes over.

        `select` returns those of a block's rows that the caller wants. No other counts as bad.
        """
        self._advice.extend(self.doubts)
        has_rows = False
        for block in self.unchecked_blocks():
            if select:
                block = select(block)
            if self._skips_bad_rows and block.size:
                block = self._without_bad_rows(block)
            if block.size:
                has_rows = True
                yield block
        if self.rows.skipped.counts:
            if not has_rows:
                raise self.rows.skipped.nothing_left(self.name)
            self._advice.extend([self.rows.skipped.warning(self.name)])

    def unchecked_blocks(self) -> Iterator[Block]:
        """Yield all rows but a footer, even bad ones.

        Dates like 03/04/1978 wait for a later one that shows their order.
        """
        blocks = self._blocks
        if self.rows.is_text:
            blocks = without_footer(blocks, self._are_cases)
        dates = self._inputs.dates
        waiting: list[Block] = []
        for block in blocks:
            self._refuse_foreign_rows(block)
            waiting.append(block)
            is_in_doubt = dates and dates.order_in_doubt(block)
            if is_in_doubt and sum(each.size for each in waiting) < UNSETTLED_ROWS:
                continue
            yield from waiting
            waiting = []
        yield from waiting

    def groups(self, block: Block) -> Iterator[tuple[Array, Columns]]:
        """Yield each group of a block's rows that fill the same columns, with its inputs."""
        for rows, names in self._inputs.groups(block):
            group = block.rows(rows)
            try:
                inputs = self._inputs.of(group, names)
            except InputError as error:
                raise self._cell_error(error, group.lines) from None
            self._warn_of_cells(group, names, inputs)
            yield rows, inputs

    @contextlib.contextmanager
    def locating_errors(self, lines: Array) -> Iterator[None]:
        """Give an error about one of the cases on these lines its place in the file."""
        try:
            yield
        except InputError as error:
            line = None if error.row is None else lines[error.row]
            raise self.located(error, line) from None

    def located(self, error: InputError, line: int | None) -> InputError:
        """Return an error about the row on this line, with its place in the file."""
        name = error.column
        if line is None:
            is_half_a_place = name in ("lat", "lon", *ENDS) and name not in self.options
            if is_half_a_place:
                return InputError(f"{self.name}, column {name}: {error.problem}")
            return error
        where = self.rows.where(line)
        if name in self.columns:
            return InputError(f"{self._where(line, name)}: {error.problem}")
        if name in self.options:
            return InputError(f"{error.problem} ({where})", name)
        return InputError(f"{where}: {error.problem}")

    def _where(self, line: int, name: str) -> str:
        return f"{self.rows.where(line)}, column {quoted(self.columns[name].heading.text)}"

    def _cell_error(self, error: InputError, lines: Array) -> InputError:
        """Return an error about a cell, with its place and the options that get past it."""
        located = self.located(error, None if error.row is None else lines[error.row])
        name = error.column
        if error.row is None or name not in self.columns or isinstance(error, NeedsColumnOption):
            return located
        remedies = []
        if name in self._guessed or QUANTITIES[name].heading_match is Match.EXACT_ONLY:
            option = ignore_option(self.columns[name].heading)
            if isinstance(error, EmptyValue):
                remedies.append(f"Fill every cell; or to read none, add {option}.")
            else:
                remedies.append(f"If the column is only text, add {option}.")
        # A warning may be the cause, and the caller adds it to an error that has no second line.
        has_warning = any(advice.urgent for advice in self._advice)
        if self.rows.is_text and (remedies or not has_warning):
            remedies.append(SKIP_HINT)
        if not remedies:
            return located
        return InputError(f"{located.problem}\n{' '.join(remedies)}")

    def _peek(self) -> Block | None:
        """Return the first block's rows but for any footer, and leave them to be read."""
        block = next(self._blocks, None)
        if block is None:
            return None
        self._blocks = itertools.chain([block], self._blocks)
        size = body_size(block) if self.rows.is_text else block.size
        return block.rows(np.arange(size)) if size else None

    def _given_inputs(self) -> set[str]:
        """Return `gives`. A column such as ANT_PATH adds no `long_path` to the output's columns."""
        gives = precedence.with_parts(
            [name for name, column in self.columns.items() if column.form != LONG_OR_SHORT]
        )
        if "doy" in self.columns:
            gives.add("date")
        if hold_times_of_day(self.sample_of("date")):
            gives.add("hour")
        return gives

    def _inputs_under_their_names(self, options: Columns) -> set[str]:
        """Return the inputs that the file's own columns state, so that the output need not."""
        names = {
            name
            for name, column in self.columns.items()
            if column.at < len(self.headings)
            and (column.heading.key == name or column.heading.key not in QUANTITIES)
        }
        if self.gives >= set(ENDS):
            names -= {"lat", "lon", "distance_km"}
        for name in self._guessed.intersection(RADIO):
            first_rows = self.first_rows
            has_blanks = first_rows and not first_rows.filled(self.columns[name].at).all()
            if has_blanks or name in options or name not in self.gives:
                names.discard(name)  # the output says what each row was given
        return names

    def _today(self, default_offset: float) -> float:
        """Return the present day on the file's clock."""
        usual_zone = default_zone({*self.gives, *self.options}, default_offset)
        zone = self.options.get("utc_offset", np.array(usual_zone)).item(0)
        return times.now(times.parse_zone(zone)).day

    def _advise_of_precedence(self, options: Columns) -> None:
        """Say which is used, where the file and an option, or two columns, could disagree."""
        overruled = [name for name in options if name in self.overruled]
        if self.rows.is_named_format:  # these options fill in the log's gaps
            overruled = [name for name in overruled if name not in (*ENDS, "power_w")]
        self.doubts += precedence.overruling_advice(self.name, self.columns, overruled)
        if self.holds_results:
            self.doubts += precedence.reuse_reminder(self.name, self.gives)

    def _warn_of_cells(self, group: Block, names: list[str], inputs: Columns) -> None:
        """Give each column's first warning about its cells. `names` are those that are filled."""
        for name, converter in self._inputs.converters.items():
            if name in self._warned_of:
                continue
            if name not in names:
                if default := precedence.default_for_blank(name, inputs, self._defaults):
                    remedy = f"{QUANTITIES[name].option} gives another"
                    self._warn(
                        group.lines[0], name, f"a blank cell is taken as {default}; {remedy}"
                    )
            elif isinstance(converter, PlaceConverter):
                lines = group.lines[converter.are_sign_offs(group)]
                if len(lines):
                    problem = f"{SIGN_OFF_PROBLEM}, which it is read as. {SKIP_HINT}"
                    self._warn(lines[0], name, problem)

    def _warn(self, line: int, name: str, problem: str) -> None:
        self._warned_of.add(name)
        self._advice.add(f"{self._where(line, name)}: {problem}", urgent=True)

    def _refuse_foreign_rows(self, block: Block) -> None:
        """Refuse a user's text under `model` or `note`, where our results would replace it."""
        row = precedence.foreign_row(self.rows, block) if self.is_our_output else None
        if row is not None:
            where = self.rows.where(block.lines[row])
            first_rows = "the first rows are absorpcli's own output"
            problem = f"{first_rows}, but this row's model or note is not"
            raise InputError(f"{where}: {problem}; keep such text in another column")

    def _are_cases(self, block: Block, check: Callable[[Columns], object] | None = None) -> bool:
        """Whether all these rows can be read, and their inputs pass any check."""
        try:
            for rows, names in self._inputs.groups(block):
                # A log may mark its measured value as missing, which is no fault of the case.
                unmeasured = [name for name in names if name not in ("level", "observed_db")]
                inputs = self._inputs.of(block.rows(rows), unmeasured if check else names)
                if check:
                    check(inputs)
        except InputError:
            return False
        return True

    def _without_bad_rows(self, block: Block) -> Block:
        """Return the rows that can be used, and count the others."""
        is_usable = np.ones(block.size, bool)
        for rows, names in self._inputs.groups(block):
            group = block.rows(rows)
            try:
                faults = dict(self._inputs.faults(group, names, self._check))
            except ColumnInDoubt as error:
                raise self._cell_error(error, group.lines) from None
            for row, fault in faults.items():
                is_usable[rows[row]] = False
                reason = "that cannot be worked out"
                if fault.column in self.columns:
                    reason = f"with a bad {quoted(self.columns[fault.column].heading.text)}"
                self.rows.skipped.add(group.lines[row], fault.problem, reason)
        return block.rows(np.flatnonzero(is_usable))
