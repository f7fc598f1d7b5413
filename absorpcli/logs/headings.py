"""What a column's heading says, however it is spelled: an input, a unit, a clock, a path's end.

A heading *names* an input if it is that input's name or alias, as `Frequency (kHz)` is. It *hints*
at one if some of its words point to it, as those of `my_gridsquare` do. Names, aliases and hints
all come from the records in `inputs/quantities.py`.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from absorpcli.errors import quoted
from absorpcli.inputs.notation import tidy
from absorpcli.inputs.quantities import QUANTITIES, Match

ZONE_WORD = "[ecmp][sd]t|[ce]es?t|[bij]st|ae[sd]t"  # EDT, CEST and the like
CALL_HEADING = r"(tx_|rx_)?call(_?sign)?"  # in snake case; its group is the end


def _inputs_by_spelling() -> dict[str, str]:
    """Return the inputs by the headings that name them."""
    names = {
        name: name
        for name, quantity in QUANTITIES.items()
        if quantity.use not in ("option", "derived")
        and quantity.heading_match is Match.ANY_SPELLING
    }
    with_units = [name for name in names if name.endswith(("_mhz", "_km", "_db"))]
    names |= {name.rsplit("_", 1)[0]: name for name in with_units}
    for name, quantity in QUANTITIES.items():
        names |= dict.fromkeys(quantity.aliases.split(), name)
    # This result stands in for observed_db in a log that has none.
    return names | dict.fromkeys(("absorption_db", "absorption"), "absorption_db")


_INPUTS_BY_SPELLING = _inputs_by_spelling()
# A hint that ends in a question mark counts only if the cells bear it out.
_INPUTS_BY_HINT = {word: name for name, each in QUANTITIES.items() for word in each.hints.split()}

# The side of a place: one end of a path, as the prefix of its columns, or the logger's own place.
OWN_SIDE = "my"
NO_SIDE = ""
SIDES_BY_WORD = {
    **dict.fromkeys(("tx", "from", "transmitter", "sender", "source", "1"), "tx_"),
    **dict.fromkeys(("rx", "to", "receiver", "reporter", "r", "dest", "dx", "their", "2"), "rx_"),
    **dict.fromkeys(("my", "own", "home"), OWN_SIDE),
}
# Words that do not change which input a heading means.
_FILLER_WORDS = """
    station site gps qso obs observed observation log logged spot index on of the in local z iso
    square centre center decimal deg degrees carrier s ms us ns sec seconds db dbm w kw m
    n e north south east west name
"""
_KNOWN_WORDS = {
    word.rstrip("?") for word in (*_INPUTS_BY_HINT, *SIDES_BY_WORD, *_FILLER_WORDS.split())
}
_LONGEST_FIRST = sorted(
    (word for word in _KNOWN_WORDS if len(word) > 1), key=lambda word: (-len(word), word)
)
# Finds the parts of words that are run together, as in `txlat`, `rgrid` or `lat2`.
_WORD_PART = re.compile("|".join([*_LONGEST_FIRST, "^r(?=grid|loc)", r"\d+"]))
# Words that a log joins to a letter for the transmitter or the receiver, as in `tfreq` or `rlat`.
_AFTER_AN_INITIAL = r"([tr])(freq|frequency|lat|lon|grid|loc|pwr|power)"
# Words that hint at an input whatever they are joined to, as in `vfofreq` or `smode`.
_WITHIN_A_WORD = r"freq(?!uent)|[mk]hz|(?<=^.)(mode|pwr)$"
_DAY_OF_YEAR = r"day.?of.?(the.)?year|julian.?day|day.?num(ber)?"

_UNIT_OR_CLOCK = "mhz|khz|hz|km|mi|miles|db|deg|utc|gmt|local|[a-z]{0,2}[sdu]t|lt|cet"
# The brackets after a date or a time may hold its layout, such as dd/mm/yyyy, and not a clock.
_LAYOUT_WORD = (
    r"yy|mmm?|dd|hh|ss|(?<=dd)t|\b[ymdhs]\b|24 ?h?|iso|8601|hours?|hrs?|decimal"
    r"|unix|epoch|ms\b|sec(?:onds)?"
)
_LAYOUT = re.compile(rf"(?:\W*(?:{_LAYOUT_WORD}))*\W*", re.IGNORECASE)
_LONGEST_LAYOUT = 40  # on a longer text that pattern could take hours
_LONGEST_HEADING = 200  # characters that are looked at
_MOST_LISTED = 30


class Heading(NamedTuple):
    """A column's heading, and what it says."""

    text: str
    name: str | None  # the input that it names
    unit: str  # whatever stands in brackets, or a unit at its end
    clock: str  # what it says of a time zone, if it turns out to hold dates or times
    words: list[str]  # of the heading and its brackets: `myGridsquare` has my, grid and square

    @property
    def key(self) -> str:
        """Its text in lower case, for comparing with a heading that the user has typed."""
        return tidy(self.text).lower()

    @property
    def side(self) -> str:
        """Whose place or radio it is: `tx_`, `rx_`, `OWN_SIDE` or `NO_SIDE`."""
        return next((SIDES_BY_WORD[word] for word in self.words if word in SIDES_BY_WORD), NO_SIDE)

    def has_word(self, *words: str) -> bool:
        """Whether any of these is among its words."""
        return any(word in self.words for word in words)


class Hints(NamedTuple):
    """The inputs that a heading's words point to."""

    sure: set[str]
    possible: set[str]  # only if the cells bear it out
    is_plain: bool  # it has no word that we do not know, as `date_added` has


def read_heading(text: str, unit_below: str = "") -> Heading:
    """Read a heading, with its cell in any row of units beneath it.

    `Freq (kHz)`, `frequency_khz` and `FREQ [kHz]` all name freq_mhz, in kHz.
    """
    label, _, bracketed = tidy(text[:_LONGEST_HEADING]).replace("[", "(").partition("(")
    bracketed = unit_below or bracketed
    spelling = re.sub(r"(lat)itude|(lon)g(?:itude)?\b", r"\1\2", snake_case(label))
    unit = snake_case(bracketed)
    remark = bracketed.strip(" )]")
    if spelling not in _INPUTS_BY_SPELLING:
        with_suffix = re.fullmatch(rf"(.+)_({_UNIT_OR_CLOCK})", spelling)
        if with_suffix and with_suffix[1] in _INPUTS_BY_SPELLING:
            spelling, suffix = with_suffix.groups()
            unit = unit or suffix
            remark = remark or suffix

    words = _words(label)
    if len(remark) <= _LONGEST_LAYOUT and _LAYOUT.fullmatch(remark):
        clock = _clock_in(words)
    else:
        clock = remark
        words += _words(bracketed)
    return Heading(text, _INPUTS_BY_SPELLING.get(spelling), unit, clock, words)


def hinted(heading: Heading) -> Hints:
    """Return the inputs that a heading's words point to."""
    sure = {_INPUTS_BY_HINT[word] for word in heading.words if word in _INPUTS_BY_HINT}
    marked_words = [f"{word}?" for word in heading.words]
    possible = {_INPUTS_BY_HINT[word] for word in marked_words if word in _INPUTS_BY_HINT}
    zone_words = {word for word in heading.words if re.fullmatch(ZONE_WORD, word)}
    if zone_words:
        possible.add("hour")
    if "hour" in sure and heading.has_word("offset", "diff"):  # as in `GMT offset`
        sure.remove("hour")
        sure.add("utc_offset")
    return Hints(sure, possible, is_plain=set(heading.words) - zone_words <= _KNOWN_WORDS)


def list_headings(headings: Sequence[Heading]) -> str:
    """Return the first headings as a list for a message."""
    texts = dict.fromkeys(heading.text for heading in headings[:_MOST_LISTED] if heading.text)
    return ", ".join(text if text.isidentifier() else quoted(text) for text in texts)


def snake_case(text: str) -> str:
    """Return `Lat (N/S)` as `lat_n_s`."""
    return "_".join(re.findall(r"[^\W_]+", text.lower()))


def _clock_in(words: list[str]) -> str:
    """Return the clock that a heading's words state, or ""."""
    if {"utc", "ut", "gmt", "zulu", "z"} & set(words):
        return "UTC"
    if {"local", "lt", "slt"} & set(words):
        return "local"
    return next((word.upper() for word in words if re.fullmatch(ZONE_WORD, word)), "")


def _words(text: str) -> list[str]:
    """Split text at signs and at capitals, and where words are run together."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).lower()
    text = re.sub(_DAY_OF_YEAR, " doy ", text)
    words = []
    for token in re.findall(r"[^\W_]+", text):
        parts = _WORD_PART.findall(token)
        if "".join(parts) == token:
            words += parts
        elif with_initial := re.fullmatch(_AFTER_AN_INITIAL, token):
            words += [f"{with_initial[1]}x", with_initial[2]]
        elif within := re.search(_WITHIN_A_WORD, token):
            words += [token, within[0]]  # the unknown whole keeps the heading from being plain
        else:
            words.append(token)
    return words
