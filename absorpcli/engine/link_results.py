"""The results of a link that are computed only on request, each from its budget.

`inputs/results.py` has their records.
"""

from collections.abc import Callable

from absorpcli.arrays import Array, Columns
from absorpcli.engine.link_budget import LinkBudget

MILLIWATT_DBW = -30


def further_columns(budget: LinkBudget) -> Columns:
    """Return the optional results that are wanted, and those that stand only where they apply.

    Each is by path, or by frequency and path.
    """
    wanted = budget.links.settings.wanted
    columns = {name: compute(budget) for name, compute in _OPTIONAL.items() if name in wanted}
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


_OPTIONAL: dict[str, Callable[[LinkBudget], Array]] = {
    "tx_gain_dbi": lambda budget: budget.of_reported(budget.gains.tx_dbi),
    "rx_gain_dbi": lambda budget: budget.of_reported(budget.gains.rx_dbi),
    "signal_dbm": _signal_dbm,
    "fof2_mhz": lambda budget: budget.links.rays.paths.midpoint_f2.fof2_mhz,
    "foes_mhz": _foes_mhz,
}
