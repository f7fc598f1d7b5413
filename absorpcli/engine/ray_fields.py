"""The first stages of a link: trace a path's rays, and find the field that each delivers.

`oblique` runs these alone, to choose its ray. `link_budget.py` goes on to the receiver.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.models import sky_wave
from absorpcli.models.cases import Cases, Crossings
from absorpcli.models.p533_absorption import AbsorbingLayer
from absorpcli.models.rays.records import Medium, Paths, RayKind, RayLosses, Rays
from absorpcli.models.reception import sum_of_rays_db
from absorpcli.physics.geometry import Ray
from absorpcli.store import package_data
from absorpcli.store.ccir_maps import link_constants, monthly_ionosphere

NO_RAY_DB = -1e9  # the level of a ray that does not exist: below what any absorption leaves
LIGHT_SPEED_KM_PER_MS = 299.79


class KindRays(NamedTuple):
    """The rays of one kind, and where they stand among the rays of all kinds."""

    kind: RayKind
    rays: Rays
    span: slice


class SkyWaves(NamedTuple):
    """What the sky waves meet in the lower ionosphere. They come first in the list of rays."""

    cases: Cases  # one for each sky wave, without its frequency
    absorbing_layer: AbsorbingLayer
    losses_db: Columns  # by name
    absorption_share: Array

    @property
    def size(self) -> int:
        return self.cases.size


class TracedRays(NamedTuple):
    """The rays of all kinds on some paths, as one flat list, with all that needs no frequency.

    A *series* is the rays of one kind and rank, such as each path's first F ray. A path has at most
    one ray in each series.
    """

    paths: Paths
    kinds: list[KindRays]
    path: Array  # each ray's path
    layer: Array
    geometry: Ray
    muf_mhz: Array
    series: list[tuple[RayKind, int]]
    slots: Array  # by series and path: the ray, or -1
    muf_ray: Array  # for each path, the ray that sets its MUF
    sky: SkyWaves

    @property
    def path_muf_mhz(self) -> Array:
        return self.muf_mhz[self.muf_ray]

    @property
    def delay_ms(self) -> Array:
        """The time that each ray takes: up and down its hops, or else along the ground."""
        length_km: Array = self.paths.distance_km[self.path].astype(float)
        length_km[: self.sky.size] = sky_wave.slant_km(self.sky.cases)
        return length_km / LIGHT_SPEED_KM_PER_MS

    def by_series(self, values: Array, missing: float) -> Array:
        """Return values by frequency and ray as values by series, frequency and path."""
        padded = np.concatenate([values, np.full_like(values[:, :1], missing)], axis=1)
        return padded.take(self.slots, axis=1).swapaxes(0, 1)

    def for_all_rays(self, sky_values: Array) -> Array:
        """Return the sky waves' values, followed by 0 for each other ray."""
        others = len(self.path) - self.sky.size
        if not others or sky_values.shape[-1] != self.sky.size:
            return sky_values
        zeros = np.zeros((*sky_values.shape[:-1], others), sky_values.dtype)
        return np.concatenate([sky_values, zeros], axis=-1)

    def absorbed_db(self, absorption_db: Array) -> Array:
        """Return the part of each ray's absorption that weakens it."""
        absorbed_db: Array = self.for_all_rays(self.sky.absorption_share) * absorption_db
        return absorbed_db

    def path_level_db(self, by_series: Array) -> Array:
        """Return each path's field or SNR, from its rays' by series, frequency and path.

        It is the power sum of the rays that add in power, or any other ray that is stronger.
        """
        adds = np.array([kind.adds_in_power for kind, _ in self.series])
        others_db = by_series[~adds].max(axis=0, initial=NO_RAY_DB)
        level_db: Array = np.maximum(sum_of_rays_db(by_series[adds]), others_db)
        return level_db

    def highest(self, by_series: Array) -> Array:
        """Return, by frequency and path, the ray with the highest of these values."""
        ray: Array = self.slots[by_series.argmax(axis=0), self.paths.cases.row]
        return ray


class RayFields(NamedTuple):
    """What the rays deliver for 1 kW and isotropic antennas, by frequency and ray."""

    own_losses: list[RayLosses]  # of each kind
    median_day_db: Array  # the loss that a ray's margin leaves out
    field_dbuv: Array


def monthly_medium(e_height_km: float) -> Medium:
    """Return the ionosphere of a month's usual day, with the E layer's mirror at this height."""
    monthly = monthly_ionosphere()
    return Medium(link_constants(), package_data.p533(), monthly, monthly.sporadic_e, e_height_km)


def trace_rays(cases: Cases, kinds: Sequence[RayKind], medium: Medium) -> TracedRays:
    """Return the rays of these kinds, for cases that are each a path at a moment."""
    paths = Paths(cases, medium)
    traced: list[KindRays] = []
    count = 0
    for kind in sorted(kinds, key=lambda kind: not kind.is_sky_wave):
        if (rays := kind.trace(paths)) is not None:
            traced.append(KindRays(kind, rays, slice(count, count + len(rays.path))))
            count += len(rays.path)

    every = [each.rays for each in traced]
    path = np.concatenate([rays.path for rays in every])
    layers = np.array([each.kind.layer for each in traced], dtype=object)
    layer = np.repeat(layers, [len(rays.path) for rays in every])
    geometry = Ray(*map(np.concatenate, zip(*(rays.geometry for rays in every), strict=True)))
    muf_mhz = np.concatenate([rays.muf_mhz for rays in every])

    series, slots = _series(traced, cases.size)
    sets_muf = np.concatenate([rays.sets_muf for rays in every])
    candidates_mhz = np.append(np.where(sets_muf, muf_mhz, -np.inf), -np.inf)[slots]
    muf_ray = slots[candidates_mhz.argmax(axis=0), cases.row]

    sky_span = slice(max(each.span.stop for each in traced if each.kind.is_sky_wave))
    sky = _sky_waves(paths, path[sky_span], take(geometry, sky_span))
    return TracedRays(paths, traced, path, layer, geometry, muf_mhz, series, slots, muf_ray, sky)


def _series(traced: list[KindRays], size: int) -> tuple[list[tuple[RayKind, int]], Array]:
    """Return the series as kinds and ranks, and the ray of each on each of `size` paths."""
    series: list[tuple[RayKind, int]] = []
    slots = []
    for kind, rays, span in traced:
        ranks = int(rays.rank.max()) + 1
        own_slots = np.full((ranks, size), -1)
        own_slots[rays.rank, rays.path] = np.arange(span.start, span.stop)
        series += [(kind, rank) for rank in range(ranks)]
        slots.append(own_slots)
    return series, np.concatenate(slots)


def _sky_waves(paths: Paths, path: Array, geometry: Ray) -> SkyWaves:
    medium = paths.medium
    cases = take(paths.cases, path)._replace(row=np.arange(len(path)), ray=geometry)
    crossings = Crossings(cases)
    return SkyWaves(
        cases=cases,
        absorbing_layer=medium.p533.absorbing_layer(cases, crossings),
        losses_db=sky_wave.sky_wave_losses_db(cases, crossings, medium.constants),
        absorption_share=sky_wave.absorption_share(paths.distance_km[path], medium.constants),
    )


def p533_absorption_db(rays: TracedRays, freq_mhz: Array, extraordinary: bool = False) -> Array:
    """Return P.533's quiet absorption. `freq_mhz` and the result are by frequency and ray."""
    sky = rays.sky
    cases = sky.cases._replace(freq_mhz=freq_mhz[:, : sky.size], extraordinary=extraordinary)
    p533 = rays.paths.medium.p533
    return rays.for_all_rays(p533.absorption_along_ray_db(cases, sky.absorbing_layer))


def ray_fields(rays: TracedRays, freq_mhz: Array, absorption_db: Array) -> RayFields:
    """Return each ray's field. `freq_mhz` and `absorption_db` are by frequency and ray."""
    at_1_km_dbuv = rays.paths.medium.constants.field.at_1_km_dbuv
    sky_wave_db = rays.for_all_rays(np.asarray(sum(rays.sky.losses_db.values())))
    own_losses = [each.rays.losses(freq_mhz[:, each.span]) for each in rays.kinds]

    field_dbuv = at_1_km_dbuv - sky_wave_db - rays.absorbed_db(absorption_db)
    median_day_db = np.empty(freq_mhz.shape)
    for each, losses in zip(rays.kinds, own_losses, strict=True):
        median_day_db[:, each.span] = losses.median_day_db
        field_dbuv[:, each.span] -= losses.median_day_db + sum(losses.every_day_db.values())
    return RayFields(own_losses, median_day_db, field_dbuv)


def reported_ray(rays: TracedRays, strongest: Array, freq_mhz: Array) -> Array:
    """Return the strongest ray, or the one that sets the path's MUF if f is above that.

    A strongest ray that has no MUF is always reported.
    The arguments and the result are by frequency and path.
    """
    has_muf = ~np.isnan(rays.muf_mhz[strongest])
    return np.where(has_muf & (freq_mhz > rays.path_muf_mhz), rays.muf_ray, strongest)
