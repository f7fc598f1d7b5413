"""The earth's magnetic field, from Gauss-normalised spherical harmonics (ITU-R P.1239)."""

from collections.abc import Sequence

import numpy as np

from absorpcli.arrays import RADIAN, Array, chunks, cosine, product, sine, slope_angle
from absorpcli.physics.geometry import EARTH_RADIUS_KM, sin_cos
from absorpcli.physics.sun import Sky

_CACHED_PLACES = 9000  # at a time, so that their harmonics stay in the processor's cache


def harmonics(sin_x: Array, cos_x: Array, degree: int) -> Array:
    """Return the rows 1, cos x, sin x, cos 2x, sin 2x and so on up to `degree`, by recursion."""
    rows = np.empty((2 * degree + 1, sin_x.size))
    rows[0] = 1
    rows[1] = cos_x
    rows[2] = sin_x
    twice_cos = 2 * rows[1]
    for row in range(3, len(rows)):
        np.multiply(twice_cos, rows[row - 2], out=rows[row])
        if row != 4:  # sin 2x = 2 cos x sin x - sin 0
            rows[row] -= rows[max(row - 4, 0)]
    return rows


class GeomagneticField:
    """The field at one height. `terms` are rows of n, m, g and h in gauss, ordered by n and then m.

    Each component is a trigonometric polynomial in latitude as well as in longitude. The Legendre
    recursion therefore runs only once, on just enough latitudes to fix that polynomial. After that
    a place costs one matrix product, and the poles need no care.
    """

    def __init__(self, terms: Sequence[Sequence[float]], height_km: float) -> None:
        self.degree = int(terms[-1][0])
        count = 2 * self.degree + 1
        sin_lat, cos_lat = sin_cos(2 * np.pi * np.arange(count) / count)
        samples = _sample_components(terms, height_km, sin_lat, cos_lat)
        basis = harmonics(sin_lat, cos_lat, self.degree)  # orthogonal on these latitudes
        self._series = samples.reshape(-1, count) @ (basis.T / (basis**2).sum(axis=1))

        (_, _, g10, _), (_, _, g11, h11) = terms[:2]
        self.dipole_axis = np.array([g11, h11, g10]) / np.sqrt(g10**2 + g11**2 + h11**2)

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
        components = np.empty((3, lon.size), lon.dtype)
        for rows in chunks(lon.size, _CACHED_PLACES):
            by_lat = harmonics(sin_lat[rows], cos_lat[rows], self.degree)
            by_lon = harmonics(sine(lon[rows]), cosine(lon[rows]), self.degree)
            by_harmonic = product(self._series, by_lat).reshape(3, len(by_lon), -1)
            components[:, rows] = np.einsum("chp,hp->cp", by_harmonic, by_lon)
        down, north, east = components
        return down, north * north + east * east


def _sample_components(
    terms: Sequence[Sequence[float]], height_km: float, sin_lat: Array, cos_lat: Array
) -> Array:
    """Return the field by component (down, north, east), harmonic of longitude and latitude."""
    count = len(sin_lat)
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
        with_cosine = [(n + 1) * p * g, -slope * g, -m * p / cos_lat * h]
        with_sine = [(n + 1) * p * h, -slope * h, m * p / cos_lat * g]
        samples[:, max(2 * m - 1, 0)] += fall * np.array(with_cosine)
        samples[:, 2 * m] += fall * np.array(with_sine)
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
