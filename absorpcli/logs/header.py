"""Which of a text file's first lines is its header, and what parts its cells."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import Literal, NamedTuple

from absorpcli.errors import InputError
from absorpcli.inputs.quantities import QUANTITIES, Match
from absorpcli.logs.bulletin import hour_columns
from absorpcli.logs.headings import CALL_HEADING, hinted, read_heading, snake_case

DELIMITERS = ",;\t"
SPACES = " "  # as a delimiter, this stands for any run of white space
NOT_IN_FILE = -1

# A line's score as a header is the sum of these over its cells.
_NAME_SCORE = 1.0
_HINT_SCORE = 0.1  # of hints among unknown words, as in `Long Beach`, only one a line counts
_EXACT_NAME_SCORE = 0.01  # of an input such as `kp`, which counts only where nothing else does
_COMMENT_PENALTY = 0.5  # the share of up to one name's score that a commented line loses
_GOOD_SCORE = 0.5  # below this, spaces are tried as the delimiter
_SCORED_CELLS = 300  # at each end of a line
_SCORED_CHARACTERS = 80  # of a cell

_SPACED_HEADING = r"[^\s(\[]+(?: ?[(\[][^)\]]{0,40}[)\]])?\S*"  # a unit stays with its name
_GAP = r"\s{2,}|\t"  # parts aligned cells that may hold single spaces
_OPEN_QUOTE = r'(?:^|[,;\t]) *"[^"]*$'
_MOST_HEADING_LINES = 5
_UNIT = "[km]hz|dbm?|km|utc|k?w"
_VALUE = r"\s*([-+]?\d|[A-R]{2}\d\d([a-xA-X]{2})?\s*$)"
_NUMBER_OR_LOCATOR = r"(?i)[-+−]?\.?\d|[a-r]{2}\d\d"

_Evidence = Literal["name", "hint", "weak hint", "exact name", "none"]


class Header(NamedTuple):
    """A file's headings, and where they stand."""

    at: int  # the index of its line, or NOT_IN_FILE
    delimiter: str
    texts: list[str]
    score: float = 0


def find_header(lines: Sequence[str], mentioned: Collection[str]) -> Header | None:
    """Return the line that names the most inputs, or headings that the user has `mentioned`.

    It may be a comment. Spaces are the last resort as a delimiter.
    """
    mentioned = {text.strip().lower() for text in mentioned}
    delimited = []
    spaced = []
    for at, line in enumerate(lines):
        bare = _without_comment_mark(line)
        is_comment = bare != line
        for delimiter in DELIMITERS:
            texts = split(bare, delimiter)
            if len(texts) > 1 or not any(other in bare for other in DELIMITERS):
                score = _score(texts, is_comment, mentioned)
                delimited.append(Header(at, delimiter, texts, score))
        if texts := _spaced_headings(bare, first_row(lines[at + 1 :])):
            spaced.append(Header(at, SPACES, texts, _score(texts, is_comment, mentioned)))

    best = _best(delimited)
    if best is None or best.score < _GOOD_SCORE or _hides_spaced_headings(best, spaced):
        best = _best([*delimited, *spaced])
    if best is None or best.score <= 0:
        best = _last_comment(lines, [*delimited, *spaced])
    if best is None:
        return None
    # A spreadsheet pads the header with empty cells.
    last = max(at for at, text in enumerate(best.texts) if text.strip())
    return best._replace(texts=best.texts[: last + 1])


def with_wrapped_cells_joined(lines: Sequence[str]) -> list[str]:
    """Return the lines with a space for each line break within quotes, as a heading may have.

    The joined line stands in the place of its last part, and the other parts become blank.
    """
    joined = list(lines)
    for first in range(len(joined)):
        if not (joined[first].count('"') % 2 and re.search(_OPEN_QUOTE, joined[first])):
            continue
        for last in range(first + 1, min(first + _MOST_HEADING_LINES, len(joined))):
            text = " ".join(joined[first : last + 1])
            if text.count('"') % 2 == 0:
                joined[first : last + 1] = [*[""] * (last - first), text]
                break
    return joined


def given_header(lines: Sequence[str], names: Sequence[str], file: str) -> Header:
    """Return the header that --names gives. A column with no name is called by its number."""
    row = first_row(lines)
    enough_cells = max(len(names), 2)
    delimiter = max(reversed(DELIMITERS), key=lambda each: min(len(split(row, each)), enough_cells))
    if len(split(row, delimiter)) < len(names) <= len(row.split()):
        delimiter = SPACES
    width = len(split(row, delimiter)) if row else len(names)
    if width < len(names):
        raise InputError(f"that is {len(names)} names, but {file} has {width} columns", "names")
    padded = [*names, *[""] * (width - len(names))]
    texts = [name or f"column_{number}" for number, name in enumerate(padded, 1)]
    return Header(NOT_IN_FILE, delimiter, texts)


def is_blank_or_rule(line: str) -> bool:
    """Whether a line holds nothing but delimiters and dashes."""
    return not line.strip(" \t,;-=")


def first_row(lines: Sequence[str]) -> str:
    """Return the first line that is not blank, a rule or a comment; "" if there is none."""
    return next(
        (line for line in lines if not is_blank_or_rule(line) and line.lstrip()[:1] != "#"), ""
    )


def units_in(row: Sequence[str], headings: Sequence[str]) -> list[str]:
    """Return the cells of the row beneath the headings if it is a row of units, and else none."""
    units = [cell.strip("()[] ") for cell in row]
    if any(re.match(_NUMBER_OR_LOCATOR, unit) for unit in units):
        return []
    for heading, unit in zip(headings, units, strict=False):
        # Under a heading for zones, UTC is a value.
        if re.fullmatch(_UNIT, unit.lower()) and read_heading(heading).name != "utc_offset":
            return units
    return []


def split(line: str, delimiter: str) -> list[str]:
    """Return one line's cells."""
    if delimiter == SPACES:
        return line.split()
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])


def split_at_gaps(line: str) -> list[str]:
    """Return the cells of a line in which two or more spaces part them."""
    return re.split(_GAP, line.strip())


def _spaced_headings(line: str, row: str) -> list[str]:
    """Return a line's headings if spaces part as many as the row has cells, and else none."""
    words = re.findall(_SPACED_HEADING, line)
    if 1 < len(words) == len(row.split()):
        return words
    phrases = split_at_gaps(line)
    if len(phrases) > 1 and len(phrases) in (len(row.split()), len(split_at_gaps(row))):
        return phrases
    return []


def _last_comment(lines: Sequence[str], candidates: Iterable[Header]) -> Header | None:
    """Return the comment just above the first row, if it is as wide and one heading is an input.

    A single heading is too little for any other comment to be taken as the header.
    """
    row = first_row(lines)
    above = lines[: lines.index(row)] if row else []
    comments = [at for at, line in enumerate(above) if line.strip("#-= \t")]
    for header in candidates:
        if comments and header.at == comments[-1] and len(header.texts) > 1:
            fits = header.delimiter == SPACES or len(header.texts) == len(
                split(row, header.delimiter)
            )
            if fits and any(read_heading(text).name for text in header.texts[:_SCORED_CELLS]):
                return header
    return None


def _without_comment_mark(line: str) -> str:
    """A `#` that stands alone in its cell is a heading, for a column of numbers."""
    if re.match(r"\s*#(?![,;\t])", line):
        return line.lstrip("# ")
    return line


def _best(candidates: Iterable[Header]) -> Header | None:
    """Of candidates with the same score, the first wins."""
    return max(candidates, key=lambda header: header.score, default=None)


def _hides_spaced_headings(header: Header, spaced: Iterable[Header]) -> bool:
    """Whether a line like `Date Time (UTC) MHz` was taken for one heading with brackets."""
    if len(header.texts) != 1:
        return False
    return any(each.at == header.at and len(each.texts) > 2 for each in spaced)


def _score(texts: list[str], is_comment: bool, mentioned: Collection[str]) -> float:
    """Return how much a line's cells look like headings.

    One heading proves nothing in a comment, or beside a value as in `Date,2020-01-01`.
    """
    scored_texts = texts[:_SCORED_CELLS] + texts[_SCORED_CELLS:][-_SCORED_CELLS:]
    evidence = Counter(_evidence_in(text, mentioned) for text in scored_texts)
    count = evidence["name"] + evidence["hint"] + evidence["weak hint"]
    if count and hour_columns(texts[:_SCORED_CELLS]):
        evidence["name"] += 1
        count += 1
    if count < 2 and (is_comment or any(re.match(_VALUE, text) for text in texts)):
        return 0
    score = _NAME_SCORE * evidence["name"]
    score += _HINT_SCORE * (evidence["hint"] + min(evidence["weak hint"], 1))
    score = score or _EXACT_NAME_SCORE * evidence["exact name"]
    if is_comment:
        score -= _COMMENT_PENALTY * min(score, _NAME_SCORE)
    return score


def _evidence_in(text: str, mentioned: Collection[str]) -> _Evidence:
    """Return what makes a cell look like a heading."""
    key = text.strip().lower()
    if key in mentioned:
        return "name"
    if not key[:1].isalpha():
        return "none"
    heading = read_heading(text[:_SCORED_CHARACTERS])
    if heading.name:
        return "name"
    hints = hinted(heading)
    if hints.is_plain and (hints.sure or hints.possible):
        return "hint"
    if hints.sure:
        return "weak hint"
    if key in QUANTITIES and QUANTITIES[key].heading_match is Match.EXACT_ONLY:
        return "exact name"
    if re.fullmatch(CALL_HEADING, snake_case(heading.key)):
        return "exact name"
    return "none"
