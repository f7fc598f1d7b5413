"""A table as headings and blocks of rows. A block holds its cells by column, as text."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import Advice
from absorpcli.inputs.columns import may_be_hhmm
from absorpcli.inputs.notation import tidy
from absorpcli.inputs.suggestions import bare_spelling
from absorpcli.logs.bad_rows import SkippedRows
from absorpcli.logs.headings import Heading

# A line that starts like a comment, or holds no value.
_NOT_A_ROW = re.compile(r"\n(?:[^\S\n]|[,;])*[#`\n]")
_FORMULA_START = re.compile(r"\s*[-+=@]")
# These have a sign too: dashes, and values such as -3 dB, +02:00 and -33.9,-70.7.
_SIGNED_VALUE = re.compile(
    r"(?i)-+|[-+]\.?\d[\d.,:]{0,30}(e[-+]?\d+)?°?([,; ] ?[-+]?[\d.]{1,30}°?)? ?[a-z%]*"
)
_EXACT_DIGITS = 15  # a float holds every whole number of this many digits


class Rows:
    """A table: a text file, a data frame or a log in a named format.

    input_columns    the positions of the inputs, where a named format fixes them
    spare_columns    the positions of inputs that are read only if no column or option gives them
    hidden_columns   how many of its last columns are kept out of the output
    is_text          whether it is a user's own file, which may have a footer and bad rows
    is_workbook      whether it is a sheet of a workbook, whose text must not become a formula
    doubts           what its header gives cause to say, once it is read
    skipped          the rows that --skip-bad-rows has passed over
    """

    def __init__(self, name: str, headings: list[Heading], delimiter: str = ",") -> None:
        self.name = name
        self.headings = headings
        self.delimiter = delimiter
        self.doubts: list[Advice] = []
        self.input_columns: dict[str, int] = {}
        self.spare_columns: dict[str, int] = {}
        self.hidden_columns = 0
        self.is_text = False
        self.is_workbook = False
        self.skipped = SkippedRows()

    @property
    def is_named_format(self) -> bool:
        """Whether these are the spots of a named format, under our own fixed headings."""
        return bool(self.input_columns)

    @property
    def shown_headings(self) -> list[Heading]:
        """The headings of all but the hidden columns."""
        return self.headings[: len(self.headings) - self.hidden_columns]

    def find_column(self, headings: Sequence[str]) -> int | None:
        """Return the position of the first of these headings that it has, however it is spelled."""
        spellings = [bare_spelling(heading.key) for heading in self.headings]
        wanted = map(bare_spelling, headings)
        return next((spellings.index(each) for each in wanted if each in spellings), None)

    def blocks(self) -> Iterator["Block"]:
        """Yield the rows, in blocks that are never empty. This can be done only once."""
        raise NotImplementedError

    def where(self, line: int) -> str:
        """Return a row's place, for a message."""
        return f"{self.name}, line {line}"


class Block:
    """Some rows of a table. A column is always named by its position, `at`."""

    def __init__(self, lines: Array, columns: list[list[str]]) -> None:
        self.lines = lines  # each row's line in the file
        self.columns = columns

    @property
    def size(self) -> int:
        """The number of rows."""
        return len(self.lines)

    def rows(self, rows: Array) -> "Block":
        """Return the block of the rows with these indices, which must be in rising order."""
        if len(rows) == self.size:
            return self
        indices = rows.tolist()
        columns = [[column[row] for row in indices] for column in self.columns]
        return Block(self.lines[rows], columns)

    def cells(self, at: int) -> list[str]:
        """Return a column's cells as they are written."""
        return self.columns[at]

    def row(self, row: int) -> list[str]:
        """Return one row's cells."""
        return [column[row] for column in self.columns]

    def sample(self, at: int) -> list[str]:
        """Return a column's distinct cells, tidied and without the blank ones."""
        return [text for text in map(tidy, dict.fromkeys(self.cells(at))) if text]

    def filled(self, at: int) -> Array:
        """Return which of a column's cells are not blank."""
        return np.fromiter(map(bool, map(str.strip, self.cells(at))), bool, self.size)

    def decimals(self, at: int) -> Array | None:
        """Return a column's numbers if there is a fast way to them, and else None."""
        return None

    def as_csv(self) -> list[str] | None:
        """Return the rows as they stand if they can go into CSV output so, and else None."""
        return None


class PlainBlock(Block):
    """Rows that are all complete and have no quotes, kept as one text.

    Making a string of each cell would take most of a pipe's time, so that is done only if some
    column is not plain decimals. `data` are the text's bytes, and `cell_ends` their positions at
    which a cell ends, row by row.
    """

    def __init__(
        self, lines: Array, text: str, delimiter: str, data: Array, cell_ends: Array
    ) -> None:
        self.lines = lines
        self._text = text
        self._delimiter = delimiter
        self._data = data
        self._cell_ends = cell_ends
        self._width = len(cell_ends) // len(lines)

    @cached_property
    def columns(self) -> list[list[str]]:  # type: ignore[override]
        cells = self._text.replace("\n", self._delimiter).split(self._delimiter)
        return [cells[at : -1 : self._width] for at in range(self._width)]

    def row(self, row: int) -> list[str]:
        start = self._cell_ends[row * self._width - 1] + 1 if row else 0
        end = self._cell_ends[(row + 1) * self._width - 1]
        return self._data[start:end].tobytes().decode().split(self._delimiter)

    def as_csv(self) -> list[str] | None:
        if self._delimiter != ",":
            return None
        return self._text.split("\n")[:-1]

    def decimals(self, at: int) -> Array | None:
        """Return a column of cells like -12.5, to the same bits as `float` gives."""
        starts = np.append(0, self._cell_ends + 1)[at : -1 : self._width]
        ends = self._cell_ends[at :: self._width]
        is_negative = self._data[starts] == ord("-")
        starts = starts + is_negative
        lengths = ends - starts
        longest = lengths.max()
        if not 0 < longest <= _EXACT_DIGITS:
            return None
        characters = self._data[np.minimum(starts + np.arange(longest)[:, None], ends)]
        if may_be_hhmm(characters):
            return None
        return _decimal_numbers(characters, lengths, is_negative)


def _decimal_numbers(characters: Array, lengths: Array, is_negative: Array) -> Array | None:
    """Return the values of unsigned decimals, or None if some cell is something else.

    `characters[i, j]` is byte i of cell j, and its delimiter beyond its length. The digits make an
    exact whole number, and a power of ten is exact too, so the one division rounds correctly.
    """
    digits = characters - np.uint8(ord("0"))
    is_digit = digits < 10
    is_point = characters == ord(".")
    digit_count = is_digit.sum(axis=0, dtype=np.uint8)
    point_count = is_point.sum(axis=0, dtype=np.uint8)
    is_decimal = (digit_count > 0) & (point_count < 2) & (digit_count + point_count == lengths)
    if not is_decimal.all():
        return None

    whole = np.zeros(len(lengths))
    decimal_places = np.zeros(len(lengths), np.uint8)
    is_after_point = np.zeros(len(lengths), bool)
    for digit, counts, point in zip(digits, is_digit, is_point, strict=True):
        whole = whole * (counts * np.uint8(9) + 1) + digit * counts  # times 10 at each digit
        is_after_point |= point
        decimal_places += is_after_point & counts
    powers_of_ten = 10 ** np.arange(_EXACT_DIGITS + 1)
    values: Array = np.where(is_negative, 0 - whole, whole) / powers_of_ten[decimal_places]
    return values


def plain_block(first_line: int, text: str, delimiter: str, width: int) -> PlainBlock | None:
    """Return the block of these whole lines, or None if they need a careful split.

    They do if they have quotes, comments, blank rows, or rows that are not `width` cells wide.
    """
    if not text or '"' in text:
        return None
    data = np.frombuffer(text.encode(errors="replace"), np.uint8)
    is_line_end = data == ord("\n")
    line_count = np.count_nonzero(is_line_end)
    cell_ends = np.flatnonzero(is_line_end | (data == ord(delimiter)))
    line_ends = cell_ends[width - 1 :: width]
    if len(cell_ends) != line_count * width or not is_line_end[line_ends].all():
        return None
    first_bytes = data[np.append(0, line_ends[:-1] + 1)]
    start_with_digits = ((first_bytes >= ord("0")) & (first_bytes <= ord("9"))).all()
    if not start_with_digits and _NOT_A_ROW.search("\n" + text):
        return None
    lines = np.arange(first_line, first_line + line_count)
    return PlainBlock(lines, text, delimiter, data, cell_ends)


def without_formulas(cells: Sequence[str]) -> list[str]:
    """Return a workbook's cells for CSV, with an apostrophe before any that would be a formula."""
    signed = filter(_FORMULA_START.match, set(cells))
    formulas = {cell for cell in signed if not _SIGNED_VALUE.fullmatch(cell.strip())}
    return [f"'{cell}" if cell in formulas else cell for cell in cells]


class ColumnParts:
    """Whole columns gathered from a long log. `parts` has those of each, and `sizes` their rows.

    A value that all the rows of a part share is kept once, which saves most of the memory.
    """

    def __init__(self) -> None:
        self.parts: dict[str, list[Array]] = {}
        self.sizes: list[int] = []

    @property
    def size(self) -> int:
        """The number of rows so far."""
        return sum(self.sizes)

    def add(self, columns: Columns, size: int) -> None:
        """Add `size` rows. Each column has a value for each of them, or one for all."""
        for name, column in columns.items():
            if (column == column.flat[0]).all():
                column = column.ravel()[:1].copy()
            self.parts.setdefault(name, []).append(column)
        self.sizes.append(size)

    def joined(self) -> Columns:
        """Return the whole columns, of one value where all rows share it.

        Each column's parts are freed as soon as it is joined, so this can be done only once.
        """
        columns = {}
        while self.parts:
            name, parts = self.parts.popitem()
            if all(part.size == 1 and part == parts[0] for part in parts):
                columns[name] = parts[0]
            else:
                columns[name] = np.concatenate(list(map(np.broadcast_to, parts, self.sizes)))
        return columns
