"""The results of a link that are computed only on request, each from its budget.

`inputs/results.py` has their records.
"""

from collections.abc import Callable

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.link_budget import LinkBudget
from absorpcli.inputs.bands import AMATEUR_EDGES_MHZ, BROADCAST_EDGES_MHZ
from absorpcli.inputs.notation import BANDS

MILLIWATT_DBW = -30


def further_columns(budget: LinkBudget) -> Columns:
    """Return the optional results that are wanted, and those that stand only where they apply.

    Each is by path, or by frequency and path.
    """
    wanted = budget.links.settings.wanted
    columns = {name: compute(budget) for name, compute in _OPTIONAL.items() if name in wanted}
    if "aurora_db" in wanted or "kp" in budget.links.given:
        columns["aurora_db"] = np.zeros(1)  # unless these paths have a storm
    for name, added_db in budget.absorption.disturbed_db.items():
        columns[name] = budget.of_reported(added_db)
    return columns | budget.radios.offsets_db


def _signal_dbm(budget: LinkBudget) -> Array:
    """Return the median power at the receiver's input, without the stations' offsets."""
    radios = budget.radios
    heard_noise_dbw = radios.noise.total_dbw + radios.rx_noise_db
    signal_dbw: Array = budget.snr_db - sum(radios.offsets_db.values()) + heard_noise_dbw
    return signal_dbw - MILLIWATT_DBW


def _foes_mhz(budget: LinkBudget) -> Array:
    paths = budget.links.rays.paths
    return paths.medium.sporadic_e(paths.midpoints).median_mhz


def band_of(freq_mhz: Array) -> Array:
    """Return the name of the band in which each frequency lies, or "".

    A band's own frequency has its name. Otherwise an amateur band comes before a broadcast one.
    """
    names = np.full(freq_mhz.shape, "", object)
    for edges_mhz in (BROADCAST_EDGES_MHZ, AMATEUR_EDGES_MHZ):
        for name, (lowest_mhz, highest_mhz) in edges_mhz.items():
            names[(lowest_mhz <= freq_mhz) & (freq_mhz <= highest_mhz)] = name
    for name, own_mhz in BANDS.items():
        names[freq_mhz == own_mhz] = name
    return names


_OPTIONAL: dict[str, Callable[[LinkBudget], Array]] = {
    "tx_gain_dbi": lambda budget: budget.of_reported(budget.gains.tx_dbi),
    "rx_gain_dbi": lambda budget: budget.of_reported(budget.gains.rx_dbi),
    "signal_dbm": _signal_dbm,
    "fof2_mhz": lambda budget: budget.links.rays.paths.midpoint_f2.fof2_mhz,
    "foes_mhz": _foes_mhz,
    "band": lambda budget: band_of(budget.freq_mhz),
}
