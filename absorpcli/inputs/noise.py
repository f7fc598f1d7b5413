"""The man-made noise at a receiver: a kind of area, or a level as VOACAP takes it."""

import re

from absorpcli.errors import InputError, quoted
from absorpcli.inputs.notation import NUMBER, tidy

AREAS = ("city", "residential", "rural", "quiet")
LEVEL_UNIT = "dBW/Hz"
_LOWEST_DBW = -200
_HIGHEST_DBW = -100


def is_area(text: str) -> bool:
    """Return whether the text names a kind of area."""
    return tidy(text).lower() in AREAS


def parse_noise(text: str) -> str:
    """Return an area's name, or a level in dBW/Hz at 3 MHz as the text of a plain number."""
    word = tidy(text).lower()
    if word in AREAS:
        return word
    match = re.fullmatch(rf"({NUMBER}) ?(dbw(/hz)?)?", word)
    if not match or not _LOWEST_DBW <= float(match[1]) <= _HIGHEST_DBW:
        level = f"a level of {_LOWEST_DBW} to {_HIGHEST_DBW} {LEVEL_UNIT} at 3 MHz"
        raise InputError(f"{quoted(text)} is not one of {', '.join(AREAS)}, or {level}", "noise")
    return f"{float(match[1]):g}"


def noise_text(noise: str) -> str:
    """Return what `parse_noise` gave, for people: a level gets its unit."""
    return noise if noise in AREAS else f"{noise} {LEVEL_UNIT}"
