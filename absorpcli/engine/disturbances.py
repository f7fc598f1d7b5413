"""Flares and protons in a run: their inputs from the feeds, and their terms for the cases."""

from functools import cache

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.models import disturbances
from absorpcli.models.cases import Cases, Crossings
from absorpcli.models.disturbances import CHANNELS_MEV, TEN_MEV, USUAL_KP, latest_reading, readings
from absorpcli.store import package_data


def read_weather(given: Columns, settings: Settings) -> None:
    """Put each feed's reading among the columns, unless they give that input themselves."""
    if np.isnan(given["date"]).any() or "time_days" not in given:
        raise InputError(
            "the feeds are read at a date and an hour, not for a month or a cos χ", "weather"
        )
    missing = np.zeros(1, bool)
    for name in settings.weather.keys() - given.keys():
        values = readings(settings.weather, name, given["time_days"])
        given[name], missing = (
            np.nan_to_num(values, nan=USUAL_KP if name == "kp" else 0),
            missing | np.isnan(values),
        )
        given[f"no {name}"] = np.isnan(values) & (
            name != "kp"
        )  # for the output, where a gap must not read as calm
        if name == "protons_pfu":
            given["spectrum"] = latest_reading(settings.weather[name], name, given["time_days"])
    given["no_weather"] = missing
    given.setdefault("xray_wm2", np.zeros(1))


def terms_db(cases: Cases, crossings: Crossings, given: Columns, settings: Settings) -> Columns:
    """`flare_db` and `polar_db`. The columns that are `given` have a value for each case."""
    k, terms = _constants(), dict.fromkeys(("flare_db", "polar_db"), np.zeros(1))
    if "xray_wm2" in given:
        terms["flare_db"] = disturbances.flare_db(
            cases, crossings, given["xray_wm2"], settings.flare_law, k
        )
    if "protons_pfu" in given and (given["protons_pfu"] > k.protons.background_pfu).any():
        spectra, kp = _spectra(given, settings), given.get("kp", np.array([USUAL_KP]))
        terms["polar_db"] = disturbances.polar_db(
            cases, crossings, given["protons_pfu"], spectra, kp, _invariant_lat(), k
        )
    return terms


def uncertainty_db(quiet_db: Array, terms: Columns) -> Array:
    """The three uncertainties have nothing to do with each other, so their squares add."""
    k = _constants()
    flare_db, polar_db = (
        k.flare.uncertainty * terms["flare_db"],
        k.protons.uncertainty * terms["polar_db"],
    )
    return np.hypot(quiet_db, np.hypot(flare_db, polar_db))


def _spectra(given: Columns, settings: Settings) -> Array:
    """A column for each case. The flux above 10 MeV alone is a spectrum whose other channels are all missing."""
    alone = np.where(np.arange(len(CHANNELS_MEV)) == TEN_MEV, 1, np.nan)
    channels = (
        np.vstack([settings.weather["protons_pfu"].values, alone])
        if "spectrum" in given
        else alone[None]
    )
    used, case = np.unique(given.get("spectrum", np.zeros(1, np.intp)), return_inverse=True)
    log_shares = np.log(channels[used] / channels[used, TEN_MEV, None]).T
    return disturbances.full_spectra(log_shares, _constants().protons)[:, case]


@cache
def _constants() -> disturbances.Disturbed:
    return package_data.constants("disturbed", disturbances.Disturbed)


@cache
def _invariant_lat() -> Array:
    return np.array(
        package_data.constants("invariant_latitude", disturbances.InvariantLatitude).rows
    )
