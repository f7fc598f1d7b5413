"""Seeded random links, and the measures of their smoothness."""

import numpy as np

import absorpcli
from absorpcli.physics.geometry import EARTH_RADIUS_KM


def random_paths(seed, size, shortest_km, longest_km):
    """Paths from anywhere in any direction at any time, as a column. And their lengths."""
    random = np.random.default_rng(seed)
    start = {
        "tx_lat": np.degrees(np.arcsin(random.uniform(-0.95, 0.95, (size, 1)))),
        "tx_lon": random.uniform(-180, 180, (size, 1)),
        "bearing_deg": random.uniform(0, 360, (size, 1)),
        "month": random.integers(1, 13, (size, 1)),
        "hour": random.uniform(0, 24, (size, 1)),
        "rz": random.uniform(0, 180, (size, 1)),
    }
    return start, random.uniform(shortest_km, longest_km, (size, 1))


def reaching(start, distance_km):
    """The keywords of `link` for receivers at these distances along each start's bearing."""
    case = dict(start)
    bearing = np.radians(case.pop("bearing_deg"))
    lat = np.radians(case["tx_lat"])
    angle = distance_km / EARTH_RADIUS_KM
    sin_lat = np.sin(lat) * np.cos(angle) + np.cos(lat) * np.sin(angle) * np.cos(bearing)
    east = np.arctan2(
        np.sin(bearing) * np.sin(angle) * np.cos(lat), np.cos(angle) - np.sin(lat) * sin_lat
    )
    case["rx_lat"] = np.degrees(np.arcsin(sin_lat))
    case["rx_lon"] = (case["tx_lon"] + np.degrees(east) + 180) % 360 - 180
    return case


def rebound_pct(case):
    """The most that each path's chance rises again above 1.3 times its MUF, with 1 kW."""
    radios = {"mode": "ft8", "power_w": 1000, "antenna": "dipole"}
    result = absorpcli.link(**case, **radios, freq_mhz=np.arange(2.0, 54))
    is_far_above = result.freq_mhz > 1.3 * result.muf_mhz
    lowest_pct = np.minimum.accumulate(np.where(is_far_above, result.chance_pct, 100), axis=1)
    return np.where(is_far_above, result.chance_pct - lowest_pct, 0).max(axis=1)


def radial_steps_pct(seed, size, longest_km):
    """The chance's change every 20 km along some radials, with dipoles and FT8 on three bands."""
    start, _ = random_paths(seed, size, 0, 0)
    case = reaching(start, np.arange(1000, longest_km, 20))
    case = {name: values[..., None] for name, values in case.items()}
    result = absorpcli.link(**case, freq_mhz=[7.1, 14.2, 28.5], antenna="dipole", mode="ft8")
    return np.diff(result.chance_pct, axis=1)


def over_free_space_db(antenna, free_space_dbi, distance_km, freq_mhz, ground):
    """The signal between two like antennas at midnight, over that of Friis's formula."""
    case = {"at": "50,10", "month": 12, "hour": 0, "rz": 0, "power_w": 1, "ground": ground}
    result = absorpcli.link(**case, antenna=antenna, distance_km=distance_km, freq_mhz=freq_mhz)
    friis_db = 32.45 + 20 * np.log10(distance_km * freq_mhz)
    return result.signal_dbm - (30 + 2 * free_space_dbi - friis_db)
