"""Rawer's mid-latitude formula."""

import numpy as np

from absorpcli.arrays import Array
from absorpcli.models.case import Cases
from absorpcli.models.station import Rawer


def rawer_db(cases: Cases, fl_mhz: Array, k: Rawer) -> Array:
    """Over all hops (Kotadia et al. 1986, Eq. 5); 0 at night."""
    overhead = k.a_db_mhz2 * (1 + k.b_per_1000 / 1000 * cases.rz) / cases.wave_mhz(cases.freq_mhz, fl_mhz) ** 2
    loss_db: Array = cases.ray.hops * cases.ray.sec_i * overhead * np.maximum(cases.sky.cos_chi, 0) ** k.n
    return loss_db
