"""What a model is asked, and what it answers.

The points at which rays cross the absorbing layer: two on each hop.
"""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, single
from absorpcli.physics.geometry import Ray, Track
from absorpcli.physics.sun import Sky, sky_along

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


class Absorption(NamedTuple):
    absorption_db: Array
    uncertainty: Array | float  # a fraction of the absorption
    model: Array
    notes: dict[str, Array]  # the rows on which each note stands


class Crossings:
    """`sky` has the points of the first case, then those of the second, and so on, in single precision.

    Where the paths have no ends, each case has its midpoint as its one point.
    """

    def __init__(self, cases: Cases) -> None:
        self.sky, self._counts = cases.sky, None
        if not cases.track.has_ends:
            return
        self._counts = counts = np.broadcast_to(2 * cases.ray.hops, cases.size).astype(np.intp)
        self._starts = np.cumsum(counts) - counts
        number = np.arange(counts.sum()) - np.repeat(self._starts, counts)
        hop_km = cases.track.distance_km / cases.ray.hops
        hop, side = single(number >> 1), single(2 * (number & 1) - 1)
        top_km = (hop - self.spread((cases.ray.hops - 1) / 2)) * self.spread(hop_km)
        from_midpoint_km = top_km + side * self.spread(hop_km / 2 - cases.ray.crossing_km)
        self.sky = sky_along(cases.sky, cases.track, from_midpoint_km, self.spread)

    def spread(self, values: Array) -> Array:
        """The cases' values at each of their points. The cases are the last axis."""
        if self._counts is None:
            return values
        values = single(values) if values.dtype == float else values
        return values if values.shape[-1] == 1 else np.repeat(values, self._counts, axis=-1)

    def mean(self, values: Array) -> Array:
        """The mean over each case's points."""
        if self._counts is None:
            return values
        mean: Array = np.add.reduceat(values, self._starts, axis=-1, dtype=float) / self._counts
        return mean
