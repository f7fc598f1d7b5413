"""The absorption laws of a site's table: what each covers, and the absorption that it gives there.

Equation numbers are those of Kotadia, Patel and Jani (1986). site_blend.py applies a law to cases
that may lie outside what the site measured.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.models.cases import Cases
from absorpcli.models.p533_absorption import P533
from absorpcli.models.site_coefficients import (
    ACTIVE_RZ,
    Coefficients,
    Cycle,
    Hourly,
    Rawer,
    Scaled,
    Zenith,
)
from absorpcli.models.site_coverage import Bracket, Coverage, freq_coverage, hour_coverage
from absorpcli.physics.sun import lagged_cos_chi, sky_on_fifteenths

LOWEST_COS_CHI = 0.01  # where a power of cos χ must have a value with the sun on the horizon
_TINY = 1e-9  # keeps a logarithm or a quotient finite
_EVERY_MONTH = np.zeros((12, 1))  # added to positions, it repeats them for each month
_STEPS_IN_A_DAY = 49  # at most half an hour apart
_NO_ZENITH = Zenith(uncertainty=0, lag_minutes=0, freq_mhz=np.empty(0), laws=np.empty((12, 0, 4)))
_CONSTANT_LAW = [1, 0, 1, 0]  # L0 = 1 and n = 0, at either Rz


class Law(NamedTuple):
    """One section of a table, ready to be applied to cases."""

    name: str
    uncertainty: float
    hours: Coverage  # in local mean time
    freqs: Coverage  # in the logarithm of the equivalent vertical frequency
    # Of the cases, at their brackets in `hours` and `freqs`. It is NaN where the sun is too low.
    absorption_db: Callable[[Cases, Bracket, Bracket], Array]


def site_law(site: Coefficients, name: str, p533: P533, blended: bool = False) -> Law:
    """Return the law of the section `name`. `blended` prepares it for the model `auto`."""
    match getattr(site, name):
        case Hourly() as hourly:
            return _hourly_law(site, hourly)
        case Zenith() as zenith:
            return _zenith_law(site, zenith)
        case Cycle() as cycle:
            return _cycle_law(site, cycle, blended)
        case scaled:
            return _scaled_law(scaled, p533)


def rawer_db(cases: Cases, fl_mhz: Array, constants: Rawer) -> Array:
    """Return the absorption over all hops by Rawer's formula (Eq. 5). It is 0 at night.

    `fl_mhz` is the longitudinal gyrofrequency.
    """
    solar_factor = 1 + constants.b_per_1000 / 1000 * cases.rz
    overhead_db = constants.a_db_mhz2 * solar_factor / cases.wave_mhz(cases.freq_mhz, fl_mhz) ** 2
    zenith_factor = np.maximum(cases.sky.cos_chi, 0) ** constants.n
    loss_db: Array = cases.ray.hops * cases.ray.sec_i * overhead_db * zenith_factor
    return loss_db


def martyn_db(vertical_db: Array, cases: Cases) -> Array:
    """Return the absorption on the cases' rays by Martyn's theorem: Lv cos i a hop (Eq. 7)."""
    return vertical_db * (cases.ray.hops / cases.ray.sec_i)


def zenith_db(laws: Array, freq: Bracket, cos_chi: Array, rz: Array) -> Array:
    """Return the vertical absorption L0 cos^n χ (Eqs. 1 and 6), for `laws` as in `Zenith`.

    L is linear in Rz, and log L is linear in log f.
    """
    quiet_l0_db, quiet_n, active_l0_db, active_n = laws.reshape(-1, 4).T
    log_cos_chi = np.log(np.maximum(cos_chi, LOWEST_COS_CHI))
    active_share = rz / ACTIVE_RZ

    def log_absorption(cell: Array) -> Array:
        quiet_db = quiet_l0_db[cell] * np.exp(quiet_n[cell] * log_cos_chi)
        active_db = active_l0_db[cell] * np.exp(active_n[cell] * log_cos_chi)
        loss_db = quiet_db + active_share * (active_db - quiet_db)
        logarithm: Array = np.log(np.maximum(loss_db, _TINY))
        return logarithm

    return np.exp(freq.interpolate(log_absorption))


def _hourly_law(site: Coefficients, section: Hourly) -> Law:
    """L = a (1 + b Rz), linear between hours (Eq. 2).

    The section has one frequency. Another one borrows its ratio from the zenith laws, in the months
    where those span the section's own. The other months cover only the section's own frequency.
    """
    a_db = section.a_db.ravel()
    slope_db = (section.a_db * section.b_per_1000 / 1000).ravel()
    hours = hour_coverage(_where_measured(site.mean_time_hours(section.hours), section.a_db))

    zenith = site.zenith or _NO_ZENITH
    months = np.arange(12)
    own_log_freq = np.log(section.freq_mhz)
    zenith_log_freqs = _where_measured(np.log(zenith.freq_mhz), zenith.laws[..., 0])
    is_spanned = freq_coverage(zenith_log_freqs).locate(months, own_log_freq).is_inside[:, None]

    # One more column, a constant law at the section's own frequency, serves the other months.
    borrowed = np.where(is_spanned, zenith_log_freqs, np.nan)
    stand_in = np.where(is_spanned, np.nan, own_log_freq)
    freqs = freq_coverage(np.hstack([borrowed, stand_in]))
    laws = np.concatenate([zenith.laws, np.broadcast_to(_CONSTANT_LAW, (12, 1, 4))], axis=1)
    own_freq_by_month = freqs.locate(months, own_log_freq)

    def absorption_db(cases: Cases, hour: Bracket, freq: Bracket) -> Array:
        month = freq.left // laws.shape[1]
        own_freq = Bracket(*(column[month] for column in own_freq_by_month))
        cos_chi = lagged_cos_chi(cases.sky, zenith.lag_minutes)
        rz = np.minimum(cases.rz, ACTIVE_RZ)
        freq_ratio = zenith_db(laws, freq, cos_chi, rz) / zenith_db(laws, own_freq, cos_chi, rz)
        vertical_db = hour.interpolate(lambda cell: a_db[cell] + slope_db[cell] * cases.rz)
        return martyn_db(np.maximum(vertical_db, 0) * freq_ratio, cases)

    return Law("hourly", section.uncertainty, hours, freqs, absorption_db)


def _zenith_law(site: Coefficients, section: Zenith) -> Law:
    """L = L0 cos^n χ, by day (Eqs. 1 and 6)."""

    def absorption_db(cases: Cases, hour: Bracket, freq: Bracket) -> Array:
        cos_chi = lagged_cos_chi(cases.sky, section.lag_minutes)
        vertical_db = zenith_db(section.laws, freq, cos_chi, cases.rz)
        return martyn_db(np.where(cos_chi > 0, vertical_db, np.nan), cases)

    hours = hour_coverage(_measured_hours(site))
    freqs = freq_coverage(_where_measured(np.log(section.freq_mhz), section.laws[..., 0]))
    return Law("zenith", section.uncertainty, hours, freqs, absorption_db)


def _cycle_law(site: Coefficients, section: Cycle, blended: bool) -> Law:
    """The annual mean at two values of cos χ (Eqs. 3 and 4), and a power of cos χ between them.

    On its own, the law has no value beyond those two. In a blend it holds the nearer line, and the
    hours of a lower sun count as not measured, so that a ramp leads out of the law.
    """
    lag_minutes = (site.zenith or _NO_ZENITH).lag_minutes
    first_cos_chi, second_cos_chi = section.cos_chi
    break_rz = np.inf if section.break_rz is None else section.break_rz

    def absorption_db(cases: Cases, hour: Bracket, freq: Bracket) -> Array:
        piece = (cases.rz > break_rz).astype(np.intp)
        lines_db = section.a_db[:, piece] * (1 + section.b_per_1000[:, piece] / 1000 * cases.rz)
        first_db, second_db = np.maximum(lines_db, _TINY)
        cos_chi = np.maximum(lagged_cos_chi(cases.sky, lag_minutes), _TINY)
        share = np.log(cos_chi / first_cos_chi) / np.log(second_cos_chi / first_cos_chi)
        vertical_db = first_db * (second_db / first_db) ** np.clip(share, 0, 1)
        is_between = (share > -_TINY) & (share < 1 + _TINY)
        return martyn_db(np.where(blended | is_between, vertical_db, np.nan), cases)

    hours = _measured_hours(site)
    if blended:
        usual_cos_chi = lagged_cos_chi(sky_on_fifteenths(hours, site.lat), lag_minutes)
        hours[usual_cos_chi < min(first_cos_chi, second_cos_chi)] = np.nan
    freqs = freq_coverage(np.log(section.freq_mhz) + _EVERY_MONTH)
    return Law("cycle", section.uncertainty, hour_coverage(hours), freqs, absorption_db)


def _scaled_law(section: Scaled, p533: P533) -> Law:
    """P.533 times a factor, at every hour and between the two frequencies, however far apart."""

    def absorption_db(cases: Cases, hour: Bracket, freq: Bracket) -> Array:
        return section.factor * p533.absorption_db(cases)

    hours = Coverage(_EVERY_MONTH, widest_gap=24, period=24)
    freqs = Coverage(np.log(np.unique(section.fv_mhz)) + _EVERY_MONTH, widest_gap=10)
    return Law("scaled", section.uncertainty, hours, freqs, absorption_db)


def _measured_hours(site: Coefficients) -> Array:
    """Return close steps of local mean time, from each month's first measured hour to its last."""
    first, last = site.hours.T[..., None]
    length = np.where(last < first, last - first + 24, last - first)
    return site.mean_time_hours(first + length * np.linspace(0, 1, _STEPS_IN_A_DAY))


def _where_measured(positions: Array, values: Array) -> Array:
    """Return the positions in the shape of `values`, with NaN where those are NaN."""
    return np.where(np.isnan(values), np.nan, positions)
