"""A text file or a worksheet as blocks of cells, without its titles, comments and footer."""

import csv
import itertools
import re
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.errors import Advice, InputError, quoted
from absorpcli.logs.bad_rows import SKIP_HINT
from absorpcli.logs.cell_formats import is_coordinates_or_locator
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.header import (
    NOT_IN_FILE,
    SPACES,
    Header,
    find_header,
    first_row,
    given_header,
    is_blank_or_rule,
    split,
    split_at_gaps,
    units_in,
    with_wrapped_cells_joined,
)
from absorpcli.logs.headings import read_heading
from absorpcli.logs.rows import Block, Rows, plain_block
from absorpcli.store.files import Source, Unpacker, text_blocks

LINE_CHARACTERS = 100_000
HEADER_LINES = 100  # the header is among these first lines
MOST_COLUMNS = 20_000


# What programs and people put beneath a table, such as `(2 rows)` or `Total`.
_FOOTER_STARTS = (
    r"\d[\d,.]* (rows?|row\(s\)|records?|lines?|entries|results|spots?|qsos?|contacts?)\b.*",
    r"((grand |sub)?totals?|summe|gesamt|rows|records)( rows| records)?\W*(\d.*)?",
    r"(sum|count|average|avg|mean|median|end|eof)\W*",
    r"(end of|generated|exported|printed|elapsed|source:|notes?:).*",
)
_FOOTER_START = re.compile(rf"\W*({'|'.join(_FOOTER_STARTS)})", re.IGNORECASE)
_LONGEST_CELL = 200  # characters that are looked at


class LogText:
    """A file's text, in pieces that may end within a line.

    stdin can be read only once, but its first lines must show its format before a reader takes
    over. So what has been read is kept, until `stop_keeping`.
    """

    def __init__(self, name: str, pieces: Iterable[str], file: Unpacker | None = None) -> None:
        self.name = name
        self._file = file
        self._unread = iter(pieces)
        self._kept: list[str] = []
        self._is_keeping = True
        self._failure: InputError | None = None

    @property
    def sheets(self) -> list[str]:
        """The names of a workbook's sheets. They are known once some text has been read."""
        if self._file is None:
            return []
        return self._file.sheets or []

    def start(self, characters: int = 0) -> str:
        """Return all that has been read, after reading on to this many characters if need be."""
        while sum(map(len, self._kept)) < characters and self._read_piece() is not None:
            pass
        return "".join(self._kept)

    def pieces(self) -> Iterator[str]:
        """Yield the text from its beginning."""
        yield from list(self._kept)
        while (piece := self._read_piece()) is not None:
            yield piece

    def stop_keeping(self) -> None:
        """Say that no further reader will start, so that a long file does not fill the memory."""
        self._is_keeping = False

    def _read_piece(self) -> str | None:
        if self._failure:  # to a second reader, a file that failed must not seem to have ended
            raise self._failure
        try:
            piece = next(self._unread, None)
        except InputError as error:
            self._failure = error
            raise
        if piece and self._is_keeping:
            self._kept.append(piece)
        return piece


def open_text(source: Source, sheet: str | None = None, limit_bytes: int | None = None) -> LogText:
    """Return the text of a file, or of stdin for `-`, however it is packed and encoded."""
    file = Unpacker(source, limit_bytes, sheet)
    return LogText(file.name, text_blocks(file), file)


class _Lines(NamedTuple):
    """A run of whole lines."""

    first: int  # the number of the first, from 1
    text: str  # with a line feed after each


class TextRows(Rows):
    """A table in text. Making it reads as far as the header, and `blocks` reads on.

    Rows are yielded as soon as they arrive, so that a slow pipe gets its results at once.
    """

    def __init__(self, text: LogText, reading: FileOptions, limit_lines: int | None = None) -> None:
        super().__init__(text.name, headings=[])
        self.is_text = True
        self._skips_bad_rows = reading.skip_bad_rows
        self._limit_lines = limit_lines
        runs = self._whole_lines(text.pieces())
        lines, header = self._read_to_header(runs, reading)

        self.is_workbook = bool(text.sheets)
        sheet_hint = ""
        if len(text.sheets) > 1 and reading.sheet is None:
            sheet_hint = f"; --sheet {shlex.quote(text.sheets[1])} reads the next"
            sheet = quoted(text.sheets[0])
            self.doubts.append(Advice(f"{self.name}: the sheet {sheet} is read{sheet_hint}"))
        if header is None:
            raise self._no_header_error(lines, sheet_hint)
        if len(header.texts) > MOST_COLUMNS:
            raise InputError(f"{self.name} has more than the limit of {MOST_COLUMNS:,} columns")

        self.delimiter = header.delimiter
        self._header_line = None if header.at == NOT_IN_FILE else lines[header.at]
        below = lines[header.at + 1 :]
        if below and is_blank_or_rule(below[0]):
            below[0] = ""
        row = first_row(below)
        if units := units_in(split(row, header.delimiter), header.texts):
            below[below.index(row)] = ""
        padded_units = itertools.chain(units, itertools.repeat(""))
        self.headings = list(map(read_heading, header.texts, padded_units))
        self._is_list_of_places = [each.key for each in self.headings] in (["at"], ["tx"], ["rx"])
        self._runs = itertools.chain([_Lines(header.at + 2, _joined(below))], runs)

    def blocks(self) -> Iterator[Block]:
        unfinished = _Lines(0, "")  # a row whose quote is still open
        for run in self._runs:
            if unfinished.text:
                run = _Lines(unfinished.first, unfinished.text + run.text)
            elif plain := self._plain_block(run):
                yield plain
                continue
            block, unfinished = self._split_carefully(run)
            if block.size:
                yield block
            if len(unfinished.text) > LINE_CHARACTERS:
                break
        if unfinished.text:
            raise self._error(unfinished.first, 'a quote (") is never closed')

    def _whole_lines(self, pieces: Iterator[str]) -> Iterator[_Lines]:
        """Yield the text in runs of whole lines, and hold it to the limits."""
        first = 1
        rest = ""  # the start of a line
        for piece in itertools.chain(pieces, [None]):
            if piece is None:
                piece = "\n" if rest else ""  # the last line may lack its end
            text = rest + piece
            end = _end_of_short_lines(text)
            rest = text[end:]
            text = text[:end]
            count = text.count("\n")
            if len(rest) > LINE_CHARACTERS:
                problem = f"longer than the limit of {LINE_CHARACTERS:,} characters"
                raise self._error(first + count, problem)
            if self._limit_lines and first + count - 1 > self._limit_lines:
                limit = f"the limit of {self._limit_lines:,} lines"
                raise InputError(f"{self.name} has more than {limit}")
            if text:
                yield _Lines(first, text)
            first += count

    def _read_to_header(
        self, runs: Iterator[_Lines], reading: FileOptions
    ) -> tuple[list[str], Header | None]:
        """Read until a header has a row beneath it. Return the lines so far, and that header."""
        lines: list[str] = []
        header = None
        for run in runs:
            lines += run.text.split("\n")[:-1]
            if reading.names:
                header = given_header(lines, reading.names, self.name)
            else:
                first_lines = with_wrapped_cells_joined(lines[:HEADER_LINES])
                header = find_header(first_lines, reading.headings)
            if len(lines) > HEADER_LINES or (header and first_row(lines[header.at + 1 :])):
                break
        return lines, header

    def _no_header_error(self, lines: list[str], sheet_hint: str) -> InputError:
        first = next(filter(str.strip, lines), None)
        if first is None:
            return InputError(f"{self.name} is empty; it needs a header such as date,hour,freq_mhz")
        problem = f"{self.name} has no header that names an input; it starts with {quoted(first)}"
        remedy = "Give it one like --names date,hour,,freq_mhz, or name a column with --column."
        return InputError(f"{problem}{sheet_hint}\n{remedy}")

    def _plain_block(self, run: _Lines) -> Block | None:
        """Return the block of these lines if the fast way can read them."""
        repeats_header = self._header_line is not None and self._header_line in run.text
        if repeats_header or self.delimiter == SPACES:
            return None
        return plain_block(run.first, run.text, self.delimiter, len(self.headings))

    def _split_carefully(self, run: _Lines) -> tuple[Block, _Lines]:
        """Return the rows of these lines, and the lines of a last row whose quote is still open."""
        lines = run.text.split("\n")[:-1]
        width = len(self.headings)
        numbers: list[int] = []
        rows: list[list[str]] = []
        at = 0
        while at < len(lines):
            number = run.first + at
            try:
                row = self._row_at(lines, at)
            except InputError as error:
                self._skip_or_refuse(number, error.problem)
                at += 1
                continue
            if row is None:
                break
            cells, lines_used = row
            if "".join(cells).strip():
                numbers.append(number)
                rows.append(cells[:width] + [""] * (width - len(cells)))
            at += lines_used
        columns = [list(column) for column in zip(*rows, strict=True)]
        return Block(np.array(numbers), columns), _Lines(run.first + at, _joined(lines[at:]))

    def _row_at(self, lines: list[str], at: int) -> tuple[list[str], int] | None:
        """Return the cells of the row that starts at this index, and how many lines it takes.

        This is None if its quote is still open after the last line.
        """
        line = lines[at]
        width = len(self.headings)
        lines_used = 1
        if self._is_comment(line):
            return [], lines_used
        if self.delimiter == SPACES:
            cells = self._spaced_cells(line)
        elif self._is_list_of_places and is_coordinates_or_locator(line):
            cells = [line]  # with no other column, 40,-75 needs no quotes
        elif '"' not in line:
            cells = line.split(self.delimiter)
        elif quoted_row := self._quoted_cells(lines, at):
            cells, lines_used = quoted_row
        else:
            return None

        if self.delimiter == SPACES and len(cells) not in (0, width):
            remedy = "between spaces, write NA for a cell that is blank"
        elif len(cells) > width and "".join(cells[width:]).strip():
            remedy = f"put quotes around a cell that holds {quoted(self.delimiter)}"
        else:
            return cells, lines_used
        if is_like_a_footer([line]):
            return [line], lines_used
        raise InputError(f"{len(cells)} cells, but the header has {width}; {remedy}")

    def _spaced_cells(self, line: str) -> list[str]:
        """Return the cells of a line of aligned columns. A rule, as under a header, has none."""
        if not line.strip(" -="):
            return []
        cells = line.split()
        if len(cells) > len(self.headings) == len(phrases := split_at_gaps(line)):
            return phrases
        return cells

    def _quoted_cells(self, lines: list[str], at: int) -> tuple[list[str], int] | None:
        """As `_row_at`, for a row that has quotes."""
        first = lines[at]
        if first.rstrip(" ").endswith('"'):
            first = first.rstrip(" ")
        following = (lines[index] for index in itertools.count(at + 1))
        texts = (line + "\n" for line in itertools.chain([first], following))
        reader = csv.reader(texts, delimiter=self.delimiter, skipinitialspace=True, strict=True)
        try:
            return next(reader), reader.line_num
        except IndexError:  # it asked for a line beyond the last
            return None
        except csv.Error:
            raise InputError('a quote (") is out of place or never closed') from None

    def _is_comment(self, line: str) -> bool:
        """Whether a line is a comment, a code fence or a repeated header.

        A full row such as `#12,...` is none, if the first column is free text.
        """
        start = line.lstrip()
        if not start.startswith("#"):
            return line == self._header_line or start.startswith("```")
        is_full_row = len(split(line, self.delimiter)) == len(self.headings)
        return bool(self.headings[0].name) or start.startswith("# ") or not is_full_row

    def _skip_or_refuse(self, line: int, problem: str) -> None:
        """Deal with a line that cannot be split into the table's cells."""
        if not self._skips_bad_rows:
            raise self._error(line, f"{problem}\n{SKIP_HINT}") from None
        self.skipped.add(line, problem, "with cells that do not fit the header")

    def _error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.where(line)}: {problem}")


def _end_of_short_lines(text: str) -> int:
    """Return the index after the last whole line, or else the start of the first overlong one."""
    end = 0
    while (line_end := text.rfind("\n", end, end + LINE_CHARACTERS + 1)) >= 0:
        end = line_end + 1
    return end


def _joined(lines: list[str]) -> str:
    return "".join(line + "\n" for line in lines)


def is_like_a_footer(cells: Sequence[str]) -> bool:
    """Whether a row's first filled cell is worded as a footer's."""
    first = next(filter(None, map(str.strip, cells)), "")
    return bool(_FOOTER_START.fullmatch(first[:_LONGEST_CELL]))


def body_size(block: Block) -> int:
    """Return the number of a block's rows, without those at its end that are like a footer."""
    size = block.size
    while size and is_like_a_footer(block.row(size - 1)):
        size -= 1
    return size


def without_footer(blocks: Iterable[Block], is_a_case: Callable[[Block], bool]) -> Iterator[Block]:
    """Yield the blocks, but for the file's last rows if they are like a footer and are no cases.

    Such rows at a block's end are held back until it is known whether more rows follow.
    """
    held: list[Block] = []
    for block in blocks:
        size = body_size(block)
        if size:
            yield from held
            held = []
            yield block.rows(np.arange(size))
        if size < block.size:
            held.append(block.rows(np.arange(size, block.size)))
    for block in held:
        cases = [row for row in range(block.size) if is_a_case(block.rows(np.array([row])))]
        if cases:
            yield block.rows(np.array(cases))
