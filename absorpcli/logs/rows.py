"""A CSV file as a header and blocks of cells, without the titles, comments and blank rows around them."""

import csv
import itertools
import re
from collections.abc import Iterator, Sequence

import numpy as np

from absorpcli.errors import InputError, quoted
from absorpcli.logs.blocks import Block, plain_block
from absorpcli.logs.headings import Heading, add_units, read_heading, read_headings
from absorpcli.store.text import Source, label, text_blocks

LINE_CHARACTERS = 100_000
HEADER_LINES = 100  # the header is among these first lines
DELIMITERS = ",;\t"


class CsvFile:
    """Opening reads as far as the header; `blocks` reads on, and yields rows as soon as they arrive."""

    def __init__(self, source: Source, limit_bytes: int | None = None, limit_lines: int | None = None) -> None:
        self.name, self._limit_lines = label(source), limit_lines
        self._texts = self._whole_lines(text_blocks(source, limit_bytes))
        lines: list[str] = []
        best = None
        for _, text in self._texts:
            lines += text.split("\n")[:-1]
            best = _find_header(lines[:HEADER_LINES])
            if len(lines) > HEADER_LINES or (best and any(map(str.strip, lines[best[0] + 1 :]))):
                break
        if best is None:
            if not (first := next(filter(str.strip, lines), None)):
                raise InputError(f"{self.name} is empty; it needs a header such as date,hour,freq_mhz")
            raise InputError(
                f"{self.name} has no header that names an input; it starts with {quoted(first)}\n"
                "Name the columns like date,hour,freq_mhz,rz and part them with commas, semicolons or tabs."
            )
        at, self.delimiter, texts = best
        self._header, rest = lines[at], lines[at + 1 :]
        first_row = next((line for line in rest if line.strip(" \t,;") and line[0] != "#"), "")
        self.first_row = _cells(first_row, self.delimiter)
        self.headings: list[Heading] = read_headings(texts, _cells(first_row, self.delimiter))
        if with_units := add_units(self.headings, _cells(first_row, self.delimiter)):
            self.headings, rest[rest.index(first_row)] = with_units, ""
        self._texts = itertools.chain([(at + 2, "".join(line + "\n" for line in rest))], self._texts)

    @property
    def is_earlier_output(self) -> bool:
        texts = {heading.text for heading in self.headings}
        return any(texts >= pair for pair in ({"uncertainty_db", "model"}, {"muf_mhz", "chance_pct"}))

    def blocks(self) -> Iterator[Block]:
        unfinished = ""
        for line, text in self._texts:
            careful = unfinished or self._header in text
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
        return InputError(f"{self.name}, line {line}: {problem}")

    def _is_comment(self, line: str) -> bool:
        """A repeated header counts as one. `#12` in a first column of free text does not."""
        start = line.lstrip()
        if not start.startswith("#"):
            return line == self._header or start.startswith("```")
        full = len(_cells(line, self.delimiter)) == len(self.headings)
        return bool(self.headings[0].name) or start.startswith("# ") or not full


def _find_header(lines: Sequence[str]) -> tuple[int, str, list[str]] | None:
    """The line that names the most inputs, with its delimiter and cells."""
    best, most = None, 0.0
    for at, line in enumerate(lines):
        bare = line.lstrip("# ") if re.match(r"\s*#(?![,;\t])", line) else line
        for delimiter in DELIMITERS:
            cells = _cells(bare, delimiter)
            if len(cells) > 1 or not any(other in bare for other in DELIMITERS):
                score = _header_score(cells, commented=bare != line)
                if score > most:
                    best, most = (at, delimiter, cells), score
    if best and not best[2][-1].strip():  # a spreadsheet pads the header with empty cells
        best = best[0], best[1], best[2][: max(at for at, cell in enumerate(best[2]) if cell.strip()) + 1]
    return best


def _header_score(cells: list[str], commented: bool) -> float:
    """One name proves little: not in a comment, and not beside a value, as in `Date,2020-01-01`."""
    named = sum(bool(cell.strip()[:1].isalpha() and read_heading(cell[:80]).name) for cell in cells[:1000])
    if named < 2 and (commented or any(re.match(r"\s*[-+]?\d", cell) for cell in cells)):
        return 0
    return named - 0.5 * commented


def _cells(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
