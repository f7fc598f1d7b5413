"""`link`: what gets through, from input columns to the output columns."""

import math
from collections.abc import Collection

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.chunking import by_path
from absorpcli.engine.complete_inputs import (
    complete_inputs,
    own_circuit,
    solar_index,
    space_weather,
)
from absorpcli.engine.link_budget import LinkBudget, link_budget, model_and_notes, prepare_links
from absorpcli.engine.link_terms import budget_terms
from absorpcli.engine.results import Prediction, assemble, in_chunks, note_text
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.inputs.commands import LINK
from absorpcli.inputs.notation import AMATEUR_BANDS, band_name
from absorpcli.inputs.quantities import ENDS, INDICES, RADIO_DEFAULTS
from absorpcli.physics.geometry import Track, bearing_deg
from absorpcli.store.ccir_maps import link_constants

# Cases that differ only in these share the work of tracing their rays.
SHARE_A_PATH = ("freq_mhz", "power_w", "gain_db", "mode", "need_db", "noise")
SEARCHED_MHZ = np.arange(10, 301) / 10
WINDOW_PATHS = 100  # at a time, since each is tried on 300 frequencies


def link(inputs: Columns, settings: Settings) -> Prediction:
    """Return the MUF, the loss, the SNR and the chance of an opening for each case.

    A single case also gets the terms of its budget.
    """
    given, shape, rz_sources = complete_link_inputs(inputs, settings)
    size = math.prod(shape)

    def compute(part: Columns, count: int) -> Columns:
        budget = link_budget(prepare_links(part, count, settings), part["freq_mhz"])
        terms = budget_terms(budget) if size == 1 else {}
        return terms | link_columns(budget)

    results = by_path(given, size, SHARE_A_PATH, compute)
    return assemble("link", given, results, shape, rz_sources)


def link_columns(budget: LinkBudget) -> Columns:
    """Return the result columns of `link`, each by path or by frequency and path."""
    rays = budget.links.rays
    model, notes = model_and_notes(budget, *np.indices(budget.reported.shape))
    notes["above_muf"] = budget.freq_mhz > rays.path_muf_mhz
    columns = {
        "muf_mhz": rays.path_muf_mhz,
        "hops": budget.of_reported(rays.geometry.hops),
        "layer": budget.of_reported(rays.layer),
        "elevation_deg": budget.of_reported(rays.geometry.elevation_deg),
        "absorption_db": budget.of_reported(budget.absorption.total_db),
        "loss_db": budget.loss_db,
        "field_dbuv": budget.field_dbuv,
        "snr_db": budget.snr_db,
        "chance_pct": budget.chance_pct,
        "model": model,
        "note": note_text(notes),
    }
    for name, added_db in budget.absorption.disturbed_db.items():  # flare_db and polar_db
        columns[name] = budget.of_reported(added_db)
    return columns


def complete_link_inputs(
    inputs: Columns, settings: Settings, noon_by_default: bool = True
) -> tuple[Columns, tuple[int, ...], tuple[str, ...]]:
    """Return the complete inputs of some links, their shape, and where Rz was looked up.

    They are those of `complete_inputs`, with the radios, the bearing, the weather and Rz.
    """
    inputs = _with_a_path(inputs, settings) | {"earth": np.array("curved")}
    given, shape = complete_inputs(inputs, settings.site, noon_by_default)
    given |= _missing_radios(given)
    if "tx_lat" in given:
        track = Track(
            given["lat"], given["lon"], given["distance_km"], given["east"], given["north"]
        )
        given["bearing_deg"] = bearing_deg(track, given["tx_lat"], given["tx_lon"])
    space_weather(given, settings)
    return given, shape, solar_index(given, settings)


def _with_a_path(inputs: Columns, settings: Settings) -> Columns:
    """Return the inputs, with the circuit of the site's table if they name no path themselves."""
    if circuit := own_circuit(inputs, settings.site):
        kept = circuit.keys() & {*ENDS, "distance_km", "utc_offset"}
        return {name: circuit[name] for name in kept} | inputs
    has_ends = inputs.keys() & {*ENDS, "tx", "rx"}
    has_midpoint = "distance_km" in inputs and inputs.keys() & {"at", "lat", "lon"}
    if not has_ends and not has_midpoint:
        in_a_file = "in a file: tx and rx, or tx_lat to rx_lon"
        raise InputError(f"a link needs --tx and --rx, or --at and --distance ({in_a_file})")
    return inputs


def _missing_radios(given: Columns) -> Columns:
    """Return the radios' inputs that are not given, at their defaults."""
    missing = {
        name: np.array([value], object if isinstance(value, str) else float)
        for name, value in RADIO_DEFAULTS.items()
        if name not in given
    }
    if "need_db" not in given:
        needs_db = link_constants().chance.need_db
        modes = (missing | given)["mode"].tolist()
        missing["need_db"] = np.array([needs_db[mode] for mode in modes], float)
    elif "mode" not in given:
        missing["mode"] = np.array([""], object)
    return missing


def window(inputs: Columns, settings: Settings) -> Prediction:
    """Return the lowest, best and highest usable frequency, and the best band, for each case.

    The bands to choose from are each case's own `freq_mhz`, or else those of the settings.
    """
    given, shape, rz_sources = complete_link_inputs(inputs, settings)
    listed_mhz = settings.bands_mhz
    if not listed_mhz.size:
        listed_mhz = np.array(list(AMATEUR_BANDS.values()))

    def compute(part: Columns, count: int) -> Columns:
        bands_mhz = part["freq_mhz"][None] if "freq_mhz" in part else listed_mhz[:, None]
        rows = [
            np.broadcast_to(mhz, (len(mhz), count)) for mhz in (SEARCHED_MHZ[:, None], bands_mhz)
        ]
        return _window_columns(link_budget(prepare_links(part, count, settings), np.vstack(rows)))

    searched = len(SEARCHED_MHZ)
    step = max(WINDOW_PATHS * searched // (searched + len(listed_mhz)), 1)
    results = in_chunks(given, math.prod(shape), compute, step)
    return assemble("window", given, results, shape, rz_sources)


def _window_columns(budget: LinkBudget) -> Columns:
    """Return the result columns, from a budget on `SEARCHED_MHZ` followed by the bands."""
    searched = len(SEARCHED_MHZ)
    muf_mhz = budget.links.rays.path_muf_mhz
    paths = np.arange(len(muf_mhz))
    margin_db = budget.snr_db[:searched] - budget.links.given["need_db"]
    luf_mhz = lowest_usable_mhz(margin_db, muf_mhz)

    chance_pct = np.nan_to_num(budget.chance_pct, nan=-1)
    best = chance_pct[:searched].argmax(axis=0)
    best_band = searched + chance_pct[searched:].argmax(axis=0)
    has_best = chance_pct[best, paths] >= 0
    band_mhz = budget.freq_mhz[best_band, paths].tolist()
    band_names = np.array([band_name(mhz) or f"{mhz:g}MHz" for mhz in band_mhz], object)

    # A model that has no value for some frequencies must not pass its edge off as the path's.
    is_unknown = (chance_pct[:searched] < 0) & (SEARCHED_MHZ[:, None] < muf_mhz)
    noted = np.where(is_unknown.any(axis=0), is_unknown.argmax(axis=0), best_band)
    _, notes = model_and_notes(budget, noted, paths)
    notes["closed"] = np.isnan(luf_mhz) & has_best
    columns = {
        "luf_mhz": luf_mhz,
        "best_mhz": np.where(has_best, SEARCHED_MHZ[best], np.nan),
        "muf_mhz": muf_mhz,
        "best_band": np.where(chance_pct[best_band, paths] < 0, "", band_names),
        "chance_pct": budget.chance_pct[best_band, paths],
        "note": note_text(notes),
    }
    for name, added_db in budget.absorption.disturbed_db.items():
        columns[name] = budget.of_reported(added_db)[best_band, paths]
    return columns


def whole_day(
    result: Columns, given: Collection[str], hours: Array, settings: Settings
) -> tuple[Array, Array, Array]:
    """Return the chance by `SEARCHED_MHZ` and hour, and the LUF and the MUF by hour.

    They are for the link and the day of one row of results. `given` names the user's own inputs.
    """
    unused = {"hour", "freq_mhz", "mode", *INDICES[1:]}
    unused.add("date" if np.isnat(result["date"][0]) else "month")
    unused.update(ENDS if np.isnan(result["tx_lat"][0]) else ("lat", "lon", "distance_km"))
    unused.update(settings.weather.keys() - set(given))  # those change through the day
    inputs = {name: result[name] for name in LINK.inputs if name in result.keys() - unused}
    day = link(inputs | {"hour": hours[:, None], "freq_mhz": SEARCHED_MHZ}, settings)
    muf_mhz = day.muf_mhz[:, 0]
    return day.chance_pct.T, lowest_usable_mhz((day.snr_db - day.need_db).T, muf_mhz), muf_mhz


def lowest_usable_mhz(margin_db: Array, muf_mhz: Array) -> Array:
    """Return the LUF, from the SNR's margin by `SEARCHED_MHZ` and path; NaN if it is closed."""
    is_usable = (margin_db >= 0) & (SEARCHED_MHZ[:, None] < muf_mhz)
    return np.where(is_usable.any(axis=0), SEARCHED_MHZ[is_usable.argmax(axis=0)], np.nan)
