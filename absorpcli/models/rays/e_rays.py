"""Rays from the E layer, which carries paths of up to 4000 km and fades out by 5000."""

import numpy as np

from absorpcli.arrays import Array
from absorpcli.models.rays.layer_laws import (
    WITH_LOW_RAY,
    LayerRays,
    MufLaw,
    layer_rays,
    low_angle_loss_db,
)
from absorpcli.models.rays.records import Paths, RayKind, RayLosses, Rays
from absorpcli.physics.geometry import longest_hop_km


def trace(paths: Paths) -> Rays | None:
    """Return the ray with the fewest hops that leave at 3°, and with one more and one less."""
    constants = paths.medium.constants
    short = np.flatnonzero(paths.e_fade < 1)
    if not len(short):
        return None
    rays = e_layer_rays(paths, short, WITH_LOW_RAY)
    path, rank, geometry = rays
    muf_mhz = e_muf_mhz(paths, rays)
    muf_4000_mhz = paths.muf_4000_mhz[path]
    law = MufLaw(
        muf_mhz=muf_mhz,
        muf_4000_mhz=muf_4000_mhz,
        scatter_muf_mhz=muf_4000_mhz,
        above_muf=constants.field.above_e_muf,
        constants=constants,
    )
    every_day_db = {
        "low_angle_db": low_angle_loss_db(geometry.elevation_deg, constants),
        "e_fade_db": constants.rays.e_fade_db * paths.e_fade[path],
    }
    return Rays(
        path=path,
        rank=rank,
        geometry=geometry,
        muf_mhz=muf_mhz,
        sets_muf=(rank == 0) & (paths.e_fade[path] == 0),
        losses=lambda freq_mhz: RayLosses(every_day_db, law.loss_db(freq_mhz)),
        chance=law.chance,
    )


def e_layer_rays(paths: Paths, path: Array, more_hops: tuple[int, ...]) -> LayerRays:
    """Return the E layer's rays on these paths (ITU-R P.533)."""
    height_km = np.array([paths.medium.e_height_km])
    hop_km = longest_hop_km(height_km, paths.medium.constants.rays.lowest_elevation_deg)
    return layer_rays(paths, path, height_km, hop_km, more_hops)


def e_muf_mhz(paths: Paths, rays: LayerRays) -> Array:
    """Return the rays' MUF: sec i times the lower foE of the path's two E points."""
    muf_mhz: Array = paths.foe_mhz.min(axis=0)[rays.path] * rays.geometry.sec_i
    return muf_mhz


KIND = RayKind(layer="E", description="{hops} from the E layer", trace=trace)
