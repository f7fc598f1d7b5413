"""Space weather as it was measured, and the reading that holds at a given time.

What a flare and a proton event add to the quiet absorption, summed over the points where a ray crosses 90 km.
"""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, polynomial, wrap
from absorpcli.models.cases import Cases, Crossings

CHANNELS_MEV = np.array([1, 5, 10, 30, 50, 60, 100, 500])
TEN_MEV = 2  # its place among them
USUAL_KP = 3.0
# For how many seconds a reading holds, by the input that its feed gives.
HOLDS_S = {"xray_wm2": 20 * 60, "protons_pfu": 20 * 60, "kp": 6 * 3600}


class Feed(NamedTuple):
    """`values` has a row for each time. For protons it has a column for each channel, with NaN where one is missing."""

    seconds: Array  # since 1970, rising
    values: Array


Weather = dict[str, Feed]


def latest_reading(feed: Feed, name: str, time_days: Array) -> Array:
    """For each time, the row of the last reading that still holds; -1 if there is none."""
    seconds = np.round(time_days * 86400)
    row = np.searchsorted(feed.seconds, seconds, side="right") - 1
    age_s = seconds - np.append(feed.seconds, -np.inf)[row]
    return np.where(age_s <= HOLDS_S[name], row, -1)


def readings(weather: Weather, name: str, time_days: Array) -> Array:
    """The input's value at each time; NaN where no reading holds."""
    feed = weather[name]
    values = feed.values[:, TEN_MEV if name == "protons_pfu" else 0]
    return np.append(values, np.nan)[latest_reading(feed, name, time_days)]


class Flare(NamedTuple):
    uncertainty: float
    fiori_slope: float
    fiori_power: float
    drap_slope: float
    drap_offset: float
    drap_sun: float
    drap_power: float


class Protons(NamedTuple):
    uncertainty: float
    day: list[float]
    night: list[float]
    power: float
    twilight_deg: float
    rigidity_gv: list[float]
    shift_by_kp: list[float]
    rest_mev: float
    lowest_lat: float
    highest_cutoff_mev: float
    background_pfu: float
    slopes: list[float]


class Disturbed(NamedTuple):
    """The constants of coefficients/disturbed.yaml, which explains them."""

    at_mhz: float
    flare: Flare
    protons: Protons


class InvariantLatitude(NamedTuple):
    rows: list[list[float]]


def flare_db(cases: Cases, crossings: Crossings, xray_wm2: Array, law: str, k: Disturbed) -> Array:
    sun, f = np.maximum(crossings.sky.cos_chi, 0), k.flare
    if law == "fiori":
        one_way_db = (
            f.fiori_slope
            * xray_wm2
            * crossings.mean(sun)
            * (k.at_mhz / cases.freq_mhz) ** f.fiori_power
        )
    else:
        overhead_mhz = np.maximum(
            f.drap_slope * np.log10(np.maximum(xray_wm2, 1e-20)) + f.drap_offset, 0
        )
        sunlit = crossings.mean(sun ** (f.drap_sun * f.drap_power))
        one_way_db = sunlit * (overhead_mhz / cases.freq_mhz) ** f.drap_power / 2
    return _along_the_ray(one_way_db, cases)


def polar_db(
    cases: Cases,
    crossings: Crossings,
    protons_pfu: Array,
    spectra: Array,
    kp: Array,
    table: Array,
    k: Disturbed,
) -> Array:
    """`spectra` has log J(E) / J(10) in a row for each of CHANNELS_MEV. `table` holds the invariant latitude."""
    sky, p = crossings.sky, k.protons
    shifted_deg = _bilinear(table, sky.lat_deg, sky.lon_deg) + crossings.spread(
        polynomial(kp, p.shift_by_kp)
    )
    rigidity_gv = np.maximum(
        p.rigidity_gv[0] * cosine(np.minimum(shifted_deg, 90) * RADIAN) ** 4 - p.rigidity_gv[1], 0
    )
    cutoff_mev = np.hypot(1000 * rigidity_gv, p.rest_mev) - p.rest_mev
    case = crossings.spread(np.arange(spectra.shape[1]))

    def level(scale: float, lowest_mev: float) -> Array:
        position = np.interp(
            np.log(np.maximum(cutoff_mev, lowest_mev)),
            np.log(CHANNELS_MEV),
            range(len(CHANNELS_MEV)),
        )
        below = np.minimum(position.astype(np.intp), len(CHANNELS_MEV) - 2)
        log_share = spectra[below, case] + (position - below) * (
            spectra[below + 1, case] - spectra[below, case]
        )
        level: Array = scale * np.exp(log_share / 2)
        return level

    daylight = np.clip(np.arcsin(sky.cos_chi) / RADIAN / (2 * p.twilight_deg) + 0.5, 0, 1)
    reached = (np.abs(sky.lat_deg) >= p.lowest_lat) & (cutoff_mev <= p.highest_cutoff_mev)
    per_root_pfu = crossings.mean(
        reached * (daylight * level(*p.day) + (1 - daylight) * level(*p.night))
    )
    root_pfu = np.sqrt(protons_pfu) * (protons_pfu > p.background_pfu)
    return _along_the_ray(root_pfu * per_root_pfu * (k.at_mhz / cases.freq_mhz) ** p.power, cases)


def full_spectra(log_shares: Array, k: Protons) -> Array:
    """Spectra without gaps. Between known channels log J is linear in log E, and beyond them it takes our slopes."""
    log_mev = np.log(CHANNELS_MEV / CHANNELS_MEV[TEN_MEV])
    usual = np.where(log_mev < 0, *k.slopes) * log_mev
    spectra = log_shares.copy()
    for column in np.flatnonzero(np.isnan(spectra).any(axis=0)):
        known = ~np.isnan(spectra[:, column])
        between = np.interp(log_mev, log_mev[known], spectra[known, column])
        spectra[:, column] = (
            between + usual - np.interp(np.clip(log_mev, *log_mev[known][[0, -1]]), log_mev, usual)
        )
    return spectra


def _along_the_ray(one_way_db: Array, cases: Cases) -> Array:
    loss_db: Array = 2 * cases.ray.hops * cases.ray.sec_i * one_way_db
    return loss_db


def _bilinear(table: Array, lat_deg: Array, lon_deg: Array) -> Array:
    """The table's first column holds its latitudes, and the others run evenly from 180°W to 180°E."""
    y = np.interp(lat_deg, table[:, 0], range(len(table)))
    x = 1 + wrap(lon_deg + 180, 360) / 360 * (table.shape[1] - 2)
    row, column = (
        np.minimum(y.astype(np.intp), len(table) - 2),
        np.clip(x.astype(np.intp), 1, table.shape[1] - 2),
    )

    def along(row: Array) -> Array:
        value: Array = table[row, column] + (x - column) * (
            table[row, column + 1] - table[row, column]
        )
        return value

    south, north = along(row), along(row + 1)
    values: Array = south + (y - row) * (north - south)
    return values
