"""How an antenna and a ground are written: `dipole`, `yagi:60ft:45deg`, `HR4/4/0.5`, `beam.13`."""

import os
import re
from collections.abc import Iterable
from typing import NamedTuple

from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs.notation import tidy
from absorpcli.inputs.suggestions import bare_spelling, nearest_names, one_of


class Ground(NamedTuple):
    """The electrical constants of a kind of ground."""

    relative_permittivity: float
    conductivity_s_per_m: float


GROUNDS = {
    "sea": Ground(80, 5),
    "good": Ground(20, 0.03),
    "average": Ground(13, 0.005),
    "poor": Ground(5, 0.001),
}
DEFAULT_GROUND = "average"


class Kind(NamedTuple):
    """A kind of antenna, and which of a height, a heading and a ground it takes."""

    description: str
    height_m: float = 0  # where none is given
    height_limits_m: tuple[float, float] | None = None  # None if the height is fixed
    takes_heading: bool = False
    takes_ground: bool = True
    size: str = ""  # an example of what must follow its name


KINDS = {
    "isotropic": Kind("0 dBi in every direction", takes_ground=False),
    "dipole": Kind("a horizontal half-wave wire", 10, (2, 100), takes_heading=True),
    "inverted-v": Kind("a dipole whose arms droop by 30°", 10, (2, 100), takes_heading=True),
    "yagi": Kind("a beam of three elements", 10, (2, 100), takes_heading=True),
    "vertical": Kind("a quarter wave on 16 radials"),
    "whip": Kind("2.5 m on a car's roof, with a loading coil", 2.3),
    "loop": Kind("an upright magnetic loop, 1 m across", 2, (1.2, 15), takes_heading=True),
    "log-periodic": Kind("a beam of 16 elements", 10, (2, 100), takes_heading=True),
    "wire": Kind("a level wire, fed at one end", 10, (2, 100), takes_heading=True, size="/40m"),
    "HR": Kind("a wall of dipoles before a screen", takes_heading=True, size="4/4/0.5"),
    "TR": Kind("dipoles that lie level", takes_heading=True, size="2/2/0.25"),
}
EXAMPLES = [name + kind.size for name, kind in KINDS.items()]
FILE_KIND = "file"  # `Antenna.kind` of a pattern file
_PATTERN_FILE = Kind("a pattern file", takes_heading=True, takes_ground=False)

_KINDS_BY_SPELLING = {bare_spelling(name): name for name in KINDS if not KINDS[name].size} | {
    "invertedvee": "inverted-v",
    "invv": "inverted-v",
    "magloop": "loop",
    "lpda": "log-periodic",
}
_METRES_PER_UNIT = {"m": 1.0, "ft": 0.3048}
_UNITS_BY_SPELLING = {"m": "m", "ft": "ft", "feet": "ft", "'": "ft", "deg": "deg", "°": "deg"}
_NUMBER_AND_UNIT = r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)) ?([a-z'°]*)"
_CURTAIN_FORMS = "a design frequency (9.5MHz), a slew (slew15)"
_OTHER_FORMS = f"a heading (270deg) or a ground ({', '.join(GROUNDS)})"

_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_WIRE_LIMITS_M = (2, 500)
_MOST_DIPOLES = 8  # of a curtain, in each direction
_CURTAIN_HEIGHT_LIMITS = (0.1, 2)  # in wavelengths
MOST_SLEW_DEG = 30
_DESIGN_LIMITS_MHZ = (1, 54)


class Curtain(NamedTuple):
    """The m/n/h of a curtain, and how it is fed."""

    side_by_side: int
    rows: int
    height: float  # of the lowest row, in wavelengths
    design_mhz: float | None = None  # None for the frequency in use
    slew_deg: float = 0  # clockwise


class Antenna(NamedTuple):
    """An antenna as the user described it."""

    kind: str  # a key of KINDS, or FILE_KIND
    height_m: float = 0
    heading_deg: float | None = None  # None faces the other end of the path
    ground: str | None = None  # None stands on the path's ground
    file: str | None = None
    height_text: str = ""  # in the user's unit, or empty if the height is the kind's own
    size_text: str = ""  # what follows the name of a wire or a curtain
    length_m: float = 0  # of a wire
    curtain: Curtain | None = None

    @property
    def text(self) -> str:
        """The antenna in its one spelling, which `parse_antenna` reads back."""
        parts = [self.file or self.kind + self.size_text]
        if self.curtain and self.curtain.design_mhz:
            parts.append(f"{self.curtain.design_mhz:g}MHz")
        if self.curtain and self.curtain.slew_deg:
            parts.append(f"slew{self.curtain.slew_deg:g}")
        if self.height_text:
            parts.append(self.height_text)
        if self.heading_deg is not None:
            parts.append(f"{self.heading_deg:g}deg")
        if self.ground:
            parts.append(self.ground)
        return ":".join(parts)


def parse_ground(text: str) -> str:
    """Return the name of a kind of ground. An unknown one gets the nearest names."""
    word = tidy(text).lower()
    if word in GROUNDS:
        return word
    problem = f"{quoted(text)} is not one of {', '.join(GROUNDS)}"
    raise InputError(problem + _did_you_mean(text, {name: name for name in GROUNDS}), "ground")


def parse_antenna(text: str, allow_file: bool = True, name: str = "antenna") -> Antenna:
    """Read a kind or a pattern file, and after colons its height, heading and ground.

    The file is not opened. `name` is the input that an error names.
    """
    head, details = _split_details(text.strip())
    try:
        antenna = _bare_antenna(head, allow_file)
        for detail in details:
            antenna = _with_detail(antenna, detail)
        if antenna.kind == "wire" and antenna.heading_deg is None:
            problem = "an end-fed wire needs the heading in which it runs from its feed"
            raise InputError(f"{problem}, as in {antenna.text}:90deg")
    except InputError as error:
        raise InputError(error.problem, name) from None
    return antenna


def shared_heading_advice(texts: Iterable[str]) -> list[Advice]:
    """Return a warning if one of these antennas, each of which is for both ends, has a heading."""
    for text in dict.fromkeys(texts):
        heading_deg = parse_antenna(text).heading_deg
        if heading_deg is not None:
            warning = (
                f"{text} turns the antennas at both ends to {heading_deg:g}°; "
                "for one end alone, use --tx-antenna or --rx-antenna"
            )
            return [Advice(warning, urgent=True)]
    return []


def _split_details(text: str) -> tuple[str, list[str]]:
    """Split at the colons after the last slash, since a drive or a folder may hold one too."""
    last_part_at = max(text.rfind("/"), text.rfind("\\")) + 1
    last_part, *details = text[last_part_at:].split(":")
    return text[:last_part_at] + last_part.rstrip(), details


def _bare_antenna(head: str, allow_file: bool) -> Antenna:
    """Return the antenna that the text before the colons names."""
    word = tidy(head).lower()
    if "/" in word and (sized := _wire(word) or _curtain(word)):
        return sized
    looks_like_path = any(sign in head for sign in "./\\")
    kind = _KINDS_BY_SPELLING.get(bare_spelling(tidy(head)))
    if kind and not looks_like_path:
        return Antenna(kind, KINDS[kind].height_m)
    is_file = allow_file and head.isprintable() and os.path.exists(head)
    if not is_file and re.fullmatch(r"(?i)wire(/[0-9.]*)?|[ht]rs? ?([0-9]+/[0-9/]*)?", head):
        sized_examples = [name + kind.size for name, kind in KINDS.items() if kind.size]
        raise InputError(f"{quoted(head)} needs its size, as in {one_of(sized_examples)}")
    if allow_file and head.isprintable() and (looks_like_path or os.path.isfile(head)):
        return Antenna(FILE_KIND, file=head)

    problem = f"{quoted(head)} is not one of {', '.join(EXAMPLES)}"
    if allow_file:
        problem += ", or a pattern file"
    elif looks_like_path:
        raise InputError(f"{problem}; only an option or a station can name a pattern file")
    raise InputError(problem + _did_you_mean(head, _KINDS_BY_SPELLING))


def _wire(head: str) -> Antenna | None:
    """Return the wire that text such as `wire/40m` names, or None if it is no such text."""
    match = re.fullmatch(rf"wire/({_DECIMAL}) ?(m|ft)", head)
    if not match:
        return None
    length = round(float(match[1]), 3)
    length_m = length * _METRES_PER_UNIT[match[2]]
    _check_within(length_m, _WIRE_LIMITS_M, "a wire's length", "m")
    size_text = f"/{length:g}{match[2]}"
    return Antenna("wire", KINDS["wire"].height_m, size_text=size_text, length_m=length_m)


def _curtain(head: str) -> Antenna | None:
    """Return the curtain that text such as `hr4/4/0.5` names, or None if it is no such text."""
    match = re.fullmatch(rf"([ht]r)s? ?([0-9]{{1,3}})/([0-9]{{1,3}})/({_DECIMAL})", head)
    if not match:
        return None
    curtain = Curtain(int(match[2]), int(match[3]), round(float(match[4]), 3))
    _check_within(curtain.side_by_side, (1, _MOST_DIPOLES), "a curtain's width", "dipoles")
    _check_within(curtain.rows, (1, _MOST_DIPOLES), "a curtain's depth", "rows")
    _check_within(curtain.height, _CURTAIN_HEIGHT_LIMITS, "a curtain's height", "wavelengths")
    size_text = f"{curtain.side_by_side}/{curtain.rows}/{curtain.height:g}"
    return Antenna(match[1].upper(), size_text=size_text, curtain=curtain)


def _with_feed(curtain: Curtain, word: str) -> Curtain | None:
    """Return the curtain with this design frequency or slew, or None if the word is neither."""
    if match := re.fullmatch(rf"({_DECIMAL}) ?([mk])hz", word):
        if curtain.design_mhz:
            raise InputError("the design frequency is given twice")
        design_mhz = round(float(match[1]) / {"m": 1, "k": 1000}[match[2]], 4)
        _check_within(design_mhz, _DESIGN_LIMITS_MHZ, "a design frequency", "MHz")
        return curtain._replace(design_mhz=design_mhz)
    if match := re.fullmatch(rf"slew ?([-+]?{_DECIMAL})(deg|°)?", word):
        if curtain.slew_deg:
            raise InputError("the slew is given twice")
        slew_deg = round(float(match[1]), 3)
        _check_within(slew_deg, (-MOST_SLEW_DEG, MOST_SLEW_DEG), "a slew", "degrees")
        return curtain._replace(slew_deg=slew_deg)
    return None


def _check_within(value: float, limits: tuple[float, float], subject: str, unit: str) -> None:
    if not limits[0] <= value <= limits[1]:
        raise InputError(f"{subject} is {limits[0]:g} to {limits[1]:g} {unit}, not {value:g}")


def _with_detail(antenna: Antenna, detail: str) -> Antenna:
    """Return the antenna with the height, heading, ground or feed that follows one colon."""
    word = tidy(detail).lower()
    if word in GROUNDS:
        return _with_ground(antenna, word)
    if antenna.curtain and (curtain := _with_feed(antenna.curtain, word)):
        return antenna._replace(curtain=curtain)
    match = re.fullmatch(_NUMBER_AND_UNIT, word)
    if match and not match[2]:
        raise InputError(f"{quoted(word)} needs a unit: m or ft for a height, or deg for a heading")
    if not match or match[2] not in _UNITS_BY_SPELLING:
        suggestion = _did_you_mean(word, {name: name for name in GROUNDS})
        forms = _CURTAIN_FORMS if antenna.curtain else "a height (12m, 40ft)"
        raise InputError(f"{quoted(detail)} is not {forms}, {_OTHER_FORMS}{suggestion}")
    number = round(float(match[1]), 3) + 0.0  # no negative zero
    unit = _UNITS_BY_SPELLING[match[2]]
    if unit == "deg":
        return _with_heading(antenna, number)
    return _with_height(antenna, number, unit)


def _with_height(antenna: Antenna, number: float, unit: str) -> Antenna:
    kind = KINDS.get(antenna.kind, _PATTERN_FILE)
    if kind.height_limits_m is None:
        raise InputError(f"{_subject(antenna)} takes no height")
    if antenna.height_text:
        raise InputError("the height is given twice")
    height_m = number * _METRES_PER_UNIT[unit]
    lowest_m, highest_m = kind.height_limits_m
    if not lowest_m <= height_m <= highest_m:
        raise InputError(
            f"{_subject(antenna)} must be {lowest_m:g} to {highest_m:g} m above the ground, "
            f"not {number:g} {unit}"
        )
    return antenna._replace(height_m=height_m, height_text=f"{number:g}{unit}")


def _with_heading(antenna: Antenna, heading_deg: float) -> Antenna:
    if not KINDS.get(antenna.kind, _PATTERN_FILE).takes_heading:
        raise InputError(f"{_subject(antenna)} is the same all round, and takes no heading")
    if antenna.heading_deg is not None:
        raise InputError("the heading is given twice")
    if not 0 <= heading_deg <= 360:
        raise InputError(f"a heading is 0 to 360°, clockwise from north, not {heading_deg:g}")
    return antenna._replace(heading_deg=heading_deg)


def _with_ground(antenna: Antenna, ground: str) -> Antenna:
    if not KINDS.get(antenna.kind, _PATTERN_FILE).takes_ground:
        raise InputError(f"{_subject(antenna)} takes no ground of its own")
    if antenna.ground:
        raise InputError("the ground is given twice")
    return antenna._replace(ground=ground)


def _subject(antenna: Antenna) -> str:
    """Name the antenna as the subject of a message."""
    if antenna.file:
        return "a pattern file"
    return f"the {antenna.kind} antenna"


def _did_you_mean(text: str, names_by_spelling: dict[str, str]) -> str:
    """Return the end of a message that suggests the nearest names, or "" if none is near."""
    if nearest := nearest_names(text, names_by_spelling):
        return f"; did you mean {one_of(nearest)}?"
    return ""
