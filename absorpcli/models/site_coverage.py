"""Which hours or frequencies a site measured in each month, and the nearest of them to a case."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array

# How far the model `auto` carries a measurement, in time and in the logarithm of frequency. A gap
# of up to twice this between two measurements is bridged, so that the nearest measurement never
# changes while it still has any weight.
REACH_HOURS = 2.0
REACH_LOG_FREQ = float(np.log(1.5))

# All months lie on one sorted axis, this far apart, so that one search serves every case.
_MONTH_STRIDE = 1000.0
_ROUNDING = 1e-5  # in hours or log MHz: positions closer than this are the same


class Bracket(NamedTuple):
    """For each case, the two measured cells on either side of it.

    Outside what was measured, `left` and `right` are both the nearest cell.
    """

    left: Array  # an index into the flattened (month, position) grid
    right: Array
    fraction: Array  # of the way from left to right
    # The signed step to the nearest cell: 0 inside, and hundreds in a month with no measurements.
    distance_outside: Array

    @property
    def is_inside(self) -> Array:
        inside: Array = self.distance_outside == 0
        return inside

    def interpolate(self, value_at: Callable[[Array], Array]) -> Array:
        """Interpolate linearly between the two cells. `value_at` gives the values of cells."""
        left_value = value_at(self.left)
        value: Array = left_value + self.fraction * (value_at(self.right) - left_value)
        return value


class Coverage:
    """The measured positions along one axis, month by month.

    `positions` has a row for each month, with NaN for a cell that was not measured. The stretch
    between two neighbouring cells counts as measured unless it is wider than `widest_gap`. An axis
    with a `period`, such as the 24 hours, joins its end to its start.
    """

    def __init__(self, positions: Array, widest_gap: float, period: float | None = None) -> None:
        month, column = np.nonzero(~np.isnan(positions))
        if period:
            repeats = np.array([[-period], [0], [period]])
        else:
            repeats = np.array([[0]])
        keys = month * _MONTH_STRIDE + positions[month, column] + repeats
        cells = np.tile(month * positions.shape[1] + column, len(repeats))

        # A far key at either end gives every search a neighbour on both sides.
        keys = np.append(keys, [-_MONTH_STRIDE, 13 * _MONTH_STRIDE])
        cells = np.append(cells, [0, 0])
        order = np.argsort(keys)
        self._keys = keys[order]
        self._cells = cells[order]
        self._widest_gap = widest_gap + _ROUNDING

    def locate(self, month: Array, position: Array) -> Bracket:
        """Return the measured cells around each position, in its month (0-11)."""
        key = month * _MONTH_STRIDE + position
        after = np.searchsorted(self._keys, key)
        from_left = key - self._keys[after - 1]
        to_right = self._keys[after] - key
        gap = from_left + to_right
        inside = gap <= self._widest_gap
        left_is_nearer = from_left < to_right

        distance_outside = np.where(left_is_nearer, -from_left, to_right)
        distance_outside *= ~inside & (np.abs(distance_outside) > _ROUNDING)
        left = after - (inside | left_is_nearer)
        right = after - (~inside & left_is_nearer)
        return Bracket(self._cells[left], self._cells[right], from_left / gap, distance_outside)


def hour_coverage(mean_time_hours: Array) -> Coverage:
    """Return the coverage of measurements at these local mean times, a row for each month."""
    return Coverage(mean_time_hours, 2 * REACH_HOURS, period=24)


def freq_coverage(log_mhz: Array) -> Coverage:
    """Return the coverage of measurements at these logarithms of frequency, likewise."""
    return Coverage(log_mhz, 2 * REACH_LOG_FREQ)
