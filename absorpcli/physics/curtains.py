"""The gain of a broadcaster's curtain of half-wave dipoles, after ITU-R BS.705.

Its field is a dipole's, times a factor for each direction in which dipoles are lined up. Lengths
are in wavelengths of the design frequency, and r is the frequency over that one.
"""

import math
from abc import abstractmethod
from functools import lru_cache

import numpy as np

from absorpcli.arrays import RADIAN, Array
from absorpcli.inputs.antennas import Curtain, Ground
from absorpcli.physics.antennas import (
    GAIN_OHM,
    AntennaModel,
    Dipole,
    Direction,
    Fields,
    level_fields,
)

_SCREEN_LEAKAGE = 0.167  # t = 0.167 r cos Δ, for the usual screen of wires
_OFF_THE_WIRE = 0.999999  # a dipole's field is 0 / 0 along its wire
# The sky over which the power is summed, by elevation and azimuth. The lobes of the largest
# curtain are wider than these steps up to r = 2.
_ELEVATION_RAD = np.arange(1, 90, 2, dtype=np.float32)[:, None] * np.float32(RADIAN)
_AZIMUTH_RAD = np.arange(2, 360, 4, dtype=np.float32) * np.float32(RADIAN)
_SKY = Direction(
    np.sin(_ELEVATION_RAD), np.cos(_ELEVATION_RAD), np.sin(_AZIMUTH_RAD), np.cos(_AZIMUTH_RAD)
)


class CurtainModel(AntennaModel):
    """Rows of dipoles over a ground. For the ground wave it is one dipole at its lowest row."""

    NOISE_AZIMUTHS_DEG = np.arange(2.0, 360, 4)
    DESIGN_RANGE: tuple[float, float]  # of r, within which its feed works

    def __init__(self, curtain: Curtain, ground: Ground) -> None:
        super().__init__(0, ground)
        self.curtain = curtain
        self._lowest_row = _LowestRow(curtain, ground)

    def fields(self, freq_mhz: Array, direction: Direction) -> Fields:
        strength = self._strength(self.curtain, _design_ratio(self.curtain, freq_mhz), direction)
        return level_fields(strength, direction.cos_azimuth, direction.sin_azimuth, direction)

    def resistance_ohm(self, freq_mhz: Array) -> Array:
        """Return 30 M, where M is the mean of the power over a perfect ground."""
        ratios = np.broadcast_to(_design_ratio(self.curtain, freq_mhz), freq_mhz.shape)
        shape = self.curtain._replace(design_mhz=None)
        return np.array([GAIN_OHM * self._mean_power(shape, r) for r in ratios.tolist()])

    @property
    def along_the_ground(self) -> AntennaModel:
        return self._lowest_row

    def _image_distance_rad(self, freq_mhz: Array) -> Array:
        ratio = _design_ratio(self.curtain, freq_mhz)
        return 4 * math.pi * self._middle_height(self.curtain) * ratio

    @classmethod
    @lru_cache(maxsize=4096)
    def _mean_power(cls, curtain: Curtain, ratio: float) -> float:
        sine = _SKY.sin_elevation
        with_image = 2 * np.sin(2 * math.pi * cls._middle_height(curtain) * ratio * sine)
        strength = cls._strength(curtain, np.array(ratio, np.float32), _SKY)
        both_polarisations = _SKY.cos_azimuth**2 + (sine * _SKY.sin_azimuth) ** 2
        power = (with_image * strength) ** 2 * both_polarisations
        return math.pi / 4 * float((power * _SKY.cos_elevation).mean())

    @classmethod
    def _strength(cls, curtain: Curtain, ratio: Array, direction: Direction) -> Array:
        """Return |a|: the field of a dipole, of those side by side, and of the rows."""
        # The dipole's field is a small difference near its wire, so it needs double precision.
        across = direction.cos_elevation * direction.sin_azimuth
        u = _OFF_THE_WIRE * across.astype(np.float64)
        half_wave_rad = 0.5 * math.pi * ratio.astype(np.float64)
        dipole = (np.cos(half_wave_rad * u) - np.cos(half_wave_rad)) / (1 - u * u)

        slewed = across - direction.cos_elevation * math.sin(curtain.slew_deg * RADIAN)
        side_by_side = _array_factor(curtain.side_by_side, math.pi * ratio * slewed)
        rows = cls._rows_factor(curtain, ratio, direction)
        return np.asarray(dipole.astype(across.dtype) * side_by_side * rows)

    @staticmethod
    @abstractmethod
    def _middle_height(curtain: Curtain) -> float:
        """Return the height of the array's centre, in wavelengths."""

    @staticmethod
    @abstractmethod
    def _rows_factor(curtain: Curtain, ratio: Array, direction: Direction) -> Array:
        """Return what the rows and any screen multiply the field by."""


class WallCurtain(CurtainModel):
    """HR: an upright wall of dipoles, a quarter wave before a screen."""

    DESIGN_RANGE = (0.7, 1.4)

    @staticmethod
    def _middle_height(curtain: Curtain) -> float:
        return curtain.height + (curtain.rows - 1) / 4

    @staticmethod
    def _rows_factor(curtain: Curtain, ratio: Array, direction: Direction) -> Array:
        forward = direction.cos_elevation * direction.cos_azimuth
        leakage = _SCREEN_LEAKAGE * ratio * direction.cos_elevation
        reflected = 1 - leakage / np.sqrt(1 + leakage * leakage)
        in_front = (1 - reflected) ** 2 + 4 * reflected * np.sin(math.pi / 2 * ratio * forward) ** 2
        screen = np.where(forward > 0, np.sqrt(in_front), 1 - reflected)
        stacked = _array_factor(curtain.rows, math.pi * ratio * direction.sin_elevation)
        return np.asarray(screen * stacked)


class TropicalCurtain(CurtainModel):
    """TR: dipoles that lie level, and so send upwards."""

    DESIGN_RANGE = (0.85, 1.2)

    @staticmethod
    def _middle_height(curtain: Curtain) -> float:
        return curtain.height

    @staticmethod
    def _rows_factor(curtain: Curtain, ratio: Array, direction: Direction) -> Array:
        forward = direction.cos_elevation * direction.cos_azimuth
        return _array_factor(curtain.rows, math.pi * ratio * forward)


class _LowestRow(Dipole):
    """One dipole at the height of a curtain's lowest row."""

    def __init__(self, curtain: Curtain, ground: Ground) -> None:
        super().__init__(0, ground)
        self._curtain = curtain

    def _image_distance_rad(self, freq_mhz: Array) -> Array:
        return 4 * math.pi * self._curtain.height * _design_ratio(self._curtain, freq_mhz)


def _design_ratio(curtain: Curtain, freq_mhz: Array) -> Array:
    """Return r. A curtain with no design frequency is built for the one in use."""
    if curtain.design_mhz is None:
        return np.ones(1, freq_mhz.dtype)
    return freq_mhz / curtain.design_mhz


def _array_factor(count: int, step_rad: Array) -> Array:
    """Return the sum of `count` equal waves whose phases step by this much, about their middle."""
    total = np.full_like(step_rad, count % 2)
    for from_middle in np.arange(count - 1, 0, -2).tolist():
        total += 2 * np.cos(0.5 * from_middle * step_rad)
    return total


CURTAIN_MODELS: dict[str, type[CurtainModel]] = {"HR": WallCurtain, "TR": TropicalCurtain}
