"""What the rays of the E and F layers have in common: their hops, their loss and their chance."""

import numpy as np

from absorpcli.arrays import Array
from absorpcli.models.link_constants import AboveMufLoss
from absorpcli.models.rays.records import Chance
from absorpcli.models.reception import normal_distribution


def first_and_second(path: Array, longest_hop_km: Array, distance_km: Array) -> list[Array]:
    """Return the path, rank and hops of two rays a path: the fewest hops, and one more."""
    fewest = np.maximum(np.ceil(distance_km / longest_hop_km), 1)
    rank = np.repeat([0, 1], len(path))
    return [np.tile(path, 2), rank, np.tile(fewest, 2) + rank]


def above_muf_loss_db(freq_mhz: Array, muf_mhz: Array, constants: AboveMufLoss) -> Array:
    """Return Lm, the extra loss of a ray above its MUF (ITU-R P.533). It is 0 up to the MUF."""
    excess = np.maximum(freq_mhz / muf_mhz - 1, 0)
    loss_db = np.minimum(constants.scale_db * np.sqrt(excess) + constants.step_db, constants.cap_db)
    return np.where(excess > 0, loss_db, 0)


def layer_chance(
    freq_mhz: Array, muf_mhz: Array, margin_db: Array, muf_spread: float, snr_spread_db: float
) -> Chance:
    """Return the share of days on which a ray is both reflected and strong enough."""
    is_reflected = normal_distribution(np.log(muf_mhz / freq_mhz) / muf_spread)
    is_strong = normal_distribution(margin_db / snr_spread_db)
    return Chance(is_reflected * is_strong, is_reflected, is_strong)
