"""Lists of transmissions, for `scan`: HFCC's and EiBi's schedules, and Winlink's gateways.

`opening.py` reads them, or a table of one's own, into the one record of `transmission.py`, and
`airtime.py` says when that is on the air. This module only knows each kind of file by its content.
"""

import re
from typing import NamedTuple


class Kind(NamedTuple):
    """A kind of file. `pattern` matches within its first lines."""

    name: str  # follows "FILE is"
    pattern: str


HFCC = Kind(
    "HFCC's schedule",
    r"^;FREQ STRT STOP|^[ \d]{5} \d{4} \d{4} .{64}\d{6} \d{6} [A-Z]",
)
HFCC_SITES = Kind(
    "HFCC's table of sites",
    r"^;.*SITE\.TXT REFERENCE TABLE|^\S.. .{30} [A-Z ]{3} \d\d[NS]\d\d \d{3}[EW]\d\d *$",
)
HFCC_BROADCASTERS = Kind("HFCC's table of broadcasters", r"^;.*BROADCAST?\.TXT REFERENCE TABLE")
HFCC_OTHER = Kind("one of HFCC's tables", r"^;.*\.TXT REFERENCE TABLE")
EIBI = Kind(
    "EiBi's schedule",
    r"^(?i:\W{0,3}kHz(:\d+)?\W+Time ?\(UTC\)(:\d+)?\W+Days(:\d+)?\W+ITU)"
    r"|^[\d.]+;\d{4}-\d{4};[^;\n]*;[A-Z]{1,3};([^;\n]*;){4}\d\d?;[^;\n]*;[^;\n]*$",
)
EIBI_CODES = Kind("EiBi's README", r"^ *IV\) +Transmitter[- ]site codes")
WINLINK = Kind("Winlink's list of gateways", r'^ *\{[\s\S]{0,2000}?"Gateways"\s*:')
PAT = Kind("Pat's list of gateways", r"^ *\S+ +\[\w* *\] .* \d+\.\d{3}\.?\d* MHz")

# The first that matches is the file's kind.
KINDS = (WINLINK, HFCC, HFCC_SITES, HFCC_BROADCASTERS, HFCC_OTHER, EIBI, EIBI_CODES, PAT)
LISTS = (HFCC, EIBI, WINLINK, PAT)  # the others explain the codes in these
FIRST_CHARACTERS = 20_000  # a kind shows within this much of a file


def kind_of(first_text: str) -> Kind | None:
    """Return the kind of a file that starts with this text, or None."""
    text = first_text[:FIRST_CHARACTERS]
    return next((kind for kind in KINDS if re.search(kind.pattern, text, re.MULTILINE)), None)
