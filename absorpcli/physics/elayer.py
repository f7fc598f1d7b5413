"""The critical frequency of the E layer."""

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, polynomial, power
from absorpcli.physics.constants import Foe
from absorpcli.physics.sun import Sky, hours_since_sunset


def critical_mhz(sky: Sky, flux: Array, k: Foe) -> Array:
    """foE for a 10.7 cm solar flux (ITU-R P.1239)."""
    lat_deg, chi_deg = np.abs(sky.lat_deg), np.arccos(sky.cos_chi) / RADIAN
    low = lat_deg < k.high_lat
    m = np.where(low, polynomial(sky.cos_lat, k.m_low), polynomial(sky.cos_lat, k.m_high))
    c = np.where(low, polynomial(sky.cos_lat, k.c_low), polynomial(sky.cos_lat, k.c_high))
    q = np.where(lat_deg <= k.q_up_to_lat, k.q_low, k.q_high)
    a = 1 + k.a_slope * (flux - k.a_flux)
    b = power(np.maximum(sky.level + sky.swing, float(np.cos(k.noon_chi_max * RADIAN))), m)

    day_deg, night = np.clip(chi_deg, k.twilight_from_chi, 90), chi_deg >= 90
    bend_deg = k.twilight_scale * power(day_deg - k.twilight_origin, k.twilight_power)
    sun = np.where(chi_deg <= k.twilight_from_chi, sky.cos_chi, cosine((day_deg - bend_deg) * RADIAN))
    decay = np.maximum(-k.night_per_hour * hours_since_sunset(sky), polynomial(chi_deg, k.night_by_chi))
    d = power(np.where(night, k.night_level, sun), q) * np.exp(night * decay)

    floor = k.floor_scale * (1 + k.floor_slope * flux) ** 2
    foe_mhz: Array = np.sqrt(np.sqrt(np.maximum(a * b * c * d, floor)))
    return foe_mhz
