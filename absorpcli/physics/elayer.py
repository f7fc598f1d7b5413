"""The critical frequency of the E layer."""

from typing import Any

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, polynomial
from absorpcli.physics.sun import Sky, hours_since_sunset


def critical_mhz(sky: Sky, flux: Array, k: Any) -> Array:
    """foE for a 10.7 cm solar flux (ITU-R P.1239). `k` is the `foe` section of p533.yaml.

    The factors B and D are powers, so they are summed as logarithms.
    """
    lat_deg, chi_deg = np.abs(sky.lat_deg), np.arccos(sky.cos_chi) / RADIAN
    low = lat_deg < k.high_lat
    m = np.where(low, polynomial(sky.cos_lat, k.m.low), polynomial(sky.cos_lat, k.m.high))
    c = np.where(low, polynomial(sky.cos_lat, k.c.low), polynomial(sky.cos_lat, k.c.high))
    q = np.where(lat_deg <= k.q.up_to_lat, k.q.low, k.q.high)
    a = 1 + k.a.slope * (flux - k.a.flux)
    log_b = m * np.log(np.maximum(sky.level + sky.swing, np.cos(k.noon_chi_max * RADIAN)))

    day_deg = np.clip(chi_deg, k.twilight.from_chi, 90)
    bend_deg = k.twilight.scale * (day_deg - k.twilight.origin) ** k.twilight.power
    day = q * np.log(np.where(chi_deg <= k.twilight.from_chi, sky.cos_chi, cosine((day_deg - bend_deg) * RADIAN)))
    decay = np.maximum(-k.night.per_hour * hours_since_sunset(sky), polynomial(chi_deg, k.night.by_chi))
    log_d = np.where(chi_deg < 90, day, q * np.log(k.night.level) + decay)

    floor = k.floor.scale * (1 + k.floor.slope * flux) ** 2
    foe_mhz: Array = np.sqrt(np.sqrt(np.maximum(a * c * np.exp(log_b + log_d), floor)))
    return foe_mhz
