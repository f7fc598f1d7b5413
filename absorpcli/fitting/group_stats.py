"""Statistics of many groups of rows at once."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, chunks


class Groups:
    """The rows that agree in all of `keys`, which hold whole numbers. Groups come in the keys' order."""

    def __init__(self, *keys: Array) -> None:
        combined = np.zeros(
            max(map(len, keys)), np.int64
        )  # it changes in place, since it may be very long
        for key in keys:
            lowest, highest = (int(key.min()), int(key.max())) if key.size else (0, 0)
            combined *= highest - lowest + 1
            np.add(combined, key, out=combined, casting="unsafe")
            combined -= lowest
        if combined.max(initial=0) > 2 * len(combined):
            combined = np.unique(combined, return_inverse=True)[1]
        count = np.bincount(combined)
        self.count, self.of = count[count > 0], (np.cumsum(count > 0, dtype=np.int32) - 1)[combined]
        self.first = np.full(len(self.count), len(combined))
        for rows in chunks(len(combined)):
            np.minimum.at(self.first, self.of[rows], np.arange(rows.start, rows.stop))

    def sum(self, values: Array) -> Array:
        return np.bincount(self.of, values, len(self.count))

    def mean(self, values: Array) -> Array:
        return self.sum(values) / self.count

    def spread(self, values: Array) -> Array:
        """The sample standard deviation; NaN for a single row."""
        return np.sqrt(ratio(self.sum((values - self.mean(values)[self.of]) ** 2), self.count - 1))

    def quantiles(self, values: Array, *levels: float) -> list[Array]:
        order = np.argsort(values).astype(np.int32)
        small = self.of.astype(
            np.min_scalar_type(len(self.count))
        )  # short integers sort in linear time
        order = order[np.argsort(small[order], kind="stable")]
        places = [np.cumsum(self.count) - self.count + level * (self.count - 1) for level in levels]
        return [
            (values[order[np.floor(at).astype(int)]] + values[order[np.ceil(at).astype(int)]]) / 2
            for at in places
        ]

    def median(self, values: Array) -> Array:
        return self.quantiles(values, 0.5)[0]


class Lines(NamedTuple):
    intercept: Array
    slope: Array
    variance: Array  # of a row of unit weight about its line
    weight: Array  # the sum of the weights
    mean_x: Array
    sxx: Array


def straight_lines(groups: Groups, x: Array, y: Array, weights: Array | None = None) -> Lines:
    """Each group's least-squares line; NaN where x does not vary."""
    w = np.ones_like(x) if weights is None else weights
    total = groups.sum(w)
    mean_x, mean_y = groups.sum(w * x) / total, groups.sum(w * y) / total
    dx, dy = x - mean_x[groups.of], y - mean_y[groups.of]
    sxx = groups.sum(w * dx * dx)
    slope = ratio(groups.sum(w * dx * dy), sxx)
    variance = ratio(groups.sum(w * (dy - slope[groups.of] * dx) ** 2), groups.count - 2)
    return Lines(mean_y - slope * mean_x, slope, variance, total, mean_x, sxx)


def ratio(top: Array, bottom: Array) -> Array:
    """NaN where the bottom is not positive."""
    return top / np.where(bottom > 0, bottom, np.nan)


def rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))
