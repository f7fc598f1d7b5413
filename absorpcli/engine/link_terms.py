"""More about the links in some rows of results: one case's terms, its whole day, its other bands.

A report shows more than the rows that were asked for, so these work the links out again. `given`
names the inputs that the user gave, as against those that were looked up.
"""

from collections.abc import Collection
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.engine.link import (
    SHARE_A_PATH,
    complete_link_inputs,
    link,
    link_chances,
    link_columns,
)
from absorpcli.engine.link_budget import LinkBudget, Links, link_budget, prepare_links
from absorpcli.engine.link_ways import reply_radios, with_ends_swapped
from absorpcli.engine.ray_absorption import link_model
from absorpcli.engine.results import Later
from absorpcli.engine.settings import Settings
from absorpcli.errors import AdviceList
from absorpcli.inputs.commands import LINK
from absorpcli.inputs.quantities import (
    END_STATIONS,
    ENDS,
    INDICES,
    PLACE_AREAS,
    PLACE_NAMES,
    QUANTITIES,
    RADIO,
)
from absorpcli.store.ccir_maps import link_constants, monthly_ionosphere

_STEP_HOURS = 0.25
_HIGH_STEP_MHZ = 0.5  # above the frequencies that `window` searches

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
_OTHER_TERMS = (
    *("man_made_db", "galactic_db", "lightning_db", "noise_dbw", "rx_noise_db"),
    *("reflected_pct", "strong_pct"),
)
_FOF2_TERMS = ("map_fof2_mhz", "storm_factor", "sonde_factor")  # only with Kp or readings
# The optional results that a budget shows.
_IN_A_BUDGET = (
    *("tx_gain_dbi", "rx_gain_dbi", "signal_dbm", "fof2_mhz"),
    *("open_snr_db", "needed_power_w", "antenna_field_dbuv"),
)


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
    delay_ms: float = np.nan  # a pickle of release 0.3.0 has none


class Day(NamedTuple):
    """One link through a day."""

    hours: Array  # past 24 where they run into the next day
    freq_mhz: Array
    chance_pct: Array  # by frequency and hour
    note: Array  # by frequency and hour
    luf_mhz: Array  # by hour; NaN where the path is closed
    muf_mhz: Array  # by hour


def whole_day(
    results: Columns, given: Collection[str], settings: Settings, top_mhz: float, stride: int = 1
) -> Day:
    """Return the day of one link's rows: from midnight, or for a night from noon to noon.

    It has the frequencies of `window`'s search, and higher ones only if `top_mhz` is above those.
    A `stride` of 2 takes every second hour and frequency, which is enough for a small picture.
    """
    from absorpcli.engine.window import SEARCHED_MHZ, first_true

    freq_mhz = SEARCHED_MHZ
    if top_mhz > SEARCHED_MHZ[-1]:
        falling_mhz = np.arange(QUANTITIES["freq_mhz"].high, SEARCHED_MHZ[-1], -_HIGH_STEP_MHZ)
        freq_mhz = np.append(SEARCHED_MHZ, falling_mhz[::-1])
    freq_mhz = freq_mhz[::stride]
    hours = np.arange(0, 24 + _STEP_HOURS, _STEP_HOURS)[::stride]
    rows = np.zeros(1, np.intp)  # the row whose inputs hold, for all hours or for each
    is_tomorrow = np.zeros(1, bool)
    if mornings := np.flatnonzero(results.get("next_day", np.zeros(1)) == 1).tolist():
        hours += 12
        is_tomorrow = hours >= 24
        rows = np.where(is_tomorrow, mornings[0], 0)

    inputs = {name: own[rows, None] for name, own in _inputs_of(results, given, settings).items()}
    inputs |= {"hour": (hours - 24 * is_tomorrow)[:, None], "freq_mhz": freq_mhz}
    day = link(inputs, _without_advice(settings))
    is_usable = (day.snr_db >= day.need_db) & (freq_mhz < day.muf_mhz)
    first_usable = first_true(is_usable.T)
    luf_mhz = np.where(first_usable < 0, np.nan, freq_mhz[first_usable])
    return Day(hours, freq_mhz, day.chance_pct.T, day.note.T, luf_mhz, day.muf_mhz.max(axis=1))


def link_on_bands(results: Columns, given: Collection[str], settings: Settings) -> Columns:
    """Return all of `link`'s columns for each row of `window` on each of its bands in turn."""
    from absorpcli.engine.window import listed_bands_mhz

    by_row = {name: rows[:, None] for name, rows in _inputs_of(results, given, settings).items()}
    return link(
        by_row | {"freq_mhz": listed_bands_mhz(settings)}, _without_advice(settings)
    ).everything


def chance_with_dipoles_and_cw(
    results: Columns, given: Collection[str], settings: Settings
) -> Array:
    """Return the chance of each row of `link`, if both ends had a dipole and used Morse."""
    dipole = np.array(["dipole"], object)
    radios = {"tx_antenna": dipole, "rx_antenna": dipole, "mode": np.array(["cw"], object)}
    inputs = _inputs_of(results, given, settings) | {"freq_mhz": results["freq_mhz"]}
    return link_chances(inputs | radios, _without_advice(settings))


def one_budget(
    result: Columns, given: Collection[str], settings: Settings
) -> tuple[Columns, tuple[RaySummary, ...]]:
    """Return the terms of the budget of one row of results, and each of its rays.

    Where the row shows the far end's reply, that end is the budget's sender.
    """
    inputs = _inputs_of(result, given, settings) | {"freq_mhz": result["freq_mhz"]}
    if "reply_weaker" in result["note"].item():
        outward, _, _ = complete_link_inputs(inputs, _without_advice(settings))
        inputs = with_ends_swapped(inputs) | reply_radios(outward)
    settings = replace(settings, best_path=False, both_ways=False)
    settings = _without_advice(settings).wanting(_IN_A_BUDGET)
    case, _, _ = complete_link_inputs(inputs, settings)
    by_frequency = case | {name: case[name][None] for name in SHARE_A_PATH}
    links = prepare_links(by_frequency, 1, settings, link_model(case, settings))
    budget = link_budget(links, by_frequency["freq_mhz"])
    radios = {name: case[name] for name in case.keys() & {*RADIO, *PLACE_NAMES, *PLACE_AREAS}}
    columns = radios | _budget_terms(budget) | link_columns(budget)
    return {name: np.ravel(values) for name, values in columns.items()}, _summaries(budget)


def later_terms(result: Columns, given: Collection[str], settings: Settings) -> Later:
    """Return the terms of one case's budget, as attributes that wait for their use."""
    budget = cache(partial(one_budget, result, given, settings))

    def term(name: str) -> Array:
        terms, _ = budget()
        return terms[name].astype(float)  # from single precision

    def rays() -> Array:
        _, summaries = budget()
        return np.fromiter([summaries], object)  # an attribute has the case's shape

    names = [*LOSS_TERMS, *_OTHER_TERMS]
    if "kp" in result or settings.sondes:
        names += _FOF2_TERMS
    return {name: partial(term, name) for name in names} | {"rays": rays}


def _without_advice(settings: Settings) -> Settings:
    """The user did not ask for these cases, so wants no warning or further result of them."""
    return replace(settings, advice=AdviceList(), wanted=frozenset())


def _inputs_of(results: Columns, given: Collection[str], settings: Settings) -> Columns:
    """Return the inputs that give these results again, without any that follow from others."""
    unused = {"freq_mhz", "next_day", *INDICES[1:]}
    unused.add("mode" if "need_db" in given else "need_db")
    unused.add("date" if np.isnat(results["date"]).any() else "month")
    unused.update(ENDS if np.isnan(results["tx_lat"]).any() else ("lat", "lon", "distance_km"))
    unused.update(settings.weather.keys() - set(given))  # a feed's readings change with the hour
    return {
        name: results[name]
        for name in (*LINK.inputs, *PLACE_NAMES, *PLACE_AREAS, *END_STATIONS)
        if name in results.keys() - unused
    }


def _budget_terms(budget: LinkBudget) -> Columns:
    """Return the parts of the loss, of the noise and of the chance, for a budget of one case.

    The losses are those of the reported ray, and `other_rays_db` takes its SNR to the path's.
    """
    losses_db = _reported_losses_db(budget)
    losses_db["other_rays_db"] = budget.of_reported(budget.ray_snr_db) - budget.snr_db
    noise = budget.radios.noise
    chance = budget.ray_chance
    likeliest = chance.open_share[0].argmax()
    return {
        **losses_db,
        **{name: np.where(np.isinf(db), np.nan, db) for name, db in noise.sources_db.items()},
        "noise_dbw": noise.total_dbw,
        "rx_noise_db": budget.radios.rx_noise_db,
        "reflected_pct": 100 * chance.reflected_share[:, likeliest],
        "strong_pct": 100 * chance.strong_share[:, likeliest],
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
