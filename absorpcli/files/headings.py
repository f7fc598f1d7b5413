"""Which input a CSV heading names, however it is spelled."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from absorpcli.vocabulary import COLUMNS, tidy

_NAMES = {name: name for name in (*COLUMNS, "absorption_db")}
_NAMES |= {name.rsplit("_", 1)[0]: name for name in _NAMES if name.endswith(("_mhz", "_km", "_db"))}
_NAMES |= {
    alias: name
    for name, aliases in {
        "date": "datetime date_time timestamp",
        "hour": "time hr utc",
        "utc_offset": "tz timezone time_zone",
        "freq_mhz": "frequency",
        "rz": "r12",
        "f107": "f10_7",
        "cos_chi": "cos_χ coschi",
        "observed_db": "observed_absorption",
    }.items()
    for alias in aliases.split()
}
_UNITS = {
    "mhz": ("mhz", "khz", "hz"),
    "km": ("km",),
    "db": ("db",),
    "lat": ("deg", "degrees", "n", "deg_n"),
    "lon": ("deg", "degrees", "e", "deg_e"),
}
_ANY_UNIT = "mhz|khz|hz|km|mi|miles|db|deg|utc|ut|gmt"


class Heading(NamedTuple):
    text: str
    name: str | None = None  # the input that it names
    unit: str = ""

    @property
    def unit_is_known(self) -> bool:
        known = _UNITS.get(str(self.name).rpartition("_")[2])
        return not self.unit or not known or self.unit in known

    @property
    def says_utc(self) -> bool:
        return self.name in ("date", "hour") and bool({"utc", "ut", "gmt", "z"} & set(self.unit.split("_")))


def read_heading(text: str) -> Heading:
    """`Freq (kHz)`, `frequency_khz` and `FREQ [kHz]` all name freq_mhz, in kHz."""
    word, _, unit = re.sub(r"[(\[]", "(", tidy(text).lower()).partition("(")
    word, unit = ("_".join(re.findall(r"[^\W_]+", part)) for part in (word, unit))
    word = re.sub(r"(lat)itude|(lon)g(?:itude)?\b", r"\1\2", word)
    if word not in _NAMES and (match := re.fullmatch(rf"(.+)_({_ANY_UNIT})", word)):
        word, unit = match[1], unit or match[2]
    return Heading(text, _NAMES.get(word), "utc" if word == "utc" else unit)


def read_headings(texts: Sequence[str], first_row: Sequence[str]) -> list[Heading]:
    """A header's headings. Where several could name an input, its own name beats another spelling."""
    headings = [read_heading(text) for text in texts]
    for at, (heading, cell) in enumerate(zip(headings, first_row, strict=False)):
        if heading.name == "hour" and re.search(r"\d[-/.]\w+[-/.]\d", cell):  # `time`, holding timestamps
            headings[at] = heading._replace(name="date")
    names = {heading.name for heading in headings}
    exact = {heading.name for heading in headings if tidy(heading.text).lower() == heading.name}
    idle = set() if {"year", "month"} <= names and "date" not in names else {"year", "day"}
    return [
        Heading(h.text) if h.name in idle or (h.name in exact and tidy(h.text).lower() != h.name) else h
        for h in headings
    ]
