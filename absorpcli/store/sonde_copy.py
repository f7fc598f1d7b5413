"""The local copy of ionosonde readings.

KC2G's feed has only each station's latest reading. So every update adds to the copy, and drops what
has grown stale. docs/reference.md has the format.
"""

import math
import time
from collections import Counter
from typing import Any, NamedTuple

from absorpcli.errors import AbsorpError
from absorpcli.models import sonde_readings
from absorpcli.models.sonde_readings import Readings
from absorpcli.models.weather import SECONDS_PER_DAY
from absorpcli.store.cache import copy_path, locked_copy, opened_copy, write_copy
from absorpcli.store.files import label
from absorpcli.store.sonde_formats import parse_kc2g, sonde_name

KC2G_URL = "https://prop.kc2g.com/"
FEED_PATH = "api/stations.json"
FEED_LIMIT_BYTES = 5_000_000
COPY_FORMAT = 1
MOST_STATIONS = 500  # in the copy, which so stays within the size that can be read back
UPDATE_COMMAND = "weather update --sondes"

_FOF2_DECIMALS = 3
_CLOCK_SLACK_S = 3600  # by which a station's clock may be ahead of ours


class SondeCopy(NamedTuple):
    """The local copy as it was read: a week of screened readings."""

    fetched: float  # seconds since 1970
    readings: Readings
    left_out: Counter[str]  # of the feed's readings at the last update, by reason


def read_copy() -> SondeCopy | None:
    """Return the local copy, or None if there is none."""
    with opened_copy("sondes", COPY_FORMAT, UPDATE_COMMAND) as stored:
        if stored is None:
            return None
        rows = []
        for station in stored["stations"]:
            place = (station["lat"], station["lon"])
            name = sonde_name(station["name"])
            rows += [(time_s, *place, mhz, math.nan, name) for time_s, mhz in station["readings"]]
        readings, unsound = sonde_readings.screened(sonde_readings.from_rows(rows))
        if unsound:
            raise ValueError(unsound)
        left_out = Counter({reason: int(count) for reason, count in stored["left_out"].items()})
        return SondeCopy(stored["fetched"], readings, left_out)


def update_copy(base_url: str, timeout_s: float) -> None:
    """Fetch KC2G's feed, and add its sound readings to the copy. A damaged copy starts afresh."""
    from absorpcli.store.download import download

    fresh, left_out = download(base_url, FEED_PATH, _read_reply, FEED_LIMIT_BYTES, timeout_s)
    now_s = time.time()
    fresh, untimely = _of_this_week(fresh, now_s)
    with locked_copy("sondes"):
        try:
            copy = read_copy()
        except AbsorpError:
            copy = None
        earlier = [_of_this_week(copy.readings, now_s)[0]] if copy else []
        week = sonde_readings.hourly(sonde_readings.joined([*earlier, fresh]))
        content = {"stations": _stored_stations(week), "left_out": left_out + untimely}
        write_copy("sondes", COPY_FORMAT, now_s, content)


def _read_reply(text: str) -> tuple[Readings, Counter[str]]:
    """Return the feed's screened readings. If all are impossible, its format must have changed."""
    feed = parse_kc2g(text, "the reply")
    sound, left_out = sonde_readings.screened(feed)
    if left_out["impossible"] and not (sound.size or left_out["doubtful"]):
        raise ValueError("none of the reply's readings has a possible time, place and foF2")
    return sound, left_out


def _of_this_week(readings: Readings, now_s: float) -> tuple[Readings, Counter[str]]:
    """Return the readings that today's predictions take, and the count of the others by reason.

    A reading from the future is impossible.
    """
    is_stale = readings.seconds < sonde_readings.oldest_usable_s(now_s // SECONDS_PER_DAY)
    is_ahead = readings.seconds > now_s + _CLOCK_SLACK_S
    left_out = Counter(stale=int(is_stale.sum()), impossible=int(is_ahead.sum()))
    return readings.rows(~is_stale & ~is_ahead), left_out


def _stored_stations(readings: Readings) -> list[dict[str, Any]]:
    """Return hourly readings as the copy stores them, with the last station heard coming first."""
    sondes = sonde_readings.sondes_at(readings, math.inf)
    sondes.sort(key=lambda sonde: -sonde.seconds)
    stations = []
    for sonde in sondes[:MOST_STATIONS]:
        is_own = (readings.lat_deg == sonde.lat_deg) & (readings.lon_deg == sonde.lon_deg)
        seconds = readings.seconds[is_own].astype(int).tolist()
        fof2_mhz = readings.fof2_mhz[is_own].round(_FOF2_DECIMALS).tolist()
        series = list(zip(seconds, fof2_mhz, strict=True))
        stations.append(
            {"name": sonde.name, "lat": sonde.lat_deg, "lon": sonde.lon_deg, "readings": series}
        )
    return stations


def copy_status() -> str:
    """Return a sentence or two on the local copy: its place and age, or why it is not used."""
    try:
        copy = read_copy()
    except AbsorpError as error:
        return f"The ionosondes' copy is not used: {error}"
    if copy is None:
        return f"There are no ionosonde readings; `absorpcli {UPDATE_COMMAND}` fetches them."
    age_minutes = max(time.time() - copy.fetched, 0) / 60
    status = f"The ionosondes' copy, {label(copy_path('sondes'))}, is {age_minutes:.0f} minutes old"
    status += f" and has {copy.readings.size:,} readings."
    if left_out := sonde_readings.left_out_text(copy.left_out):
        status += f" Its last update left out {left_out}."
    return status
