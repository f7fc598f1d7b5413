"""Great circles on the ground, and the ray above them."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, sine, wrap

EARTH_RADIUS_KM = 6371.0
_SAME_POINT = 1e-10  # in earth radii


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


STRAIGHT_UP = Ray(*np.array([[1.0], [110], [90], [1], [0]]))


def sin_cos(angle: Array) -> tuple[Array, Array]:
    """In full precision, since a short path is the small difference of two places."""
    return np.sin(angle), np.cos(angle)


def unit_vector(lat_deg: Array, lon_deg: Array) -> tuple[Array, Array, Array]:
    sin_lat, cos_lat = sin_cos(lat_deg * RADIAN)
    sin_lon, cos_lon = sin_cos(lon_deg * RADIAN)
    return cos_lat * cos_lon, cos_lat * sin_lon, sin_lat


def great_circle(
    tx_lat: Array, tx_lon: Array, rx_lat: Array, rx_lon: Array, long_path: Array
) -> Track:
    """The short or the long way between two places. Sums and differences make it the same from either end."""
    ends = list(zip(unit_vector(tx_lat, tx_lon), unit_vector(rx_lat, rx_lon), strict=True))
    x, y, z = (tx + rx for tx, rx in ends)
    dx, dy, dz = (rx - tx for tx, rx in ends)
    chord, middle = np.sqrt(dx * dx + dy * dy + dz * dz), np.sqrt(x * x + y * y + z * z)
    distance_km = 2 * EARTH_RADIUS_KM * np.arctan2(chord, middle)
    if (
        opposite := middle < _SAME_POINT
    ).any():  # every way is as short: go over the north pole, or along Greenwich
        polar = opposite & (np.hypot(dx, dy) < _SAME_POINT)
        northmost = np.where(polar, 1, -dz * dx), np.where(polar, 0, -dz * dy), dx * dx + dy * dy
        x, y, z = (np.where(opposite, *pair) for pair in zip(northmost, (x, y, z), strict=True))
    if long_path.any():
        x, y, z = (np.where(long_path, -each, each) for each in (x, y, z))
        distance_km = np.where(long_path, 2 * np.pi * EARTH_RADIUS_KM - distance_km, distance_km)
    lat, lon = (
        np.arctan2(z, np.hypot(x, y)),
        np.arctan2(y + 0, x + 0),
    )  # a zero's sign must not turn the pole
    (sin_lat, cos_lat), (sin_lon, cos_lon) = sin_cos(lat), sin_cos(lon)
    apart, chord = chord > _SAME_POINT, np.maximum(chord, _SAME_POINT)
    east = (cos_lon * dy - sin_lon * dx) / chord * apart
    # The long way from a place to itself runs along its meridian.
    north = np.where(
        apart, (cos_lat * dz - sin_lat * (cos_lon * dx + sin_lon * dy)) / chord, long_path
    )
    # Rounding keeps a midpoint on the equator from landing a hair to the south, in the other season.
    return Track(
        np.round(lat / RADIAN, 9) + 0, np.round(lon / RADIAN, 9) + 0, distance_km, east, north
    )


def bearing_deg(track: Track, tx_lat: Array, tx_lon: Array) -> Array:
    """Where the transmitter's antenna points, clockwise from north; 0 on a path of no length."""
    lat, turn = track.lat_deg * RADIAN, (tx_lon - track.lon_deg) * RADIAN
    sin_arc, cos_arc = (wave(track.distance_km / (2 * EARTH_RADIUS_KM)) for wave in (sine, cosine))
    # The track's direction at its start, with x out of the earth's axis at the midpoint's longitude.
    x = sin_arc * cosine(lat) - cos_arc * track.north * sine(lat)
    y = cos_arc * track.east
    z = sin_arc * sine(lat) + cos_arc * track.north * cosine(lat)
    east = y * cosine(turn) - x * sine(turn)
    north = z * cosine(tx_lat * RADIAN) - sine(tx_lat * RADIAN) * (
        x * cosine(turn) + y * sine(turn)
    )
    degrees: Array = wrap(np.round(np.arctan2(east, north) / RADIAN, 3), 360) * (
        track.distance_km > 1e-3
    )
    return degrees


def separation_km(
    lat_deg: Array, lon_deg: Array, other_lat_deg: float, other_lon_deg: float
) -> Array:
    others = unit_vector(np.array(other_lat_deg), np.array(other_lon_deg))
    chord_squared = sum(
        (a - b) ** 2 for a, b in zip(unit_vector(lat_deg, lon_deg), others, strict=True)
    )
    distance_km: Array = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(np.sqrt(chord_squared) / 2, 1))
    return distance_km


def longest_hop_km(height_km: Array, elevation_deg: float = 0) -> Array:
    """The hop of a ray that leaves at this elevation."""
    elevation = elevation_deg * RADIAN
    arc = np.arccos(EARTH_RADIUS_KM * np.cos(elevation) / (EARTH_RADIUS_KM + height_km)) - elevation
    hop_km: Array = 2 * EARTH_RADIUS_KM * arc
    return hop_km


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
    distance_km: Array,
    hops: Array,
    height_km: Array,
    crossing_height_km: float,
    incidence_height_km: float,
) -> Ray:
    """Hops over a sphere (ITU-R P.533). A hop too long for its mirror has a negative elevation."""
    radius, half_km = EARTH_RADIUS_KM, distance_km / hops / 2
    sin_half, cos_half = sin_cos(half_km / radius)
    elevation = np.arctan2(cos_half - radius / (radius + height_km), sin_half)
    reach_km = radius * np.cos(elevation)  # sin i at height z is this over (radius + z)
    crossing_km = radius * (
        np.pi / 2 - elevation - np.arcsin(reach_km / (radius + crossing_height_km))
    )
    return Ray(
        hops,
        height_km,
        elevation_deg=elevation / RADIAN,
        sec_i=1 / np.sqrt(1 - (reach_km / (radius + incidence_height_km)) ** 2),
        crossing_km=np.minimum(crossing_km, half_km),
    )
