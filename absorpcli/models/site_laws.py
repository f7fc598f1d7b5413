"""Where a station has measurements along one axis, month by month, and the nearest of them to a case.

A station's sections as laws: what each one covers, and the absorption that it gives there.

Rawer's mid-latitude formula.

A station's law applied to cases: on its own, or blended with P.533 as the `auto` model.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, where_needed, wrap
from absorpcli.models.cases import Absorption, Cases
from absorpcli.models.p533_absorption import P533
from absorpcli.models.site_coefficients import Coefficients, Cycle, Hourly, Rawer, Scaled, Zenith
from absorpcli.physics.geometry import separation_km
from absorpcli.physics.sun import (
    half_a_year_on,
    lagged_cos_chi,
    mean_time_hours,
    neighbouring_months,
    sky_at,
    sky_on_fifteenths,
)

_STRIDE = 1000.0  # the months lie this far apart along one sorted axis
_SAME = 1e-5  # hours, or log MHz: closer than this is a matter of rounding


class Bracket(NamedTuple):
    """A position between two cells of a grid, or at the nearest cell when it lies outside."""

    left: Array  # indices into the flattened grid
    right: Array
    fraction: Array
    distance_outside: Array  # how far to move to get there: 0 inside, and hundreds in a month that was not measured

    def between(self, value_at: Callable[[Array], Array]) -> Array:
        left = value_at(self.left)
        mixed: Array = left + self.fraction * (value_at(self.right) - left)
        return mixed


class Coverage:
    """`positions` has a row a month, with NaN for a cell that was not measured.

    The stretch between two neighbouring cells counts as measured unless it is wider than `widest_gap`.
    """

    def __init__(self, positions: Array, widest_gap: float, period: float | None = None) -> None:
        month, column = np.nonzero(~np.isnan(positions))
        turns = np.array([[-period], [0], [period]] if period else [[0]])
        keys = np.append(
            month * _STRIDE + positions[month, column] + turns, [-_STRIDE, 13 * _STRIDE]
        )
        cells = np.append(np.tile(month * positions.shape[1] + column, len(turns)), [0, 0])
        order = np.argsort(keys)
        self.keys, self.cells, self.widest_gap = keys[order], cells[order], widest_gap + _SAME

    def locate(self, month: Array, position: Array) -> Bracket:
        key = month * _STRIDE + position
        right = np.searchsorted(self.keys, key)
        left = right - 1
        below, above = key - self.keys[left], self.keys[right] - key
        gap = below + above
        inside, lean_left = gap <= self.widest_gap, below < above
        distance_outside = np.where(lean_left, -below, above)
        distance_outside *= ~inside & (np.abs(distance_outside) > _SAME)
        left, right = right - (inside | lean_left), right - (~inside & lean_left)
        return Bracket(self.cells[left], self.cells[right], below / gap, distance_outside)


# How far `auto` carries a measurement in time and in log frequency. A gap of up to twice this between
# two measurements is bridged, so that the nearest one never changes while it still has any weight.
REACH_HOURS = 2.0
REACH_LOG_FREQ = float(np.log(1.5))

LOWEST_COS_CHI = (
    0.01  # for the power laws, where they must give a value with the sun on the horizon
)
EVERY_MONTH = np.zeros((12, 1))


class Law(NamedTuple):
    name: str
    uncertainty: float
    hours: Coverage  # in local mean time
    freqs: Coverage  # in log MHz, vertical
    absorption_db: Callable[
        [Cases, Bracket, Bracket], Array
    ]  # at an hour and a frequency; NaN if the sun is too low


def site_law(site: Coefficients, name: str, p533: P533, blended: bool = False) -> Law:
    match getattr(site, name):
        case Hourly() as hourly:
            return _hourly(site, hourly)
        case Zenith() as zenith:
            return _zenith(site, zenith)
        case Cycle() as cycle:
            return _cycle(site, cycle, blended)
        case scaled:
            return _scaled(scaled, p533)


def martyn_db(vertical_db: Array, cases: Cases) -> Array:
    """L = Lv cos i on each hop (Kotadia et al. 1986, Eq. 7)."""
    return vertical_db * (cases.ray.hops / cases.ray.sec_i)


def zenith_db(laws: Array, freq: Bracket, cos_chi: Array, rz: Array) -> Array:
    """L0 cos^n χ (Eqs. 1 and 6), with L linear in Rz and log L linear in log f."""
    quiet_db, quiet_n, active_db, active_n = laws.reshape(-1, 4).T
    log_cos, share = np.log(np.maximum(cos_chi, LOWEST_COS_CHI)), rz / 100

    def log_db(cell: Array) -> Array:
        quiet = quiet_db[cell] * np.exp(quiet_n[cell] * log_cos)
        active = active_db[cell] * np.exp(active_n[cell] * log_cos)
        logarithm: Array = np.log(np.maximum(quiet + share * (active - quiet), 1e-9))
        return logarithm

    return np.exp(freq.between(log_db))


def _hourly(site: Coefficients, section: Hourly) -> Law:
    a_db, slope_db = section.a_db.ravel(), (section.a_db * section.b_per_1000 / 1000).ravel()
    hours = _hours(_where_measured(site.mean_time_hours(section.hours), section.a_db))

    # Another frequency borrows its ratio from the zenith laws, in the months where they span the hourly
    # section's own. In the other months a flat law at that frequency stands in for them.
    months, own = np.arange(12), np.log(section.freq_mhz)
    zenith = site.zenith or Zenith(0, 0, np.empty(0), np.empty((12, 0, 4)))
    log_freqs = _where_measured(np.log(zenith.freq_mhz), zenith.laws[..., 0])
    spanned = (_freqs(log_freqs).locate(months, own).distance_outside == 0)[:, None]
    freqs = _freqs(
        np.hstack([np.where(spanned, log_freqs, np.nan), np.where(spanned, np.nan, own)])
    )
    laws = np.concatenate([zenith.laws, np.broadcast_to([1, 0, 1, 0], (12, 1, 4))], axis=1)
    own_by_month = freqs.locate(months, own)

    def absorption_db(cases: Cases, hour: Bracket, freq: Bracket) -> Array:
        month = freq.left // laws.shape[1]
        own_freq = Bracket(*(column[month] for column in own_by_month))
        cos_chi, rz = lagged_cos_chi(cases.sky, zenith.lag_minutes), np.minimum(cases.rz, 100)
        ratio = zenith_db(laws, freq, cos_chi, rz) / zenith_db(laws, own_freq, cos_chi, rz)
        vertical_db = hour.between(lambda cell: a_db[cell] + slope_db[cell] * cases.rz)
        return martyn_db(np.maximum(vertical_db, 0) * ratio, cases)

    return Law("hourly", section.uncertainty, hours, freqs, absorption_db)


def _zenith(site: Coefficients, section: Zenith) -> Law:
    def absorption_db(cases: Cases, hour: Bracket, freq: Bracket) -> Array:
        cos_chi = lagged_cos_chi(cases.sky, section.lag_minutes)
        return martyn_db(
            np.where(cos_chi > 0, zenith_db(section.laws, freq, cos_chi, cases.rz), np.nan), cases
        )

    freqs = _freqs(_where_measured(np.log(section.freq_mhz), section.laws[..., 0]))
    return Law("zenith", section.uncertainty, _hours(_measured_hours(site)), freqs, absorption_db)


def _cycle(site: Coefficients, section: Cycle, blended: bool) -> Law:
    """In a blend, the hours of too low a sun count as not measured, so that a ramp leads out of the law."""
    lag_minutes = site.zenith.lag_minutes if site.zenith else 0
    first, second = section.cos_chi

    def absorption_db(cases: Cases, hour: Bracket, freq: Bracket) -> Array:
        piece = (cases.rz > (np.inf if section.break_rz is None else section.break_rz)).astype(
            np.intp
        )
        lines_db = np.maximum(
            section.a_db[:, piece] * (1 + section.b_per_1000[:, piece] / 1000 * cases.rz), 1e-9
        )
        cos_chi = np.maximum(lagged_cos_chi(cases.sky, lag_minutes), 1e-9)
        share = np.log(cos_chi / first) / np.log(second / first)
        vertical_db = lines_db[0] * (lines_db[1] / lines_db[0]) ** np.clip(share, 0, 1)
        return martyn_db(
            np.where(blended | (share > -1e-9) & (share < 1 + 1e-9), vertical_db, np.nan), cases
        )

    hours = _measured_hours(site)
    if blended:
        hours[
            lagged_cos_chi(sky_on_fifteenths(hours, site.lat), lag_minutes) < min(first, second)
        ] = np.nan
    freqs = _freqs(np.log(section.freq_mhz) + EVERY_MONTH)
    return Law("cycle", section.uncertainty, _hours(hours), freqs, absorption_db)


def _scaled(section: Scaled, p533: P533) -> Law:
    hours = Coverage(EVERY_MONTH, widest_gap=24, period=24)
    freqs = Coverage(np.log(np.unique(section.fv_mhz)) + EVERY_MONTH, widest_gap=10)
    return Law(
        "scaled",
        section.uncertainty,
        hours,
        freqs,
        lambda cases, *_: section.factor * p533.absorption_db(cases),
    )


def _measured_hours(site: Coefficients) -> Array:
    """Close steps of local mean time from each month's first measured hour to its last."""
    first, last = site.hours.T[..., None]
    length = np.where(last < first, last - first + 24, last - first)
    return site.mean_time_hours(first + length * np.linspace(0, 1, 49))


def _where_measured(positions: Array, values: Array) -> Array:
    return np.where(np.isnan(values), np.nan, positions)


def _hours(mean_time_hours: Array) -> Coverage:
    return Coverage(mean_time_hours, 2 * REACH_HOURS, period=24)


def _freqs(log_mhz: Array) -> Coverage:
    return Coverage(log_mhz, 2 * REACH_LOG_FREQ)


def rawer_db(cases: Cases, fl_mhz: Array, k: Rawer) -> Array:
    """Over all hops (Kotadia et al. 1986, Eq. 5); 0 at night."""
    overhead = (
        k.a_db_mhz2
        * (1 + k.b_per_1000 / 1000 * cases.rz)
        / cases.wave_mhz(cases.freq_mhz, fl_mhz) ** 2
    )
    loss_db: Array = (
        cases.ray.hops * cases.ray.sec_i * overhead * np.maximum(cases.sky.cos_chi, 0) ** k.n
    )
    return loss_db


# The ramps are a design choice, not a measurement: each is (where it starts to fall, over what width).
SITE_RAMP_KM = (500.0, 1000.0)
PATH_RAMP_KM = (1500.0, 500.0)
SAME_PLACE_KM = 0.1
SAME_CIRCUIT = 0.05  # in frequency and in length


def alone(cases: Cases, site: Coefficients, law: Law) -> Absorption:
    """A law asked for by name. It is empty outside the hours, frequencies and zenith angles that it covers."""
    away_km = separation_km(cases.track.lat_deg, cases.track.lon_deg, site.lat, site.lon)
    notes = {"far_from_station": _place_weight(cases, site, away_km) < 1} | rz_notes(cases, site)
    if law.name == "scaled":  # P.533 has a value everywhere
        _, freq = _locate(cases, site, law, cases.month)
        notes["outside_freq"] = freq.distance_outside != 0
        return Absorption(
            law.absorption_db(cases, freq, freq), law.uncertainty, _labels(law.name), notes
        )

    across = (away_km > SITE_RAMP_KM[0]) & (cases.track.lat_deg * site.lat < 0)
    own_month = half_a_year_on(cases.month, across)
    total_db, shares = np.zeros(cases.size), np.zeros(cases.size)
    no_hour = no_freq = no_value = np.array([False])
    for month, share in neighbouring_months(half_a_year_on(cases.season, across)):
        hour, freq = _locate(cases, site, law, month)
        loss_db = law.absorption_db(cases, hour, freq)
        found = (hour.distance_outside == 0) & (freq.distance_outside == 0) & ~np.isnan(loss_db)
        # A date needs its own month. It does without the neighbouring month where that has no value.
        own = month == own_month
        no_hour, no_freq = (
            no_hour | own & (hour.distance_outside != 0),
            no_freq | own & (freq.distance_outside != 0),
        )
        no_value = no_value | own & ~found
        total_db += np.where(found, share * loss_db, 0)
        shares += found * share
    notes |= {
        "outside_hours": no_hour,
        "outside_freq": no_freq,
        "outside_cos_chi": no_value & ~no_hour & ~no_freq,
    }
    return Absorption(
        total_db / np.where(no_value, np.nan, shares), law.uncertainty, _labels(law.name), notes
    )


def blended(cases: Cases, site: Coefficients, law: Law, p533: P533) -> Absorption:
    """L = P533(x) · (S(x*) / P533(x*))^w, where x* is the nearest case that the station measured."""
    size = cases.size
    away_km = separation_km(cases.track.lat_deg, cases.track.lon_deg, site.lat, site.lon)
    place_weight = _place_weight(cases, site, away_km)
    if not place_weight.any():
        notes = rz_notes(cases, site, False, p533.constants.rz_cap)
        return Absorption(
            p533.absorption_db(cases), p533.constants.uncertainty, _labels("p533"), notes
        )
    at_home = (
        (away_km < SAME_PLACE_KM) & (place_weight == 1) & (cases.rz == np.clip(cases.rz, *site.rz))
    )

    # Over the two months around the date: L = measured + P533(x) · gain.
    measured_db, gain, weight = np.zeros(size), np.zeros(size), np.zeros(size)
    for month, share in neighbouring_months(cases.season):
        hour, freq = _locate(cases, site, law, month)
        w = (
            place_weight
            * _ramp(hour.distance_outside, REACH_HOURS)
            * _ramp(freq.distance_outside, REACH_LOG_FREQ)
        )
        same = at_home & (hour.distance_outside == 0) & (freq.distance_outside == 0)
        nearest = _nearest_measured(cases, site, hour, freq) if w.any() else cases
        site_db = where_needed(w > 0, size, law.absorption_db, nearest, hour, freq)
        known = ~np.isnan(site_db)
        same, w = same & known, w * known
        ratio = site_db / where_needed(known & ~same, size, p533.absorption_db, nearest)
        measured_db += np.where(same, share * site_db, 0)
        gain += np.where(same, 0, share * ratio**w)  # anything to the power 0 is 1, even NaN
        weight += share * w

    loss_db = measured_db + np.where(
        gain > 0, gain * where_needed(gain > 0, size, p533.absorption_db, cases), 0
    )
    model = _labels(law.name, "blend", "p533")[(gain > 0).astype(np.intp) + (weight == 0)]
    uncertainty = weight * law.uncertainty + (1 - weight) * p533.constants.uncertainty
    return Absorption(
        loss_db, uncertainty, model, rz_notes(cases, site, weight > 0, p533.constants.rz_cap)
    )


def within_reach(cases: Cases, site: Coefficients) -> Array:
    """The cases on which the station can have any say in a blend."""
    away_km = separation_km(cases.track.lat_deg, cases.track.lon_deg, site.lat, site.lon)
    return _place_weight(cases, site, away_km) > 0


def rz_notes(
    cases: Cases, site: Coefficients, used: Array | bool = True, cap: float = 0
) -> dict[str, Array]:
    """Rz beyond the station's range. Where the station is not used, Rz is high only above P.533's cap too."""
    return {
        "rz_high": (cases.rz > site.rz[1]) & (used | (cases.rz > cap)),
        "rz_low": (cases.rz < site.rz[0]) & used,
    }


def _locate(cases: Cases, site: Coefficients, law: Law, month: Array) -> tuple[Bracket, Bracket]:
    freq = law.freqs.locate(month, np.log(cases.fv_mhz))
    if law.name == "scaled" and site.rays == "strongest" and "freq_mhz" in site.path:
        # A factor holds for its circuit whichever ray carries the signal, or the unscaled rays would take over.
        same_freq = (
            np.abs(cases.freq_mhz[:, None] / site.path["freq_mhz"] - 1).min(axis=1) < SAME_CIRCUIT
        )
        same_length = (
            np.abs(cases.track.distance_km - site.distance_km) < SAME_CIRCUIT * site.distance_km
        )
        freq = freq._replace(distance_outside=freq.distance_outside * ~(same_freq & same_length))
    if not cases.timed:
        return freq._replace(distance_outside=np.zeros(1)), freq
    return law.hours.locate(month, mean_time_hours(cases.time_days, cases.track.lon_deg)), freq


def _nearest_measured(cases: Cases, site: Coefficients, hour: Bracket, freq: Bracket) -> Cases:
    """The path moved to the station, at the same local mean time, with time, frequency and Rz clamped."""
    lat_deg, lon_deg = np.array([site.lat]), np.array([site.lon])
    moved_days = wrap(cases.track.lon_deg - lon_deg, 360, -180) / 360
    time_days = cases.time_days + moved_days + np.clip(hour.distance_outside, -24, 24) / 24
    return cases._replace(
        time_days=time_days,
        rz=np.clip(cases.rz, *site.rz),
        freq_mhz=cases.freq_mhz * np.exp(np.clip(freq.distance_outside, -1, 1)),
        track=cases.track._replace(lat_deg=lat_deg, lon_deg=lon_deg),
        sky=sky_at(time_days, lat_deg, lon_deg),
        p533_db=None,
    )


def _place_weight(cases: Cases, site: Coefficients, away_km: Array) -> Array:
    """A station that measured a long path holds up to that path's own length."""
    too_far_km = np.maximum(away_km - SITE_RAMP_KM[0], 0)
    too_long_km = np.maximum(cases.track.distance_km - max(PATH_RAMP_KM[0], site.distance_km), 0)
    return _ramp(too_far_km, SITE_RAMP_KM[1]) * _ramp(too_long_km, PATH_RAMP_KM[1])


def _ramp(beyond: Array, width: float) -> Array:
    weight = 1 - np.abs(beyond) / width
    return np.where(weight > 1e-6, weight, 0)  # at its foot, a rounding error must not make a blend


def _labels(*names: str) -> Array:
    return np.array(names, dtype=object)
