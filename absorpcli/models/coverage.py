"""Where a station has measurements along one axis, month by month, and the nearest of them to a case."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array

_STRIDE = 1000.0  # the months lie this far apart along one sorted axis
_SAME = 1e-5  # hours, or log MHz: closer than this is a matter of rounding


class Spot(NamedTuple):
    """A position between two cells of a grid, or at the nearest cell when it lies outside."""

    left: Array  # indices into the flattened grid
    right: Array
    fraction: Array
    miss: Array  # how far to move to get there: 0 inside, and hundreds in a month that was not measured

    def between(self, value_at: Callable[[Array], Array]) -> Array:
        left = value_at(self.left)
        mixed: Array = left + self.fraction * (value_at(self.right) - left)
        return mixed


class Coverage:
    """`positions` has a row a month, with NaN for a cell that was not measured.

    The stretch between two neighbouring cells counts as measured unless it is wider than `widest_gap`.
    """

    def __init__(self, positions: Array, widest_gap: float, period: float | None = None) -> None:
        month, column = np.nonzero(~np.isnan(positions))
        turns = np.array([[-period], [0], [period]] if period else [[0]])
        keys = np.append(month * _STRIDE + positions[month, column] + turns, [-_STRIDE, 13 * _STRIDE])
        cells = np.append(np.tile(month * positions.shape[1] + column, len(turns)), [0, 0])
        order = np.argsort(keys)
        self.keys, self.cells, self.widest_gap = keys[order], cells[order], widest_gap + _SAME

    def locate(self, month: Array, position: Array) -> Spot:
        key = month * _STRIDE + position
        right = np.searchsorted(self.keys, key)
        left = right - 1
        below, above = key - self.keys[left], self.keys[right] - key
        gap = below + above
        inside, lean_left = gap <= self.widest_gap, below < above
        miss = np.where(lean_left, -below, above)
        miss *= ~inside & (np.abs(miss) > _SAME)
        left, right = right - (inside | lean_left), right - (~inside & lean_left)
        return Spot(self.cells[left], self.cells[right], below / gap, miss)
