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

FOES_MAP = MapShape(powers=(11, 13, 7, 3, 1, 1), time_terms=7)
FOES_DECILE_MAP = MapShape(powers=(11, 12, 6, 3, 1), time_terms=5)
ES_MAPS = (FOES_MAP, FOES_DECILE_MAP)
ES_QUIET_RZ = 10
ES_ACTIVE_RZ = 150
LEAST_FOES_MHZ = 0.5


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


class SporadicE(NamedTuple):
    """foEs, the highest frequency that sporadic E returns straight down, over a month's days."""

    median_mhz: Array
    upper_decile_mhz: Array


class Ionosphere(Protocol):
    """Whatever can say how the F2 layer stands: the monthly maps, or a correction of them."""

    def f2(self, points: Points) -> F2Parameters:
        """Return the F2 layer above the points."""


class MonthlyIonosphere:
    """The median ionosphere of a month, from the CCIR maps (ITU-R P.1239).

    `f2_matrix_of` gives the joint matrix of `F2_MAPS` for a month from 0 to 11, and `es_matrix_of`
    that of `ES_MAPS`. The maps are linear in Rz up to P.533's cap.
    """

    def __init__(
        self,
        f2_matrix_of: Callable[[int], Array],
        es_matrix_of: Callable[[int], Array],
        constants: P533Constants,
        field_km: float,
    ) -> None:
        self._f2_matrix_of = f2_matrix_of
        self._es_matrix_of = es_matrix_of
        self._constants = constants
        self._field = GeomagneticField(constants.field.terms, field_km)

    def f2(self, points: Points) -> F2Parameters:
        """Return the F2 layer above the points."""
        gauss, dip = self._field.strength_and_dip(points.sky)
        activity = self._capped_rz(points) / F2_ACTIVE_RZ
        fof2_mhz, m3000 = map_values(
            self._f2_matrix_of,
            F2_MAPS,
            points.season,
            _utc_hours(points),
            points.sky,
            dip,
            activity,
        )
        return F2Parameters(fof2_mhz, m3000, self._constants.field.mhz_per_gauss * gauss)

    def sporadic_e(self, points: Points) -> SporadicE:
        """Return sporadic E above the points."""
        _, dip = self._field.down_and_dip(points.sky)
        activity = (self._capped_rz(points) - ES_QUIET_RZ) / (ES_ACTIVE_RZ - ES_QUIET_RZ)
        median_mhz, upper_decile_mhz = map_values(
            self._es_matrix_of,
            ES_MAPS,
            points.season,
            _utc_hours(points),
            points.sky,
            dip,
            activity,
        )
        return SporadicE(np.maximum(median_mhz, LEAST_FOES_MHZ), upper_decile_mhz)

    def _capped_rz(self, points: Points) -> Array:
        return np.minimum(points.rz, self._constants.rz_cap)


def _utc_hours(points: Points) -> Array:
    return wrap(points.time_days, 1) * 24
