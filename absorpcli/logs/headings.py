"""Which input a CSV heading names, however it is spelled."""

import itertools
import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.errors import InputError, quoted
from absorpcli.inputs.clock import parse_zone
from absorpcli.inputs.quantities import INDICES, QUANTITIES, used_for
from absorpcli.inputs.spellings import BANDS, tidy

_NAMES = {
    name: name
    for name in (*used_for("vertical", "sun", "path", "ray", "radio", "file"), "absorption_db")
    if name not in ("at", "tx", "rx")
}
_NAMES |= {
    name.rsplit("_", 1)[0]: name
    for name in _NAMES
    if name.endswith(("_mhz", "_km", "_db")) and name not in ("gain_db", "need_db")
}
_NAMES |= {alias: name for name, quantity in QUANTITIES.items() for alias in quantity.aliases.split()}
_UNITS = {
    "mhz": ("mhz", "khz", "hz"),
    "km": ("km",),
    "db": ("db",),
    "lat": ("deg", "degrees", "n", "degn"),
    "lon": ("deg", "degrees", "e", "dege"),
}
_ANY_UNIT = "mhz|khz|hz|km|mi|miles|db|deg|utc|gmt|local|[a-z]{0,2}[sdu]t|lt|cet"
# What the brackets after a date or time hold if it is a layout, such as dd/mm/yyyy, and not a clock.
_LAYOUT = re.compile(
    r"(\W*(yy|mmm?|dd|hh|ss|(?<=dd)t|\b[ymdh]\b|24 ?h?|iso|8601|hours?|hrs?|decimal))*\W*", re.IGNORECASE
)
# Headings that seem to set an input but do not. They are refused where that input would take a default.
_LOOKALIKES = {
    "band|qrg|fre?q.*": (("freq_mhz", "fv_mhz"), "a column freq_mhz, or --freq"),
    "at|qth|locator|grid.?(square)?|maidenhead": (("lat", "tx_lat"), "columns lat and lon, or --at"),
    "sunspots?.*|sfi|flux": (INDICES, f"a column {', '.join(INDICES[:-1])} or {INDICES[-1]}, or such an option"),
    "time.(on|off)|start.time|zulu": (("hour", "cos_chi"), "a column hour, or --hour"),
    ".+_date": (("date", "month"), "a column date, or --date"),
}


class Heading(NamedTuple):
    text: str
    name: str | None = None  # the input that it names
    unit: str = ""
    clock: str = ""  # what a date or time says of its zone

    @property
    def unit_is_known(self) -> bool:
        known = _UNITS.get(str(self.name).rpartition("_")[2])
        return not self.unit or not known or self.unit.replace("_", "") in known


def read_heading(text: str) -> Heading:
    """`Freq (kHz)`, `frequency_khz` and `FREQ [kHz]` all name freq_mhz, in kHz."""
    start, _, bracketed = tidy(text).replace("[", "(").partition("(")
    word, unit = ("_".join(re.findall(r"[^\W_]+", part.lower())) for part in (start, bracketed))
    word, remark = re.sub(r"(lat)itude|(lon)g(?:itude)?\b", r"\1\2", word), bracketed.strip(" )]")
    if word not in _NAMES and (match := re.fullmatch(rf"(.+)_({_ANY_UNIT})", word)):
        word, unit, remark = match[1], unit or match[2], remark or match[2]
    remark = remark or {"utc": "UTC", "ut": "UTC", "gmt": "UTC", "local_time": "local"}.get(word, "")
    is_layout = len(remark) <= 40 and _LAYOUT.fullmatch(remark)  # on a long text the pattern could take hours
    clock = remark if _NAMES.get(word) in ("date", "hour") and not is_layout else ""
    return Heading(text, _NAMES.get(word), unit, clock)


def read_headings(texts: Sequence[str], first_row: Sequence[str]) -> list[Heading]:
    """A header's headings. Where several could name an input, its own name beats another spelling."""
    headings = [read_heading(text) for text in texts]
    has_frequency = any(heading.name in ("freq_mhz", "fv_mhz") for heading in headings)
    for at, (heading, cell) in enumerate(zip(headings, first_row, strict=False)):
        if heading.name == "hour" and re.search(r"\d[-/.]\w+[-/.]\d", cell):  # `time`, holding timestamps
            headings[at] = heading._replace(name="date")
        if tidy(heading.text).lower() == "band" and tidy(cell).lower() in BANDS and not has_frequency:
            headings[at] = heading._replace(name="freq_mhz")
    names = {heading.name for heading in headings}
    exact = {heading.name for heading in headings if tidy(heading.text).lower() == heading.name}
    idle = set() if {"year", "month"} <= names and "date" not in names else {"year", "day"}
    idle |= set() if "hour" in names else {"minute"}
    outranked = [h for h in headings if h.name in exact and tidy(h.text).lower() != h.name]
    return [Heading(h.text) if h.name in idle or h in outranked else h for h in headings]


def add_units(headings: Sequence[Heading], row: Sequence[str]) -> list[Heading] | None:
    """The headings with the units that the row beneath them holds; None if that row is not one of units."""
    units = [cell.strip("()[] ") for cell in row] + [""] * len(headings)
    if any(unit[:1].isdigit() for unit in units) or not any(re.fullmatch("[km]hz|db|km|utc", u.lower()) for u in units):
        return None
    return [
        read_heading(f"{heading.name} ({unit})")._replace(text=heading.text) if heading.name and unit else heading
        for heading, unit in zip(headings, units, strict=False)
    ]


def input_columns(
    file: str, headings: Sequence[Heading], names: Collection[str], options: Collection[str]
) -> dict[str, int]:
    """The place of each of these inputs that the file has a column for."""
    places: dict[str, int] = {}
    for at, heading in enumerate(headings):
        if heading.name in places:
            both = f"{quoted(headings[places[heading.name]].text)} and {quoted(heading.text)}"
            raise InputError(f"{file}: {both} both give {heading.name}; rename one")
        if heading.name and heading.name in names:
            places[heading.name] = at
            if not heading.unit_is_known:
                where = f"{file}, column {quoted(heading.text)}"
                raise InputError(f"{where}: cannot convert that unit; give {heading.name}")
    for heading, (pattern, (inputs, remedy)) in itertools.product(headings, _LOOKALIKES.items()):
        if {*places, *options}.isdisjoint(inputs) and re.fullmatch(pattern, tidy(heading.text).lower()):
            raise InputError(f"{file}, column {quoted(heading.text)} is not an input; give {remedy}")
    return places


def stated_clock(file: str, headings: Sequence[Heading], options: Columns) -> Columns:
    """The keyword for a heading like `Time (UTC+2)`. One like `Time (local)` needs --tz or a utc_offset column."""
    heading = next((heading for heading in headings if heading.clock), None)
    if heading is None or any(other.name == "utc_offset" for other in headings):
        return {}
    try:
        zone = parse_zone(re.sub(r"(?i)[, ]*\bh+[:m]*\b[, ]*", "", heading.clock))
    except InputError:
        if "utc_offset" in options:
            return {}
        raise InputError(f"{file}, column {quoted(heading.text)}: say which clock that is with --tz") from None
    if "utc_offset" in options and isinstance(zone, float) and parse_zone(options["utc_offset"].item(0)) != zone:
        raise InputError(f"{file}, column {quoted(heading.text)}: --tz names another clock; leave it out")
    return {} if "utc_offset" in options else {"utc_offset": np.array(zone)}
