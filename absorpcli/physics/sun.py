"""Where the sun stands.

Monthly values mixed for a date. A season is 0 on 15 January, 1 on 15 February, and so on up to 12.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, sine, slope_angle, wrap
from absorpcli.physics.geometry import EARTH_RADIUS_KM, Track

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
    return Sky(
        lat_deg,
        lon_deg,
        sin_lat,
        cos_lat,
        np.arcsin(sin_declination),
        hour_angle,
        level,
        swing,
        cos_chi,
    )


def sky_along(
    sky: Sky, track: Track, from_midpoint_km: Array, spread: Callable[[Array], Array]
) -> Sky:
    """The sky at the same moment over other points of the tracks. `spread` takes each track's value to its points."""
    arc = from_midpoint_km / EARTH_RADIUS_KM
    sin_arc, cos_arc = sine(arc), cosine(arc)
    x = cos_arc * spread(sky.cos_lat) - sin_arc * spread(track.north * sky.sin_lat)
    y = (
        sin_arc * spread(track.east) + 0
    )  # no negative zero, which would turn the other way over a pole
    sin_lat = cos_arc * spread(sky.sin_lat) + sin_arc * spread(track.north * sky.cos_lat)
    cos_lat, turn = np.sqrt(x * x + y * y), np.arctan2(y, x)
    hour_angle = spread(sky.hour_angle) + turn
    level, swing = (
        sin_lat * spread(sine(sky.declination)),
        cos_lat * spread(cosine(sky.declination)),
    )
    cos_chi = np.clip(level + swing * cosine(hour_angle), -1, 1)
    lat_deg, lon_deg = slope_angle(sin_lat, cos_lat) / RADIAN, spread(sky.lon_deg) + turn / RADIAN
    return Sky(
        lat_deg,
        lon_deg,
        sin_lat,
        cos_lat,
        spread(sky.declination),
        hour_angle,
        level,
        swing,
        cos_chi,
    )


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


def neighbouring_months(season: Array) -> Iterator[tuple[Array, Array]]:
    """The months (0-11) whose 15ths lie on either side, each with its share."""
    whole = np.floor(season)
    before, share = whole.astype(np.intp), season - whole
    yield before, 1 - share
    if share.any():
        yield np.where(before == 11, 0, before + 1), share


def mix_months(season: Array, monthly: Callable[[Array], Array]) -> Array:
    """A monthly value, mixed linearly between the 15ths."""
    first, *other = (share * monthly(month) for month, share in neighbouring_months(season))
    mixed: Array = sum(other, first)
    return mixed


def mix_maps(season: Array, for_rows: Callable[[Array | slice], Callable[[int], Array]]) -> Array:
    """The same for maps, which come a month at a time. Only the months that have a share are asked for.

    `for_rows` prepares some rows, and gives the function of the month. The rows are the last axis of its result.
    """
    before = season.astype(np.intp)
    months = np.flatnonzero(np.bincount(before)).tolist()
    mixed = None
    for month in months:
        rows = slice(None) if len(months) == 1 else np.flatnonzero(before == month)
        in_month, share = for_rows(rows), season[rows] - month
        values = in_month(month)
        if share.any():
            values = values + share * (in_month((month + 1) % 12) - values)
        if len(months) == 1:
            return values
        mixed = np.empty((*values.shape[:-1], len(season))) if mixed is None else mixed
        mixed[..., rows] = values
    assert mixed is not None
    return mixed


def half_a_year_on(season: Array, rows: Array) -> Array:
    """The same season in the other hemisphere, on the given rows."""
    shifted: Array = season + rows * season.dtype.type(6)
    return np.where(shifted >= 12, shifted - 12, shifted)
