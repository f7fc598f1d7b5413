"""Space weather as NOAA's feeds give it, and the reading that is valid at a given time."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array

SECONDS_PER_DAY = 86_400
CHANNELS_MEV = np.array([1, 5, 10, 30, 50, 60, 100, 500])  # each counts the protons above it
TEN_MEV = 2  # the place of 10 MeV among the channels
USUAL_KP = 3.0  # for the protons' cut-off, where Kp is not known
NO_READING = -1
KP_INTERVAL_S = 3 * 3600

# For how long after its time a reading is valid, by the input that its feed gives.
VALID_FOR_S = {
    "xray_wm2": 20 * 60,
    "protons_pfu": 40 * 60,  # they are up to 15 minutes old when they are published
    "kp": 6.5 * 3600,  # its time is the start of its three hours, and the next comes after six
}


class Feed(NamedTuple):
    """The readings of one feed, oldest first."""

    seconds: Array  # UTC, since 1970
    values: Array  # by time and channel. Only protons have several, with NaN for a missing one.
    is_forecast: Array  # only Kp has a forecast


Weather = dict[str, Feed]  # by the input that the feed gives


def channel_count(name: str) -> int:
    """Return how many values each reading of a feed has."""
    return len(CHANNELS_MEV) if name == "protons_pfu" else 1


def main_channel(name: str) -> int:
    """Return which of a reading's values is the input itself."""
    return TEN_MEV if name == "protons_pfu" else 0


def valid_reading(weather: Weather, name: str, time_days: Array) -> Array:
    """Return, for each time, the row of the feed's latest valid reading, or NO_READING."""
    feed = weather[name]
    seconds = np.round(time_days * SECONDS_PER_DAY)
    row = np.searchsorted(feed.seconds, seconds, side="right") - 1
    age_s = seconds - np.append(feed.seconds, -np.inf)[row]  # infinite before the first reading
    return np.where(age_s <= VALID_FOR_S[name], row, NO_READING)


def values_at(weather: Weather, name: str, time_days: Array) -> Array:
    """Return the input's value at each time, or NaN where no reading is valid."""
    values = weather[name].values[:, main_channel(name)]
    return np.append(values, np.nan)[valid_reading(weather, name, time_days)]


def recent_kp(feed: Feed, current: Array, count: int) -> Array:
    """Return the Kp of the last `count` intervals, by interval and case, with the current first.

    `current` numbers each case's interval from 1970. One that the feed lacks is NaN.
    """
    wanted = current - np.arange(count)[:, None]
    intervals = feed.seconds // KP_INTERVAL_S
    row = np.searchsorted(intervals, wanted, side="right") - 1  # -1 picks the appended NaN
    is_known = np.append(intervals, np.nan)[row] == wanted
    return np.where(is_known, np.append(feed.values[:, 0], np.nan)[row], np.nan)
