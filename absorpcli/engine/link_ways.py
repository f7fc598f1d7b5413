"""The ways between two stations: round the earth by the short or the long path, there and back.

Each way is the same cases with other inputs. A row then takes its results from one of them.
"""

from collections.abc import Callable

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.build_cases import path_track
from absorpcli.engine.complete_inputs import place_columns
from absorpcli.engine.link_budget import bearing_from
from absorpcli.engine.settings import Settings
from absorpcli.physics.geometry import bearing_deg

Evaluate = Callable[[Columns, int, Settings], Columns]

# What the far end answers with, by the input that it stands for in the reply.
_REPLY_RADIOS = {"power_w": "reply_power_w", "noise": "reply_noise"}
_OF_THE_WAY_ROUND = ("long_path", "lat", "lon", "distance_km", "bearing_deg")
_OTHER_END = {"tx_": "rx_", "rx_": "tx_"}
# Ways that differ by less than these are as good as each other.
_SAME_CHANCE_PCT = 1e-4
_SAME_SNR_DB = 0.005


def on_chosen_way(evaluate: Evaluate, given: Columns, size: int, settings: Settings) -> Columns:
    """Return the results of `evaluate`, for the way that the settings choose for each case.

    With `both_ways` that is the weaker direction. With `best_path` it is the way round on which
    that one is better, and the results then include the columns that describe it.
    """
    if not settings.best_path:
        return _in_weaker_direction(evaluate, given, size, settings)

    def results_on(long_path: bool) -> Columns:
        way = _way_round(given, long_path, settings)
        results = _in_weaker_direction(evaluate, way, size, settings)
        return results | {name: way[name] for name in _OF_THE_WAY_ROUND}

    short = results_on(long_path=False)
    long = results_on(long_path=True)
    return _where(_is_weaker(short, long), long, short) if size else short


def _way_round(given: Columns, long_path: bool, settings: Settings) -> Columns:
    """Return the same cases on the long path, or on the short one."""
    way = given | {"long_path": np.array([float(long_path)])}
    way |= place_columns(way, settings.site)
    return way | {"bearing_deg": bearing_deg(path_track(way), way["tx_lat"], way["tx_lon"])}


def _reply(given: Columns) -> Columns:
    """Return the cases in which the far end answers, along the same path."""
    back = with_ends_swapped(_without_reply(given)) | reply_radios(given)
    back |= {"east": -given["east"], "north": -given["north"], "reply_weaker": np.array([True])}
    return back | {"bearing_deg": bearing_from("rx", given)}


def _in_weaker_direction(
    evaluate: Evaluate, given: Columns, size: int, settings: Settings
) -> Columns:
    there = evaluate(_without_reply(given), size, settings)
    if not (settings.both_ways and size):
        return there
    back = with_ends_swapped(evaluate(_reply(given), size, settings))
    return _where(_is_weaker(back, there), back, there)


def _is_weaker(results: Columns, other: Columns) -> Array:
    """Return where these results have the lower chance, or as high a chance and the lower SNR."""
    lead_pct = other["chance_pct"] - results["chance_pct"]
    lead_db = other.get("snr_db", 0) - results.get("snr_db", 0)  # `window` has none
    is_tie = np.abs(lead_pct) <= _SAME_CHANCE_PCT
    return np.where(is_tie, lead_db > _SAME_SNR_DB, lead_pct > 0)


def _where(condition: Array, chosen: Columns, otherwise: Columns) -> Columns:
    """Return each row from one of two results. A term that one of them lacks is 0 there."""
    names = otherwise | chosen
    return {
        name: np.where(condition, chosen.get(name, 0), otherwise.get(name, 0)) for name in names
    }


def _without_reply(given: Columns) -> Columns:
    return {name: given[name] for name in given if name not in _REPLY_RADIOS.values()}


def reply_radios(given: Columns) -> Columns:
    """Return the power with which the far end answers, and the noise in which that is heard."""
    return {name: given[own] for name, own in _REPLY_RADIOS.items()}


def with_ends_swapped(columns: Columns) -> Columns:
    """Return the columns with each of the sender's as the receiver's, and the other way round."""
    return {_OTHER_END.get(name[:3], name[:3]) + name[3:]: each for name, each in columns.items()}
