"""Two published formats of ionosonde readings: GIRO's text, and KC2G's feed of stations.

The readers keep every reading, good or bad. `models.sonde_readings.screened` then sorts them out.
"""

import math
import re
from typing import Any, NamedTuple

from absorpcli.errors import InputError, quoted
from absorpcli.models.sonde_readings import Readings, Row, from_rows
from absorpcli.store.cache import WRONG_SHAPE
from absorpcli.store.files import without_remarks
from absorpcli.store.weather_feeds import json_documents, utc_seconds

LONGEST_NAME = 60  # characters; the rest of a name is cut off
MOST_KC2G_ENTRIES = 100_000

_JSON_START = re.compile(r"\s*(\{|\[\s*([][{]|$))")
_GIRO_PLACE = re.compile(
    r"\bGEO[ (]{1,9}(?P<lat>-?\d{1,3}(\.\d{1,9})?) {0,9}(?P<north>[NS])[ ,]{1,9}"
    r"(?P<lon>-?\d{1,3}(\.\d{1,9})?) {0,9}(?P<east>[EW])"
)
_GIRO_NAME = re.compile(r"URSI-Code:? +(?P<code>\w+)[ ,;:]*(?P<name>.*)")
_GIRO_COMMENT = re.compile(r"(?m)^[ \t]*#.*")
_MISSING = re.compile(r"(?i)-*|nan|null|none|n/?a")


class _GiroStation(NamedTuple):
    lat_deg: float
    lon_deg: float
    name: str


def is_kc2g(text: str) -> bool:
    """Return whether a text is JSON, and so meant as KC2G's feed."""
    return '"fof2":' in text or bool(_JSON_START.match(without_remarks(text)))


def is_giro(text: str) -> bool:
    """Return whether a text's comments are those of GIRO."""
    return any(
        _GIRO_PLACE.search(comment) or "GIRO Tabulated" in comment
        for comment in _GIRO_COMMENT.findall(text)
    )


def parse_kc2g(text: str, file: str) -> Readings:
    """Return the readings in KC2G's stations.json, or in several of them joined by `cat`.

    It has each station's latest reading, however old. Any value can be null.
    """
    if text.count("{") > 2 * MOST_KC2G_ENTRIES:  # an entry is one object, and its station another
        raise InputError(f"{file} has more than the limit of {MOST_KC2G_ENTRIES:,} entries")
    rows: list[Row] = []
    for entries in json_documents(without_remarks(text).strip(), file, "KC2G"):
        try:
            if not any(entry.keys() >= {"station", "time", "fof2"} for entry in entries):
                raise ValueError("no station")
            rows += map(_kc2g_row, entries)
        except WRONG_SHAPE:
            problem = f"{file} is not KC2G's feed of ionosondes"
            raise InputError(f"{problem}, whose entries have a station, a time and fof2") from None
    return from_rows(rows)


def _kc2g_row(entry: Any) -> Row:
    station = entry.get("station") or {}
    return (
        _seconds(entry.get("time")),
        reading_number(station.get("latitude")),
        reading_number(station.get("longitude")),
        reading_number(entry.get("fof2")),
        reading_number(entry.get("cs")),
        sonde_name(station.get("name") or "", station.get("code") or ""),
    )


def parse_giro(text: str, file: str) -> Readings:
    """Return the readings in GIRO's text, or in several stations' texts joined by `cat`.

    One comment gives the station's place, and the last is the header of the rows that follow.
    """
    rows: list[Row] = []
    station = None
    headings: list[str] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line.startswith("```"):
            continue
        if line.startswith("#"):
            if "GIRO Tabulated" in line:  # a station's text begins
                station = None
            station = _giro_station(line) or station
            if (words := line[1:].lower().split())[:1] == ["time"]:
                headings = words
            continue

        where = f"{file}, line {number}"
        if station is None:
            raise InputError(f"{where}: no comment above gives the place, as in GEO 30.5N 273.5E")
        if "fof2" not in headings:
            raise InputError(f"{where}: no comment above names the columns Time and foF2")
        fields = line.split()
        if len(fields) != len(headings):
            problem = f"{quoted(line)} does not have the header's {len(headings)} fields"
            raise InputError(f"{where}: {problem}, so the file is cut off or damaged")
        rows.append(_giro_row(dict(zip(headings, fields, strict=True)), station))
    return from_rows(rows)


def _giro_station(comment: str) -> _GiroStation | None:
    place = _GIRO_PLACE.search(comment)
    if not place:
        return None
    lat_deg = float(place["lat"]) * (1 if place["north"] == "N" else -1)
    lon_deg = float(place["lon"]) * (1 if place["east"] == "E" else -1)
    named = _GIRO_NAME.search(comment)
    return _GiroStation(lat_deg, lon_deg, sonde_name(named["name"], named["code"]) if named else "")


def _giro_row(fields: dict[str, str], station: _GiroStation) -> Row:
    return (
        _seconds(fields["time"]),
        station.lat_deg,
        station.lon_deg,
        reading_number(fields["fof2"]),
        reading_number(fields.get("cs")),
        station.name,
    )


def reading_number(value: object) -> float:
    """Return a number or its text as a float: NaN if it is missing, infinity if it is no number."""
    text = str(value).strip()
    try:
        return float(text)
    except ValueError:
        return math.nan if _MISSING.fullmatch(text) else math.inf


def _seconds(timestamp: Any) -> float:
    """Return the time of a reading, with NaN and infinity as in `reading_number`."""
    if not timestamp:
        return math.nan
    try:
        return utc_seconds(timestamp)
    except WRONG_SHAPE:
        return math.inf


def sonde_name(name: object, code: object = "") -> str:
    """Return an ionosonde's name and code as one short line.

    They are other people's text, so nothing is kept that a terminal or a spreadsheet would act on.
    """
    name = str(name).strip()
    text = f"{name} ({code})" if name and code else f"{name}{code}"
    printable = "".join(sign if sign.isprintable() else " " for sign in text[:LONGEST_NAME])
    return " ".join(printable.split()).lstrip("=+-@ ")
