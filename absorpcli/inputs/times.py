"""Dates and time zones, as people write them and as the engine counts them.

A *day* is a date in days since 1970. A *zone* is a fixed offset from UTC in hours, or a named zone
whose offset changes through the year.
"""

import datetime
import re
import time
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.errors import Advice, AmbiguousDate, EmptyValue, InputError, quoted
from absorpcli.inputs.notation import UTC_NAMES, month_number, offset_text, tidy, with_decimal_point
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.values import checked, parse

Zone = float | datetime.tzinfo

SPREADSHEET_1970 = 25569  # a spreadsheet's serial number for 1 January 1970
_ORDINAL_1970 = datetime.date(1970, 1, 1).toordinal()
MINUTES_A_DAY = 1440

FIRST_YEAR = int(QUANTITIES["year"].low)
LAST_YEAR = int(QUANTITIES["year"].high)
# Months are counted from the January a year before the first. This is that month, from 1970.
MONTH_0 = (FIRST_YEAR - 1 - 1970) * 12
# The day of each month's 1st and 15th, with a year to spare at both ends.
_MONTHS = np.arange(MONTH_0, (LAST_YEAR + 2 - 1970) * 12).astype("M8[M]")
_FIRSTS = _MONTHS.astype("M8[D]").astype(float)
_FIFTEENTHS = _FIRSTS + 14
FIRST_DAY = _FIRSTS[12]
LAST_DAY = _FIRSTS[-12] - 1
_MANY_DAYS = 5000  # from here on, a table of all days is worth the 2 ms that it takes to make

# Short names of clocks that the time zone database lacks, with their hours from UTC.
_SHORT_ZONES = {
    "AKST": -9,
    "AKDT": -8,
    "PST": -8,
    "PDT": -7,
    "MDT": -6,
    "CDT": -5,
    "EDT": -4,
    "ADT": -3,
    "BST": 1,
    "WEST": 1,
    "CEST": 2,
    "EEST": 3,
    "MSK": 3,
    "SAST": 2,
    "JST": 9,
    "KST": 9,
    "AWST": 8,
    "ACST": 9.5,
    "ACDT": 10.5,
    "AEST": 10,
    "AEDT": 11,
    "NZST": 12,
    "NZDT": 13,
}
# Those that are in common use for several clocks.
_AMBIGUOUS_ZONES = {
    "AST": "America/Halifax or Asia/Riyadh",
    "CST": "America/Chicago or Asia/Shanghai",
    "IST": "Asia/Kolkata, Europe/Dublin or Asia/Jerusalem",
}

_DAYS_FROM_TODAY = {"yesterday": -1, "today": 0, "tomorrow": 1}
_TIME_AT_END = (
    r"(?:t|,? +)"
    r"(?P<clock>\d\d?:\d\d(?::[\d.,]+)?(?: ?[ap]m)?|(?<=\dt)\d\d(?:\d\d){0,2})"
    r" ?(?P<offset>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$"
)
_EITHER_ORDER = r"\s*(\d\d?)[-/](\d\d?)[-/]\d\d"


class Moment(NamedTuple):
    """A date, with NaN for a time or an offset that it does not state."""

    day: float
    hour: float = np.nan
    utc_offset: float = np.nan


def parse_date(
    text: str, today: float = np.nan, day_first: bool | None = None, serial: bool = False
) -> Moment:
    """Read a date or a timestamp.

    `today` admits the words yesterday, today and tomorrow. `day_first` says how to read
    03/04/1978, which is otherwise refused. `serial` admits a spreadsheet's count of days.
    """
    date = tidy(text).lower()
    if date in _DAYS_FROM_TODAY and not np.isnan(today):
        return Moment(today + _DAYS_FROM_TODAY[date])
    hour = offset = np.nan
    day: int | None
    try:
        if time_part := re.search(_TIME_AT_END, date):
            clock = with_decimal_point(time_part["clock"])
            hour = parse("hour", re.sub(r"^(\d\d)(\d\d)(\d\d)$", r"\1:\2:\3", clock))
            date = date[: time_part.start()]
            if time_part["offset"]:
                offset = parse("utc_offset", time_part["offset"])
        if serial and re.fullmatch(r"\d{5}", date):
            day = int(date) - SPREADSHEET_1970
        else:
            day = _parse_day(date, day_first)
    except (ValueError, TypeError, OverflowError):
        advice = "write it like 1978-04-15 or 1978-04-15T12:30"
        if not date:
            raise EmptyValue(f"the value is empty; {advice}", "date") from None
        raise InputError(f"{quoted(text)} is not a date; {advice}", "date") from None
    if day is None:
        problem = f"{quoted(text)} is ambiguous: day or month could come first"
        raise AmbiguousDate(f"{problem}; write year-month-day", "date")
    return Moment(checked_day(day), hour, offset)


@lru_cache(maxsize=4096)  # a log's timestamps differ, but their dates repeat
def _parse_day(text: str, day_first: bool | None) -> int | None:
    """Read a date without a time. It is None if the order of day and month is in doubt."""
    if re.search(r"[^\w ,./-]|^-|^\d\d?-\d+-\d\d$", text):  # 27-03-15 could be any way round
        raise ValueError(text)
    first, second, third = _date_parts(text)
    if _is_year(first):
        return _day_number(year=first, month=second, day=third)

    if first.isalpha() or second.isalpha() or "." in text:
        day_first = first.isdigit()
    elif day_first is None:
        day_first = day_comes_first(text)
        if day_first is None and order_matters(text):
            return None
    if len(third) == 2:
        third = ("19" if third >= "50" else "20") + third
    if day_first:
        return _day_number(year=third, month=second, day=first)
    return _day_number(year=third, month=first, day=second)


def _date_parts(text: str) -> list[str]:
    """Split a date into its numbers and words. A month alone becomes its 15th, year first."""
    if re.fullmatch(r"\d{8}", text):
        return [text[:4], text[4:6], text[6:]]
    without_ordinals = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text)
    parts = re.findall(r"\d+|[a-z]+", without_ordinals)
    if len(parts) == 2 and _is_year(parts[0]):
        return [parts[0], parts[1], "15"]
    if len(parts) == 2 and _is_year(parts[1]):
        return [parts[1], parts[0], "15"]
    return parts


def _is_year(part: str) -> bool:
    return part.isdigit() and len(part) == 4


def _day_number(year: str, month: str, day: str) -> int:
    date = datetime.date(int(year), month_number(month) or int(month), int(day))
    return date.toordinal() - _ORDINAL_1970


def day_comes_first(text: str) -> bool | None:
    """Return True for a date like 25/04/1978, False for 04/25/1978, and None for any other."""
    match = re.match(_EITHER_ORDER, text)
    if not match or max(int(match[1]), int(match[2])) <= 12:
        return None
    return int(match[1]) > 12


def order_matters(text: str) -> bool:
    """Whether a date starts with two different numbers, one of them the day and one the month."""
    match = re.match(_EITHER_ORDER, text)
    return bool(match and int(match[1]) != int(match[2]))


def checked_day(day: float) -> float:
    """Return the day if it lies in the years that are covered."""
    if not FIRST_DAY <= day <= LAST_DAY:
        raise InputError(f"a date must lie in the years {FIRST_YEAR} to {LAST_YEAR}", "date")
    return day


def fifteenth(year: Array | int, month: Array) -> Array:
    """Return the day of a month's 15th. Months count from 1."""
    months_from_1970 = (year - 1970) * 12 + month - 1
    day: Array = _FIFTEENTHS[(months_from_1970 - MONTH_0).astype(np.intp)]
    return day


def calendar(day: Array) -> tuple[Array, Array]:
    """Return each whole day's month, and its position among the months, both from MONTH_0.

    The position is a whole number on each 15th and linear between them. It mixes monthly values.
    """
    if day.size < _MANY_DAYS:
        return _work_out_calendar(np.floor(day))
    months, positions = _calendar_by_day()
    index = (day - _FIRSTS[0]).astype(np.intp)
    return months[index], positions[index]


def _work_out_calendar(day: Array) -> tuple[Array, Array]:
    months = np.searchsorted(_FIRSTS, day, side="right") - 1
    positions = np.interp(day, _FIFTEENTHS, np.arange(len(_FIFTEENTHS)))
    return months.astype(np.int16), positions


@cache
def _calendar_by_day() -> tuple[Array, Array]:
    """Return the calendar of every day, since for many days looking it up is quickest."""
    return _work_out_calendar(np.arange(_FIRSTS[0], _FIRSTS[-1]))


def month_of_year(month: Array) -> Array:
    """Return 0-11 for a month that is counted from MONTH_0. Any fraction is kept."""
    return month - 12 * (month.astype(np.int16) // 12)


def as_datetime64(day: Array) -> Array:
    """Return days as NumPy's dates, with NaT for NaN."""
    dates = np.nan_to_num(day).astype(np.int64).view("M8[D]")
    return np.where(np.isnan(day), np.datetime64("NaT", "D"), dates)


def parse_zone(value: object) -> Zone:
    """Read a zone from an offset, a name such as Asia/Kolkata, a timedelta or a tzinfo."""
    if isinstance(value, datetime.tzinfo):
        return value
    if isinstance(value, datetime.timedelta):
        return checked("utc_offset", value.total_seconds() / 3600)
    name = tidy(str(value))
    if not name[:1].isalpha() or name.lower().rstrip("+-0123456789:.") in UTC_NAMES:
        return parse("utc_offset", name)
    return _named_zone(name)


def parse_users_zone(value: object) -> Zone:
    """As `parse_zone`, for what the user gives and not a file. There `local` is the machine's."""
    if isinstance(value, str) and tidy(value).lower() == "local":
        return _MachineZone()
    return parse_zone(value)


def _named_zone(name: str) -> datetime.tzinfo:
    short_name = name.upper()
    if short_name in _SHORT_ZONES:
        return datetime.timezone(datetime.timedelta(hours=_SHORT_ZONES[short_name]), short_name)
    if short_name in _AMBIGUOUS_ZONES:
        advice = f"write an offset, or a city's zone such as {_AMBIGUOUS_ZONES[short_name]}"
        raise InputError(f"{short_name} stands for several clocks; {advice}", "utc_offset")
    import zoneinfo

    try:
        if name != "localtime":  # the machine's own zone comes in only as `local`
            return zoneinfo.ZoneInfo(short_name if len(name) == 3 else name)
    except (KeyError, ValueError, OSError):
        pass
    advice = "write it like UTC, +05:30 or Asia/Kolkata"
    raise InputError(f"{quoted(name)} is not a time zone; {advice}", "utc_offset")


class _MachineZone(datetime.tzinfo):
    """The operating system's own zone, with its changes of the clocks."""

    def utcoffset(self, clock: datetime.datetime | None) -> datetime.timedelta | None:
        if clock is None:
            return None
        try:
            seconds = clock.replace(tzinfo=None).timestamp()  # a naive time is the machine's
        except (OSError, OverflowError):  # Windows has no rules before 1970
            problem = f"this machine does not know its clock in {clock.year}"
            raise InputError(f"{problem}; name a city's zone", "utc_offset") from None
        seconds_if_utc = clock.replace(tzinfo=datetime.UTC).timestamp()
        return datetime.timedelta(seconds=round(seconds_if_utc - seconds))

    def fromutc(self, utc: datetime.datetime) -> datetime.datetime:
        seconds = utc.replace(tzinfo=datetime.UTC).timestamp()
        return datetime.datetime.fromtimestamp(seconds).replace(tzinfo=self)

    def dst(self, clock: datetime.datetime | None) -> None:
        return None

    def tzname(self, clock: datetime.datetime | None) -> str:
        return "local"


def doubts(zone: Zone) -> list[Advice]:
    """Return a reminder of how a short name such as CET or EST is taken.

    Some people mean a fixed offset by it, and others a clock with summer time.
    """
    if isinstance(zone, int | float) or not (str(zone).isupper() and str(zone).endswith("T")):
        return []
    january = offset_text(_offset_of(datetime.datetime(2026, 1, 15, tzinfo=zone)))
    july = offset_text(_offset_of(datetime.datetime(2026, 7, 15, tzinfo=zone)))
    meaning = f"{july} all year" if january == july else f"{july} in July and {january} in January"
    return [Advice(f"{zone} is taken as {meaning}; --tz gives another offset or a city's zone")]


def now(zone: Zone) -> Moment:
    """Return the present minute on a zone's clock."""
    seconds = time.time()
    if isinstance(zone, int | float):
        offset = zone
    else:
        offset = _offset_of(datetime.datetime.fromtimestamp(seconds, zone))
    day, minute = divmod(seconds // 60 + round(offset * 60), MINUTES_A_DAY)
    return Moment(day, round(minute / 60, 6), offset)


def timestamp(zone: Zone) -> str:
    """Write the present minute on a zone's clock in ISO form."""
    fixed_zone = datetime.timezone(datetime.timedelta(hours=now(zone).utc_offset))
    return datetime.datetime.fromtimestamp(time.time(), fixed_zone).isoformat(timespec="minutes")


def offsets(zone: Zone, day: Array, hour: Array) -> tuple[Array, Array]:
    """Return each clock time's offset from UTC, by the rules before and after the clocks change.

    The two differ only in an hour that is skipped, where the first is lower, or repeated, where
    the first is higher.
    """
    if isinstance(zone, int | float):
        return np.array([float(zone)]), np.array([float(zone)])

    def offset(day: float, hour: float, fold: int) -> float:
        clock = datetime.datetime(1970, 1, 1) + datetime.timedelta(days=day, hours=hour)
        return _offset_of(clock.replace(tzinfo=zone, fold=fold))

    # Most days end on the offset that they start on, and only the others need a look at each hour.
    day, hour = np.broadcast_arrays(day, hour)
    days, index = np.unique(day, return_inverse=True)
    before = np.array([offset(each, 0, fold=0) for each in days.tolist()])[index]
    after = np.array([offset(each, 24, fold=1) for each in days.tolist()])[index]
    for row in np.flatnonzero(before != after):
        before[row] = offset(float(day[row]), float(hour[row]), fold=0)
        after[row] = offset(float(day[row]), float(hour[row]), fold=1)
    return before, after


def _offset_of(moment: datetime.datetime) -> float:
    """Return a moment's offset from UTC, in hours."""
    offset = moment.utcoffset() or datetime.timedelta()
    return round(offset.total_seconds() / 3600, 6)
