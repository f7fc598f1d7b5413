"""A link's stage that finds each ray's absorption, by the model in use and today's weather."""

import dataclasses
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.engine.absorption import choose_model
from absorpcli.engine.ray_fields import TracedRays, p533_absorption_db
from absorpcli.engine.settings import Settings
from absorpcli.inputs.commands import is_disturbed
from absorpcli.models.cases import Absorption, Cases
from absorpcli.models.site_blend import within_reach

Model = Callable[[Cases], Absorption]


class RayAbsorption(NamedTuple):
    """The absorption of each ray over all its hops, by frequency and ray."""

    total_db: Array  # NaN where the model has no value
    weighed_db: Array  # the same, but there with P.533's value, by which the rays are compared
    p533_db: Array
    disturbed_db: Columns  # the parts of the total that a flare, protons and a storm add


def link_model(given: Columns, settings: Settings) -> Model:
    """Return the model of absorption, for all of a link's rays whatever a site's table says."""
    site = dataclasses.replace(settings.site, rays="strongest")
    return choose_model(settings.model, given, site)


def storm_at_30_mhz_db(rays: TracedRays, given: Columns) -> Array | None:
    """Return each sky wave's `storm_riometer_db`, or None if no path has a storm."""
    if "mean_ap" not in given:
        return None
    from absorpcli.engine.disturbances import has_storm, storm_riometer_db

    if not has_storm(given):
        return None
    mean_ap = take(given["mean_ap"], rays.path[: rays.sky.size])
    return storm_riometer_db(rays.sky.absorbing_layer.crossings, mean_ap)


def ray_absorption(
    rays: TracedRays,
    freq_mhz: Array,
    storm_db: Array | None,
    model: Model,
    given: Columns,
    settings: Settings,
) -> RayAbsorption:
    """Return the absorption of every ray.

    `freq_mhz` is by frequency and ray, and `storm_db` is the rays' `storm_at_30_mhz_db`.
    """
    ordinary_db = p533_absorption_db(rays, freq_mhz)
    p533_db = ordinary_db
    if settings.extraordinary:
        p533_db = p533_absorption_db(rays, freq_mhz, extraordinary=True)
    disturbed_db = _disturbances_db(rays, freq_mhz, storm_db, given, settings)
    added_db = sum(disturbed_db.values())
    total_db = _quiet_db(rays, freq_mhz, p533_db, model, settings) + added_db
    weighed_db = np.where(np.isnan(total_db), ordinary_db + added_db, total_db)
    return RayAbsorption(total_db, weighed_db, p533_db, disturbed_db)


def flat_cases(
    rays: TracedRays, ray: Array, freq_mhz: Array, p533_db: Array, settings: Settings
) -> Cases:
    """Return a flat list of rays, each with its frequency, as cases for a model."""
    return take(rays.sky.cases, ray)._replace(
        row=np.arange(len(ray)),
        freq_mhz=freq_mhz,
        p533_db=p533_db,
        extraordinary=settings.extraordinary,
    )


def _quiet_db(
    rays: TracedRays, freq_mhz: Array, p533_db: Array, model: Model, settings: Settings
) -> Array:
    """Return the model's absorption. Far from its site `auto` is P.533, which is known already."""
    differs = np.array([settings.model != "p533"])
    if settings.model == "auto":
        differs = within_reach(rays.paths.cases, settings.site)
    if not differs.any():
        return p533_db
    sky_path = rays.path[: rays.sky.size]
    freq_row, ray = np.nonzero(
        np.broadcast_to(take(differs, sky_path), (len(p533_db), len(sky_path)))
    )
    quiet_db = p533_db.copy()
    cases = flat_cases(rays, ray, freq_mhz[freq_row, ray], p533_db[freq_row, ray], settings)
    quiet_db[freq_row, ray] = model(cases).absorption_db
    return quiet_db


def _disturbances_db(
    rays: TracedRays, freq_mhz: Array, storm_db: Array | None, given: Columns, settings: Settings
) -> Columns:
    if not is_disturbed(given) and storm_db is None:
        return {}
    from absorpcli.engine.disturbances import aurora_db, flare_and_polar_db

    sky = rays.sky
    cases = sky.cases._replace(freq_mhz=freq_mhz[:, : sky.size])
    terms: Columns = {}
    if is_disturbed(given):
        by_path = {name: column for name, column in given.items() if column.ndim == 1}
        by_ray = take(by_path, rays.path[: sky.size])
        terms |= flare_and_polar_db(cases, sky.absorbing_layer.crossings, by_ray, settings)
    if storm_db is not None:
        terms["aurora_db"] = aurora_db(cases, storm_db)
    return {name: rays.for_all_rays(term_db) for name, term_db in terms.items()}
