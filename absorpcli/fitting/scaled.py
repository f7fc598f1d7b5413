"""One factor on ITU-R P.533."""

import numpy as np

from absorpcli.arrays import Array
from absorpcli.fitting.records import Unsupported
from absorpcli.models.station import Scaled


def fit_scaled(observed_db: Array, p533_db: Array, period: Array, fv_mhz: Array) -> tuple[Scaled, list[str]]:
    """Least squares over the raw observations."""
    if np.isnan(p533_db).any():
        raise Unsupported("it needs the hour of each observation")
    factor = float(p533_db @ observed_db / (p533_db @ p533_db))
    if not 0.001 <= factor <= 1000:
        raise Unsupported("it needs observations that are positive, in dB")
    factor_se = factor_error(p533_db, observed_db - factor * p533_db, period)
    return Scaled(0, factor, np.array([fv_mhz.min(), fv_mhz.max()]), factor_se), []


def factor_error(x: Array, miss_db: Array, period: Array) -> float:
    """The standard error of a factor on x. The misses of one period tend to go together, so they are also counted
    that way, and the larger error stands."""

    def error(pulls: Array) -> float:
        return float(np.sqrt(pulls @ pulls * len(pulls) / max(len(pulls) - 1, 1)) / (x @ x))

    pulls, period = x * miss_db, (period - period.min()).astype(np.intp)
    return max(error(pulls), error(np.bincount(period, pulls)[np.bincount(period) > 0]))
