"""What a kind of ray is handed, and what it returns.

The rays of many paths are one flat list, and each ray knows its path by number. Whatever depends on
the frequency has a row for each frequency, and a column for each ray.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, single, take
from absorpcli.models.cases import Cases
from absorpcli.models.ionosphere import Ionosphere, Points, SporadicE
from absorpcli.models.link_constants import LinkConstants
from absorpcli.models.p533_absorption import P533
from absorpcli.physics.f2_layer import F2Layer, f2_layer
from absorpcli.physics.geometry import Ray, curved_ray
from absorpcli.physics.sun import sky_along

if TYPE_CHECKING:
    from absorpcli.models.end_antennas import EndAntennas

LONGEST_HOP_KM = 4000  # of the F2 layer


class Antennas(NamedTuple):
    """The antennas at both ends of the paths."""

    tx: "EndAntennas"
    rx: "EndAntennas"


class Medium(NamedTuple):
    """What the rays travel through, and the constants of its laws."""

    constants: LinkConstants
    p533: P533
    ionosphere: Ionosphere
    sporadic_e: Callable[[Points], SporadicE]
    e_height_km: float
    # Only a link has these:
    ground: Array = np.empty(0)  # by path, as words such as "sea"
    antennas: Antennas | None = None

    def f2_layer(self, points: Points) -> F2Layer:
        """Return the F2 layer above the points, as a mirror."""
        fof2_mhz, m3000, gyro_mhz = self.ionosphere.f2(points)
        foe_mhz = self.p533.foe_mhz(points.sky, points.rz)
        return f2_layer(fof2_mhz, m3000, foe_mhz, gyro_mhz, self.constants.muf)


class Paths:
    """Some paths, each at its own moment, and what several kinds of ray need to know of them.

    `muf_4000_mhz` is the F2 MUF of a 4000 km hop at the midpoint. `e_fade` rises from 0 on a path
    of 4000 km to 1 on one of 5000, where the E layer no longer counts. `foe_mhz` has a row for
    each of the two *E points*, which lie 1000 km from the ends, or else both at the midpoint.
    """

    def __init__(self, cases: Cases, medium: Medium) -> None:
        self.cases = cases
        self.medium = medium
        self.distance_km = np.broadcast_to(cases.track.distance_km, cases.size)
        self.midpoints = Points(cases.row, cases.time_days, cases.season, cases.rz, cases.sky)
        self.midpoint_f2 = medium.f2_layer(self.midpoints)
        longest_hop_km = np.full(cases.size, LONGEST_HOP_KM)
        self.muf_4000_mhz = self.midpoint_f2.muf_mhz(longest_hop_km, medium.constants.muf)
        beyond_km = self.distance_km - medium.p533.constants.path.e_path_km
        self.e_fade = np.clip(beyond_km / medium.constants.rays.e_fade_km, 0, 1)
        self.foe_mhz = self._foe_at_e_points()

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

    def _foe_at_e_points(self) -> Array:
        foe_mhz = np.zeros((2, self.cases.size))
        short = np.flatnonzero(self.e_fade < 1)
        if len(short):
            from_end_km = self.medium.constants.rays.e_point_km
            from_midpoint_km = np.maximum(self.distance_km[short] / 2 - from_end_km, 0)
            points = self.points_either_side(short, from_midpoint_km)
            foe_mhz[:, short] = self.medium.p533.foe_mhz(points.sky, points.rz).reshape(2, -1)
        return foe_mhz


class Gains(NamedTuple):
    """The antennas' gains for some rays."""

    tx_dbi: Array
    rx_dbi: Array
    total_db: Array  # what both add to the SNR


class RayLosses(NamedTuple):
    """The losses that are a kind's own, in dB. Those of every sky wave come on top.

    Each is by ray, or by frequency and ray. A budget shows them under the names of `LOSS_TERMS` in
    engine/link_terms.py.
    """

    every_day_db: Columns  # by name
    median_day_db: Array  # what it loses on half of the days. A ray's margin leaves this out.
    gains: Gains | None = None  # if they are not the antennas' gains at the ray's elevation
    sent_gain_db: Callable[[], Array] | None = None  # to its field, if that is not `gains.tx_dbi`


class Chance(NamedTuple):
    """Shares of a month's days, from 0 to 1, by frequency and ray."""

    open_share: Array  # with an opening of any sort
    reflected_share: Array  # on which the ray is reflected in full
    strong_share: Array  # of those, on which it is strong enough


# A ray's chance follows from its frequency in MHz, its margin in dB and its median day's loss.
ChanceLaw = Callable[[Array, Array, Array], Chance]


class Rays(NamedTuple):
    """The rays of one kind on some paths."""

    path: Array
    rank: Array  # tells a path's rays of this kind apart, from 0 up
    geometry: Ray
    muf_mhz: Array
    sets_muf: Array  # whether the ray's MUF counts for its path's
    losses: Callable[[Array], RayLosses]  # of the frequency in MHz
    chance: ChanceLaw | None  # None for the rays of `oblique`

    @classmethod
    def without_muf(
        cls,
        path: Array,
        rank: Array,
        geometry: Ray,
        losses: Callable[[Array], RayLosses],
        chance: ChanceLaw,
    ) -> "Rays":
        """Return rays of a kind that has no highest frequency."""
        muf_mhz = np.full(len(path), np.nan)
        return cls(path, rank, geometry, muf_mhz, np.zeros(len(path), bool), losses, chance)


class RayKind(NamedTuple):
    """One way in which a signal can travel."""

    layer: str  # in the column `layer`
    description: str  # for people, with a place for the number of hops
    trace: Callable[[Paths], Rays | None]  # None if none of the paths has such a ray
    is_sky_wave: bool = True  # whether it is absorbed, and has the losses of models/sky_wave.py
    adds_in_power: bool = True  # with the like rays of its path; or else only the strongest counts
    note: str = ""  # for the rows on which it gives a far better chance than the other kinds
    median_day_term: str = "above_muf_db"  # the column of its median day's loss, in a budget
