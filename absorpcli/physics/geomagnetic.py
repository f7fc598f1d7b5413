"""The earth's magnetic field, from Gauss-normalised spherical harmonics (ITU-R P.1239)."""

from collections.abc import Sequence

import numpy as np

from absorpcli.arrays import RADIAN, Array, chunks, cosine, sine, slope_angle
from absorpcli.physics.geometry import EARTH_RADIUS_KM, sin_cos
from absorpcli.physics.sun import Sky


def harmonics(sin_x: Array, cos_x: Array, degree: int) -> Array:
    """The rows 1, cos x, sin x, cos 2x, sin 2x and so on."""
    rows = np.empty((2 * degree + 1, sin_x.size))
    rows[0], rows[1], rows[2] = 1, cos_x, sin_x
    twice = 2 * rows[1]
    for row in range(3, len(rows)):
        np.multiply(twice, rows[row - 2], out=rows[row])
        if row != 4:  # sin 2x = 2 cos x sin x - sin 0
            rows[row] -= rows[max(row - 4, 0)]
    return rows


class GeomagneticField:
    """The field at one height. `terms` are rows of n, m, g and h in gauss, ordered by n and then m.

    Each component is a trigonometric polynomial in latitude as well as in longitude. The Legendre
    recursion therefore runs only once, on just enough latitudes to fix that polynomial. After that a
    place costs one matrix product, and the poles need no care.
    """

    def __init__(self, terms: Sequence[Sequence[float]], height_km: float) -> None:
        self.degree = degree = int(terms[-1][0])
        count = 2 * degree + 1
        s, c = sin_cos(2 * np.pi * np.arange(count) / count)
        legendre, zero = {(0, 0): (np.ones(count), np.zeros(count))}, (0, 0)
        samples = np.zeros((3, count, count))  # down, north, east; harmonic of longitude; latitude
        for *indices, g, h in terms:
            n, m = map(int, indices)
            if n == m:
                p, slope = legendre[n - 1, m - 1]
                p, slope = c * p, c * slope + s * p
            else:
                k = ((n - 1) ** 2 - m**2) / ((2 * n - 1) * (2 * n - 3))
                (p, slope), (p2, slope2) = legendre[n - 1, m], legendre.get((n - 2, m), zero)
                p, slope = s * p - k * p2, s * slope - c * p - k * slope2
            legendre[n, m] = p, slope
            r = (EARTH_RADIUS_KM / (EARTH_RADIUS_KM + height_km)) ** (n + 2)
            samples[:, max(2 * m - 1, 0)] += r * np.array(
                [(n + 1) * p * g, -slope * g, -m * p / c * h]
            )
            samples[:, 2 * m] += r * np.array([(n + 1) * p * h, -slope * h, m * p / c * g])
        basis = harmonics(s, c, degree)
        self.series = samples @ (
            basis.T / (basis**2).sum(axis=1)
        )  # the harmonics are orthogonal there
        (_, _, g10, _), (_, _, g11, h11) = terms[:2]
        self.axis = np.array([g11, h11, g10]) / np.sqrt(g10**2 + g11**2 + h11**2)

    def down_and_dip(self, sin_lat: Array, cos_lat: Array, lon_deg: Array) -> tuple[Array, Array]:
        """The downward component in gauss, and the dip in radians."""
        down, level_squared = self._components(sin_lat, cos_lat, lon_deg)
        return down, slope_angle(down, np.sqrt(level_squared))

    def strength_and_dip(
        self, sin_lat: Array, cos_lat: Array, lon_deg: Array
    ) -> tuple[Array, Array]:
        """The whole field in gauss, and the dip in radians."""
        down, level_squared = self._components(sin_lat, cos_lat, lon_deg)
        return np.sqrt(down * down + level_squared), slope_angle(down, np.sqrt(level_squared))

    def _components(self, sin_lat: Array, cos_lat: Array, lon_deg: Array) -> tuple[Array, Array]:
        """The downward component and the square of the level one."""
        sin_lat, cos_lat, lon = np.broadcast_arrays(sin_lat, cos_lat, lon_deg * RADIAN)
        down, north, east = components = np.empty((3, lon.size), lon.dtype)
        for rows in chunks(lon.size, 6000):  # so that the harmonics stay in the cache
            by_lat = harmonics(sin_lat[rows], cos_lat[rows], self.degree)
            by_lon = harmonics(sine(lon[rows]), cosine(lon[rows]), self.degree)
            for part in chunks(
                by_lat.shape[1], 1000
            ):  # and the product too, without waking BLAS's threads
                components[:, rows][:, part] = np.einsum(
                    "chp,hp->cp", self.series @ by_lat[:, part], by_lon[:, part]
                )
        return down, north * north + east * east


def latitude_about(axis: Array, sky: Sky) -> Array:
    """The latitude of the skies' places about another pole, in degrees."""
    (x, y, z), lon = axis.tolist(), sky.lon_deg * RADIAN
    latitude: Array = np.arcsin(
        np.clip(sky.cos_lat * (x * cosine(lon) + y * sine(lon)) + z * sky.sin_lat, -1, 1)
    )
    return latitude / RADIAN
