"""Today's ionosphere: the monthly maps, corrected for a storm and by ionosonde readings.

    foF2 = the maps' foF2 · the storm factor · exp(the readings' pull)

`add_today_inputs` works out, once, all that a case needs. `TodaysIonosphere` then only reads it, so
a result depends neither on the chunk that its case falls in nor on the thread that computes it.
"""

from functools import cache, partial
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array, Columns, distinct, take
from absorpcli.engine.build_cases import path_cases
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.models.ionosphere import F2Parameters, Ionosphere, Points
from absorpcli.models.storm import StormConstants, StormModel
from absorpcli.models.weather import SECONDS_PER_DAY, Weather
from absorpcli.store import package_data
from absorpcli.store.ccir_maps import monthly_ionosphere

if TYPE_CHECKING:
    from absorpcli.engine.sonde_correction import Conditions
    from absorpcli.models.sonde_readings import Readings, Sonde


class TodaysIonosphere:
    """Wraps the monthly maps for some paths, whose columns include those of `add_today_inputs`."""

    def __init__(self, monthly: Ionosphere, paths: Columns) -> None:
        self._monthly = monthly
        self._forcing = paths["storm_forcing"]
        pulls = paths["sonde_pull"].tolist() if "sonde_pull" in paths else [None]
        self._pulls, self._pull_number = distinct(pulls)

    def f2(self, points: Points) -> F2Parameters:
        """Return the F2 layer above the points. Only foF2 differs from the maps'."""
        layer = self._monthly.f2(points)
        factor = self.storm_factor(points) * self.sonde_factor(points)
        return layer._replace(fof2_mhz=layer.fof2_mhz * factor.astype(layer.fof2_mhz.dtype))

    def storm_factor(self, points: Points) -> Array:
        """Return the factor of foF2 for the storm. It is exactly 1 without one."""
        return _storm_model().factor(take(self._forcing, points.path), points.time_days, points.sky)

    def sonde_factor(self, points: Points) -> Array:
        """Return the factor of foF2 for the readings. It is exactly 1 without any."""
        if not any(self._pulls):
            return np.ones(1)
        factor = np.ones(len(points.path))
        number_of_point = np.broadcast_to(take(self._pull_number, points.path), factor.shape)
        columns = (points.time_days, points.sky.lat_deg, points.sky.lon_deg)
        for number, pull in enumerate(self._pulls):
            rows = np.flatnonzero(number_of_point == number)
            if pull and len(rows):
                factor[rows] = np.exp(pull.at(*(take(column, rows) for column in columns)))
        return factor


def add_today_inputs(given: Columns, settings: Settings) -> Columns:
    """Return the further columns of some cases, which already have their Rz and their weather.

    They are `storm_forcing` and the note `storm`, and with readings `sonde_pull` and the note
    `sondes`.
    """
    time_days = given["time_days"]
    lone_forcing = _storm_model().forcing(_lone_kp(given)[None])
    forcing = np.where(lone_forcing > 0, lone_forcing, _feed_forcing(time_days, settings.weather))
    columns = {"storm_forcing": forcing, "storm": forcing > _storm_model().constants.storm_forcing}
    if settings.sondes is None:
        return columns

    if np.isnan(given["date"]).any():
        raise InputError("ionosonde readings hold for a date, not for a month", "sondes")
    utc_day = np.round(time_days * SECONDS_PER_DAY) // SECONDS_PER_DAY
    predict = partial(_predicted_fof2_mhz, settings.weather)
    pulls = settings.sondes.pulls(utc_day, given["rz"], lone_forcing, predict)
    settings.advice.provisional = settings.sondes.advice()
    return columns | {"sonde_pull": pulls, "sondes": pulls.astype(bool)}


def fof2_terms(monthly: Ionosphere, midpoints: Points, part: Columns) -> Columns:
    """Return the three terms whose product is foF2 at the midpoints of a chunk of paths."""
    today = TodaysIonosphere(monthly, part)
    return {
        "map_fof2_mhz": monthly.f2(midpoints).fof2_mhz,
        "storm_factor": today.storm_factor(midpoints),
        "sonde_factor": today.sonde_factor(midpoints),
    }


def sondes_in_use(settings: Settings, time_days: float) -> list["Sonde"]:
    """Return the ionosondes whose readings correct a prediction for this time."""
    if settings.sondes is None:
        return []
    from absorpcli.models.sonde_readings import in_use_on, sondes_at

    seconds = round(time_days * SECONDS_PER_DAY)
    return sondes_at(in_use_on(settings.sondes.readings, seconds // SECONDS_PER_DAY), seconds)


def _lone_kp(given: Columns) -> Array:
    """Return the Kp that the user gave for each case, or NaN where there is none."""
    return np.where(given.get("kp_from_feed", False), np.nan, given.get("kp", np.array([np.nan])))


def _predicted_fof2_mhz(weather: Weather, readings: "Readings", conditions: "Conditions") -> Array:
    """Return the maps' foF2 times the storm factor, at the place and time of each reading.

    A lone Kp holds for the readings of its own UTC day, or the storm would be counted twice. It
    says nothing of the days before.
    """
    time_days = readings.seconds / SECONDS_PER_DAY
    forcing = _feed_forcing(time_days, weather)
    if conditions.lone_forcing > 0:
        forcing = np.where(time_days >= conditions.day, conditions.lone_forcing, forcing)
    columns = {
        "date": np.floor(time_days),
        "day": np.floor(time_days),
        "time_days": time_days,
        "lat": readings.lat_deg,
        "lon": readings.lon_deg,
        "east": np.zeros(1),
        "north": np.zeros(1),
        "rz": np.array([conditions.rz]),
    }
    cases = path_cases(columns, readings.size)
    points = Points(cases.row, cases.time_days, cases.season, cases.rz, cases.sky)
    return TodaysIonosphere(monthly_ionosphere(), {"storm_forcing": forcing}).f2(points).fof2_mhz


def _feed_forcing(time_days: Array, weather: Weather) -> Array:
    if "kp" not in weather:
        return np.zeros(1)
    return _storm_model().forcing_from_feed(weather["kp"], time_days)


@cache
def _storm_model() -> StormModel:
    return StormModel(package_data.constants("storm", StormConstants))
