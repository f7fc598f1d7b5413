"""Time zones: a fixed offset from UTC, or a named zone whose offset changes."""

import datetime
import time

import numpy as np

from absorpcli.arrays import Array
from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs.spellings import offset_text, tidy
from absorpcli.inputs.values import checked, parse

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
    raise InputError(f"{quoted(name)} is not a time zone; write it like UTC, +05:30 or Asia/Kolkata", "utc_offset")


def doubts(zone: Zone) -> list[Advice]:
    """By a short name such as CET or EST, some mean a fixed offset and others a clock with summer time."""
    if isinstance(zone, int | float) or not (str(zone).isupper() and str(zone).endswith("T")):
        return []
    january, july = (offset_text(_offset(datetime.datetime(2026, month, 15, tzinfo=zone))) for month in (1, 7))
    meaning = f"{july} all year" if january == july else f"{july} in July and {january} in January"
    return [Advice(f"{zone} is taken as {meaning}; --tz gives another offset or a city's zone")]


def now(zone: Zone) -> tuple[float, float, float]:
    """The day, the hour (to the minute) and the offset on a zone's clock."""
    seconds = time.time()
    offset = zone if isinstance(zone, int | float) else _offset(datetime.datetime.fromtimestamp(seconds, zone))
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
    before, after = np.array([(offset(d, 0, 0), offset(d, 24, 1)) for d in days.tolist()]).reshape(-1, 2).T[:, index]
    for row in np.flatnonzero(before != after):
        before[row], after[row] = (offset(float(day[row]), float(hour[row]), fold) for fold in (0, 1))
    return before, after


def _offset(moment: datetime.datetime) -> float:
    return round((moment.utcoffset() or datetime.timedelta()).total_seconds() / 3600, 6)
