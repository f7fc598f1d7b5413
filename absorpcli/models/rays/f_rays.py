"""Rays from the F2 layer, which carries a path of any length."""

import numpy as np

from absorpcli.arrays import Array, single, take
from absorpcli.models.rays.layer_laws import (
    WITH_LOW_RAY,
    LayerRays,
    MufLaw,
    layer_rays,
    low_angle_loss_db,
)
from absorpcli.models.rays.records import LONGEST_HOP_KM, Paths, RayKind, RayLosses, Rays
from absorpcli.physics.geometry import longest_hop_km


def trace(paths: Paths) -> Rays:
    """Return the ray with the fewest hops that the layer allows, and one more, and one less.

    Below its screening frequency a ray has to get through the E layer, and loses more and more.
    """
    constants = paths.medium.constants
    height_km, hop_km = height_and_longest_hop_km(paths)
    rays = layer_rays(paths, paths.cases.row, height_km, hop_km, WITH_LOW_RAY)
    path, rank, geometry = rays
    muf_mhz, own_muf_4000_mhz = f_mufs_mhz(paths, rays, control_hops=geometry.hops)
    law = MufLaw(
        muf_mhz=muf_mhz,
        muf_4000_mhz=paths.muf_4000_mhz[path],
        scatter_muf_mhz=own_muf_4000_mhz,
        above_muf=constants.field.above_f_muf,
        constants=constants,
    )
    fading_db = {
        "low_angle_db": low_angle_loss_db(geometry.elevation_deg, constants),
        "new_ray_db": _new_ray_loss_db(paths, rays, hop_km),
    }
    screened_mhz = screening_mhz(paths, rays)
    screening_db_per_neper = constants.rays.screening_db_per_neper * (1 - paths.e_fade[path])

    def losses(freq_mhz: Array) -> RayLosses:
        too_low = np.maximum(single(screened_mhz / freq_mhz), 1)
        screening_db = screening_db_per_neper * np.log(too_low)
        return RayLosses(fading_db | {"screening_db": screening_db}, law.loss_db(freq_mhz))

    return Rays(path, rank, geometry, muf_mhz, rank == 0, losses, law.chance)


def height_and_longest_hop_km(paths: Paths) -> tuple[Array, Array]:
    """Return the F2 mirror's height, and the longest hop within dmax that leaves at 3° (P.533)."""
    constants = paths.medium.constants
    height_km = paths.midpoint_f2.height_km(constants.muf)
    hop_km = longest_hop_km(height_km, constants.rays.lowest_elevation_deg)
    return height_km, np.minimum(hop_km, paths.midpoint_f2.dmax_km)


def _new_ray_loss_db(paths: Paths, rays: LayerRays, longest_hop_km: Array) -> Array:
    """Return the loss by which a second ray fades in, where the first has just gained a hop.

    `longest_hop_km` is by path.
    """
    rules = paths.medium.constants.rays
    hops = rays.geometry.hops
    appears_at_km = (hops - 2) * take(longest_hop_km, rays.path)
    amplitude = (paths.distance_km[rays.path] - appears_at_km) / rules.new_ray_km
    loss_db = -20 * np.log10(single(amplitude).clip(rules.new_ray_least_amplitude, 1))
    return np.where((rays.rank == 1) & (hops >= 3), loss_db, 0)


def f_mufs_mhz(paths: Paths, rays: LayerRays, control_hops: Array) -> tuple[Array, Array]:
    """Return the rays' own MUF, and MUF(4000). Each is the lower of those at two control points.

    The points are the middles of the first and the last hop of a ray of `control_hops`.
    """
    constants = paths.medium.constants.muf
    distance_km = paths.distance_km[rays.path]
    hop_km = distance_km / rays.geometry.hops
    muf_mhz = take(paths.midpoint_f2, rays.path).muf_mhz(hop_km, constants)
    muf_4000_mhz = paths.muf_4000_mhz[rays.path]

    several = np.flatnonzero(control_hops > 1)
    if len(several) and paths.cases.track.has_ends:
        from_midpoint_km = distance_km[several] * (1 - 1 / control_hops[several]) / 2
        points = paths.points_either_side(rays.path[several], from_midpoint_km)
        layer = paths.medium.f2_layer(points)
        own_hop_km = np.tile(hop_km[several], 2)
        hops_km = np.array([own_hop_km, np.full_like(own_hop_km, LONGEST_HOP_KM)])
        by_hop_and_point_mhz = layer.muf_mhz(hops_km, constants).reshape(2, 2, -1)
        muf_mhz[several], muf_4000_mhz[several] = by_hop_and_point_mhz.min(axis=1)
    return muf_mhz, muf_4000_mhz


def screening_mhz(paths: Paths, rays: LayerRays) -> Array:
    """Return the frequency up to which the E layer keeps a wave from each F ray."""
    factor = paths.medium.constants.rays.screening
    screened_mhz: Array = factor * rays.geometry.sec_i * paths.foe_mhz.max(axis=0)[rays.path]
    return screened_mhz


KIND = RayKind(layer="F", description="{hops} from the F layer", trace=trace)
