"""Space weather as it was measured, and the reading that holds at a given time."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array

CHANNELS_MEV = np.array([1, 5, 10, 30, 50, 60, 100, 500])
TEN_MEV = 2  # its place among them
USUAL_KP = 3.0
# For how many seconds a reading holds, by the input that its feed gives.
HOLDS_S = {"xray_wm2": 20 * 60, "protons_pfu": 20 * 60, "kp": 6 * 3600}


class Feed(NamedTuple):
    """`values` has a row for each time. For protons it has a column for each channel, with NaN where one is missing."""

    seconds: Array  # since 1970, rising
    values: Array


Weather = dict[str, Feed]


def latest_reading(feed: Feed, name: str, time_days: Array) -> Array:
    """For each time, the row of the last reading that still holds; -1 if there is none."""
    seconds = np.round(time_days * 86400)
    row = np.searchsorted(feed.seconds, seconds, side="right") - 1
    age_s = seconds - np.append(feed.seconds, -np.inf)[row]
    return np.where(age_s <= HOLDS_S[name], row, -1)


def readings(weather: Weather, name: str, time_days: Array) -> Array:
    """The input's value at each time; NaN where no reading holds."""
    feed = weather[name]
    values = feed.values[:, TEN_MEV if name == "protons_pfu" else 0]
    return np.append(values, np.nan)[latest_reading(feed, name, time_days)]
