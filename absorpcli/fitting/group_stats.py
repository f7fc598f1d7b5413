"""Means, medians and straight lines for many groups of rows at once, and other statistics."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, chunks


class Groups:
    """Rows sorted into groups that agree in all of `keys`, which hold whole numbers.

    The groups are numbered from 0, in the order of their keys. Each method takes a value for each
    row, and returns one for each group.

    Attributes:
        of: the group of each row
        count: the number of rows in each group
        first: the first row of each group
    """

    def __init__(self, *keys: Array) -> None:
        codes = _combined_codes(keys)
        rows_by_code = np.bincount(codes)
        is_used = rows_by_code > 0
        self.count = rows_by_code[is_used]
        self.of = (np.cumsum(is_used, dtype=np.int32) - 1)[codes]
        self.first = np.full(len(self.count), len(codes))
        for rows in chunks(len(codes)):
            np.minimum.at(self.first, self.of[rows], np.arange(rows.start, rows.stop))

    def sum(self, values: Array) -> Array:
        return np.bincount(self.of, values, len(self.count))

    def mean(self, values: Array) -> Array:
        return self.sum(values) / self.count

    def spread(self, values: Array) -> Array:
        """Return the sample standard deviations. A group of one row gets NaN."""
        squares = self.sum((values - self.mean(values)[self.of]) ** 2)
        return np.sqrt(ratio(squares, self.count - 1))

    def quantiles(self, values: Array, *levels: float) -> list[Array]:
        """Return an array for each level from 0 to 1. Between two rows, it takes their mean."""
        # The rows are sorted by value and then by group. Short integers sort in linear time.
        order = np.argsort(values).astype(np.int32)
        short_groups = self.of.astype(np.min_scalar_type(len(self.count)))
        order = order[np.argsort(short_groups[order], kind="stable")]

        starts = np.cumsum(self.count) - self.count
        quantiles = []
        for level in levels:
            position = starts + level * (self.count - 1)
            below = values[order[np.floor(position).astype(int)]]
            above = values[order[np.ceil(position).astype(int)]]
            quantiles.append((below + above) / 2)
        return quantiles

    def median(self, values: Array) -> Array:
        return self.quantiles(values, 0.5)[0]


def _combined_codes(keys: tuple[Array, ...]) -> Array:
    """Return a small whole number for each row, which sorts as the row's keys do."""
    codes = np.zeros(max(map(len, keys)), np.int64)
    for key in keys:
        if key.size:  # in place, since there may be ten million rows
            lowest = int(key.min())
            codes *= int(key.max()) - lowest + 1
            np.add(codes, key, out=codes, casting="unsafe")
            codes -= lowest
    if codes.max(initial=0) > 2 * len(codes):  # too sparse to count in an array
        codes = np.unique(codes, return_inverse=True)[1]
    return codes


class Lines(NamedTuple):
    """A straight line for each group, with the sums that its standard errors need."""

    intercept: Array
    slope: Array
    variance: Array  # of a row of unit weight about its line
    weight: Array  # the sum of the weights
    mean_x: Array
    sxx: Array  # the weighted sum of (x - mean_x)²


def straight_lines(groups: Groups, x: Array, y: Array, weights: Array | None = None) -> Lines:
    """Return each group's least-squares line of y on x. It is NaN where x does not vary."""
    if weights is None:
        weights = np.ones_like(x)
    total_weight = groups.sum(weights)
    mean_x = groups.sum(weights * x) / total_weight
    mean_y = groups.sum(weights * y) / total_weight
    dx = x - mean_x[groups.of]
    dy = y - mean_y[groups.of]
    sxx = groups.sum(weights * dx * dx)
    slope = ratio(groups.sum(weights * dx * dy), sxx)
    residuals = dy - slope[groups.of] * dx
    variance = ratio(groups.sum(weights * residuals**2), groups.count - 2)
    return Lines(mean_y - slope * mean_x, slope, variance, total_weight, mean_x, sxx)


def factor_error(x: Array, residual_db: Array, period: Array) -> float:
    """Return the standard error of a least-squares factor on x, from the fit's residuals.

    The residuals of one period tend to go together. So the error is worked out both row by row and
    period by period, and the larger stands.
    """

    def sandwich_error(scores: Array) -> float:
        count = len(scores)
        return float(np.sqrt(scores @ scores * count / max(count - 1, 1)) / (x @ x))

    row_scores = x * residual_db
    period = (period - period.min()).astype(np.intp)
    period_scores = np.bincount(period, row_scores)[np.bincount(period) > 0]
    return max(sandwich_error(row_scores), sandwich_error(period_scores))


def ratio(numerator: Array, denominator: Array) -> Array:
    """Return the quotient, and NaN where the denominator is not positive."""
    return numerator / np.where(denominator > 0, denominator, np.nan)


def rms(values: Array) -> float:
    """Return the root of the mean square."""
    return float(np.sqrt(np.mean(values**2)))
