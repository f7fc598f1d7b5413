"""HFCC's schedule of broadcasts, with its tables of sites and of broadcasters.

Cells may be blank, so a row is read by position. A line that starts with `;` is a comment.
"""

import datetime
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache, partial

from absorpcli.errors import InputError, quoted
from absorpcli.inputs.antennas import MOST_SLEW_DEG
from absorpcli.inputs.values import checked
from absorpcli.logs.schedules.airtime import Airtime, Days, full_year, named_season, parse_times
from absorpcli.logs.schedules.transmission import (
    Schedule,
    Site,
    Transmission,
    angle_deg,
    covered,
    number_in,
    site_at,
)
from absorpcli.physics.curtains import TropicalCurtain, WallCurtain

_KHZ = slice(0, 5)
_START = slice(6, 10)
_STOP = slice(11, 15)
_SITE = slice(47, 50)
_KILOWATTS = slice(51, 55)
_BEARING = slice(56, 63)
_SLEW = slice(64, 67)
_ANTENNA = slice(68, 71)
_WEEKDAYS = slice(72, 79)
_FIRST_DATE = slice(80, 86)
_LAST_DATE = slice(87, 93)
_MODULATION = slice(94, 95)
_DESIGN_KHZ = slice(96, 101)
_LANGUAGE = slice(102, 112)
_BROADCASTER = slice(117, 120)

_SEASON = r"(?m)^; *([AB])([0-9]{2})\b"
_SITE_ROW = re.compile(
    r"(?m)^([^;\n].{2}) (.{30}).* ([0-9]{2})([NS])([0-5][0-9]) +([0-9]{2,3})([EW])([0-5][0-9])"
)
_MODES = {"D": "am", "T": "ssb", "N": "drm"}
_ASSUMED_POWER_W = 50_000.0

# The antennas' codes come in blocks of five, in which the height runs through these wavelengths.
_HEIGHTS = (0.25, 0.5, 0.75, 1, 1.5)
# The dipoles across and the rows, for each block of the codes 100-299. The next 400 repeat them.
_CURTAINS = [
    *(f"HR{across}/{rows}" for across in (1, 2) for rows in range(1, 9)),
    *(f"HR3/{rows}" for rows in range(1, 5)),
    *(f"HR4/{rows}" for rows in range(1, 9)),
    *(f"HR{across}/{rows}" for across in (6, 8) for rows in (1, 2, 3, 4, 6, 8)),
]
_CURTAIN_CODES = range(100, 700)
_TROPICAL_ARRAYS = ["TR1/1", "TR1/2", "TR2/1", "TR2/2", "TR2/3"]
_TROPICAL_CODES = range(750, 775)
_LOG_PERIODIC_CODES = range(800, 875)


def read_schedule(
    name: str, text: str, sites: Mapping[str, Site], broadcasters: Mapping[str, str]
) -> Schedule:
    """Return a schedule's broadcasts. A broadcaster without a name goes by its code."""
    season = re.search(_SEASON, text)
    schedule = Schedule(name, named_season(*season.groups()) if season else None)
    schedule.add_rows(_rows(text), partial(_transmission, sites, broadcasters))
    return schedule


def read_sites(text: str) -> dict[str, Site]:
    """Return the sites of `site.txt`, by their codes."""
    sites = {}
    for code, name, *place in _SITE_ROW.findall(text):
        if site := site_at(name.strip(), angle_deg(*place[:3]), angle_deg(*place[3:])):
            sites[code.strip()] = site
    return sites


def read_broadcasters(text: str) -> dict[str, str]:
    """Return the names of `broadcas.txt`, by their codes."""
    return {row[:3].strip(): row[4:].strip() for _, row in _rows(text)}


def _rows(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not line.startswith(";"):
            yield number, line


def _transmission(
    sites: Mapping[str, Site], broadcasters: Mapping[str, str], row: str
) -> Transmission:
    freq_mhz = covered(number_in(row[_KHZ], "frequency") / 1000)
    start, stop = parse_times(f"{row[_START]}-{row[_STOP]}")
    days = _days(row[_WEEKDAYS], row[_FIRST_DATE], row[_LAST_DATE])
    power_w = 1000 * _number_or_zero(row[_KILOWATTS], "power")
    antenna, is_antenna_known = _antenna(row, freq_mhz)
    mode = _MODES.get(row[_MODULATION])
    known = {"power_assumed": power_w, "antenna_assumed": is_antenna_known, "mode_assumed": mode}
    broadcaster = row[_BROADCASTER].strip()
    return Transmission(
        freq_mhz=freq_mhz,
        name=broadcasters.get(broadcaster) or broadcaster,
        site=sites.get(row[_SITE].strip()),
        airtime=Airtime(start, stop, days),
        language=row[_LANGUAGE].strip(),
        mode=mode or "am",
        power_w=checked("power_w", power_w or _ASSUMED_POWER_W),
        antenna=antenna,
        assumed=tuple(note for note, is_known in known.items() if not is_known),
    )


@lru_cache(maxsize=1024)
def _days(weekdays: str, first_date: str, last_date: str) -> Days:
    """Read the days, of which HFCC's 1 is Sunday, and the dates between which they hold."""
    digits = weekdays.replace(" ", "")
    if not re.fullmatch("[1-7]+", digits):
        raise InputError(f"{quoted(weekdays.strip())} is no list of days")
    from_monday = frozenset(int(digit) - 1 or 7 for digit in digits)
    return Days(from_monday, dates=(_date(first_date), _date(last_date)))


def _date(ddmmyy: str) -> datetime.date:
    try:
        return datetime.date(full_year(int(ddmmyy[4:])), int(ddmmyy[2:4]), int(ddmmyy[:2]))
    except ValueError:
        raise InputError(f"{quoted(ddmmyy.strip())} is no date") from None


def _antenna(row: str, freq_mhz: float) -> tuple[str, bool]:
    """Return a row's antenna as --antenna takes it, and whether its code and beam are known."""
    code = int(_number_or_zero(row[_ANTENNA], "antenna's code"))
    bearing_deg = _number_or_zero(row[_BEARING], "bearing")  # 0 also stands for no beam
    slew_deg = _number_or_zero(row[_SLEW], "slew")
    if not 0 <= bearing_deg <= 360:
        raise InputError(f"{bearing_deg:g} is no bearing")

    if code in _TROPICAL_CODES:
        array = _TROPICAL_ARRAYS[(code - _TROPICAL_CODES.start) // len(_HEIGHTS)]
        lowest, highest = TropicalCurtain.DESIGN_RANGE
    elif not bearing_deg:
        return "isotropic", False
    elif code in _CURTAIN_CODES:
        array = _CURTAINS[(code - _CURTAIN_CODES.start) // len(_HEIGHTS) % len(_CURTAINS)]
        lowest, highest = WallCurtain.DESIGN_RANGE
    elif code in _LOG_PERIODIC_CODES:
        return f"log-periodic:20m:{bearing_deg:g}deg", True
    else:
        return f"HR2/2/0.5:{bearing_deg:g}deg", False

    if abs(slew_deg) > MOST_SLEW_DEG:
        raise InputError(f"a slew of {slew_deg:g}° is more than a curtain has")
    parts = [f"{array}/{_HEIGHTS[code % len(_HEIGHTS)]:g}"]
    design_mhz = _number_or_zero(row[_DESIGN_KHZ], "design frequency") / 1000
    # One that is used far from its listed design frequency is taken as built for the one in use.
    if design_mhz >= 1 and lowest <= freq_mhz / design_mhz <= highest:
        parts.append(f"{design_mhz:g}MHz")
    if slew_deg:
        parts.append(f"slew{slew_deg:g}")
    # The listed bearing is the beam's, and a heading is square to the wall.
    parts.append(f"{(bearing_deg - slew_deg) % 360:g}deg")
    return ":".join(parts), True


def _number_or_zero(cell: str, meaning: str) -> float:
    return number_in(cell, meaning) if cell.strip() else 0
