"""The fields that the named formats share: times, calls, locators, frequencies and reports.

A function for a field that a spot must have raises `UnusableRow`. A log repeats its values, so
the slower functions remember their results.
"""

import datetime
import math
import re
from collections.abc import Iterable
from functools import lru_cache

from absorpcli.errors import AmbiguousDate, InputError
from absorpcli.inputs.modes import find_mode
from absorpcli.inputs.notation import SIGN_OFF, tidy, with_decimal_point
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.times import checked_day, parse_date
from absorpcli.inputs.values import parse, parse_place
from absorpcli.logs.formats.reader import Place, Reason, UnusableRow
from absorpcli.models.weather import SECONDS_PER_DAY

LONGEST_CALL = 20
LOWEST_SNR_DB = -60
HIGHEST_SNR_DB = 60
# Reports between stations stop here, so the 55 or 59 of a report by ear is no SNR.
HIGHEST_EXCHANGED_DB = 49
MODES_WITH_DB_REPORTS = ("ft8", "ft4", "ft2", "js8", "jt65", "jt9", "q65", "fst4", "wspr")

_REMEMBERED = 1 << 15
_LOOKED_AT = 100  # characters; on a very long cell, a pattern could take seconds
_LOCATOR = re.compile(r"([A-R]{2}[0-9]{2}(?:[A-X]{2}(?:[0-9]{2})?)?)(?:(?<=.{8})[A-X]{2})?")
# Loggers write these squares for "unknown", or else their centres.
_PLACEHOLDER = re.compile(r"(?:JJ|AA)00(?:AA.*)?")
_PLACEHOLDER_CENTRES = ((0, 0), (0.5, 1), (0.021, 0.042), (-89.5, -179), (-89.979, -179.958))
_SAME_CENTRE_DEG = 0.01
# Balloons send data as calls that start with 0, 1 or Q. Only the Order of Malta has such calls.
_TELEMETRY = re.compile(r"(?!1A\d[A-Z]{1,2}\b)[01Q]")
_Q65_LABEL = re.compile(r"Q65-?(?P<period_s>\d{2,3})?[A-E]?")
_Q65_BY_PERIOD_S = {15: "q65-15", 30: "q65-30", 60: "q65", 120: "q65-120"}
_NOT_IN_A_MODE = re.compile(r"^\W|[^\w /+.-]")
_NOT_IN_A_CALL = re.compile(r"^\W|[^\w/#.-]")
_MILLIONS = re.compile(r"\d{1,3}(?P<mark>[,.' ])\d{3}(?:(?P=mark)\d{3})+(?:(?!(?P=mark))[.,]\d+)?")
_DATE_DIGITS = re.compile(r"(\d\d)?(\d\d)(\d\d)(\d\d)")
_TIME_DIGITS = re.compile(r"(\d\d)(\d\d)(\d\d)?")
_EXCHANGED_REPORT = re.compile(r"R?([-+]?\d\d?) ?(?:DB)?")
# A number alone, or with its unit and then any remark. `1,500` could be 1.5 or 1500.
_TYPED_POWER = re.compile(r"(?!0*[1-9]\d*,\d{3})(\d*[.,]?\d+) ?(?:$|([km]?)w(?:atts?)?\b)")


def number(text: str) -> float:
    """Return the number in a cell, or NaN."""
    try:
        return float(text)
    except ValueError:
        pass
    try:
        return float(_in_plain_notation(tidy(text)))
    except ValueError:
        return math.nan


@lru_cache(_REMEMBERED)
def time_from_digits(date: str, time: str) -> float:
    """Return the Unix time of `yyyymmdd` or `yymmdd`, and `hhmmss` or `hhmm`, in UTC."""
    date_parts = _DATE_DIGITS.fullmatch(date)
    time_parts = _TIME_DIGITS.fullmatch(time)
    if not date_parts or not time_parts:
        raise UnusableRow(Reason.NO_TIME)
    century, year, month, day = map(int, date_parts.groups("20"))
    hour, minute, second = map(int, time_parts.groups("0"))
    try:
        moment = datetime.datetime(
            100 * century + year, month, day, hour, minute, second, tzinfo=datetime.UTC
        )
    except ValueError:
        raise UnusableRow(Reason.NO_TIME) from None
    return checked_time(moment.timestamp())


@lru_cache(_REMEMBERED)
def time_from_timestamp(text: str) -> float:
    """Return the Unix time of a date with a time of day, in UTC unless it states an offset."""
    try:
        day, hour, utc_offset = parse_date(text[:_LOOKED_AT])
    except AmbiguousDate:
        raise UnusableRow(Reason.AMBIGUOUS_DATE) from None
    except InputError:
        raise UnusableRow(Reason.NO_TIME) from None
    if not math.isnan(utc_offset):
        hour -= utc_offset
    return checked_time(round(day * SECONDS_PER_DAY + hour * 3600, 0))


def checked_time(unix_time: float) -> float:
    """Return a Unix time, if it lies in the years that can be predicted."""
    try:
        checked_day(unix_time // SECONDS_PER_DAY)
    except InputError:
        raise UnusableRow(Reason.NO_TIME) from None
    return unix_time


@lru_cache(_REMEMBERED)
def call_sign(text: str) -> str:
    """Return a call in capitals, without the `< >` of a hashed one; empty if it is not known.

    A call is other people's text. A character that no call has becomes `?`, so that it can
    neither start a spreadsheet's formula nor steer a terminal.
    """
    call = tidy(text).strip("<>").upper()[:LONGEST_CALL]
    return "" if call == "..." else _NOT_IN_A_CALL.sub("?", call)


def wspr_sender(text: str) -> str:
    """Return the call in a WSPR message, unless it is a balloon's telemetry."""
    call = call_sign(text)
    if _TELEMETRY.match(call):
        raise UnusableRow(Reason.TELEMETRY)
    return call


@lru_cache(_REMEMBERED)
def find_locator(text: str) -> Place | None:
    """Return the centre of a Maidenhead square of 4 to 10 characters, or None."""
    match = _LOCATOR.fullmatch(tidy(text).upper())
    if not match or match[0] == SIGN_OFF or _PLACEHOLDER.fullmatch(match[0]):
        return None
    return parse_place("at", match[1])


def find_coordinates(lat: float, lon: float) -> Place | None:
    """Return a latitude and a longitude as a place, or None if they are missing or a stand-in."""
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        return None
    nearest_deg = min(math.dist((lat, lon), centre) for centre in _PLACEHOLDER_CENTRES)
    return None if nearest_deg < _SAME_CENTRE_DEG else (lat, lon)


def exchanged_locator(words: Iterable[str], contest: str) -> Place | None:
    """Return the square among the words that a station sent in this contest, or None."""
    if contest.upper().startswith("RDA"):  # Russia's districts, such as MO01, look like squares
        return None
    return first_locator(words)


def first_locator(words: Iterable[str]) -> Place | None:
    """Return the square of the first word that is a locator, or None."""
    return next(filter(None, map(find_locator, words)), None)


def frequency(mhz: float) -> float:
    """Return a frequency in MHz, if it is one that can be predicted."""
    if not mhz > 0:
        raise UnusableRow(Reason.NO_FREQUENCY)
    limits = QUANTITIES["freq_mhz"]
    if not limits.low <= mhz <= limits.high:
        raise UnusableRow(Reason.OUT_OF_RANGE)
    return mhz


@lru_cache(_REMEMBERED)
def mode(label: str, family: str = "") -> str:
    """Return our name for a mode, or else for its family, or else the log's own label.

    Such a label is other people's text, and is made as safe as a call.
    """
    if name := find_mode(label):
        return name
    if q65 := _Q65_LABEL.fullmatch(label.upper()):
        period_s = int(q65["period_s"] or 60)
        nearest_s = min(_Q65_BY_PERIOD_S, key=lambda known_s: abs(known_s - period_s))
        return _Q65_BY_PERIOD_S[nearest_s]
    return find_mode(family) or _NOT_IN_A_MODE.sub("?", (label or family).lower()[:LONGEST_CALL])


def snr_db(text: str) -> float:
    """Return a decoder's SNR, or NaN if the cell holds none."""
    value_db = number(text)
    return value_db if LOWEST_SNR_DB <= value_db <= HIGHEST_SNR_DB else math.nan


def exchanged_report_db(text: str, mode_name: str) -> float:
    """Return the report of a contact, such as `-11` or `R+03`, or NaN if it is not in dB."""
    match = _EXCHANGED_REPORT.fullmatch(tidy(text).upper())
    if not match or not mode_name.startswith(MODES_WITH_DB_REPORTS):
        return math.nan
    value_db = snr_db(match[1])
    return value_db if value_db <= HIGHEST_EXCHANGED_DB else math.nan


@lru_cache(_REMEMBERED)
def power_from_dbm(text: str) -> float:
    """Return the watts of a cell in dBm, or NaN."""
    return _power_w(f"{number(text)}dBm")


@lru_cache(_REMEMBERED)
def typed_power(text: str) -> float:
    """Return the watts in what people type, such as `50`, `50W` or `5 W, dipole`, or NaN."""
    match = _TYPED_POWER.match(tidy(text)[:_LOOKED_AT].lower())
    if not match:
        return math.nan
    return _power_w(f"{with_decimal_point(match[1])}{match[2] or ''}W")


def _in_plain_notation(text: str) -> str:
    """Undo a spreadsheet's decimal comma, or its marks between thousands, if it has several."""
    if millions := _MILLIONS.fullmatch(text):
        return with_decimal_point(text.replace(millions["mark"], ""))
    return with_decimal_point(text)


def _power_w(text: str) -> float:
    try:
        return parse("power_w", text)
    except InputError:
        return math.nan
