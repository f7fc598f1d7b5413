"""The factor by which a magnetic storm changes foF2 (Araujo-Pradere et al. 2002).

The storm's strength is its *forcing*, a weighted sum of the last day's ap index. A forcing of 0
stands for a Kp that is not known, and gives a factor of 1. docs/method.md has the equations.
"""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, bilinear, polynomial, wrap
from absorpcli.models.weather import KP_INTERVAL_S, SECONDS_PER_DAY, Feed, recent_kp
from absorpcli.physics.geomagnetic import latitude_about
from absorpcli.physics.geometry import unit_vector
from absorpcli.physics.sun import Sky

_STEPS_PER_KP = 3  # Kp comes in thirds
_DAYS_PER_YEAR = 365


class ForcingConstants(NamedTuple):
    """How Kp becomes a forcing: the section `forcing` of coefficients/storm.yaml."""

    ap: list[float]
    intervals: int
    fewest_for_mean: int
    per_mean_ap: float
    base: float
    per_highest_ap: float
    highest: float


class StormConstants(NamedTuple):
    """The constants of coefficients/storm.yaml, which explains them."""

    forcing: ForcingConstants
    calm_forcing: float
    storm_forcing: float
    pole_lat_deg: float
    pole_lon_deg: float
    north_spring_day: float
    south_spring_day: float
    days_per_step: float
    polynomials: list[list[float]]


def ap_index(kp: Array, constants: ForcingConstants) -> Array:
    """Return the linear index ap for each Kp. It is linear between the thirds, and keeps NaN."""
    ap: Array = np.interp(kp * _STEPS_PER_KP, range(len(constants.ap)), constants.ap)
    return ap


class StormModel:
    """Turns Kp into a forcing, and a forcing into the factor of foF2 at a place and a season."""

    def __init__(self, constants: StormConstants) -> None:
        self.constants = constants
        pole = unit_vector(np.array(constants.pole_lat_deg), np.array(constants.pole_lon_deg))
        self._pole = np.array(pole)
        rows = np.array(constants.polynomials)
        self._lats_deg = rows[rows[:, 1] == 0, 0]
        # By power of the forcing, latitude and step of the year. The first step also ends it.
        polynomials = rows[:, 2:].T.reshape(4, len(self._lats_deg), -1)
        self._polynomials = np.concatenate([polynomials, polynomials[..., :1]], axis=-1)

    def forcing(self, kp: Array) -> Array:
        """Return the forcing of some cases, from Kp by interval and case. NaN is not known.

        The intervals are the last eight or fewer, in any order.
        """
        constants = self.constants.forcing
        is_known = ~np.isnan(kp)
        count = is_known.sum(axis=0)
        ap = np.where(is_known, ap_index(kp, constants), 0)
        from_mean = constants.per_mean_ap * sum(ap) / np.maximum(count, 1)
        from_highest = constants.base + constants.per_highest_ap * ap.max(axis=0)
        forcing = np.where(count >= constants.fewest_for_mean, from_mean, from_highest)
        return np.where(count > 0, np.minimum(forcing, constants.highest), 0)

    def forcing_from_feed(self, feed: Feed, time_days: Array) -> Array:
        """Return the forcing at some times, from the Kp of their last eight intervals."""
        current = np.round(time_days * SECONDS_PER_DAY) // KP_INTERVAL_S
        distinct, case = np.unique(current, return_inverse=True)
        kp = recent_kp(feed, distinct, self.constants.forcing.intervals)
        return self.forcing(kp)[case]

    def factor(self, forcing: Array, time_days: Array, sky: Sky) -> Array:
        """Return the factor of foF2 at the skies' places. It is exactly 1 in calm weather."""
        calm = self.constants.calm_forcing
        storm = self.constants.storm_forcing
        if not (forcing > calm).any():
            return np.ones(1)
        lat_deg = latitude_about(self._pole, sky).astype(float)
        lat_row = np.interp(np.abs(lat_deg), self._lats_deg, range(len(self._lats_deg)))
        coefficients = bilinear(self._polynomials, lat_row, self._season_step(time_days, lat_deg))
        in_a_storm = polynomial(np.maximum(forcing, storm), coefficients)
        onset = np.clip((forcing - calm) / (storm - calm), 0, 1)
        factor: Array = 1 + (in_a_storm - 1) * onset
        return factor

    def _season_step(self, time_days: Array, geomagnetic_lat_deg: Array) -> Array:
        """Return the season of each hemisphere, from 0 at its spring equinox to 8 a year later."""
        constants = self.constants
        date = np.floor(time_days).astype("M8[D]")
        day_of_year = (date - date.astype("M8[Y]")).astype(float) + 1
        is_south = geomagnetic_lat_deg < 0
        spring_day = np.where(is_south, constants.south_spring_day, constants.north_spring_day)
        return wrap(day_of_year - spring_day, _DAYS_PER_YEAR) / constants.days_per_step
