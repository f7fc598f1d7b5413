"""The field of the ground wave over a smooth, uniform earth (ITU-R P.368), in closed form.

Near the transmitter it is Sommerfeld and Norton's wave over a flat earth. Far away it is the first
term of the series for a sphere. The constants of both are fitted to NTIA's LFMF, from 1.6 to
30 MHz and out to 1000 km. docs/method.md has the equations, and docs/accuracy.md their
accuracy.
"""

import cmath
import math

import numpy as np

from absorpcli.arrays import Array, polynomial
from absorpcli.inputs.antennas import GROUNDS
from absorpcli.physics.antennas import LIGHT_SPEED_M_MHZ, ground_root, permittivity, squared_modulus

_EFFECTIVE_EARTH_RADIUS_KM = 8729
_FIELD_AT_1_KM_DBUV = 109.54  # of 1 kW from a short monopole on a perfect plane
_NEAREST_KM = 1.0
_DB_PER_NEPER = 8.686

# Rational functions, with their coefficients from the constant upward.
_FLAT_EARTH_NUMERATOR = (1, 0.46)
_FLAT_EARTH_DENOMINATOR = (1, 2.35, 1.77, 0.92)
_FIRST_ROOT_NUMERATOR = (1.019, 2.058, 1.245)
_FIRST_ROOT_DENOMINATOR = (1, 1.093, 0.5325)


def ground_wave_field_dbuv(freq_mhz: Array, distance_km: Array, ground: str) -> tuple[Array, Array]:
    """Return the field at the surface in vertical and in horizontal polarisation, in dB(µV/m).

    It is for 1 kW from a short lossless monopole. A distance under 1 km counts as 1 km.
    The arrays broadcast, and `ground` is a key of `GROUNDS`.
    """
    freq_mhz = np.asarray(freq_mhz, np.float64)
    distance_km = np.maximum(distance_km, _NEAREST_KM, dtype=np.float64)
    wavenumber_per_km = 2000 * math.pi / LIGHT_SPEED_M_MHZ * freq_mhz
    fock_scale = np.cbrt(wavenumber_per_km * _EFFECTIVE_EARTH_RADIUS_KM / 2)
    fock_distance = fock_scale * distance_km / _EFFECTIVE_EARTH_RADIUS_KM
    phase_root = np.sqrt(wavenumber_per_km * distance_km / 2) * cmath.sqrt(1j)
    far_share = np.clip(fock_distance - 1, 0, 1)
    unattenuated_dbuv = _FIELD_AT_1_KM_DBUV - 20 * np.log10(distance_km)

    def field_dbuv(impedance: Array) -> Array:
        near_db = _near_attenuation_db(impedance * phase_root, fock_distance)
        far_db = _far_attenuation_db(-1j * fock_scale * impedance, fock_distance)
        return np.asarray(unattenuated_dbuv + (1 - far_share) * near_db + far_share * far_db)

    vertical_impedance, horizontal_impedance = _surface_impedances(freq_mhz, ground)
    return field_dbuv(vertical_impedance), field_dbuv(horizontal_impedance)


def _surface_impedances(freq_mhz: Array, ground: str) -> tuple[Array, Array]:
    """Return Z for vertical polarisation, √(ε - 1) / ε, and for horizontal, √(ε - 1)."""
    epsilon = permittivity(freq_mhz, GROUNDS[ground])
    root = ground_root(epsilon, 1)
    horizontal = np.asarray(root.real + 1j * root.imag)
    return horizontal / (epsilon.real + 1j * epsilon.imag), horizontal


def _near_attenuation_db(u: Array, fock_distance: Array) -> Array:
    """Return the attenuation over a flat earth, with a term for the curvature.

    u is the complex root of Sommerfeld's numerical distance.
    """
    numerical_distance = squared_modulus(u)
    numerator = squared_modulus(polynomial(u, _FLAT_EARTH_NUMERATOR))
    denominator = squared_modulus(polynomial(u, _FLAT_EARTH_DENOMINATOR))
    curvature_db = 1.68 + 3.73 * numerical_distance / (numerical_distance + 24.5)
    curvature_db *= fock_distance * np.sqrt(fock_distance)
    return np.asarray(10 * np.log10(numerator / denominator) - curvature_db)


def _far_attenuation_db(q: Array, fock_distance: Array) -> Array:
    """Return the first term of the residue series. q is Fock's parameter of the surface."""
    v = q * cmath.exp(2j * math.pi / 3)
    ratio = polynomial(v, _FIRST_ROOT_NUMERATOR) / polynomial(v, _FIRST_ROOT_DENOMINATOR)
    first_root = ratio * cmath.exp(-1j * math.pi / 3)
    excitation = math.pi * fock_distance / squared_modulus(first_root - q * q)
    return np.asarray(10 * np.log10(excitation) + _DB_PER_NEPER * fock_distance * first_root.imag)
