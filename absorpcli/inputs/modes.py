"""The modes of transmission, their spellings, and the signal-to-noise ratio that each needs.

Every ratio is in 2500 Hz, as WSJT-X reports it. The ratios rest on:

- AM, SSB and CW: convention. FM: a carrier 10 dB over the noise in 12 kHz.
- FT8, FT4, JT65, JT9, WSPR, Q65 and FST4: WSJT-X's user guide, with a margin. Plain `q65` and
  `fst4` are 60 s, and `fst4w` is 120 s. JS8: FT8's figure, scaled by the speed.
- PSK and RTTY: an ideal detector, with a margin.
- Olivia: fldigi's manual. FreeDV: Codec 2's notes, for mean power.
- VARA, ARDOP and PACTOR: an estimate of what only holds a link. ALE: one without fading. DRM: one
  that includes 5 dB for fading.
"""

import re
from enum import Enum
from functools import cache
from typing import NamedTuple

from absorpcli.errors import InputError, quoted
from absorpcli.inputs.notation import tidy
from absorpcli.inputs.suggestions import bare_spelling, nearest_names, one_of


class Basis(Enum):
    """What a mode's need rests on."""

    CONVENTION = "convention"
    PUBLISHED = "published"  # the threshold in the mode's own manual, with a margin
    DERIVED = "derived"  # from theory, or scaled from a like mode
    ROUGH = "rough"  # an estimate, or a figure that was not checked against its source


class Mode(NamedTuple):
    """A mode. `spellings` are its other names in ADIF, Cabrillo and common use."""

    name: str
    need_db: float
    basis: Basis
    spellings: tuple[str, ...] = ()


_MODES = [
    Mode("am", 20, Basis.CONVENTION),
    Mode("ssb", 6, Basis.CONVENTION, ("USB", "LSB", "PH", "PHONE")),
    Mode("cw", -10, Basis.CONVENTION, ("PCW",)),
    Mode("fm", 17, Basis.DERIVED, ("NFM",)),
    Mode("ft8", -20, Basis.PUBLISHED, ("FT8_SH",)),
    Mode("ft4", -17, Basis.PUBLISHED, ("MFSK/FT4",)),
    Mode("ft2", -14, Basis.ROUGH, ("MFSK/FT2",)),
    Mode("js8", -20, Basis.DERIVED, ("MFSK/JS8", "JS8CALL", "JS8-NORMAL")),
    Mode("js8-slow", -23, Basis.DERIVED),
    Mode("js8-fast", -18, Basis.DERIVED),
    Mode("js8-turbo", -15, Basis.DERIVED),
    Mode("jt65", -24, Basis.PUBLISHED, ("JT65A", "JT65B", "JT65C")),
    Mode("jt9", -25, Basis.PUBLISHED, ("JT9A", "JT9-1")),
    Mode("q65", -27, Basis.PUBLISHED, ("MFSK/Q65", "Q65-60", "Q65-60A")),
    Mode("q65-15", -21, Basis.PUBLISHED, ("Q65-15A",)),
    Mode("q65-30", -24, Basis.PUBLISHED, ("Q65-30A",)),
    Mode("q65-120", -30, Basis.PUBLISHED, ("Q65-120A",)),
    Mode("fst4", -27, Basis.PUBLISHED, ("MFSK/FST4", "FST4-60")),
    Mode("fst4w", -30, Basis.PUBLISHED, ("MFSK/FST4W", "FST4W-120")),
    Mode("fst4w-300", -34, Basis.PUBLISHED),
    Mode("wspr", -28, Basis.PUBLISHED, ("W-2", "WSPR-2")),
    Mode("psk31", -10, Basis.DERIVED, ("PSK/PSK31", "QPSK31", "BPSK31", "PSK")),
    Mode("psk63", -7, Basis.DERIVED, ("PSK/PSK63", "QPSK63", "BPSK63")),
    Mode("rtty", -5, Basis.DERIVED, ("ASCI", "RY")),
    Mode("olivia", -12, Basis.PUBLISHED, ("OLIVIA 16/500",)),
    Mode("olivia-8-250", -13, Basis.PUBLISHED),
    Mode("olivia-8-500", -10, Basis.PUBLISHED),
    Mode("olivia-32-1000", -11, Basis.PUBLISHED),
    Mode("vara", -10, Basis.ROUGH, ("VARA HF", "DYNAMIC/VARA HF", "VARA 500", "VARA 2750")),
    Mode("ardop", -6, Basis.ROUGH),
    Mode(
        "pactor",
        -12,
        Basis.ROUGH,
        ("PAC", "PAC2", "PAC3", "PAC4", "PACTOR 2", "PACTOR 3", "PACTOR 4"),
    ),
    Mode("freedv", 0, Basis.PUBLISHED, ("DIGITALVOICE/FREEDV", "FREEDV-700D")),
    Mode("freedv-700e", 3, Basis.PUBLISHED),
    Mode("freedv-1600", 6, Basis.PUBLISHED),
    Mode("ale", 1, Basis.ROUGH, ("2G-ALE",)),
    Mode("drm", 26, Basis.ROUGH, ("DRM30",)),
    Mode("drm-16qam", 19, Basis.ROUGH),
]
MODES = {mode.name: mode for mode in _MODES}
NEED_DB = {mode.name: float(mode.need_db) for mode in _MODES}
VOICE_MODES = {name for name in MODES if name.startswith(("am", "ssb", "fm", "freedv", "drm"))}

# Logs use these words for whole families, whose members need very different ratios.
_FAMILIES = ("mfsk", "dynamic", "digitalvoice", "dg", "digi", "data")
# Lists of gateways add a level or a bandwidth to these, as in `Pactor 3,4` and `ARDOP 2000`.
_WITH_VARIANT = r"(pactor|ardop|vara)(?:hf)?[\div]+(?:hz)?"
_COMMON_MODES = ("am", "ssb", "cw", "rtty", "ft8", "ft4", "js8", "wspr")


@cache
def _names_by_spelling() -> dict[str, str]:
    return {
        bare_spelling(spelling): mode.name
        for mode in _MODES
        for spelling in (mode.name, *mode.spellings)
    }


def find_mode(text: str) -> str | None:
    """Return the name of the mode that `text` spells, or None. Case and punctuation are free."""
    spelling = bare_spelling(tidy(text))
    if variant := re.fullmatch(_WITH_VARIANT, spelling):
        return variant[1]
    return _names_by_spelling().get(spelling)


def parse_mode(text: str) -> str:
    """Return the name of the mode that `text` spells. An unknown one gets the nearest names."""
    if name := find_mode(text):
        return name
    if bare_spelling(text) in _FAMILIES:
        problem = "is a family of modes; name one, such as ft8, js8 or vara"
    elif nearest := nearest_names(text, _names_by_spelling()):
        problem = f"is not a known mode; try {one_of(nearest)}"
    else:
        problem = f"is not a known mode; try {one_of(_COMMON_MODES)}"
    raise InputError(f"{quoted(text)} {problem}, or give the SNR that it needs with --need", "mode")
