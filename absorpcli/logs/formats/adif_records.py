"""ADIF's text as a stream of records, without trusting the length that a field states.

A field is `<NAME:length>value`, and `<EOR>` ends a record. A record with a wrong length is marked
as damaged, and the records after it are still read.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field

from absorpcli.logs.formats.lines import LONGEST_TEXT
from absorpcli.logs.formats.reader import Reason

_TAG = re.compile(
    r"<(?:(?P<end>EO[RH])|(?P<name>[^<>:\n]{1,100}):(?P<length>[0-9]{1,30})(?::\w{0,20})?)>",
    re.IGNORECASE,
)
_NEXT_TAG = re.compile(rf"\s{{0,500}}{_TAG.pattern}", re.IGNORECASE)
_TAG_CHARACTERS = 1000  # more than `_NEXT_TAG` can match
# With this much text after its start, a field can be read without waiting for more.
_READ_AHEAD = LONGEST_TEXT + 2 * _TAG_CHARACTERS


@dataclass
class Record:
    """A record's values by their names in capitals. Empty values are left out."""

    line: int
    values: dict[str, str] = field(default_factory=dict)
    damage: Reason | None = None

    def add(self, name: str, value: str) -> None:
        """Add a field. A name with two values means that two records have run together."""
        if value and self.values.setdefault(name, value) != value:
            self.damage = self.damage or Reason.UNREADABLE


def adif_records(texts: Iterable[str], wanted: Collection[str]) -> Iterator[Record]:
    """Yield each record, with the `wanted` ones of its fields. `texts` are a file's pieces."""
    scanner = _Scanner(texts)
    record = None
    while tag := scanner.next_tag():
        record = record or Record(scanner.line)
        if tag["end"]:
            if tag["end"].upper() == "EOR":
                yield record
            record = None
        elif int(tag["length"]) > LONGEST_TEXT:
            record.damage = Reason.OVER_LIMIT
        else:
            value = scanner.value(int(tag["length"]))
            name = tag["name"].upper()
            if value is None or (name in wanted and scanner.is_within_word()):
                record.damage = record.damage or Reason.BAD_LENGTH
            elif name in wanted:
                record.add(name, value.strip())
    if record and (record.values or record.damage):  # the file is cut off
        record.damage = record.damage or Reason.UNREADABLE
        yield record


class _Scanner:
    """A position in a text that arrives in pieces, of which only the part ahead is kept."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._texts = iter(texts)
        self._text = ""
        self._position = 0
        self._is_complete = False
        self._line = 1
        self._counted_to = 0

    @property
    def line(self) -> int:
        """The number of the line at the position."""
        self._line += self._text.count("\n", self._counted_to, self._position)
        self._counted_to = self._position
        return self._line

    def next_tag(self) -> re.Match[str] | None:
        """Move to the end of the next tag, and return it; None at the end of the text."""
        while True:
            tag = _TAG.search(self._text, self._position)
            if self._is_complete or (tag and tag.start() + _READ_AHEAD <= len(self._text)):
                break
            unsearched = max(self._position, len(self._text) - _TAG_CHARACTERS)
            self._position = tag.start() if tag else unsearched
            self._read_on()
        if tag:
            self._position = tag.end()
        return tag

    def value(self, length: int) -> str | None:
        """Move past a value of this length, and return it; None if the length is wrong.

        A value may hold what looks like a tag. It is believed only if a tag comes right after it.
        """
        start = self._position
        stated = self._text[start : start + length]
        if "<" not in stated and stated.isascii() and "\n" not in stated:
            self._position += len(stated)
            return stated
        for value in _readings(stated, length):
            if _NEXT_TAG.match(self._text, start + len(value)):
                self._position += len(value)
                return value
        next_tag = _TAG.search(self._text, start, start + length + _TAG_CHARACTERS)
        if next_tag and next_tag.start() < start + length:
            return None
        self._position += len(stated)
        return stated

    def is_within_word(self) -> bool:
        """Whether the value just passed goes on, as `14` does in `<FREQ:2>14.074`."""
        following = self._text[self._position : self._position + 1]
        return following.isalnum() or following in (".", "-", "+")

    def _read_on(self) -> None:
        """Drop the text before the position, and add the next piece."""
        self._line = self.line
        piece = next(self._texts, None)
        self._is_complete = piece is None
        self._text = self._text[self._position :] + (piece or "")
        self._position = 0
        self._counted_to = 0


def _readings(stated: str, length: int) -> list[str]:
    """Return the values that a length may stand for, the shortest first.

    `stated` has that many characters. But many programs count bytes, and on Windows a line break
    was two characters before it was read.
    """
    readings = set()
    for saved in (stated, stated.replace("\n", "\r\n")):
        in_bytes = saved.encode(errors="replace")[:length].decode(errors="ignore")
        readings |= {value.replace("\r\n", "\n") for value in (saved[:length], in_bytes)}
    return sorted(readings, key=len)
