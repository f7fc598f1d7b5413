"""What a model is asked, and what it answers."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.physics.path import Ray, Track
from absorpcli.physics.sun import Sky

NEAR_GYRO_MHZ = 1.0


class Cases(NamedTuple):
    """Cases as columns. Where cos χ stands for the hour, the time is NaN."""

    row: Array  # each case's number; the one column that is never shared
    time_days: Array  # UTC, since 1970
    month: Array  # the calendar month, 0-11
    season: Array  # 0 on 15 January, 1 on 15 February, and so on up to 12
    rz: Array
    freq_mhz: Array
    track: Track
    ray: Ray
    sky: Sky  # at the midpoint
    fl_mhz: Array | None = None  # if it was given
    p533_db: Array | None = None  # if it has been worked out already
    extraordinary: bool = False

    @property
    def size(self) -> int:
        return len(self.row)

    @property
    def fv_mhz(self) -> Array:
        """The equivalent vertical frequency (Kotadia et al. 1986, Eq. 7)."""
        return self.freq_mhz / self.ray.sec_i

    def wave_mhz(self, freq_mhz: Array, fl_mhz: Array) -> Array:
        """f ± fL (Kotadia et al. 1986, Eq. 5). The extraordinary wave's law fails near fL, and gets NaN there."""
        if not self.extraordinary:
            return freq_mhz + fl_mhz
        return np.where(freq_mhz - fl_mhz < NEAR_GYRO_MHZ, np.nan, freq_mhz - fl_mhz)

    @property
    def timed(self) -> bool:
        return not np.isnan(self.time_days[:1]).any()


class Answer(NamedTuple):
    absorption_db: Array
    uncertainty: Array | float  # a fraction of the absorption
    model: Array
    notes: dict[str, Array]  # the rows on which each note stands
