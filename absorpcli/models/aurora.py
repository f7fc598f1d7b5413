"""The auroral absorption that a magnetic storm adds to that of the usual day.

Electrons rain from the radiation belt into the absorbing layer. Their flux is that of van de Kamp
et al. (2016), and the loss goes as its root, since ionisation balances recombination. The storm's
strength is its *mean ap*, over the last twelve hours. docs/method.md has the equations.
"""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, take
from absorpcli.models.cases import Crossings
from absorpcli.physics.geomagnetic import magnetic_time_hours
from absorpcli.physics.sun import HOUR_RADIANS


class PowerLaw(NamedTuple):
    """A parameter that goes as a power of the mean ap."""

    scale: float
    power: float

    def at(self, mean_ap: Array) -> Array:
        value: Array = self.scale * mean_ap**self.power
        return value


class ElectronConstants(NamedTuple):
    """The flux of electrons: the section `electrons` of coefficients/aurora.yaml."""

    plasmapause_l: float
    plasmapause_slope: float
    beyond_plasmapause: PowerLaw
    log_peak: PowerLaw
    inner_slope: PowerLaw
    outer_slope: PowerLaw
    flattening: PowerLaw


class AuroraConstants(NamedTuple):
    """The constants of coefficients/aurora.yaml, which explains them."""

    intervals: int
    usual_ap: float
    lone_share: float
    electrons: ElectronConstants
    at_mhz: float
    db_per_root_flux: float
    gyro_mhz: float
    daily_swing: float
    peak_hour: float
    pole_lat_deg: float
    pole_lon_deg: float
    none_below_deg: float
    whole_above_deg: float
    highest_deg: float
    uncertainty: float
    noted_db: float


def mean_ap(recent_ap: Array, constants: AuroraConstants) -> Array:
    """Return the storm's strength, from ap by interval and case, with the current interval first.

    NaN is not known. Where any is missing, the current ap stands for the mean that usually goes
    with it. Where that is missing too, the day is the usual one.
    """
    usual_ap = constants.usual_ap
    from_current = usual_ap + constants.lone_share * np.nan_to_num(recent_ap[0] - usual_ap)
    is_complete = np.isfinite(recent_ap).sum(axis=0) == constants.intervals
    strength: Array = np.where(is_complete, recent_ap.mean(axis=0), from_current)
    return strength


def riometer_db(
    crossings: Crossings, invariant_lat_deg: Array, mean_ap: Array, constants: AuroraConstants
) -> Array:
    """Return the storm's median loss at each crossing: at 30 MHz, one way and straight up.

    `invariant_lat_deg` is by crossing, and `mean_ap` by case. The loss is exactly 0 up to the usual
    ap. A case with a cos χ in place of an hour gets the mean of the day.
    """
    columns = (invariant_lat_deg, crossings.spread(mean_ap), crossings.sky.hour_angle)
    lat_deg, ap, _ = np.broadcast_arrays(*columns)
    reached = np.flatnonzero((lat_deg > constants.none_below_deg) & (ap > constants.usual_ap))
    loss_db = np.zeros(lat_deg.shape, ap.dtype)
    lat_deg = np.minimum(lat_deg[reached], constants.highest_deg).astype(ap.dtype)

    shell_l = 1 / cosine(lat_deg * RADIAN) ** 2
    usual_ap = np.array([constants.usual_ap], ap.dtype)
    in_the_storm = _root_of_flux(shell_l, ap[reached], constants.electrons)
    on_a_usual_day = _root_of_flux(shell_l, usual_ap, constants.electrons)
    excess_db = constants.db_per_root_flux * np.maximum(in_the_storm - on_a_usual_day, 0)

    sky = take(crossings.sky, reached)
    hours = magnetic_time_hours(constants.pole_lat_deg, constants.pole_lon_deg, sky)
    from_peak = (hours - constants.peak_hour) * HOUR_RADIANS
    time_of_day = 1 + constants.daily_swing * np.nan_to_num(cosine(from_peak))
    fade_deg = constants.whole_above_deg - constants.none_below_deg
    fade = np.minimum((lat_deg - constants.none_below_deg) / fade_deg, 1)
    loss_db[reached] = excess_db * time_of_day * fade
    return loss_db


def frequency_factor(freq_mhz: Array, constants: AuroraConstants) -> Array:
    """Return the loss on these frequencies, for each dB of `riometer_db`."""
    factor: Array = (constants.at_mhz / (freq_mhz + constants.gyro_mhz)) ** 2
    return factor


def _root_of_flux(shell_l: Array, mean_ap: Array, law: ElectronConstants) -> Array:
    """Return the root of the flux above 30 keV, on McIlwain's shell L (van de Kamp et al., Eq. 8).

    The flux is a peak divided by the sum of three terms. They overflow near the pole, so the
    largest is taken out of the sum as a logarithm.
    """
    plasmapause_l = law.plasmapause_l - law.plasmapause_slope * np.log(mean_ap)
    from_peak = shell_l - plasmapause_l - law.beyond_plasmapause.at(mean_ap)
    log_inner = -law.inner_slope.at(mean_ap) * from_peak
    log_outer = law.outer_slope.at(mean_ap) * from_peak
    log_largest = np.maximum(log_inner, log_outer)
    scaled_sum = (
        np.exp(log_inner - log_largest)
        + np.exp(log_outer - log_largest)
        + np.exp(-log_largest) * law.flattening.at(mean_ap)
    )
    root: Array = np.exp((law.log_peak.at(mean_ap) - log_largest) / 2) / np.sqrt(scaled_sum)
    return root
