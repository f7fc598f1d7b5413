"""A link's budget, as a row of named stages: from its rays to the chance of an opening.

`prepare_links` does the work that needs no frequency, once for each path and moment. `link_budget`
then runs on any frequencies. Its arrays have a row for each frequency, and a column for each path
or for each ray.
"""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.engine.build_cases import e_height_km, path_cases
from absorpcli.engine.ray_absorption import (
    Model,
    RayAbsorption,
    flat_cases,
    link_model,
    ray_absorption,
)
from absorpcli.engine.ray_fields import (
    NO_RAY_DB,
    RayFields,
    TracedRays,
    ray_fields,
    reported_ray,
    trace_rays,
)
from absorpcli.engine.settings import Settings
from absorpcli.inputs.output_names import NOTES
from absorpcli.models.cases import Cases
from absorpcli.models.rays import RAY_KINDS
from absorpcli.models.rays.records import Chance
from absorpcli.models.reception import Noise, receiver_noise, sum_of_rays_db
from absorpcli.physics.noise import lightning_spectrum
from absorpcli.physics.sun import mean_time_hours
from absorpcli.store.ccir_maps import link_constants, month_maps, monthly_ionosphere

KILOWATT_DBW = 30


class Links(NamedTuple):
    """Some paths, each at its own moment, with their radios and their rays."""

    given: Columns  # the inputs, by path. The radios' may have a row for each frequency.
    settings: Settings
    model: Model  # of absorption
    rays: TracedRays
    lightning_spectrum: Array  # at the receivers


class LinkBudget(NamedTuple):
    """The result of every stage, for some links on some frequencies."""

    links: Links
    freq_mhz: Array
    # By frequency and ray:
    absorption: RayAbsorption
    fields: RayFields
    ray_chance: Chance
    # By frequency and path. The levels are NaN where the model has no value for the reported ray.
    noise: Noise
    reported: Array  # the ray whose hops, elevation and absorption are shown
    loss_db: Array
    field_dbuv: Array
    snr_db: Array
    chance_pct: Array

    def of_reported(self, values: Array) -> Array:
        """Return the reported ray's values, from values by ray or by frequency and ray."""
        return _of_ray(values, self.reported)


def prepare_links(given: Columns, size: int, settings: Settings) -> Links:
    """Return `size` links with all that holds for every frequency."""
    model = link_model(given, settings)
    cases = path_cases(given, size)
    rays = trace_rays(cases, RAY_KINDS, monthly_ionosphere(), e_height_km(settings.site))
    return Links(given, settings, model, rays, _lightning_at_receivers(given, cases))


def link_budget(links: Links, freq_mhz: Array) -> LinkBudget:
    """Return the budget of the links on these frequencies, which are by frequency and path."""
    given, settings, model, rays, lightning = links
    constants = link_constants()
    ray_mhz = freq_mhz[:, rays.path]
    log_mhz = np.log10(freq_mhz)

    absorption = ray_absorption(rays, ray_mhz, model, given, settings)
    fields = ray_fields(rays, ray_mhz, absorption.weighed_db)
    noise = receiver_noise(lightning, given["noise"], log_mhz, constants.noise)

    power_dbw = 10 * np.log10(given["power_w"])
    loss_at_0_dbuv = constants.field.loss_db + 20 * log_mhz
    snr_at_0_dbuv = power_dbw + given["gain_db"] - loss_at_0_dbuv - noise.total_dbw
    needed_dbuv = (given["need_db"] - snr_at_0_dbuv)[:, rays.path]
    margin_db = fields.field_dbuv + fields.median_day_db - needed_dbuv
    ray_chance = opening_chance(rays, ray_mhz, margin_db, fields)

    series_dbuv = rays.by_series(fields.field_dbuv, NO_RAY_DB)
    reported = reported_ray(rays, rays.highest(series_dbuv), freq_mhz)
    unknown = 0 * _of_ray(absorption.total_db, reported)  # NaN or 0
    kilowatt_dbuv = sum_of_rays_db(series_dbuv) + unknown
    return LinkBudget(
        links=links,
        freq_mhz=freq_mhz,
        absorption=absorption,
        fields=fields,
        ray_chance=ray_chance,
        noise=noise,
        reported=reported,
        loss_db=loss_at_0_dbuv - kilowatt_dbuv,
        field_dbuv=kilowatt_dbuv + power_dbw - KILOWATT_DBW,
        snr_db=snr_at_0_dbuv + kilowatt_dbuv,
        chance_pct=100 * rays.by_series(ray_chance.is_open, 0).max(axis=0) + unknown,
    )


def opening_chance(
    rays: TracedRays, freq_mhz: Array, margin_db: Array, fields: RayFields
) -> Chance:
    """Return each ray's chance, by the law of its kind. All arrays are by frequency and ray."""
    by_kind = [
        each.rays.chance(freq_mhz[:, each.span], margin_db[:, each.span], losses)
        for each, losses in zip(rays.kinds, fields.own_losses, strict=True)
    ]
    return Chance(*(np.concatenate(shares, axis=1) for shares in zip(*by_kind, strict=True)))


def model_and_notes(budget: LinkBudget, level: Array, path: Array) -> tuple[Array, Columns]:
    """Return the model that gave the reported ray's absorption, and whether each note stands.

    They are for the budget's cells in the rows `level` and the columns `path`.
    """
    given, settings, model, rays, _ = budget.links
    ray = budget.reported[level, path]
    freq_mhz = budget.freq_mhz[level, path].ravel()
    p533_db = budget.absorption.p533_db[level, ray].ravel()
    answer = model(flat_cases(rays, ray.ravel(), freq_mhz, p533_db, settings))

    def shaped(values: Array) -> Array:
        return values.reshape(level.shape) if values.size > 1 else values

    notes = {name: take(given[name], path) for name in NOTES if name in given}
    notes |= {name: shaped(stands) for name, stands in answer.notes.items()}
    if settings.model == "rawer":  # it goes by the midpoint alone, and gives 0 at night
        notes["night"] = take(rays.paths.cases.sky.cos_chi, path) <= 0
    return shaped(answer.model), notes


def _of_ray(values: Array, ray: Array) -> Array:
    if values.ndim == 1:
        return np.broadcast_to(take(values, ray), ray.shape)
    return np.take_along_axis(values, ray, axis=1)


def _lightning_at_receivers(given: Columns, cases: Cases) -> Array:
    """Return the spectrum of lightning noise. A path without ends takes it at its midpoint."""
    lat_deg = given.get("rx_lat", given["lat"])
    lon_deg = given.get("rx_lon", given["lon"])
    hours = mean_time_hours(cases.time_days, lon_deg)
    return lightning_spectrum(
        lambda month: month_maps(month).lightning, cases.season, hours, lat_deg, lon_deg
    )
