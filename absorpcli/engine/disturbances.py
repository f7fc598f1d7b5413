"""Flares, protons and storms in a run: their inputs from NOAA's feeds, and their absorption."""

from functools import cache

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.inputs.commands import is_disturbed
from absorpcli.models import aurora, disturbances, storm
from absorpcli.models.cases import Cases, Crossings
from absorpcli.models.weather import (
    CHANNELS_MEV,
    KP_INTERVAL_S,
    NO_READING,
    TEN_MEV,
    USUAL_KP,
    recent_kp,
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


def mean_ap(given: Columns, settings: Settings) -> Array:
    """Return the strength of the storm for the auroral absorption, for cases that have a Kp.

    A feed gives the last intervals up to its valid reading. A gap in it brings no storm.
    """
    constants = _aurora_constants()
    forcing = _storm_constants().forcing
    lone = aurora.mean_ap(storm.ap_index(given["kp"][None], forcing), constants)
    if "kp_from_feed" not in given:
        return lone
    feed = settings.weather["kp"]
    kp = recent_kp(feed, feed.seconds // KP_INTERVAL_S, constants.intervals)
    by_reading = aurora.mean_ap(storm.ap_index(kp, forcing), constants)
    reading = valid_reading(settings.weather, "kp", given["time_days"])
    from_feed = np.append(by_reading, constants.usual_ap)[reading]  # NO_READING picks the last
    return np.where(given["kp_from_feed"], from_feed, lone)


def has_storm(given: Columns) -> bool:
    """Return whether a storm adds absorption to any of these cases."""
    return "mean_ap" in given and bool((given["mean_ap"] > _aurora_constants().usual_ap).any())


def storm_riometer_db(crossings: Crossings, mean_ap: Array) -> Array:
    """Return the mean over each ray's crossings of the loss that a storm adds at 30 MHz.

    It needs no frequency, so a link works it out once.
    """
    sky = crossings.sky
    lat_deg = disturbances.invariant_latitude(_invariant_lat_table(), sky.lat_deg, sky.lon_deg)
    return crossings.mean(aurora.riometer_db(crossings, lat_deg, mean_ap, _aurora_constants()))


def aurora_db(cases: Cases, riometer_db: Array) -> Array:
    """Return the storm's absorption along each ray, from its `storm_riometer_db`."""
    one_way_db = riometer_db * aurora.frequency_factor(cases.freq_mhz, _aurora_constants())
    return disturbances.along_the_ray(one_way_db, cases)


def storm_notes(aurora_db: Array) -> Columns:
    """Return where the note of a storm's absorption stands."""
    return {"storm_absorption": aurora_db >= _aurora_constants().noted_db}


def all_terms_db(cases: Cases, given: Columns, settings: Settings) -> Columns:
    """Return each term of absorption whose input is given, for cases that are one ray each."""
    terms: Columns = {}
    if is_disturbed(given):
        terms |= flare_and_polar_db(cases, Crossings(cases), given, settings)
    if has_storm(given):
        riometer_db = storm_riometer_db(Crossings(cases), given["mean_ap"])
        terms["aurora_db"] = aurora_db(cases, riometer_db)
    return terms


def flare_and_polar_db(
    cases: Cases, crossings: Crossings, given: Columns, settings: Settings
) -> Columns:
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
    """Return the uncertainty of the whole absorption, from the quiet one's and the added terms.

    They are independent, so their squares add.
    """
    shares = {
        "flare_db": _constants().flare.uncertainty,
        "polar_db": _constants().protons.uncertainty,
        "aurora_db": _aurora_constants().uncertainty,
    }
    total_db = quiet_db
    for name, added_db in terms.items():
        total_db = np.hypot(total_db, shares[name] * added_db)
    return total_db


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
def _aurora_constants() -> aurora.AuroraConstants:
    return package_data.constants("aurora", aurora.AuroraConstants)


@cache
def _storm_constants() -> storm.StormConstants:
    return package_data.constants("storm", storm.StormConstants)


@cache
def _invariant_lat_table() -> Array:
    table = package_data.constants("invariant_latitude", disturbances.InvariantLatitude)
    return np.array(table.rows)
