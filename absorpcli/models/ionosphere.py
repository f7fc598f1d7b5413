"""The ionosphere that reflects a ray: what a link asks of it, and the monthly maps that answer.

A link is handed an `Ionosphere`. A correction is another one, which wraps `MonthlyIonosphere`.
"""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from absorpcli.arrays import Array, wrap
from absorpcli.physics.ccir_series import MapShape, map_values
from absorpcli.physics.geomagnetic import GeomagneticField
from absorpcli.physics.p533_constants import P533Constants
from absorpcli.physics.sun import Sky

FOF2_MAP = MapShape(powers=(12, 12, 9, 5, 2, 1, 1, 1, 1), time_terms=13)
M3000_MAP = MapShape(powers=(7, 8, 6, 3, 2, 1, 1), time_terms=9)
F2_MAPS = (FOF2_MAP, M3000_MAP)
F2_ACTIVE_RZ = 100  # the maps' two levels are Rz 0 and this


class Points(NamedTuple):
    """Points along some paths, as columns. A column of one value is shared by all the points."""

    path: Array  # each point's path, as its place in the columns of the paths; never shared
    time_days: Array  # UTC, since 1970
    season: Array  # 0 on 15 January, and so on up to 12
    rz: Array
    sky: Sky  # the place, and the sun above it. A longitude may lie beyond ±180°.


class F2Parameters(NamedTuple):
    """The F2 layer above some points. A column of one value is shared by all of them."""

    fof2_mhz: Array
    m3000: Array  # M(3000)F2
    gyro_mhz: Array  # the gyrofrequency at the layer's height


class Ionosphere(Protocol):
    def f2(self, points: Points) -> F2Parameters:
        """Return the F2 layer above the points."""


class MonthlyIonosphere:
    """The median ionosphere of a month, from the CCIR maps (ITU-R P.1239).

    `f2_matrix_of` gives the joint matrix of `F2_MAPS` for a month from 0 to 11.
    """

    def __init__(
        self, f2_matrix_of: Callable[[int], Array], constants: P533Constants, field_km: float
    ) -> None:
        self._f2_matrix_of = f2_matrix_of
        self._constants = constants
        self._field = GeomagneticField(constants.field.terms, field_km)

    def f2(self, points: Points) -> F2Parameters:
        """Return the F2 layer above the points, linear in Rz up to P.533's cap."""
        gauss, dip = self._field.strength_and_dip(points.sky)
        utc_hours = wrap(points.time_days, 1) * 24
        activity = np.minimum(points.rz, self._constants.rz_cap) / F2_ACTIVE_RZ
        fof2_mhz, m3000 = map_values(
            self._f2_matrix_of, F2_MAPS, points.season, utc_hours, points.sky, dip, activity
        )
        return F2Parameters(fof2_mhz, m3000, self._constants.field.mhz_per_gauss * gauss)
