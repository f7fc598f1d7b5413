"""A column's cells as numbers, in the form that was decided for it. A cell that contradicts the form is an error.

A column of dates as days, hours and offsets, in the form that was decided for it, and the clock of a file.
"""

import re
from collections.abc import Mapping
from functools import partial

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs import times
from absorpcli.inputs.columns import (
    each_distinct,
    from_text,
    places,
    refuse,
    stated_parts,
    within_limits,
)
from absorpcli.inputs.notation import NUMBER, clock_time, tidy, with_decimal_point
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.times import (
    FIRST_DAY,
    LAST_DAY,
    SPREADSHEET_1970,
    checked_day,
    day_comes_first,
    order_matters,
    parse_date,
)
from absorpcli.inputs.values import checked, choice, parse, parse_unchecked
from absorpcli.logs.cell_formats import UNITS, FileColumn, remedy
from absorpcli.logs.detect_columns import completed
from absorpcli.logs.rows import Block


class Converter:
    """For any column but the date. `delimiter` is the file's, which bears on what a comma in a number means."""

    def __init__(self, column: FileColumn, delimiter: str) -> None:
        self.column, self.name, self.form, self.delimiter = (
            column,
            column.name,
            column.form,
            delimiter,
        )
        self.divisor = UNITS.get(self.name, {}).get(self.form, 1)
        self.may_have_thousands = self.name == "distance_km" or self.form in ("khz", "hz")
        self._hours_seen: dict[str, str] = {}
        self._first_block = True

    def __call__(self, block: Block) -> Columns:
        name, quantity = self.name, QUANTITIES[self.name]
        if quantity.parts:
            return places(name, np.array(self.cells(block), dtype=object))
        if quantity.is_word:
            return {
                name: each_distinct(name, self.cells(block), partial(choice, name)).astype(object)
            }
        if name == "utc_offset":
            return {name: np.array(list(map(with_decimal_point, self.cells(block))), dtype=object)}
        point_is_doubtful = self.may_have_thousands and self.delimiter == ";"
        if self.divisor > 0 and self.column.companion is None and not point_is_doubtful:
            values = block.decimals(self.column.at)
            if values is not None and within_limits(name, values := values / self.divisor).all():
                self._check_hours(block, all_plain=True)
                return {name: values}
            if self.divisor == 1:
                values = from_text(name, self.cells(block), self._read)
                self._check_hours(block, all_plain=False)
                return {name: values}
        return {name: each_distinct(name, self.cells(block), self._read)}

    def cells(self, block: Block) -> list[str]:
        cells = block.cells(self.column.at)
        if self.column.companion is None:
            return cells
        return list(map(completed, cells, block.cells(self.column.companion)))

    def _read(self, cell: str) -> float:
        name, text = self.name, self._plain_number(tidy(cell))
        if self.form in ("hhmm", "hhmmss") or (name == "hour" and re.fullmatch(r"[0-9]{6}", text)):
            digits = text.replace(".", "").zfill(len(self.form))
            clock = (
                ":".join(re.findall("..", digits))
                if digits.isdigit() and text and len(digits) in (4, 6)
                else text
            )
            if clock_time(clock) is None:
                raise InputError(f"cannot read {quoted(text)} as {self.form or 'hhmmss'}", name)
            return parse(name, clock)
        if self.form == "days" and not (re.fullmatch(NUMBER, text.lower()) and float(text) <= 1):
            raise InputError(f"{quoted(text)} is no fraction of a day, as the first rows are", name)
        if not re.fullmatch(NUMBER, text.lower()) or self.divisor == 1:  # it may bring its own unit
            return self._explained(text)
        if name == "level":
            return checked(
                name, float((20 if self.form == "v" else 10) * np.log10(max(float(text), 1e-300)))
            )
        if (
            self.divisor <= 0
        ):  # dBm, metres, south or west: these are read as a cell with that unit would be
            return parse(name, text + (self.form if self.divisor == 0 else self.form[0]))
        return checked(name, float(text) / self.divisor)

    def _explained(self, text: str) -> float:
        value = parse_unchecked(self.name, text)
        if (
            self.name == "freq_mhz"
            and not self.form
            and re.fullmatch(NUMBER, text)
            and 1e3 <= value <= 3e7
        ):
            unit = "kHz" if value <= 3e4 else "Hz"
            option = remedy(f"freq_{unit.lower()}", self.column.heading, or_ignore=False)
            problem = f"{value:.10g} is outside 1 to 30 MHz"
            raise InputError(f"{problem}; if the column is in {unit}, add {option}", self.name)
        return checked(self.name, value)

    def _plain_number(self, text: str) -> str:
        if self.may_have_thousands and re.fullmatch(
            r"[1-9]\d?\d?(([, ]\d{3})+\.\d+|( \d{3})+|(,\d{3}){2})", text
        ):
            return re.sub("[, ]", "", text)
        if self.may_have_thousands and re.fullmatch(r"[1-9]\d?(\.\d{3}){2}(,\d+)?", text):
            return with_decimal_point(text.replace(".", ""))
        mark = "[.,]" if self.delimiter == ";" else ","
        if self.may_have_thousands and re.fullmatch(rf"[1-9]\d?\d?{mark}\d{{3}}", text):
            if self.delimiter != ",":
                advice = "write it without a thousands mark, or with a fourth decimal"
                raise InputError(f"{quoted(text)} is ambiguous; {advice}")
            return text.replace(",", "")
        return with_decimal_point(text)

    def _check_hours(self, block: Block, all_plain: bool) -> None:
        """`1200` beside `15` suggests that a spreadsheet has dropped the zeros of `0015`."""
        settled, self._first_block = (
            all_plain and not self._first_block and "full" not in self._hours_seen,
            False,
        )
        if self.name != "hour" or self.form or settled:  # a block of plain hours holds no 1200
            return
        cells = block.cells(self.column.at)
        for cell in dict.fromkeys(cells):
            if re.fullmatch(r"[1-9]|1\d|2[0-4]", cell.strip()):
                self._hours_seen.setdefault("short", cell)
            elif re.fullmatch(r"([1-9]|1\d|2[0-4])00", cell.strip()):
                self._hours_seen.setdefault("full", cell)
            if len(self._hours_seen) == 2:
                short, full = (quoted(self._hours_seen[kind]) for kind in ("short", "full"))
                option = remedy("hour_hhmm", self.column.heading, or_ignore=False)
                doubt = (
                    f"beside {full}, {short} could be hours, or minutes that have lost their zeros"
                )
                problem = f"{doubt}\nAdd {option} for minutes, or write hour_h for hours."
                raise InputError(problem, "hour", cells.index(cell))


_ISO = r"\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):\d\d(?::\d\d)?"
_THREE_PARTS = re.compile(r"(\d\d|\d(?=\D))([-/. ]?)(\d\d|\d(?=\D))\2(\d\d(?:\d\d)?)(?!\d)")
_DAYS_AT_1970 = {"serial": SPREADSHEET_1970, "mjd": 40587, "jd": 2440587.5}
_UNIX_FROM = 1e8  # seconds, in 1973; a smaller number is something else


class DateConverter(Converter):
    """Every date must state the same parts as the file's first, wherever the blocks happen to break."""

    def __init__(self, column: FileColumn, delimiter: str, today: float) -> None:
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
        not_iso = dict.fromkeys(
            cell for cell in block.cells(self.column.at) if cell[4:5] != "-" or "-" in cell[1:3]
        )
        self.day_first = next(
            (first for first in map(day_comes_first, not_iso) if first is not None), None
        )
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
            self._per_second = (
                self._per_second or 1000.0 ** np.searchsorted([1e11, 1e14, 1e17], counts[0]).item()
            )
            seconds = counts / self._per_second
            refuse(
                seconds < _UNIX_FROM,
                "date",
                "this is not Unix time in the same unit as the first dates",
            )
        day, second = np.divmod(seconds, 86400)
        refuse((day < FIRST_DAY) | (day > LAST_DAY), "date", lambda row: checked_day(day[row]))
        return np.array(
            [day, second / 3600, np.full(len(day), np.nan if self.form == "serial" else 0)]
        )


def stated_clock(
    file: str, columns: Mapping[str, FileColumn], options: Columns, advice: list[Advice]
) -> Columns:
    """The input for a heading like `Time (UTC+2)`. One like `Time (local)` needs --tz or a utc_offset column."""
    time_columns = [
        column for column in sorted(columns.values()) if column.name in ("date", "hour")
    ]
    heading = next(
        (each.heading for each in time_columns if each.heading.clock and each.form != "unix"), None
    )
    if heading is None or "utc_offset" in columns:
        return {}
    where = f"{file}, column {quoted(heading.text)}"
    try:
        zone = times.parse_zone(re.sub(r"(?i)[, ]*\bh+[:m]*\b[, ]*", "", heading.clock))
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


def _iso_parts(cells: list[str]) -> Array | None:
    """The days, hours and offsets of plain ISO timestamps, ten times faster than one by one. None for other cells."""
    zone = "Z" if cells[0].endswith("Z") else ""
    if not re.fullmatch(f"(?:{_ISO}{zone}\n)*+", text := "\n".join(cells) + "\n", re.ASCII):
        return None
    try:
        day, second = np.divmod(
            np.array(text.replace("Z", "").split("\n")[:-1], "M8[s]").astype(float), 86400
        )
    except ValueError:
        return None
    hour = second // 3600 + second % 3600 // 60 / 60 + second % 60 / 3600
    valid = len(day) == len(cells) and FIRST_DAY <= day.min() <= day.max() <= LAST_DAY
    return np.array([day, hour, np.full(len(day), 0 if zone else np.nan)]) if valid else None
