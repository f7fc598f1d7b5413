"""The absorption that a solar flare and a proton event add to that of the quiet ionosphere.

Each law gives the loss one way, straight through the absorbing layer at 90 km. A ray pays it at
every point where it crosses that layer. docs/method.md has the equations, and docs/accuracy.md
their sources.
"""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, bilinear, cosine, polynomial, wrap
from absorpcli.models.cases import Cases, Crossings
from absorpcli.models.weather import CHANNELS_MEV, TEN_MEV

_MEV_PER_GV = 1000
_FAINTEST_WM2 = 1e-20  # keeps the logarithm finite where there are no X-rays


class FlareConstants(NamedTuple):
    """The two laws of a flare: the section `flare` of coefficients/disturbed.yaml."""

    uncertainty: float
    fiori_slope: float
    fiori_power: float
    drap_slope: float
    drap_offset: float
    drap_sun: float
    drap_power: float


class ProtonLaw(NamedTuple):
    """The loss by day or by night: `scale` times the root of the flux above `lowest_mev`."""

    scale: float
    lowest_mev: float


class ProtonConstants(NamedTuple):
    """The laws of protons and their cut-off: the section `protons` of the same file."""

    uncertainty: float
    day: ProtonLaw
    night: ProtonLaw
    power: float
    twilight_deg: float
    rigidity_scale_gv: float
    rigidity_offset_gv: float
    shift_by_kp: list[float]
    rest_mev: float
    lowest_lat: float
    highest_cutoff_mev: float
    background_pfu: float
    slope_below_10_mev: float
    slope_above_10_mev: float


class DisturbanceConstants(NamedTuple):
    """The constants of coefficients/disturbed.yaml, which explains them."""

    at_mhz: float
    flare: FlareConstants
    protons: ProtonConstants


class InvariantLatitude(NamedTuple):
    """The table of coefficients/invariant_latitude.yaml.

    Each row is a geographic latitude, and then the values from 180°W to 180°E in even steps.
    """

    rows: list[list[float]]


class ProtonEvent(NamedTuple):
    """The protons that reach the earth, for each case."""

    flux_pfu: Array  # J(10), the flux above 10 MeV
    spectra: Array  # ln(J(E) / J(10)), with a row for each of CHANNELS_MEV
    kp: Array


def flare_db(
    cases: Cases, crossings: Crossings, xray_wm2: Array, law: str, constants: DisturbanceConstants
) -> Array:
    """Return the absorption along each ray from X-rays of 0.1-0.8 nm. It is 0 at night."""
    one_way_law = _fiori_db if law == "fiori" else _drap_db
    return along_the_ray(one_way_law(crossings, cases.freq_mhz, xray_wm2, constants), cases)


def _fiori_db(
    crossings: Crossings, freq_mhz: Array, xray_wm2: Array, constants: DisturbanceConstants
) -> Array:
    """Return the mean loss of one crossing, which is linear in the flux (Fiori et al. 2022)."""
    flare = constants.flare
    cos_chi = crossings.mean(np.maximum(crossings.sky.cos_chi, 0))
    riometer_db = flare.fiori_slope * xray_wm2 * cos_chi
    loss_db: Array = riometer_db * (constants.at_mhz / freq_mhz) ** flare.fiori_power
    return loss_db


def _drap_db(
    crossings: Crossings, freq_mhz: Array, xray_wm2: Array, constants: DisturbanceConstants
) -> Array:
    """Return the mean loss of one crossing, by NOAA's D-RAP.

    D-RAP gives the highest affected frequency, which loses 1 dB on its way up and down.
    """
    flare = constants.flare
    log_flux = np.log10(np.maximum(xray_wm2, _FAINTEST_WM2))
    affected_under_sun_mhz = np.maximum(flare.drap_slope * log_flux + flare.drap_offset, 0)
    cos_chi = np.maximum(crossings.sky.cos_chi, 0)
    sunlight = crossings.mean(cos_chi ** (flare.drap_sun * flare.drap_power))
    loss_db: Array = sunlight * (affected_under_sun_mhz / freq_mhz) ** flare.drap_power / 2
    return loss_db


def polar_db(
    cases: Cases,
    crossings: Crossings,
    event: ProtonEvent,
    invariant_lat_table: Array,
    constants: DisturbanceConstants,
) -> Array:
    """Return the absorption along each ray from solar protons (Sauer and Wilkinson 2008)."""
    sky = crossings.sky
    protons = constants.protons
    invariant_lat_deg = invariant_latitude(invariant_lat_table, sky.lat_deg, sky.lon_deg)
    shift_deg = crossings.spread(polynomial(event.kp, protons.shift_by_kp))
    cutoff_mev = _cutoff_mev(invariant_lat_deg + shift_deg, protons)
    is_reached = np.abs(sky.lat_deg) >= protons.lowest_lat
    is_reached = is_reached & (cutoff_mev <= protons.highest_cutoff_mev)

    case = crossings.spread(np.arange(event.spectra.shape[1]))
    by_day = _db_per_root_pfu(protons.day, cutoff_mev, event.spectra, case)
    by_night = _db_per_root_pfu(protons.night, cutoff_mev, event.spectra, case)
    sun_deg = np.arcsin(sky.cos_chi) / RADIAN
    daylight = np.clip(sun_deg / (2 * protons.twilight_deg) + 0.5, 0, 1)
    db_per_root_pfu = crossings.mean(is_reached * (daylight * by_day + (1 - daylight) * by_night))

    root_pfu = np.sqrt(event.flux_pfu) * (event.flux_pfu > protons.background_pfu)
    riometer_db = root_pfu * db_per_root_pfu
    return along_the_ray(riometer_db * (constants.at_mhz / cases.freq_mhz) ** protons.power, cases)


def _cutoff_mev(invariant_lat_deg: Array, protons: ProtonConstants) -> Array:
    """Return the energy below which the earth's field keeps protons out."""
    cos_lat = cosine(np.minimum(invariant_lat_deg, 90) * RADIAN)
    rigidity_gv = np.maximum(protons.rigidity_scale_gv * cos_lat**4 - protons.rigidity_offset_gv, 0)
    cutoff_mev: Array = np.hypot(_MEV_PER_GV * rigidity_gv, protons.rest_mev) - protons.rest_mev
    return cutoff_mev


def _db_per_root_pfu(law: ProtonLaw, cutoff_mev: Array, spectra: Array, case: Array) -> Array:
    """Return a law's loss at each point, for a J(10) of 1 pfu. `case` picks a point's spectrum."""
    log_mev = np.log(np.maximum(cutoff_mev, law.lowest_mev))
    channel = np.interp(log_mev, np.log(CHANNELS_MEV), range(len(CHANNELS_MEV)))
    below = np.minimum(channel.astype(np.intp), len(CHANNELS_MEV) - 2)
    step = spectra[below + 1, case] - spectra[below, case]
    log_share = spectra[below, case] + (channel - below) * step
    loss_db: Array = law.scale * np.exp(log_share / 2)
    return loss_db


def fill_spectra(spectra: Array, protons: ProtonConstants) -> Array:
    """Return spectra, as in `ProtonEvent`, with a value for each channel that is NaN.

    Between known channels ln J is linear in ln E. Beyond them it follows the usual slopes.
    """
    log_mev = np.log(CHANNELS_MEV / CHANNELS_MEV[TEN_MEV])
    usual = np.where(log_mev < 0, protons.slope_below_10_mev, protons.slope_above_10_mev) * log_mev
    filled = spectra.copy()
    for case in np.flatnonzero(np.isnan(spectra).any(axis=0)):
        is_known = ~np.isnan(spectra[:, case])
        known_log_mev = log_mev[is_known]
        between = np.interp(log_mev, known_log_mev, spectra[is_known, case])
        nearest_known = np.clip(log_mev, known_log_mev[0], known_log_mev[-1])
        filled[:, case] = between + usual - np.interp(nearest_known, log_mev, usual)
    return filled


def along_the_ray(one_way_db: Array, cases: Cases) -> Array:
    """Return the loss of a whole ray, which crosses the layer at a slant twice on each hop."""
    loss_db: Array = 2 * cases.ray.hops * cases.ray.sec_i * one_way_db
    return loss_db


def invariant_latitude(table: Array, lat_deg: Array, lon_deg: Array) -> Array:
    """Return the invariant latitude of some places, bilinear in the `InvariantLatitude` table."""
    lats_deg = table[:, 0]
    grid = table[:, 1:]
    row = np.interp(lat_deg, lats_deg, range(len(lats_deg)))
    column = wrap(lon_deg + 180, 360) / 360 * (grid.shape[1] - 1)
    return bilinear(grid, row, column)
