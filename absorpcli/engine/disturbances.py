"""Flares and protons in a run: their inputs from NOAA's feeds, and their terms of absorption."""

from functools import cache

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.models import disturbances
from absorpcli.models.cases import Cases, Crossings
from absorpcli.models.weather import (
    CHANNELS_MEV,
    NO_READING,
    TEN_MEV,
    USUAL_KP,
    valid_reading,
    values_at,
)
from absorpcli.store import package_data

_KP_ROUNDING = 1e-5  # of a Kp that we wrote and have read back


def read_weather(given: Columns, settings: Settings) -> None:
    """Put each feed's value at the cases' times among the columns, unless they give that input.

    Where a feed has a gap, X-rays and protons are 0, and the note `no_weather` stands. The column
    "no NAME" marks those gaps, which the output must leave blank, since a 0 would pass for calm.
    `proton_reading` is each case's row in the feed of protons.
    """
    if np.isnan(given["date"]).any() or "time_days" not in given:
        problem = "the feeds are read at a date and an hour, not for a month or a cos χ"
        raise InputError(problem, "weather")
    any_gap = np.zeros(1, bool)
    for name in settings.weather.keys() - given.keys() - {"kp"}:
        values = values_at(settings.weather, name, given["time_days"])
        is_gap = np.isnan(values)
        any_gap = any_gap | is_gap
        given[name] = np.where(is_gap, 0, values)
        given[f"no {name}"] = is_gap
        if name == "protons_pfu":
            given["proton_reading"] = valid_reading(settings.weather, name, given["time_days"])
    if "kp" in settings.weather:
        any_gap = any_gap | _read_kp(given, settings)
    given["no_weather"] = any_gap
    given.setdefault("xray_wm2", np.zeros(1))


def _read_kp(given: Columns, settings: Settings) -> Array:
    """Give the feed's Kp to the cases without one of their own, and return which meet a gap.

    A gap gets the usual Kp, and `kp_from_feed` marks all these cases. A Kp that only repeats the
    feed in our own earlier output is not a case's own.
    """
    values = values_at(settings.weather, "kp", given["time_days"])
    feeds_kp = np.nan_to_num(values, nan=USUAL_KP)
    own_kp = given.get("kp", np.array([np.nan]))
    from_feed = np.isnan(own_kp)
    if settings.rays_given_back:
        from_feed = from_feed | (np.abs(own_kp - feeds_kp) < _KP_ROUNDING)
    given["kp"] = np.where(from_feed, feeds_kp, own_kp)
    given["kp_from_feed"] = from_feed
    meets_gap: Array = from_feed & np.isnan(values)
    return meets_gap


def terms_db(cases: Cases, crossings: Crossings, given: Columns, settings: Settings) -> Columns:
    """Return `flare_db` and `polar_db`. The columns in `given` have a value for each case."""
    constants = _constants()
    flare_db = np.zeros(1)
    if "xray_wm2" in given:
        flare_db = disturbances.flare_db(
            cases, crossings, given["xray_wm2"], settings.flare_law, constants
        )
    polar_db = np.zeros(1)
    if "protons_pfu" in given and (given["protons_pfu"] > constants.protons.background_pfu).any():
        kp = np.nan_to_num(given.get("kp", np.array([np.nan])), nan=USUAL_KP)
        event = disturbances.ProtonEvent(given["protons_pfu"], _spectra(given, settings), kp)
        polar_db = disturbances.polar_db(cases, crossings, event, _invariant_lat_table(), constants)
    return {"flare_db": flare_db, "polar_db": polar_db}


def uncertainty_db(quiet_db: Array, terms: Columns) -> Array:
    """Return the uncertainty of the whole absorption, from the quiet one's and from `terms_db`.

    The three are independent, so their squares add.
    """
    constants = _constants()
    flare_db = constants.flare.uncertainty * terms["flare_db"]
    polar_db = constants.protons.uncertainty * terms["polar_db"]
    return np.hypot(quiet_db, np.hypot(flare_db, polar_db))


def _spectra(given: Columns, settings: Settings) -> Array:
    """Return the protons' spectra, with a row for each channel and a column for each case.

    A case without a reading from the feed has a spectrum in which only 10 MeV is known.
    """
    ten_mev_alone = np.full((1, len(CHANNELS_MEV)), np.nan)
    ten_mev_alone[0, TEN_MEV] = 1
    if "proton_reading" in given:
        fluxes = np.vstack([settings.weather["protons_pfu"].values, ten_mev_alone])
        reading = given["proton_reading"]  # NO_READING picks the last row
    else:
        fluxes = ten_mev_alone
        reading = np.array([NO_READING])
    in_use, spectrum_of_case = np.unique(reading, return_inverse=True)
    spectra = np.log(fluxes[in_use] / fluxes[in_use, TEN_MEV, None]).T
    return disturbances.fill_spectra(spectra, _constants().protons)[:, spectrum_of_case]


@cache
def _constants() -> disturbances.DisturbanceConstants:
    return package_data.constants("disturbed", disturbances.DisturbanceConstants)


@cache
def _invariant_lat_table() -> Array:
    table = package_data.constants("invariant_latitude", disturbances.InvariantLatitude)
    return np.array(table.rows)
