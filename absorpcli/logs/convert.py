"""A column's cells as the values of its input, in the form that was decided for the column.

A cell that contradicts that form is an error. Dates are for `convert_dates.py`.
"""

import re
from functools import partial

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError, quoted
from absorpcli.inputs.columns import each_distinct, from_text, places, within_limits
from absorpcli.inputs.notation import NUMBER, clock_time, tidy, with_decimal_point
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.values import checked, choice, parse, parse_unchecked
from absorpcli.logs.column_forms import FORMS, NOT_A_MULTIPLE, FileColumn
from absorpcli.logs.detect_columns.companions import completed
from absorpcli.logs.file_options import column_option
from absorpcli.logs.rows import Block

_DB_PER_DECADE = {"v": 20, "w": 10}
_LEAST_LEVEL = 1e-300  # keeps the logarithm finite

# Numbers whose marks can only part thousands: 7,101.6 or 7 101 or 7,101,600; and 7.101.600,0.
_COMMAS_OR_SPACES_IN_THOUSANDS = r"[1-9]\d?\d?(([, ]\d{3})+\.\d+|( \d{3})+|(,\d{3}){2})"
_POINTS_IN_THOUSANDS = r"[1-9]\d?(\.\d{3}){2}(,\d+)?"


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


def make_converter(column: FileColumn, delimiter: str) -> Converter:
    """Return the converter for a column of anything but dates."""
    quantity = QUANTITIES[column.name]
    if quantity.parts:
        return PlaceConverter(column)
    if quantity.is_word:
        return WordConverter(column)
    if column.name == "utc_offset":
        return ZoneConverter(column)
    if column.name == "hour":
        return HourConverter(column, delimiter)
    return NumberConverter(column, delimiter)


class PlaceConverter(Converter):
    """For a place in one cell. It gives the latitude and the longitude."""

    def convert(self, block: Block) -> Columns:
        return places(self.name, np.array(self.cells(block), dtype=object))


class WordConverter(Converter):
    """For words such as a mode. It gives their canonical text."""

    def convert(self, block: Block) -> Columns:
        words = each_distinct(self.name, self.cells(block), partial(choice, self.name))
        return {self.name: words.astype(object)}


class ZoneConverter(Converter):
    """For time zones. They stay text, since the engine reads offsets and names alike."""

    def convert(self, block: Block) -> Columns:
        return {self.name: np.array(list(map(with_decimal_point, self.cells(block))), dtype=object)}


class NumberConverter(Converter):
    """For numbers, in any unit. The file's `delimiter` bears on what a comma or a point means."""

    def __init__(self, column: FileColumn, delimiter: str) -> None:
        super().__init__(column)
        self._delimiter = delimiter
        self._divisor = FORMS.get(self.name, {}).get(self.form, 1)
        self._may_have_thousands = self.name == "distance_km" or self.form in ("khz", "hz")

    def convert(self, block: Block) -> Columns:
        values = self._plain_decimals(block)
        if values is None:
            values = self._from_cells(block)
        return {self.name: values}

    def read(self, cell: str) -> float:
        """Return one cell's value, in the input's own unit."""
        text = self._without_marks(tidy(cell))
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

    @property
    def _has_fast_way(self) -> bool:
        """Whether a cell that `float` can read means just that number, in the column's unit."""
        point_is_doubtful = self._may_have_thousands and self._delimiter == ";"
        return self._divisor > 0 and self.column.companion is None and not point_is_doubtful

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
        """Read text as its option would. A frequency that seems to be in kHz or Hz gets advice."""
        value = parse_unchecked(self.name, text)
        has_no_unit = not self.form and re.fullmatch(NUMBER, text)
        if self.name == "freq_mhz" and has_no_unit and 1e3 <= value <= 3e7:
            unit = "kHz" if value <= 3e4 else "Hz"
            option = column_option(f"freq_{unit.lower()}", self.column.heading)
            problem = f"{value:.10g} is outside 1 to 30 MHz"
            raise InputError(f"{problem}; if the column is in {unit}, add {option}", self.name)
        return checked(self.name, value)

    def _without_marks(self, text: str) -> str:
        """Return a number without thousands marks, and with a point for a decimal comma."""
        if not self._may_have_thousands:
            return with_decimal_point(text)
        if re.fullmatch(_COMMAS_OR_SPACES_IN_THOUSANDS, text):
            return re.sub("[, ]", "", text)
        if re.fullmatch(_POINTS_IN_THOUSANDS, text):
            return with_decimal_point(text.replace(".", ""))
        doubtful_mark = "[.,]" if self._delimiter == ";" else ","
        if not re.fullmatch(rf"[1-9]\d?\d?{doubtful_mark}\d{{3}}", text):
            return with_decimal_point(text)
        if self._delimiter == ",":
            return text.replace(",", "")
        advice = "write it without a thousands mark, or with a fourth decimal"
        raise InputError(f"{quoted(text)} is ambiguous; {advice}")


class HourConverter(NumberConverter):
    """For times of day: hours, clock times with or without colons, seconds, or parts of a day."""

    def __init__(self, column: FileColumn, delimiter: str) -> None:
        super().__init__(column, delimiter)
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
                raise InputError(f"{problem}\n{remedy}", "hour", cells.index(cell))
