"""The records that hold coefficients/link.yaml, which explains each number."""

from typing import NamedTuple

from absorpcli.physics.f2_layer import MufConstants
from absorpcli.physics.noise import NoiseConstants


class RayRules(NamedTuple):
    """Which rays a path has."""

    lowest_elevation_deg: float
    e_point_km: float
    screening: float
    level_db: float


class AboveMufLoss(NamedTuple):
    """The constants of Lm, a ray's loss above its MUF."""

    scale_db: float
    step_db: float
    cap_db: float


class FieldTerms(NamedTuple):
    """The terms of a sky wave's field strength."""

    at_1_km_dbuv: float
    loss_db: float
    other_db: float
    ground_db: float
    most_reflections: float
    most_focus_db: float
    above_e_muf: AboveMufLoss
    above_f_muf: AboveMufLoss


class LongPathTerms(NamedTuple):
    """The two fitted terms of paths beyond 7000 km, at each of some distances."""

    distance_km: list[float]
    absorption_spared: list[float]
    loss_db: list[float]


class ChanceConstants(NamedTuple):
    """How much the MUF and the signal vary from day to day."""

    e_muf_spread: float
    f_muf_spread: float
    snr_spread_db: float
    need_db: dict[str, float]


class AuroralTable(NamedTuple):
    """Table 2 of ITU-R P.533."""

    pole_lat: float
    pole_lon: float
    from_lat: float
    long_hop_km: float
    loss_db: list[list[float]]


class LinkConstants(NamedTuple):
    """The whole file."""

    muf: MufConstants
    rays: RayRules
    field: FieldTerms
    fitted: LongPathTerms
    chance: ChanceConstants
    noise: NoiseConstants
    checksums: dict[str, list[int]]
    auroral: AuroralTable
