"""The critical frequency of the E layer."""

from typing import Any

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, polynomial, power
from absorpcli.physics.sun import Sky, hours_since_sunset


def critical_mhz(sky: Sky, flux: Array, k: Any) -> Array:
    """foE for a 10.7 cm solar flux (ITU-R P.1239). `k` is the `foe` section of p533.yaml."""
    lat_deg, chi_deg = np.abs(sky.lat_deg), np.arccos(sky.cos_chi) / RADIAN
    low = lat_deg < k.high_lat
    m = np.where(low, polynomial(sky.cos_lat, k.m.low), polynomial(sky.cos_lat, k.m.high))
    c = np.where(low, polynomial(sky.cos_lat, k.c.low), polynomial(sky.cos_lat, k.c.high))
    q = np.where(lat_deg <= k.q.up_to_lat, k.q.low, k.q.high)
    a = 1 + k.a.slope * (flux - k.a.flux)
    b = power(np.maximum(sky.level + sky.swing, np.cos(k.noon_chi_max * RADIAN)), m)

    day_deg, night = np.clip(chi_deg, k.twilight.from_chi, 90), chi_deg >= 90
    bend_deg = k.twilight.scale * power(day_deg - k.twilight.origin, k.twilight.power)
    sun = np.where(chi_deg <= k.twilight.from_chi, sky.cos_chi, cosine((day_deg - bend_deg) * RADIAN))
    decay = np.maximum(-k.night.per_hour * hours_since_sunset(sky), polynomial(chi_deg, k.night.by_chi))
    d = power(np.where(night, k.night.level, sun), q) * np.exp(night * decay)

    floor = k.floor.scale * (1 + k.floor.slope * flux) ** 2
    foe_mhz: Array = np.sqrt(np.sqrt(np.maximum(a * b * c * d, floor)))
    return foe_mhz
