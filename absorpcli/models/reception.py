"""What a receiver makes of its rays: their sum, the noise beside it, and the odds of enough."""

import math
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, distinct, polynomial, single
from absorpcli.physics.noise import (
    NEPERS_PER_DB,
    NoiseConstants,
    NoiseLine,
    lightning_db,
    power_sum_db,
)

# Abramowitz and Stegun, formula 26.2.17, which is good to 1e-7.
_TAIL_SCALE = 0.2316419
_TAIL_POLYNOMIAL = (0, 0.319381530, -0.356563782, 1.781477937, -1.821255978, 1.330274429)
_FARTHEST = 12.5  # deviations; the tail beyond is too small for single precision
_LEVEL_MHZ = 3  # at which a level of man-made noise is given


class Noise(NamedTuple):
    """The noise at some receivers, with a row for each frequency."""

    sources_db: Columns  # Fa of each source
    total_dbw: Array  # in 2500 Hz


def receiver_noise(
    lightning_spectrum: Array, surroundings: Array, log_mhz: Array, constants: NoiseConstants
) -> Noise:
    """Return the man-made, galactic and lightning noise, and their sum (ITU-R P.372).

    `surroundings` holds words such as "rural" or levels such as "-150", and `log_mhz` is log10 of
    the frequency.
    """
    words, index = distinct(surroundings.ravel().tolist())
    lines = np.array([_man_made_line(word, constants) for word in words])[index]
    at_1_mhz_db, db_per_decade = lines.T.reshape(2, *surroundings.shape)
    galactic = constants.galactic
    has_lightning = log_mhz <= np.log10(constants.highest_lightning_mhz)
    sources_db = {
        "man_made_db": at_1_mhz_db - db_per_decade * log_mhz,
        "galactic_db": galactic.at_1_mhz_db - galactic.db_per_decade * log_mhz,
        "lightning_db": np.where(has_lightning, lightning_db(lightning_spectrum, log_mhz), -np.inf),
    }
    fa_db = power_sum_db(*sources_db.values())
    return Noise(sources_db, fa_db + 10 * np.log10(constants.bandwidth_hz) + constants.thermal_dbw)


def _man_made_line(word: str, constants: NoiseConstants) -> NoiseLine:
    """Return an area's line, or the residential one moved to a level in dBW/Hz at 3 MHz."""
    if word in constants.man_made:
        return constants.man_made[word]
    db_per_decade = constants.man_made["residential"].db_per_decade
    fa_db = float(word) - constants.thermal_dbw
    return NoiseLine(fa_db + db_per_decade * math.log10(_LEVEL_MHZ), db_per_decade)


def sum_of_rays_db(levels_db: Array) -> Array:
    """Return the power sum of the levels along the first axis, however weak they are."""
    strongest_db = levels_db.max(axis=0)
    below_db = single((levels_db - strongest_db).clip(-300))
    shares = np.exp(below_db * np.float32(NEPERS_PER_DB))
    total_db: Array = strongest_db + 10 * np.log10(shares.sum(axis=0))
    return total_db


def normal_distribution(x: Array) -> Array:
    """Return Φ(x), the share of a standard normal distribution that lies below x."""
    size = np.minimum(np.abs(x), _FARTHEST)
    density = np.exp(-0.5 * size * size) / math.sqrt(2 * math.pi)
    tail = polynomial(1 / (1 + _TAIL_SCALE * size), _TAIL_POLYNOMIAL) * density
    below: Array = np.abs((x > 0) - tail)  # 1 - tail above 0, and the tail below
    return below
