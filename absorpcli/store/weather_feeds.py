"""NOAA's feeds of X-rays, protons and Kp, and their local copy."""

import datetime
import json
import math
import time
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from absorpcli.errors import AbsorpError, FileError, InputError
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.models.disturbances import CHANNELS_MEV, HOLDS_S, TEN_MEV, Feed, Weather
from absorpcli.store.cache import copy_path, opened_copy, write_copy
from absorpcli.store.files import Source, label, read_text, without_remarks

LIMIT_BYTES = 20_000_000
COPY_FORMAT = 1
PATHS = {
    "xray_wm2": "json/goes/primary/xrays-1-day.json",
    "protons_pfu": "json/goes/primary/integral-protons-1-day.json",
    "kp": "products/noaa-planetary-k-index.json",
}
_CHANNELS = {f">={mev} MeV": at for at, mev in enumerate(CHANNELS_MEV.tolist())}
_LONG_XRAYS = "0.1-0.8nm"

Readings = dict[float, list[float]]  # a feed's values by seconds since 1970


def load_weather(sources: Sequence[Source]) -> Weather:
    """Each is a file, `-`, or `latest` for the local copy. Of two readings at one time, the later source's holds."""
    feeds: dict[str, Readings] = {}
    for source in sources:
        if source != "latest":
            found = parse_feeds(read_text(source, LIMIT_BYTES), label(source))
        elif not (found := read_copy()[1]):
            raise FileError("there is no local copy of the weather; run `absorpcli weather update`")
        for name, readings in found.items():
            feeds[name] = feeds.get(name, {}) | readings
    return {name: as_feed(name, readings) for name, readings in feeds.items()}


def as_feed(name: str, readings: Readings) -> Feed:
    seconds = sorted(readings)
    values = np.array([readings[moment] for moment in seconds], float).reshape(
        len(seconds), _width(name)
    )
    return Feed(np.array(seconds, float), values)


def parse_feeds(text: str, file: str) -> dict[str, Readings]:
    """The feeds are told apart by their content. Several may follow each other, as `cat` joins them."""
    feeds: dict[str, Readings] = {}
    for entries in _documents(without_remarks(text).strip(), file):
        try:
            if isinstance(entries[0], list):  # until 2026, Kp came as rows under a header
                entries = [dict(zip(entries[0], row, strict=True)) for row in entries[1:]]
            if not entries:
                raise ValueError(entries)
            energies = {entry.get("energy") for entry in entries}
            name = (
                "xray_wm2"
                if _LONG_XRAYS in energies
                else "protons_pfu"
                if ">=10 MeV" in energies
                else "kp"
            )
            feeds[name] = feeds.get(name, {}) | _readings(name, entries)
        except (AttributeError, LookupError, OverflowError, TypeError, ValueError):
            raise InputError(
                f"{file} is not one of NOAA's feeds of X-rays, integral protons or planetary Kp"
            ) from None
    return feeds


def _documents(text: str, file: str) -> Iterator[Any]:
    while True:
        try:
            entries, end = json.JSONDecoder().raw_decode(text)
        except (ValueError, RecursionError):
            problem = "is cut off or damaged" if text.startswith("[") else "is not NOAA's JSON"
            raise InputError(f"{file} {problem}; fetch it again") from None
        yield entries
        if not (text := text[end:].lstrip()):
            return


def _readings(name: str, entries: Any) -> Readings:
    """A flux of 0 is NOAA's mark for a missing one."""
    channels = (
        _CHANNELS if name == "protons_pfu" else {_LONG_XRAYS if name == "xray_wm2" else None: 0}
    )
    readings: Readings = {}
    for entry in entries:
        if (channel := channels.get(entry.get("energy"))) is not None:
            moment, value = (
                datetime.datetime.fromisoformat(entry["time_tag"]),
                entry["Kp" if name == "kp" else "flux"],
            )
            if value is not None and (float(value) > 0 or (name == "kp" and float(value) == 0)):
                seconds = moment.replace(tzinfo=moment.tzinfo or datetime.UTC).timestamp()
                readings.setdefault(seconds, [math.nan] * _width(name))[channel] = float(value)
        elif name == "kp":
            raise ValueError(entry)
    return _checked(name, readings)


def _checked(name: str, readings: Readings) -> Readings:
    """Only the times at which the input itself is known."""
    own, highest = TEN_MEV if name == "protons_pfu" else 0, QUANTITIES[name].high
    for seconds, values in readings.items():
        possible = all(
            math.isnan(value) or 0 < value < math.inf or (name == "kp" and value == 0)
            for value in values
        )
        if (
            len(values) != _width(name)
            or not math.isfinite(seconds)
            or not possible
            or values[own] > highest
        ):
            raise ValueError(values)
    return {seconds: values for seconds, values in readings.items() if not math.isnan(values[own])}


def _width(name: str) -> int:
    return len(CHANNELS_MEV) if name == "protons_pfu" else 1


def read_copy() -> tuple[float, dict[str, Readings]]:
    """When the local copy was fetched, and its feeds; none if there is no copy."""
    with opened_copy("weather", COPY_FORMAT) as stored:
        feeds = {}
        for name in HOLDS_S if stored else ():
            rows = (
                [math.nan if value is None else float(value) for value in row]
                for row in stored[name]
            )
            feeds[name] = _checked(name, {seconds: values for seconds, *values in rows})
        return stored["fetched"] if stored else 0, feeds


def update_copy(base_url: str, timeout_s: float) -> None:
    """Fetch and check all three feeds, and only then replace the local copy."""
    from absorpcli.store.download import download

    def read(name: str, text: str) -> list[list[float | None]]:
        if name not in (feeds := parse_feeds(text, "the reply")):
            raise ValueError("the reply is another feed")
        return [
            [seconds, *(None if math.isnan(v) else v for v in values)]
            for seconds, values in feeds[name].items()
        ]

    content = {
        name: download(base_url, path, partial(read, name), LIMIT_BYTES, timeout_s)
        for name, path in PATHS.items()
    }
    write_copy("weather", COPY_FORMAT, time.time(), content)


def copy_status() -> str:
    try:
        fetched, feeds = read_copy()
    except AbsorpError as error:
        return f"The local copy is not used: {error}"
    if not feeds:
        return "There is no local copy; `absorpcli weather update` fetches one."
    return f"The local copy, {label(copy_path('weather'))}, is {max(time.time() - fetched, 0) / 60:.0f} minutes old."
