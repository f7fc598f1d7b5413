"""The terms of one link's budget, for a person who wants to see where each dB goes."""

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.engine.link_budget import LinkBudget
from absorpcli.store.ccir_maps import link_constants


def budget_terms(budget: LinkBudget) -> Columns:
    """Return the parts of the loss, of the noise and of the chance, for a budget of one case.

    The losses are those of the reported ray. `other_rays_db` takes their sum to the path's loss.
    """
    losses_db = _reported_losses_db(budget)
    losses_db["other_rays_db"] = budget.loss_db - sum(losses_db.values())

    chance = budget.ray_chance
    likeliest = chance.is_open[0].argmax()
    return {
        **losses_db,
        **budget.noise.sources_db,
        "noise_dbw": budget.noise.total_dbw,
        "reflected_pct": 100 * chance.is_reflected[:, likeliest],
        "strong_pct": 100 * chance.is_strong[:, likeliest],
    }


def _reported_losses_db(budget: LinkBudget) -> Columns:
    rays = budget.links.rays
    sky = rays.sky
    terms = link_constants().field
    ray = budget.reported[0]

    losses_db: dict[str, Array] = take(sky.losses_db, ray)
    first_km_db = terms.loss_db - terms.at_1_km_dbuv + 20 * np.log10(budget.freq_mhz)
    losses_db["spreading_db"] = losses_db["spreading_db"] + first_km_db
    losses_db["absorbed_db"] = budget.of_reported(sky.absorption_share * budget.absorption.total_db)
    losses_db["above_muf_db"] = budget.of_reported(budget.fields.median_day_db)
    return losses_db
