"""A site's coefficients in memory: what was measured there, and the sections fitted to it.

Equation numbers are those of Kotadia, Patel and Jani (1986). An array that goes by month has a row
for each month from January, and NaN where nothing was measured. A field that ends in `_se` is a
standard error. A section's `uncertainty` is a fraction of the absorption.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array

FORMAT = 1  # of the file that holds a table
ACTIVE_RZ = 100  # the zenith laws are given at Rz 0 and at this Rz


class Hourly(NamedTuple):
    """The absorption L = a (1 + b Rz) for each month and hour, at one frequency (Eq. 2)."""

    uncertainty: float
    freq_mhz: float
    hours: Array  # on the site's clock
    a_db: Array  # (month, hour)
    b_per_1000: Array  # (month, hour)
    a_db_se: Array | None = None
    b_per_1000_se: Array | None = None


class Zenith(NamedTuple):
    """The absorption L = L0 cos^n χ for each month and frequency (Eqs. 1 and 6)."""

    uncertainty: float
    lag_minutes: float  # by which the absorption follows the sun
    freq_mhz: Array
    laws: Array  # (month, frequency, 4): L0 and n at Rz 0, then L0 and n at ACTIVE_RZ
    laws_se: Array | None = None
    lag_minutes_se: float | None = None


class Cycle(NamedTuple):
    """The annual mean L = a (1 + b Rz) at two zenith angles (Eqs. 3 and 4).

    Each line has one piece, or two that meet at `break_rz`.
    """

    uncertainty: float
    freq_mhz: float
    break_rz: float | None
    cos_chi: Array  # two values
    a_db: Array  # (cos χ, piece)
    b_per_1000: Array  # (cos χ, piece)
    a_db_se: Array | None = None
    b_per_1000_se: Array | None = None
    break_rz_se: float | None = None


class Scaled(NamedTuple):
    """The absorption of ITU-R P.533, times one factor."""

    uncertainty: float
    factor: float
    fv_mhz: Array  # the lowest and highest equivalent vertical frequency that was measured
    factor_se: float | None = None


class Rawer(NamedTuple):
    """The constants of Rawer's formula, L = a (1 + b Rz) cos^n χ sec i / (f + fL)² (Eq. 5)."""

    a_db_mhz2: float
    b_per_1000: float
    n: float


@dataclass(frozen=True, eq=False, repr=False)
class Coefficients:
    """The absorption that was measured at one site, or on one circuit.

    docs/reference.md describes the file that holds it. Frequencies are equivalent vertical ones,
    except those in `path`.
    """

    source: str
    name: str
    lat: float
    lon: float
    utc_offset: float  # of the site's clock
    earth: str  # "flat" or "curved", for predictions that name no place
    height_km: float  # of the reflection from E
    path: dict[str, list[float]]  # the measured circuit, as input columns; empty if vertical
    freq_mhz: Array
    main_freq_mhz: float
    rz: Array  # the lowest and highest that was measured
    hours: Array  # (month, 2): the first and last measured hour, on the site's clock
    distance_km: float  # the longest path that was measured
    preferred: str  # the section that the model `auto` uses
    rays: str = "strongest"  # the rule by which `oblique` picks a ray; or "nominal"
    hourly: Hourly | None = None
    zenith: Zenith | None = None
    cycle: Cycle | None = None
    scaled: Scaled | None = None
    rawer: Rawer | None = None

    def __repr__(self) -> str:
        return f"<Coefficients of {self.name}, preferring {self.preferred}>"

    def mean_time_hours(self, clock_hours: Array) -> Array:
        """Return hours on the site's clock as local mean time at the site, from 0 to 24."""
        return np.mod(clock_hours - self.utc_offset + self.lon / 15, 24)
