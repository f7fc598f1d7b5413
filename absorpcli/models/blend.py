"""A station's law applied to cases: on its own, or blended with P.533 as the `auto` model."""

import numpy as np

from absorpcli.arrays import Array, where_needed, wrap
from absorpcli.models.case import Answer, Cases
from absorpcli.models.coverage import Spot
from absorpcli.models.laws import REACH_HOURS, REACH_LOG_FREQ, Law
from absorpcli.models.p533 import P533
from absorpcli.models.station import Coefficients
from absorpcli.physics.path import separation_km
from absorpcli.physics.seasons import half_a_year_on, neighbouring_months
from absorpcli.physics.sun import mean_time_hours, sky_at

# The ramps are a design choice, not a measurement: each is (where it starts to fall, over what width).
STATION_RAMP_KM = (500.0, 1000.0)
PATH_RAMP_KM = (1500.0, 500.0)
SAME_PLACE_KM = 0.1
SAME_CIRCUIT = 0.05  # in frequency and in length


def alone(cases: Cases, station: Coefficients, law: Law) -> Answer:
    """A law asked for by name. It is empty outside the hours, frequencies and zenith angles that it covers."""
    away_km = separation_km(cases.track.lat_deg, cases.track.lon_deg, station.lat, station.lon)
    notes = {"far_from_station": _place_weight(cases, station, away_km) < 1} | rz_notes(cases, station)
    if law.name == "scaled":  # P.533 has a value everywhere
        _, freq = _locate(cases, station, law, cases.month)
        notes["outside_freq"] = freq.miss != 0
        return Answer(law.absorption_db(cases, freq, freq), law.uncertainty, _labels(law.name), notes)

    across = (away_km > STATION_RAMP_KM[0]) & (cases.track.lat_deg * station.lat < 0)
    own_month = half_a_year_on(cases.month, across)
    total_db, shares = np.zeros(cases.size), np.zeros(cases.size)
    no_hour = no_freq = no_value = np.array([False])
    for month, share in neighbouring_months(half_a_year_on(cases.season, across)):
        hour, freq = _locate(cases, station, law, month)
        loss_db = law.absorption_db(cases, hour, freq)
        found = (hour.miss == 0) & (freq.miss == 0) & ~np.isnan(loss_db)
        # A date needs its own month. It does without the neighbouring month where that has no value.
        own = month == own_month
        no_hour, no_freq = no_hour | own & (hour.miss != 0), no_freq | own & (freq.miss != 0)
        no_value = no_value | own & ~found
        total_db += np.where(found, share * loss_db, 0)
        shares += found * share
    notes |= {"outside_hours": no_hour, "outside_freq": no_freq, "outside_cos_chi": no_value & ~no_hour & ~no_freq}
    return Answer(total_db / np.where(no_value, np.nan, shares), law.uncertainty, _labels(law.name), notes)


def blended(cases: Cases, station: Coefficients, law: Law, p533: P533) -> Answer:
    """L = P533(x) · (S(x*) / P533(x*))^w, where x* is the nearest case that the station measured."""
    size = cases.size
    away_km = separation_km(cases.track.lat_deg, cases.track.lon_deg, station.lat, station.lon)
    place_weight = _place_weight(cases, station, away_km)
    if not place_weight.any():
        notes = rz_notes(cases, station, False, p533.k.rz_cap)
        return Answer(p533.absorption_db(cases), p533.k.uncertainty, _labels("p533"), notes)
    at_home = (away_km < SAME_PLACE_KM) & (place_weight == 1) & (cases.rz == np.clip(cases.rz, *station.rz))

    # Over the two months around the date: L = measured + P533(x) · gain.
    measured_db, gain, weight = np.zeros(size), np.zeros(size), np.zeros(size)
    for month, share in neighbouring_months(cases.season):
        hour, freq = _locate(cases, station, law, month)
        w = place_weight * _ramp(hour.miss, REACH_HOURS) * _ramp(freq.miss, REACH_LOG_FREQ)
        same = at_home & (hour.miss == 0) & (freq.miss == 0)
        nearest = _nearest_measured(cases, station, hour, freq) if w.any() else cases
        station_db = where_needed(w > 0, size, law.absorption_db, nearest, hour, freq)
        known = ~np.isnan(station_db)
        same, w = same & known, w * known
        ratio = station_db / where_needed(known & ~same, size, p533.absorption_db, nearest)
        measured_db += np.where(same, share * station_db, 0)
        gain += np.where(same, 0, share * ratio**w)  # anything to the power 0 is 1, even NaN
        weight += share * w

    loss_db = measured_db + np.where(gain > 0, gain * where_needed(gain > 0, size, p533.absorption_db, cases), 0)
    model = _labels(law.name, "blend", "p533")[(gain > 0).astype(np.intp) + (weight == 0)]
    uncertainty = weight * law.uncertainty + (1 - weight) * p533.k.uncertainty
    return Answer(loss_db, uncertainty, model, rz_notes(cases, station, weight > 0, p533.k.rz_cap))


def within_reach(cases: Cases, station: Coefficients) -> Array:
    """The cases on which the station can have any say in a blend."""
    away_km = separation_km(cases.track.lat_deg, cases.track.lon_deg, station.lat, station.lon)
    return _place_weight(cases, station, away_km) > 0


def rz_notes(cases: Cases, station: Coefficients, used: Array | bool = True, cap: float = 0) -> dict[str, Array]:
    """Rz beyond the station's range. Where the station is not used, Rz is high only above P.533's cap too."""
    return {
        "rz_high": (cases.rz > station.rz[1]) & (used | (cases.rz > cap)),
        "rz_low": (cases.rz < station.rz[0]) & used,
    }


def _locate(cases: Cases, station: Coefficients, law: Law, month: Array) -> tuple[Spot, Spot]:
    freq = law.freqs.locate(month, np.log(cases.fv_mhz))
    if law.name == "scaled" and station.rays == "strongest" and "freq_mhz" in station.path:
        # A factor holds for its circuit whichever ray carries the signal, or the unscaled rays would take over.
        same_freq = np.abs(cases.freq_mhz[:, None] / station.path["freq_mhz"] - 1).min(axis=1) < SAME_CIRCUIT
        same_length = np.abs(cases.track.distance_km - station.distance_km) < SAME_CIRCUIT * station.distance_km
        freq = freq._replace(miss=freq.miss * ~(same_freq & same_length))
    if not cases.timed:
        return freq._replace(miss=np.zeros(1)), freq
    return law.hours.locate(month, mean_time_hours(cases.time_days, cases.track.lon_deg)), freq


def _nearest_measured(cases: Cases, station: Coefficients, hour: Spot, freq: Spot) -> Cases:
    """The path moved to the station, at the same local mean time, with time, frequency and Rz clamped."""
    lat_deg, lon_deg = np.array([station.lat]), np.array([station.lon])
    moved_days = wrap(cases.track.lon_deg - lon_deg, 360, -180) / 360
    time_days = cases.time_days + moved_days + np.clip(hour.miss, -24, 24) / 24
    return cases._replace(
        time_days=time_days,
        rz=np.clip(cases.rz, *station.rz),
        freq_mhz=cases.freq_mhz * np.exp(np.clip(freq.miss, -1, 1)),
        track=cases.track._replace(lat_deg=lat_deg, lon_deg=lon_deg),
        sky=sky_at(time_days, lat_deg, lon_deg),
        p533_db=None,
    )


def _place_weight(cases: Cases, station: Coefficients, away_km: Array) -> Array:
    """A station that measured a long path holds up to that path's own length."""
    too_far_km = np.maximum(away_km - STATION_RAMP_KM[0], 0)
    too_long_km = np.maximum(cases.track.distance_km - max(PATH_RAMP_KM[0], station.distance_km), 0)
    return _ramp(too_far_km, STATION_RAMP_KM[1]) * _ramp(too_long_km, PATH_RAMP_KM[1])


def _ramp(beyond: Array, width: float) -> Array:
    weight = 1 - np.abs(beyond) / width
    return np.where(weight > 1e-6, weight, 0)  # at its foot, a rounding error must not make a blend


def _labels(*names: str) -> Array:
    return np.array(names, dtype=object)
