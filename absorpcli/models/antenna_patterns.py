"""What a link needs of an antenna: its gain along a ray, its noise, and its ground wave.

A pattern is isotropic, modelled (physics/antennas.py) or tabulated (from a file). Frequencies are
in MHz, and angles in degrees. The azimuth off the beam runs clockwise. Arguments broadcast, and
results are in single precision. No value depends on the other cases in its array, and a pattern
may be shared by threads.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, chunks
from absorpcli.errors import Advice
from absorpcli.inputs.antennas import GROUNDS, Antenna, Ground
from absorpcli.physics.antennas import (
    ANTENNA_MODELS,
    LIGHT_SPEED_M_MHZ,
    AntennaModel,
    Direction,
    EndFedWire,
)

FLOOR_DBI = -40.0  # a real antenna's nulls are no deeper
HIGHEST_DBI = 60  # that a file may hold; no HF antenna comes near it
_FLOOR = 10 ** (FLOOR_DBI / 10)
_DB_PER_LN = 10 / math.log(10)
_RAY_SPREAD_DEG = (0, 5, 10)  # real rays arrive at these angles above the mirror's
_NOISE_ELEVATIONS_DEG = np.arange(1.0, 90, 2)
_GRAZING_SINE = 1e-6


class Pattern(ABC):
    """An antenna's gain by frequency and direction."""

    def gain_dbi(self, freq_mhz: Array, elevation_deg: Array, off_beam_deg: Array) -> Array:
        """Return the gain in one direction."""
        return self._mean_gain_dbi(freq_mhz, [elevation_deg], off_beam_deg)

    def ray_gain_dbi(self, freq_mhz: Array, elevation_deg: Array, off_beam_deg: Array) -> Array:
        """Return the gain for a ray: the mean, in power, at its elevation and 5° and 10° higher."""
        elevations_deg = [elevation_deg + above_deg for above_deg in _RAY_SPREAD_DEG]
        return self._mean_gain_dbi(freq_mhz, elevations_deg, off_beam_deg)

    @abstractmethod
    def noise_db(self, freq_mhz: Array) -> Array:
        """Return N, the outside noise that the antenna hears, relative to a lossless one.

        It is the mean gain over the sky, and at most 0.
        """

    def ground_wave_gains_db(self, freq_mhz: Array, off_beam_deg: Array) -> tuple[Array, Array]:
        """Return the gains for the ground wave, in vertical and in horizontal polarisation.

        Where the polarisation is unknown, as here, the antenna counts as vertical with 0 dB.
        """
        vertical_db = _zeros(freq_mhz, off_beam_deg)
        return vertical_db, vertical_db + FLOOR_DBI

    def free_space_gain_dbi(self, freq_mhz: Array, off_beam_deg: Array) -> Array:
        """Return the gain towards the horizon without the ground's reflection, or 0 if unknown."""
        return _zeros(freq_mhz, off_beam_deg)

    def advice(self, freq_mhz: Array, is_named: bool = True) -> list[Advice]:
        """Return the warnings for these frequencies. Their texts do not name the frequencies.

        A gain that is merely rough earns one only on a frequency that the user has named.
        """
        return []

    @abstractmethod
    def _mean_gain_dbi(
        self, freq_mhz: Array, elevations_deg: Sequence[Array], off_beam_deg: Array
    ) -> Array:
        """Return the mean, in power, of the gains at several elevations, each held to 0-90°."""


class IsotropicPattern(Pattern):
    """0 dBi in every direction."""

    def noise_db(self, freq_mhz: Array) -> Array:
        return _zeros(freq_mhz)

    def _mean_gain_dbi(
        self, freq_mhz: Array, elevations_deg: Sequence[Array], off_beam_deg: Array
    ) -> Array:
        return _zeros(freq_mhz, elevations_deg[0], off_beam_deg)


class ModelledPattern(Pattern):
    """One of the built-in antennas, at its height over its ground."""

    HIGHEST_CHECKED_M = 30

    def __init__(self, antenna: Antenna, ground: str) -> None:
        self._antenna = antenna
        self._model = _model_of(antenna, GROUNDS[ground])
        self._resistance_ohm = _FrequencyTable(self._model.resistance_ohm)
        self._ground_wave_ohm = _FrequencyTable(self._model.along_the_ground.resistance_ohm)
        self._noise_db = _FrequencyTable(self._mean_over_sky_db)

    def noise_db(self, freq_mhz: Array) -> Array:
        return np.minimum(self._noise_db.at(freq_mhz), 0)

    def ground_wave_gains_db(self, freq_mhz: Array, off_beam_deg: Array) -> tuple[Array, Array]:
        # So near the horizon, the inverted V's two arms cancel beyond single precision.
        freq_mhz = np.asarray(freq_mhz, np.float64)
        grazing = _towards_horizon(off_beam_deg)
        resistance_ohm = self._ground_wave_ohm.at(freq_mhz)
        vertical, horizontal = self._model.along_the_ground.ground_wave_gains(
            freq_mhz, grazing, resistance_ohm
        )
        floor = _zeros(freq_mhz, off_beam_deg) + _FLOOR
        return _decibels(np.maximum(vertical, floor)), _decibels(np.maximum(horizontal, floor))

    def free_space_gain_dbi(self, freq_mhz: Array, off_beam_deg: Array) -> Array:
        resistance_ohm = self._ground_wave_ohm.at(freq_mhz)
        gain = self._model.along_the_ground.free_space_gain(
            freq_mhz, _towards_horizon(off_beam_deg), resistance_ohm
        )
        return _decibels(np.maximum(gain, _FLOOR)) + _zeros(freq_mhz, off_beam_deg)

    def advice(self, freq_mhz: Array, is_named: bool = True) -> list[Advice]:
        antenna = self._antenna
        advice = []
        if is_named and (problem := _beyond_its_model(antenna, freq_mhz)):
            advice.append(Advice(f"{problem}, where its gain is only a rough guess", urgent=True))
        if antenna.height_m > self.HIGHEST_CHECKED_M:
            text = (
                f"in {antenna.text}, {antenna.height_text} is the height above the ground; "
                f"gains are checked up to {self.HIGHEST_CHECKED_M} m"
            )
            advice.append(Advice(text))
        return advice

    def _mean_gain_dbi(
        self, freq_mhz: Array, elevations_deg: Sequence[Array], off_beam_deg: Array
    ) -> Array:
        freq_mhz = _as_single(freq_mhz)
        resistance_ohm = self._resistance_ohm.at(freq_mhz)
        azimuth_rad = _as_single(off_beam_deg) * RADIAN
        sin_azimuth = np.sin(azimuth_rad)
        cos_azimuth = np.cos(azimuth_rad)
        total = _zeros(freq_mhz, elevations_deg[0], off_beam_deg)
        for elevation_deg in elevations_deg:
            elevation_rad = np.clip(_as_single(elevation_deg), 0, 90) * RADIAN
            direction = Direction(
                np.sin(elevation_rad), np.cos(elevation_rad), sin_azimuth, cos_azimuth
            )
            gain = self._model.sky_wave_gain(freq_mhz, direction, resistance_ohm)
            total += np.maximum(gain, _FLOOR)
        return _decibels(total / len(elevations_deg))

    def _mean_over_sky_db(self, freq_mhz: Array) -> Array:
        gain_dbi = self.gain_dbi(
            freq_mhz[:, None, None], _NOISE_ELEVATIONS_DEG, self._model.NOISE_AZIMUTHS_DEG[:, None]
        )
        return _mean_over_elevations_db(_power_ratio(gain_dbi).mean(axis=1))


def _model_of(antenna: Antenna, ground: Ground) -> AntennaModel:
    if antenna.curtain:
        from absorpcli.physics.curtains import CURTAIN_MODELS

        return CURTAIN_MODELS[antenna.kind](antenna.curtain, ground)
    if antenna.kind == "wire":
        return EndFedWire(antenna.height_m, ground, antenna.length_m)
    return ANTENNA_MODELS[antenna.kind](antenna.height_m, ground)


def _beyond_its_model(antenna: Antenna, freq_mhz: Array) -> str:
    """Say how an antenna's model fails to hold on some of these frequencies, or return ""."""
    if antenna.kind == "yagi":
        lowest_mhz = LIGHT_SPEED_M_MHZ / 4 / antenna.height_m
        if np.any(freq_mhz < lowest_mhz):
            subject = f"a yagi at {antenna.height_m:.3g} m"
            return f"{subject} is less than a quarter wave up below {lowest_mhz:.1f} MHz"
    elif antenna.kind == "wire":
        lowest_mhz = LIGHT_SPEED_M_MHZ / 2 / antenna.length_m
        if np.any(freq_mhz < lowest_mhz):
            subject = f"a wire of {antenna.length_m:.3g} m"
            return f"{subject} is less than a half wave long below {lowest_mhz:.1f} MHz"
    elif antenna.curtain and (design_mhz := antenna.curtain.design_mhz):
        from absorpcli.physics.curtains import CURTAIN_MODELS

        ratios = CURTAIN_MODELS[antenna.kind].DESIGN_RANGE
        lowest_mhz, highest_mhz = (design_mhz * ratio for ratio in ratios)
        if np.any((freq_mhz < lowest_mhz) | (freq_mhz > highest_mhz)):
            return f"{antenna.text} is used outside {lowest_mhz:.1f} to {highest_mhz:.1f} MHz"
    return ""


def _towards_horizon(off_beam_deg: Array) -> Direction:
    azimuth_rad = _as_single(off_beam_deg) * RADIAN
    return Direction(
        np.asarray(_GRAZING_SINE), np.asarray(1.0), np.sin(azimuth_rad), np.cos(azimuth_rad)
    )


class _FrequencyTable:
    """A costly, smooth function of frequency from 1 to 54 MHz, interpolated between fixed nodes.

    A node is worked out when it is first needed. Two threads may both do that, and then they
    write the same value.
    """

    STEP = 0.002  # in ln f. It follows the ripples of the highest antenna to 0.02 dB.
    NODES_MHZ = np.exp(np.arange(0, math.log(54) + 2 * STEP, STEP))
    NODES_AT_ONCE = 100

    def __init__(self, function: Callable[[Array], Array]) -> None:
        self._function = function
        self._values = np.full(len(self.NODES_MHZ), np.nan, np.float32)

    def at(self, freq_mhz: Array) -> Array:
        position = np.log(_as_single(freq_mhz)) / self.STEP
        place = _place_at(position, len(self.NODES_MHZ))
        values = place.interpolate(self._values.take)
        if np.isnan(values).any():
            self._fill(place)
            values = place.interpolate(self._values.take)
        return values

    def _fill(self, place: "_Place") -> None:
        is_needed = np.zeros(len(self._values), bool)
        is_needed[place.below] = True
        is_needed[place.above] = True
        missing = np.flatnonzero(is_needed & np.isnan(self._values))
        for part in chunks(len(missing), self.NODES_AT_ONCE):
            self._values[missing[part]] = self._function(self.NODES_MHZ[missing[part]])


class GainTable(NamedTuple):
    """Gains on a grid. Each axis rises, and an axis of one value holds everywhere."""

    freq_mhz: Array
    azimuth_deg: Array  # clockwise from the beam, from 0 to under 360
    elevation_deg: Array
    gain_dbi: Array  # frequencies by azimuths by elevations
    efficiency_db: Array | None = None  # by frequency, where the gains are too few to average
    valid_mhz: Sequence[tuple[float, float]] = ()  # the ranges that it was made for; none for all
    warnings: Sequence[str] = ()  # each continues a sentence that starts with the file's name


class TabulatedPattern(Pattern):
    """A table of gains, linear in dB between its points, which holds its end values."""

    FREQUENCY_TOLERANCE = 0.1  # further than this share from its frequencies, there is a warning

    def __init__(self, table: GainTable, name: str) -> None:
        self._table = table
        self._name = name
        gain_dbi = np.maximum(_as_single(table.gain_dbi), FLOOR_DBI)
        # The first azimuth comes again after the last, which closes the circle.
        self._azimuth_deg = np.append(table.azimuth_deg, table.azimuth_deg[0] + 360)
        self._gain_dbi = np.concatenate([gain_dbi, gain_dbi[:, :1]], axis=1)
        if table.efficiency_db is None:
            self._noise_db = np.array([self._mean_over_sky_db(mhz) for mhz in table.freq_mhz])
        else:
            self._noise_db = table.efficiency_db

    def noise_db(self, freq_mhz: Array) -> Array:
        return _as_single(np.minimum(np.interp(freq_mhz, self._table.freq_mhz, self._noise_db), 0))

    def advice(self, freq_mhz: Array, is_named: bool = True) -> list[Advice]:
        warnings = list(self._table.warnings)
        if self._table.valid_mhz and not self._is_valid_at(freq_mhz).all():
            warnings.append(
                f"is a pattern for {_describe_ranges(self._table.valid_mhz)} MHz, "
                f"but is used more than {100 * self.FREQUENCY_TOLERANCE:g} % from there"
            )
        return [Advice(f"{self._name} {warning}", urgent=True) for warning in warnings]

    def _is_valid_at(self, freq_mhz: Array) -> Array:
        is_valid = np.isnan(freq_mhz)
        for lowest_mhz, highest_mhz in self._table.valid_mhz:
            nearest_mhz = np.clip(freq_mhz, lowest_mhz, highest_mhz)
            is_valid |= np.abs(freq_mhz - nearest_mhz) <= self.FREQUENCY_TOLERANCE * nearest_mhz
        return np.asarray(is_valid)

    def _mean_gain_dbi(
        self, freq_mhz: Array, elevations_deg: Sequence[Array], off_beam_deg: Array
    ) -> Array:
        first_deg = self._azimuth_deg[0]
        frequency = _place_on(self._table.freq_mhz, freq_mhz)
        azimuth = _place_on(self._azimuth_deg, (off_beam_deg - first_deg) % 360 + first_deg)
        total = _zeros(freq_mhz, elevations_deg[0], off_beam_deg)
        for elevation_deg in elevations_deg:
            elevation = _place_on(self._table.elevation_deg, elevation_deg)
            total += _power_ratio(self._interpolate_dbi(frequency, azimuth, elevation))
        return _decibels(total / len(elevations_deg))

    def _interpolate_dbi(
        self, frequency: "_Place", azimuth: "_Place", elevation: "_Place"
    ) -> Array:
        _, azimuths, elevations = self._gain_dbi.shape

        def at_frequency(freq_index: Array) -> Array:
            def at_azimuth(azimuth_index: Array) -> Array:
                start = (freq_index * azimuths + azimuth_index) * elevations
                return elevation.interpolate(lambda index: self._gain_dbi.take(start + index))

            return azimuth.interpolate(at_azimuth)

        return frequency.interpolate(at_frequency)

    def _mean_over_sky_db(self, freq_mhz: Array) -> Array:
        gain_dbi = self.gain_dbi(freq_mhz, _NOISE_ELEVATIONS_DEG, self._azimuth_deg[:, None])
        round_the_circle = np.trapezoid(_power_ratio(gain_dbi), self._azimuth_deg, axis=0) / 360
        return _mean_over_elevations_db(np.asarray(round_the_circle))


def _describe_ranges(ranges_mhz: Sequence[tuple[float, float]]) -> str:
    """Return `14`, `2-30` or `7, 14, 21`, and only the ends of a long list."""
    texts = [f"{low:g}" if low == high else f"{low:g}-{high:g}" for low, high in ranges_mhz]
    if len(texts) > 5:
        texts = [*texts[:2], "...", texts[-1]]
    return ", ".join(texts)


class _Place(NamedTuple):
    """Where values lie on an axis: between which two nodes, and how far towards the upper."""

    below: Array
    above: Array
    share: Array

    def interpolate(self, value_at: Callable[[Array], Array]) -> Array:
        """Interpolate linearly. `value_at` gives the values at an array of node indices."""
        lower = value_at(self.below)
        return np.asarray(lower + self.share * (value_at(self.above) - lower))


def _place_on(axis: Array, values: Array) -> _Place:
    """Locate values on a rising axis. Those beyond it take its ends."""
    return _place_at(np.interp(values, axis, np.arange(len(axis))), len(axis))


def _place_at(position: Array, nodes: int) -> _Place:
    """Split positions, counted in nodes, into whole and part. NaN takes the first node."""
    position = np.fmin(np.fmax(position, 0), nodes - 1)
    whole = np.floor(position)
    below = whole.astype(np.intp)
    return _Place(below, np.minimum(below + 1, nodes - 1), _as_single(position - whole))


def _mean_over_elevations_db(gain: Array) -> Array:
    """Return the mean gain over the whole sphere, of which the ground is the silent half.

    The last axis of `gain` is `_NOISE_ELEVATIONS_DEG`, and each is a mean round the compass.
    """
    weighted = gain * np.cos(_NOISE_ELEVATIONS_DEG * RADIAN)
    return _decibels(math.pi / 4 * weighted.mean(axis=-1))


def _as_single(values: Array) -> Array:
    return np.asarray(values, np.float32)


def _zeros(*arguments: Array) -> Array:
    """Return zeros in the shape to which the arguments broadcast."""
    return np.zeros(np.broadcast(*arguments).shape, np.float32)


def _decibels(power_ratio: Array) -> Array:
    return np.asarray(_DB_PER_LN * np.log(_as_single(power_ratio)))


def _power_ratio(decibels: Array) -> Array:
    return np.asarray(np.exp(decibels / _DB_PER_LN))
