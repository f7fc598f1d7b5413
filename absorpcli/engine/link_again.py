"""The links of some rows of results, worked out again on other hours or frequencies.

A chart or a grid shows more than the rows that were asked for. `given` names the inputs that the
user gave, as against those that were looked up.
"""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.link import link
from absorpcli.engine.settings import Settings
from absorpcli.engine.window import SEARCHED_MHZ, first_true, listed_bands_mhz
from absorpcli.errors import AdviceList
from absorpcli.inputs.commands import LINK
from absorpcli.inputs.quantities import END_STATIONS, ENDS, INDICES, PLACE_NAMES


class Day(NamedTuple):
    """One link through a day."""

    chance_pct: Array  # by frequency and hour
    luf_mhz: Array  # by hour; NaN where the path is closed
    muf_mhz: Array  # by hour
    note: Array  # by frequency and hour


def whole_day(
    result: Columns,
    given: Collection[str],
    hours: Array,
    settings: Settings,
    freq_mhz: Array = SEARCHED_MHZ,
) -> Day:
    """Return the link of one row of results at these hours of its day, on these frequencies."""
    inputs = _inputs_of(result, given, settings) | {"hour": hours[:, None], "freq_mhz": freq_mhz}
    day = link(inputs, _without_advice(settings))
    is_usable = (day.snr_db >= day.need_db) & (freq_mhz < day.muf_mhz)
    first_usable = first_true(is_usable.T)
    luf_mhz = np.where(first_usable < 0, np.nan, freq_mhz[first_usable])
    return Day(day.chance_pct.T, luf_mhz, day.muf_mhz[:, 0], day.note.T)


def link_on_bands(results: Columns, given: Collection[str], settings: Settings) -> Columns:
    """Return all of `link`'s columns for each row of `window` on each of its bands in turn."""
    by_row = {name: rows[:, None] for name, rows in _inputs_of(results, given, settings).items()}
    return link(
        by_row | {"freq_mhz": listed_bands_mhz(settings)}, _without_advice(settings)
    ).everything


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
