"""A CSV file's rows as input columns for `predict`, `oblique` and `fit`."""

import contextlib
import re
from collections.abc import Collection, Iterator
from functools import partial

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.choice import COS_CHI_MODELS
from absorpcli.engine.defaults import default_zone
from absorpcli.errors import InputError, quoted
from absorpcli.inputs import clock
from absorpcli.inputs.columns import each_distinct, from_text, merge_moments, refuse, stated_parts, within_limits
from absorpcli.inputs.dates import as_datetime64, day_comes_first, order_matters, parse_date
from absorpcli.inputs.quantities import ENDS, INDICES, INPUTS, QUANTITIES
from absorpcli.inputs.spellings import tidy, with_decimal_point
from absorpcli.inputs.values import parse
from absorpcli.logs.blocks import Block
from absorpcli.logs.headings import input_columns, stated_clock
from absorpcli.logs.rows import CsvFile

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
_FOLLOWS_FROM = {
    "cos_chi": ("hour",),
    "fv_mhz": ("freq_mhz",),
    "mode": ("need_db",),
    "lat": ENDS,
    "lon": ENDS,
    "distance_km": ENDS,
}
# An option yields to a column of its own name, or of the same kind.
_KINDS = [INDICES, ("date", "month")]


def open_cases(source: str, command: str, model: str, options: Columns, default_offset: float) -> "InputFile":
    csv = CsvFile(source)
    in_file = {heading.name for heading in csv.headings if heading.name}
    if command == "predict" and (path := in_file & {*ENDS, "distance_km", "fv_mhz"}):
        raise InputError(f"{csv.name} describes paths ({min(path)}); use `absorpcli oblique --input`")
    readable = set(INPUTS[command])
    if csv.is_earlier_output and "hour" not in in_file and model not in COS_CHI_MODELS:
        readable.discard("cos_chi")  # it is a result there
    file = InputFile(csv, readable, options, default_offset)
    if not file.at:
        raise InputError(f"{csv.name} has no column that sets a case; name some of {','.join(sorted(readable))}")
    return file


class InputFile:
    """`names` are the inputs to read; `options` fill in those that the file has no column for."""

    def __init__(self, csv: CsvFile, names: Collection[str], options: Columns, default_offset: float = 0) -> None:
        self.csv, self.at = csv, input_columns(csv.name, csv.headings, {*names, "minute"}, options)
        self.options = options | stated_clock(csv.name, csv.headings, options)
        zone = self.options.get("utc_offset", np.array(default_zone({*self.at, *self.options}, default_offset)))
        self._today = clock.now(clock.parse_zone(zone.item(0)))[0]
        self._day_first: bool | None = None
        self._first_date: Array | None = None
        self.name, self.is_earlier_output = csv.name, csv.is_earlier_output
        self.headings = [heading.text for heading in csv.headings]
        self.numeric_headings = [self.headings[at] for name, at in self.at.items() if name != "date"]
        self.gives_as_column = set(self.at)
        timed = "date" in self.at and ":" in "".join(csv.first_row[self.at["date"] :][:1])
        self.gives = {*self.at, *(["hour"] if timed else [])}
        self.overruled = self.gives.union(*(kind for kind in _KINDS if self.gives & set(kind)))

    def passed_on(self, block: Block, at: int) -> list[str]:
        """The output is parted by commas, so an input's decimal comma becomes a point."""
        if self.csv.delimiter == "," or at not in self.at.values() or at == self.at.get("date"):
            return block.columns[at]
        return list(map(with_decimal_point, block.columns[at]))

    def blocks(self) -> Iterator[Block]:
        """The file's blocks. Dates like 03/04/1978 wait for a later one that shows their order."""
        waiting: list[Block] = []
        for block in self.csv.blocks():
            waiting.append(block)
            if "date" in self.at and self._day_first is None:
                dates = dict.fromkeys(block.columns[self.at["date"]])
                self._day_first = next((first for first in map(day_comes_first, dates) if first is not None), None)
                unsettled = self._day_first is None and (len(waiting) > 1 or any(map(order_matters, dates)))
                if unsettled and sum(len(held.lines) for held in waiting) < UNSETTLED_ROWS:
                    continue
            yield from waiting
            waiting = []
        yield from waiting

    def groups(self, block: Block) -> Iterator[tuple[Array, Columns]]:
        """The block's rows, gathered by which columns they fill, each lot with its keywords."""
        optional = [name for name in self.at if self.at.keys() & set(_STAND_INS.get(name, ())) - {name}]
        pattern = np.zeros(len(block.lines), np.intp)
        for bit, name in enumerate(optional):
            pattern += np.fromiter(map(bool, map(str.strip, block.columns[self.at[name]])), bool) << np.intp(bit)
        for bits in dict.fromkeys(pattern.tolist()) if optional else [0]:
            rows = np.flatnonzero(pattern == bits)
            filled = [name for name in self.at if name not in optional or bits >> optional.index(name) & 1]
            needed = [name for name in self.at if name in filled or not set(filled) & set(_STAND_INS[name])]
            with self.locating_errors(block.lines[rows]):
                keywords = self._keywords(block.rows(rows), needed)
            yield rows, keywords

    @contextlib.contextmanager
    def locating_errors(self, lines: Array) -> Iterator[None]:
        """Give an error about one of these rows its place in the file."""
        try:
            yield
        except InputError as error:
            if error.row is None:
                if error.column in ("lat", "lon", *ENDS) and error.column not in self.options:  # half a pair
                    raise InputError(f"{self.csv.name}, column {error.column}: {error.problem}") from None
                raise
            where = f"{self.csv.name}, line {lines[error.row]}"
            if error.column in self.at:
                where += f", column {quoted(self.csv.headings[self.at[error.column]].text)}"
            elif error.column in self.options:
                raise InputError(f"{error.problem} ({where})", error.column) from None
            raise InputError(f"{where}: {error.problem}") from None

    def _column(self, name: str, block: Block) -> Array:
        """Cells as numbers, in the heading's unit and with either decimal mark. Names stay text."""
        at = self.at[name]
        suffix = unit if (unit := self.csv.headings[at].unit) in ("khz", "hz") else ""

        def read(cell: str) -> float:
            text = self._plain_number(tidy(cell), may_be_thousands=name == "distance_km" or bool(suffix))
            return parse(name, text + suffix if text[-1:].isdigit() else text)

        if suffix or (name == "distance_km" and self.csv.delimiter == ";"):  # even plain digits need a look
            return each_distinct(name, block.columns[at], read)
        if QUANTITIES[name].choices or name == "utc_offset":
            return np.array(list(map(with_decimal_point, block.columns[at])), dtype=object)
        if (values := block.decimals(at)) is not None and within_limits(name, values).all():
            return values
        return from_text(name, block.columns[at], read)

    def _plain_number(self, text: str, may_be_thousands: bool) -> str:
        if may_be_thousands and re.fullmatch(r"[1-9]\d?\d?([, ]\d{3})+\.\d+|[1-9]\d?\d?( \d{3})+", text):
            return re.sub("[, ]", "", text)
        mark = "[.,]" if self.csv.delimiter == ";" else ","
        if may_be_thousands and re.fullmatch(rf"[1-9]\d?\d?{mark}\d{{3}}", text):
            if self.csv.delimiter != ",":
                remedy = "write it without a thousands mark, or with a fourth decimal"
                raise InputError(f"{quoted(text)} is ambiguous; {remedy}")
            return text.replace(",", "")
        return with_decimal_point(text)

    def _dates(self, cells: list[str]) -> Columns:
        """Every date must state the same parts as the file's first, wherever the blocks happen to break."""
        read = partial(parse_date, today=self._today, day_first=self._day_first, serial=True)
        parts = each_distinct("date", cells, read)
        self._first_date = parts[0] if self._first_date is None else self._first_date
        return stated_parts(parts.T, self._first_date)

    def _keywords(self, block: Block, names: list[str]) -> Columns:
        stated = self._dates(block.columns[self.at["date"]]) if "date" in names else {}
        in_file, unread = {*names, *stated}, {"date"}
        overruled = in_file.union(*(kind for kind in _KINDS if in_file & set(kind)))
        for name, origins in _FOLLOWS_FROM.items():
            if in_file & set(origins):
                overruled.add(name)
            # Results that were appended to a file may follow from an option, which is now given again.
            from_option = name not in ("lat", "lon") and self.options.keys() >= set(origins)
            if in_file & set(origins) or (from_option and self.csv.is_earlier_output):
                unread.add(name)
        columns = {name: self._column(name, block) for name in names if name not in unread}
        if (minute := columns.pop("minute", None)) is not None and "hour" in columns:
            refuse(columns["hour"] % 1 > 0, "minute", "the hour has its own minutes; give them once")
            columns["hour"] = columns["hour"] + minute / 60
        options = {name: value for name, value in self.options.items() if name not in overruled}
        return options | merge_moments(columns, stated) | ({"date": as_datetime64(stated["date"])} if stated else {})
