"""Where the sun stands."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, sine, slope_angle, wrap
from absorpcli.physics.path import EARTH_RADIUS_KM, Track

J2000_DAYS = 10957.5  # 2000-01-01 12:00, in days since 1970


class Sky(NamedTuple):
    """A place and the sun above it. Angles without a unit are in radians."""

    lat_deg: Array
    lon_deg: Array
    sin_lat: Array
    cos_lat: Array
    declination: Array
    hour_angle: Array
    level: Array  # cos χ = level + swing · cos(hour angle)
    swing: Array
    cos_chi: Array


def almanac(time_days: Array) -> tuple[Array, Array]:
    """The sine of the sun's declination, and the equation of time in radians.

    These are the Astronomical Almanac's low-precision formulae, good to about 0.01°. Single precision
    adds 0.0001° to that and makes the sines ten times faster.
    """
    days = time_days - J2000_DAYS
    mean_longitude = (wrap(280.460 + 0.9856474 * days, 360) * RADIAN).astype(np.float32)
    anomaly = (wrap(357.528 + 0.9856003 * days, 360) * RADIAN).astype(np.float32)
    obliquity = ((23.439 - 4e-7 * days) * RADIAN).astype(np.float32)
    centre = (1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly)) * RADIAN
    longitude = mean_longitude + centre
    y = np.sin(obliquity / 2) ** 2 / np.cos(obliquity / 2) ** 2
    equation_of_time = y * np.sin(2 * longitude) - y * y / 2 * np.sin(4 * longitude) - centre
    return (np.sin(obliquity) * np.sin(longitude)).astype(float), equation_of_time.astype(float)


def sky_at(time_days: Array, lat_deg: Array, lon_deg: Array) -> Sky:
    """The sky at a time in UTC days since 1970. χ is the geometric zenith angle, with no refraction."""
    sin_declination, equation_of_time = almanac(time_days)
    sin_lat, cos_lat = sine(lat_deg * RADIAN), np.abs(cosine(lat_deg * RADIAN))
    hour_angle = (mean_time_hours(time_days, lon_deg) - 12) * (15 * RADIAN) + equation_of_time
    level = sin_lat * sin_declination
    swing = cos_lat * np.sqrt(1 - sin_declination**2)
    cos_chi = np.clip(level + swing * cosine(hour_angle), -1, 1)
    return Sky(lat_deg, lon_deg, sin_lat, cos_lat, np.arcsin(sin_declination), hour_angle, level, swing, cos_chi)


def sky_along(sky: Sky, track: Track, from_midpoint_km: Array, spread: Callable[[Array], Array]) -> Sky:
    """The sky at the same moment over other points of the tracks. `spread` takes each track's value to its points."""
    arc = from_midpoint_km / EARTH_RADIUS_KM
    sin_arc, cos_arc = sine(arc), cosine(arc)
    x = cos_arc * spread(sky.cos_lat) - sin_arc * spread(track.north * sky.sin_lat)
    y = sin_arc * spread(track.east) + 0  # no negative zero, which would turn the other way over a pole
    sin_lat = cos_arc * spread(sky.sin_lat) + sin_arc * spread(track.north * sky.cos_lat)
    cos_lat, turn = np.sqrt(x * x + y * y), np.arctan2(y, x)
    hour_angle = spread(sky.hour_angle) + turn
    level, swing = sin_lat * spread(sine(sky.declination)), cos_lat * spread(cosine(sky.declination))
    cos_chi = np.clip(level + swing * cosine(hour_angle), -1, 1)
    lat_deg, lon_deg = slope_angle(sin_lat, cos_lat) / RADIAN, spread(sky.lon_deg) + turn / RADIAN
    return Sky(lat_deg, lon_deg, sin_lat, cos_lat, spread(sky.declination), hour_angle, level, swing, cos_chi)


def sky_on_fifteenths(mean_time_hours: Array, lat_deg: float) -> Sky:
    """The sky of a typical mid-month at these local mean times, which have a row a month or one for all."""
    days = np.round(14 + np.arange(12)[:, None] * 365.25 / 12)
    return sky_at(days + mean_time_hours / 24, np.array(lat_deg), np.array(0))


def mean_time_hours(time_days: Array, lon_deg: Array) -> Array:
    """Local mean time, 0-24."""
    return wrap(time_days + lon_deg / 360, 1) * 24


def lagged_cos_chi(sky: Sky, lag_minutes: float) -> Array:
    """cos χ as it was some minutes earlier. A cos χ that was given with no time stands as it is."""
    if not lag_minutes:
        return sky.cos_chi
    earlier = sky.level + sky.swing * cosine(sky.hour_angle - lag_minutes / 4 * RADIAN)
    return np.where(np.isnan(earlier), sky.cos_chi, earlier)


def hours_since_sunset(sky: Sky) -> Array:
    """For a sun below the horizon; infinite in polar night."""
    cos_sunset = -sky.level / np.maximum(sky.swing, 1e-12)
    since = wrap(sky.hour_angle - np.arccos(np.clip(cos_sunset, -1, 1)), 2 * np.pi, -1e-6)
    return np.where(cos_sunset < 1, since / (15 * RADIAN), np.inf)
