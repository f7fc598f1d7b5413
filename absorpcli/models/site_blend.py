"""A site's law applied to any case: blended with ITU-R P.533 as the model `auto`, or on its own."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, where_needed, wrap
from absorpcli.models.cases import Absorption, Cases
from absorpcli.models.p533_absorption import P533
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.models.site_coverage import REACH_HOURS, REACH_LOG_FREQ, Bracket
from absorpcli.models.site_laws import Law
from absorpcli.physics.geometry import separation_km
from absorpcli.physics.sun import half_a_year_on, mean_time_hours, neighbouring_months, sky_at

# A site has its full weight up to a limit, and then loses it along a straight ramp. The ramps are
# a design choice, not a measurement.
NEAR_SITE_KM = 500.0  # the limit on the midpoint's distance from the site
NEAR_SITE_RAMP_KM = 1000.0
SHORT_PATH_KM = 1500.0  # the limit on the path's length
SHORT_PATH_RAMP_KM = 500.0

SAME_PLACE_KM = 0.1
SAME_CIRCUIT = 0.05  # the relative difference, in frequency and in length
_LEAST_WEIGHT = 1e-6  # at the foot of a ramp, a rounding error must not make a blend


class _Position(NamedTuple):
    """Where cases lie among the hours and the frequencies that a law covers."""

    hour: Bracket
    freq: Bracket


def blended_absorption(cases: Cases, site: Coefficients, law: Law, p533: P533) -> Absorption:
    """Return the absorption of the model `auto`: L = P533(x) · (S(x*) / P533(x*))^w.

    S is the site's law, and x* the case nearest to x that the site measured. The weight w falls
    from 1 to 0 as x moves away from x* in place, path length, hour and frequency.
    """
    size = cases.size
    rz_cap = p533.constants.rz_cap
    away_km = _distance_from_site_km(cases, site)
    place_weight = _place_weight(cases, site, away_km)
    if not place_weight.any():
        notes = rz_notes(cases, site, used=False, cap=rz_cap)
        p533_db = p533.absorption_db(cases)
        return Absorption(p533_db, p533.constants.uncertainty, _model_names("p533"), notes)
    rz_was_measured = cases.rz == np.clip(cases.rz, *site.rz)
    is_at_site = (away_km < SAME_PLACE_KM) & (place_weight == 1) & rz_was_measured

    # The two months around the date add up to L = measured_db + P533(x) · p533_factor. Where x is
    # x*, the site's value goes into measured_db as it is, and P.533 need not be worked out.
    measured_db = np.zeros(size)
    p533_factor = np.zeros(size)
    mean_weight = np.zeros(size)
    for month, share in neighbouring_months(cases.season):
        hour, freq = _locate(cases, site, law, month)
        hour_weight = _ramp(hour.distance_outside, REACH_HOURS)
        freq_weight = _ramp(freq.distance_outside, REACH_LOG_FREQ)
        weight = place_weight * hour_weight * freq_weight

        nearest = cases
        if weight.any():
            nearest = _nearest_measured(cases, site, hour, freq)
        site_db = where_needed(weight > 0, size, law.absorption_db, nearest, hour, freq)
        has_value = ~np.isnan(site_db)
        was_measured = is_at_site & hour.is_inside & freq.is_inside & has_value
        weight = weight * has_value

        needs_ratio = has_value & ~was_measured
        ratio = site_db / where_needed(needs_ratio, size, p533.absorption_db, nearest)
        measured_db += np.where(was_measured, share * site_db, 0)
        # Anything to the power 0 is 1, even NaN.
        p533_factor += np.where(was_measured, 0, share * ratio**weight)
        mean_weight += share * weight

    uses_p533 = p533_factor > 0
    p533_db = where_needed(uses_p533, size, p533.absorption_db, cases)
    loss_db = measured_db + np.where(uses_p533, p533_factor * p533_db, 0)
    name_index = uses_p533.astype(np.intp) + (mean_weight == 0)
    model = _model_names(law.name, "blend", "p533")[name_index]
    uncertainty = mean_weight * law.uncertainty + (1 - mean_weight) * p533.constants.uncertainty
    notes = rz_notes(cases, site, used=mean_weight > 0, cap=rz_cap)
    return Absorption(loss_db, uncertainty, model, notes)


def law_absorption(cases: Cases, site: Coefficients, law: Law) -> Absorption:
    """Return the absorption by a law that was asked for by name.

    It is NaN, with a note, outside the hours, frequencies and zenith angles that the law covers.
    Far from the site and across the equator, the months shift by six.
    """
    away_km = _distance_from_site_km(cases, site)
    notes = {"far_from_station": _place_weight(cases, site, away_km) < 1} | rz_notes(cases, site)
    model = _model_names(law.name)
    if law.name == "scaled":  # P.533 has a value everywhere
        hour, freq = _locate(cases, site, law, cases.month)
        notes["outside_freq"] = ~freq.is_inside
        return Absorption(law.absorption_db(cases, hour, freq), law.uncertainty, model, notes)

    across_equator = (away_km > NEAR_SITE_KM) & (cases.track.lat_deg * site.lat < 0)
    own_month = half_a_year_on(cases.month, across_equator)
    total_db = np.zeros(cases.size)
    total_share = np.zeros(cases.size)
    lacks_hour = lacks_freq = lacks_value = np.array([False])
    for month, share in neighbouring_months(half_a_year_on(cases.season, across_equator)):
        hour, freq = _locate(cases, site, law, month)
        loss_db = law.absorption_db(cases, hour, freq)
        has_value = hour.is_inside & freq.is_inside & ~np.isnan(loss_db)
        total_db += np.where(has_value, share * loss_db, 0)
        total_share += has_value * share

        # A date needs its own month. It does without the neighbour where that has no value.
        is_own_month = month == own_month
        lacks_hour = lacks_hour | (is_own_month & ~hour.is_inside)
        lacks_freq = lacks_freq | (is_own_month & ~freq.is_inside)
        lacks_value = lacks_value | (is_own_month & ~has_value)

    notes["outside_hours"] = lacks_hour
    notes["outside_freq"] = lacks_freq
    notes["outside_cos_chi"] = lacks_value & ~lacks_hour & ~lacks_freq
    loss_db = total_db / np.where(lacks_value, np.nan, total_share)
    return Absorption(loss_db, law.uncertainty, model, notes)


def within_reach(cases: Cases, site: Coefficients) -> Array:
    """Return whether each case is near and short enough for the site to have any weight."""
    return _place_weight(cases, site, _distance_from_site_km(cases, site)) > 0


def rz_notes(
    cases: Cases, site: Coefficients, used: Array | bool = True, cap: float = 0
) -> dict[str, Array]:
    """Return the notes for an Rz beyond the range that the site measured.

    Where the site is not `used`, Rz is never low, and it is high only if it is also above `cap`,
    the highest that P.533 takes.
    """
    lowest_rz, highest_rz = site.rz
    return {
        "rz_high": (cases.rz > highest_rz) & (used | (cases.rz > cap)),
        "rz_low": (cases.rz < lowest_rz) & used,
    }


def _locate(cases: Cases, site: Coefficients, law: Law, month: Array) -> _Position:
    """Find the cases among the hours and frequencies that the law covers in `month`."""
    freq = law.freqs.locate(month, np.log(cases.fv_mhz))
    if law.name == "scaled" and site.rays == "strongest" and "freq_mhz" in site.path:
        # A factor holds for every ray of its circuit, or the unscaled rays would take over.
        distance_outside = freq.distance_outside * ~_on_own_circuit(cases, site)
        freq = freq._replace(distance_outside=distance_outside)
    if not cases.timed:  # cos χ was given in place of an hour, so no hour is outside
        return _Position(freq._replace(distance_outside=np.zeros(1)), freq)
    hour = law.hours.locate(month, mean_time_hours(cases.time_days, cases.track.lon_deg))
    return _Position(hour, freq)


def _on_own_circuit(cases: Cases, site: Coefficients) -> Array:
    """Return whether each case has the length and a frequency of the circuit that was measured."""
    freq_difference = np.abs(cases.freq_mhz[:, None] / site.path["freq_mhz"] - 1).min(axis=1)
    length_difference_km = np.abs(cases.track.distance_km - site.distance_km)
    same_length = length_difference_km < SAME_CIRCUIT * site.distance_km
    on_circuit: Array = (freq_difference < SAME_CIRCUIT) & same_length
    return on_circuit


def _nearest_measured(cases: Cases, site: Coefficients, hour: Bracket, freq: Bracket) -> Cases:
    """Return x*: the cases moved to the site, at the same local mean time.

    Their time, frequency and Rz are then brought into the measured ranges. The steps are clipped
    because a month without measurements is hundreds of units away.
    """
    lat_deg = np.array([site.lat])
    lon_deg = np.array([site.lon])
    longitude_days = wrap(cases.track.lon_deg - lon_deg, 360, -180) / 360
    time_days = cases.time_days + longitude_days + np.clip(hour.distance_outside, -24, 24) / 24
    return cases._replace(
        time_days=time_days,
        rz=np.clip(cases.rz, *site.rz),
        freq_mhz=cases.freq_mhz * np.exp(np.clip(freq.distance_outside, -1, 1)),
        track=cases.track._replace(lat_deg=lat_deg, lon_deg=lon_deg),
        sky=sky_at(time_days, lat_deg, lon_deg),
        p533_db=None,
    )


def _distance_from_site_km(cases: Cases, site: Coefficients) -> Array:
    return separation_km(cases.track.lat_deg, cases.track.lon_deg, site.lat, site.lon)


def _place_weight(cases: Cases, site: Coefficients, away_km: Array) -> Array:
    """Return the part of the weight that depends on the midpoint's place and the path's length.

    A site that measured a long path keeps its full weight up to that path's own length.
    """
    too_far_km = np.maximum(away_km - NEAR_SITE_KM, 0)
    too_long_km = np.maximum(cases.track.distance_km - max(SHORT_PATH_KM, site.distance_km), 0)
    return _ramp(too_far_km, NEAR_SITE_RAMP_KM) * _ramp(too_long_km, SHORT_PATH_RAMP_KM)


def _ramp(beyond: Array, width: float) -> Array:
    """Return a weight that falls in a straight line from 1 to 0 as `beyond` grows to `width`."""
    weight = 1 - np.abs(beyond) / width
    return np.where(weight > _LEAST_WEIGHT, weight, 0)


def _model_names(*names: str) -> Array:
    return np.array(names, dtype=object)
