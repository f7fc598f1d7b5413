"""The results of a link that are computed only on request, each from its budget.

`inputs/results.py` has their records.
"""

import math
from collections.abc import Callable

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.link_budget import LinkBudget, opening_chance
from absorpcli.engine.ray_fields import NO_RAY_DB
from absorpcli.inputs.bands import AMATEUR_EDGES_MHZ, BROADCAST_EDGES_MHZ
from absorpcli.inputs.notation import BANDS
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.models.rays.sporadic_e import UPPER_DECILE_DEVIATIONS
from absorpcli.store.ccir_maps import link_constants

MILLIWATT_DBW = -30
LEAST_OPEN_PCT = 0.05  # a smaller chance is written as 0, and has no opening to describe
HOPELESS_MARGIN_DB = -40  # a ray with this margin has a chance far below half of that
MOST_EXTRA_POWER_DB = 60
POWER_DIGITS = 3
HALVINGS = 8  # of the span of gains. Within what is left, the chance is taken as linear.
SPREAD_WITHIN_DB = 10  # a ray that is weaker than the strongest by more does not add to the spread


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


def _open_snr_db(budget: LinkBudget) -> Array:
    """Return the median SNR of the days with an opening, and at least that of the median day.

    It is the need at which half of those days would be left.
    """
    links = budget.links
    need_db = links.given["need_db"]
    reflected_snr_db = budget.ray_snr_db + budget.fields.median_day_db
    best_margin_db = links.rays.by_series(reflected_snr_db, NO_RAY_DB).max(axis=0) - need_db
    hopeless_db = np.minimum(HOPELESS_MARGIN_DB - best_margin_db, 0)
    gain_db = _gain_for_chance_db(budget, budget.chance_pct / 2, hopeless_db, 0)
    snr_db = np.maximum(need_db - gain_db, budget.snr_db)
    return np.where(budget.chance_pct >= LEAST_OPEN_PCT, snr_db, np.nan)


def _needed_power_w(budget: LinkBudget) -> Array:
    """Return the power that gives the target's chance, rounded up to three digits.

    It lies between the least that --power takes and 60 dB over the power that is sent.
    """
    sent_w = budget.links.given["power_w"]
    least_db = 10 * np.log10(QUANTITIES["power_w"].low / sent_w)
    target_pct = budget.links.settings.target_pct
    gain_db = _gain_for_chance_db(budget, target_pct, least_db, MOST_EXTRA_POWER_DB)
    power_w = sent_w * 10 ** (gain_db / 10)
    last_digit_w = 10 ** (np.floor(np.log10(power_w)) + 1 - POWER_DIGITS)
    digits = np.ceil(np.round(power_w / last_digit_w, 6))
    return np.where(np.isnan(budget.chance_pct), np.nan, digits * last_digit_w)


def _gain_for_chance_db(
    budget: LinkBudget, chance_pct: Array | float, least_db: Array | float, most_db: float
) -> Array:
    """Return the least gain between two limits that gives each link this chance, or else NaN.

    The chance never falls as the gain rises, so the span is halved again and again.
    """
    low_db = np.broadcast_to(least_db, budget.chance_pct.shape).astype(float)
    high_db = np.full_like(low_db, most_db)
    low_pct = _chance_with_gain_pct(budget, low_db)
    high_pct = _chance_with_gain_pct(budget, high_db)
    is_reached = high_pct >= chance_pct
    for _ in range(HALVINGS):
        middle_db = (low_db + high_db) / 2
        middle_pct = _chance_with_gain_pct(budget, middle_db)
        is_enough = middle_pct >= chance_pct
        low_db, high_db = np.where(is_enough, [low_db, middle_db], [middle_db, high_db])
        low_pct, high_pct = np.where(is_enough, [low_pct, middle_pct], [middle_pct, high_pct])
    share = np.clip((chance_pct - low_pct) / np.maximum(high_pct - low_pct, 1e-9), 0, 1)
    return np.where(is_reached, low_db + share * (high_db - low_db), np.nan)


def _chance_with_gain_pct(budget: LinkBudget, gain_db: Array) -> Array:
    """Return each link's chance if all its rays were this much stronger."""
    rays = budget.links.rays
    ray_mhz = budget.freq_mhz.take(rays.path, axis=1)
    snr_db = budget.ray_snr_db + gain_db.take(rays.path, axis=1)
    chance = opening_chance(budget.links, ray_mhz, snr_db, budget.fields)
    chance_pct: Array = 100 * rays.by_series(chance.open_share, 0).max(axis=0).astype(float)
    return chance_pct


def _muf_decile_mhz(budget: LinkBudget, side: int) -> Array:
    """Return the frequency that is reflected on nine days in ten (side -1), or on one (side 1)."""
    deviations = side * UPPER_DECILE_DEVIATIONS
    return budget.links.rays.path_muf_mhz * math.exp(
        deviations * link_constants().chance.muf_spread
    )


def _spread_ms(budget: LinkBudget) -> Array:
    """Return the time from the first strong ray to the last, or NaN if there is none.

    The ground wave counts, and the rays that are reflected on the median day.
    """
    rays = budget.links.rays
    is_ground_wave = np.arange(len(rays.path)) >= rays.sky.size
    arrives = is_ground_wave | (budget.freq_mhz.take(rays.path, axis=1) <= rays.muf_mhz)
    snr_db = rays.by_series(np.where(arrives, budget.ray_snr_db, -np.inf), -np.inf)
    counts = np.isfinite(snr_db) & (snr_db >= snr_db.max(axis=0) - SPREAD_WITHIN_DB)
    delay_ms = np.where(counts, rays.by_series(rays.delay_ms[None], np.nan), np.nan)
    spread_ms = np.fmax.reduce(delay_ms) - np.fmin.reduce(delay_ms)
    return np.where(np.isnan(budget.snr_db), np.nan, spread_ms)


def _antenna_field_dbuv(budget: LinkBudget) -> Array:
    """Return the field for the power that is sent, with the sending antenna's gain on each ray."""
    gain_db = budget.gains.tx_dbi.copy()
    for each, losses in zip(budget.links.rays.kinds, budget.fields.own_losses, strict=True):
        if losses.sent_gain_db:
            gain_db[:, each.span] = losses.sent_gain_db()
    fields = budget.fields._replace(field_dbuv=budget.fields.field_dbuv + gain_db)
    field_dbuv, _ = budget._replace(fields=fields).field_and_loss()
    return field_dbuv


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
    "open_snr_db": _open_snr_db,
    "needed_power_w": _needed_power_w,
    "fot_mhz": lambda budget: _muf_decile_mhz(budget, -1),
    "hpf_mhz": lambda budget: _muf_decile_mhz(budget, 1),
    "delay_ms": lambda budget: budget.of_reported(budget.links.rays.delay_ms),
    "spread_ms": _spread_ms,
    "antenna_field_dbuv": _antenna_field_dbuv,
    "band": lambda budget: band_of(budget.freq_mhz),
}
