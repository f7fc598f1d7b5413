"""Rays from sporadic E, the thin, dense patches at the E layer's height (ITU-R P.534).

Such a ray has no MUF. Its loss Γ grows with (f / foEs)², and foEs varies widely from day to day.
"""

import numpy as np

from absorpcli.arrays import Array, single
from absorpcli.models.ionosphere import SporadicE
from absorpcli.models.link_constants import SporadicEConstants
from absorpcli.models.rays.layer_laws import LayerRays, low_angle_loss_db
from absorpcli.models.rays.records import Chance, Paths, RayKind, RayLosses, Rays
from absorpcli.models.reception import normal_distribution
from absorpcli.physics.geometry import longest_hop_km

UPPER_DECILE_DEVIATIONS = 1.2816  # of a normal distribution


def trace(paths: Paths) -> Rays | None:
    """Return the rays of one hop and of two, where they leave above the horizon."""
    constants = paths.medium.constants
    law = constants.sporadic_e
    rays = _one_and_two_hops(paths)
    if not len(rays.path):
        return None
    path, rank, geometry = rays
    foes = _weakest_patch(paths, rays)
    spread = (
        np.log(np.maximum(foes.upper_decile_mhz / foes.median_mhz, 1)) / UPPER_DECILE_DEVIATIONS
    )
    spread = np.clip(spread, law.least_spread, law.most_spread)

    hop_km = paths.distance_km[path] / geometry.hops
    weight = np.array(law.weight_by_hops)[rank]
    loss_at_foes_db = weight * _loss_at_foes_db(hop_km, law)
    every_day_db = {
        "low_angle_db": low_angle_loss_db(geometry.elevation_deg, constants),
        "long_hop_db": weight * np.exp((hop_km - law.long_hop_km) / law.long_hop_scale_km),
    }

    def losses(freq_mhz: Array) -> RayLosses:
        return RayLosses(every_day_db, loss_at_foes_db * (freq_mhz / foes.median_mhz) ** 2)

    def chance(freq_mhz: Array, margin_db: Array, median_loss_db: Array) -> Chance:
        """The days with a foEs so high that Γ is within the margin."""
        headroom = np.log(single(np.maximum(margin_db, 1) / median_loss_db))
        reflected_share = normal_distribution(headroom / single(2 * spread))
        strong_share = normal_distribution(single(margin_db) / constants.chance.snr_spread_db)
        return Chance(reflected_share * strong_share, reflected_share, strong_share)

    return Rays.without_muf(path, rank, geometry, losses, chance)


def _one_and_two_hops(paths: Paths) -> LayerRays:
    height_km = paths.medium.e_height_km
    hop_km = paths.distance_km / np.array([[1], [2]])
    rank, path = np.nonzero(hop_km < longest_hop_km(np.array(height_km)) - 1e-3)
    return LayerRays(path, rank, paths.geometry(path, rank + 1.0, height_km))


def _weakest_patch(paths: Paths, rays: LayerRays) -> SporadicE:
    """Return foEs for each ray: at the midpoint for one hop, and the lower of the two for two."""
    from_midpoint_km = paths.distance_km[rays.path] / 4 * rays.rank
    foes = paths.medium.sporadic_e(paths.points_either_side(rays.path, from_midpoint_km))
    return SporadicE(*(both_mhz.reshape(2, -1).min(axis=0) for both_mhz in foes))


def _loss_at_foes_db(hop_km: Array, law: SporadicEConstants) -> Array:
    """Return Γ of one hop at f = foEs. It is least for hops of about 2000 km."""
    steepness = 1 + hop_km / law.steep_linear_km + (hop_km / law.steep_square_km) ** 2
    loss_db: Array = law.steep_db / steepness + law.grazing_db * (hop_km / law.grazing_km) ** 2
    return loss_db


KIND = RayKind(
    layer="Es",
    description="{hops} from sporadic E",
    trace=trace,
    adds_in_power=False,
    note="sporadic_e",
    median_day_term="sporadic_e_db",
)
