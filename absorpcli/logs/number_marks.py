"""What the commas and points in a number mean: a decimal mark, or a mark between thousands.

Only one mark before exactly three digits, as in 1,500 or 1.500, can be either.
"""

import re
from collections.abc import Iterable, Sequence
from enum import Enum
from typing import NamedTuple

from absorpcli.errors import InputError, quoted
from absorpcli.inputs.notation import with_decimal_point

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
    """What is known of how a file writes its numbers."""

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
