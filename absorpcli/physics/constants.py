"""The constants of coefficients/p533.yaml, which explains them. A polynomial runs from its constant upward."""

from typing import NamedTuple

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
