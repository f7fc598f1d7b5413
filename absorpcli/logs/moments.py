"""A column of dates as days, hours and offsets, in the form that was decided for it, and the clock of a file."""

import re
from collections.abc import Mapping

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs import clock
from absorpcli.inputs.columns import each_distinct, refuse, stated_parts
from absorpcli.inputs.dates import (
    FIRST_DAY,
    LAST_DAY,
    SPREADSHEET_1970,
    checked_day,
    day_comes_first,
    order_matters,
    parse_date,
)
from absorpcli.inputs.spellings import tidy, with_decimal_point
from absorpcli.logs.blocks import Block
from absorpcli.logs.convert import Converter
from absorpcli.logs.forms import Column, remedy

_ISO = r"\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):\d\d(?::\d\d)?"
_THREE_PARTS = re.compile(r"(\d\d|\d(?=\D))([-/. ]?)(\d\d|\d(?=\D))\2(\d\d(?:\d\d)?)(?!\d)")
_DAYS_AT_1970 = {"serial": SPREADSHEET_1970, "mjd": 40587, "jd": 2440587.5}
_UNIX_FROM = 1e8  # seconds, in 1973; a smaller number is something else


class DateConverter(Converter):
    """Every date must state the same parts as the file's first, wherever the blocks happen to break."""

    def __init__(self, column: Column, delimiter: str, today: float) -> None:
        super().__init__(column, delimiter)
        self.today = today
        self.day_first: bool | None = None  # the file shows it, sooner or later
        self._order_matters = False
        self._first: Array | None = None
        self._per_second = 0.0

    def __call__(self, block: Block) -> Columns:
        if self.form == "unix" or self.form in _DAYS_AT_1970:
            parts = self._counted(block)
        else:
            quick = _iso_parts(cells := self.cells(block))
            parts = each_distinct("date", cells, self._read_date).T if quick is None else quick
        self._first = parts[:, 0] if self._first is None else self._first
        return stated_parts(parts, self._first)

    def order_in_doubt(self, block: Block) -> bool:
        """After a look at this block: whether some date so far needs an order that none has shown."""
        if self.form or self.day_first is not None:
            return False
        not_iso = dict.fromkeys(cell for cell in block.cells(self.column.at) if cell[4:5] != "-" or "-" in cell[1:3])
        self.day_first = next((first for first in map(day_comes_first, not_iso) if first is not None), None)
        self._order_matters = self._order_matters or any(map(order_matters, not_iso))
        return self.day_first is None and self._order_matters

    def _read_date(self, cell: str) -> tuple[float, float, float]:
        text = tidy(cell)
        if self.form == "compact":
            text = re.sub(r"^(\d{8})(?=\d)", r"\1T", text)
        elif self.form and (match := _THREE_PARTS.match(text)):
            first, mark, second, third = match.groups()
            part = dict(zip(self.form, (first, second, third), strict=True))
            if len(part["d"]) <= 2 and (mark or len(third) == 2 or third[:2] in ("19", "20")):
                text = f"{part['d']}.{part['m']}.{part['y']}{text[match.end() :]}"
        try:
            return parse_date(text, self.today, self.day_first, serial=True)
        except InputError as error:
            problem = error.problem.replace(quoted(text), quoted(cell))
            if "ambiguous" in problem:
                option = remedy("date_dmy", self.column.heading, or_ignore=False)
                problem = f"{quoted(cell)} is ambiguous; add {option} if the day comes first, or else date_mdy"
            elif re.fullmatch(r"\d{6}", text):
                option = remedy("date_ymd", self.column.heading, or_ignore=False)
                problem += f", or add {option} if the year comes first"
            raise InputError(problem, "date") from None

    def _counted(self, block: Block) -> Array:
        """Unix time, in seconds or a thousandth, millionth or billionth of one; or a count of days."""

        def count(cell: str) -> float:
            if not re.fullmatch(r"[0-9]{1,19}(\.[0-9]*)?", text := with_decimal_point(tidy(cell))):
                raise InputError(f"{quoted(cell)} is not a number, as the first dates are", "date")
            return float(text)

        if (counts := block.decimals(self.column.at)) is None:
            counts = each_distinct("date", self.cells(block), count)
        if self.form in _DAYS_AT_1970:
            seconds = np.round((counts - _DAYS_AT_1970[self.form]) * 86400)
        else:
            self._per_second = self._per_second or 1000.0 ** np.searchsorted([1e11, 1e14, 1e17], counts[0]).item()
            seconds = counts / self._per_second
            refuse(seconds < _UNIX_FROM, "date", "this is not Unix time in the same unit as the first dates")
        day, second = np.divmod(seconds, 86400)
        refuse((day < FIRST_DAY) | (day > LAST_DAY), "date", lambda row: checked_day(day[row]))
        return np.array([day, second / 3600, np.full(len(day), np.nan if self.form == "serial" else 0)])


def stated_clock(file: str, columns: Mapping[str, Column], options: Columns, advice: list[Advice]) -> Columns:
    """The input for a heading like `Time (UTC+2)`. One like `Time (local)` needs --tz or a utc_offset column."""
    times = [column for column in sorted(columns.values()) if column.name in ("date", "hour")]
    heading = next((each.heading for each in times if each.heading.clock and each.form != "unix"), None)
    if heading is None or "utc_offset" in columns:
        return {}
    where = f"{file}, column {quoted(heading.text)}"
    try:
        zone = clock.parse_zone(re.sub(r"(?i)[, ]*\bh+[:m]*\b[, ]*", "", heading.clock))
    except InputError:
        if "utc_offset" in options:
            return {}
        raise InputError(f"{where}: say which clock that is with --tz, as in --tz +02:00") from None
    if "utc_offset" not in options:
        advice += clock.doubts(zone)
        return {"utc_offset": np.array([zone])}
    if isinstance(zone, float) and clock.parse_zone(options["utc_offset"].item(0)) != zone:
        raise InputError(f"{where}: --tz names another clock; leave it out")
    return {}


def _iso_parts(cells: list[str]) -> Array | None:
    """The days, hours and offsets of plain ISO timestamps, ten times faster than one by one. None for other cells."""
    zone = "Z" if cells[0].endswith("Z") else ""
    if not re.fullmatch(f"(?:{_ISO}{zone}\n)*+", text := "\n".join(cells) + "\n", re.ASCII):
        return None
    try:
        day, second = np.divmod(np.array(text.replace("Z", "").split("\n")[:-1], "M8[s]").astype(float), 86400)
    except ValueError:
        return None
    hour = second // 3600 + second % 3600 // 60 / 60 + second % 60 / 3600
    valid = len(day) == len(cells) and FIRST_DAY <= day.min() <= day.max() <= LAST_DAY
    return np.array([day, hour, np.full(len(day), 0 if zone else np.nan)]) if valid else None
