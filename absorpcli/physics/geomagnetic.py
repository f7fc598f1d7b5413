"""The earth's magnetic field, from Gauss-normalised spherical harmonics (ITU-R P.1239)."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from absorpcli.arrays import RADIAN, Array, chunks, cosine, powers, product, sine, slope_angle
from absorpcli.physics.geometry import EARTH_RADIUS_KM, sin_cos
from absorpcli.physics.sun import HOUR_RADIANS, Sky

_CACHED_PLACES = 4000  # at a time, so that their terms stay in the processor's cache


class GeomagneticField:
    """The field at one height. `terms` are rows of n, m, g and h in gauss, ordered by n and then m.

    Each component is a polynomial in the sines and cosines of latitude and longitude. The Legendre
    recursion therefore runs only once, on a grid of just enough places to fix that polynomial.
    After that a place costs one matrix product, and the poles need no care.
    """

    def __init__(self, terms: Sequence[Sequence[float]], height_km: float) -> None:
        self._terms = terms
        self._height_km = height_km
        self.degree = int(terms[-1][0])
        (_, _, g10, _), (_, _, g11, h11) = terms[:2]
        self.dipole_axis = np.array([g11, h11, g10]) / np.sqrt(g10**2 + g11**2 + h11**2)

    @cached_property
    def _series(self) -> Array:
        """The polynomials' coefficients, by component and term of longitude, then of latitude."""
        count = 2 * self.degree + 1
        angles = 2 * np.pi * np.arange(count) / count  # the grid's latitudes, and its longitudes
        samples = _sample_components(self._terms, self._height_km, angles)
        to_coefficients = np.linalg.inv(_angle_terms(*sin_cos(angles), self.degree))
        series: Array = to_coefficients.T @ samples @ to_coefficients
        return series.reshape(-1, count)

    def down_and_dip(self, sky: Sky) -> tuple[Array, Array]:
        """Return the downward component in gauss and the dip in radians, at the skies' places."""
        down, horizontal_squared = self._components(sky)
        return down, slope_angle(down, np.sqrt(horizontal_squared))

    def strength_and_dip(self, sky: Sky) -> tuple[Array, Array]:
        """Return the whole field in gauss and the dip in radians, at the skies' places."""
        down, horizontal_squared = self._components(sky)
        strength = np.sqrt(down * down + horizontal_squared)
        return strength, slope_angle(down, np.sqrt(horizontal_squared))

    def _components(self, sky: Sky) -> tuple[Array, Array]:
        """Return the downward component, and the square of the horizontal one."""
        sin_lat, cos_lat, lon = np.broadcast_arrays(sky.sin_lat, sky.cos_lat, sky.lon_deg * RADIAN)
        sin_lon = sine(lon)
        cos_lon = cosine(lon)
        components = np.empty((3, lon.size), lon.dtype)
        for rows in chunks(lon.size, _CACHED_PLACES):
            by_lat = _angle_terms(sin_lat[rows], cos_lat[rows], self.degree)
            by_lon = _angle_terms(sin_lon[rows], cos_lon[rows], self.degree)
            factors = product(self._series, by_lat).reshape(3, len(by_lon), -1)
            components[:, rows] = np.einsum("ctp,tp->cp", factors, by_lon)
        down, north, east = components
        return down, north * north + east * east


def _angle_terms(sin_x: Array, cos_x: Array, degree: int) -> Array:
    """Return rows of which every harmonic of x up to `degree` is a weighted sum.

    They are the powers of cos x from 0 to `degree`, and then all but the last of those times sin x.
    """
    terms = np.empty((2 * degree + 1, sin_x.size))
    cos_powers = powers(cos_x, out=terms[: degree + 1])
    np.multiply(cos_powers[:-1], sin_x.astype(float, copy=False), out=terms[degree + 1 :])
    return terms


def _sample_components(terms: Sequence[Sequence[float]], height_km: float, angles: Array) -> Array:
    """Return the field by component (down, north, east), longitude and latitude.

    The `angles`, in radians, serve both as the longitudes and as the latitudes.
    """
    count = len(angles)
    sin_lat, cos_lat = sin_cos(angles)
    lon = angles[:, None]
    samples = np.zeros((3, count, count))
    legendre = {(0, 0): (np.ones(count), np.zeros(count))}  # P(n, m), and its slope in colatitude
    for degree, order, g, h in terms:
        n = int(degree)
        m = int(order)
        if n == m:
            previous, previous_slope = legendre[n - 1, m - 1]
            p = cos_lat * previous
            slope = cos_lat * previous_slope + sin_lat * previous
        else:
            weight = ((n - 1) ** 2 - m**2) / ((2 * n - 1) * (2 * n - 3))
            previous, previous_slope = legendre[n - 1, m]
            earlier, earlier_slope = legendre.get((n - 2, m), (0, 0))
            p = sin_lat * previous - weight * earlier
            slope = sin_lat * previous_slope - cos_lat * previous - weight * earlier_slope
        legendre[n, m] = p, slope

        fall = (EARTH_RADIUS_KM / (EARTH_RADIUS_KM + height_km)) ** (n + 2)
        sin_lon, cos_lon = sin_cos(m * lon)
        in_phase = fall * (g * cos_lon + h * sin_lon)
        in_quadrature = fall * (g * sin_lon - h * cos_lon)
        samples[0] += (n + 1) * p * in_phase
        samples[1] -= slope * in_phase
        samples[2] += m * p / cos_lat * in_quadrature
    return samples


def sin_latitude_about(axis: Array, sky: Sky) -> Array:
    """Return the sine of the latitude of the skies' places about another pole, a unit vector."""
    x, y, z = axis.tolist()
    lon = sky.lon_deg * RADIAN
    along_axis: Array = sky.cos_lat * (x * cosine(lon) + y * sine(lon)) + z * sky.sin_lat
    return along_axis


def latitude_about(axis: Array, sky: Sky) -> Array:
    """Return that latitude itself, in degrees."""
    latitude: Array = np.arcsin(np.clip(sin_latitude_about(axis, sky), -1, 1))
    return latitude / RADIAN


def magnetic_time_hours(pole_lat_deg: float, pole_lon_deg: float, sky: Sky) -> Array:
    """Return the magnetic local time at the skies' places, in hours and give or take whole days.

    It is 12 plus the angle from the sun to the place, eastwards about a dipole's northern pole.
    """
    sin_pole = math.sin(pole_lat_deg * RADIAN)
    cos_pole = math.cos(pole_lat_deg * RADIAN)

    def magnetic_longitude(sin_lat: Array, cos_lat: Array, east_of_pole: Array) -> Array:
        along_meridian = sin_pole * cos_lat * cosine(east_of_pole) - cos_pole * sin_lat
        longitude: Array = np.arctan2(cos_lat * sine(east_of_pole), along_meridian)
        return longitude

    east_of_pole = (sky.lon_deg - pole_lon_deg) * RADIAN
    place = magnetic_longitude(sky.sin_lat, sky.cos_lat, east_of_pole)
    sun = magnetic_longitude(
        sine(sky.declination), cosine(sky.declination), east_of_pole - sky.hour_angle
    )
    hours: Array = 12 + (place - sun) / HOUR_RADIANS
    return hours
