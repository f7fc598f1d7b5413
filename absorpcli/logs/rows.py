"""A text file or a worksheet as a header and blocks of cells, without the titles, comments and blank rows."""

import csv
import itertools
import shlex
from collections.abc import Iterator

import numpy as np

from absorpcli.errors import Advice, InputError, quoted
from absorpcli.logs.blocks import Block, Rows, plain_block
from absorpcli.logs.decision import Reading
from absorpcli.logs.header import SPACES, find_header, first_row, given_header, split, units_in
from absorpcli.logs.headings import read_heading
from absorpcli.store.text import text_blocks
from absorpcli.store.unpack import Source, Unpacker

LINE_CHARACTERS = 100_000
HEADER_LINES = 100  # the header is among these first lines
MOST_COLUMNS = 20_000


class TextRows(Rows):
    """Opening reads as far as the header; `blocks` reads on, and yields rows as soon as they arrive."""

    def __init__(
        self, source: Source, reading: Reading, limit_bytes: int | None = None, limit_lines: int | None = None
    ) -> None:
        file = Unpacker(source, limit_bytes, reading.sheet)
        self.name, self._limit_lines = file.name, limit_lines
        self._texts = self._whole_lines(text_blocks(file))
        lines: list[str] = []
        header = None
        for _, text in self._texts:
            lines += text.split("\n")[:-1]
            if reading.names:
                header = given_header(lines, reading.names, self.name)
            else:
                header = find_header(lines[:HEADER_LINES], reading.headings)
            if len(lines) > HEADER_LINES or (header and first_row(lines[header.at + 1 :])):
                break
        other_sheets = file.sheets[1:] if file.sheets and reading.sheet is None else []
        sheet_hint = f"; --sheet {shlex.quote(other_sheets[0])} reads the next" if other_sheets else ""
        if header is None:
            if not (first := next(filter(str.strip, lines), None)):
                raise InputError(f"{self.name} is empty; it needs a header such as date,hour,freq_mhz")
            problem = f"{self.name} has no header that names an input; it starts with {quoted(first)}{sheet_hint}"
            remedy = "Give it one like --names date,hour,,freq_mhz, or name a column with --column."
            raise InputError(f"{problem}\n{remedy}")
        if len(header.texts) > MOST_COLUMNS:
            raise InputError(f"{self.name} has more than the limit of {MOST_COLUMNS:,} columns")

        self._header, rest = lines[header.at] if header.at >= 0 else "\n\n", lines[header.at + 1 :]
        units = units_in(split(row := first_row(rest), header.delimiter), header.texts)
        if units:
            rest[rest.index(row)] = ""
        beneath = itertools.chain(units or (), itertools.repeat(""))
        super().__init__(file.name, list(map(read_heading, header.texts, beneath)), header.delimiter)
        self._texts = itertools.chain([(header.at + 2, "".join(line + "\n" for line in rest))], self._texts)
        if file.sheets and other_sheets:
            self.advice.append(Advice(f"{self.name}: the sheet {quoted(file.sheets[0])} is read{sheet_hint}"))

    def blocks(self) -> Iterator[Block]:
        unfinished = ""
        for line, text in self._texts:
            careful = unfinished or self._header in text or self.delimiter == SPACES
            if not careful and (plain := plain_block(line, text, self.delimiter, len(self.headings))):
                yield plain
                continue
            block, unfinished, line = self._split_carefully(line - unfinished.count("\n"), unfinished + text)
            if len(block.lines):
                yield block
            if len(unfinished) > LINE_CHARACTERS:
                break
        if unfinished:
            raise self._fault(line, 'a quote (") is never closed')

    def _whole_lines(self, texts: Iterator[str]) -> Iterator[tuple[int, str]]:
        """Runs of whole lines, each with the number of its first."""
        line, rest = 1, ""
        for text in itertools.chain(texts, [None]):
            text = rest + text if text is not None else rest and rest + "\n"
            start = 0
            while (end := text.rfind("\n", start, start + LINE_CHARACTERS + 1)) >= 0:
                start = end + 1
            text, rest = text[:start], text[start:]
            count = text.count("\n")
            if len(rest) > LINE_CHARACTERS:
                raise self._fault(line + count, f"longer than the limit of {LINE_CHARACTERS:,} characters")
            if self._limit_lines and line + count - 1 > self._limit_lines:
                raise InputError(f"{self.name} has more than the limit of {self._limit_lines:,} lines")
            if text:
                yield line, text
            line += count

    def _split_carefully(self, first: int, text: str) -> tuple[Block, str, int]:
        """The rows, then any last row whose quote is still open, and the line on which that starts."""
        lines, width = text.split("\n")[:-1], len(self.headings)
        numbers: list[int] = []
        rows: list[list[str]] = []
        at = 0
        while at < len(lines):
            line, used = lines[at], 1
            if self._is_comment(line):
                cells = []
            elif self.delimiter == SPACES:
                cells = line.split() if line.strip(" -=") else []  # a rule may stand under the header
                if cells and len(cells) != width:
                    problem = f"{len(cells)} cells, but the header has {width}"
                    raise self._fault(first + at, f"{problem}; between spaces, write NA for a cell that is blank")
            elif '"' not in line:
                cells = line.split(self.delimiter)
            else:
                start = line.rstrip(" ") if line.rstrip(" ").endswith('"') else line
                following = (lines[i] + "\n" if i > at else start + "\n" for i in range(at, len(lines)))
                reader = csv.reader(following, delimiter=self.delimiter, skipinitialspace=True, strict=True)
                try:
                    cells, used = next(reader), reader.line_num
                except csv.Error as error:
                    if "end of data" in str(error):
                        break
                    raise self._fault(first + at, 'a quote (") is out of place or never closed') from None
            if "".join(cells[width:]).strip():
                remedy = f"put quotes around a cell that holds {quoted(self.delimiter)}"
                raise self._fault(first + at, f"{len(cells)} cells, but the header has {width}; {remedy}")
            if "".join(cells).strip():
                numbers.append(first + at)
                rows.append(cells[:width] + [""] * (width - len(cells)))
            at += used
        columns = [list(column) for column in zip(*rows, strict=True)]
        return Block(np.array(numbers), columns), "".join(line + "\n" for line in lines[at:]), first + at

    def _fault(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.where(line)}: {problem}")

    def _is_comment(self, line: str) -> bool:
        """A repeated header counts as one. `#12` in a first column of free text does not."""
        start = line.lstrip()
        if not start.startswith("#"):
            return line == self._header or start.startswith("```")
        full = len(split(line, self.delimiter)) == len(self.headings)
        return bool(self.headings[0].name) or start.startswith("# ") or not full
