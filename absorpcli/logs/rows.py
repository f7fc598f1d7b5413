"""A source of rows, and a run of its rows held by column.

A bulletin, which has a column for each hour, as one observation a row.
"""

import re
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from absorpcli.arrays import Array
from absorpcli.errors import Advice
from absorpcli.inputs.columns import may_be_hhmm
from absorpcli.inputs.notation import tidy
from absorpcli.logs.headings import Heading, hour_of, read_heading

_NOT_A_ROW = re.compile(
    r"\n(?:[^\S\n]|[,;])*[#`\n]"
)  # a line that starts like a comment, or holds no value
_EXACT_DIGITS = 15


class Rows:
    """Headings, and the rows beneath them in blocks."""

    def __init__(self, name: str, headings: list[Heading], delimiter: str = ",") -> None:
        self.name, self.headings, self.delimiter = name, headings, delimiter
        self.advice: list[Advice] = []

    def blocks(self) -> Iterator["Block"]:
        raise NotImplementedError

    def where(self, line: int) -> str:
        return f"{self.name}, line {line}"


class Block:
    def __init__(self, lines: Array, columns: list[list[str]]) -> None:
        self.lines = lines  # each row's line in the file
        self.columns = columns

    @property
    def size(self) -> int:
        return len(self.lines)

    def rows(self, rows: Array) -> "Block":
        if len(rows) == self.size:
            return self
        numbers = rows.tolist()
        return Block(
            self.lines[rows], [[column[row] for row in numbers] for column in self.columns]
        )

    def cells(self, at: int) -> list[str]:
        return self.columns[at]

    def sample(self, at: int) -> list[str]:
        """A column's distinct cells, without the blank ones."""
        return [text for text in map(tidy, dict.fromkeys(self.cells(at))) if text]

    def filled(self, at: int) -> Array:
        return np.fromiter(map(bool, map(str.strip, self.cells(at))), bool, self.size)

    def decimals(self, at: int) -> Array | None:
        """A column's values, if there is a fast way to them."""
        return None

    def as_csv(self) -> list[str] | None:
        """The rows as they stand, if they can go into the output so."""
        return None


class PlainBlock(Block):
    """Nothing but full rows without quotes. Making a string of each cell would take most of a pipe's time,
    so that happens only if a column is not plain decimals."""

    def __init__(self, lines: Array, text: str, delimiter: str, data: Array, ends: Array) -> None:
        self.lines, self._text, self._delimiter = lines, text, delimiter
        self._data, self._ends, self._width = data, ends, len(ends) // len(lines)

    @cached_property
    def columns(self) -> list[list[str]]:  # type: ignore[override]
        cells = self._text.replace("\n", self._delimiter).split(self._delimiter)
        return [cells[at : -1 : self._width] for at in range(self._width)]

    def as_csv(self) -> list[str] | None:
        return self._text.split("\n")[:-1] if self._delimiter == "," else None

    def decimals(self, at: int) -> Array | None:
        """Cells like -12.5, to the same bits as `float` gives: the digits are exact, and so is a power of ten."""
        starts, ends = (
            np.append(0, self._ends + 1)[at : -1 : self._width],
            self._ends[at :: self._width],
        )
        negative = self._data[starts] == ord("-")
        starts = starts + negative
        if not 0 < (longest := (ends - starts).max()) <= _EXACT_DIGITS:
            return None
        characters = self._data[np.minimum(starts + np.arange(longest)[:, None], ends)]
        digits, is_point = characters - np.uint8(ord("0")), characters == ord(".")
        is_digit = digits < 10
        count, points = is_digit.sum(axis=0, dtype=np.uint8), is_point.sum(axis=0, dtype=np.uint8)
        if (
            may_be_hhmm(characters)
            or not ((count > 0) & (points < 2) & (count + points == ends - starts)).all()
        ):
            return None
        whole, places, after_point = (
            np.zeros(len(ends)),
            np.zeros(len(ends), np.uint8),
            np.zeros(len(ends), bool),
        )
        for digit, valid, point in zip(digits, is_digit, is_point, strict=True):
            whole = whole * (valid * np.uint8(9) + 1) + digit * valid
            after_point |= point
            places += after_point & valid
        return np.where(negative, 0 - whole, whole) / (10 ** np.arange(_EXACT_DIGITS + 1))[places]


def plain_block(line: int, text: str, delimiter: str, width: int) -> PlainBlock | None:
    """The block for these whole lines, of which the first has the number `line`; None if they need more care."""
    if not text or '"' in text:
        return None
    data = np.frombuffer(text.encode(errors="replace"), np.uint8)
    is_line_end = data == ord("\n")
    ends, count = (
        np.flatnonzero(is_line_end | (data == ord(delimiter))),
        np.count_nonzero(is_line_end),
    )
    line_ends = ends[width - 1 :: width]
    if len(ends) != count * width or not is_line_end[line_ends].all():
        return None
    firsts = data[np.append(0, line_ends[:-1] + 1)]
    if not ((firsts >= ord("0")) & (firsts <= ord("9"))).all() and _NOT_A_ROW.search("\n" + text):
        return None
    return PlainBlock(np.arange(line, line + count), text, delimiter, data, ends)


def hour_columns(texts: list[str]) -> dict[int, float]:
    """The hours by their places, if these are a bulletin's headings: three distinct hours, or two with a colon."""
    hours = {at: hour for at, text in enumerate(texts) if (hour := hour_of(text)) is not None}
    enough = len(hours) >= 3 or (len(hours) == 2 and all(":" in texts[at] for at in hours))
    return hours if enough and len(set(hours.values())) == len(hours) else {}


class Bulletin(Rows):
    """`value` is the heading that the cells under the hours get."""

    def __init__(self, rows: Rows, value: str) -> None:
        self._rows, self._hours = rows, hour_columns([heading.text for heading in rows.headings])
        self._others = [at for at in range(len(rows.headings)) if at not in self._hours]
        text = rows.headings[min(self._hours)].key
        clock = (
            "UTC" if text.endswith(("ut", "utc", "z")) else "local" if text.endswith("lt") else ""
        )
        headings = [
            *(rows.headings[at] for at in self._others),
            read_heading("hour", clock),
            read_heading(value),
        ]
        super().__init__(rows.name, headings, rows.delimiter)
        self.advice = rows.advice

    def blocks(self) -> Iterator[Block]:
        count = len(self._hours)
        for block in self._rows.blocks():
            columns = [
                [cell for cell in block.cells(at) for _ in range(count)] for at in self._others
            ]
            hours = [str(hour) for hour in self._hours.values()] * block.size
            values = [
                cell for row in zip(*map(block.cells, self._hours), strict=True) for cell in row
            ]
            yield Block(np.repeat(block.lines, count), [*columns, hours, values])
