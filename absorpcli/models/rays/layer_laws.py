"""What the rays of the E and F layers have in common: their hops, their losses and their chance.

docs/method.md gives the equations, and docs/accuracy.md says which of their constants are fitted.
"""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, single, take
from absorpcli.models.link_constants import AboveMufLoss, LinkConstants
from absorpcli.models.rays.records import Chance, Paths
from absorpcli.models.reception import normal_distribution
from absorpcli.physics.geometry import Ray

# A layer's rays by their rank, as the hops that each has beyond the first ray's.
FIRST_AND_SECOND = (0, 1)
WITH_LOW_RAY = (0, 1, -1)


class LayerRays(NamedTuple):
    """The rays that one layer offers."""

    path: Array
    rank: Array
    geometry: Ray


def layer_rays(
    paths: Paths, path: Array, height_km: Array, longest_hop_km: Array, more_hops: tuple[int, ...]
) -> LayerRays:
    """Return a layer's rays on some paths, for which the mirror's height and longest hop are given.

    The first ray has the fewest hops that are no longer than that, and the others have `more_hops`.
    A ray with no hop, or one that would start below the horizon, is left out.
    """
    fewest = np.maximum(np.ceil(paths.distance_km[path] / longest_hop_km), 1)
    hops = fewest + np.array(more_hops)[:, None]
    rank, at = np.nonzero(hops >= 1)
    geometry = paths.geometry(path[at], hops[rank, at], np.broadcast_to(height_km, len(path))[at])
    rays = LayerRays(path[at], rank, geometry)
    return take(rays, np.flatnonzero(geometry.elevation_deg > 0))


def low_angle_loss_db(elevation_deg: Array, constants: LinkConstants) -> Array:
    """Return the loss of a ray that leaves below 3°, by which it fades instead of vanishing."""
    rules = constants.rays
    too_low = np.maximum(rules.lowest_elevation_deg / elevation_deg, 1)
    loss_db: Array = rules.low_angle_db_per_decade * np.log10(too_low)
    return loss_db


def p533_above_muf_loss_db(freq_mhz: Array, muf_mhz: Array, constants: AboveMufLoss) -> Array:
    """Return Lm, the extra loss of a ray above its MUF (ITU-R P.533). It is 0 up to the MUF."""
    excess = np.maximum(freq_mhz / muf_mhz - 1, 0)
    loss_db = np.minimum(constants.scale_db * np.sqrt(excess) + constants.step_db, constants.cap_db)
    above_db: Array = loss_db * (excess > 0)
    return above_db


class MufLaw(NamedTuple):
    """What becomes of a layer's rays near their MUF and above it."""

    muf_mhz: Array
    muf_4000_mhz: Array  # that of the longest F2 hop at the path's midpoint
    scatter_muf_mhz: Array  # the same, where the ray is scattered from
    above_muf: AboveMufLoss
    constants: LinkConstants

    def loss_db(self, freq_mhz: Array) -> Array:
        """Return Lm. It grows past P.533's cap where no hop at all would return the wave."""
        terms = self.constants.field
        far_mhz = terms.far_above_muf * np.maximum(self.muf_mhz, self.muf_4000_mhz)
        far_db = terms.far_db_per_neper * np.log(np.maximum(single(freq_mhz / far_mhz), 1))
        loss_db: Array = p533_above_muf_loss_db(freq_mhz, self.muf_mhz, self.above_muf) + far_db
        return loss_db

    def chance(self, freq_mhz: Array, margin_db: Array, above_muf_db: Array) -> Chance:
        """Return the share of days with an opening, as the sum of three sorts of day.

        On some days the ray is reflected in full. On others the frequency is a little above the
        day's MUF, and it arrives weaker. On the rest it arrives only as scatter from distant
        ground, if the band is open to somewhere.
        """
        odds = self.constants.chance
        log_mhz = np.log(single(freq_mhz))
        margin_db = single(margin_db)

        def share_below(median_mhz: Array) -> Array:
            return normal_distribution((np.log(single(median_mhz)) - log_mhz) / odds.muf_spread)

        def survives(loss_db: Array | float) -> Array:
            return normal_distribution((margin_db - loss_db) / odds.snr_spread_db)

        reflected_share = share_below(self.muf_mhz)
        in_reach_share = share_below(odds.reach_above_muf * self.muf_mhz)
        open_somewhere_share = share_below(odds.reach_above_muf * self.scatter_muf_mhz)
        strong_share = survives(0)
        scatter_db = np.maximum(single(above_muf_db), odds.least_scatter_db)

        in_full = reflected_share * strong_share
        weakened = (in_reach_share - reflected_share) * survives(odds.weakened_db)
        scattered = np.maximum(open_somewhere_share - in_reach_share, 0) * survives(scatter_db)
        return Chance(in_full + weakened + scattered, reflected_share, strong_share)
