"""`window`: the lowest, best and highest usable frequency of a link.

The frequencies are those from 1 to 30 MHz in steps of 0.1, and here each goes by its *step*, its
place in `SEARCHED_MHZ`. Trying all 291 is slow, so a path is tried on a coarse scale first, and the
LUF and the best chance are then narrowed down. Where the coarse scale leaves a doubt, all are
tried.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.engine.chunking import by_path
from absorpcli.engine.link import complete_link_inputs
from absorpcli.engine.link_advice import antenna_advice
from absorpcli.engine.link_budget import (
    Links,
    link_budget,
    model_and_notes,
    prepare_links,
)
from absorpcli.engine.link_results import further_columns
from absorpcli.engine.link_ways import on_chosen_way
from absorpcli.engine.ray_absorption import link_model
from absorpcli.engine.results import Prediction, assemble, note_text
from absorpcli.engine.settings import Settings
from absorpcli.inputs.notation import AMATEUR_BANDS, band_name

SEARCHED_MHZ = np.arange(10, 301) / 10
LAST_STEP = len(SEARCHED_MHZ) - 1
# The coarse frequencies lie about 15 % apart, until that makes 1.6 MHz.
_COARSE_LOW_MHZ = (1, 1.2, 1.4, 1.6, 1.9, 2.2, 2.6, 3, 3.5, 4, 4.6, 5.3, 6.1, 7, 8, 9.2, 10.6)
_COARSE_HIGH_MHZ = (12.2, 13.8, 15.4, 17, 18.6, 20.2, 21.8, 23.4, 25, 26.6, 28.2, 28.5, 30)
COARSE_STEPS = np.searchsorted(SEARCHED_MHZ, _COARSE_LOW_MHZ + _COARSE_HIGH_MHZ)
NEAR_MISS_DB = 0.5  # a coarse peak of the SNR this far short of the need may hide a LUF
CLIMBED_PEAKS = 3  # of the chance, that are narrowed down on each path
CHUNK_PATHS = 1500
TRIAL_CELLS = 13_000  # steps times paths, in one budget


class Search(NamedTuple):
    """What a search of the frequencies finds, by path. A step of -1 means that there is none."""

    luf_step: Array
    best_step: Array
    unknown_step: Array  # the first below the MUF for which the model of absorption has no value


class Trial(NamedTuple):
    """Some steps tried on each path, by step and path. NaN where the model has no value."""

    step: Array
    margin_db: Array  # of the SNR over the need; -inf from the MUF up
    chance_pct: Array
    ray_chance: Array  # with the series of rays as a first axis
    has_offsets: Array  # by path. A station's offsets make the SNR jump from band to band.


class Peak(NamedTuple):
    """The best step so far for one ray of each path, between the nearest steps that were tried."""

    series: Array
    below: Array
    step: Array
    above: Array
    chance: Array

    @property
    def widest_gap(self) -> int:
        return int(max((self.step - self.below).max(), (self.above - self.step).max()))

    @property
    def middles(self) -> list[Array]:
        """The steps halfway to each neighbour."""
        return [(self.below + self.step + 1) // 2, (self.step + self.above) // 2]


def window(inputs: Columns, settings: Settings) -> Prediction:
    """Return the lowest, best and highest usable frequency, and the best band, for each case.

    The bands to choose from are each case's own `freq_mhz`, or else those of the settings.
    """
    given, shape, rz_sources = complete_link_inputs(inputs, settings)
    return assemble("window", given, shape, rz_sources, settings, partial(on_chosen_way, _evaluate))


def _evaluate(given: Columns, size: int, settings: Settings) -> Columns:
    listed_mhz = listed_bands_mhz(settings)
    model = link_model(given, settings)

    def compute(part: Columns, count: int) -> Columns:
        bands_mhz = part["freq_mhz"][None] if "freq_mhz" in part else listed_mhz[:, None]
        links = prepare_links(part, count, settings, model)
        return window_columns(links, np.broadcast_to(bands_mhz, (len(bands_mhz), count)))

    chunk_paths = min(CHUNK_PATHS, math.ceil(TRIAL_CELLS / len(listed_mhz)))
    results = by_path(given, size, (), compute, chunk_paths)
    if results:
        is_named = "freq_mhz" in given or bool(settings.bands_mhz)
        settings.advice.extend(antenna_advice(given, results.pop("band_mhz"), is_named))
    return results


def listed_bands_mhz(settings: Settings) -> Array:
    """Return the bands that the user listed, or else the ten amateur bands."""
    return np.array(settings.bands_mhz or list(AMATEUR_BANDS.values()))


def window_columns(links: Links, bands_mhz: Array) -> Columns:
    """Return the result columns by path. `bands_mhz` has a column for each path."""
    paths = links.rays.paths.cases.row
    search = search_frequencies(links)
    bands = link_budget(links, bands_mhz)
    best_band = np.nan_to_num(bands.chance_pct, nan=-1).argmax(axis=0)
    band_mhz = bands_mhz[best_band, paths]
    chance_pct = bands.chance_pct[best_band, paths]
    names = np.array([band_name(mhz) or f"{mhz:g}MHz" for mhz in band_mhz.tolist()], object)

    # A model that has no value for some frequencies must not pass its edge off as the path's.
    noted_mhz = np.where(search.unknown_step < 0, band_mhz, SEARCHED_MHZ[search.unknown_step])
    _, notes = model_and_notes(link_budget(links, noted_mhz[None]))
    notes["closed"] = (search.luf_step < 0) & (search.best_step >= 0)
    columns = {
        "luf_mhz": _frequency_mhz(search.luf_step),
        "best_mhz": _frequency_mhz(search.best_step),
        "muf_mhz": links.rays.path_muf_mhz,
        "band_mhz": band_mhz,
        "best_band": np.where(np.isnan(chance_pct), "", names),
        "chance_pct": chance_pct,
        "note": note_text(notes),
    }
    for name, values in further_columns(bands).items():
        columns[name] = np.broadcast_to(values, bands_mhz.shape)[best_band, paths]
    return columns


def search_frequencies(links: Links) -> Search:
    """Return each path's LUF and best frequency: from coarse to fine, or else by trying all."""
    coarse = _try_steps(links, _coarse_steps(links))
    search = _narrow_down(links, coarse)
    doubtful = np.flatnonzero(_is_in_doubt(coarse))
    for part in chunks(len(doubtful), CHUNK_PATHS // 10):
        paths = doubtful[part]
        some = prepare_links(take(links.given, paths), len(paths), links.settings, links.model)
        for found, exact in zip(search, try_every_frequency(some), strict=True):
            found[paths] = exact
    return search


def try_every_frequency(links: Links) -> Search:
    """Return each path's LUF and best frequency, by trying all of `SEARCHED_MHZ`."""
    steps = np.arange(len(SEARCHED_MHZ))[:, None]
    trial = _try_steps(links, np.broadcast_to(steps, (len(steps), links.rays.paths.cases.size)))
    is_known = ~np.isnan(trial.chance_pct)
    best_step = np.where(is_known, trial.chance_pct, -1).argmax(axis=0)
    return Search(
        luf_step=first_true(trial.margin_db >= 0),
        best_step=np.where(is_known.any(axis=0), best_step, -1),
        unknown_step=first_true(np.isnan(trial.margin_db)),
    )


def _try_steps(links: Links, step: Array) -> Trial:
    """Return the trial of these steps. A few rows go at a time, which bounds the memory."""
    rays = links.rays
    margins_db = []
    chances_pct = []
    ray_chances = []
    has_offsets = np.zeros(step.shape[1], bool)
    for rows in chunks(len(step), math.ceil(TRIAL_CELLS / step.shape[1])):
        freq_mhz = SEARCHED_MHZ[step[rows]]
        budget = link_budget(links, freq_mhz)
        margin_db = budget.snr_db - links.given["need_db"]
        margins_db.append(np.where(freq_mhz < rays.path_muf_mhz, margin_db, -np.inf))
        chances_pct.append(budget.chance_pct)
        ray_chances.append(budget.series_chance)
        for offset_db in budget.radios.offsets_db.values():
            has_offsets |= offset_db.any(axis=0)
    return Trial(
        step=step,
        margin_db=np.concatenate(margins_db),
        chance_pct=np.concatenate(chances_pct),
        ray_chance=np.concatenate(ray_chances, axis=1),
        has_offsets=has_offsets,
    )


def _coarse_steps(links: Links) -> Array:
    """Return the coarse scale of each path in rising order, by step and path.

    A ray's SNR drops at once above its MUF, so the scale has the last step below each ray's MUF.
    """
    rays = links.rays
    series_mhz = rays.by_series(np.nan_to_num(rays.muf_mhz)[None], 0)[:, 0]
    below_muf = np.searchsorted(SEARCHED_MHZ, series_mhz[series_mhz.any(axis=1)]) - 1
    fixed = np.broadcast_to(COARSE_STEPS[:, None], (len(COARSE_STEPS), rays.paths.cases.size))
    return np.sort(np.vstack([fixed, below_muf.clip(0)]), axis=0)


def _narrow_down(links: Links, coarse: Trial) -> Search:
    """Halve the gaps round each path's LUF and its best chance, until they are closed.

    The chance can have a peak for each ray, and for each lobe of an antenna. So several peaks are
    narrowed down side by side.
    """
    paths = links.rays.paths.cases.row
    first_usable = first_true(coarse.margin_db >= 0)
    usable = np.where(first_usable < 0, 0, coarse.step[first_usable, paths])
    unusable = np.where(first_usable < 1, 0, coarse.step[first_usable - 1, paths])
    peaks = _highest_peaks(coarse)

    while max((usable - unusable).max(), *(peak.widest_gap for peak in peaks)) > 1:
        middle = (usable + unusable + 1) // 2
        steps = [middle, *(step for peak in peaks for step in peak.middles)]
        trial = _try_steps(links, np.array(steps))
        is_usable = trial.margin_db[0] >= 0
        usable = np.where(is_usable, middle, usable)
        unusable = np.where(is_usable, unusable, middle)
        peaks = [
            _climb(peak, trial.ray_chance[peak.series, 1 + 2 * number : 3 + 2 * number, paths].T)
            for number, peak in enumerate(peaks)
        ]

    highest = np.argmax([peak.chance for peak in peaks], axis=0)
    best = np.array([peak.step for peak in peaks])[highest, paths]
    return Search(np.where(first_usable < 0, -1, usable), best, np.full(len(paths), -1))


def _highest_peaks(coarse: Trial) -> list[Peak]:
    """Return the highest peaks that any of each path's rays has on the coarse scale."""
    paths = np.arange(coarse.step.shape[1])
    chances = coarse.ray_chance
    heights = np.where(_is_peak(chances, coarse.step), chances, -1).reshape(-1, len(paths))
    peaks = []
    for _ in range(CLIMBED_PEAKS):
        highest = heights.argmax(axis=0)
        heights[highest, paths] = -1
        series, row = np.divmod(highest, len(coarse.step))
        step = coarse.step[row, paths]
        peaks.append(_between(series, step, chances[series, row, paths], coarse.step))
    return peaks


def _between(series: Array, step: Array, chance: Array, tried: Array) -> Peak:
    """Return a peak with its neighbours among the steps that were tried."""
    below = np.where(tried < step, tried, 0).max(axis=0)
    above = np.where(tried > step, tried, LAST_STEP).min(axis=0)
    return Peak(series, below, step, above, chance)


def _climb(peak: Peak, middle_chances: Array) -> Peak:
    """Return a peak once the chances at its two `middles` are known."""
    lower, higher = peak.middles
    steps = np.array([lower, peak.step, higher])
    chances = np.array([middle_chances[0], peak.chance, middle_chances[1]])
    step = np.choose(chances.argmax(axis=0), steps)
    tried = np.vstack([peak.below, steps, peak.above])
    return _between(peak.series, step, chances.max(axis=0), tried)


def _is_in_doubt(coarse: Trial) -> Array:
    """Return the paths on which the coarse scale cannot be trusted."""
    has_gap = np.isnan(coarse.chance_pct).any(axis=0)

    is_below_luf = ~np.logical_or.accumulate(coarse.margin_db >= 0, axis=0)
    is_near_miss = _is_peak(coarse.margin_db, coarse.step) & (coarse.margin_db > -NEAR_MISS_DB)
    may_hide_luf = (is_near_miss & is_below_luf).any(axis=0)
    return np.asarray(has_gap | coarse.has_offsets | may_hide_luf)


def _is_peak(values: Array, step: Array) -> Array:
    """Return where a value is above that of the step before, and not below that of the next.

    The last two axes are the step and the path. A step that is there twice counts the first time.
    """
    is_peak = np.ones(values.shape, bool)
    is_peak[..., 1:, :] = values[..., 1:, :] > values[..., :-1, :]
    following = values[..., -1, :]
    for row in reversed(range(len(step) - 1)):
        following = np.where(step[row + 1] > step[row], values[..., row + 1, :], following)
        is_peak[..., row, :] &= values[..., row, :] >= following
    return is_peak


def first_true(flags: Array) -> Array:
    """Return the first row that is true in each column, or -1."""
    return np.where(flags.any(axis=0), flags.argmax(axis=0), -1)


def _frequency_mhz(step: Array) -> Array:
    return np.where(step < 0, np.nan, SEARCHED_MHZ[step])
