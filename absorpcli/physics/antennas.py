"""The gain of wires, beams, verticals and loops over flat, real ground.

An antenna's field is its direct ray plus one that the ground reflects, by Fresnel's
coefficients. The gain is 30 |E|² / R, where R is the resistance at the feed, losses included.
The constants in each R, and the Yagi's currents, are fitted to NEC-2 models. docs/method.md
has the equations, and docs/accuracy.md their accuracy.

Gains are power ratios here. They are worked out in real arithmetic and in the precision of the
arguments, which is several times faster than NumPy's complex numbers. All arrays broadcast.
"""

import math
from abc import ABC, abstractmethod
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, polynomial
from absorpcli.inputs.antennas import Ground

LIGHT_SPEED_M_MHZ = 299.79  # a wavelength in metres, times its frequency
_LOSS_PER_CONDUCTIVITY = 17975  # 1 / (2π ε0), for S/m and MHz
GAIN_OHM = 30  # the impedance of free space over 4π


class Direction(NamedTuple):
    """The sines and cosines of a ray's elevation, and of its azimuth off the beam."""

    sin_elevation: Array
    cos_elevation: Array
    sin_azimuth: Array
    cos_azimuth: Array


class Complex(NamedTuple):
    """A complex number as two real arrays."""

    real: Array | float
    imag: Array | float


class Fields(NamedTuple):
    """An antenna's field in free space, in each polarisation. None stands for no field.

    Only a field's magnitude counts, so its phase is free. It is chosen so that the ray towards
    the ground has the conjugate of the field of the ray towards the sky.
    """

    horizontal: Complex | None
    vertical: Complex | None


def permittivity(freq_mhz: Array, ground: Ground) -> Complex:
    """Return ε, the ground's complex relative permittivity."""
    loss = _LOSS_PER_CONDUCTIVITY * ground.conductivity_s_per_m / freq_mhz
    return Complex(ground.relative_permittivity, -loss)


def ground_root(epsilon: Complex, cos_elevation: Array | float) -> Complex:
    """Return w = √(ε - cos² Δ), the root in Fresnel's coefficients. Its real part is positive."""
    real = epsilon.real - cos_elevation * cos_elevation
    modulus = np.sqrt(squared_modulus(Complex(real, epsilon.imag)))
    root_real = np.sqrt(0.5 * (modulus + real))
    return Complex(root_real, 0.5 * epsilon.imag / root_real)


def squared_modulus(number: Complex | Array) -> Array:
    """Return |z|², without the root that np.abs would take."""
    return np.asarray(number.real * number.real + number.imag * number.imag)


class AntennaModel(ABC):
    """An antenna at a height over a ground. Each kind gives its field and its resistance."""

    # Those over which its noise is averaged. These do for broad lobes, alike to left and right.
    NOISE_AZIMUTHS_DEG = np.arange(15.0, 180, 30)

    def __init__(self, height_m: float, ground: Ground) -> None:
        self.height_m = height_m
        self.ground = ground

    @abstractmethod
    def fields(self, freq_mhz: Array, direction: Direction) -> Fields:
        """Return the field of the direct ray."""

    @abstractmethod
    def resistance_ohm(self, freq_mhz: Array) -> Array:
        """Return R: radiation, coupling to the ground, and losses. It needs double precision."""

    @property
    def along_the_ground(self) -> "AntennaModel":
        """The antenna that stands for this one in the ground wave."""
        return self

    def sky_wave_gain(self, freq_mhz: Array, direction: Direction, resistance_ohm: Array) -> Array:
        """Return the gain in both polarisations together, since the ionosphere mixes them."""
        horizontal, vertical = self._squared_fields(freq_mhz, direction, along_surface=False)
        return np.asarray((horizontal + vertical) * (GAIN_OHM / resistance_ohm))

    def ground_wave_gains(
        self, freq_mhz: Array, direction: Direction, resistance_ohm: Array
    ) -> tuple[Array, Array]:
        """Return the vertical and the horizontal gain for the ground wave.

        `direction` is just above the horizon, where the sky wave vanishes as 1 + R does for a
        Fresnel coefficient R. The ground wave goes with the limit of 2 E / (1 + R).
        """
        horizontal, vertical = self._squared_fields(freq_mhz, direction, along_surface=True)
        return vertical * GAIN_OHM / resistance_ohm, horizontal * GAIN_OHM / resistance_ohm

    def free_space_gain(
        self, freq_mhz: Array, direction: Direction, resistance_ohm: Array
    ) -> Array:
        """Return the gain of the direct ray alone, in both polarisations together."""
        fields = (field for field in self.fields(freq_mhz, direction) if field is not None)
        return np.asarray(sum(map(squared_modulus, fields)) * GAIN_OHM / resistance_ohm)

    def _squared_fields(
        self, freq_mhz: Array, direction: Direction, along_surface: bool
    ) -> tuple[Array | float, Array | float]:
        """Return |E|² of the direct and the reflected ray together, horizontal and vertical."""
        sine = direction.sin_elevation
        epsilon = permittivity(freq_mhz, self.ground)
        root = ground_root(epsilon, direction.cos_elevation)
        lead_rad = 0.5 * self._image_distance_rad(freq_mhz) * sine
        lead = Complex(np.cos(lead_rad), np.sin(lead_rad))

        fields = self.fields(freq_mhz, direction)
        horizontal_term = Complex(sine, 0)
        vertical_term = Complex(epsilon.real * sine, epsilon.imag * sine)
        return (
            _with_reflection(fields.horizontal, lead, horizontal_term, root, along_surface),
            _with_reflection(fields.vertical, lead, vertical_term, root, along_surface),
        )

    def _image_distance_rad(self, freq_mhz: Array) -> Array:
        """Return x = 4π h / λ, the distance to the antenna's image in the ground, as a phase."""
        return 4 * math.pi * self.height_m / LIGHT_SPEED_M_MHZ * freq_mhz

    def _transmission(self, freq_mhz: Array) -> Array:
        """Return T = 2 / (√ε + 1), the complex share of a field that enters the ground."""
        root = ground_root(permittivity(freq_mhz, self.ground), 0)
        return np.asarray(2 / (root.real + 1j * root.imag + 1))

    def _ground_coupling_ohm(self, freq_mhz: Array, x: Array) -> Array:
        """Return D(x): a dipole's coupling to its image, plus its loss in the soil."""
        transmission = self._transmission(freq_mhz)
        image_ohm = -109.65 * (np.sin(x) / x + np.cos(x) / x**2 - np.sin(x) / x**3)
        soil_ohm = 142 * transmission * np.exp(-1j * x) * (1.55 + 1j * (0.94 + x))
        soil_ohm /= x**2 + 1.92 * x + 1.7 * transmission
        return np.asarray(image_ohm + soil_ohm.real)


def _with_reflection(
    field: Complex | None, lead: Complex, term: Complex, root: Complex, along_surface: bool
) -> Array | float:
    """Return |E|² of a direct ray plus its reflection, in one polarisation.

    `lead` is the phase of the direct ray, ahead of one from the ground under the antenna. With
    it the direct ray is a + jb, and the ray to the ground a - jb. Fresnel's coefficient is
    R = (p - w) / (p + w), where p is `term` and w is `root`. So

        E = (a + jb) + R (a - jb) = 2 (a p + j b w) / (p + w)

    in which nothing cancels at low angles. Along the surface, 2 E / (1 + R) has p for p + w.
    """
    if field is None:
        return 0.0
    a = field.real * lead.real - field.imag * lead.imag
    b = field.real * lead.imag + field.imag * lead.real
    numerator = Complex(a * term.real - b * root.imag, a * term.imag + b * root.real)
    if along_surface:
        denominator = term
    else:
        denominator = Complex(term.real + root.real, term.imag + root.imag)
    return np.asarray(4 * squared_modulus(numerator) / squared_modulus(denominator))


def level_fields(strength: Array, across: Array, along: Array, direction: Direction) -> Fields:
    """Return the fields of level currents, which send this strength in the ray's direction.

    `across` and `along` are the sine and the cosine of the ray's azimuth from the wires.
    """
    return Fields(
        horizontal=Complex(strength * across, 0),
        vertical=Complex(0, strength * direction.sin_elevation * along),
    )


# A quarter-wave arm radiates A(u) = (exp(jπu/2) - ju) / (1 - u²), which is 0 / 0 along the wire.
# Its power series has no such point: dividing by 1 - u² sums the numerator's coefficients.
_EXPONENTIAL_SERIES = [(0.5j * math.pi) ** n / math.factorial(n) for n in range(10)]
_ARM_REAL_SERIES = list(accumulate(term.real for term in _EXPONENTIAL_SERIES[0::2]))
_ARM_IMAG_SERIES = [
    total - 1 for total in accumulate(term.imag for term in _EXPONENTIAL_SERIES[1::2])
]


def _arm_field(u: Array) -> Complex:
    """Return A(u), the field of a quarter-wave arm; u is the cosine of the angle to the wire."""
    squared = u * u
    return Complex(polynomial(squared, _ARM_REAL_SERIES), u * polynomial(squared, _ARM_IMAG_SERIES))


_DIPOLE_OHM = 73.1  # in free space


def _copper_loss_ohm(freq_mhz: Array) -> Array:
    """Return the loss resistance of a half wave of 2 mm copper wire."""
    return np.asarray(3.1 / np.sqrt(freq_mhz))


class Dipole(AntennaModel):
    """A horizontal half-wave wire. Its beam is broadside."""

    def fields(self, freq_mhz: Array, direction: Direction) -> Fields:
        both_arms = self._strength(direction)
        return level_fields(both_arms, direction.cos_azimuth, direction.sin_azimuth, direction)

    def resistance_ohm(self, freq_mhz: Array) -> Array:
        coupling_ohm = self._ground_coupling_ohm(freq_mhz, self._image_distance_rad(freq_mhz))
        return np.asarray(_DIPOLE_OHM + coupling_ohm + _copper_loss_ohm(freq_mhz))

    def _strength(self, direction: Direction) -> Array:
        """Return A(u) + A(-u), the field of the two arms, whose imaginary parts cancel."""
        along_wire = direction.cos_elevation * direction.sin_azimuth
        return 2 * polynomial(along_wire * along_wire, _ARM_REAL_SERIES)


class Yagi(Dipole):
    """A dipole between a reflector and a director."""

    SPACING_WAVELENGTHS = 0.15
    REFLECTOR_CURRENT = -0.37 + 0.34j  # as a share of the driven element's
    DIRECTOR_CURRENT = -0.24 - 0.45j

    def resistance_ohm(self, freq_mhz: Array) -> Array:
        return 32.6 + 0.27 * self._ground_coupling_ohm(freq_mhz, self._image_distance_rad(freq_mhz))

    def _strength(self, direction: Direction) -> Array:
        """Return a dipole's field times |1 + reflector / z + director z|, with z = exp(j phase)."""
        along_boom = direction.cos_elevation * direction.cos_azimuth
        phase_rad = 2 * math.pi * self.SPACING_WAVELENGTHS * along_boom
        cosine = np.cos(phase_rad)
        sine = np.sin(phase_rad)
        total = self.DIRECTOR_CURRENT + self.REFLECTOR_CURRENT
        difference = self.DIRECTOR_CURRENT - self.REFLECTOR_CURRENT
        array_factor = Complex(
            1 + total.real * cosine - difference.imag * sine,
            total.imag * cosine + difference.real * sine,
        )
        return np.asarray(super()._strength(direction) * np.sqrt(squared_modulus(array_factor)))


class LogPeriodic(Dipole):
    """A typical log-periodic array of 16 elements: a dipole with a cardioid's front and back."""

    MEAN_POWER = 0.195

    def resistance_ohm(self, freq_mhz: Array) -> Array:
        return np.full(freq_mhz.shape, GAIN_OHM * self.MEAN_POWER)

    def _strength(self, direction: Direction) -> Array:
        along_boom = direction.cos_elevation * direction.cos_azimuth
        one_arm = 0.5 * super()._strength(direction)
        return np.asarray(one_arm * np.maximum(0.4 + 0.6 * along_boom, 0.2))


class EndFedWire(AntennaModel):
    """A level wire, fed through a perfect tuner. Its beam lies along it, away from the feed."""

    NOISE_AZIMUTHS_DEG = np.arange(2.0, 180, 4)
    ATTENUATION_NP = 0.2  # of the current, from the feed to the far end
    _COSINES = np.arange(-0.999, 1, 0.002)  # over which the power is averaged

    def __init__(self, height_m: float, ground: Ground, length_m: float) -> None:
        super().__init__(height_m, ground)
        self.length_m = length_m

    def fields(self, freq_mhz: Array, direction: Direction) -> Fields:
        strength = self._strength(freq_mhz, direction.cos_elevation * direction.cos_azimuth)
        return level_fields(strength, direction.sin_azimuth, direction.cos_azimuth, direction)

    def resistance_ohm(self, freq_mhz: Array) -> Array:
        power = self._strength(freq_mhz[..., None], self._COSINES) ** 2 * (1 - self._COSINES**2)
        return np.asarray(GAIN_OHM * power.mean(axis=-1))

    def _strength(self, freq_mhz: Array, along_wire: Array) -> Array:
        """Return |a(u)|: the field of the wave that runs out, and of the one that comes back."""
        length_rad = 2 * math.pi * self.length_m / LIGHT_SPEED_M_MHZ * freq_mhz
        g = self.ATTENUATION_NP + 1j * length_rad
        b = 1j * length_rad * along_wire
        outward = (1 - np.exp(b - g)) / (g - b)
        back = np.exp(-2 * g) * (1 - np.exp(g + b)) / (g + b)
        return np.asarray(np.abs(outward + back))


class InvertedV(AntennaModel):
    """A dipole whose arms droop by 30°, or by less to keep its ends 2 m up."""

    END_HEIGHT_M = 2
    STEEPEST_SIN_DROOP = 0.5

    def fields(self, freq_mhz: Array, direction: Direction) -> Fields:
        sin_droop = self._sin_droop(freq_mhz)
        cos_droop = np.sqrt(1 - sin_droop * sin_droop)
        outward = cos_droop * (direction.cos_elevation * direction.sin_azimuth)
        downward = sin_droop * direction.sin_elevation
        right = _arm_field(outward - downward)
        left = _arm_field(-outward - downward)

        # The arms' currents run the same way across, and opposite ways up and down.
        across = Complex(cos_droop * (right.real + left.real), cos_droop * (right.imag + left.imag))
        upright = Complex(
            sin_droop * (right.real - left.real), sin_droop * (right.imag - left.imag)
        )
        slant = direction.sin_elevation * direction.sin_azimuth
        return Fields(
            horizontal=Complex(
                across.real * direction.cos_azimuth, across.imag * direction.cos_azimuth
            ),
            vertical=Complex(
                -(across.imag * slant + upright.imag * direction.cos_elevation),
                across.real * slant + upright.real * direction.cos_elevation,
            ),
        )

    def resistance_ohm(self, freq_mhz: Array) -> Array:
        sin_droop = self._sin_droop(freq_mhz)
        x = self._image_distance_rad(freq_mhz)
        coupling_ohm = self._ground_coupling_ohm(freq_mhz, x - 0.66 * sin_droop)
        across_ohm = (1 - sin_droop**2) * (_DIPOLE_OHM + coupling_ohm)
        upright_ohm = 15 * sin_droop**2
        soil_ohm = 99 * sin_droop * self._transmission(freq_mhz).real / x**2
        return np.asarray(across_ohm + upright_ohm + soil_ohm + _copper_loss_ohm(freq_mhz))

    def _sin_droop(self, freq_mhz: Array) -> Array:
        arm_m = LIGHT_SPEED_M_MHZ / 4 / freq_mhz
        return np.clip((self.height_m - self.END_HEIGHT_M) / arm_m, 0, self.STEEPEST_SIN_DROOP)


class Vertical(AntennaModel):
    """A quarter wave on 16 radials, just clear of the soil."""

    def fields(self, freq_mhz: Array, direction: Direction) -> Fields:
        arm = _arm_field(direction.sin_elevation)
        cosine = direction.cos_elevation
        return Fields(horizontal=None, vertical=Complex(cosine * arm.real, cosine * arm.imag))

    def resistance_ohm(self, freq_mhz: Array) -> Array:
        return np.asarray(40.2 - 11.6 * self._transmission(freq_mhz).real)


class Whip(AntennaModel):
    """A rod of 2.5 m on a car's roof, with a base coil of Q 200."""

    def fields(self, freq_mhz: Array, direction: Direction) -> Fields:
        return Fields(horizontal=None, vertical=Complex(direction.cos_elevation, 0))

    def resistance_ohm(self, freq_mhz: Array) -> Array:
        coil_ohm = 31200 / freq_mhz**3
        soil_ohm = 5570 * np.abs(self._transmission(freq_mhz)) / freq_mhz**2
        return np.asarray(32 + coil_ohm + soil_ohm)


class Loop(AntennaModel):
    """An upright loop, 1 m across, of 22 mm copper. Its beam lies in its plane."""

    ELECTRIC_SHARE_PER_MHZ = 0.0222  # its uneven current makes it a short dipole as well

    def fields(self, freq_mhz: Array, direction: Direction) -> Fields:
        electric = self.ELECTRIC_SHARE_PER_MHZ * freq_mhz
        sine = direction.sin_elevation
        return Fields(
            horizontal=Complex(-electric * direction.sin_azimuth, sine * direction.sin_azimuth),
            vertical=Complex(direction.cos_azimuth, electric * (sine * direction.cos_azimuth)),
        )

    def resistance_ohm(self, freq_mhz: Array) -> Array:
        radiation_ohm = 20 + 6 * (self.ELECTRIC_SHARE_PER_MHZ * freq_mhz) ** 2
        copper_ohm = 504000 / freq_mhz**3.86
        soil_ohm = 14 / self._image_distance_rad(freq_mhz) ** 2
        return np.asarray(radiation_ohm + copper_ohm + soil_ohm)


ANTENNA_MODELS: dict[str, type[AntennaModel]] = {
    "dipole": Dipole,
    "inverted-v": InvertedV,
    "yagi": Yagi,
    "vertical": Vertical,
    "whip": Whip,
    "loop": Loop,
    "log-periodic": LogPeriodic,
}
