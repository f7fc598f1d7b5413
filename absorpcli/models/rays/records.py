"""What a kind of ray is handed, and what it returns.

The rays of many paths are one flat list, and each ray knows its path by number. Whatever depends on
the frequency has a row for each frequency, and a column for each ray.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, single, take
from absorpcli.models.cases import Cases
from absorpcli.models.ionosphere import Ionosphere, Points
from absorpcli.models.link_constants import LinkConstants
from absorpcli.models.p533_absorption import P533
from absorpcli.physics.f2_layer import F2Layer, f2_layer
from absorpcli.physics.geometry import Ray, curved_ray
from absorpcli.physics.sun import sky_along


class Medium(NamedTuple):
    """What the rays travel through, and the constants of its laws."""

    constants: LinkConstants
    p533: P533
    ionosphere: Ionosphere
    e_height_km: float

    def f2_layer(self, points: Points) -> F2Layer:
        """Return the F2 layer above the points, as a mirror."""
        fof2_mhz, m3000, gyro_mhz = self.ionosphere.f2(points)
        foe_mhz = self.p533.foe_mhz(points.sky, points.rz)
        return f2_layer(fof2_mhz, m3000, foe_mhz, gyro_mhz, self.constants.muf)


class Paths:
    """Some paths, each at its own moment, and what every kind of ray needs to know of them."""

    def __init__(self, cases: Cases, medium: Medium) -> None:
        self.cases = cases
        self.medium = medium
        self.distance_km = np.broadcast_to(cases.track.distance_km, cases.size)
        self.midpoints = Points(cases.row, cases.time_days, cases.season, cases.rz, cases.sky)
        self.midpoint_f2 = medium.f2_layer(self.midpoints)

    def points_either_side(self, path: Array, from_midpoint_km: Array) -> Points:
        """Return the points at these distances before the paths' midpoints, then those after.

        A path without ends has every point at its midpoint.
        """
        both = np.concatenate([path, path])
        points = take(self.midpoints, both)._replace(path=both)
        track = take(self.cases.track, both)
        signed_km = np.concatenate([-from_midpoint_km, from_midpoint_km]) * track.has_ends
        return points._replace(sky=sky_along(points.sky, track, single(signed_km), single))

    def geometry(self, path: Array, hops: Array, height_km: Array | float) -> Ray:
        """Return the geometry of rays with these hops under mirrors at these heights."""
        heights = self.medium.p533.constants.path
        height_km = np.broadcast_to(height_km, len(path))
        return curved_ray(
            self.distance_km[path], hops, height_km, heights.crossing_km, heights.incidence_km
        )


class RayLosses(NamedTuple):
    """The losses that are a kind's own, in dB. Those of every sky wave come on top."""

    every_day_db: Columns  # by name
    median_day_db: Array  # what it loses on half of the days. A ray's margin leaves this out.


class Chance(NamedTuple):
    """Shares of a month's days, from 0 to 1."""

    is_open: Array
    is_reflected: Array  # in full
    is_strong: Array  # enough, if it is reflected in full


class Rays(NamedTuple):
    """The rays of one kind on some paths."""

    path: Array
    rank: Array  # tells a path's rays of this kind apart, from 0 up
    geometry: Ray
    muf_mhz: Array
    sets_muf: Array  # whether the ray's MUF counts for its path's
    losses: Callable[[Array], RayLosses]  # of the frequency in MHz
    chance: Callable[[Array, Array, RayLosses], Chance]  # of the frequency, and the margin in dB


class RayKind(NamedTuple):
    """One way in which a signal can travel."""

    layer: str  # in the column `layer`
    description: str  # for people, with a place for the number of hops
    trace: Callable[[Paths], Rays | None]  # None if none of the paths has such a ray
