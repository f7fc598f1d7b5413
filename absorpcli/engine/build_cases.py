"""Settled columns turned into cases for a model: the season, the sun and the ray."""

import numpy as np

from absorpcli.arrays import Array, Columns, wrap
from absorpcli.engine.chunking import by_path
from absorpcli.inputs.columns import refuse, within_limits
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.times import calendar, month_of_year
from absorpcli.models.cases import Cases
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.physics.geometry import STRAIGHT_UP, Ray, Track, curved_ray, flat_ray, longest_hop_km
from absorpcli.physics.sun import sky_at
from absorpcli.store import package_data

FLAT_EARTH_KM = 1500  # as far as Kotadia et al. (1986) take Eq. 8


def bare_cases(given: Columns, size: int) -> Cases:
    """Cases whose ray and frequency are still to be put in."""
    unknown = np.array([np.nan])
    time_days = given.get("time_days", unknown)
    sky = sky_at(time_days, given["lat"], given["lon"])
    if "cos_chi" in given:
        sky = sky._replace(cos_chi=given["cos_chi"])
    track = Track(
        given["lat"],
        given["lon"],
        given.get("distance_km", np.zeros(1)),
        given["east"],
        given["north"],
    )
    cases = Cases(
        np.arange(size), time_days, *_season(given), given["rz"], unknown, track, STRAIGHT_UP, sky
    )
    return cases._replace(fl_mhz=given.get("fl_mhz"))


def build_cases(given: Columns, size: int, site: Coefficients, always_e: bool) -> Cases:
    """`always_e` reflects every path from E, as Martyn's theorem needs. `with_strongest_rays` comes first."""
    cases = bare_cases(given, size)
    ray = _ray(given, cases, site, always_e)
    freq_mhz = (
        given["freq_mhz"]
        if "freq_mhz" in given
        else _frequency(given["fv_mhz"], cases.track.distance_km, ray)
    )
    return cases._replace(ray=ray, freq_mhz=freq_mhz)


def e_height_km(site: Coefficients) -> float:
    """Over a curved earth. A flat earth's mirror stands higher than the layer, so it does not carry over."""
    return (
        site.height_km if site.earth == "curved" else package_data.p533().constants.path.e_height_km
    )


def with_strongest_rays(
    given: Columns, size: int, site: Coefficients, given_back: bool = False
) -> Columns:
    """The columns with the ray that is strongest under quiet P.533 and its notes, unless they fix the ray themselves.

    Rays that are `given_back` in earlier output stay as they are, and earn their notes again if they still hold.
    """
    fixed, curved = given.keys() & {"hops", "height_km"}, given["earth"] == "curved"
    applies = given.keys() >= {"distance_km", "freq_mhz", "time_days"} and site.rays == "strongest"
    if not (applies and size and curved.any()) or (fixed and not (given_back and len(fixed) == 2)):
        return given
    from absorpcli.store.ccir_maps import sky_wave_model

    method, p533 = sky_wave_model(), package_data.p533()

    def choose(part: Columns, size: int) -> Columns:
        rays = method.trace(bare_cases(part, size), e_height_km(site))
        cases = rays.cases._replace(freq_mhz=part["freq_mhz"][:, rays.path])
        fields = method.fields(
            rays, cases.freq_mhz, p533.absorption_along_ray_db(cases, rays.crossings)
        )
        *_, second_dbuv, first_dbuv = np.sort(fields.kinds_dbuv, axis=0)
        return {
            "strongest_hops": cases.ray.hops[fields.reported],
            "strongest_km": cases.ray.height_km[fields.reported],
            "above_muf": fields.above_muf,
            "two_rays": ~fields.above_muf
            & (first_dbuv - second_dbuv <= method.constants.rays.level_db),
        }

    chosen = by_path(given, size, ["freq_mhz"], choose)
    if fixed:
        curved = curved & (chosen.pop("strongest_hops") == given["hops"])
        curved &= chosen.pop("strongest_km") == given["height_km"]
    return given | chosen | {note: chosen[note] & curved for note in ("above_muf", "two_rays")}


def _season(given: Columns) -> tuple[Array, Array]:
    """A date takes its season from the date at the midpoint, so that the clock in use cannot change it."""
    if np.isnan(given["date"][0]):
        season = np.nan_to_num(given["month"] - 1)
        return season.astype(np.intp), season
    day = given["day"]
    if "time_days" in given:
        day = np.floor(
            given["time_days"] + wrap(given["lon"], 360, -180) / 360 * (np.abs(given["lat"]) < 90)
        )
    month, position = calendar(day)
    return month_of_year(month), month_of_year(position)


def _ray(given: Columns, cases: Cases, site: Coefficients, always_e: bool) -> Ray:
    """The strongest ray where one was chosen. Otherwise the fewest hops from E, or from a nominal F if E is passed."""
    p533, distance_km = package_data.p533(), cases.track.distance_km
    k, flat = p533.constants.path, given["earth"] == "flat"
    too_long, length = (
        flat & (distance_km > FLAT_EARTH_KM),
        "rx_lat" if "rx_lat" in given else "distance_km",
    )
    refuse(too_long, length, f"a flat earth stops at {FLAT_EARTH_KM} km; use --earth curved")

    def either(on_flat: Ray, on_curved: Ray) -> Ray:
        return Ray(*(np.where(flat, *pair) for pair in zip(on_flat, on_curved, strict=True)))

    def trace(height_km: Array) -> Ray:
        hop_km = np.minimum(
            np.where(height_km <= k.e_top_km, k.e_hop_km, k.f_hop_km), longest_hop_km(height_km)
        )
        hops = given.get("hops", np.maximum(np.ceil(distance_km / hop_km), 1))
        curved = curved_ray(distance_km, hops, height_km, k.crossing_km, k.incidence_km)
        return (
            either(flat_ray(distance_km, hops, height_km, k.crossing_km), curved)
            if flat.any()
            else curved
        )

    strongest = None
    if "strongest_km" in given and not always_e:
        hops, height_km = given["strongest_hops"], given["strongest_km"]
        strongest = curved_ray(distance_km, hops, height_km, k.crossing_km, k.incidence_km)
        if not flat.any():
            return strongest
    e_km = np.where(flat, site.height_km, e_height_km(site)).astype(float)
    ray = trace(given.get("height_km", e_km))
    if "distance_km" in given and "freq_mhz" in given and "height_km" not in given and not always_e:
        within_reach = (distance_km <= k.e_path_km) & (distance_km / ray.hops <= k.e_hop_km)
        penetrates = given["freq_mhz"] / ray.sec_i > p533.foe_mhz(cases.sky, given["rz"])
        ray = trace(np.where(within_reach & ~penetrates, e_km, k.f_height_km))
    too_few = ray.elevation_deg < 0
    refuse(
        too_few,
        "hops",
        "hops this long would start below the horizon; give more, or a greater --height",
    )
    return either(ray, strongest) if strongest else ray


def _frequency(fv_mhz: Array, distance_km: Array, ray: Ray) -> Array:
    """f = fv sec i (Kotadia et al. 1986, Eq. 7)."""
    freq_mhz, distance_km = np.broadcast_arrays(fv_mhz * ray.sec_i, distance_km)
    low, high = QUANTITIES["freq_mhz"].low, QUANTITIES["freq_mhz"].high
    problem = f"over {{:.0f}} km that is {{:.2f}} MHz, outside {low:g} to {high:g} MHz"
    refuse(
        ~within_limits("freq_mhz", freq_mhz),
        "fv_mhz",
        lambda row: problem.format(distance_km[row], freq_mhz[row]),
    )
    return freq_mhz
