"""When a transmission is on the air: how lists write that, and the one rule that decides it.

All times are UTC. A transmission is on the air from its start up to its stop. If it runs through
midnight, its days and dates are those on which it starts.
"""

import datetime
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, distinct
from absorpcli.errors import InputError, quoted
from absorpcli.inputs.notation import month_number, tidy
from absorpcli.inputs.times import MINUTES_A_DAY

EVERY_WEEKDAY = frozenset(range(1, 8))  # 1 is Monday

_WEEKDAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_WEEKDAY = "|".join(f"{name}|{name[:3]}|{name[:2]}" for name in _WEEKDAY_NAMES)
_WEEKDAY_RUN = rf"({_WEEKDAY})(?: ?- ?({_WEEKDAY}))?"
_CLOCK = r"([0-9]{1,2}):?([0-5][0-9])"
_LEAP_YEAR = 2000
_MARCH = 3
_OCTOBER = 10

MonthAndDay = tuple[int, int]


class Season(NamedTuple):
    """A broadcasters' season. A starts on the last Sunday of March, and B on that of October."""

    letter: str
    year: int  # in which it starts

    @property
    def name(self) -> str:
        return f"{self.letter}{self.year % 100:02d}"

    @property
    def first_date(self) -> datetime.date:
        end_of_month = datetime.date(self.year, _MARCH if self.letter == "A" else _OCTOBER, 31)
        return end_of_month - datetime.timedelta(end_of_month.isoweekday() % 7)

    @property
    def last_date(self) -> datetime.date:
        following = Season("B", self.year) if self.letter == "A" else Season("A", self.year + 1)
        return following.first_date - datetime.timedelta(1)


def season_of(date: datetime.date) -> Season:
    """Return the season in which a date lies."""
    for season in (Season("B", date.year), Season("A", date.year)):
        if date >= season.first_date:
            return season
    return Season("B", date.year - 1)


def named_season(letter: str, two_digit_year: str) -> Season:
    """Return the season of a name such as A26."""
    return Season(letter.upper(), full_year(int(two_digit_year)))


def full_year(two_digit_year: int) -> int:
    """Return a year from 1990, when the first lists were made, to 2089."""
    return 1990 + (two_digit_year - 90) % 100


class Days(NamedTuple):
    """The days on which a transmission starts. Every one of these conditions must hold."""

    weekdays: frozenset[int] = EVERY_WEEKDAY
    week_of_month: int | None = None  # 1 for the days from the 1st to the 7th
    dates: tuple[datetime.date, datetime.date] | None = None  # the first and the last
    yearly: tuple[MonthAndDay, MonthAndDay] | None = None  # the same in any year; it may wrap
    season_letter: str | None = None

    def include(self, date: datetime.date) -> bool:
        """Whether this date is one of them."""
        if date.isoweekday() not in self.weekdays:
            return False
        if self.week_of_month and self.week_of_month != (date.day + 6) // 7:
            return False
        if self.dates and not self.dates[0] <= date <= self.dates[1]:
            return False
        if self.season_letter and self.season_letter != season_of(date).letter:
            return False
        if not self.yearly:
            return True
        first, last = self.yearly
        if first <= last:
            return first <= (date.month, date.day) <= last
        return not last < (date.month, date.day) < first


class Airtime(NamedTuple):
    """When a transmission is on the air. By default that is always."""

    start: int = 0  # in minutes after midnight
    stop: int = MINUTES_A_DAY  # on the next day, if it is not after the start
    days: Days = Days()


def on_air(airtimes: Sequence[Airtime], minutes: Iterable[int]) -> Iterator[Array]:
    """Yield which of the airtimes hold at each of these moments, in minutes since 1970."""
    start = np.array([airtime.start for airtime in airtimes], int)
    stop = np.array([airtime.stop for airtime in airtimes], int)
    stop[stop <= start] += MINUTES_A_DAY
    rules, rule_of_airtime = distinct([airtime.days for airtime in airtimes])

    @lru_cache(maxsize=4)
    def start_on(day: int) -> Array:
        date = date_of(day)
        return np.array([rule.include(date) for rule in rules], bool)[rule_of_airtime]

    for moment in minutes:
        day, minute = divmod(moment, MINUTES_A_DAY)
        since_today = start_on(day) & (start <= minute) & (minute < stop)
        since_yesterday = start_on(day - 1) & (minute + MINUTES_A_DAY < stop)
        yield since_today | since_yesterday


def date_of(day: int) -> datetime.date:
    """Return the date of a day since 1970."""
    return datetime.date(1970, 1, 1) + datetime.timedelta(day)


def hhmm(minutes: int) -> str:
    """Write 1110 minutes after midnight as `1830`."""
    return f"{minutes // 60:02d}{minutes % 60:02d}"


@lru_cache(maxsize=4096)
def parse_times(text: str) -> tuple[int, int]:
    """Read a start and a stop, in minutes after midnight, from `1800-2000` or `18:00-20:00`."""
    if match := re.fullmatch(f"{_CLOCK} ?- ?{_CLOCK}", tidy(text)):
        start = 60 * int(match[1]) + int(match[2])
        stop = 60 * int(match[3]) + int(match[4])
        if start < MINUTES_A_DAY and stop <= MINUTES_A_DAY:
            return start, stop
    raise InputError(f"{quoted(text)} is no time on the air; write it like 1800-2000")


@lru_cache(maxsize=512)
def find_days(text: str) -> Days | None:
    """Return the days that a text names, or None if it is some other word.

    The forms are a blank or `daily`, `Mo-Fr`, `We-Mo`, `SaSu`, `Tu,Fr`, `156` (1 is Monday), `1.Sa`
    for a month's first Saturday, and `5Apr`.
    """
    text = tidy(text).lower()
    if text in ("", "daily"):
        return Days()
    if re.fullmatch("[1-7]{1,7}", text):
        return Days(frozenset(map(int, text)))
    if not re.sub(f"{_WEEKDAY_RUN}[ ,;/]*", "", text):
        runs = re.findall(_WEEKDAY_RUN, text)
        return Days(frozenset(day for first, last in runs for day in _weekdays(first, last)))
    if match := re.fullmatch(rf"([1-5])\. ?({_WEEKDAY})", text):
        return Days(frozenset(_weekdays(match[2])), week_of_month=int(match[1]))
    if match := re.fullmatch("([0-9]{1,2})[- ]?([a-z]+)", text):
        date = month_and_day(month_number(match[2]) or 0, int(match[1]))
        return Days(yearly=(date, date)) if date else None
    return None


def month_and_day(month: int, day: int) -> MonthAndDay | None:
    """Return the pair if some year has such a date, and else None."""
    try:
        datetime.date(_LEAP_YEAR, month, day)
    except ValueError:
        return None
    return month, day


def _weekdays(first: str, last: str = "") -> list[int]:
    """Return the numbers of a run of named days, which may wrap round the week."""
    initials = [name[:2] for name in _WEEKDAY_NAMES]
    start = initials.index(first[:2])
    length = (initials.index((last or first)[:2]) - start) % 7 + 1
    return [(start + step) % 7 + 1 for step in range(length)]
