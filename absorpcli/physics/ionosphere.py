"""The constants of coefficients/p533.yaml, which explains them. A polynomial runs from its constant upward.

The critical frequency of the E layer.

The F2 layer from the CCIR maps, and the highest frequency that it returns (ITU-R P.1239 and P.533).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, cosine, polynomial, power, product, sine
from absorpcli.physics.geomagnetic import harmonics
from absorpcli.physics.sun import Sky, hours_since_sunset, mix_maps

Polynomial = list[float]
Rows = list[list[float]]


class Foe(NamedTuple):
    a_slope: float
    a_flux: float
    noon_chi_max: float
    high_lat: float
    m_low: Polynomial
    m_high: Polynomial
    c_low: Polynomial
    c_high: Polynomial
    q_up_to_lat: float
    q_low: float
    q_high: float
    twilight_from_chi: float
    twilight_scale: float
    twilight_origin: float
    twilight_power: float
    night_level: float
    night_per_hour: float
    night_by_chi: Polynomial
    floor_scale: float
    floor_slope: float


class Heights(NamedTuple):
    crossing_km: float
    incidence_km: float
    e_height_km: float
    e_hop_km: float
    e_path_km: float
    e_top_km: float
    f_height_km: float
    f_hop_km: float


class Diurnal(NamedTuple):
    scale: float
    chi_max: float
    floor: float


class Piece(NamedTuple):
    up_to: float
    centre: float
    width: float
    v: Polynomial


class Penetration(NamedTuple):
    cap: float
    unit: float
    pieces: list[Piece]
    tail: Piece


class Magnetic(NamedTuple):
    height_km: float
    mhz_per_gauss: float
    terms: Rows


class P533Constants(NamedTuple):
    uncertainty: float
    rz_cap: float
    rz_slope: float
    flux: Polynomial
    auroral_lat: float
    path: Heights
    diurnal: Diurnal
    penetration: Penetration
    foe: Foe
    noon: Rows
    exponent: Rows
    field: Magnetic


def critical_mhz(sky: Sky, flux: Array, k: Foe) -> Array:
    """foE for a 10.7 cm solar flux (ITU-R P.1239)."""
    lat_deg, chi_deg = np.abs(sky.lat_deg), np.arccos(sky.cos_chi) / RADIAN
    low = lat_deg < k.high_lat
    m = np.where(low, polynomial(sky.cos_lat, k.m_low), polynomial(sky.cos_lat, k.m_high))
    c = np.where(low, polynomial(sky.cos_lat, k.c_low), polynomial(sky.cos_lat, k.c_high))
    q = np.where(lat_deg <= k.q_up_to_lat, k.q_low, k.q_high)
    a = 1 + k.a_slope * (flux - k.a_flux)
    b = power(np.maximum(sky.level + sky.swing, float(np.cos(k.noon_chi_max * RADIAN))), m)

    day_deg, night = np.clip(chi_deg, k.twilight_from_chi, 90), chi_deg >= 90
    bend_deg = k.twilight_scale * power(day_deg - k.twilight_origin, k.twilight_power)
    sun = np.where(
        chi_deg <= k.twilight_from_chi, sky.cos_chi, cosine((day_deg - bend_deg) * RADIAN)
    )
    decay = np.maximum(
        -k.night_per_hour * hours_since_sunset(sky), polynomial(chi_deg, k.night_by_chi)
    )
    d = power(np.where(night, k.night_level, sun), q) * np.exp(night * decay)

    floor = k.floor_scale * (1 + k.floor_slope * flux) ** 2
    foe_mhz: Array = np.sqrt(np.sqrt(np.maximum(a * b * c * d, floor)))
    return foe_mhz


# How many powers of sin μ go with each harmonic of longitude, from 0 up.
FOF2_POWERS = (12, 12, 9, 5, 2, 1, 1, 1, 1)
M3000_POWERS = (7, 8, 6, 3, 2, 1, 1)


class Muf(NamedTuple):
    """The `muf` section of coefficients/link.yaml."""

    field_km: float
    lowest_ratio: float
    b: list[float]
    reach: list[float]
    reach_by_ratio: list[float]
    c: list[float]
    height: list[float]


class F2(NamedTuple):
    """The layer above some points."""

    fof2_mhz: Array
    m3000: Array
    gyro_mhz: Array
    b: Array
    reach_km: Array  # dmax, the longest hop

    def muf_mhz(self, hop_km: Array, k: Muf) -> Array:
        share = np.minimum(hop_km / self.reach_km, 1)
        stretch = polynomial(1 - 2 * share, k.c) / polynomial(1 - 2 * 3000 / self.reach_km, k.c)
        muf_mhz: Array = (1 + (self.b - 1) * stretch) * self.fof2_mhz + self.gyro_mhz / 2 * (
            1 - share
        )
        return muf_mhz

    def height_km(self, k: Muf) -> Array:
        """To 0.1 km, so that a printed height gives the same ray again."""
        scale, less, most = k.height
        return np.round(np.minimum(scale / self.m3000 - less, most), 1)


def f2_layer(fof2_mhz: Array, m3000: Array, foe_mhz: Array, gyro_mhz: Array, k: Muf) -> F2:
    x = np.maximum(fof2_mhz / foe_mhz, k.lowest_ratio)
    b = m3000 - k.b[0] + (m3000**2 - 4) * (k.b[1] + k.b[2] * sine(k.b[3] / x - k.b[4]))
    reach_km = np.minimum(
        k.reach[0] + polynomial(1 / x**2, k.reach_by_ratio) * (1 / b - k.reach[1]), k.reach[2]
    )
    return F2(fof2_mhz, m3000, gyro_mhz, b, reach_km)


def one_matrix(fof2: Array, m3000: Array) -> Array:
    """A month's two maps, each by level of Rz, place term and time term, as one matrix for `map_values`.

    M(3000)F2's place terms are among foF2's. The files have each sine before its cosine, and `harmonics` after it.
    """
    starts = np.cumsum([0, FOF2_POWERS[0], *(2 * count for count in FOF2_POWERS[1:])])
    places = np.concatenate(
        [starts[m] + np.arange(2 * n if m else n) for m, n in enumerate(M3000_POWERS)]
    )
    widened = np.zeros((2, fof2.shape[1], m3000.shape[2]))
    widened[:, places] = m3000
    order = [0, 2, 1, 4, 3, 6, 5, 8, 7, 10, 9, 12, 11]
    both = np.concatenate([fof2[..., order], widened[..., order[:9]]], axis=2)
    return both.transpose(0, 2, 1).reshape(-1, fof2.shape[1])


def map_values(
    maps: Callable[[int], Array], season: Array, utc_hours: Array, sky: Sky, dip: Array, r: Array
) -> Array:
    """foF2 and M(3000)F2 in two rows, linear in the sunspot number `r`. `maps` gives a month's matrix."""
    sin_modip = dip / np.sqrt(dip * dip + sky.cos_lat + 1e-30)
    lon, angle = sky.lon_deg * RADIAN, (15 * utc_hours - 180) * RADIAN
    x, y = sky.cos_lat * cosine(lon), sky.cos_lat * sine(lon)
    points = np.array(
        np.broadcast_arrays(sin_modip, x, y, sine(angle), cosine(angle), r / 100, season)[:-1],
        float,
    )

    def for_rows(rows: Array | slice) -> Callable[[int], Array]:
        sin_modip, x, y, sin_t, cos_t, level = points[:, rows]
        by_place, by_time = _place_terms(sin_modip, x, y), harmonics(sin_t, cos_t, 6)

        def in_month(month: int) -> Array:
            if (
                utc_hours.size == 1
            ):  # as on a map. Summing over the time first leaves a tenth of the work.
                matrix, time = maps(month).reshape(2, 22, -1), by_time[:, 0]
                fof2, m3000 = (
                    product(time @ matrix[:, :13], by_place),
                    product(time[:9] @ matrix[:, 13:], by_place),
                )
            else:
                terms = product(maps(month), by_place).reshape(2, 22, -1)
                fof2 = np.einsum("ltp,tp->lp", terms[:, :13], by_time)
                m3000 = np.einsum("ltp,tp->lp", terms[:, 13:], by_time[:9])
            return np.array([quiet + level * (active - quiet) for quiet, active in (fof2, m3000)])

        return in_month

    return mix_maps(season, for_rows)


def _place_terms(sin_modip: Array, x: Array, y: Array) -> Array:
    """sinᵏμ, and then times the real and imaginary parts of (x + iy)ᵐ, which are cosᵐlat cos and sin (m lon)."""
    terms = np.empty((2 * sum(FOF2_POWERS) - FOF2_POWERS[0], len(x)))
    terms[0], row = 1, FOF2_POWERS[0]
    for k in range(1, row):
        np.multiply(terms[k - 1], sin_modip, out=terms[k])
    real, imaginary = x, y
    for count in FOF2_POWERS[1:]:
        np.multiply(terms[:count], real, out=terms[row : row + 2 * count : 2])
        np.multiply(terms[:count], imaginary, out=terms[row + 1 : row + 2 * count : 2])
        real, imaginary, row = real * x - imaginary * y, real * y + imaginary * x, row + 2 * count
    return terms
