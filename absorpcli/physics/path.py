"""Great circles on the ground, and the ray above them."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array

EARTH_RADIUS_KM = 6371.0


class Track(NamedTuple):
    """A path's midpoint, its length, and its heading there as a unit vector (zero if it has no ends)."""

    lat_deg: Array
    lon_deg: Array
    distance_km: Array
    east: Array
    north: Array

    @property
    def has_ends(self) -> bool:
        return bool(self.east.any() or self.north.any())


class Ray(NamedTuple):
    """The geometry of a path's equal hops."""

    hops: Array
    height_km: Array
    elevation_deg: Array
    sec_i: Array
    crossing_km: Array  # the ground range from either end of a hop to the absorbing layer


def sin_cos(angle: Array) -> tuple[Array, Array]:
    """In full precision, since a short path is the small difference of two places."""
    return np.sin(angle), np.cos(angle)


def unit_vector(lat_deg: Array, lon_deg: Array) -> tuple[Array, Array, Array]:
    sin_lat, cos_lat = sin_cos(lat_deg * RADIAN)
    sin_lon, cos_lon = sin_cos(lon_deg * RADIAN)
    return cos_lat * cos_lon, cos_lat * sin_lon, sin_lat


def great_circle(tx_lat: Array, tx_lon: Array, rx_lat: Array, rx_lon: Array) -> Track:
    """The short way between two places. Sums and differences make it the same from either end."""
    ends = list(zip(unit_vector(tx_lat, tx_lon), unit_vector(rx_lat, rx_lon), strict=True))
    x, y, z = (tx + rx for tx, rx in ends)
    dx, dy, dz = (rx - tx for tx, rx in ends)
    chord = np.sqrt(dx * dx + dy * dy + dz * dz)
    distance_km = 2 * EARTH_RADIUS_KM * np.arctan2(chord, np.sqrt(x * x + y * y + z * z))
    lat, lon = np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)
    (sin_lat, cos_lat), (sin_lon, cos_lon) = sin_cos(lat), sin_cos(lon)
    chord = np.maximum(chord, 1e-30)
    east = (cos_lon * dy - sin_lon * dx) / chord
    north = (cos_lat * dz - sin_lat * (cos_lon * dx + sin_lon * dy)) / chord
    # Rounding keeps a midpoint on the equator from landing a hair to the south, in the other season.
    return Track(np.round(lat / RADIAN, 9) + 0, np.round(lon / RADIAN, 9) + 0, distance_km, east, north)


def separation_km(lat_deg: Array, lon_deg: Array, other_lat_deg: float, other_lon_deg: float) -> Array:
    others = unit_vector(np.array(other_lat_deg), np.array(other_lon_deg))
    chord_squared = sum((a - b) ** 2 for a, b in zip(unit_vector(lat_deg, lon_deg), others, strict=True))
    distance_km: Array = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(np.sqrt(chord_squared) / 2, 1))
    return distance_km


def point_along(track: Track, from_midpoint_km: Array) -> tuple[Array, Array]:
    """Latitude and longitude of a point on the track; the midpoint, if the track has no heading."""
    sin_lat, cos_lat = sin_cos(track.lat_deg * RADIAN)
    sin_arc, cos_arc = sin_cos(from_midpoint_km / EARTH_RADIUS_KM)
    x = cos_arc * cos_lat - sin_arc * track.north * sin_lat
    y = sin_arc * track.east
    z = cos_arc * sin_lat + sin_arc * track.north * cos_lat
    return np.round(np.arctan2(z, np.hypot(x, y)) / RADIAN, 9), track.lon_deg + np.arctan2(y, x) / RADIAN


def longest_hop_km(height_km: Array) -> Array:
    """The hop of a ray that leaves along the horizon."""
    return 2 * EARTH_RADIUS_KM * np.arccos(EARTH_RADIUS_KM / (EARTH_RADIUS_KM + height_km))


def flat_ray(distance_km: Array, hops: Array, height_km: Array, crossing_height_km: float) -> Ray:
    """Hops over a flat earth (Kotadia et al. 1986, Eq. 8)."""
    half_km = distance_km / hops / 2
    return Ray(
        hops,
        height_km,
        elevation_deg=np.arctan2(height_km, half_km) / RADIAN,
        sec_i=np.sqrt(1 + (half_km / height_km) ** 2),
        crossing_km=half_km * np.minimum(crossing_height_km / height_km, 1),
    )


def curved_ray(
    distance_km: Array, hops: Array, height_km: Array, crossing_height_km: float, incidence_height_km: float
) -> Ray:
    """Hops over a sphere (ITU-R P.533). A hop too long for its mirror has a negative elevation."""
    radius, half_km = EARTH_RADIUS_KM, distance_km / hops / 2
    sin_half, cos_half = sin_cos(half_km / radius)
    elevation = np.arctan2(cos_half - radius / (radius + height_km), sin_half)
    reach_km = radius * np.cos(elevation)  # sin i at height z is this over (radius + z)
    crossing_km = radius * (np.pi / 2 - elevation - np.arcsin(reach_km / (radius + crossing_height_km)))
    return Ray(
        hops,
        height_km,
        elevation_deg=elevation / RADIAN,
        sec_i=1 / np.sqrt(1 - (reach_km / (radius + incidence_height_km)) ** 2),
        crossing_km=np.minimum(crossing_km, half_km),
    )
