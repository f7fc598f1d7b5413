"""Cases gathered by path. Most of a ray's work depends on the path and the hour, and is done once for all bands."""

from collections.abc import Callable, Collection

import numpy as np

from absorpcli.arrays import Columns, chunks, take

CELLS = 32_000  # paths times frequencies, at a time
PATHS = 3000
WIDEST = 400


def by_path(
    given: Columns, size: int, varying: Collection[str], compute: Callable[[Columns, int], Columns]
) -> Columns:
    """Neighbouring cases that differ only in the `varying` columns share a path.

    `compute` gets some paths and their count. Its `varying` columns have a path in each column and a row for each
    of the path's cases, and so may its results. They come back as flat columns in the order of the cases.
    """
    is_first = np.zeros(size, bool)
    is_first[:1] = True
    for name, column in given.items():
        if name not in varying and column.size > 1:
            is_first[1:] |= column[1:] != column[:-1]
    # Every path gets the same number of rows. A longer run counts as several paths, and a shorter one is padded.
    width = min(-(-size // max(int(is_first.sum()), 1)), WIDEST) or 1
    level = (np.arange(size) - np.flatnonzero(is_first)[np.cumsum(is_first) - 1]) % width
    starts = np.flatnonzero(level == 0)
    ends = np.append(starts[1:], size)
    order = np.argsort(
        np.broadcast_to(take(given["month"], starts), starts.shape), kind="stable"
    )  # few maps at a time

    results: Columns = {}
    for some in (order[part] for part in chunks(len(starts), min(CELLS // width, PATHS))):
        cells = np.minimum(starts[some] + np.arange(width)[:, None], ends[some] - 1)
        part = {
            name: take(column, cells if name in varying else cells[0])
            for name, column in given.items()
        }
        part["freq_mhz"] = np.broadcast_to(part["freq_mhz"], cells.shape)
        for name, values in compute(part, len(some)).items():
            if name not in results:
                results[name] = np.empty(size, values.dtype)
            results[name][cells] = values
    return results
