"""A station's coefficients in memory. Arrays have a row a month, and NaN where nothing was measured."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array

FORMAT = 1  # of the file


class Hourly(NamedTuple):
    """L = a (1 + b Rz) for each month and hour (Kotadia et al. 1986, Eq. 2)."""

    uncertainty: float
    freq_mhz: float
    hours: Array  # on the station's clock
    a_db: Array
    b_per_1000: Array
    a_db_se: Array | None = None
    b_per_1000_se: Array | None = None


class Zenith(NamedTuple):
    """L = L0 cos^n χ for each month and frequency (Eqs. 1 and 6)."""

    uncertainty: float
    lag_minutes: float
    freq_mhz: Array
    laws: Array  # month, frequency, then L0 and n at Rz 0 and L0 and n at Rz 100
    laws_se: Array | None = None
    lag_minutes_se: float | None = None


class Cycle(NamedTuple):
    """The annual mean L = a (1 + b Rz) at two zenith angles, in one or two pieces (Eqs. 3 and 4)."""

    uncertainty: float
    freq_mhz: float
    break_rz: float | None
    cos_chi: Array
    a_db: Array  # a row for each cos χ, a column for each piece
    b_per_1000: Array
    a_db_se: Array | None = None
    b_per_1000_se: Array | None = None
    break_rz_se: float | None = None


class Scaled(NamedTuple):
    """P.533 times one factor."""

    uncertainty: float
    factor: float
    fv_mhz: Array  # the lowest and highest measured
    factor_se: float | None = None


class Rawer(NamedTuple):
    """The constants of Eq. 5."""

    a_db_mhz2: float
    b_per_1000: float
    n: float


@dataclass(frozen=True, eq=False, repr=False)
class Coefficients:
    """What one station measured. docs/stored.md describes the file that holds it."""

    source: str
    name: str
    lat: float
    lon: float
    utc_offset: float
    earth: str
    height_km: float
    path: dict[
        str, list[float]
    ]  # the circuit that was measured, as input columns; empty if vertical
    freq_mhz: Array
    main_freq_mhz: float
    rz: Array  # lowest and highest
    hours: Array  # each month's first and last, on the station's clock
    distance_km: float  # the longest path measured
    preferred: str
    rays: str = (
        "strongest"  # the rule by which `oblique` picks a ray; the first release's is "nominal"
    )
    hourly: Hourly | None = None
    zenith: Zenith | None = None
    cycle: Cycle | None = None
    scaled: Scaled | None = None
    rawer: Rawer | None = None

    def __repr__(self) -> str:
        return f"<Coefficients of {self.name}, preferring {self.preferred}>"

    def mean_time_hours(self, clock_hours: Array) -> Array:
        """Hours on the station's clock as local mean time at the station."""
        return np.mod(clock_hours - self.utc_offset + self.lon / 15, 24)
