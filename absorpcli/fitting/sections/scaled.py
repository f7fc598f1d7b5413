"""Fit the section `scaled`: one factor on the absorption of ITU-R P.533."""

import numpy as np

from absorpcli.arrays import Array
from absorpcli.fitting.group_stats import factor_error
from absorpcli.fitting.sections.support import Unsupported
from absorpcli.models.site_coefficients import Scaled

_LOWEST_FACTOR = 0.001
_HIGHEST_FACTOR = 1000


def fit_scaled(
    observed_db: Array, p533_db: Array, period: Array, fv_mhz: Array
) -> tuple[Scaled, list[str]]:
    """Fit the factor by least squares. It takes the observations themselves, not their medians."""
    if np.isnan(p533_db).any():
        raise Unsupported("it needs the hour of each observation")
    factor = float(p533_db @ observed_db / (p533_db @ p533_db))
    if not _LOWEST_FACTOR <= factor <= _HIGHEST_FACTOR:
        raise Unsupported("it needs observations that are positive, in dB")
    section = Scaled(
        uncertainty=0,
        factor=factor,
        fv_mhz=np.array([fv_mhz.min(), fv_mhz.max()]),
        factor_se=factor_error(p533_db, observed_db - factor * p533_db, period),
    )
    return section, []
