"""A column's cells as numbers, in the form that was decided for it. A cell that contradicts the form is an error."""

import re
from functools import partial

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.errors import InputError, quoted
from absorpcli.inputs.columns import each_distinct, from_text, places, within_limits
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.spellings import NUMBER, clock_time, tidy, with_decimal_point
from absorpcli.inputs.values import checked, choice, parse, parse_unchecked
from absorpcli.logs.blocks import Block
from absorpcli.logs.companions import completed
from absorpcli.logs.forms import UNITS, Column, remedy


class Converter:
    """For any column but the date. `delimiter` is the file's, which bears on what a comma in a number means."""

    def __init__(self, column: Column, delimiter: str) -> None:
        self.column, self.name, self.form, self.delimiter = column, column.name, column.form, delimiter
        self.divisor = UNITS.get(self.name, {}).get(self.form, 1)
        self.may_have_thousands = self.name == "distance_km" or self.form in ("khz", "hz")
        self._hours_seen: dict[str, str] = {}
        self._first_block = True

    def __call__(self, block: Block) -> Columns:
        name, quantity = self.name, QUANTITIES[self.name]
        if quantity.parts:
            return places(name, np.array(self.cells(block), dtype=object))
        if quantity.choices:
            return {name: each_distinct(name, self.cells(block), partial(choice, name)).astype(object)}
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
            clock = ":".join(re.findall("..", digits)) if digits.isdigit() and text and len(digits) in (4, 6) else text
            if clock_time(clock) is None:
                raise InputError(f"cannot read {quoted(text)} as {self.form or 'hhmmss'}", name)
            return parse(name, clock)
        if self.form == "days" and not (re.fullmatch(NUMBER, text.lower()) and float(text) <= 1):
            raise InputError(f"{quoted(text)} is no fraction of a day, as the first rows are", name)
        if not re.fullmatch(NUMBER, text.lower()) or self.divisor == 1:  # it may bring its own unit
            return self._explained(text)
        if name == "level":
            return checked(name, float((20 if self.form == "v" else 10) * np.log10(max(float(text), 1e-300))))
        if self.divisor <= 0:  # dBm, metres, south or west: these are read as a cell with that unit would be
            return parse(name, text + (self.form if self.divisor == 0 else self.form[0]))
        return checked(name, float(text) / self.divisor)

    def _explained(self, text: str) -> float:
        value = parse_unchecked(self.name, text)
        if self.name == "freq_mhz" and not self.form and re.fullmatch(NUMBER, text) and 1e3 <= value <= 3e7:
            unit = "kHz" if value <= 3e4 else "Hz"
            option = remedy(f"freq_{unit.lower()}", self.column.heading, or_ignore=False)
            problem = f"{value:.10g} is outside 1 to 30 MHz"
            raise InputError(f"{problem}; if the column is in {unit}, add {option}", self.name)
        return checked(self.name, value)

    def _plain_number(self, text: str) -> str:
        if self.may_have_thousands and re.fullmatch(r"[1-9]\d?\d?(([, ]\d{3})+\.\d+|( \d{3})+|(,\d{3}){2})", text):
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
        settled, self._first_block = all_plain and not self._first_block and "full" not in self._hours_seen, False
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
                doubt = f"beside {full}, {short} could be hours, or minutes that have lost their zeros"
                problem = f"{doubt}\nAdd {option} for minutes, or write hour_h for hours."
                raise InputError(problem, "hour", cells.index(cell))
