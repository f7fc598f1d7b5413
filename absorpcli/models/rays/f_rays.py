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
from absorpcli.models.rays.records import Paths, RayKind, RayLosses, Rays
from absorpcli.physics.geometry import longest_hop_km


def trace(paths: Paths) -> Rays:
    """Return the ray with the fewest hops that the layer allows, and one more, and one less.

    Below its screening frequency a ray has to get through the E layer, and loses more and more.
    """
    constants = paths.medium.constants
    rays = f_layer_rays(paths, WITH_LOW_RAY)
    path, rank, geometry = rays
    muf_mhz = f_muf_mhz(paths, rays, control_hops=geometry.hops)
    law = MufLaw(muf_mhz, paths.muf_4000_mhz[path], constants.field.above_f_muf, constants)
    low_angle_db = low_angle_loss_db(geometry.elevation_deg, constants)
    screened_mhz = screening_mhz(paths, rays)
    screening_db_per_neper = constants.rays.screening_db_per_neper * (1 - paths.e_fade[path])

    def losses(freq_mhz: Array) -> RayLosses:
        too_low = np.maximum(single(screened_mhz / freq_mhz), 1)
        screening_db = screening_db_per_neper * np.log(too_low)
        every_day_db = {"low_angle_db": low_angle_db, "screening_db": screening_db}
        return RayLosses(every_day_db, law.loss_db(freq_mhz))

    return Rays(path, rank, geometry, muf_mhz, rank == 0, losses, law.chance)


def f_layer_rays(paths: Paths, more_hops: tuple[int, ...]) -> LayerRays:
    """Return the F2 layer's rays. The first leaves at 3° or more, with hops within dmax (P.533)."""
    constants = paths.medium.constants
    height_km = paths.midpoint_f2.height_km(constants.muf)
    hop_km = longest_hop_km(height_km, constants.rays.lowest_elevation_deg)
    hop_km = np.minimum(hop_km, paths.midpoint_f2.dmax_km)
    return layer_rays(paths, paths.cases.row, height_km, hop_km, more_hops)


def f_muf_mhz(paths: Paths, rays: LayerRays, control_hops: Array) -> Array:
    """Return the rays' MUF: the lower of those at two control points.

    The points are the middles of the first and the last hop of a ray of `control_hops`.
    """
    constants = paths.medium.constants.muf
    distance_km = paths.distance_km[rays.path]
    hop_km = distance_km / rays.geometry.hops
    muf_mhz = take(paths.midpoint_f2, rays.path).muf_mhz(hop_km, constants)

    several = np.flatnonzero(control_hops > 1)
    if len(several) and paths.cases.track.has_ends:
        from_midpoint_km = distance_km[several] * (1 - 1 / control_hops[several]) / 2
        points = paths.points_either_side(rays.path[several], from_midpoint_km)
        both_mhz = paths.medium.f2_layer(points).muf_mhz(np.tile(hop_km[several], 2), constants)
        muf_mhz[several] = both_mhz.reshape(2, -1).min(axis=0)
    return muf_mhz


def screening_mhz(paths: Paths, rays: LayerRays) -> Array:
    """Return the frequency up to which the E layer keeps a wave from each F ray."""
    factor = paths.medium.constants.rays.screening
    screened_mhz: Array = factor * rays.geometry.sec_i * paths.foe_mhz.max(axis=0)[rays.path]
    return screened_mhz


KIND = RayKind(layer="F", description="{hops} from the F layer", trace=trace)
