"""One factor on ITU-R P.533."""

import numpy as np

from absorpcli.arrays import Array
from absorpcli.fitting.records import Unsupported
from absorpcli.models.table import Scaled

_ENOUGH_PERIODS = 8


def fit_scaled(observed_db: Array, p533_db: Array, period: Array, fv_mhz: Array) -> tuple[Scaled, list[str]]:
    """Least squares over the raw observations."""
    if np.isnan(p533_db).any():
        raise Unsupported("it needs the hour of each observation")
    factor = float(p533_db @ observed_db / (p533_db @ p533_db))
    if not 0.001 <= factor <= 1000:
        raise Unsupported("it needs observations that are positive, in dB")
    # The errors of one period tend to go together, so periods count as the samples where there are enough.
    pulls: Array = p533_db * (observed_db - factor * p533_db)
    period = (period - period.min()).astype(np.intp)
    if (present := np.bincount(period) > 0).sum() >= _ENOUGH_PERIODS:
        pulls = np.bincount(period, pulls)[present]
    factor_se = np.sqrt(pulls @ pulls * len(pulls) / max(len(pulls) - 1, 1)) / (p533_db @ p533_db)
    return Scaled(0, factor, np.array([fv_mhz.min(), fv_mhz.max()]), float(factor_se)), []
