"""A station's sections as laws: what each one covers, and the absorption that it gives there."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.models.case import Cases
from absorpcli.models.coverage import Coverage, Spot
from absorpcli.models.p533 import P533
from absorpcli.models.station import Coefficients, Cycle, Hourly, Scaled, Zenith
from absorpcli.physics.sun import lagged_cos_chi, sky_on_fifteenths

# How far `auto` carries a measurement in time and in log frequency. A gap of up to twice this between
# two measurements is bridged, so that the nearest one never changes while it still has any weight.
REACH_HOURS = 2.0
REACH_LOG_FREQ = float(np.log(1.5))

LOWEST_COS_CHI = 0.01  # for the power laws, where they must give a value with the sun on the horizon
EVERY_MONTH = np.zeros((12, 1))


class Law(NamedTuple):
    name: str
    uncertainty: float
    hours: Coverage  # in local mean time
    freqs: Coverage  # in log MHz, vertical
    absorption_db: Callable[[Cases, Spot, Spot], Array]  # at an hour and a frequency; NaN if the sun is too low


def station_law(station: Coefficients, name: str, p533: P533, blended: bool = False) -> Law:
    match getattr(station, name):
        case Hourly() as hourly:
            return _hourly(station, hourly)
        case Zenith() as zenith:
            return _zenith(station, zenith)
        case Cycle() as cycle:
            return _cycle(station, cycle, blended)
        case scaled:
            return _scaled(scaled, p533)


def martyn_db(vertical_db: Array, cases: Cases) -> Array:
    """L = Lv cos i on each hop (Kotadia et al. 1986, Eq. 7)."""
    return vertical_db * (cases.ray.hops / cases.ray.sec_i)


def zenith_db(laws: Array, freq: Spot, cos_chi: Array, rz: Array) -> Array:
    """L0 cos^n χ (Eqs. 1 and 6), with L linear in Rz and log L linear in log f."""
    quiet_db, quiet_n, active_db, active_n = laws.reshape(-1, 4).T
    log_cos, share = np.log(np.maximum(cos_chi, LOWEST_COS_CHI)), rz / 100

    def log_db(cell: Array) -> Array:
        quiet = quiet_db[cell] * np.exp(quiet_n[cell] * log_cos)
        active = active_db[cell] * np.exp(active_n[cell] * log_cos)
        logarithm: Array = np.log(np.maximum(quiet + share * (active - quiet), 1e-9))
        return logarithm

    return np.exp(freq.between(log_db))


def _hourly(station: Coefficients, section: Hourly) -> Law:
    a_db, slope_db = section.a_db.ravel(), (section.a_db * section.b_per_1000 / 1000).ravel()
    hours = _hours(_where_measured(station.mean_time_hours(section.hours), section.a_db))

    # Another frequency borrows its ratio from the zenith laws, in the months where they span the hourly
    # section's own. In the other months a flat law at that frequency stands in for them.
    months, own = np.arange(12), np.log(section.freq_mhz)
    zenith = station.zenith or Zenith(0, 0, np.empty(0), np.empty((12, 0, 4)))
    log_freqs = _where_measured(np.log(zenith.freq_mhz), zenith.laws[..., 0])
    spanned = (_freqs(log_freqs).locate(months, own).miss == 0)[:, None]
    freqs = _freqs(np.hstack([np.where(spanned, log_freqs, np.nan), np.where(spanned, np.nan, own)]))
    laws = np.concatenate([zenith.laws, np.broadcast_to([1, 0, 1, 0], (12, 1, 4))], axis=1)
    own_by_month = freqs.locate(months, own)

    def absorption_db(cases: Cases, hour: Spot, freq: Spot) -> Array:
        month = freq.left // laws.shape[1]
        own_freq = Spot(*(column[month] for column in own_by_month))
        cos_chi, rz = lagged_cos_chi(cases.sky, zenith.lag_minutes), np.minimum(cases.rz, 100)
        ratio = zenith_db(laws, freq, cos_chi, rz) / zenith_db(laws, own_freq, cos_chi, rz)
        vertical_db = hour.between(lambda cell: a_db[cell] + slope_db[cell] * cases.rz)
        return martyn_db(np.maximum(vertical_db, 0) * ratio, cases)

    return Law("hourly", section.uncertainty, hours, freqs, absorption_db)


def _zenith(station: Coefficients, section: Zenith) -> Law:
    def absorption_db(cases: Cases, hour: Spot, freq: Spot) -> Array:
        cos_chi = lagged_cos_chi(cases.sky, section.lag_minutes)
        return martyn_db(np.where(cos_chi > 0, zenith_db(section.laws, freq, cos_chi, cases.rz), np.nan), cases)

    freqs = _freqs(_where_measured(np.log(section.freq_mhz), section.laws[..., 0]))
    return Law("zenith", section.uncertainty, _hours(_measured_hours(station)), freqs, absorption_db)


def _cycle(station: Coefficients, section: Cycle, blended: bool) -> Law:
    """In a blend, the hours of too low a sun count as not measured, so that a ramp leads out of the law."""
    lag_minutes = station.zenith.lag_minutes if station.zenith else 0
    first, second = section.cos_chi

    def absorption_db(cases: Cases, hour: Spot, freq: Spot) -> Array:
        piece = (cases.rz > (np.inf if section.break_rz is None else section.break_rz)).astype(np.intp)
        lines_db = np.maximum(section.a_db[:, piece] * (1 + section.b_per_1000[:, piece] / 1000 * cases.rz), 1e-9)
        cos_chi = np.maximum(lagged_cos_chi(cases.sky, lag_minutes), 1e-9)
        share = np.log(cos_chi / first) / np.log(second / first)
        vertical_db = lines_db[0] * (lines_db[1] / lines_db[0]) ** np.clip(share, 0, 1)
        return martyn_db(np.where(blended | (share > -1e-9) & (share < 1 + 1e-9), vertical_db, np.nan), cases)

    hours = _measured_hours(station)
    if blended:
        hours[lagged_cos_chi(sky_on_fifteenths(hours, station.lat), lag_minutes) < min(first, second)] = np.nan
    freqs = _freqs(np.log(section.freq_mhz) + EVERY_MONTH)
    return Law("cycle", section.uncertainty, _hours(hours), freqs, absorption_db)


def _scaled(section: Scaled, p533: P533) -> Law:
    hours = Coverage(EVERY_MONTH, widest_gap=24, period=24)
    freqs = Coverage(np.log(np.unique(section.fv_mhz)) + EVERY_MONTH, widest_gap=10)
    return Law(
        "scaled", section.uncertainty, hours, freqs, lambda cases, *_: section.factor * p533.absorption_db(cases)
    )


def _measured_hours(station: Coefficients) -> Array:
    """Close steps of local mean time from each month's first measured hour to its last."""
    first, last = station.hours.T[..., None]
    length = np.where(last < first, last - first + 24, last - first)
    return station.mean_time_hours(first + length * np.linspace(0, 1, 49))


def _where_measured(positions: Array, values: Array) -> Array:
    return np.where(np.isnan(values), np.nan, positions)


def _hours(mean_time_hours: Array) -> Coverage:
    return Coverage(mean_time_hours, 2 * REACH_HOURS, period=24)


def _freqs(log_mhz: Array) -> Coverage:
    return Coverage(log_mhz, 2 * REACH_LOG_FREQ)
