"""Complete inputs turned into cases for a model: the season, the sun, the ray and the frequency."""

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


def path_track(given: Columns) -> Track:
    """Return the cases' paths on the ground. A vertical case has one of no length."""
    distance_km = given.get("distance_km", np.zeros(1))
    return Track(given["lat"], given["lon"], distance_km, given["east"], given["north"])


def path_cases(given: Columns, size: int) -> Cases:
    """Return the cases as paths at their moments, whose ray and frequency are still unknown."""
    unknown = np.array([np.nan])
    time_days = given.get("time_days", unknown)
    sky = sky_at(time_days, given["lat"], given["lon"])
    if "cos_chi" in given:
        sky = sky._replace(cos_chi=given["cos_chi"])
    month, season = _month_and_season(given)
    return Cases(
        row=np.arange(size),
        time_days=time_days,
        month=month,
        season=season,
        rz=given["rz"],
        freq_mhz=unknown,
        track=path_track(given),
        ray=STRAIGHT_UP,
        sky=sky,
        fl_mhz=given.get("fl_mhz"),
    )


def build_cases(given: Columns, size: int, site: Coefficients, always_e: bool) -> Cases:
    """Return the cases of `predict` and `oblique`, each with its one ray and its frequency.

    `always_e` reflects every path from the E layer, as Martyn's theorem needs. Otherwise the ray is
    the one that `with_strongest_rays` has put among the columns, if it has.
    """
    cases = path_cases(given, size)
    ray = _ray(given, cases, site, always_e)
    if "freq_mhz" in given:
        freq_mhz = given["freq_mhz"]
    else:
        freq_mhz = _oblique_frequency_mhz(given["fv_mhz"], cases.track.distance_km, ray)
    return cases._replace(ray=ray, freq_mhz=freq_mhz)


def e_height_km(site: Coefficients) -> float:
    """Return the height of the E layer's mirror over a curved earth.

    A flat earth's mirror stands higher than the layer, so such a site's does not carry over.
    """
    if site.earth == "curved":
        return site.height_km
    return package_data.p533().constants.path.e_height_km


def with_strongest_rays(
    given: Columns, size: int, site: Coefficients, given_back: bool = False
) -> Columns:
    """Return the columns with each case's strongest ray under quiet P.533, and that ray's notes.

    Columns that fix the hops or the height are returned as they are. If those were `given_back` in
    our own earlier output, the rays stay too, but earn their notes again where they still hold.
    """
    fixed = given.keys() & {"hops", "height_km"}
    is_curved = given["earth"] == "curved"
    has_paths = size and given.keys() >= {"distance_km", "freq_mhz", "time_days"}
    is_free = not fixed or (given_back and len(fixed) == 2)
    if not (has_paths and is_free and site.rays == "strongest" and is_curved.any()):
        return given

    chosen = by_path(given, size, ["freq_mhz"], lambda part, count: _strongest(part, count, site))
    earns_notes = is_curved
    if fixed:
        earns_notes = earns_notes & (chosen.pop("strongest_hops") == given["hops"])
        earns_notes &= chosen.pop("strongest_km") == given["height_km"]
    notes = {note: chosen[note] & earns_notes for note in ("above_muf", "two_rays")}
    return given | chosen | notes


def _strongest(given: Columns, size: int, site: Coefficients) -> Columns:
    """Run the first stages of a link on some paths, and return the strongest E or F ray."""
    # A vertical prediction does not wait for these to load.
    from absorpcli.engine import ray_fields as stages
    from absorpcli.models.rays.oblique_rays import OBLIQUE_KINDS
    from absorpcli.store.ccir_maps import link_constants

    cases = path_cases(given, size)
    rays = stages.trace_rays(cases, OBLIQUE_KINDS, stages.monthly_medium(e_height_km(site)))
    ray_mhz = given["freq_mhz"][:, rays.path]
    fields = stages.ray_fields(rays, ray_mhz, stages.p533_absorption_db(rays, ray_mhz))
    series_dbuv = rays.by_series(fields.field_dbuv, stages.NO_RAY_DB)
    reported = stages.reported_ray(rays, rays.highest(series_dbuv), given["freq_mhz"])

    *_, second_dbuv, first_dbuv = np.sort(series_dbuv.clip(stages.NO_RAY_DB), axis=0)
    is_above_muf = given["freq_mhz"] > rays.path_muf_mhz
    is_level = first_dbuv - second_dbuv <= link_constants().rays.level_db
    return {
        "strongest_hops": rays.geometry.hops[reported],
        "strongest_km": rays.geometry.height_km[reported],
        "above_muf": is_above_muf,
        "two_rays": is_level & ~is_above_muf,
    }


def _month_and_season(given: Columns) -> tuple[Array, Array]:
    """Return the month (0-11) and the season.

    They go by the date at the midpoint, so that the clock in use cannot change them.
    """
    if np.isnan(given["date"][0]):
        season = np.nan_to_num(given["month"] - 1)
        return season.astype(np.intp), season
    day = given["day"]
    if "time_days" in given:
        has_meridian = np.abs(given["lat"]) < 90
        ahead_of_utc_days = wrap(given["lon"], 360, -180) / 360 * has_meridian
        day = np.floor(given["time_days"] + ahead_of_utc_days)
    month, position = calendar(day)
    return month_of_year(month), month_of_year(position)


def _ray(given: Columns, cases: Cases, site: Coefficients, always_e: bool) -> Ray:
    """Return the strongest ray where one was chosen over a curved earth, else the nominal one."""
    distance_km = cases.track.distance_km
    is_flat = given["earth"] == "flat"
    refuse(
        is_flat & (distance_km > FLAT_EARTH_KM),
        "rx_lat" if "rx_lat" in given else "distance_km",
        f"a flat earth stops at {FLAT_EARTH_KM} km; use --earth curved",
    )
    if always_e or "strongest_km" not in given:
        return _nominal_ray(given, cases, site, always_e)

    heights = package_data.p533().constants.path
    strongest = curved_ray(
        distance_km,
        given["strongest_hops"],
        given["strongest_km"],
        heights.crossing_km,
        heights.incidence_km,
    )
    if not is_flat.any():
        return strongest
    return _where(is_flat, _nominal_ray(given, cases, site, always_e), strongest)


def _nominal_ray(given: Columns, cases: Cases, site: Coefficients, always_e: bool) -> Ray:
    """Return the fewest hops from E, or from a nominal F layer if the wave passes through E."""
    p533 = package_data.p533()
    heights = p533.constants.path
    distance_km = cases.track.distance_km
    e_km = np.where(given["earth"] == "flat", site.height_km, e_height_km(site)).astype(float)
    ray = _fewest_hops(given, distance_km, given.get("height_km", e_km))

    is_oblique = "distance_km" in given and "freq_mhz" in given
    if is_oblique and "height_km" not in given and not always_e:
        e_reaches = (distance_km <= heights.e_path_km) & (
            distance_km / ray.hops <= heights.e_hop_km
        )
        passes_e = given["freq_mhz"] / ray.sec_i > p533.foe_mhz(cases.sky, given["rz"])
        height_km = np.where(e_reaches & ~passes_e, e_km, heights.f_height_km)
        ray = _fewest_hops(given, distance_km, height_km)

    problem = "hops this long would start below the horizon; give more, or a greater --height"
    refuse(ray.elevation_deg < 0, "hops", problem)
    return ray


def _fewest_hops(given: Columns, distance_km: Array, height_km: Array) -> Ray:
    """Return the ray under a mirror at this height, with the given hops or else the fewest."""
    heights = package_data.p533().constants.path
    layer_hop_km = np.where(height_km <= heights.e_top_km, heights.e_hop_km, heights.f_hop_km)
    hop_km = np.minimum(layer_hop_km, longest_hop_km(height_km))
    hops = given.get("hops", np.maximum(np.ceil(distance_km / hop_km), 1))
    curved = curved_ray(distance_km, hops, height_km, heights.crossing_km, heights.incidence_km)
    is_flat = given["earth"] == "flat"
    if not is_flat.any():
        return curved
    return _where(is_flat, flat_ray(distance_km, hops, height_km, heights.crossing_km), curved)


def _where(condition: Array, ray: Ray, otherwise: Ray) -> Ray:
    return Ray(*(np.where(condition, *pair) for pair in zip(ray, otherwise, strict=True)))


def _oblique_frequency_mhz(fv_mhz: Array, distance_km: Array, ray: Ray) -> Array:
    """Return f = fv sec i (Kotadia et al. 1986, Eq. 7), if that is within the limits."""
    freq_mhz, distance_km = np.broadcast_arrays(fv_mhz * ray.sec_i, distance_km)
    limits = QUANTITIES["freq_mhz"]

    def problem(row: int) -> str:
        result = f"over {distance_km[row]:.0f} km that is {freq_mhz[row]:.2f} MHz"
        return f"{result}, outside {limits.low:g} to {limits.high:g} MHz"

    refuse(~within_limits("freq_mhz", freq_mhz), "fv_mhz", problem)
    return freq_mhz
