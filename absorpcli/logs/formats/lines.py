"""A log's text as numbered lines, and a line as cells."""

import csv
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

LONGEST_TEXT = 10_000  # characters of a line, or of an ADIF field
FIRST_LINES = 100  # a format shows within this many
_OVERLONG = "\0"  # stands in for a line over the limit; no format can read it
_NOT_A_ROW = re.compile(r'[\s,;"]*(?:$|#|```)')
_WIDE_GAP = re.compile(r" {2,}")


def first_lines(first_text: str) -> list[str]:
    """Return the lines by which a format is known, without blank ones and comments."""
    return [line for _, line in itertools.islice(numbered_lines([first_text]), FIRST_LINES)]


def numbered_lines(texts: Iterable[str], words: Sequence[str] = ()) -> Iterator[tuple[int, str]]:
    """Yield each line with its number, but no blank ones and no comments.

    `texts` are the pieces of a file, and may end within a line. With `words`, which are in
    capitals, only the lines that hold one of them are yielded, and in capitals.
    """
    first_number = 1
    for text in _whole_lines(texts):
        lines = _lines_holding(text.upper(), words) if words else enumerate(text.split("\n"))
        for index, line in lines:
            if len(line) > LONGEST_TEXT:
                yield first_number + index, _OVERLONG
            elif not _NOT_A_ROW.match(line):
                yield first_number + index, line.strip(" ")
        first_number += text.count("\n")


def split_cells(line: str, delimiters: str = "\t;,") -> list[str]:
    """Return a line's cells without their padding.

    A spreadsheet may have changed the delimiter, so it is the one that the line has most of.
    A paste may have lost its tabs, which leaves wide gaps.
    """
    delimiter = max(delimiters, key=line.count)
    if delimiter not in line:
        return _WIDE_GAP.split(line)
    if '"' in line:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    return list(map(str.strip, cells))


def _whole_lines(texts: Iterable[str]) -> Iterator[str]:
    """Yield the same text in pieces that end where a line ends."""
    unfinished = ""
    for text in texts:
        end = text.rfind("\n") + 1
        if end:
            yield unfinished + text[:end]
            unfinished = ""
        # One character past the limit is enough to show that a line is too long.
        unfinished = (unfinished + text[end:])[: LONGEST_TEXT + 1]
    yield unfinished + "\n"


def _lines_holding(text: str, words: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Yield the lines that hold one of the words whole, each with its index in the text.

    Searching the text is many times faster than looking at each line, which is what lets one
    station be picked from an archive of millions of lines.
    """
    starts = {text.rfind("\n", 0, at) + 1 for word in words for at in _find_all(text, word)}
    index = 0
    counted_to = 0
    for start in sorted(starts):
        index += text.count("\n", counted_to, start)
        counted_to = start
        yield index, text[start : text.index("\n", start)]


def _find_all(text: str, word: str) -> Iterator[int]:
    """Yield where the word first stands whole on each line. `N0A` is not in `N0AB` or `N0A/P`."""
    at = text.find(word)
    while at >= 0:
        end = at + len(word)
        neighbours = text[at - 1] + text[end]
        if not any(character.isalnum() or character == "/" for character in neighbours):
            yield at
            end = text.index("\n", end)
        at = text.find(word, end)
