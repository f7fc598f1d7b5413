"""The sun through the day and the year: where it stands, and monthly values mixed for a date.

Times are UTC days since 1970. A *season* is 0 on 15 January, 1 on 15 February, and so on up to 12.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, chunks, cosine, sine, single, slope_angle, wrap
from absorpcli.physics.geometry import EARTH_RADIUS_KM, Track

J2000_DAYS = 10957.5  # 2000-01-01 12:00, in days since 1970
HOUR_RADIANS = 15 * RADIAN
_SUNRISE_COS_CHI = -0.01454  # the upper limb is on the horizon, with refraction: χ is 90.833°
_MAP_ROWS = 8000  # at a time, so that a map's many terms stay in the processor's cache


class Sky(NamedTuple):
    """Some places, and the sun above each. Angles without a unit are in radians.

    χ is the sun's geometric zenith angle, with no refraction: cos χ = level + swing · cos(hour
    angle).
    """

    lat_deg: Array
    lon_deg: Array
    sin_lat: Array
    cos_lat: Array
    declination: Array
    hour_angle: Array
    level: Array
    swing: Array
    cos_chi: Array


def almanac(time_days: Array) -> tuple[Array, Array]:
    """Return the sine of the sun's declination, and the equation of time in radians.

    These are the Astronomical Almanac's low-precision formulae, good to about 0.01°. Single
    precision adds 0.0001° to that and makes the sines ten times faster.
    """
    days = time_days - J2000_DAYS
    mean_longitude = single(wrap(280.460 + 0.9856474 * days, 360) * RADIAN)
    anomaly = single(wrap(357.528 + 0.9856003 * days, 360) * RADIAN)
    obliquity = single((23.439 - 4e-7 * days) * RADIAN)
    equation_of_centre = (1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly)) * RADIAN
    longitude = mean_longitude + equation_of_centre

    tilt = np.sin(obliquity / 2) ** 2 / np.cos(obliquity / 2) ** 2
    to_the_equator = tilt * np.sin(2 * longitude) - tilt * tilt / 2 * np.sin(4 * longitude)
    equation_of_time = to_the_equator - equation_of_centre
    sin_declination = np.sin(obliquity) * np.sin(longitude)
    return sin_declination.astype(float), equation_of_time.astype(float)


def sky_at(time_days: Array, lat_deg: Array, lon_deg: Array) -> Sky:
    """Return the sky over these places at these times."""
    sin_declination, equation_of_time = almanac(time_days)
    sin_lat = sine(lat_deg * RADIAN)
    cos_lat = np.abs(cosine(lat_deg * RADIAN))
    hour_angle = (mean_time_hours(time_days, lon_deg) - 12) * HOUR_RADIANS + equation_of_time
    level = sin_lat * sin_declination
    swing = cos_lat * np.sqrt(1 - sin_declination**2)
    cos_chi = np.clip(level + swing * cosine(hour_angle), -1, 1)
    declination = np.arcsin(sin_declination)
    return Sky(lat_deg, lon_deg, sin_lat, cos_lat, declination, hour_angle, level, swing, cos_chi)


def sky_along(
    sky: Sky, track: Track, from_midpoint_km: Array, spread: Callable[[Array], Array]
) -> Sky:
    """Return the sky at the same moment over other points of the tracks.

    `sky` is that of the midpoints, and the distances count towards the receiver. `spread` turns a
    value for each track into a value for each of its points.
    """
    arc = from_midpoint_km / EARTH_RADIUS_KM
    sin_arc = sine(arc)
    cos_arc = cosine(arc)

    # Each point's vector, with x out of the earth's axis at its midpoint's meridian.
    x = cos_arc * spread(sky.cos_lat) - sin_arc * spread(track.north * sky.sin_lat)
    y = sin_arc * spread(track.east) + 0  # a negative zero would turn the other way over a pole
    sin_lat = cos_arc * spread(sky.sin_lat) + sin_arc * spread(track.north * sky.cos_lat)
    cos_lat = np.sqrt(x * x + y * y)
    turn = np.arctan2(y, x)

    hour_angle = spread(sky.hour_angle) + turn
    level = sin_lat * spread(sine(sky.declination))
    swing = cos_lat * spread(cosine(sky.declination))
    return Sky(
        lat_deg=slope_angle(sin_lat, cos_lat) / RADIAN,
        lon_deg=spread(sky.lon_deg) + turn / RADIAN,
        sin_lat=sin_lat,
        cos_lat=cos_lat,
        declination=spread(sky.declination),
        hour_angle=hour_angle,
        level=level,
        swing=swing,
        cos_chi=np.clip(level + swing * cosine(hour_angle), -1, 1),
    )


def sky_on_fifteenths(mean_time_hours: Array, lat_deg: float) -> Sky:
    """Return the sky on each month's 15th, with a row for each month.

    The local mean times have a row for each month, or one for all.
    """
    days = np.round(14 + np.arange(12)[:, None] * 365.25 / 12)
    return sky_at(days + mean_time_hours / 24, np.array(lat_deg), np.array(0))


def mean_time_hours(time_days: Array, lon_deg: Array) -> Array:
    """Return the local mean solar time, from 0 to 24."""
    return wrap(time_days + lon_deg / 360, 1) * 24


def lagged_cos_chi(sky: Sky, lag_minutes: float) -> Array:
    """Return cos χ as it was some minutes earlier. One that was given with no time stays."""
    if not lag_minutes:
        return sky.cos_chi
    lag = lag_minutes / 4 * RADIAN  # the sun moves a degree in four minutes
    earlier = sky.level + sky.swing * cosine(sky.hour_angle - lag)
    return np.where(np.isnan(earlier), sky.cos_chi, earlier)


def hours_since_sunset(sky: Sky) -> Array:
    """Return the hours since sunset, for a sun below the horizon; infinite in polar night."""
    cos_sunset = -sky.level / np.maximum(sky.swing, 1e-12)
    sunset_angle = np.arccos(np.clip(cos_sunset, -1, 1))
    angle_since = wrap(sky.hour_angle - sunset_angle, 2 * np.pi, -1e-6)
    return np.where(cos_sunset < 1, angle_since / HOUR_RADIANS, np.inf)


def sunrise_and_sunset(midnight_days: float, lat_deg: Array, lon_deg: Array) -> Array:
    """Return the hours of sunrise and of sunset at one place, in the day from this midnight.

    They are NaN where the sun stays up, or stays down.
    """
    side = np.array([-1, 1])  # of noon
    hours = np.full(2, 12.0)
    for _ in range(2):  # the second round takes the sun's declination at the time itself
        sky = sky_at(midnight_days + hours / 24, lat_deg, lon_deg)
        cos_angle = (_SUNRISE_COS_CHI - sky.level) / np.maximum(sky.swing, 1e-12)
        angle = side * np.arccos(np.clip(cos_angle, -1, 1))
        hours = wrap(hours + (angle - sky.hour_angle) / HOUR_RADIANS, 24)
    return np.where(np.abs(cos_angle) < 1, hours, np.nan)


def neighbouring_months(season: Array) -> Iterator[tuple[Array, Array]]:
    """Yield the months (0-11) whose 15ths lie before and after each season, each with its share.

    The later months are left out if no season has a share in them.
    """
    whole = np.floor(season)
    earlier_month = whole.astype(np.intp)
    later_share = season - whole
    yield earlier_month, 1 - later_share
    if later_share.any():
        yield np.where(earlier_month == 11, 0, earlier_month + 1), later_share


def mix_months(season: Array, value_in: Callable[[Array], Array]) -> Array:
    """Return a monthly value for each season, linear between the 15ths."""
    first, *other = (share * value_in(month) for month, share in neighbouring_months(season))
    mixed: Array = sum(other, first)
    return mixed


def mix_maps(season: Array, values_in: Callable[[list[int], Array | slice], Array]) -> Array:
    """Return a map's values at points that each have a season, linear between the 15ths.

    A map is read only in the months that have a share. `values_in` is handed one or two months,
    and rows that all lie between the same two 15ths. The months are the first axis of its result,
    and the rows the last.
    """

    def mixed(rows: Array | slice, month: int) -> Array:
        later_share = season[rows] - month
        if later_share.any():
            earlier, later = values_in([month, (month + 1) % 12], rows)
            values: Array = earlier + later_share * (later - earlier)
        else:
            values = values_in([month], rows)[0]
        return values

    earlier_month = season.astype(np.intp)
    months = np.flatnonzero(np.bincount(earlier_month)).tolist()
    if len(months) == 1:
        parts = [mixed(rows, months[0]) for rows in chunks(len(season), _MAP_ROWS)]
        return np.concatenate(parts, axis=-1)
    groups = []
    for month in months:
        rows = np.flatnonzero(earlier_month == month)
        groups += [rows[part] for part in chunks(len(rows), _MAP_ROWS)]
    parts = [mixed(rows, earlier_month[rows[0]]) for rows in groups]
    values = np.empty((*parts[0].shape[:-1], len(season)))
    values[..., np.concatenate(groups)] = np.concatenate(parts, axis=-1)
    return values


def half_a_year_on(season: Array, rows: Array) -> Array:
    """Return the seasons moved by six months where `rows` is true, as for the other hemisphere."""
    shifted: Array = season + rows * season.dtype.type(6)
    return np.where(shifted >= 12, shifted - 12, shifted)
