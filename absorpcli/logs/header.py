"""Where a text file's header is, and what parts its cells."""

import csv
import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from absorpcli.errors import InputError
from absorpcli.logs.bulletin import hour_columns
from absorpcli.logs.headings import hinted, read_heading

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
                delimited.append(Header(at, delimiter, texts, _score(texts, bare != line, mentioned)))
        texts = re.findall(r"[^\s(\[]+(?: ?[(\[][^)\]]{0,40}[)\]])?\S*", bare)  # a unit stays with its name
        if len(texts) > 1 and len(texts) == len(first_row(lines[at + 1 :]).split()):
            spaced.append(Header(at, SPACES, texts, _score(texts, bare != line, mentioned)))
    best = max(delimited, key=lambda header: header.score, default=None)
    swallowed = best and len(best.texts) == 1 and any(each.at == best.at and len(each.texts) > 2 for each in spaced)
    if best is None or best.score < 0.5 or swallowed:  # `Date Time (UTC) MHz` is not one heading with brackets
        best = max([*delimited, *spaced], key=lambda header: header.score, default=None)
    if best is None or best.score <= 0:
        return None
    last = max(at for at, text in enumerate(best.texts) if text.strip())  # a spreadsheet pads it with empty cells
    return best._replace(texts=best.texts[: last + 1])


def given_header(lines: Sequence[str], names: Sequence[str], file: str) -> Header:
    """For a file that has none. Columns beyond the names, or with an empty one, are named by their number."""
    row = first_row(lines)
    delimiter = max(DELIMITERS[::-1], key=lambda each: min(len(split(row, each)), max(len(names), 2)))
    if len(split(row, delimiter)) < len(names) <= len(row.split()):
        delimiter = SPACES
    count = len(split(row, delimiter)) if row else len(names)
    if count < len(names):
        raise InputError(f"that is {len(names)} names, but {file} has {count} columns", "names")
    padded = [*names, *[""] * (count - len(names))]
    return Header(-1, delimiter, [name or f"column_{number}" for number, name in enumerate(padded, 1)])


def first_row(lines: Sequence[str]) -> str:
    return next((line for line in lines if line.strip(" \t,;-=") and line.lstrip()[:1] != "#"), "")


def units_in(row: Sequence[str], texts: Sequence[str]) -> list[str] | None:
    """The units, if the row beneath these headings is one of units. Under a heading for zones, UTC is a value."""
    units = [cell.strip("()[] ") for cell in row]
    has_value = any(re.match(r"(?i)[-+−]?\.?\d|[a-r]{2}\d\d", unit) for unit in units)  # a number or a locator
    stated = [text for text, unit in zip(texts, units, strict=False) if re.fullmatch(_UNIT, unit.lower())]
    return units if not has_value and any(read_heading(text).name != "utc_offset" for text in stated) else None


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
