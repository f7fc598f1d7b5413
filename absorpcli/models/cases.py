"""What a model of absorption is asked, the points at which it is taken, and what it answers."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, single
from absorpcli.physics.geometry import Ray, Track
from absorpcli.physics.sun import Sky, sky_along

NEAR_GYRO_MHZ = 1.0


class Cases(NamedTuple):
    """Cases as columns: each is one ray on one frequency at one time.

    Where cos χ was given in place of the hour, the time is NaN.
    """

    row: Array  # each case's number; the one column that is never shared
    time_days: Array  # UTC, since 1970
    month: Array  # the calendar month, 0-11
    season: Array  # 0 on 15 January, 1 on 15 February, and so on up to 12
    rz: Array
    freq_mhz: Array
    track: Track
    ray: Ray
    sky: Sky  # at the midpoint
    fl_mhz: Array | None = None  # the longitudinal gyrofrequency, if the user gave it
    p533_db: Array | None = None  # P.533's absorption, if it has been worked out already
    extraordinary: bool = False  # whether the wave is the extraordinary one

    @property
    def size(self) -> int:
        return len(self.row)

    @property
    def fv_mhz(self) -> Array:
        """The equivalent vertical frequency (Kotadia et al. 1986, Eq. 7)."""
        return self.freq_mhz / self.ray.sec_i

    @property
    def timed(self) -> bool:
        """Whether the cases have a time, and not just a cos χ."""
        return not np.isnan(self.time_days[:1]).any()

    def wave_mhz(self, freq_mhz: Array, fl_mhz: Array) -> Array:
        """Return f + fL, or f - fL for the extraordinary wave (Kotadia et al. 1986, Eq. 5).

        The extraordinary wave's law fails near fL, so it gets NaN there.
        """
        if not self.extraordinary:
            return freq_mhz + fl_mhz
        return np.where(freq_mhz - fl_mhz < NEAR_GYRO_MHZ, np.nan, freq_mhz - fl_mhz)


class Absorption(NamedTuple):
    """A model's answer for some cases."""

    absorption_db: Array  # NaN where the model has no value
    uncertainty: Array | float  # a fraction of the absorption
    model: Array  # the name of the model that gave each value
    notes: dict[str, Array]  # for each note, whether it stands on each case


class Crossings:
    """The points at which the cases' rays cross the absorbing layer: two on each hop.

    `sky` has the points of the first case, then those of the second, and so on, in single
    precision. Where the paths have no ends, each case has its midpoint as its one point.
    """

    def __init__(self, cases: Cases) -> None:
        self.sky = cases.sky
        self._counts: Array | None = None
        if not cases.track.has_ends:
            return
        hops = cases.ray.hops
        counts = np.broadcast_to(2 * hops, cases.size).astype(np.intp)
        self._counts = counts
        self._starts = np.cumsum(counts) - counts
        self._case_of_point = np.repeat(np.arange(cases.size), counts)

        number_on_ray = np.arange(counts.sum()) - self.spread(self._starts)
        hop_number = single(number_on_ray >> 1)
        side = single(2 * (number_on_ray & 1) - 1)  # -1 on the way up, and 1 on the way down
        hop_km = cases.track.distance_km / hops
        apex_km = (hop_number - self.spread((hops - 1) / 2)) * self.spread(hop_km)
        from_midpoint_km = apex_km + side * self.spread(hop_km / 2 - cases.ray.crossing_km)
        self.sky = sky_along(cases.sky, cases.track, from_midpoint_km, self.spread)

    def spread(self, values: Array) -> Array:
        """Return each case's value at each of its points. The cases are the last axis."""
        if self._counts is None:
            return values
        if values.dtype == float:
            values = single(values)
        if values.shape[-1] == 1:
            return values
        return values.take(self._case_of_point, axis=-1)

    def mean(self, values: Array) -> Array:
        """Return the mean of each case's points. The points are the last axis."""
        if self._counts is None:
            return values
        mean: Array = np.add.reduceat(values, self._starts, axis=-1, dtype=float) / self._counts
        return mean
