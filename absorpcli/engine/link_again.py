"""The links of some rows of results, worked out again on other hours or frequencies.

A chart or a grid shows more than the rows that were asked for. `given` names the inputs that the
user gave, as against those that were looked up.
"""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.link import complete_link_inputs, link
from absorpcli.engine.link_terms import RaySummary
from absorpcli.engine.link_ways import reply_radios, with_ends_swapped
from absorpcli.engine.settings import Settings
from absorpcli.engine.window import SEARCHED_MHZ, first_true, listed_bands_mhz
from absorpcli.errors import AdviceList
from absorpcli.inputs.commands import LINK
from absorpcli.inputs.quantities import END_STATIONS, ENDS, INDICES, PLACE_NAMES, QUANTITIES

_STEP_HOURS = 0.25
_HIGH_STEP_MHZ = 0.5  # above the frequencies that `window` searches


class Day(NamedTuple):
    """One link through a day."""

    hours: Array  # past 24 where they run into the next day
    freq_mhz: Array
    chance_pct: Array  # by frequency and hour
    note: Array  # by frequency and hour
    luf_mhz: Array  # by hour; NaN where the path is closed
    muf_mhz: Array  # by hour


def whole_day(results: Columns, given: Collection[str], settings: Settings, top_mhz: float) -> Day:
    """Return the day of one link's rows: from midnight, or for a night from noon to noon.

    It has the frequencies of `window`'s search, and higher ones only if `top_mhz` is above those.
    """
    freq_mhz = SEARCHED_MHZ
    if top_mhz > SEARCHED_MHZ[-1]:
        falling_mhz = np.arange(QUANTITIES["freq_mhz"].high, SEARCHED_MHZ[-1], -_HIGH_STEP_MHZ)
        freq_mhz = np.append(SEARCHED_MHZ, falling_mhz[::-1])
    hours = np.arange(0, 24 + _STEP_HOURS, _STEP_HOURS)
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
    return Day(hours, freq_mhz, day.chance_pct.T, day.note.T, luf_mhz, day.muf_mhz[:, 0])


def link_on_bands(results: Columns, given: Collection[str], settings: Settings) -> Columns:
    """Return all of `link`'s columns for each row of `window` on each of its bands in turn."""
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
    return link(inputs | radios, _without_advice(settings)).columns["chance_pct"]


def one_budget(
    result: Columns, given: Collection[str], settings: Settings
) -> tuple[Columns, tuple[RaySummary, ...]]:
    """Return the terms of the budget of one row of results, and each of its rays.

    Where the row shows the far end's reply, that end is the budget's sender.
    """
    inputs = _inputs_of(result, given, settings) | {"freq_mhz": result["freq_mhz"]}
    if "reply_weaker" in result["note"].item():
        outward, _, _ = complete_link_inputs(inputs, settings)
        inputs = with_ends_swapped(inputs) | reply_radios(outward)
    settings = replace(settings, best_path=False, both_ways=False)
    settings = _without_advice(settings).wanting(
        [
            "tx_gain_dbi",
            "rx_gain_dbi",
            "signal_dbm",
            "fof2_mhz",
            "needed_power_w",
            "antenna_field_dbuv",
        ]
    )
    terms = link(inputs, settings).everything
    return terms, terms.pop("rays")[0]


def _without_advice(settings: Settings) -> Settings:
    """The user did not ask for these cases, so hears no warning about them."""
    return replace(settings, advice=AdviceList())


def _inputs_of(results: Columns, given: Collection[str], settings: Settings) -> Columns:
    """Return the inputs that give these results again, without any that follow from others."""
    unused = {"freq_mhz", "next_day", *INDICES[1:]}
    unused.add("mode" if "need_db" in given else "need_db")
    unused.add("date" if np.isnat(results["date"]).any() else "month")
    unused.update(ENDS if np.isnan(results["tx_lat"]).any() else ("lat", "lon", "distance_km"))
    unused.update(settings.weather.keys() - set(given))  # a feed's readings change with the hour
    return {
        name: results[name]
        for name in (*LINK.inputs, *PLACE_NAMES, *END_STATIONS)
        if name in results.keys() - unused
    }
