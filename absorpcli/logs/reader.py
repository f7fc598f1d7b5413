"""The rows of a file or a data frame as input columns."""

import contextlib
import itertools
import shlex
from collections.abc import Collection, Iterator

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.choice import COS_CHI_MODELS
from absorpcli.engine.defaults import default_zone
from absorpcli.engine.setup import Setup
from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs import clock
from absorpcli.inputs.columns import merge_moments, refuse
from absorpcli.inputs.dates import as_datetime64
from absorpcli.inputs.quantities import ENDS, INPUTS, QUANTITIES
from absorpcli.inputs.spellings import with_decimal_point
from absorpcli.logs import looks, precedence
from absorpcli.logs.blocks import Block, Rows
from absorpcli.logs.convert import Converter
from absorpcli.logs.decide import decide
from absorpcli.logs.decision import Decision, Reading
from absorpcli.logs.earlier import holds_results, is_our_output, reuse_reminder, strange_row
from absorpcli.logs.moments import DateConverter, stated_clock
from absorpcli.logs.precedence import STAND_INS, with_parts

HALF_WAY_KM = 20_015.1
UNSETTLED_ROWS = 200_000  # how far to read on for a date that shows whether the day or the month comes first


def open_cases(rows: Rows, command: str, setup: Setup, options: Columns, reading: Reading) -> "InputFile":
    """For the commands that predict."""
    named = {heading.name for heading in rows.headings if heading.text not in reading.headings}
    if command == "predict" and (path := named & {*ENDS, "distance_km", "fv_mhz"}):
        raise InputError(f"{rows.name} describes paths ({min(map(str, path))}); use `absorpcli oblique --input`")
    wanted = set(INPUTS[command]) - ({"freq_mhz"} if setup.bands_mhz.size else set())
    if holds_results(rows) and "hour" not in named and setup.model not in COS_CHI_MODELS:
        wanted.discard("cos_chi")  # it is a result there
    file = InputFile(rows, wanted, options, reading, setup.station.utc_offset, setup.weather_names)
    setup.rays_given_back = file.is_our_output
    if not file.columns:
        problem = f"{rows.name} has no column that sets a case; name some of {','.join(sorted(wanted))}"
        hint = file.advice[0].text if file.advice else "Or say which is which with --column."
        raise InputError(f"{problem}\n{hint}")
    return file


class InputFile:
    """`wanted` are the inputs to read; `options` fill in those that the file has no column for."""

    def __init__(
        self,
        rows: Rows,
        wanted: Collection[str],
        options: Columns,
        reading: Reading,
        default_offset: float = 0,
        from_feeds: Collection[str] = (),
    ) -> None:
        self.rows, self.name, self.headings = rows, rows.name, [heading.text for heading in rows.headings]
        self._blocks = rows.blocks()
        first = next(self._blocks, None)
        self._blocks = itertools.chain([first] if first else [], self._blocks)
        sample = [first.sample(at) if first else [] for at in range(len(self.headings))]
        self.decision = Decision(self.name, rows.headings, sample, {*wanted, "minute"}, {*options, *from_feeds})
        decide(self.decision, reading)
        self.columns, self.advice = self.decision.columns, [*rows.advice, *self.decision.advice]

        self.gives = with_parts(self.columns) | ({"date"} if "doy" in self.columns else set())
        if "date" in self.columns and looks.timed(sample[self.columns["date"].at]):
            self.gives.add("hour")
        # The inputs that the output need not repeat: not a midpoint, and not an end whose heading is a plain `lat`.
        follows = {"lat", "lon", "distance_km"} if self.gives >= {*ENDS} else set()
        renamed = {name for name, column in self.columns.items() if column.heading.key in QUANTITIES.keys() - {name}}
        self.gives_as_column = self.columns.keys() - follows - renamed
        self.overruled = precedence.overruled_by(self.gives)
        self.holds_results = holds_results(rows)
        self.is_our_output = is_our_output(rows, first)

        self.options = options | stated_clock(self.name, self.columns, options, self.advice)
        zone = self.options.get("utc_offset", np.array(default_zone({*self.gives, *options}, default_offset)))
        today = clock.now(clock.parse_zone(zone.item(0)))[0]
        self._converters = {name: Converter(column, rows.delimiter) for name, column in self.columns.items()}
        self._dates = DateConverter(self.columns["date"], rows.delimiter, today) if "date" in self.columns else None
        self._remind()

    @property
    def numeric_headings(self) -> list[str]:
        return [column.heading.text for name, column in self.columns.items() if name != "date"]

    def reads_as(self, at: int, name: str) -> bool:
        """Whether the column in this place sets this input, and does not merely follow from others."""
        is_read = name in self.columns and self.columns[name].at == at
        return is_read and name not in precedence.following_from(self.gives)

    def passed_on(self, block: Block, at: int) -> list[str]:
        """The output is parted by commas, so an input's decimal comma becomes a point."""
        numbers = [column.at for name, column in self.columns.items() if name != "date" and not QUANTITIES[name].parts]
        cells = block.cells(at)
        return list(map(with_decimal_point, cells)) if self.rows.delimiter != "," and at in numbers else cells

    def blocks(self) -> Iterator[Block]:
        """The file's blocks. Dates like 03/04/1978 wait for a later one that shows their order."""
        waiting: list[Block] = []
        for block in self._blocks:
            if self.is_our_output and (row := strange_row(self.rows, block)) is not None:
                problem = "the first rows are absorpcli's own output, but this row's model or note is not"
                raise InputError(f"{self.rows.where(block.lines[row])}: {problem}; keep such text in another column")
            waiting.append(block)
            in_doubt = self._dates and self._dates.order_in_doubt(block)
            if in_doubt and sum(held.size for held in waiting) < UNSETTLED_ROWS:
                continue
            yield from waiting
            waiting = []
        yield from waiting

    def groups(self, block: Block) -> Iterator[tuple[Array, Columns]]:
        """The block's rows, gathered by which columns they fill, each lot with its inputs."""
        optional = [name for name in self.columns if self.columns.keys() & set(STAND_INS.get(name, ())) - {name}]
        pattern = np.zeros(block.size, np.intp)
        for bit, name in enumerate(optional):
            pattern += block.filled(self.columns[name].at) << np.intp(bit)
        for bits in dict.fromkeys(pattern.tolist()) if optional else [0]:
            rows = np.flatnonzero(pattern == bits)
            filled = [name for name in self.columns if name not in optional or bits >> optional.index(name) & 1]
            needed = [name for name in self.columns if name in filled or not set(filled) & set(STAND_INS[name])]
            with self.locating_errors(block.lines[rows]):
                inputs = self._inputs(block.rows(rows), needed)
            yield rows, inputs

    @contextlib.contextmanager
    def locating_errors(self, lines: Array) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise self.located(error, None if error.row is None else lines[error.row]) from None

    def located(self, error: InputError, line: int | None) -> InputError:
        """An error about the row on this line, with its place in the file."""
        name = error.column
        if line is None:
            half_a_pair = name in ("lat", "lon", *ENDS) and name not in self.options
            return InputError(f"{self.name}, column {name}: {error.problem}") if half_a_pair else error
        where, problem = self.rows.where(line), error.problem
        if name in self.columns:
            heading = self.columns[name].heading
            where += f", column {quoted(heading.text)}"
            if (name in self.decision.guessed or QUANTITIES[name].shy == "exact") and "--column" not in problem:
                unless = "Fill every cell; or to read none" if "is empty" in problem else "If the column is only text"
                problem += f"\n{unless}, add --ignore {shlex.quote(heading.text.strip())}."
        elif name in self.options:
            return InputError(f"{problem} ({where})", name)
        return InputError(f"{where}: {problem}")

    def _inputs(self, block: Block, names: list[str]) -> Columns:
        stated = self._dates(block) if self._dates and "date" in names else {}
        in_file = with_parts([*names, *stated])
        follow = precedence.following_from(in_file)
        unread = {"date", *follow, *(precedence.following_from_options(self.options) if self.holds_results else ())}
        columns: Columns = {}
        for name in names:
            if name not in unread:
                columns |= self._converters[name](block)
        from_link = "muf_mhz" in self.headings and in_file >= {*ENDS, "distance_km"}
        if from_link and "long_path" not in {*in_file, *self.options}:  # it tells the way only by the distance
            columns["long_path"] = 1.0 * (self._converters["distance_km"](block)["distance_km"] > HALF_WAY_KM)
        if (minute := columns.pop("minute", None)) is not None and "hour" in columns:
            refuse(columns["hour"] % 1 > 0, "minute", "the hour has its own minutes; give them once")
            columns["hour"] = columns["hour"] + minute / 60
        overruled = precedence.overruled_by(in_file) | follow
        options = {name: value for name, value in self.options.items() if not with_parts([name]) & overruled}
        return options | merge_moments(columns, stated) | ({"date": as_datetime64(stated["date"])} if stated else {})

    def _remind(self) -> None:
        """Say which was used, where a file and the options, or two of the file's columns, could disagree."""
        own_clock = {"utc_offset"} - self.columns.keys()
        options = dict.fromkeys(QUANTITIES[name].option for name in self.options if name in self.overruled - own_clock)
        if options:
            instead = " and ".join(options)
            self.advice.append(Advice(f"{self.name} has its own values, which are used instead of {instead}"))
        if self.holds_results:
            self.advice += reuse_reminder(self.name, self.gives)
