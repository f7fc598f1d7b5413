"""EiBi's schedule of broadcasts and utility stations, and the codes of its README.TXT.

The schedule gives no power, mode or beam, so those are assumed from the frequency.
"""

import contextlib
import csv
import math
import re
from collections.abc import Iterator
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from absorpcli.errors import InputError, quoted
from absorpcli.inputs.bands import is_near_broadcast_band
from absorpcli.logs.schedules.airtime import (
    Airtime,
    Days,
    MonthAndDay,
    find_days,
    month_and_day,
    named_season,
    parse_times,
)
from absorpcli.logs.schedules.transmission import (
    NotForUs,
    Schedule,
    Site,
    Transmission,
    angle_deg,
    covered,
    number_in,
    site_at,
)
from absorpcli.physics.geometry import unit_vector

_BROADCAST_POWER_W = 50_000.0
_UTILITY_POWER_W = 1000.0
_UTILITY_MODES = {"-CW": "cw", "-TY": "rtty", "-TS": "am"}  # by the language's code; else ssb

_HEADER = r"(?im)^\W*kHz(?::\d+)?[\" ]*([;,\t|])\W*Time.*"
_SEASON_IN_FILE_NAME = r"(?i)sked-([ab])([0-9]{2})"

_PERSISTENCE = "[0-9]{1,2}"
# The persistence codes that limit a row. A utility station's may have 90 added.
_SEASON_LETTERS = {4: "B", 5: "A"}
_BETWEEN_DATES = 6
_INACTIVE = 8

_PART_HEADING = r"(?m)^\s*(?:I|II|III|IV)\) +(Language|Country|Target|Transmitter)[- ].*"
_CODE_AND_NAME = r"(?m)^ {0,4}(\S{1,3}) {2,}([^\s:(\[][^:(\[\n]*)"
_SITE_LINE = re.compile(r"\s*(?:([A-Z]{1,3}):\s*)?(?:([A-Za-z][A-Za-z0-9]?)-)?(.*)")
_MINUTES = r""" ?([0-9]{1,2})(?:' ?([0-9]{1,2}))?["']*"""
_PLACE = re.compile(rf"([0-9]{{1,2}})([NS]){_MINUTES} ?-? ?([0-9]{{1,3}})([EW]){_MINUTES}")


class _Row(NamedTuple):
    """The cells of a row, as they are written."""

    khz: str
    times: str
    days: str
    country: str
    name: str
    language: str
    target: str
    site: str
    persistence: str
    first_date: str
    last_date: str


class Codes:
    """The languages, countries and sites that part D of the README lists."""

    def __init__(self, readme: str) -> None:
        _, *pieces = re.split(_PART_HEADING, readme)
        parts = dict(zip(pieces[::2], pieces[1::2], strict=True))  # each follows its contents line
        self._languages = _names_by_code(parts.get("Language", ""))
        self._countries = _names_by_code(parts.get("Country", ""))
        self._sites = _sites_by_country(parts.get("Transmitter", ""))
        self.language = cache(self._language)
        self.site = cache(self._site)

    def _language(self, codes: str) -> str:
        """Return the names for a cell such as `E` or `F,E`. An unknown code stays as it is."""
        return ", ".join(self._languages.get(code, code) for code in codes.split(","))

    def _site(self, home_country: str, cell: str) -> Site | None:
        """Return the site of `k` at home or `/ARM-y` abroad, else the middle of that country's."""
        country, code = home_country, cell
        if cell.startswith("/"):
            country, _, code = cell[1:].partition("-")
        sites = self._sites.get(country, {})
        if code in sites or not sites:
            return sites.get(code)
        lat, lon = _middle(list(sites.values()))
        return Site(self._countries.get(country, country), lat, lon, is_rough=True)


def read_schedule(name: str, text: str, codes: Codes) -> Schedule:
    """Return a schedule's transmissions. Only the name of its file says which season it is for."""
    seasons = re.findall(_SEASON_IN_FILE_NAME, name)
    schedule = Schedule(name, named_season(*seasons[-1]) if seasons else None)
    header = re.search(_HEADER, text)
    delimiter = header[1] if header else ";"
    schedule.add_rows(_lines(text, header), partial(_transmission, codes, delimiter))
    return schedule


def _lines(text: str, header: re.Match[str] | None) -> Iterator[tuple[int, str]]:
    """Yield the numbered lines below any header, without blank ones and repeats of the header."""
    header_line = header[0].strip() if header else ""
    lines_above = text.count("\n", 0, header.end()) if header else 0
    for number, line in enumerate(text.split("\n")[lines_above:], lines_above + 1):
        if line.strip(" \t;,") and line.strip() != header_line:
            yield number, line


def _split(line: str, delimiter: str) -> _Row:
    cells = line.split(delimiter)
    if f'{delimiter}"' in delimiter + line:  # a spreadsheet has saved it
        with contextlib.suppress(csv.Error):  # then the quote is part of a name
            cells = next(csv.reader([line], delimiter=delimiter, strict=True))
    width = len(_Row._fields)
    lacks_only_dates = len(cells) >= width - 2 and re.fullmatch(_PERSISTENCE, cells[width - 3])
    if (len(cells) < width and not lacks_only_dates) or "".join(cells[width:]).strip():
        raise InputError(f"the row has {len(cells)} fields, and EiBi's have {width}")
    return _Row._make(map(str.strip, [*cells, "", ""][:width]))


def _transmission(codes: Codes, delimiter: str, line: str) -> Transmission:
    row = _split(line, delimiter)
    freq_mhz = covered(number_in(row.khz, "frequency") / 1000)
    start, stop = parse_times(row.times)
    if start == stop:
        raise NotForUs("inactive")
    days = _days(row.days, row.persistence, row.first_date, row.last_date[:4])

    name = row.name
    assumed: tuple[str, ...] = ("power_assumed", "mode_assumed")
    if find_days(row.days) is None:  # a remark, such as "irr" for irregular
        name += f" ({row.days})"
        assumed += ("times_assumed",)
    if is_near_broadcast_band(freq_mhz):
        mode, power_w = "am", _BROADCAST_POWER_W
    else:
        mode, power_w = _UTILITY_MODES.get(row.language, "ssb"), _UTILITY_POWER_W
    return Transmission(
        freq_mhz=freq_mhz,
        name=name,
        site=codes.site(row.country, row.site),
        airtime=Airtime(start, stop, days),
        language=codes.language(row.language),
        mode=mode,
        power_w=power_w,
        assumed=assumed,
    )


@lru_cache(maxsize=4096)
def _days(text: str, persistence: str, first_date: str, last_date: str) -> Days:
    days = find_days(text) or Days()
    if persistence and not re.fullmatch(_PERSISTENCE, persistence):
        raise InputError(f"{quoted(persistence)} is no persistence code")
    code = int(persistence or 0) % 90
    if code == _INACTIVE:
        raise NotForUs("inactive")
    if code == _BETWEEN_DATES and not days.yearly:
        return days._replace(yearly=(_date(first_date), _date(last_date)))
    return days._replace(season_letter=_SEASON_LETTERS.get(code))


def _date(ddmm: str) -> MonthAndDay:
    match = re.fullmatch("([0-9]{1,2})([0-9]{2})", ddmm)  # a spreadsheet drops a leading zero
    date = match and month_and_day(int(match[2]), int(match[1]))
    if not date:
        raise InputError(f"{quoted(ddmm)} is no date")
    return date


def _names_by_code(part: str) -> dict[str, str]:
    """Return the names of a list of codes, without the remarks that follow them."""
    return {code: name.strip(" *") for code, name in re.findall(_CODE_AND_NAME, part)}


def _sites_by_country(part: str) -> dict[str, dict[str, Site]]:
    """Return the sites that have a place, by their codes. A country's usual site has no code.

    A line that gives several places counts as its first.
    """
    countries: dict[str, dict[str, Site]] = {}
    sites: dict[str, Site] = {}
    for line in part.split("\n"):
        country, code, description = _SITE_LINE.findall(line)[0]
        if country:
            sites = countries.setdefault(country, {})
        place = _PLACE.search(description)
        if not place or not (country or code):
            continue
        name = description[: place.start()].strip(" ,")
        parts = place.groups()
        if site := site_at(name, angle_deg(*parts[:4]), angle_deg(*parts[4:])):
            sites.setdefault(code, site)
    return countries


def _middle(sites: list[Site]) -> tuple[float, float]:
    """Return the latitude and longitude over the sites' centre of mass, even across 180°."""
    lat_deg, lon_deg = np.array([(site.lat, site.lon) for site in sites]).T
    x, y, z = np.sum(unit_vector(lat_deg, lon_deg), axis=1)
    return math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x))
