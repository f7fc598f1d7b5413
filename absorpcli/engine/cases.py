"""Settled columns turned into cases for a model: the season, the sun and the ray."""

import numpy as np

from absorpcli.arrays import Array, Columns, wrap
from absorpcli.inputs.columns import refuse, within_limits
from absorpcli.inputs.dates import calendar, month_of_year
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.models.case import Cases
from absorpcli.models.station import Coefficients
from absorpcli.physics.path import Ray, Track, curved_ray, flat_ray, longest_hop_km
from absorpcli.physics.sun import Sky, sky_at
from absorpcli.store import shipped

FLAT_EARTH_KM = 1500  # as far as Kotadia et al. (1986) take Eq. 8


def build_cases(given: Columns, size: int, station: Coefficients, always_e: bool) -> Cases:
    """`always_e` reflects every path from E, as Martyn's theorem needs."""
    time_days = given.get("time_days", np.array([np.nan]))
    sky = sky_at(time_days, given["lat"], given["lon"])
    if "cos_chi" in given:
        sky = sky._replace(cos_chi=given["cos_chi"])
    track = Track(given["lat"], given["lon"], given.get("distance_km", np.zeros(1)), given["east"], given["north"])
    ray = _choose_ray(given, track.distance_km, sky, station, always_e)
    freq_mhz = given["freq_mhz"] if "freq_mhz" in given else _frequency(given["fv_mhz"], track.distance_km, ray)
    month, season = _season(given)
    return Cases(np.arange(size), time_days, month, season, given["rz"], freq_mhz, track, ray, sky, given.get("fl_mhz"))


def _season(given: Columns) -> tuple[Array, Array]:
    """A date takes its season from the date at the midpoint, so that the clock in use cannot change it."""
    if np.isnan(given["date"][0]):
        season = np.nan_to_num(given["month"] - 1)
        return season.astype(np.intp), season
    day = given["day"]
    if "time_days" in given:
        day = np.floor(given["time_days"] + wrap(given["lon"], 360, -180) / 360 * (np.abs(given["lat"]) < 90))
    month, position = calendar(day)
    return month_of_year(month), month_of_year(position)


def _choose_ray(given: Columns, distance_km: Array, sky: Sky, station: Coefficients, always_e: bool) -> Ray:
    p533 = shipped.p533()
    k, flat = p533.k.path, given["earth"] == "flat"
    too_long, length = flat & (distance_km > FLAT_EARTH_KM), "rx_lat" if "rx_lat" in given else "distance_km"
    refuse(too_long, length, f"a flat earth stops at {FLAT_EARTH_KM} km; use --earth curved")

    def trace(height_km: Array) -> Ray:
        hop_km = np.minimum(np.where(height_km <= k.e_top_km, k.e_hop_km, k.f_hop_km), longest_hop_km(height_km))
        hops = given.get("hops", np.maximum(np.ceil(distance_km / hop_km), 1))
        curved = curved_ray(distance_km, hops, height_km, k.crossing_km, k.incidence_km)
        if not flat.any():
            return curved
        level = flat_ray(distance_km, hops, height_km, k.crossing_km)
        return Ray(*(np.where(flat, *pair) for pair in zip(level, curved, strict=True)))

    e_height_km = np.where(flat | (station.earth == "curved"), station.height_km, k.e_height_km).astype(float)
    ray = trace(given.get("height_km", e_height_km))
    if "distance_km" in given and "freq_mhz" in given and "height_km" not in given and not always_e:
        within_reach = (distance_km <= k.e_path_km) & (distance_km / ray.hops <= k.e_hop_km)
        penetrates = given["freq_mhz"] / ray.sec_i > p533.foe_mhz(sky, given["rz"])
        ray = trace(np.where(within_reach & ~penetrates, e_height_km, k.f_height_km))
    too_few = ray.elevation_deg < 0
    refuse(too_few, "hops", "hops this long would start below the horizon; give more, or a greater --height")
    return ray


def _frequency(fv_mhz: Array, distance_km: Array, ray: Ray) -> Array:
    """f = fv sec i (Kotadia et al. 1986, Eq. 7)."""
    freq_mhz, distance_km = np.broadcast_arrays(fv_mhz * ray.sec_i, distance_km)
    low, high = QUANTITIES["freq_mhz"].low, QUANTITIES["freq_mhz"].high
    problem = f"over {{:.0f}} km that is {{:.2f}} MHz, outside {low:g} to {high:g} MHz"
    refuse(~within_limits("freq_mhz", freq_mhz), "fv_mhz", lambda row: problem.format(distance_km[row], freq_mhz[row]))
    return freq_mhz
