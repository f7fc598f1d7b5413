"""The terms of one link's budget, for a person who wants to see where each dB goes."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.engine.link_budget import LinkBudget, Links
from absorpcli.store.ccir_maps import link_constants, monthly_ionosphere

# The columns of a ray's losses, each with its name for people.
LOSS_TERMS = {
    "spreading_db": "Spreading",
    "surface_db": "Along the ground",
    "absorbed_db": "Absorption",
    "above_muf_db": "Above the MUF",
    "sporadic_e_db": "Sporadic E's reflection",
    "long_hop_db": "Long hop",
    "screening_db": "Screening by E",
    "low_angle_db": "Low angle",
    "e_fade_db": "E layer fading out",
    "new_ray_db": "New ray fading in",
    "ground_db": "Ground reflections",
    "auroral_db": "Auroral loss",
    "other_db": "Other losses",
    "focusing_db": "Focusing",
    "long_path_db": "Distance term",
    "polarisation_db": "Polarisation",
    "other_rays_db": "Other rays",
}


class RaySummary(NamedTuple):
    """One of a link's rays, on its own."""

    layer: str
    hops: float
    elevation_deg: float
    muf_mhz: float  # NaN for a kind that has none
    tx_gain_dbi: float
    rx_gain_dbi: float
    snr_db: float
    chance_pct: float
    is_reported: bool
    delay_ms: float


def budget_terms(budget: LinkBudget) -> Columns:
    """Return the parts of the loss, of the noise and of the chance, for a budget of one case.

    The losses are those of the reported ray, and `other_rays_db` takes its SNR to the path's.
    `rays` is one cell that holds a `RaySummary` of every ray.
    """
    losses_db = _reported_losses_db(budget)
    losses_db["other_rays_db"] = budget.of_reported(budget.ray_snr_db) - budget.snr_db
    noise = budget.radios.noise
    chance = budget.ray_chance
    likeliest = chance.open_share[0].argmax()
    rays = np.empty(1, object)
    rays[0] = _summaries(budget)
    return {
        **losses_db,
        **{name: np.where(np.isinf(db), np.nan, db) for name, db in noise.sources_db.items()},
        "noise_dbw": noise.total_dbw,
        "rx_noise_db": budget.radios.rx_noise_db,
        "reflected_pct": 100 * chance.reflected_share[:, likeliest],
        "strong_pct": 100 * chance.strong_share[:, likeliest],
        "rays": rays,
        **_fof2_terms(budget.links),
    }


def _fof2_terms(links: Links) -> Columns:
    """Return what moved foF2 at the midpoint, if Kp or readings are in use."""
    if "storm_forcing" not in links.given:
        return {}
    from absorpcli.engine.today import fof2_terms

    midpoints = links.rays.paths.midpoints
    return fof2_terms(monthly_ionosphere(), midpoints, links.given)


def _reported_losses_db(budget: LinkBudget) -> Columns:
    """Return the reported ray's losses by name. One that a ray of its kind cannot have is 0."""
    rays = budget.links.rays
    ray = budget.reported[0]
    losses_db = dict.fromkeys(LOSS_TERMS, np.zeros(1))
    if ray[0] < rays.sky.size:
        losses_db |= take(rays.sky.losses_db, ray)
    losses_db["absorbed_db"] = budget.of_reported(rays.absorbed_db(budget.absorption.total_db))

    for (kind, _, span), losses in zip(rays.kinds, budget.fields.own_losses, strict=True):
        if span.start <= ray[0] < span.stop:
            own_db = losses.every_day_db | {kind.median_day_term: losses.median_day_db}
            assert own_db.keys() <= LOSS_TERMS.keys(), "every loss needs its name for people"
            losses_db |= {name: db[..., ray - span.start] for name, db in own_db.items()}

    tx_dbi, rx_dbi, total_db = map(budget.of_reported, budget.gains)
    losses_db["polarisation_db"] = tx_dbi + rx_dbi - total_db
    first_km_db = budget.radios.loss_at_0_dbuv - link_constants().field.at_1_km_dbuv
    losses_db["spreading_db"] = losses_db["spreading_db"] + first_km_db
    return losses_db


def _summaries(budget: LinkBudget) -> tuple[RaySummary, ...]:
    """Return the rays by kind, and within a kind from the fewest hops."""
    rays = budget.links.rays
    has_value = ~np.isnan(budget.absorption.total_db[0])
    columns: list[Array] = [
        rays.layer,
        rays.geometry.hops,
        rays.geometry.elevation_deg,
        rays.muf_mhz,
        budget.gains.tx_dbi[0],
        budget.gains.rx_dbi[0],
        np.where(has_value, budget.ray_snr_db[0], np.nan),
        np.where(has_value, 100 * budget.ray_chance.open_share[0], np.nan),
        np.arange(len(rays.path)) == budget.reported[0],
        rays.delay_ms,
    ]
    summaries = list(map(RaySummary, *(column.tolist() for column in columns)))
    by_kind = (sorted(summaries[each.span], key=lambda ray: ray.hops) for each in rays.kinds)
    return tuple(summary for own in by_kind for summary in own)
