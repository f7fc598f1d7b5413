"""Rays from the F2 layer, which carries a path of any length (ITU-R P.533)."""

import numpy as np

from absorpcli.arrays import Array, take
from absorpcli.models.rays.e_rays import foe_near_the_ends
from absorpcli.models.rays.layer_laws import above_muf_loss_db, first_and_second, layer_chance
from absorpcli.models.rays.records import Chance, Paths, RayKind, RayLosses, Rays
from absorpcli.physics.geometry import longest_hop_km


def trace(paths: Paths) -> Rays:
    """Return the ray with the fewest hops that the layer allows, and the ray with one more.

    Both take their MUF where the first one's first and last hops are reflected.
    """
    constants = paths.medium.constants
    height_km = np.broadcast_to(paths.midpoint_f2.height_km(constants.muf), paths.cases.size)
    hop_km = longest_hop_km(height_km, constants.rays.lowest_elevation_deg)
    hop_km = np.minimum(hop_km, paths.midpoint_f2.dmax_km)
    path, rank, hops = first_and_second(paths.cases.row, hop_km, paths.distance_km)
    geometry = paths.geometry(path, hops, height_km[path])
    muf_mhz = control_point_muf_mhz(paths, paths.cases.row, hops.reshape(2, -1)).ravel()
    screening_foe_mhz = foe_near_the_ends(paths).max(axis=0)[path]
    screened_mhz = constants.rays.screening * geometry.sec_i * screening_foe_mhz

    def losses(freq_mhz: Array) -> RayLosses:
        screening_db = np.where(freq_mhz <= screened_mhz, np.inf, 0)
        above_muf_db = above_muf_loss_db(freq_mhz, muf_mhz, constants.field.above_f_muf)
        return RayLosses({"screening_db": screening_db}, above_muf_db)

    def chance(freq_mhz: Array, margin_db: Array, _: RayLosses) -> Chance:
        spreads = constants.chance
        return layer_chance(
            freq_mhz, muf_mhz, margin_db, spreads.f_muf_spread, spreads.snr_spread_db
        )

    return Rays(path, rank, geometry, muf_mhz, rank == 0, losses, chance)


def control_point_muf_mhz(paths: Paths, path: Array, hops: Array) -> Array:
    """Return the MUF of rays with these hops: the lower of those at two control points.

    `hops` has a column for each of `path`, and may have several rows. The control points are the
    middles of the first and last hops of the first row's ray.
    """
    constants = paths.medium.constants.muf
    distance_km = paths.distance_km[path]
    hop_km = distance_km / hops
    muf_mhz = take(paths.midpoint_f2, path).muf_mhz(hop_km, constants)

    several = np.flatnonzero(hops[0] > 1)
    if len(several) and paths.cases.track.has_ends:
        from_midpoint_km = distance_km[several] * (1 - 1 / hops[0, several]) / 2
        layer = paths.medium.f2_layer(paths.points_either_side(path[several], from_midpoint_km))
        at_points_mhz = layer.muf_mhz(np.tile(hop_km[:, several], 2), constants)
        muf_mhz[:, several] = at_points_mhz.reshape(len(hops), 2, -1).min(axis=1)
    return muf_mhz


KIND = RayKind(layer="F", description="{hops} from the F layer", trace=trace)
