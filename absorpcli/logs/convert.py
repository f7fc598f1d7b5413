"""A column's cells as the values of its input, in the form that was decided for the column.

A cell that contradicts that form is an error. Dates are for `convert_dates.py`.
"""

import re
from collections.abc import Iterable, Sequence
from enum import Enum
from functools import partial
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.places import is_call, is_place_name, resolve_calls, resolve_places
from absorpcli.errors import EmptyValue, InputError, quoted
from absorpcli.inputs.columns import each_distinct, from_text, places, refuse, within_limits
from absorpcli.inputs.notation import (
    HF_TOP_MHZ,
    NUMBER,
    SIGN_OFF,
    clock_time,
    tidy,
    with_decimal_point,
)
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.values import checked, parse, parse_unchecked, refuse_bare_band
from absorpcli.logs.bad_rows import ColumnInDoubt
from absorpcli.logs.cell_formats import (
    CALLS,
    FORMS,
    IF_KNOWN,
    LONG_OR_SHORT,
    NOT_A_MULTIPLE,
    WITH_NAMES,
    FileColumn,
    read_word,
)
from absorpcli.logs.detect_columns.companions import completed
from absorpcli.logs.detect_columns.places import LONG_WAY_WORDS, SHORT_WAY_WORDS
from absorpcli.logs.file_options import NeedsColumnOption, column_option, ignore_option
from absorpcli.logs.rows import Block

_DB_PER_DECADE = {"v": 20, "w": 10}
_LEAST_LEVEL = 1e-300  # keeps the logarithm finite
SIGN_OFF_PROBLEM = f"{SIGN_OFF} is more likely FT8's sign-off than the square in the Arctic"

_NUMBER_AND_UNIT = re.compile(r"([\d., ]*\d)( ?[a-zA-Z]+)?")
_EITHER_MARK = re.compile(r"[1-9]\d?\d?([.,])\d{3}")
_DECIMAL = re.compile(r"[-+]?\d*([.,])\d+")
_COMMAS_OR_SPACES_IN_THOUSANDS = r"[1-9]\d?\d?(([, ]\d{3})+\.\d+|( \d{3})+|(,\d{3}){2})"
_POINTS_IN_THOUSANDS = r"[1-9]\d?\d?((\.\d{3})+,\d+|(\.\d{3}){2})"


class Magnitude(Enum):
    """How large the numbers of a column usually are."""

    SMALL = "under a thousand, as a frequency in MHz is"
    LARGE = "seldom so small that three decimals are wanted, as a distance in km is"
    ANY = "as a power in watts is"


class NumberMarks(NamedTuple):
    """What the commas and points in a file's numbers mean: decimals, or thousands.

    Only one mark before exactly three digits, as in 1,500 or 1.500, can be either.
    """

    delimiter: str
    decimal_mark: str = ""  # if its numbers show it

    def point_is_decimal(self, magnitude: Magnitude) -> bool:
        """Whether 1.500 is sure to be one and a half."""
        return magnitude is Magnitude.SMALL or self._is_decimal(".", magnitude) is True

    def plain(self, text: str, magnitude: Magnitude) -> str:
        """Return a number without marks between thousands, and with a point for a decimal comma.

        A unit may follow it. A mark that could be either is an error.
        """
        match = _NUMBER_AND_UNIT.fullmatch(text)
        if not match:
            return with_decimal_point(text)
        number, unit = match.groups("")
        if unit.strip().lower() in ("khz", "hz"):
            magnitude = Magnitude.LARGE
        if magnitude is Magnitude.SMALL or unit.strip().lower().startswith("db"):
            return with_decimal_point(text)
        if re.fullmatch(_COMMAS_OR_SPACES_IN_THOUSANDS, number):
            return re.sub("[, ]", "", number) + unit
        if re.fullmatch(_POINTS_IN_THOUSANDS, number):
            return with_decimal_point(number.replace(".", "")) + unit
        if either := _EITHER_MARK.fullmatch(number):
            is_decimal = self._is_decimal(either[1], magnitude)
            if is_decimal is None:
                advice = "write it without a thousands mark, or with a fourth decimal"
                raise InputError(f"{quoted(text)} is ambiguous; {advice}")
            if not is_decimal:
                return number.replace(either[1], "") + unit
        return with_decimal_point(text)

    def _is_decimal(self, mark: str, magnitude: Magnitude) -> bool | None:
        """Return whether a mark before three digits is the decimal one, or None if in doubt."""
        if magnitude is Magnitude.ANY and self.decimal_mark:
            return mark == self.decimal_mark
        if self.delimiter == ";":  # which is the habit where the decimal mark is a comma
            return True if mark == "," and magnitude is Magnitude.ANY else None
        if mark == ".":
            return True
        return False if self.delimiter == "," else None


def shown_decimal_mark(samples: Iterable[Sequence[str]]) -> str:
    """Return the decimal mark that these columns' cells show, or "" for none or for both."""
    marks = {
        decimal[1]
        for cells in samples
        for cell in cells
        if (decimal := _DECIMAL.fullmatch(cell)) and not _EITHER_MARK.fullmatch(cell)
    }
    return marks.pop() if len(marks) == 1 else ""


class Converter:
    """Turns one column into inputs, block after block."""

    def __init__(self, column: FileColumn) -> None:
        self.column = column
        self.name = column.name
        self.form = column.form

    def convert(self, block: Block) -> Columns:
        """Return the inputs that the column gives for these rows. An error names its row."""
        raise NotImplementedError

    def cells(self, block: Block) -> list[str]:
        """Return the column's cells, completed by those of any companion."""
        cells = block.cells(self.column.at)
        if self.column.companion is None:
            return cells
        return list(map(completed, cells, block.cells(self.column.companion)))

    def for_output(self, cells: list[str]) -> list[str]:
        """Return the column's cells as they go into the output."""
        return cells


def make_converter(
    column: FileColumn, marks: NumberMarks, options: Columns, skips_bad_rows: bool
) -> Converter:
    """Return the converter for a column of anything but dates."""
    quantity = QUANTITIES[column.name]
    if quantity.parts:
        return PlaceConverter(column, options, refuses_sign_off=skips_bad_rows)
    if quantity.is_word:
        return WordConverter(column)
    if column.form == LONG_OR_SHORT:
        return WayConverter(column)
    if column.form == IF_KNOWN:
        return IfKnownConverter(column, marks)
    by_name = {"utc_offset": ZoneConverter, "hour": HourConverter, "freq_mhz": FrequencyConverter}
    return by_name.get(column.name, NumberConverter)(column, marks)


def magnitude_of(column: FileColumn) -> Magnitude:
    """Return how large a column's numbers usually are, which bears on what 1,500 means."""
    if column.name == "distance_km" or column.form in ("khz", "hz"):
        return Magnitude.LARGE
    is_in_seconds = column.name == "hour" and column.form == "s"
    if is_in_seconds or (column.name in ("power_w", "protons_pfu") and column.form != "dbm"):
        return Magnitude.ANY
    return Magnitude.SMALL


class PlaceConverter(Converter):
    """For a place in one cell. It gives the latitude and the longitude, and any name."""

    def __init__(self, column: FileColumn, options: Columns, refuses_sign_off: bool) -> None:
        super().__init__(column)
        self._options = options
        self._refuses_sign_off = refuses_sign_off

    def convert(self, block: Block) -> Columns:
        if self._refuses_sign_off:
            refuse(self.are_sign_offs(block), self.name, SIGN_OFF_PROBLEM)
        cells = self.cells(block)
        is_stated = block.filled(self.column.at)
        for row in np.flatnonzero(~is_stated).tolist():
            if not cells[row].strip():
                raise EmptyValue("the place is empty", self.name, row)
        if self.form == CALLS:
            return resolve_calls(self.name, cells, self._options)
        if is_stated.all():
            return self._stated(cells)
        stated = self._stated(np.where(is_stated, np.array(cells, object), "0,0").tolist())
        calls = np.where(is_stated, "", np.array(cells, object)).tolist()
        by_call = resolve_calls(self.name, calls, self._options)
        return {name: np.where(is_stated, stated.get(name, ""), by_call[name]) for name in by_call}

    def cells(self, block: Block) -> list[str]:
        """Return the column's cells. Its companion has the calls, which stand in for blank ones."""
        cells = block.cells(self.column.at)
        if self.column.companion is None:
            return cells
        calls = block.cells(self.column.companion)
        return [cell if cell.strip() else call for cell, call in zip(cells, calls, strict=True)]

    def _stated(self, cells: list[str]) -> Columns:
        if self.form != WITH_NAMES:
            return self._coordinates(cells)
        try:
            return resolve_places(self.name, cells, allow_file=False, beside=self._options)
        except InputError as error:  # it may name the latitude, which has no column here
            raise error.at(self.name, error.row) from None

    def _coordinates(self, cells: list[str]) -> Columns:
        try:
            return places(self.name, np.array(cells, dtype=object))
        except InputError as error:
            cell = "" if error.row is None else cells[error.row]
            if not is_place_name(cell) and not is_call(cell):
                raise
            heading = self.column.heading
            problem = f"{quoted(cell)} is no locator, and no pair of coordinates"
            remedy = f"Add {column_option(self.name, heading)} to read towns and calls"
            remedy += f", or {ignore_option(heading)} if it is only text."
            raise NeedsColumnOption(f"{problem}\n{remedy}", self.name, error.row) from None

    def are_sign_offs(self, block: Block) -> Array:
        """Return which cells are RR73, which a program has taken for the sender's locator."""
        cells = self.cells(block)
        sign_offs = {cell for cell in set(cells) if cell.strip().upper() == SIGN_OFF}
        if not sign_offs:
            return np.zeros(block.size, bool)
        return np.array([cell in sign_offs for cell in cells])


class WayConverter(Converter):
    """For words that say whether a path is the long one."""

    def convert(self, block: Block) -> Columns:
        return {self.name: each_distinct(self.name, self.cells(block), self._read)}

    def _read(self, cell: str) -> float:
        word = tidy(cell).lower()
        if word in (*LONG_WAY_WORDS, *SHORT_WAY_WORDS):
            return float(word in LONG_WAY_WORDS)
        return parse(self.name, cell)


class WordConverter(Converter):
    """For words such as a mode. It gives their canonical text."""

    def convert(self, block: Block) -> Columns:
        words = each_distinct(self.name, self.cells(block), partial(read_word, self.name))
        return {self.name: words.astype(object)}


class NumberConverter(Converter):
    """For numbers, in any unit."""

    def __init__(self, column: FileColumn, marks: NumberMarks) -> None:
        super().__init__(column)
        self._marks = marks
        self._magnitude = magnitude_of(column)
        self._divisor = FORMS.get(self.name, {}).get(self.form, 1)

    def convert(self, block: Block) -> Columns:
        values = self._plain_decimals(block)
        if values is None:
            values = self._from_cells(block)
        return {self.name: values}

    def read(self, cell: str) -> float:
        """Return one cell's value, in the input's own unit."""
        text = self._marks.plain(tidy(cell), self._magnitude)
        if self._divisor == 1 or not re.fullmatch(NUMBER, text.lower()):
            return self._as_written(text)  # a cell may bring its own unit
        if self.name == "level":
            decades = np.log10(max(float(text), _LEAST_LEVEL))
            return checked(self.name, float(_DB_PER_DECADE[self.form] * decades))
        if self._divisor == NOT_A_MULTIPLE:  # dBm, or a band's metres
            return parse(self.name, text + self.form)
        if self._divisor < 0:  # south or west
            return parse(self.name, text + self.form[0])
        return checked(self.name, float(text) / self._divisor)

    def for_output(self, cells: list[str]) -> list[str]:
        """The output is parted by commas, so the numbers of any other file get decimal points."""
        if self._marks.delimiter == ",":
            return cells
        if self._magnitude is Magnitude.ANY:  # 1.500 would be read back as one and a half
            return [self._marks.plain(cell, self._magnitude) for cell in map(str.strip, cells)]
        return list(map(with_decimal_point, cells))

    @property
    def _has_fast_way(self) -> bool:
        """Whether a cell that `float` can read means just that number, in the column's unit."""
        point_is_decimal = self._marks.point_is_decimal(self._magnitude)
        return self._divisor > 0 and self.column.companion is None and point_is_decimal

    def _plain_decimals(self, block: Block) -> Array | None:
        """Return the values if the block can give them without making a string of each cell."""
        values = block.decimals(self.column.at) if self._has_fast_way else None
        if values is None:
            return None
        values = values / self._divisor
        return values if within_limits(self.name, values).all() else None

    def _from_cells(self, block: Block) -> Array:
        if self._has_fast_way and self._divisor == 1:
            return from_text(self.name, self.cells(block), self.read)
        return each_distinct(self.name, self.cells(block), self.read)

    def _as_written(self, text: str) -> float:
        """Read text as the input's option would."""
        return parse(self.name, text)


class ZoneConverter(NumberConverter):
    """For time zones. They stay text, since the engine reads offsets and names alike."""

    def convert(self, block: Block) -> Columns:
        return {self.name: np.array(list(map(with_decimal_point, self.cells(block))), dtype=object)}


class IfKnownConverter(NumberConverter):
    """For a number that is NaN, or not known, where its cell is blank or holds something else."""

    def read(self, cell: str) -> float:
        try:
            return super().read(cell)
        except InputError:
            return np.nan


class FrequencyConverter(NumberConverter):
    """For frequencies, whose unit is often left unsaid."""

    def convert(self, block: Block) -> Columns:
        columns = super().convert(block)
        if not self.form and (columns[self.name] > HF_TOP_MHZ).any():
            each_distinct(self.name, self.cells(block), self._refuse_bare_band)
        return columns

    def _refuse_bare_band(self, cell: str) -> None:
        try:
            refuse_bare_band(cell)
        except InputError:
            metres = column_option("freq_m", self.column.heading)
            megahertz = column_option("freq_mhz", self.column.heading)
            remedy = f"add {metres} for metres, or {megahertz} for MHz"
            raise NeedsColumnOption(f"{tidy(cell)} could be metres or MHz; {remedy}") from None

    def _as_written(self, text: str) -> float:
        """A bare number that would be in range as kHz or Hz gets advice on its column."""
        value = parse_unchecked(self.name, text)
        quantity = QUANTITIES[self.name]
        if self.form in ("", "mhz") and re.fullmatch(NUMBER, text):
            for unit, divisor in (("kHz", 1e3), ("Hz", 1e6)):
                if quantity.low <= value / divisor <= quantity.high:
                    problem = f"{value:.10g} is outside {quantity.low:g} to {quantity.high:g} MHz"
                    option = column_option(f"freq_{unit.lower()}", self.column.heading)
                    raise NeedsColumnOption(f"{problem}; if the column is in {unit}, add {option}")
        return checked(self.name, value)


class HourConverter(NumberConverter):
    """For times of day: hours, clock times with or without colons, seconds, or parts of a day."""

    def __init__(self, column: FileColumn, marks: NumberMarks) -> None:
        super().__init__(column, marks)
        self._is_first_block = True
        self._short_hour: str | None = None  # the first cell like 15
        self._full_hour: str | None = None  # the first cell like 1200

    def convert(self, block: Block) -> Columns:
        hours = self._plain_decimals(block)
        is_plain = hours is not None
        if hours is None:
            hours = self._from_cells(block)
        # Plain decimals hold no 1200, so most blocks need no look at their cells.
        needs_a_look = self._is_first_block or self._full_hour or not is_plain
        self._is_first_block = False
        if needs_a_look and not self.form and self.column.companion is None:
            self._refuse_lost_zeros(block.cells(self.column.at))
        return {"hour": hours}

    def read(self, cell: str) -> float:
        text = with_decimal_point(tidy(cell))
        if self.form in ("hhmm", "hhmmss") or re.fullmatch(r"[0-9]{6}", text):
            return self._clock_digits(text)
        if self.form == "days" and not (re.fullmatch(NUMBER, text.lower()) and float(text) <= 1):
            problem = f"{quoted(text)} is no fraction of a day, as the first rows are"
            raise InputError(problem, "hour")
        return super().read(cell)

    def _clock_digits(self, text: str) -> float:
        """Read 930 as 09:30 in a column of hhmm, and as 00:09:30 in one of hhmmss."""
        digits = text.replace(".", "").zfill(len(self.form))
        clock = text
        if text and digits.isdigit() and len(digits) in (4, 6):
            clock = ":".join(re.findall("..", digits))
        if clock_time(clock) is None:
            raise InputError(f"cannot read {quoted(text)} as {self.form or 'hhmmss'}", "hour")
        return parse("hour", clock)

    def _refuse_lost_zeros(self, cells: list[str]) -> None:
        """Refuse `15` beside `1200`, since a spreadsheet may have dropped the zeros of `0015`."""
        for cell in dict.fromkeys(cells):
            if re.fullmatch(r"[1-9]|1\d|2[0-4]", cell.strip()):
                self._short_hour = self._short_hour or cell
            elif re.fullmatch(r"([1-9]|1\d|2[0-4])00", cell.strip()):
                self._full_hour = self._full_hour or cell
            if self._short_hour and self._full_hour:
                subject = f"beside {quoted(self._full_hour)}, {quoted(self._short_hour)}"
                problem = f"{subject} could be hours, or minutes that have lost their zeros"
                option = column_option("hour_hhmm", self.column.heading)
                remedy = f"Add {option} for minutes, or write hour_h for hours."
                raise ColumnInDoubt(f"{problem}\n{remedy}", "hour", cells.index(cell))
