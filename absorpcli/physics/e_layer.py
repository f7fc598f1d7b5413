"""foE, the critical frequency of the E layer (ITU-R P.1239)."""

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, polynomial, power
from absorpcli.physics.p533_constants import FoeConstants
from absorpcli.physics.sun import Sky, hours_since_sunset


def foe_mhz(sky: Sky, chi: Array, flux_sfu: Array, constants: FoeConstants) -> Array:
    """Return foE under these skies, for a smoothed 10.7 cm solar flux. χ is in radians.

    foE⁴ is the product of four factors, which P.1239 calls A, B, C and D. At night it has a floor.
    """
    lat_deg = np.abs(sky.lat_deg)
    is_low = lat_deg < constants.high_lat

    def by_latitude(low: list[float], high: list[float]) -> Array:
        return np.where(is_low, polynomial(sky.cos_lat, low), polynomial(sky.cos_lat, high))

    lowest_cos_chi = float(np.cos(constants.noon_chi_max * RADIAN))
    noon_cos_chi = np.maximum(sky.level + sky.swing, lowest_cos_chi)

    activity = 1 + constants.a_slope * (flux_sfu - constants.a_flux)
    season = power(noon_cos_chi, by_latitude(constants.m_low, constants.m_high))
    latitude = by_latitude(constants.c_low, constants.c_high)
    time_of_day = _time_of_day_factor(sky, chi / RADIAN, lat_deg, constants)

    floor = constants.floor_scale * (1 + constants.floor_slope * flux_sfu) ** 2
    fourth_power = np.maximum(activity * season * latitude * time_of_day, floor)
    critical_mhz: Array = np.sqrt(np.sqrt(fourth_power))
    return critical_mhz


def _time_of_day_factor(sky: Sky, chi_deg: Array, lat_deg: Array, constants: FoeConstants) -> Array:
    """Return D: a power of cos χ by day, which lags through twilight and decays at night."""
    is_day = chi_deg <= constants.twilight_from_chi
    is_night = chi_deg >= 90

    twilight_deg = np.clip(chi_deg, constants.twilight_from_chi, 90)
    lag = power(twilight_deg - constants.twilight_origin, constants.twilight_power)
    twilight_cos_chi = cosine((twilight_deg - constants.twilight_scale * lag) * RADIAN)
    sunlight = np.where(is_day, sky.cos_chi, twilight_cos_chi)
    sunlight = np.where(is_night, constants.night_level, sunlight)

    decay_by_time = -constants.night_per_hour * hours_since_sunset(sky)
    decay_by_angle = polynomial(chi_deg, constants.night_by_chi)
    decay = np.maximum(decay_by_time, decay_by_angle)

    exponent = np.where(lat_deg <= constants.q_up_to_lat, constants.q_low, constants.q_high)
    factor: Array = power(sunlight, exponent) * np.exp(is_night * decay)
    return factor
