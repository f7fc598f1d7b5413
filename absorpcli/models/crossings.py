"""The points at which rays cross the absorbing layer: two on each hop."""

import numpy as np

from absorpcli.arrays import Array, single
from absorpcli.models.case import Cases
from absorpcli.physics.sun import sky_along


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
