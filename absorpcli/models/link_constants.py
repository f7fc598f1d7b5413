"""The records that hold coefficients/link.yaml, which explains each number."""

from typing import NamedTuple

from absorpcli.physics.f2_layer import MufConstants
from absorpcli.physics.noise import NoiseConstants


class RayRules(NamedTuple):
    """Which rays a path has."""

    lowest_elevation_deg: float
    e_point_km: float
    low_angle_db_per_decade: float
    e_fade_km: float
    e_fade_db: float
    new_ray_km: float
    new_ray_least_amplitude: float
    screening: float
    screening_db_per_neper: float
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
    far_above_muf: float
    far_db_per_neper: float


class LongPathTerms(NamedTuple):
    """The two fitted terms of paths beyond 7000 km, at each of some distances."""

    distance_km: list[float]
    absorption_spared: list[float]
    loss_db: list[float]


class ChanceConstants(NamedTuple):
    """How much the MUF and the signal vary from day to day."""

    muf_spread: float
    snr_spread_db: float
    reach_above_muf: float
    weakened_db: float
    least_scatter_db: float
    noted_lead: float
    reported_lead: float
    offset_share: float


class SporadicEConstants(NamedTuple):
    """The losses of a ray from sporadic E (ITU-R P.534), and the spread of foEs."""

    weight_by_hops: list[float]
    steep_db: float
    steep_linear_km: float
    steep_square_km: float
    grazing_db: float
    grazing_km: float
    long_hop_km: float
    long_hop_scale_km: float
    least_spread: float
    most_spread: float


class GroundWaveConstants(NamedTuple):
    """How the ground wave enters as a ray."""

    longest_km: float
    monopole_db: float
    most_over_free_space_db: float
    least_free_space_dbi: float


class AuroralTable(NamedTuple):
    """Table 2 of ITU-R P.533."""

    pole_lat: float
    pole_lon: float
    from_lat: float
    long_hop_km: float
    blend_km: float
    loss_db: list[list[float]]


class LinkConstants(NamedTuple):
    """The whole file."""

    muf: MufConstants
    rays: RayRules
    field: FieldTerms
    fitted: LongPathTerms
    chance: ChanceConstants
    sporadic_e: SporadicEConstants
    ground_wave: GroundWaveConstants
    noise: NoiseConstants
    checksums: dict[str, list[int]]
    auroral: AuroralTable
