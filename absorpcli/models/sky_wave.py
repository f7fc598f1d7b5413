"""The losses that every sky wave has, whichever layer reflects it (ITU-R P.533).

None of them depends on the frequency. They count from the field at 1 km.
"""

import math

import numpy as np

from absorpcli.arrays import RADIAN, Array, Columns, single, wrap
from absorpcli.models.cases import Cases, Crossings
from absorpcli.models.link_constants import AuroralTable, LinkConstants
from absorpcli.physics.geomagnetic import sin_latitude_about
from absorpcli.physics.geometry import EARTH_RADIUS_KM, unit_vector

# The axes of P.533's table of auroral loss.
_SEASONS = 3
_NORTHERN_SEASON = np.array([0, 0, 1, 1, 1, 2, 2, 2, 1, 1, 1, 0])  # winter, equinox or summer
_LAT_BANDS = 8
_BAND_DEG = 5
_TIME_BLOCKS = 8
_BLOCK_HOURS = 3
_FIRST_BLOCK_HOUR = 0.9999  # a hair early, so that a whole hour does not hang on its rounding


def sky_wave_losses_db(cases: Cases, crossings: Crossings, constants: LinkConstants) -> Columns:
    """Return each ray's losses by name, apart from the absorption. A gain is negative."""
    terms = constants.field
    fitted = constants.fitted
    distance_km = cases.track.distance_km
    return {
        "spreading_db": 20 * np.log10(slant_km(cases)),
        "ground_db": terms.ground_db * np.minimum(cases.ray.hops - 1, terms.most_reflections),
        "auroral_db": auroral_loss_db(cases, crossings, constants.auroral),
        "other_db": np.array([terms.other_db]),
        "focusing_db": -np.minimum(focusing_gain_db(distance_km), terms.most_focus_db),
        "long_path_db": np.interp(distance_km, fitted.distance_km, fitted.loss_db),
    }


def absorption_share(distance_km: Array, constants: LinkConstants) -> Array:
    """Return the share of a ray's absorption that weakens it: 1, or less beyond 7000 km."""
    fitted = constants.fitted
    return 1 - np.interp(distance_km, fitted.distance_km, fitted.absorption_spared)


def slant_km(cases: Cases) -> Array:
    """Return each ray's length, up to its mirror and down again over all its hops."""
    radius_km = EARTH_RADIUS_KM
    hops = cases.ray.hops
    height_km = cases.ray.height_km
    half_chord = np.sin(single(cases.track.distance_km / (4 * radius_km * hops)))
    leg_km = np.sqrt(height_km**2 + 4 * radius_km * (radius_km + height_km) * half_chord**2)
    length_km: Array = 2 * hops * leg_km
    return length_km


def focusing_gain_db(distance_km: Array) -> Array:
    """Return the gain from the rays' drawing together again towards the antipode."""
    spreading = np.abs(np.sinc(distance_km / (np.pi * EARTH_RADIUS_KM)))
    gain_db: Array = -10 * np.log10(np.maximum(spreading, 1e-9))
    return gain_db


def auroral_loss_db(cases: Cases, crossings: Crossings, table: AuroralTable) -> Array:
    """Return Lh, the mean of P.533's Table 2 over each ray's crossings of the absorbing layer.

    Each crossing takes its own geomagnetic latitude, season and mean solar time. The table has a
    half for short hops and one for long hops, which are blended where they meet.
    """
    sky = crossings.sky
    pole = np.array(unit_vector(np.array(table.pole_lat), np.array(table.pole_lon)))
    sin_lat = np.abs(sin_latitude_about(pole, sky))
    band = np.zeros(sin_lat.shape, np.int8)  # 0 has no loss. Comparing sines saves a slow arcsine.
    for edge_deg in table.from_lat + _BAND_DEG * np.arange(_LAT_BANDS):
        band += sin_lat >= math.sin(edge_deg * RADIAN)

    hours = crossings.spread(wrap(cases.time_days, 1) * 24) + sky.lon_deg / 15
    block = wrap(hours - _FIRST_BLOCK_HOUR, 24) / _BLOCK_HOURS
    block = np.minimum(block, _TIME_BLOCKS - 1).astype(np.intp)

    northern_season = crossings.spread(_NORTHERN_SEASON[cases.month])
    season = np.where(sky.lat_deg < 0, _SEASONS - 1 - northern_season, northern_season)

    loss_db = np.zeros((2 * _SEASONS, _LAT_BANDS + 1, _TIME_BLOCKS), np.float32)
    loss_db[:, 1:] = np.reshape(table.loss_db, (-1, _LAT_BANDS, _TIME_BLOCKS))
    cell = ((_LAT_BANDS + 1) * season + band) * _TIME_BLOCKS + block
    short_hop_db, long_hop_db = loss_db.reshape(2, -1).take(cell, axis=1)

    hop_km = cases.track.distance_km / cases.ray.hops
    long_share = np.clip(0.5 + (hop_km - table.long_hop_km) / table.blend_km, 0, 1)
    blended_db = short_hop_db + crossings.spread(long_share) * (long_hop_db - short_hop_db)
    return crossings.mean(blended_db)
