"""Where a text file's header is, and what parts its cells.

A text file or a worksheet as a header and blocks of cells, without the titles, comments and blank rows.
"""

import csv
import itertools
import re
import shlex
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.errors import Advice, InputError, quoted
from absorpcli.logs.detect_columns import FileOptions
from absorpcli.logs.headings import hinted, read_heading
from absorpcli.logs.rows import Block, Rows, hour_columns, plain_block
from absorpcli.store.files import Source, Unpacker, text_blocks

DELIMITERS = ",;\t"
SPACES = " "
_HINT = 0.1  # what a heading that only hints at an input counts, beside 1 for one that names it
_LOOKED_AT = 300  # cells of a line
_UNIT = "[km]hz|dbm?|km|utc|k?w"


class Header(NamedTuple):
    at: int  # among the lines; -1 if it is not in the file
    delimiter: str
    texts: list[str]
    score: float = 0


def find_header(lines: Sequence[str], mentioned: Collection[str]) -> Header | None:
    """The line that names the most inputs, or headings that the user has `mentioned`. Spaces are the last resort."""
    mentioned = {text.strip().lower() for text in mentioned}
    delimited, spaced = [], []
    for at, line in enumerate(lines):
        bare = line.lstrip("# ") if re.match(r"\s*#(?![,;\t])", line) else line
        for delimiter in DELIMITERS:
            texts = split(bare, delimiter)
            if len(texts) > 1 or not any(other in bare for other in DELIMITERS):
                delimited.append(
                    Header(at, delimiter, texts, _score(texts, bare != line, mentioned))
                )
        texts = re.findall(
            r"[^\s(\[]+(?: ?[(\[][^)\]]{0,40}[)\]])?\S*", bare
        )  # a unit stays with its name
        if len(texts) > 1 and len(texts) == len(first_row(lines[at + 1 :]).split()):
            spaced.append(Header(at, SPACES, texts, _score(texts, bare != line, mentioned)))
    best = max(delimited, key=lambda header: header.score, default=None)
    swallowed = (
        best
        and len(best.texts) == 1
        and any(each.at == best.at and len(each.texts) > 2 for each in spaced)
    )
    if (
        best is None or best.score < 0.5 or swallowed
    ):  # `Date Time (UTC) MHz` is not one heading with brackets
        best = max([*delimited, *spaced], key=lambda header: header.score, default=None)
    if best is None or best.score <= 0:
        return None
    last = max(
        at for at, text in enumerate(best.texts) if text.strip()
    )  # a spreadsheet pads it with empty cells
    return best._replace(texts=best.texts[: last + 1])


def given_header(lines: Sequence[str], names: Sequence[str], file: str) -> Header:
    """For a file that has none. Columns beyond the names, or with an empty one, are named by their number."""
    row = first_row(lines)
    delimiter = max(
        DELIMITERS[::-1], key=lambda each: min(len(split(row, each)), max(len(names), 2))
    )
    if len(split(row, delimiter)) < len(names) <= len(row.split()):
        delimiter = SPACES
    count = len(split(row, delimiter)) if row else len(names)
    if count < len(names):
        raise InputError(f"that is {len(names)} names, but {file} has {count} columns", "names")
    padded = [*names, *[""] * (count - len(names))]
    return Header(
        -1, delimiter, [name or f"column_{number}" for number, name in enumerate(padded, 1)]
    )


def first_row(lines: Sequence[str]) -> str:
    return next((line for line in lines if line.strip(" \t,;-=") and line.lstrip()[:1] != "#"), "")


def units_in(row: Sequence[str], texts: Sequence[str]) -> list[str] | None:
    """The units, if the row beneath these headings is one of units. Under a heading for zones, UTC is a value."""
    units = [cell.strip("()[] ") for cell in row]
    has_value = any(
        re.match(r"(?i)[-+−]?\.?\d|[a-r]{2}\d\d", unit) for unit in units
    )  # a number or a locator
    stated = [
        text for text, unit in zip(texts, units, strict=False) if re.fullmatch(_UNIT, unit.lower())
    ]
    return (
        units
        if not has_value and any(read_heading(text).name != "utc_offset" for text in stated)
        else None
    )


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        return line.split()
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])


def _score(texts: list[str], commented: bool, mentioned: Collection[str]) -> float:
    """One name proves little: not in a comment, and not beside a value, as in `Date,2020-01-01`."""
    weights = []
    for text in texts[:_LOOKED_AT] + texts[_LOOKED_AT:][-_LOOKED_AT:]:
        if text.strip().lower() in mentioned:
            weights.append(1.0)
        elif text.strip()[:1].isalpha():
            heading = read_heading(text[:80])
            sure, maybe, plain = hinted(heading)
            weights += [1.0] if heading.name else [_HINT] if sure or (maybe and plain) else []
    if weights and hour_columns(texts[:_LOOKED_AT]):
        weights.append(1.0)
    if len(weights) < 2 and (commented or any(re.match(r"\s*[-+]?\d", text) for text in texts)):
        return 0
    return sum(weights) - (0.5 * min(sum(weights), 1) if commented else 0)


LINE_CHARACTERS = 100_000
HEADER_LINES = 100  # the header is among these first lines
MOST_COLUMNS = 20_000


class TextRows(Rows):
    """Opening reads as far as the header; `blocks` reads on, and yields rows as soon as they arrive."""

    def __init__(
        self,
        source: Source,
        reading: FileOptions,
        limit_bytes: int | None = None,
        limit_lines: int | None = None,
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
        sheet_hint = (
            f"; --sheet {shlex.quote(other_sheets[0])} reads the next" if other_sheets else ""
        )
        if header is None:
            if not (first := next(filter(str.strip, lines), None)):
                raise InputError(
                    f"{self.name} is empty; it needs a header such as date,hour,freq_mhz"
                )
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
        super().__init__(
            file.name, list(map(read_heading, header.texts, beneath)), header.delimiter
        )
        self._texts = itertools.chain(
            [(header.at + 2, "".join(line + "\n" for line in rest))], self._texts
        )
        if file.sheets and other_sheets:
            self.advice.append(
                Advice(f"{self.name}: the sheet {quoted(file.sheets[0])} is read{sheet_hint}")
            )

    def blocks(self) -> Iterator[Block]:
        unfinished = ""
        for line, text in self._texts:
            careful = unfinished or self._header in text or self.delimiter == SPACES
            if not careful and (
                plain := plain_block(line, text, self.delimiter, len(self.headings))
            ):
                yield plain
                continue
            block, unfinished, line = self._split_carefully(
                line - unfinished.count("\n"), unfinished + text
            )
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
                raise self._fault(
                    line + count, f"longer than the limit of {LINE_CHARACTERS:,} characters"
                )
            if self._limit_lines and line + count - 1 > self._limit_lines:
                raise InputError(
                    f"{self.name} has more than the limit of {self._limit_lines:,} lines"
                )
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
                cells = (
                    line.split() if line.strip(" -=") else []
                )  # a rule may stand under the header
                if cells and len(cells) != width:
                    problem = f"{len(cells)} cells, but the header has {width}"
                    raise self._fault(
                        first + at, f"{problem}; between spaces, write NA for a cell that is blank"
                    )
            elif '"' not in line:
                cells = line.split(self.delimiter)
            else:
                start = line.rstrip(" ") if line.rstrip(" ").endswith('"') else line
                following = (
                    lines[i] + "\n" if i > at else start + "\n" for i in range(at, len(lines))
                )
                reader = csv.reader(
                    following, delimiter=self.delimiter, skipinitialspace=True, strict=True
                )
                try:
                    cells, used = next(reader), reader.line_num
                except csv.Error as error:
                    if "end of data" in str(error):
                        break
                    raise self._fault(
                        first + at, 'a quote (") is out of place or never closed'
                    ) from None
            if "".join(cells[width:]).strip():
                remedy = f"put quotes around a cell that holds {quoted(self.delimiter)}"
                raise self._fault(
                    first + at, f"{len(cells)} cells, but the header has {width}; {remedy}"
                )
            if "".join(cells).strip():
                numbers.append(first + at)
                rows.append(cells[:width] + [""] * (width - len(cells)))
            at += used
        columns = [list(column) for column in zip(*rows, strict=True)]
        return (
            Block(np.array(numbers), columns),
            "".join(line + "\n" for line in lines[at:]),
            first + at,
        )

    def _fault(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.where(line)}: {problem}")

    def _is_comment(self, line: str) -> bool:
        """A repeated header counts as one. `#12` in a first column of free text does not."""
        start = line.lstrip()
        if not start.startswith("#"):
            return line == self._header or start.startswith("```")
        full = len(split(line, self.delimiter)) == len(self.headings)
        return bool(self.headings[0].name) or start.startswith("# ") or not full
