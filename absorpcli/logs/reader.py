"""Our own earlier output, which comes back as input.

The rows of a file or a data frame as input columns.
"""

import contextlib
import itertools
import shlex
from collections.abc import Collection, Iterator

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.absorption import COS_CHI_MODELS
from absorpcli.engine.complete_inputs import default_zone
from absorpcli.engine.settings import Settings
from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs import times
from absorpcli.inputs.columns import merge_moments, refuse
from absorpcli.inputs.notation import tidy, with_decimal_point
from absorpcli.inputs.output_names import MODELS, NOTES
from absorpcli.inputs.quantities import ENDS, INPUTS, QUANTITIES, Match
from absorpcli.inputs.times import as_datetime64
from absorpcli.logs import cell_formats, precedence
from absorpcli.logs.convert import Converter, DateConverter, stated_clock
from absorpcli.logs.detect_columns import ColumnDetector, FileOptions, decide
from absorpcli.logs.precedence import STAND_INS, with_parts
from absorpcli.logs.rows import Block, Rows

_OUR_WORDS = {"model": {*MODELS[1:], "blend"}, "note": {*NOTES, ""}}


def holds_results(rows: Rows) -> bool:
    """Whether the headings show results, of which some follow from the other columns."""
    texts = {heading.text for heading in rows.headings}
    return any(texts >= pair for pair in ({"uncertainty_db", "model"}, {"muf_mhz", "chance_pct"}))


def is_our_output(rows: Rows, first: Block | None) -> bool:
    """Whether its `model` and `note` hold only our words, so that replacing its results loses nothing."""
    if first is None:
        return holds_results(rows)
    has_model = any(heading.text == "model" for heading in rows.headings)
    return (has_model or holds_results(rows)) and strange_row(rows, first) is None


def reuse_reminder(file: str, gives: set[str]) -> list[Advice]:
    """Which of a file's results now count as inputs, and which do not."""
    said = []
    if kept := [name for name in ("rz", "hops", "height_km", "need_db") if name in gives]:
        said.append(
            f"{', '.join(kept)} are used as they stand (--ignore {','.join(kept)} works them out again)"
        )
    if gives >= {"lat", "tx_lat"}:
        said.append("the midpoint follows from the ends")
    return [Advice(f"{file} holds results: {', and '.join(said)}")] if said else []


def strange_row(rows: Rows, block: Block) -> int | None:
    """A row whose `model` or `note` we would not have written."""
    for at, heading in enumerate(rows.headings):
        cells = block.cells(at) if heading.text in _OUR_WORDS else []
        for cell in dict.fromkeys(cells):
            if not _OUR_WORDS[heading.text].issuperset(tidy(cell).split(";")):
                return cells.index(cell)
    return None


HALF_WAY_KM = 20_015.1
UNSETTLED_ROWS = (
    200_000  # how far to read on for a date that shows whether the day or the month comes first
)


def open_cases(
    rows: Rows, command: str, settings: Settings, options: Columns, reading: FileOptions
) -> "InputFile":
    """For the commands that predict."""
    named = {heading.name for heading in rows.headings if heading.text not in reading.headings}
    if command == "predict" and (path := named & {*ENDS, "distance_km", "fv_mhz"}):
        raise InputError(
            f"{rows.name} describes paths ({min(map(str, path))}); use `absorpcli oblique --input`"
        )
    wanted = set(INPUTS[command]) - ({"freq_mhz"} if settings.bands_mhz.size else set())
    if holds_results(rows) and "hour" not in named and settings.model not in COS_CHI_MODELS:
        wanted.discard("cos_chi")  # it is a result there
    file = InputFile(
        rows, wanted, options, reading, settings.site.utc_offset, settings.weather_names
    )
    settings.rays_given_back = file.is_our_output
    if not file.columns:
        problem = (
            f"{rows.name} has no column that sets a case; name some of {','.join(sorted(wanted))}"
        )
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
        reading: FileOptions,
        default_offset: float = 0,
        from_feeds: Collection[str] = (),
    ) -> None:
        self.rows, self.name, self.headings = (
            rows,
            rows.name,
            [heading.text for heading in rows.headings],
        )
        self._blocks = rows.blocks()
        first = next(self._blocks, None)
        self._blocks = itertools.chain([first] if first else [], self._blocks)
        sample = [first.sample(at) if first else [] for at in range(len(self.headings))]
        self.detector = ColumnDetector(
            self.name, rows.headings, sample, {*wanted, "minute"}, {*options, *from_feeds}
        )
        decide(self.detector, reading)
        self.columns, self.advice = self.detector.columns, [*rows.advice, *self.detector.advice]

        self.gives = with_parts(self.columns) | ({"date"} if "doy" in self.columns else set())
        if "date" in self.columns and cell_formats.timed(sample[self.columns["date"].at]):
            self.gives.add("hour")
        # The inputs that the output need not repeat: not a midpoint, and not an end whose heading is a plain `lat`.
        follows = {"lat", "lon", "distance_km"} if self.gives >= {*ENDS} else set()
        renamed = {
            name
            for name, column in self.columns.items()
            if column.heading.key in QUANTITIES.keys() - {name}
        }
        self.gives_as_column = self.columns.keys() - follows - renamed
        self.overruled = precedence.overruled_by(self.gives)
        self.holds_results = holds_results(rows)
        self.is_our_output = is_our_output(rows, first)

        self.options = options | stated_clock(self.name, self.columns, options, self.advice)
        zone = self.options.get(
            "utc_offset", np.array(default_zone({*self.gives, *options}, default_offset))
        )
        today = times.now(times.parse_zone(zone.item(0)))[0]
        self._converters = {
            name: Converter(column, rows.delimiter) for name, column in self.columns.items()
        }
        self._dates = (
            DateConverter(self.columns["date"], rows.delimiter, today)
            if "date" in self.columns
            else None
        )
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
        numbers = [
            column.at
            for name, column in self.columns.items()
            if name != "date" and not QUANTITIES[name].parts
        ]
        cells = block.cells(at)
        return (
            list(map(with_decimal_point, cells))
            if self.rows.delimiter != "," and at in numbers
            else cells
        )

    def blocks(self) -> Iterator[Block]:
        """The file's blocks. Dates like 03/04/1978 wait for a later one that shows their order."""
        waiting: list[Block] = []
        for block in self._blocks:
            if self.is_our_output and (row := strange_row(self.rows, block)) is not None:
                problem = (
                    "the first rows are absorpcli's own output, but this row's model or note is not"
                )
                raise InputError(
                    f"{self.rows.where(block.lines[row])}: {problem}; keep such text in another column"
                )
            waiting.append(block)
            in_doubt = self._dates and self._dates.order_in_doubt(block)
            if in_doubt and sum(held.size for held in waiting) < UNSETTLED_ROWS:
                continue
            yield from waiting
            waiting = []
        yield from waiting

    def groups(self, block: Block) -> Iterator[tuple[Array, Columns]]:
        """The block's rows, gathered by which columns they fill, each lot with its inputs."""
        optional = [
            name
            for name in self.columns
            if self.columns.keys() & set(STAND_INS.get(name, ())) - {name}
        ]
        pattern = np.zeros(block.size, np.intp)
        for bit, name in enumerate(optional):
            pattern += block.filled(self.columns[name].at) << np.intp(bit)
        for bits in dict.fromkeys(pattern.tolist()) if optional else [0]:
            rows = np.flatnonzero(pattern == bits)
            filled = [
                name
                for name in self.columns
                if name not in optional or bits >> optional.index(name) & 1
            ]
            needed = [
                name
                for name in self.columns
                if name in filled or not set(filled) & set(STAND_INS[name])
            ]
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
            return (
                InputError(f"{self.name}, column {name}: {error.problem}") if half_a_pair else error
            )
        where, problem = self.rows.where(line), error.problem
        if name in self.columns:
            heading = self.columns[name].heading
            where += f", column {quoted(heading.text)}"
            if (
                name in self.detector.guessed or QUANTITIES[name].heading_match is Match.EXACT_ONLY
            ) and "--column" not in problem:
                unless = (
                    "Fill every cell; or to read none"
                    if "is empty" in problem
                    else "If the column is only text"
                )
                problem += f"\n{unless}, add --ignore {shlex.quote(heading.text.strip())}."
        elif name in self.options:
            return InputError(f"{problem} ({where})", name)
        return InputError(f"{where}: {problem}")

    def _inputs(self, block: Block, names: list[str]) -> Columns:
        stated = self._dates(block) if self._dates and "date" in names else {}
        in_file = with_parts([*names, *stated])
        follow = precedence.following_from(in_file)
        unread = {
            "date",
            *follow,
            *(precedence.following_from_options(self.options) if self.holds_results else ()),
        }
        columns: Columns = {}
        for name in names:
            if name not in unread:
                columns |= self._converters[name](block)
        from_link = "muf_mhz" in self.headings and in_file >= {*ENDS, "distance_km"}
        if from_link and "long_path" not in {
            *in_file,
            *self.options,
        }:  # it tells the way only by the distance
            columns["long_path"] = 1.0 * (
                self._converters["distance_km"](block)["distance_km"] > HALF_WAY_KM
            )
        if (minute := columns.pop("minute", None)) is not None and "hour" in columns:
            refuse(
                columns["hour"] % 1 > 0, "minute", "the hour has its own minutes; give them once"
            )
            columns["hour"] = columns["hour"] + minute / 60
        overruled = precedence.overruled_by(in_file) | follow
        options = {
            name: value
            for name, value in self.options.items()
            if not with_parts([name]) & overruled
        }
        return (
            options
            | merge_moments(columns, stated)
            | ({"date": as_datetime64(stated["date"])} if stated else {})
        )

    def _remind(self) -> None:
        """Say which was used, where a file and the options, or two of the file's columns, could disagree."""
        own_clock = {"utc_offset"} - self.columns.keys()
        options = dict.fromkeys(
            QUANTITIES[name].option for name in self.options if name in self.overruled - own_clock
        )
        if options:
            instead = " and ".join(options)
            self.advice.append(
                Advice(f"{self.name} has its own values, which are used instead of {instead}")
            )
        if self.holds_results:
            self.advice += reuse_reminder(self.name, self.gives)
