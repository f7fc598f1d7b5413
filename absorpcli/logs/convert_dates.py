"""A column of dates as days, hours and offsets from UTC, and the clock that a heading states.

Dates are held as three *parts*: the days since 1970, the hours, and the offsets. A part that a date
does not state is NaN.
"""

import re
from collections.abc import Mapping

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import Advice, AmbiguousDate, EmptyValue, InputError, quoted
from absorpcli.inputs import times
from absorpcli.inputs.columns import each_distinct, refuse, stated_parts
from absorpcli.inputs.notation import tidy, with_decimal_point
from absorpcli.logs.bad_rows import ColumnInDoubt
from absorpcli.logs.cell_formats import FileColumn
from absorpcli.logs.convert import Converter
from absorpcli.logs.file_options import NeedsColumnOption, column_option
from absorpcli.logs.rows import Block
from absorpcli.models.weather import SECONDS_PER_DAY

_ISO_TIMESTAMP = r"\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):\d\d(?::\d\d)?"
# Three numbers with the same mark, or none, between them.
_THREE_NUMBERS = re.compile(r"(\d\d|\d(?=\D))([-/. ]?)(\d\d|\d(?=\D))\2(\d\d(?:\d\d)?)(?!\d)")
_DAY_COUNTS_AT_1970 = {"serial": times.SPREADSHEET_1970, "mjd": 40587, "jd": 2440587.5}
_FIRST_UNIX_SECOND = 1e8  # in 1973; a smaller number is something else
_LEAST_UNIX_MS_US_NS = [1e11, 1e14, 1e17]
_TIME_LAYOUT = r"(?i)[, ]*\bh+[:m]*\b[, ]*"  # the hh:mm of `Time (hh:mm, UTC)`


class DateConverter(Converter):
    """For dates and timestamps. Each must state the same parts as the file's first.

    `today` is the day that words such as "tomorrow" count from.
    """

    def __init__(self, column: FileColumn, today: float) -> None:
        super().__init__(column)
        self._today = today
        self._day_first: bool | None = None  # until some date shows the order
        self._order_matters = False
        self._first_parts: Array | None = None
        self._counts_per_second: float | None = None  # of Unix time

    def convert(self, block: Block) -> Columns:
        """Return `date` in days since 1970, and `hour` and `utc_offset` if the dates state them."""
        if self.form == "unix" or self.form in _DAY_COUNTS_AT_1970:
            parts = self._parts_of_counts(block)
        else:
            parts = self._parts_of_texts(self.cells(block))
        if self._first_parts is None:
            self._first_parts = parts[:, 0]
        return stated_parts(parts, self._first_parts)

    def order_in_doubt(self, block: Block) -> bool:
        """Look at a block, and return whether a date like 03/04/1978 still has no known order."""
        if self.form or self._day_first is not None:
            return False
        cells = block.cells(self.column.at)
        not_iso = dict.fromkeys(cell for cell in cells if cell[4:5] != "-" or "-" in cell[1:3])
        orders = map(times.day_comes_first, not_iso)
        self._day_first = next((order for order in orders if order is not None), None)
        self._order_matters = self._order_matters or any(map(times.order_matters, not_iso))
        return self._day_first is None and self._order_matters

    def _parts_of_texts(self, cells: list[str]) -> Array:
        parts = _iso_parts(cells)
        if parts is not None:
            return parts
        try:
            return each_distinct("date", cells, self._read_text).T
        except AmbiguousDate as error:
            option = column_option("date_dmy", self.column.heading)
            remedy = f"add {option} if the day comes first, or else date_mdy"
            problem = f"{quoted(cells[error.row or 0])} is ambiguous; {remedy}"
            raise ColumnInDoubt(problem, "date", error.row) from None

    def _read_text(self, cell: str) -> times.Moment:
        text = self._in_usual_layout(tidy(cell))
        try:
            return times.parse_date(text, self._today, self._day_first, serial=True)
        except (AmbiguousDate, EmptyValue):
            raise
        except InputError as error:
            problem = error.problem.replace(quoted(text), quoted(cell))
        if re.fullmatch(r"\d{6}", text):
            option = column_option("date_ymd", self.column.heading)
            raise NeedsColumnOption(f"{problem}, or add {option} if the year comes first", "date")
        raise InputError(problem, "date")

    def _in_usual_layout(self, text: str) -> str:
        """Rewrite a date in the column's form, so that it needs no form to be read."""
        text = re.sub(r"^(\d{8})\.0$", r"\1", text)  # 20240310 that has been saved as a float
        if self.form == "compact":
            return re.sub(r"^(\d{8})(?=\d)", r"\1T", text)
        match = _THREE_NUMBERS.match(text)
        if not self.form or not match:
            return text
        first, mark, second, third = match.groups()
        part = dict(zip(self.form, (first, second, third), strict=True))  # by d, m and y
        fits = mark or len(third) == 2 or third.startswith(("19", "20"))
        if len(part["d"]) > 2 or not fits:
            return text
        return f"{part['d']}.{part['m']}.{part['y']}{text[match.end() :]}"

    def _parts_of_counts(self, block: Block) -> Array:
        """Return the parts of Unix times, or of counts of days."""
        counts = block.decimals(self.column.at)
        if counts is None:
            counts = each_distinct("date", self.cells(block), _read_count)
        if self.form == "unix":
            seconds = self._unix_seconds(counts)
        else:
            seconds = np.round((counts - _DAY_COUNTS_AT_1970[self.form]) * SECONDS_PER_DAY)
        day, second = np.divmod(seconds, SECONDS_PER_DAY)
        is_outside = (day < times.FIRST_DAY) | (day > times.LAST_DAY)
        refuse(is_outside, "date", lambda row: times.checked_day(day[row]))
        offset = np.nan if self.form == "serial" else 0  # a spreadsheet states no clock
        return np.array([day, second / 3600, np.full(len(day), offset)])

    def _unix_seconds(self, counts: Array) -> Array:
        """Return Unix times in seconds. The file's first shows whether they are in ms, µs or ns."""
        if self._counts_per_second is None:
            steps = np.searchsorted(_LEAST_UNIX_MS_US_NS, counts[0]).item()
            self._counts_per_second = 1000.0**steps
        seconds = counts / self._counts_per_second
        problem = "this is not Unix time in the same unit as the first dates"
        refuse(seconds < _FIRST_UNIX_SECOND, "date", problem)
        return seconds


def _read_count(cell: str) -> float:
    text = with_decimal_point(tidy(cell))
    if not re.fullmatch(r"[0-9]{1,19}(\.[0-9]*)?", text):
        raise InputError(f"{quoted(cell)} is not a number, as the first dates are", "date")
    return float(text)


def _iso_parts(cells: list[str]) -> Array | None:
    """Return the parts of plain ISO timestamps, ten times faster than one by one; else None."""
    zone = "Z" if cells[0].endswith("Z") else ""
    text = "\n".join(cells) + "\n"
    if not re.fullmatch(f"(?:{_ISO_TIMESTAMP}{zone}\n)*+", text, re.ASCII):
        return None
    try:
        stamps = np.array(text.replace("Z", "").split("\n")[:-1], "M8[s]")
    except ValueError:
        return None
    day, second = np.divmod(stamps.astype(float), SECONDS_PER_DAY)
    if len(day) != len(cells) or day.min() < times.FIRST_DAY or day.max() > times.LAST_DAY:
        return None
    # Summed as `clock_time` does it, so that both ways give the same bits.
    hour = second // 3600 + second % 3600 // 60 / 60 + second % 60 / 3600
    offset = 0 if zone else np.nan
    return np.array([day, hour, np.full(len(day), offset)])


def stated_clock(
    file: str, columns: Mapping[str, FileColumn], options: Columns, advice: list[Advice]
) -> Columns:
    """Return the `utc_offset` that a heading like `Time (UTC+2)` gives, or nothing.

    One like `Time (local)` is an error, unless --tz or a column gives the zone.
    """
    headings = [
        column.heading
        for column in sorted(columns.values())
        if column.name in ("date", "hour") and column.heading.clock and column.form != "unix"
    ]
    if not headings or "utc_offset" in columns:
        return {}
    where = f"{file}, column {quoted(headings[0].text)}"
    try:
        zone = times.parse_zone(re.sub(_TIME_LAYOUT, "", headings[0].clock))
    except InputError:
        if "utc_offset" in options:
            return {}
        raise InputError(f"{where}: say which clock that is with --tz, as in --tz +02:00") from None
    if "utc_offset" not in options:
        advice += times.doubts(zone)
        return {"utc_offset": np.array([zone])}
    if isinstance(zone, float) and times.parse_zone(options["utc_offset"].item(0)) != zone:
        raise InputError(f"{where}: --tz names another clock; leave it out")
    return {}
