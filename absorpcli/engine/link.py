"""`link`: what gets through, from input columns to the output columns."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.build_cases import path_track
from absorpcli.engine.chunking import by_path
from absorpcli.engine.complete_inputs import (
    complete_inputs,
    own_circuit,
    solar_index,
    space_weather,
)
from absorpcli.engine.link_advice import antenna_advice, default_ground_advice
from absorpcli.engine.link_budget import (
    LinkBudget,
    link_budget,
    model_and_notes,
    prepare_links,
)
from absorpcli.engine.link_results import further_columns
from absorpcli.engine.link_ways import on_chosen_way
from absorpcli.engine.ray_absorption import link_model
from absorpcli.engine.results import Prediction, assemble, note_text
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.inputs.modes import NEED_DB
from absorpcli.inputs.quantities import END_STATIONS, ENDS, RADIO_DEFAULTS
from absorpcli.physics.geometry import bearing_deg

# Cases that differ only in these share the work of tracing their rays.
SHARE_A_PATH = ("freq_mhz", "power_w", "gain_db", "mode", "need_db", "noise")


def link(inputs: Columns, settings: Settings) -> Prediction:
    """Return the MUF, the loss, the SNR and the chance of an opening for each case."""
    given, shape, rz_sources = complete_link_inputs(inputs, settings)
    settings.advice.extend(antenna_advice(given, given["freq_mhz"], settings.is_freq_named))
    evaluate = partial(on_chosen_way, partial(_evaluate, columns_of=link_columns))
    return assemble("link", given, shape, rz_sources, settings, evaluate)


def link_chances(inputs: Columns, settings: Settings) -> Array:
    """Return only the chance of an opening in per cent, in the inputs' shape."""
    given, shape, _ = complete_link_inputs(inputs, settings)
    evaluate = partial(_evaluate, columns_of=lambda budget: {"chance_pct": budget.chance_pct})
    return on_chosen_way(evaluate, given, math.prod(shape), settings)["chance_pct"].reshape(shape)


def _evaluate(
    given: Columns, size: int, settings: Settings, columns_of: Callable[[LinkBudget], Columns]
) -> Columns:
    model = link_model(given, settings)

    def compute(part: Columns, count: int) -> Columns:
        budget = link_budget(prepare_links(part, count, settings, model), part["freq_mhz"])
        return columns_of(budget)

    return by_path(given, size, SHARE_A_PATH, compute)


def link_columns(budget: LinkBudget) -> Columns:
    """Return the result columns of `link`, each by path or by frequency and path."""
    rays = budget.links.rays
    model, notes = model_and_notes(budget)
    higher_muf_mhz = np.fmax(rays.path_muf_mhz, budget.of_reported(rays.muf_mhz))
    notes["above_muf"] = budget.freq_mhz > higher_muf_mhz
    field_dbuv, loss_db = budget.field_and_loss()
    return {
        "muf_mhz": rays.path_muf_mhz,
        "hops": budget.of_reported(rays.geometry.hops),
        "layer": budget.of_reported(rays.layer),
        "elevation_deg": budget.of_reported(rays.geometry.elevation_deg),
        "absorption_db": budget.of_reported(budget.absorption.total_db),
        "loss_db": loss_db,
        "field_dbuv": field_dbuv,
        "snr_db": budget.snr_db,
        "chance_pct": budget.chance_pct,
        "model": model,
        "note": note_text(notes),
        **further_columns(budget),
    }


def complete_link_inputs(
    inputs: Columns, settings: Settings, noon_by_default: bool = True
) -> tuple[Columns, tuple[int, ...], tuple[str, ...]]:
    """Return the complete inputs of some links, their shape, and where Rz was looked up.

    They are those of `complete_inputs`, with the radios, the bearing, the weather, Rz, and what
    today's ionosphere needs. A radio's input comes from the user, else from a station, else from
    its default.
    """
    inputs = _with_a_path(inputs, settings) | {"earth": np.array("curved")}
    given, shape = complete_inputs(inputs, settings.site, noon_by_default)
    if (settings.best_path or settings.both_ways) and "tx_lat" not in given:
        option = "best-path" if settings.best_path else "both-ways"
        raise InputError("this needs both ends, --tx and --rx", option)
    asked_noise = given.get("noise", np.array([RADIO_DEFAULTS["noise"]], object))
    if given.keys() & END_STATIONS:
        from absorpcli.engine.stations import station_radios

        given |= station_radios(given)
    is_ground_given = "ground" in given
    given |= _missing_radios(given)
    if settings.both_ways:
        from absorpcli.engine.stations import station_input

        given["reply_power_w"] = station_input(given, "rx", "power_w", otherwise=given["power_w"])
        given["reply_noise"] = station_input(given, "tx", "noise", otherwise=asked_noise)
    if not is_ground_given:
        settings.advice.extend(default_ground_advice(given))
    if "tx_lat" in given:
        given["bearing_deg"] = bearing_deg(path_track(given), given["tx_lat"], given["tx_lon"])
    space_weather(given, settings)
    rz_sources = solar_index(given, settings)
    if "kp" in given or settings.sondes:
        from absorpcli.engine.today import add_today_inputs

        given |= add_today_inputs(given, settings)
    return given, shape, rz_sources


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
        modes = (missing | given)["mode"].tolist()
        missing["need_db"] = np.array([NEED_DB[mode] for mode in modes], float)
    elif "mode" not in given:
        missing["mode"] = np.array([""], object)
    return missing
