"""NOAA's feeds of X-rays, protons and Kp: reading their JSON, and keeping a local copy.

A feed goes by the name of the input that it gives: `xray_wm2`, `protons_pfu` or `kp`. The
forecast of Kp is kept apart as `kp_forecast`, until it fills the times that have no observed Kp.
"""

import datetime
import itertools
import json
import math
import re
import time
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from absorpcli.errors import AbsorpError, FileError, InputError
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.models.weather import CHANNELS_MEV, Feed, Weather, channel_count, main_channel
from absorpcli.store.cache import WRONG_SHAPE, copy_path, locked_copy, opened_copy, write_copy
from absorpcli.store.files import Source, label, read_text, without_remarks

if TYPE_CHECKING:
    from absorpcli.store.download import DownloadError

LIMIT_BYTES = 20_000_000
COPY_FORMAT = 1
PATHS = {
    "xray_wm2": "json/goes/primary/xrays-1-day.json",
    "protons_pfu": "json/goes/primary/integral-protons-1-day.json",
    "kp": "products/noaa-planetary-k-index.json",
}
FORECAST = "kp_forecast"  # a mirror may lack it, and so may a copy
FORECAST_PATH = "products/noaa-planetary-k-index-forecast.json"

# The channels that we read of each feed of fluxes, by an entry's `energy`.
_CHANNELS = {
    "xray_wm2": {"0.1-0.8nm": 0},
    "protons_pfu": {f">={mev} MeV": channel for channel, mev in enumerate(CHANNELS_MEV.tolist())},
}
_ECLIPSE_ZEROS = 5  # in a row, in the X-rays
_ECLIPSE_EDGE_S = 5 * 60
_NOT_BLANK = re.compile(r"\S")

Readings = dict[float, list[float]]  # a value for each channel, by seconds since 1970
Feeds = dict[str, Readings]  # by name


class WeatherCopy(NamedTuple):
    """The local copy as it was read: the three feeds, and any forecast of Kp."""

    fetched: float  # seconds since 1970
    feeds: Feeds


def load_weather(sources: Sequence[Source]) -> Weather:
    """Return the feeds in some sources: files, `-` for stdin, or `latest` for the local copy.

    Of two readings at one time, that of the later source is kept, but a forecast never takes the
    place of an observation.
    """
    feeds: Feeds = {}
    for source in sources:
        _add(feeds, _read_source(source))
    return _as_weather(feeds)


def local_weather() -> Weather:
    """Return the feeds of the local copy. Without a copy they have no readings."""
    copy = read_copy()
    if copy is None:
        return _as_weather({name: {} for name in PATHS})
    return _as_weather(copy.feeds)


def _read_source(source: Source) -> Feeds:
    if source != "latest":
        return parse_feeds(read_text(source, LIMIT_BYTES), label(source))
    copy = read_copy()
    if copy is None:
        raise FileError("there is no local copy of the weather; run `absorpcli weather update`")
    return copy.feeds


def _add(feeds: Feeds, later: Feeds) -> None:
    for name, readings in later.items():
        feeds.setdefault(name, {}).update(readings)


def _as_weather(feeds: Feeds) -> Weather:
    weather = {}
    for name in PATHS:
        if name not in feeds:
            continue
        observed = feeds[name]
        forecast = feeds.get(FORECAST, {}) if name == "kp" else {}
        readings = forecast | observed
        seconds = sorted(readings)
        values = np.array([readings[moment] for moment in seconds], float)
        weather[name] = Feed(
            seconds=np.array(seconds, float),
            values=values.reshape(-1, channel_count(name)),
            is_forecast=np.array([moment not in observed for moment in seconds], bool),
        )
    return weather


def parse_feeds(text: str, file: str) -> Feeds:
    """Return the feeds in a text, told apart by their content. `file` names it in errors.

    Several feeds may follow each other, as `cat` joins them.
    """
    feeds: Feeds = {}
    for document in json_documents(without_remarks(text).strip(), file, "NOAA"):
        if document == []:
            raise InputError(f"{file} is an empty feed; fetch it again")
        try:
            _add(feeds, _parse_feed(document))
        except WRONG_SHAPE:
            kinds = "X-rays, integral protons or planetary Kp"
            raise InputError(f"{file} is not one of NOAA's feeds of {kinds}") from None
    return feeds


def json_documents(text: str, file: str, publisher: str) -> Iterator[Any]:
    """Yield each of the JSON documents that follow each other in a text. There must be one."""
    start = 0
    while True:
        try:
            document, end = json.JSONDecoder().raw_decode(text, start)
        except (ValueError, RecursionError):
            is_list = text.startswith("[", start)
            problem = "is cut off or damaged" if is_list else f"is not {publisher}'s JSON"
            raise InputError(f"{file} {problem}; fetch it again") from None
        yield document
        following = _NOT_BLANK.search(text, end)
        if not following:
            return
        start = following.start()


def _parse_feed(entries: Any) -> Feeds:
    """Return the readings of one of NOAA's files. The forecast also has some observed Kp."""
    if isinstance(entries[0], list):  # until 2026, Kp came as rows under a header
        header, *rows = entries
        entries = [dict(zip(header, row, strict=True)) for row in rows]
    energies = {entry.get("energy") for entry in entries}
    if "0.1-0.8nm" in energies:
        return {"xray_wm2": _without_eclipses(_flux_readings("xray_wm2", entries), entries)}
    if ">=10 MeV" in energies:
        return {"protons_pfu": _flux_readings("protons_pfu", entries)}
    if energies != {None}:
        raise ValueError("no entries, or those of other particles")
    if "observed" not in entries[0]:
        return {"kp": _kp_readings(entries, "Kp")}
    observed = [entry for entry in entries if entry["observed"] == "observed"]
    foreseen = [entry for entry in entries if entry["observed"] != "observed"]
    return {"kp": _kp_readings(observed, "kp"), FORECAST: _kp_readings(foreseen, "kp")}


def _flux_readings(name: str, entries: Any) -> Readings:
    """Return the readings of X-rays or protons. NOAA writes a missing flux as 0 or less."""
    readings: Readings = {}
    for entry in entries:
        channel = _CHANNELS[name].get(entry.get("energy"))
        if channel is None:
            continue
        seconds = utc_seconds(entry["time_tag"])
        if entry["flux"] is not None and float(entry["flux"]) > 0:
            values = readings.setdefault(seconds, [math.nan] * channel_count(name))
            values[channel] = float(entry["flux"])
    return _checked(name, readings)


def _without_eclipses(xrays: Readings, entries: Any) -> Readings:
    """Return the X-rays without the minutes on either side of a long run of zeros.

    The flux is 0 while the satellite is in the earth's shadow, and too low at the shadow's edges.
    """
    is_dark = {
        utc_seconds(entry["time_tag"]): entry["flux"] is not None and float(entry["flux"]) <= 0
        for entry in entries
        if entry.get("energy") in _CHANNELS["xray_wm2"]
    }
    seconds = np.array(list(xrays))
    is_dimmed = np.zeros(len(seconds), bool)
    for in_shadow, run in itertools.groupby(sorted(is_dark), is_dark.get):
        times = list(run)
        if in_shadow and len(times) >= _ECLIPSE_ZEROS:
            start_s = times[0] - _ECLIPSE_EDGE_S
            end_s = times[-1] + _ECLIPSE_EDGE_S
            is_dimmed |= (seconds >= start_s) & (seconds <= end_s)
    return {moment: xrays[moment] for moment in seconds[~is_dimmed].tolist()}


def _kp_readings(entries: Any, key: str) -> Readings:
    readings: Readings = {}
    for entry in entries:
        seconds = utc_seconds(entry["time_tag"])
        if entry[key] is not None and float(entry[key]) >= 0:
            readings[seconds] = [float(entry[key])]
    return _checked("kp", readings)


def utc_seconds(timestamp: str) -> float:
    """Return the seconds since 1970 of an ISO timestamp, which is in UTC if it names no zone."""
    moment = datetime.datetime.fromisoformat(timestamp)
    return moment.replace(tzinfo=moment.tzinfo or datetime.UTC).timestamp()


def _checked(name: str, readings: Readings) -> Readings:
    """Return the readings that have their main channel. An impossible one raises ValueError."""
    main = main_channel(name)
    for seconds, values in readings.items():
        if len(values) != channel_count(name) or not math.isfinite(seconds):
            raise ValueError(values)
        if values[main] > QUANTITIES[name].high:
            raise ValueError(values)
        if any(value < 0 or value == math.inf for value in values):
            raise ValueError(values)
        if name != "kp" and 0 in values:
            raise ValueError(values)
    return {seconds: values for seconds, values in readings.items() if not math.isnan(values[main])}


def read_copy() -> WeatherCopy | None:
    """Return the local copy, or None if there is none."""
    with opened_copy("weather", COPY_FORMAT, "weather update") as stored:
        if stored is None:
            return None
        feeds = {name: _checked(name, _from_rows(stored[name])) for name in PATHS}
        if FORECAST in stored:
            feeds[FORECAST] = _checked("kp", _from_rows(stored[FORECAST]))
        return WeatherCopy(stored["fetched"], feeds)


def update_copy(base_url: str, timeout_s: float) -> dict[str, "DownloadError"]:
    """Fetch each feed into the local copy, and return the failures by the feed's name.

    A feed that fails keeps the readings that it had. If all fail, the copy is not touched.
    """
    from absorpcli.store.download import DownloadError, download

    replies: dict[str, Feeds] = {}
    failures: dict[str, DownloadError] = {}
    for name, path in (PATHS | {FORECAST: FORECAST_PATH}).items():
        if name == FORECAST and not replies:
            return failures
        try:
            read = partial(_read_reply, name)
            replies[name] = download(base_url, path, read, LIMIT_BYTES, timeout_s)
        except DownloadError as error:
            failures[name] = error

    with locked_copy("weather"):
        feeds = _earlier_feeds() | {name: reply[name] for name, reply in replies.items()}
        if FORECAST in replies:
            feeds["kp"] = replies[FORECAST]["kp"] | feeds["kp"]
        content = {name: _as_rows(readings) for name, readings in feeds.items()}
        write_copy("weather", COPY_FORMAT, time.time(), content)
    return failures


def _read_reply(name: str, text: str) -> Feeds:
    feeds = parse_feeds(text, "the reply")
    if name not in feeds:
        raise ValueError("the reply is another feed")
    return feeds


def _earlier_feeds() -> Feeds:
    """Return the feeds of the local copy. If it is missing or damaged, they have no readings."""
    try:
        copy = read_copy()
    except AbsorpError:
        copy = None
    return copy.feeds if copy else {name: {} for name in PATHS}


def _as_rows(readings: Readings) -> list[list[float | None]]:
    """Return readings as the copy stores them: the time and the values, with null for NaN."""
    return [
        [seconds, *(None if math.isnan(value) else value for value in values)]
        for seconds, values in readings.items()
    ]


def _from_rows(rows: Any) -> Readings:
    return {
        float(seconds): [math.nan if value is None else float(value) for value in values]
        for seconds, *values in rows
    }


def copy_status() -> str:
    """Return a sentence on the local copy: where it is and how old, or why it is not used."""
    try:
        copy = read_copy()
    except AbsorpError as error:
        return f"The local copy is not used: {error}"
    if copy is None:
        return "There is no local copy; `absorpcli weather update` fetches one."
    age_minutes = max(time.time() - copy.fetched, 0) / 60
    return f"The local copy, {label(copy_path('weather'))}, is {age_minutes:.0f} minutes old."
