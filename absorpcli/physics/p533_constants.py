"""The records that hold coefficients/p533.yaml, which explains each number."""

from typing import NamedTuple

Polynomial = list[float]  # from the constant upward
Table = list[list[float]]


class FoeConstants(NamedTuple):
    """The constants of foE⁴ = A B C D (ITU-R P.1239). Angles are in degrees."""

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


class PathConstants(NamedTuple):
    """The heights of the layers, and the longest hops and paths that they carry."""

    crossing_km: float
    incidence_km: float
    e_height_km: float
    e_hop_km: float
    e_path_km: float
    e_top_km: float
    f_height_km: float
    f_hop_km: float


class DiurnalConstants(NamedTuple):
    """The constants of F(χ), the absorption's change with the sun's zenith angle."""

    scale: float
    chi_max: float
    floor: float


class PolynomialPiece(NamedTuple):
    """A polynomial `v` in (t - centre) / width, which holds for t up to `up_to`."""

    up_to: float
    centre: float
    width: float
    v: Polynomial


class PenetrationConstants(NamedTuple):
    """The constants of φ(fv / foE), the share of the absorbing layer that a wave passes."""

    cap: float
    unit: float
    pieces: list[PolynomialPiece]
    tail: PolynomialPiece


class FieldConstants(NamedTuple):
    """The earth's magnetic field, as rows of n, m, g and h."""

    height_km: float
    mhz_per_gauss: float
    terms: Table


class P533Constants(NamedTuple):
    """The whole file."""

    uncertainty: float
    rz_cap: float
    rz_slope: float
    flux: Polynomial
    auroral_lat: float
    path: PathConstants
    diurnal: DiurnalConstants
    penetration: PenetrationConstants
    foe: FoeConstants
    noon: Table
    exponent: Table
    field: FieldConstants
