"""The F2 layer as a mirror: its height, its longest hop and its MUF (ITU-R P.533)."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, polynomial, sine

REFERENCE_HOP_KM = 3000  # of M(3000)F2


class MufConstants(NamedTuple):
    """The `muf` section of coefficients/link.yaml, which explains each number."""

    field_km: float
    lowest_ratio: float
    b_offset: float
    b_slope: float
    b_ripple: float
    b_ripple_rate: float
    b_ripple_phase: float
    dmax_base_km: float
    dmax_origin: float
    dmax_cap_km: float
    dmax_by_ratio: list[float]
    c: list[float]
    height_scale_km: float
    height_offset_km: float
    height_cap_km: float


class F2Layer(NamedTuple):
    """The layer above some points."""

    fof2_mhz: Array
    m3000: Array
    gyro_mhz: Array
    muf_factor: Array  # B: M(3000)F2, corrected for the E layer beneath
    dmax_km: Array  # the longest hop

    def muf_mhz(self, hop_km: Array, constants: MufConstants) -> Array:
        """Return the basic MUF of hops of this length. A hop beyond dmax has that of dmax."""
        share = np.minimum(hop_km / self.dmax_km, 1)
        c_of_hop = polynomial(1 - 2 * share, constants.c)
        c_of_reference = polynomial(1 - 2 * REFERENCE_HOP_KM / self.dmax_km, constants.c)
        factor = 1 + (self.muf_factor - 1) * (c_of_hop / c_of_reference)
        muf_mhz: Array = factor * self.fof2_mhz + self.gyro_mhz / 2 * (1 - share)
        return muf_mhz

    def height_km(self, constants: MufConstants) -> Array:
        """Return the mirror's height, to 0.1 km so that a printed one gives the same ray again."""
        height_km = constants.height_scale_km / self.m3000 - constants.height_offset_km
        return np.round(np.minimum(height_km, constants.height_cap_km), 1)


def f2_layer(
    fof2_mhz: Array, m3000: Array, foe_mhz: Array, gyro_mhz: Array, constants: MufConstants
) -> F2Layer:
    """Return the layer with B and dmax, from the values that an ionosonde would read."""
    ratio = np.maximum(fof2_mhz / foe_mhz, constants.lowest_ratio)
    ripple = constants.b_ripple * sine(constants.b_ripple_rate / ratio - constants.b_ripple_phase)
    muf_factor = m3000 - constants.b_offset + (m3000**2 - 4) * (constants.b_slope + ripple)

    slope_km = polynomial(1 / ratio**2, constants.dmax_by_ratio)
    dmax_km = constants.dmax_base_km + slope_km * (1 / muf_factor - constants.dmax_origin)
    dmax_km = np.minimum(dmax_km, constants.dmax_cap_km)
    return F2Layer(fof2_mhz, m3000, gyro_mhz, muf_factor, dmax_km)
