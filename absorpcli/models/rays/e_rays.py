"""Rays from the E layer, which carries paths of up to 4000 km (ITU-R P.533)."""

import numpy as np

from absorpcli.arrays import Array
from absorpcli.models.rays.layer_laws import above_muf_loss_db, first_and_second, layer_chance
from absorpcli.models.rays.records import Chance, Paths, RayKind, RayLosses, Rays
from absorpcli.physics.geometry import longest_hop_km


def trace(paths: Paths) -> Rays | None:
    """Return the ray with the fewest hops that clear the horizon well, and that with one more."""
    constants, p533, _, height_km = paths.medium
    short = np.flatnonzero(paths.distance_km <= p533.constants.path.e_path_km)
    if not len(short):
        return None
    hop_km = longest_hop_km(np.array(height_km), constants.rays.lowest_elevation_deg)
    path, rank, hops = first_and_second(short, hop_km, paths.distance_km[short])
    geometry = paths.geometry(path, hops, height_km)
    muf_mhz = foe_near_the_ends(paths).min(axis=0)[path] * geometry.sec_i

    def losses(freq_mhz: Array) -> RayLosses:
        return RayLosses({}, above_muf_loss_db(freq_mhz, muf_mhz, constants.field.above_e_muf))

    def chance(freq_mhz: Array, margin_db: Array, _: RayLosses) -> Chance:
        spreads = constants.chance
        return layer_chance(
            freq_mhz, muf_mhz, margin_db, spreads.e_muf_spread, spreads.snr_spread_db
        )

    return Rays(path, rank, geometry, muf_mhz, rank == 0, losses, chance)


def foe_near_the_ends(paths: Paths) -> Array:
    """Return foE 1000 km from each end, in two rows; 0 on a path that is too long for E rays.

    On a path of up to 2000 km both points are the midpoint.
    """
    constants, p533, _, _ = paths.medium
    foe_mhz = np.zeros((2, paths.cases.size))
    short = np.flatnonzero(paths.distance_km <= p533.constants.path.e_path_km)
    if len(short):
        from_midpoint_km = np.maximum(paths.distance_km[short] / 2 - constants.rays.e_point_km, 0)
        points = paths.points_either_side(short, from_midpoint_km)
        foe_mhz[:, short] = p533.foe_mhz(points.sky, points.rz).reshape(2, -1)
    return foe_mhz


KIND = RayKind(layer="E", description="{hops} from the E layer", trace=trace)
