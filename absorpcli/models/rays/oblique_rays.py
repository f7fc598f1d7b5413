"""The E and F rays among which `oblique` chooses, by P.533's own sharp rules.

`oblique` reports one ray's absorption and no chance, so it has no use for rays that fade in and
out. Each layer has two rays, the E layer ends at 4000 km, and a screened F ray does not count.
"""

import numpy as np

from absorpcli.arrays import Array
from absorpcli.models.rays import e_rays, f_rays
from absorpcli.models.rays.layer_laws import FIRST_AND_SECOND, layer_rays, p533_above_muf_loss_db
from absorpcli.models.rays.records import Paths, RayLosses, Rays


def trace_f(paths: Paths) -> Rays:
    """Return the two F rays. Both take their MUF at the control points of the first."""
    height_km, hop_km = f_rays.height_and_longest_hop_km(paths)
    rays = layer_rays(paths, paths.cases.row, height_km, hop_km, FIRST_AND_SECOND)
    path, rank, geometry = rays
    muf_mhz, _ = f_rays.f_mufs_mhz(paths, rays, control_hops=geometry.hops - rank)
    screened_mhz = f_rays.screening_mhz(paths, rays) * (paths.e_fade[path] == 0)
    above_muf = paths.medium.constants.field.above_f_muf

    def losses(freq_mhz: Array) -> RayLosses:
        screening_db = np.where(freq_mhz <= screened_mhz, np.inf, 0)
        above_muf_db = p533_above_muf_loss_db(freq_mhz, muf_mhz, above_muf)
        return RayLosses({"screening_db": screening_db}, above_muf_db)

    return Rays(path, rank, geometry, muf_mhz, rank == 0, losses, chance=None)


def trace_e(paths: Paths) -> Rays | None:
    """Return the two E rays."""
    short = np.flatnonzero(paths.e_fade == 0)
    if not len(short):
        return None
    rays = e_rays.e_layer_rays(paths, short, FIRST_AND_SECOND)
    muf_mhz = e_rays.e_muf_mhz(paths, rays)
    above_muf = paths.medium.constants.field.above_e_muf

    def losses(freq_mhz: Array) -> RayLosses:
        return RayLosses({}, p533_above_muf_loss_db(freq_mhz, muf_mhz, above_muf))

    return Rays(*rays, muf_mhz, rays.rank == 0, losses, chance=None)


OBLIQUE_KINDS = (f_rays.KIND._replace(trace=trace_f), e_rays.KIND._replace(trace=trace_e))
