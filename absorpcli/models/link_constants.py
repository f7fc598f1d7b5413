"""The constants of coefficients/link.yaml, which explains them."""

from typing import NamedTuple

from absorpcli.physics.ionosphere import Muf
from absorpcli.physics.noise import Noise


class RayRules(NamedTuple):
    lowest_elevation: float
    e_point_km: float
    screening: float
    level_db: float


class FieldTerms(NamedTuple):
    at_1_km_dbuv: float
    loss_db: float
    other_db: float
    ground_db: float
    most_reflections: float
    most_focus_db: float
    above_e_muf: list[float]
    above_f_muf: list[float]


class Fitted(NamedTuple):
    distance_km: list[float]
    absorption_spared: list[float]
    loss_db: list[float]


class Chance(NamedTuple):
    e_muf_spread: float
    f_muf_spread: float
    snr_spread_db: float
    need_db: dict[str, float]


class Auroral(NamedTuple):
    pole: list[float]
    from_lat: float
    long_hop_km: float
    loss_db: list[list[float]]


class LinkConstants(NamedTuple):
    muf: Muf
    rays: RayRules
    field: FieldTerms
    fitted: Fitted
    chance: Chance
    noise: Noise
    checksums: dict[str, list[int]]
    auroral: Auroral
