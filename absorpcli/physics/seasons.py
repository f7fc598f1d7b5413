"""Monthly values mixed for a date. A season is 0 on 15 January, 1 on 15 February, and so on up to 12."""

from collections.abc import Callable, Iterator

import numpy as np

from absorpcli.arrays import Array


def neighbouring_months(season: Array) -> Iterator[tuple[Array, Array]]:
    """The months (0-11) whose 15ths lie on either side, each with its share."""
    whole = np.floor(season)
    before, share = whole.astype(np.intp), season - whole
    yield before, 1 - share
    if share.any():
        yield np.where(before == 11, 0, before + 1), share


def mix_months(season: Array, monthly: Callable[[Array], Array]) -> Array:
    """A monthly value, mixed linearly between the 15ths."""
    first, *other = (share * monthly(month) for month, share in neighbouring_months(season))
    mixed: Array = sum(other, first)
    return mixed


def mix_maps(season: Array, for_rows: Callable[[Array | slice], Callable[[int], Array]]) -> Array:
    """The same for maps, which come a month at a time. Only the months that have a share are asked for.

    `for_rows` prepares some rows, and gives the function of the month. The rows are the last axis of its result.
    """
    before = season.astype(np.intp)
    months = np.flatnonzero(np.bincount(before)).tolist()
    mixed = None
    for month in months:
        rows = slice(None) if len(months) == 1 else np.flatnonzero(before == month)
        in_month, share = for_rows(rows), season[rows] - month
        values = in_month(month)
        if share.any():
            values = values + share * (in_month((month + 1) % 12) - values)
        if len(months) == 1:
            return values
        mixed = np.empty((*values.shape[:-1], len(season))) if mixed is None else mixed
        mixed[..., rows] = values
    assert mixed is not None
    return mixed


def half_a_year_on(season: Array, rows: Array) -> Array:
    """The same season in the other hemisphere, on the given rows."""
    shifted: Array = season + rows * season.dtype.type(6)
    return np.where(shifted >= 12, shifted - 12, shifted)
