"""Kinds of file that are not read, but are named in the error, with what to do instead.

The table is asked only about a file that could not be read, so it takes none away from a reader.
"""

import re
from typing import NamedTuple

from absorpcli.errors import InputError
from absorpcli.logs import schedules


class RefusedFormat(NamedTuple):
    """A kind of file. `pattern` matches from the start of one of its first lines."""

    name: str  # follows "FILE is"
    pattern: str
    remedy: str


REFUSED_FORMATS = [
    RefusedFormat(
        "an ADX log, which is ADIF in XML",
        r"(<\?xml[^>]*>)?<ADX\b",
        "Export it from your logger as ADIF, a file that ends in .adi.",
    ),
    RefusedFormat(
        "a GPX file",
        r"(<\?xml[^>]*>)?<gpx\b",
        "Save its points as CSV with the columns lat and lon, and date if they have times.",
    ),
    RefusedFormat(
        "a GPS receiver's log in NMEA",
        r"\$[A-Z]{2}(RMC|GGA|GLL),",
        "Convert it to CSV with the columns date, hour, lat and lon.",
    ),
    RefusedFormat(
        "the ALL.TXT of an early WSJT, which gives no frequency",
        r"UTC Date: \d{4} ",
        "Give your ADIF log instead, or the ALL.TXT of WSJT-X.",
    ),
    RefusedFormat(
        "a VOACAP deck",
        r"CIRCUIT +[\d.]+ ?[NS] *[\d.]+ ?[EW]",
        "Give its circuit as options, as in `absorpcli link --tx 35.8,-5.9 --rx 44.9,20.5`.",
    ),
    *(
        RefusedFormat(kind.name, kind.pattern, "Rank what is on the air with `absorpcli scan`.")
        for kind in schedules.LISTS
    ),
]


def refusal(file: str, first_text: str) -> InputError | None:
    """Return the error for a file that starts with this text, or None if it is of no such kind."""
    for name, pattern, remedy in REFUSED_FORMATS:
        if re.search(rf"(?m)^[ \t]*(?:{pattern})", first_text):
            return InputError(f"{file} is {name}\n{remedy}")
    return None
