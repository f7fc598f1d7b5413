"""The rows of a file or a data frame as input columns."""

import contextlib
import itertools
import re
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
from absorpcli.inputs.dates import as_datetime64, day_comes_first, order_matters
from absorpcli.inputs.quantities import ENDS, INDICES, INPUTS, QUANTITIES
from absorpcli.inputs.spellings import with_decimal_point
from absorpcli.logs import looks
from absorpcli.logs.blocks import Block, Rows
from absorpcli.logs.convert import Converter
from absorpcli.logs.decide import decide
from absorpcli.logs.decision import Decision, Reading
from absorpcli.logs.earlier import holds_results, is_our_output, strange_row
from absorpcli.logs.moments import DateConverter

HALF_WAY_KM = 20_015.1
UNSETTLED_ROWS = 200_000  # how far to read on for a date that shows whether the day or the month comes first

# A cell may be blank only in a row that fills one of these instead, as the product's own output does.
_STAND_INS = {
    "date": ("month", "cos_chi"),
    "month": ("date", "cos_chi"),
    "hour": ("cos_chi",),
    "utc_offset": ("cos_chi",),
    "cos_chi": ("hour",),
    "mode": ("need_db",),
    "need_db": ("mode",),
    "freq_mhz": ("fv_mhz",),
    "fv_mhz": ("freq_mhz",),
    **dict.fromkeys(INDICES, INDICES),
    **dict.fromkeys(("lat", "lon", "distance_km"), ENDS),
    **dict.fromkeys(ENDS, ("distance_km",)),
}
# The output holds these beside the inputs that they follow from, and then they are not read.
_FOLLOWS_FROM: dict[str, tuple[str, ...]] = {"cos_chi": ("hour",), "fv_mhz": ("freq_mhz",), "mode": ("need_db",)}
_FOLLOWS_FROM |= dict.fromkeys(("lat", "lon", "distance_km"), ENDS)
# An option yields to a column of its own name, or of the same kind.
_KINDS = [INDICES, ("date", "month", "doy"), ("mode", "need_db")]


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
        raise InputError(
            f"{problem}\n{next((each.text for each in file.advice), 'Or say which is which with --column.')}"
        )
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

        self.gives = _with_parts(self.columns) | ({"date"} if "doy" in self.columns else set())
        if "date" in self.columns and looks.timed(sample[self.columns["date"].at]):
            self.gives.add("hour")
        # The inputs that the output need not repeat: not a midpoint, and not an end whose heading is a plain `lat`.
        follows = {"lat", "lon", "distance_km"} if self.gives >= {*ENDS} else set()
        renamed = {name for name, column in self.columns.items() if column.heading.key in QUANTITIES.keys() - {name}}
        self.gives_as_column = self.columns.keys() - follows - renamed
        self.overruled = self.gives.union(*(kind for kind in _KINDS if self.gives & set(kind)))
        self.holds_results = holds_results(rows)
        self.is_our_output = is_our_output(rows, first)

        self.options = options | self._stated_clock(options)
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
        return (
            name in self.columns and self.columns[name].at == at and self.gives.isdisjoint(_FOLLOWS_FROM.get(name, ()))
        )

    def passed_on(self, block: Block, at: int) -> list[str]:
        """The output is parted by commas, so an input's decimal comma becomes a point."""
        numbers = [column.at for name, column in self.columns.items() if name != "date" and not QUANTITIES[name].parts]
        cells = block.cells(at)
        return list(map(with_decimal_point, cells)) if self.rows.delimiter != "," and at in numbers else cells

    def blocks(self) -> Iterator[Block]:
        """The file's blocks. Dates like 03/04/1978 wait for a later one that shows their order."""
        waiting: list[Block] = []
        dates = self._dates
        for block in self._blocks:
            if self.is_our_output and (row := strange_row(self.rows, block)) is not None:
                problem = "the first rows are absorpcli's own output, but this row's model or note is not"
                raise InputError(f"{self.rows.where(block.lines[row])}: {problem}; keep such text in another column")
            waiting.append(block)
            if dates and not dates.form and dates.day_first is None:
                cells = dict.fromkeys(
                    cell for cell in block.cells(dates.column.at) if cell[4:5] != "-" or cell[1:3].count("-")
                )
                dates.day_first = next((first for first in map(day_comes_first, cells) if first is not None), None)
                unsettled = dates.day_first is None and (len(waiting) > 1 or any(map(order_matters, cells)))
                if unsettled and sum(held.size for held in waiting) < UNSETTLED_ROWS:
                    continue
            yield from waiting
            waiting = []
        yield from waiting

    def groups(self, block: Block) -> Iterator[tuple[Array, Columns]]:
        """The block's rows, gathered by which columns they fill, each lot with its inputs."""
        optional = [name for name in self.columns if self.columns.keys() & set(_STAND_INS.get(name, ())) - {name}]
        pattern = np.zeros(block.size, np.intp)
        for bit, name in enumerate(optional):
            pattern += block.filled(self.columns[name].at) << np.intp(bit)
        for bits in dict.fromkeys(pattern.tolist()) if optional else [0]:
            rows = np.flatnonzero(pattern == bits)
            filled = [name for name in self.columns if name not in optional or bits >> optional.index(name) & 1]
            needed = [name for name in self.columns if name in filled or not set(filled) & set(_STAND_INS[name])]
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
                problem += f"\nIf the column is only text, add --ignore {shlex.quote(heading.text.strip())}."
        elif name in self.options:
            return InputError(f"{problem} ({where})", name)
        return InputError(f"{where}: {problem}")

    def _inputs(self, block: Block, names: list[str]) -> Columns:
        stated = self._dates(block) if self._dates and "date" in names else {}
        in_file, unread = _with_parts([*names, *stated]), {"date"}
        overruled = in_file.union(*(kind for kind in _KINDS if in_file & set(kind)))
        for name, origins in _FOLLOWS_FROM.items():
            if in_file & set(origins):
                overruled.add(name)
            # Results that were appended to a file may follow from an option, which is now given again.
            from_option = name not in ("lat", "lon") and _with_parts(self.options) >= set(origins)
            if in_file & set(origins) or (from_option and self.holds_results):
                unread.add(name)
        columns: Columns = {}
        for name in names:
            columns |= {} if name in unread else self._converters[name](block)
        if (
            "muf_mhz" in self.headings
            and in_file >= {*ENDS, "distance_km"}
            and "long_path" not in {*in_file, *self.options}
        ):
            # `link` writes which way it went only in the distance.
            columns["long_path"] = 1.0 * (self._converters["distance_km"](block)["distance_km"] > HALF_WAY_KM)
        if (minute := columns.pop("minute", None)) is not None and "hour" in columns:
            refuse(columns["hour"] % 1 > 0, "minute", "the hour has its own minutes; give them once")
            columns["hour"] = columns["hour"] + minute / 60
        options = {name: value for name, value in self.options.items() if not _with_parts([name]) & overruled}
        return options | merge_moments(columns, stated) | ({"date": as_datetime64(stated["date"])} if stated else {})

    def _stated_clock(self, options: Columns) -> Columns:
        """The input for a heading like `Time (UTC+2)`. One like `Time (local)` needs --tz or a utc_offset column."""
        times = [column for column in sorted(self.columns.values()) if column.name in ("date", "hour")]
        heading = next((each.heading for each in times if each.heading.clock and each.form != "unix"), None)
        if heading is None or "utc_offset" in self.columns:
            return {}
        where = f"{self.name}, column {quoted(heading.text)}"
        try:
            zone = clock.parse_zone(re.sub(r"(?i)[, ]*\bh+[:m]*\b[, ]*", "", heading.clock))
        except InputError:
            if "utc_offset" in options:
                return {}
            raise InputError(f"{where}: say which clock that is with --tz, as in --tz +02:00") from None
        if "utc_offset" not in options:
            self.advice += clock.doubts(zone)
            return {"utc_offset": np.array([zone])}
        if isinstance(zone, float) and clock.parse_zone(options["utc_offset"].item(0)) != zone:
            raise InputError(f"{where}: --tz names another clock; leave it out")
        return {}

    def _remind(self) -> None:
        """Say which was used, where a file and the options, or two of the file's columns, could disagree."""
        own_clock = {"utc_offset"} - self.columns.keys()
        options = dict.fromkeys(QUANTITIES[name].option for name in self.options if name in self.overruled - own_clock)
        if options:
            self.advice.append(
                Advice(f"{self.name} has its own values, which are used instead of {' and '.join(options)}")
            )
        if self.holds_results:
            kept = [name for name in ("rz", "hops", "height_km", "need_db") if name in self.columns]
            said = (
                [f"{', '.join(kept)} are used as they stand (--ignore {','.join(kept)} works them out again)"]
                if kept
                else []
            )
            said += ["the midpoint follows from the ends"] if self.gives >= {"lat", "tx_lat"} else []
            self.advice += [Advice(f"{self.name} holds results: {', and '.join(said)}")] if said else []


def _with_parts(names: Collection[str]) -> set[str]:
    return {part for name in names for part in QUANTITIES[name].parts or [name]}
