"""How ionosonde readings pull foF2 away from the maps, by optimal interpolation.

A reading's *residual* is ln(measured / predicted). The *likeness* of two points says how much of a
residual at one is to be expected at the other. The *pull* at a point is a weighted sum of its
likeness to each reading, and foF2 is multiplied by exp(pull). docs/method.md has the equations.

The likeness is a term in time times a term in distance. So a point needs one distance for each
ionosonde, and not one for each reading.
"""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, chunks, cosine, polynomial, sine, single
from absorpcli.models.sonde_readings import Readings, sonde_numbers
from absorpcli.models.weather import SECONDS_PER_DAY
from absorpcli.physics.geometry import EARTH_RADIUS_KM

_PAIRS = 40_000  # at a time, so that their temporaries stay in the processor's cache
_SOLVED_ROWS = 64  # at a time, in a triangular system

# arccos x / √(1 - x) for x from 0 to 1, within 2e-8 (Abramowitz and Stegun, 4.4.46)
_ARCCOS_SERIES = (
    1.5707963050,
    -0.2145988016,
    0.0889789874,
    -0.0501743046,
    0.0308918810,
    -0.0170881256,
    0.0066700901,
    -0.0012624911,
)


class Decay(NamedTuple):
    """A term of the likeness: `weight` times exp(-t / `hours`)."""

    weight: float
    hours: float


class SondeConstants(NamedTuple):
    """The constants of coefficients/sondes.yaml, which explains them."""

    passing_weather: Decay
    weekly_level: Decay
    daily_error: Decay
    daily_sharpness: float
    reach_km: float
    reading_noise: float
    largest_residual: float


class Layout(NamedTuple):
    """When and where the readings of one UTC day were taken. They are grouped by ionosonde."""

    day: float  # since 1970
    hours: Array  # of each reading, from the start of that day
    first_reading: Array  # of each ionosonde
    directions: Array  # of each ionosonde, as from `_directions`


class Pull:
    """The pull of one day's readings, at any place and time. It never changes once it is made."""

    def __init__(self, layout: Layout, weights: Array, constants: SondeConstants) -> None:
        self._layout = layout
        self._weights = weights
        self._constants = constants

    def at(self, time_days: Array, lat_deg: Array, lon_deg: Array) -> Array:
        """Return the pull at some points. A column of one value is shared by all of them."""
        time_days, lat_deg, lon_deg = np.broadcast_arrays(time_days, lat_deg, lon_deg)
        times, time_of_point = np.unique(time_days, return_inverse=True)
        overhead = self._pull_overhead(single((times - self._layout.day) * 24))
        directions = _directions(lat_deg, lon_deg)

        pull = np.empty(len(time_days))
        for points in chunks(len(pull), max(_PAIRS // overhead.shape[1], 1)):
            nearness = _likeness_in_space(
                directions[:, points], self._layout.directions, self._constants
            )
            pull[points] = (nearness * overhead[time_of_point[points]]).sum(axis=1, dtype=float)
        return pull

    def _pull_overhead(self, hours: Array) -> Array:
        """Return, by time and ionosonde, the pull of its own readings right above it."""
        layout = self._layout
        overhead = np.empty((len(hours), len(layout.first_reading)), np.float32)
        for times in chunks(len(hours), max(_PAIRS // len(layout.hours), 1)):
            likeness = _likeness_in_time(hours[times], layout.hours, self._constants)
            overhead[times] = np.add.reduceat(likeness * self._weights, layout.first_reading, 1)
        return overhead


class Interpolation:
    """The equations of one UTC day's readings, ready to be solved for any residuals.

    Making it is the costly part, and takes 32 MB for 2000 readings. `readings` has them in the
    order in which `pull` wants its predictions.
    """

    def __init__(self, readings: Readings, day: float, constants: SondeConstants) -> None:
        sonde = sonde_numbers(readings)
        order = np.argsort(sonde, kind="stable")
        sonde = sonde[order]
        self.readings = readings.rows(order)
        self._constants = constants

        first = np.flatnonzero(np.diff(sonde, prepend=-1))
        self._layout = Layout(
            day=day,
            hours=single((self.readings.seconds - day * SECONDS_PER_DAY) / 3600),
            first_reading=first,
            directions=_directions(self.readings.lat_deg[first], self.readings.lon_deg[first]),
        )
        self._cholesky = np.linalg.cholesky(self._likeness_matrix(sonde))

    def pull(self, predicted_mhz: Array) -> Pull:
        """Return the pull, from the foF2 that is predicted for each reading without it."""
        limit = self._constants.largest_residual
        residuals = np.clip(np.log(self.readings.fof2_mhz / predicted_mhz), -limit, limit)
        return Pull(self._layout, _solve(self._cholesky, residuals), self._constants)

    def _likeness_matrix(self, sonde: Array) -> Array:
        """Return the likeness among the readings, with their noise on the diagonal.

        It is symmetric, and only the lower triangle is filled, since the factoring reads no more.
        """
        hours = self._layout.hours
        directions = self._layout.directions
        matrix = np.zeros((len(hours), len(hours)))
        for rows in chunks(len(hours), max(_PAIRS // len(hours), 1)):
            columns = slice(rows.stop)
            in_time = _likeness_in_time(hours[rows], hours[columns], self._constants)
            in_space = _likeness_in_space(directions[:, sonde[rows]], directions, self._constants)
            matrix[rows, columns] = in_time * in_space[:, sonde[columns]]
        matrix[np.diag_indices_from(matrix)] += self._constants.reading_noise
        return matrix


def _likeness_in_time(hours: Array, other_hours: Array, constants: SondeConstants) -> Array:
    """Return the term in time, with a row for each of `hours` and a column for each other."""
    apart = np.abs(hours[:, None] - other_hours)

    def term(decay: Decay) -> Array:
        values: Array = decay.weight * np.exp(apart * (-1 / decay.hours))
        return values

    same_time_of_day = np.exp(-constants.daily_sharpness * np.sin(apart * (np.pi / 24)) ** 2)
    daily_error = term(constants.daily_error) * same_time_of_day
    likeness: Array = term(constants.passing_weather) + term(constants.weekly_level) + daily_error
    return likeness


def _likeness_in_space(directions: Array, others: Array, constants: SondeConstants) -> Array:
    """Return the term in distance, with a row for each place and a column for each other."""
    x, y, z = directions[:, :, None] - others[:, None, :]
    half_chord = np.minimum(np.sqrt(x * x + y * y + z * z) / 2, 1)
    distance_km = 2 * EARTH_RADIUS_KM * _arcsine(half_chord)
    likeness: Array = np.exp(distance_km * (-1 / constants.reach_km))
    return likeness


def _arcsine(x: Array) -> Array:
    """Return arcsin x for x from 0 to 1. np.arcsin would take most of the time of a map."""
    angle: Array = np.pi / 2 - np.sqrt(1 - x) * polynomial(x, _ARCCOS_SERIES)
    return angle


def _directions(lat_deg: Array, lon_deg: Array) -> Array:
    """Return the unit vectors of some places, as three rows in single precision."""
    lat = single(lat_deg * RADIAN)
    lon = single(lon_deg * RADIAN)
    return np.array([cosine(lat) * cosine(lon), cosine(lat) * sine(lon), sine(lat)])


def _solve(lower: Array, values: Array) -> Array:
    """Return x from L Lᵀ x = values, by substitution in blocks. NumPy has no triangular solver."""
    blocks = list(chunks(len(values), _SOLVED_ROWS))
    x = values.astype(float)
    for rows in blocks:
        before = slice(rows.start)
        x[rows] = np.linalg.solve(lower[rows, rows], x[rows] - lower[rows, before] @ x[before])
    for rows in reversed(blocks):
        before = slice(rows.start)
        x[rows] = np.linalg.solve(lower[rows, rows].T, x[rows])
        x[before] -= x[rows] @ lower[rows, before]
    return x
