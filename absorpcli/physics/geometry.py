"""The geometry of a path: its great circle on the ground, and the hops of a ray above it."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, sine, wrap

EARTH_RADIUS_KM = 6371.0
_SAME_POINT = 1e-10  # in earth radii

Vector = tuple[Array, Array, Array]  # towards 0°N 0°E, towards 0°N 90°E, and to the north pole


class Track(NamedTuple):
    """A path on the ground, known by its midpoint and its length.

    `east` and `north` are the unit vector that points to the receiver there. Both are 0 if the path
    has no ends, or no length.
    """

    lat_deg: Array
    lon_deg: Array
    distance_km: Array
    east: Array
    north: Array

    @property
    def has_ends(self) -> bool:
        return bool(self.east.any() or self.north.any())


class Ray(NamedTuple):
    """The geometry of a ray of equal hops."""

    hops: Array
    height_km: Array  # of the mirror
    elevation_deg: Array  # at which it leaves the ground
    sec_i: Array  # the secant of its angle of incidence on the absorbing layer
    crossing_km: Array  # the ground range from either end of a hop to the absorbing layer


STRAIGHT_UP = Ray(
    hops=np.ones(1),
    height_km=np.array([110.0]),
    elevation_deg=np.array([90.0]),
    sec_i=np.ones(1),
    crossing_km=np.zeros(1),
)


def sin_cos(angle: Array) -> tuple[Array, Array]:
    """Return both in full precision, since a short path is the small difference of two places."""
    return np.sin(angle), np.cos(angle)


def unit_vector(lat_deg: Array, lon_deg: Array) -> Vector:
    """Return the direction of a place from the centre of the earth."""
    sin_lat, cos_lat = sin_cos(lat_deg * RADIAN)
    sin_lon, cos_lon = sin_cos(lon_deg * RADIAN)
    return cos_lat * cos_lon, cos_lat * sin_lon, sin_lat


def great_circle(
    tx_lat: Array, tx_lon: Array, rx_lat: Array, rx_lon: Array, long_path: Array
) -> Track:
    """Return the track between two places: the short way, or where `long_path` is 1 the long one.

    It is built from the sum and the difference of their vectors, so it is the same from either end.
    """
    ends = list(zip(unit_vector(tx_lat, tx_lon), unit_vector(rx_lat, rx_lon), strict=True))
    x, y, z = (tx + rx for tx, rx in ends)  # towards the midpoint
    dx, dy, dz = (rx - tx for tx, rx in ends)
    chord = np.sqrt(dx * dx + dy * dy + dz * dz)
    sum_length = np.sqrt(x * x + y * y + z * z)
    distance_km = 2 * EARTH_RADIUS_KM * np.arctan2(chord, sum_length)

    are_antipodes = sum_length < _SAME_POINT
    if are_antipodes.any():
        choices = zip(_midpoint_of_antipodes((dx, dy, dz)), (x, y, z), strict=True)
        x, y, z = (np.where(are_antipodes, chosen, usual) for chosen, usual in choices)
    if long_path.any():
        x, y, z = (np.where(long_path, -each, each) for each in (x, y, z))
        distance_km = np.where(long_path, 2 * np.pi * EARTH_RADIUS_KM - distance_km, distance_km)

    lat = np.arctan2(z, np.hypot(x, y))
    lon = np.arctan2(y + 0, x + 0)  # adding 0 drops a zero's sign, which would turn a pole about
    sin_lat, cos_lat = sin_cos(lat)
    sin_lon, cos_lon = sin_cos(lon)
    are_apart = chord > _SAME_POINT
    chord = np.maximum(chord, _SAME_POINT)
    east = (cos_lon * dy - sin_lon * dx) / chord * are_apart
    north = (cos_lat * dz - sin_lat * (cos_lon * dx + sin_lon * dy)) / chord
    north = np.where(are_apart, north, long_path)  # the long way to the same place is a meridian

    # Rounding keeps a midpoint on the equator from landing a hair to the south, in another season.
    lat_deg = np.round(lat / RADIAN, 9) + 0
    lon_deg = np.round(lon / RADIAN, 9) + 0
    return Track(lat_deg, lon_deg, distance_km, east, north)


def _midpoint_of_antipodes(chord: Vector) -> Vector:
    """Return a midpoint where every way is as short: over the north pole, or along Greenwich."""
    dx, dy, dz = chord
    are_poles = np.hypot(dx, dy) < _SAME_POINT
    return np.where(are_poles, 1, -dz * dx), np.where(are_poles, 0, -dz * dy), dx * dx + dy * dy


def bearing_deg(track: Track, start_lat: Array, start_lon: Array) -> Array:
    """Return the track's bearing at its start, clockwise from north; 0 if it has no length."""
    middle_lat = track.lat_deg * RADIAN
    half_arc = track.distance_km / (2 * EARTH_RADIUS_KM)
    sin_arc = sine(half_arc)
    cos_arc = cosine(half_arc)

    # The track's direction at its start, with x out of the earth's axis at the midpoint's meridian.
    x = sin_arc * cosine(middle_lat) - cos_arc * track.north * sine(middle_lat)
    y = cos_arc * track.east
    z = sin_arc * sine(middle_lat) + cos_arc * track.north * cosine(middle_lat)

    turn = (start_lon - track.lon_deg) * RADIAN
    east = y * cosine(turn) - x * sine(turn)
    outward = x * cosine(turn) + y * sine(turn)
    north = z * cosine(start_lat * RADIAN) - sine(start_lat * RADIAN) * outward
    degrees = wrap(np.round(np.arctan2(east, north) / RADIAN, 3), 360)
    bearing: Array = degrees * (track.distance_km > 1e-3)
    return bearing


def separation_km(
    lat_deg: Array, lon_deg: Array, other_lat_deg: float, other_lon_deg: float
) -> Array:
    """Return the great-circle distance from each of some places to one other."""
    places = unit_vector(lat_deg, lon_deg)
    other = unit_vector(np.array(other_lat_deg), np.array(other_lon_deg))
    chord = np.sqrt(sum((a - b) ** 2 for a, b in zip(places, other, strict=True)))
    distance_km: Array = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1))
    return distance_km


def longest_hop_km(height_km: Array, elevation_deg: float = 0) -> Array:
    """Return the hop of a ray that leaves at this elevation, under a mirror at this height."""
    elevation = elevation_deg * RADIAN
    sin_incidence = EARTH_RADIUS_KM * np.cos(elevation) / (EARTH_RADIUS_KM + height_km)
    hop_km: Array = 2 * EARTH_RADIUS_KM * (np.arccos(sin_incidence) - elevation)
    return hop_km


def flat_ray(distance_km: Array, hops: Array, height_km: Array, crossing_height_km: float) -> Ray:
    """Return a ray's geometry over a flat earth (Kotadia et al. 1986, Eq. 8)."""
    half_hop_km = distance_km / hops / 2
    return Ray(
        hops,
        height_km,
        elevation_deg=np.arctan2(height_km, half_hop_km) / RADIAN,
        sec_i=np.sqrt(1 + (half_hop_km / height_km) ** 2),
        crossing_km=half_hop_km * np.minimum(crossing_height_km / height_km, 1),
    )


def curved_ray(
    distance_km: Array,
    hops: Array,
    height_km: Array,
    crossing_height_km: float,
    incidence_height_km: float,
) -> Ray:
    """Return a ray's geometry over a sphere (ITU-R P.533).

    A hop that is too long for its mirror has a negative elevation.
    """
    radius_km = EARTH_RADIUS_KM
    half_hop_km = distance_km / hops / 2
    sin_half, cos_half = sin_cos(half_hop_km / radius_km)
    elevation = np.arctan2(cos_half - radius_km / (radius_km + height_km), sin_half)

    closest_km = radius_km * np.cos(elevation)  # of the ray's line to the centre of the earth
    crossing_incidence = np.arcsin(closest_km / (radius_km + crossing_height_km))
    crossing_km = radius_km * (np.pi / 2 - elevation - crossing_incidence)
    sin_incidence = closest_km / (radius_km + incidence_height_km)
    return Ray(
        hops,
        height_km,
        elevation_deg=elevation / RADIAN,
        sec_i=1 / np.sqrt(1 - sin_incidence**2),
        crossing_km=np.minimum(crossing_km, half_hop_km),
    )
