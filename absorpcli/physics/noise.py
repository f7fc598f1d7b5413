"""Radio noise at a receiver, as Fa in dB above thermal noise (ITU-R P.372)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, polynomial, product, wrap
from absorpcli.physics.sun import mix_maps

BLOCK_HOURS = 4
AT_1_MHZ = -0.75  # the variable u of the spectrum


class Noise(NamedTuple):
    """The `noise` section of coefficients/link.yaml."""

    bandwidth_hz: float
    thermal_dbw: float
    galactic: list[float]
    man_made: dict[str, list[float]]


class LightningMap(NamedTuple):
    """A month's lightning noise, for each of six blocks of the day."""

    waves: Array  # block, harmonic of latitude, harmonic of longitude (the last is the constant)
    line: Array  # block; the constant and the slope in latitude
    spectrum: Array  # block in the north, then in the south; the polynomials P and Q, from the highest power


def lightning(
    maps: Callable[[int], LightningMap], season: Array, hours: Array, lat_deg: Array, lon_deg: Array
) -> Array:
    """The noise at these places and mean solar times, as the seven rows of a polynomial for `lightning_db`."""
    places = np.broadcast_arrays(
        (lat_deg + 90) * RADIAN, wrap(lon_deg, 360) * RADIAN / 2, wrap(hours - 2, 24), season
    )
    points = np.array(places[:-1], np.float32)

    def for_rows(rows: Array | slice) -> Callable[[int], Array]:
        r, q, hours = points[:, rows]
        by_lat, by_lon = (
            np.sin(np.arange(1, n + 1, dtype=np.float32)[:, None] * x).astype(float)
            for n, x in ((29, r), (16, q))
        )
        by_lon[-1] = 1
        earlier, share = np.divmod(hours / BLOCK_HOURS, 1)
        blocks = (earlier.astype(np.intp) + np.arange(2)[:, None]) % 6
        in_hemisphere = blocks + 6 * (r < np.float32(90 * RADIAN))

        def in_month(month: int) -> Array:
            waves, line, spectrum = maps(month)
            by_block = np.einsum(
                "bjp,jp->bp", product(waves.reshape(-1, 16), by_lon).reshape(6, 29, -1), by_lat
            )
            z = np.take_along_axis(by_block + line[:, :1] + line[:, 1:] * r, blocks, axis=0)
            p, q = spectrum.T[6::-1], spectrum.T[:6:-1]
            at_1_mhz = np.full(12, AT_1_MHZ)
            scale = (
                z * (2 - polynomial(at_1_mhz, p))[in_hemisphere]
                - polynomial(at_1_mhz, q)[in_hemisphere]
            )
            earlier, later = (scale * p[:, in_hemisphere] + q[:, in_hemisphere]).swapaxes(0, 1)
            mixed: Array = earlier + share * (later - earlier)
            return mixed

        return in_month

    return mix_maps(season, for_rows)


def lightning_db(spectrum: Array, log_mhz: Array) -> Array:
    return polynomial((8 * np.exp2(log_mhz) - 11) / 4, spectrum)


def power_sum_db(*levels_db: Array) -> Array:
    first, *others = (np.exp(level_db * (np.log(10) / 10)) for level_db in levels_db)
    total_db: Array = 10 * np.log10(sum(others, first))
    return total_db
