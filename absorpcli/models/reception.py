"""From the rays' fields to a signal-to-noise ratio, and the chance of an opening."""

import numpy as np

from absorpcli.arrays import Array, polynomial
from absorpcli.models.link_constants import LinkConstants
from absorpcli.models.rays import Fields, Rays
from absorpcli.physics.noise import Noise, lightning_db

# Abramowitz and Stegun, formula 26.2.17, which is good to 1e-7.
_TAIL_SCALE, _TAIL = (
    0.2316419,
    (0, 0.319381530, -0.356563782, 1.781477937, -1.821255978, 1.330274429),
)


def path_field_dbuv(fields: Fields) -> Array:
    """The power sum of each path's rays, for 1 kW."""
    strongest = fields.kinds_dbuv.max(axis=0)
    shares = np.exp(
        (fields.kinds_dbuv - strongest).clip(-300).astype(np.float32) * np.float32(np.log(10) / 10)
    )
    total_dbuv: Array = strongest + 10 * np.log10(shares.sum(axis=0))
    return total_dbuv


def noise_sources_db(
    spectrum: Array, man_made: Array, log_mhz: Array, k: Noise
) -> dict[str, Array]:
    """Fa of each source. `man_made` holds the two constants of the receiver's surroundings in its last axis."""
    return {
        "man_made_db": man_made[..., 0] - man_made[..., 1] * log_mhz,
        "galactic_db": k.galactic[0] - k.galactic[1] * log_mhz,
        "lightning_db": lightning_db(spectrum, log_mhz),
    }


def chances(
    rays: Rays, fields: Fields, freq_mhz: Array, needed_dbuv: Array, k: LinkConstants
) -> tuple[Array, Array]:
    """For each ray, the share of days on which it is reflected, and the share on which it is then strong enough."""
    spread = np.where(rays.is_e, k.chance.e_muf_spread, k.chance.f_muf_spread)
    margin_db = fields.ray_dbuv + fields.above_muf_db - needed_dbuv
    return normal(np.log(rays.muf_mhz / freq_mhz) / spread), normal(
        margin_db / k.chance.snr_spread_db
    )


def normal(x: Array) -> Array:
    """Φ, the normal distribution."""
    size = np.minimum(np.abs(x), 25)
    tail = (
        polynomial(1 / (1 + _TAIL_SCALE * size), _TAIL)
        * np.exp(-0.5 * size * size)
        / np.sqrt(2 * np.pi)
    )
    below: Array = np.where(x > 0, 1 - tail, tail)
    return below
