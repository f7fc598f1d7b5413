"""What a heading says, however it is spelled: the input that it names or hints at, a unit and a clock."""

import re
from typing import NamedTuple

from absorpcli.inputs.notation import clock_time, tidy
from absorpcli.inputs.quantities import QUANTITIES, Match

ZONE_WORD = "[ecmp][sd]t|[ce]es?t|[bij]st|ae[sd]t"

# A heading with one of these names gives that input wherever it stands. Other inputs only count as hints.
NAMES = {
    name: name
    for name, each in QUANTITIES.items()
    if each.use != "option" and each.heading_match is Match.ANY_SPELLING
}
NAMES |= {name.rsplit("_", 1)[0]: name for name in NAMES if name.endswith(("_mhz", "_km", "_db"))}
NAMES |= {alias: name for name, each in QUANTITIES.items() for alias in each.aliases.split()}
NAMES |= {"absorption_db": "absorption_db", "absorption": "absorption_db"}

# Words that point to an input. One with a question mark counts only if the cells bear it out.
HINTS = {word: name for name, each in QUANTITIES.items() for word in each.hints.split()}
SIDES = dict.fromkeys(("tx", "from", "transmitter", "sender", "source", "1"), "tx_")
SIDES |= dict.fromkeys(("rx", "to", "receiver", "reporter", "r", "dest", "dx", "their", "2"), "rx_")
SIDES |= dict.fromkeys(("my", "own", "home"), "my")
FILLERS = """
    station site gps qso obs observed observation log logged spot index on of the in local z iso square centre center
    decimal deg degrees carrier s ms us ns sec seconds db dbm w kw m n e north south east west name
""".split()  # noqa: SIM905

_KNOWN = {word.rstrip("?") for word in (*HINTS, *SIDES, *FILLERS)}
_VOCABULARY = sorted(
    (word for word in _KNOWN if len(word) > 1), key=lambda word: (-len(word), word)
)
_KNOWN_WORD = re.compile("|".join([*_VOCABULARY, "^r(?=grid|loc)", r"\d+"]))
_ANY_UNIT = "mhz|khz|hz|km|mi|miles|db|deg|utc|gmt|local|[a-z]{0,2}[sdu]t|lt|cet"
# What the brackets after a date or time hold if it is a layout, such as dd/mm/yyyy, and not a clock.
_LAYOUT_WORDS = "yy|mmm?|dd|hh|ss|(?<=dd)t|\\b[ymdhs]\\b|24 ?h?|iso|8601|hours?|hrs?|decimal|unix|epoch|ms\\b|sec(?:onds)?"
_LAYOUT = re.compile(rf"(?:\W*(?:{_LAYOUT_WORDS}))*\W*", re.IGNORECASE)
_LONGEST = 200  # characters that are looked at


class Heading(NamedTuple):
    text: str
    name: str | None  # the input that it names
    unit: str  # whatever stands in brackets, or a unit at its end
    clock: str  # what it says of a time zone, if it turns out to hold dates or times
    words: list[str]  # of the heading and its brackets: `myGridsquare` has my, grid and square

    @property
    def key(self) -> str:
        """For comparing with a heading that the user has typed."""
        return tidy(self.text).lower()


def read_heading(text: str, unit_below: str = "") -> Heading:
    """`Freq (kHz)`, `frequency_khz` and `FREQ [kHz]` all name freq_mhz, in kHz."""
    start, _, bracketed = tidy(text[:_LONGEST]).replace("[", "(").partition("(")
    bracketed = unit_below or bracketed
    word, unit = ("_".join(re.findall(r"[^\W_]+", part.lower())) for part in (start, bracketed))
    word, remark = re.sub(r"(lat)itude|(lon)g(?:itude)?\b", r"\1\2", word), bracketed.strip(" )]")
    if (
        word not in NAMES
        and (match := re.fullmatch(rf"(.+)_({_ANY_UNIT})", word))
        and match[1] in NAMES
    ):
        word, unit, remark = match[1], unit or match[2], remark or match[2]
    is_layout = len(remark) <= 40 and _LAYOUT.fullmatch(
        remark
    )  # on a long text the pattern could take hours
    words = _words(start) + ([] if is_layout else _words(bracketed))
    return Heading(text, NAMES.get(word), unit, _clock_in(words) if is_layout else remark, words)


def hinted(heading: Heading) -> tuple[set[str], set[str], bool]:
    """The inputs that its words point to surely, those that they may point to, and whether it says nothing else."""
    sure = {HINTS[word] for word in heading.words if word in HINTS}
    maybe = {HINTS[f"{word}?"] for word in heading.words if f"{word}?" in HINTS}
    maybe |= {"hour"} if any(re.fullmatch(ZONE_WORD, word) for word in heading.words) else set()
    if {"offset", "diff"} & {*heading.words} and "hour" in sure:  # as in `GMT offset`
        sure = sure - {"hour"} | {"utc_offset"}
    plain = all(word in _KNOWN or re.fullmatch(ZONE_WORD, word) for word in heading.words)
    return sure, maybe, plain


def side(heading: Heading) -> str:
    """Which end of a path a place is: `tx_`, `rx_`, `my`, or nothing."""
    return next((SIDES[word] for word in heading.words if word in SIDES), "")


def hour_of(text: str) -> float | None:
    """The hour over a bulletin's column: `08:00`, `0800`, `8`, `08h`, `8 AM` or `8 UT`."""
    text = re.sub(r"^(\d\d?)(?= ?[ap]m$)", r"\1:00", tidy(text).lower())
    match = re.fullmatch(r"h?(\d\d?|\d\d?:?\d\d(?::00)?(?: ?[ap]m)?) ?(?:h|ut|utc|z|lt)?", text)
    hour = None if not match else float(match[1]) if len(match[1]) <= 2 else clock_time(match[1])
    return hour if hour is not None and hour <= 24 else None


def _clock_in(words: list[str]) -> str:
    if {"utc", "ut", "gmt", "zulu", "z"} & set(words):
        return "UTC"
    if {"local", "lt", "slt"} & set(words):
        return "local"
    return next((word.upper() for word in words if re.fullmatch(ZONE_WORD, word)), "")


def _words(text: str) -> list[str]:
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).lower()
    words = []
    for token in re.findall(
        r"[^\W_]+", re.sub(r"day.?of.?(the.)?year|julian.?day|day.?num(ber)?", " doy ", parted)
    ):
        parts = _KNOWN_WORD.findall(token)
        words += parts if "".join(parts) == token else [token]
    return words
