"""Radio noise at a receiver, as Fa in dB above thermal noise (ITU-R P.372)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, polynomial, product, wrap
from absorpcli.physics.sun import mix_maps

BLOCKS = 6  # of the day, each with a map of lightning
BLOCK_HOURS = 4
FIRST_BLOCK_HOUR = 2  # its middle, in mean solar time
LAT_HARMONICS = 29
LON_HARMONICS = 16
EQUATOR_BELT_DEG = (
    5  # its whole width. Across it, one hemisphere's spectrum turns into the other's.
)
NEPERS_PER_DB = np.log(10) / 10  # of a power
_U_AT_1_MHZ = -0.75


class NoiseLine(NamedTuple):
    """A source whose Fa falls in a straight line with log f."""

    at_1_mhz_db: float
    db_per_decade: float


class NoiseConstants(NamedTuple):
    """The `noise` section of coefficients/link.yaml."""

    bandwidth_hz: float
    thermal_dbw: float
    highest_lightning_mhz: float
    galactic: NoiseLine
    man_made: dict[str, NoiseLine]


class LightningMap(NamedTuple):
    """A month's lightning noise, for each block of the day."""

    waves: Array  # by block, harmonic of longitude (the last is constant), and of latitude
    line: Array  # by block: the constant, and the slope in latitude
    spectrum: Array  # by block in the north and then the south: P and Q, from the highest power


def lightning_spectrum(
    map_of: Callable[[int], LightningMap],
    season: Array,
    mean_time_hours: Array,
    lat_deg: Array,
    lon_deg: Array,
) -> Array:
    """Return the lightning noise at these places and times, as a polynomial for `lightning_db`.

    The result has a row for each of seven coefficients, and a column for each place. `map_of`
    gives the map of a month from 0 to 11.
    """
    from_south_pole = (lat_deg + 90) * RADIAN
    half_lon = wrap(lon_deg, 360) * RADIAN / 2
    from_first_block_hours = wrap(mean_time_hours - FIRST_BLOCK_HOUR, 24)
    variables = np.broadcast_arrays(from_south_pole, half_lon, from_first_block_hours, season)
    points = np.array(variables[:-1], np.float32)

    def values_in(months: list[int], rows: Array | slice) -> Array:
        from_south_pole, half_lon, hours = points[:, rows]
        by_lat = _sines_of_multiples(from_south_pole, LAT_HARMONICS)
        by_lon = _sines_of_multiples(half_lon, LON_HARMONICS)
        by_lon[-1] = 1
        earlier_block, later_share = np.divmod(hours / BLOCK_HOURS, 1)
        blocks = (earlier_block.astype(np.intp) + np.arange(2)[:, None]) % BLOCKS
        north_deg = from_south_pole / RADIAN - 90
        is_south = north_deg < 0
        in_belt = np.flatnonzero(np.abs(north_deg) < EQUATOR_BELT_DEG / 2)
        other_share = 0.5 - np.abs(north_deg[in_belt]) / EQUATOR_BELT_DEG

        def in_month(month: int) -> Array:
            waves, line, spectrum = map_of(month)
            by_harmonic = product(waves.reshape(-1, LAT_HARMONICS), by_lat)
            ripple = np.einsum("bkp,kp->bp", by_harmonic.reshape(BLOCKS, LON_HARMONICS, -1), by_lon)
            every_block_db = ripple + line[:, :1] + line[:, 1:] * from_south_pole
            at_1_mhz_db = np.take_along_axis(every_block_db, blocks, axis=0)
            spectra = _spectra(at_1_mhz_db, spectrum, blocks + BLOCKS * is_south)
            if len(in_belt):
                other_rows = blocks[:, in_belt] + BLOCKS * ~is_south[in_belt]
                other_spectra = _spectra(at_1_mhz_db[:, in_belt], spectrum, other_rows)
                spectra[..., in_belt] += other_share * (other_spectra - spectra[..., in_belt])
            earlier, later = spectra
            mixed: Array = earlier + later_share * (later - earlier)
            return mixed

        return np.array([in_month(month) for month in months])

    return mix_maps(variables[-1], values_in)


def _sines_of_multiples(angle: Array, count: int) -> Array:
    """Return the rows sin x, sin 2x and so on."""
    multiples = np.arange(1, count + 1, dtype=np.float32)[:, None]
    sines: Array = np.sin(multiples * angle).astype(float)
    return sines


def _spectra(at_1_mhz_db: Array, spectrum: Array, spectrum_row: Array) -> Array:
    """Return the polynomials in u that go with a map's levels, by block, coefficient and place."""
    p = spectrum.T[6::-1]
    q = spectrum.T[:6:-1]
    u = np.full(len(spectrum), _U_AT_1_MHZ)
    scale = at_1_mhz_db * (2 - polynomial(u, p))[spectrum_row] - polynomial(u, q)[spectrum_row]
    coefficients: Array = scale * p.take(spectrum_row, axis=1) + q.take(spectrum_row, axis=1)
    return coefficients.swapaxes(0, 1)


def lightning_db(spectrum: Array, log_mhz: Array) -> Array:
    """Return Fa of lightning, from a `lightning_spectrum` and log10 of the frequency in MHz."""
    u = (8 * np.exp2(log_mhz) - 11) / 4
    return polynomial(u, spectrum)


def power_sum_db(*levels_db: Array) -> Array:
    """Return the level of several sources whose powers add."""
    first, *others = (np.exp(level_db * NEPERS_PER_DB) for level_db in levels_db)
    total_db: Array = 10 * np.log10(sum(others, first))
    return total_db
