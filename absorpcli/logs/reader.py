"""The rows of a table as columns of inputs, joined with the options."""

import contextlib
import itertools
from collections.abc import Collection, Iterator

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.absorption import COS_CHI_MODELS
from absorpcli.engine.complete_inputs import default_zone
from absorpcli.engine.settings import Settings
from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs import times
from absorpcli.inputs.columns import merge_moments, refuse
from absorpcli.inputs.commands import COMMANDS
from absorpcli.inputs.notation import with_decimal_point
from absorpcli.inputs.quantities import ENDS, QUANTITIES, Match
from absorpcli.logs import own_output, precedence
from absorpcli.logs.cell_formats import hold_times_of_day
from absorpcli.logs.convert import Converter, make_converter
from absorpcli.logs.convert_dates import DateConverter, stated_clock
from absorpcli.logs.detect_columns import ColumnDetector, detect_columns
from absorpcli.logs.file_options import FileOptions, ignore_option
from absorpcli.logs.precedence import STAND_INS, with_parts
from absorpcli.logs.rows import Block, Rows

HALF_WAY_KM = 20_015.1  # round the earth
# How far to read on for a date that shows whether the day or the month comes first.
UNSETTLED_ROWS = 200_000


def open_cases(
    rows: Rows, command: str, settings: Settings, options: Columns, reading: FileOptions
) -> "InputFile":
    """Return a table as the cases of a command that predicts."""
    record = COMMANDS[command]
    named = {heading.name for heading in rows.headings if heading.text not in reading.headings}
    path_inputs = sorted(name for name in (*ENDS, "distance_km", "fv_mhz") if name in named)
    if path_inputs and not record.takes_paths:
        problem = f"{rows.name} describes paths ({path_inputs[0]})"
        raise InputError(f"{problem}; use `absorpcli oblique --input`")

    wanted = set(record.inputs)
    if settings.bands_mhz.size:
        wanted.discard("freq_mhz")
    takes_cos_chi = "hour" in named or settings.model in COS_CHI_MODELS
    if own_output.holds_results(rows) and not takes_cos_chi:
        wanted.discard("cos_chi")  # it is a result there
    site_offset = settings.site.utc_offset
    file = InputFile(rows, wanted, options, reading, site_offset, settings.weather_names)
    settings.rays_given_back = file.is_our_output
    if not file.columns:
        problem = f"{rows.name} has no column that sets a case"
        remedy = file.advice[0].text if file.advice else "Or say which is which with --column."
        raise InputError(f"{problem}; name some of {','.join(sorted(wanted))}\n{remedy}")
    return file


class InputFile:
    """A table whose columns have been decided. Making it reads the first block.

    `wanted` are the inputs to read, and `options` fill in those that the file has no column for.
    `default_offset` is the clock if nothing names one or a place. `from_feeds` are the inputs that
    NOAA's feeds give.

    headings         the texts of all its headings
    columns          the columns that are read, by input
    gives            the inputs that those amount to: a place's coordinates, a timestamp's hour
    gives_as_column  the inputs that the output need not repeat
    overruled        the inputs whose options yield to its columns
    """

    def __init__(
        self,
        rows: Rows,
        wanted: Collection[str],
        options: Columns,
        reading: FileOptions,
        default_offset: float = 0,
        from_feeds: Collection[str] = (),
    ) -> None:
        self.rows = rows
        self.name = rows.name
        self.headings = [heading.text for heading in rows.headings]
        self._blocks = rows.blocks()
        first_block = next(self._blocks, None)
        sample: list[list[str]] = [[] for _ in self.headings]
        if first_block:
            self._blocks = itertools.chain([first_block], self._blocks)
            sample = [first_block.sample(at) for at in range(len(self.headings))]

        given = {*options, *from_feeds}
        detector = ColumnDetector(self.name, rows.headings, sample, {*wanted, "minute"}, given)
        detect_columns(detector, reading)
        self.columns = detector.columns
        self._guessed = detector.guessed
        self.advice = [*rows.advice, *detector.advice]

        self.gives = with_parts(self.columns)
        if "doy" in self.columns:
            self.gives.add("date")
        if hold_times_of_day(detector.cells_of("date")):
            self.gives.add("hour")
        self.gives_as_column = self._inputs_under_their_names()
        self.overruled = precedence.overruled_by(self.gives)
        self.holds_results = own_output.holds_results(rows)
        self.is_our_output = own_output.is_our_output(rows, first_block)

        self.options = options | stated_clock(self.name, self.columns, options, self.advice)
        self._converters: dict[str, Converter] = {
            name: make_converter(column, rows.delimiter)
            for name, column in self.columns.items()
            if name != "date"
        }
        self._dates: DateConverter | None = None
        if "date" in self.columns:
            self._dates = DateConverter(self.columns["date"], self._today(default_offset))
        self._remind_of_precedence()

    @property
    def numeric_headings(self) -> list[str]:
        """The headings of the columns whose cells JSON may write as numbers."""
        return [column.heading.text for name, column in self.columns.items() if name != "date"]

    def reads_as(self, at: int, name: str) -> bool:
        """Whether the column at this position sets this input, and does not follow from others."""
        is_read = name in self.columns and self.columns[name].at == at
        return is_read and name not in precedence.following_from(self.gives)

    def passed_on(self, block: Block, at: int) -> list[str]:
        """Return a column's cells for the output, where an input's decimal comma is a point."""
        holds_numbers = any(
            column.at == at and name != "date" and not QUANTITIES[name].parts
            for name, column in self.columns.items()
        )
        if holds_numbers and self.rows.delimiter != ",":
            return list(map(with_decimal_point, block.cells(at)))
        return block.cells(at)

    def blocks(self) -> Iterator[Block]:
        """Yield the blocks. Dates like 03/04/1978 wait for a later one that shows their order."""
        waiting: list[Block] = []
        for block in self._blocks:
            self._refuse_foreign_rows(block)
            waiting.append(block)
            is_in_doubt = self._dates and self._dates.order_in_doubt(block)
            if is_in_doubt and sum(each.size for each in waiting) < UNSETTLED_ROWS:
                continue
            yield from waiting
            waiting = []
        yield from waiting

    def groups(self, block: Block) -> Iterator[tuple[Array, Columns]]:
        """Yield each group of a block's rows that fill the same columns, with its inputs."""
        optional = [name for name in self.columns if self._stand_ins(name) - {name}]
        patterns = np.zeros(block.size, np.intp)  # a bit for each optional column that is filled
        for bit, name in enumerate(optional):
            patterns += block.filled(self.columns[name].at) << np.intp(bit)
        for pattern in dict.fromkeys(patterns.tolist()) if optional else [0]:
            rows = np.flatnonzero(patterns == pattern)
            blank = {name for bit, name in enumerate(optional) if not pattern >> bit & 1}
            # A blank column with no stand-in is read all the same, so that it raises its error.
            unread = {name for name in blank if self._stand_ins(name) - blank}
            names = [name for name in self.columns if name not in unread]
            with self.locating_errors(block.lines[rows]):
                inputs = self._inputs(block.rows(rows), names)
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
            where += f", column {quoted(self.columns[name].heading.text)}"
            return InputError(f"{where}: {error.problem}{self._remedy(name, error.problem)}")
        if name in self.options:
            return InputError(f"{error.problem} ({where})", name)
        return InputError(f"{where}: {error.problem}")

    def _remedy(self, name: str, problem: str) -> str:
        """Return a second line for an error in a column that may not be meant as an input."""
        may_be_text = name in self._guessed or QUANTITIES[name].heading_match is Match.EXACT_ONLY
        if not may_be_text or "--column" in problem:
            return ""
        option = ignore_option(self.columns[name].heading)
        if "is empty" in problem:
            return f"\nFill every cell; or to read none, add {option}."
        return f"\nIf the column is only text, add {option}."

    def _inputs_under_their_names(self) -> set[str]:
        """Return the inputs that are read, less a midpoint and an end that is headed just `lat`."""
        names = {
            name
            for name, column in self.columns.items()
            if column.heading.key == name or column.heading.key not in QUANTITIES
        }
        if self.gives >= set(ENDS):
            names -= {"lat", "lon", "distance_km"}
        return names

    def _today(self, default_offset: float) -> float:
        """Return the present day on the file's clock."""
        usual_zone = default_zone({*self.gives, *self.options}, default_offset)
        zone = self.options.get("utc_offset", np.array(usual_zone)).item(0)
        return times.now(times.parse_zone(zone)).day

    def _remind_of_precedence(self) -> None:
        """Say which is used, where the file and an option, or two columns, could disagree."""
        overruled = [name for name in self.options if name in self.overruled]
        if overruled:
            options = " and ".join(dict.fromkeys(QUANTITIES[name].option for name in overruled))
            reminder = f"{self.name} has its own values, which are used instead of {options}"
            self.advice.append(Advice(reminder))
        if self.holds_results:
            self.advice += own_output.reuse_reminder(self.name, self.gives)

    def _refuse_foreign_rows(self, block: Block) -> None:
        """Refuse a user's text under `model` or `note`, where our results would replace it."""
        row = own_output.foreign_row(self.rows, block) if self.is_our_output else None
        if row is not None:
            where = self.rows.where(block.lines[row])
            first_rows = "the first rows are absorpcli's own output"
            problem = f"{first_rows}, but this row's model or note is not"
            raise InputError(f"{where}: {problem}; keep such text in another column")

    def _stand_ins(self, name: str) -> set[str]:
        """Return the file's columns that a row may fill in place of this one."""
        return self.columns.keys() & STAND_INS.get(name, ())

    def _inputs(self, block: Block, names: list[str]) -> Columns:
        """Return the inputs of some rows: these columns, and the options that they leave open."""
        moments = self._dates.convert(block) if self._dates and "date" in names else {}
        in_file = with_parts([*names, *moments])
        following = precedence.following_from(in_file)
        unread = {"date", *following}
        if self.holds_results:
            unread |= precedence.following_from_options(self.options)

        columns: Columns = {}
        for name in names:
            if name not in unread:
                columns |= self._converters[name].convert(block)
        if self._shows_the_way_by_distance(in_file):
            distance_km = self._converters["distance_km"].convert(block)["distance_km"]
            columns["long_path"] = 1.0 * (distance_km > HALF_WAY_KM)
        columns = merge_moments(_with_minutes_in_hours(columns), moments)
        if moments:
            columns["date"] = times.as_datetime64(moments["date"])
        return self._options_without(precedence.overruled_by(in_file) | following) | columns

    def _shows_the_way_by_distance(self, in_file: set[str]) -> bool:
        """Whether this is `link`'s output, where only the distance may tell of the long path."""
        is_link_output = "muf_mhz" in self.headings and in_file >= {*ENDS, "distance_km"}
        return is_link_output and "long_path" not in {*in_file, *self.options}

    def _options_without(self, overruled: set[str]) -> Columns:
        return {
            name: values
            for name, values in self.options.items()
            if with_parts([name]).isdisjoint(overruled)
        }


def _with_minutes_in_hours(columns: Columns) -> Columns:
    """Return the columns with any `minute` added to `hour`."""
    columns = dict(columns)
    minute = columns.pop("minute", None)
    if minute is not None and "hour" in columns:
        refuse(columns["hour"] % 1 > 0, "minute", "the hour has its own minutes; give them once")
        columns["hour"] = columns["hour"] + minute / 60
    return columns
