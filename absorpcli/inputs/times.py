"""Dates as people write them, and as days since 1970.

Time zones: a fixed offset from UTC, or a named zone whose offset changes.
"""

import datetime
import re
import time
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs.notation import month_number, offset_text, tidy, with_decimal_point
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.values import checked, parse

_EPOCH = datetime.date(1970, 1, 1).toordinal()
SPREADSHEET_1970 = 25569
_RELATIVE = {"yesterday": -1, "today": 0, "tomorrow": 1}
_TIME = re.compile(
    r"(?:t|,? +)(\d\d?:\d\d(?::[\d.,]+)?(?: ?[ap]m)?|(?<=\dt)\d\d(?:\d\d){0,2}) ?(z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$"
)
_EITHER_ORDER = re.compile(r"\s*(\d\d?)[-/](\d\d?)[-/]\d\d")

FIRST_YEAR, LAST_YEAR = int(QUANTITIES["year"].low), int(QUANTITIES["year"].high)
# The day of each month's 15th, with months to spare at both ends. MONTH_0 is the first, in months since 1970.
MONTH_0 = (FIRST_YEAR - 1971) * 12
_FIFTEENTHS = (
    np.arange(MONTH_0, (LAST_YEAR - 1968) * 12).astype("M8[M]").astype("M8[D]").astype(float) + 14
)
FIRST_DAY, LAST_DAY = _FIFTEENTHS[[12, -12]] - (14, 15)


class Moment(NamedTuple):
    """A date, with NaN for a time or offset that it does not state."""

    day: float
    hour: float
    utc_offset: float


def parse_date(
    text: str, today: float = np.nan, day_first: bool | None = None, serial: bool = False
) -> Moment:
    """A date or timestamp. `day_first` settles 03/04/1978, which is otherwise refused.

    `serial` admits a spreadsheet's count of days, such as 28595.
    """
    date, hour, offset = tidy(text).lower(), np.nan, np.nan
    if date in _RELATIVE and not np.isnan(today):
        return Moment(today + _RELATIVE[date], hour, offset)
    try:
        if time := _TIME.search(date):
            with_colons = re.sub(r"^(\d\d)(\d\d)(\d\d)$", r"\1:\2:\3", with_decimal_point(time[1]))
            date, hour = date[: time.start()], parse("hour", with_colons)
            offset = parse("utc_offset", time[2]) if time[2] else offset
        day = (
            int(date) - SPREADSHEET_1970
            if serial and re.fullmatch(r"\d{5}", date)
            else _day(date, day_first)
        )
    except (ValueError, TypeError, OverflowError):
        problem = f"{quoted(text)} is not a date" if date else "the value is empty"
        raise InputError(
            f"{problem}; write it like 1978-04-15 or 1978-04-15T12:30", "date"
        ) from None
    if day is None:
        raise InputError(
            f"{quoted(text)} is ambiguous: day or month could come first; write year-month-day",
            "date",
        )
    return Moment(checked_day(day), hour, offset)


def day_comes_first(text: str) -> bool | None:
    """What 25/04/1978 or 04/25/1978 shows about the order of a file's dates; None if it shows nothing."""
    match = _EITHER_ORDER.match(text)
    return int(match[1]) > 12 if match and max(int(match[1]), int(match[2])) > 12 else None


def order_matters(text: str) -> bool:
    match = _EITHER_ORDER.match(text)
    return bool(match and int(match[1]) != int(match[2]))


def checked_day(day: float) -> float:
    if not FIRST_DAY <= day <= LAST_DAY:
        raise InputError(f"a date must lie in the years {FIRST_YEAR} to {LAST_YEAR}", "date")
    return day


@lru_cache(maxsize=4096)  # a log's timestamps differ, but their dates repeat
def _day(text: str, day_first: bool | None) -> int | None:
    parts = re.findall(r"\d+|[a-z]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
    if re.search(r"[^\w ,./-]|^-|^\d\d?-\d+-\d\d$", text):  # 27-03-15 could be any way round
        raise ValueError(text)
    if re.fullmatch(r"\d{8}", text):
        parts = [text[:4], text[4:6], text[6:]]
    if len(parts) == 2 and any(map(_is_year, parts)):  # a month alone
        parts = [*(parts if _is_year(parts[0]) else parts[::-1]), "15"]
    first, second, third = parts
    if _is_year(first):
        year, month, day = parts
    else:
        if first.isalpha() or second.isalpha() or "." in text:
            day_first = first.isdigit()
        elif (
            day_first is None
            and (day_first := day_comes_first(text)) is None
            and order_matters(text)
        ):
            return None
        year, (day, month) = third, (first, second) if day_first else (second, first)
        if len(year) == 2:
            year = ("19" if year >= "50" else "20") + year
    return (
        datetime.date(int(year), month_number(month) or int(month), int(day)).toordinal() - _EPOCH
    )


def _is_year(part: str) -> bool:
    return part.isdigit() and len(part) == 4


def fifteenth(year: Array | int, month: Array) -> Array:
    """The day of a month's 15th; months count from 1."""
    day: Array = _FIFTEENTHS[((year - 1970) * 12 + month - 1 - MONTH_0).astype(np.intp)]
    return day


def calendar(day: Array) -> tuple[Array, Array]:
    """For whole days: the month, and the position between 15ths (a whole number on each), both from MONTH_0."""
    index, (months, positions) = (day - (_FIFTEENTHS[0] - 14)).astype(np.intp), _by_day()
    return months[index], positions[index]


@cache
def _by_day() -> tuple[Array, Array]:
    months = np.arange(len(_FIFTEENTHS), dtype=np.int16)
    days = np.arange(_FIFTEENTHS[0], _FIFTEENTHS[-1]) - 14
    return np.repeat(months[:-1], np.diff(_FIFTEENTHS).astype(np.intp)), np.interp(
        days, _FIFTEENTHS, months
    )


def month_of_year(month: Array) -> Array:
    """0-11 for a month counted from MONTH_0, with any fraction kept."""
    return month - 12 * (month.astype(np.int16) // 12)


def as_datetime64(day: Array) -> Array:
    return np.where(
        np.isnan(day), np.datetime64("NaT", "D"), np.nan_to_num(day).astype(np.int64).view("M8[D]")
    )


Zone = float | datetime.tzinfo


def parse_zone(value: object) -> Zone:
    if isinstance(value, datetime.tzinfo):
        return value
    if isinstance(value, datetime.timedelta):
        return checked("utc_offset", value.total_seconds() / 3600)
    name = tidy(str(value))
    if not name[:1].isalpha() or name.lower().rstrip("+-0123456789:.") in ("utc", "gmt", "ut", "z"):
        return parse("utc_offset", name)
    import zoneinfo

    try:
        if name != "localtime":  # the machine's own zone never changes a result
            return zoneinfo.ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        pass
    raise InputError(
        f"{quoted(name)} is not a time zone; write it like UTC, +05:30 or Asia/Kolkata",
        "utc_offset",
    )


def doubts(zone: Zone) -> list[Advice]:
    """By a short name such as CET or EST, some mean a fixed offset and others a clock with summer time."""
    if isinstance(zone, int | float) or not (str(zone).isupper() and str(zone).endswith("T")):
        return []
    january, july = (
        offset_text(_offset(datetime.datetime(2026, month, 15, tzinfo=zone))) for month in (1, 7)
    )
    meaning = f"{july} all year" if january == july else f"{july} in July and {january} in January"
    return [Advice(f"{zone} is taken as {meaning}; --tz gives another offset or a city's zone")]


def now(zone: Zone) -> tuple[float, float, float]:
    """The day, the hour (to the minute) and the offset on a zone's clock."""
    seconds = time.time()
    offset = (
        zone
        if isinstance(zone, int | float)
        else _offset(datetime.datetime.fromtimestamp(seconds, zone))
    )
    day, minute = divmod(seconds // 60 + round(offset * 60), 1440)
    return day, round(minute / 60, 6), offset


def timestamp(zone: Zone) -> str:
    """The present minute on a zone's clock, in ISO form."""
    fixed = datetime.timezone(datetime.timedelta(hours=now(zone)[2]))
    return datetime.datetime.fromtimestamp(time.time(), fixed).isoformat(timespec="minutes")


def offsets(zone: Zone, day: Array, hour: Array) -> tuple[Array, Array]:
    """The offset from UTC of each clock time, by the rule before a change of the clocks and by the rule after.

    The two differ only in an hour that is skipped (the first is lower) or repeated (the first is higher).
    """
    if isinstance(zone, int | float):
        return np.array([float(zone)]), np.array([float(zone)])

    def offset(day: float, hour: float, fold: int) -> float:
        clock = datetime.datetime(1970, 1, 1) + datetime.timedelta(days=day, hours=hour)
        return _offset(clock.replace(tzinfo=zone, fold=fold))

    day, hour = np.broadcast_arrays(day, hour)
    days, index = np.unique(day, return_inverse=True)
    before, after = (
        np.array([(offset(d, 0, 0), offset(d, 24, 1)) for d in days.tolist()])
        .reshape(-1, 2)
        .T[:, index]
    )
    for row in np.flatnonzero(before != after):
        before[row], after[row] = (
            offset(float(day[row]), float(hour[row]), fold) for fold in (0, 1)
        )
    return before, after


def _offset(moment: datetime.datetime) -> float:
    return round((moment.utcoffset() or datetime.timedelta()).total_seconds() / 3600, 6)
