"""Cases gathered by path, and computed a chunk at a time.

Most of a ray's work depends only on the path and the moment, so it is done once for all bands.
"""

from collections.abc import Callable, Collection

import numpy as np

from absorpcli.arrays import Array, Columns, chunks, take

CHUNK_CELLS = 32_000  # paths times frequencies
CHUNK_PATHS = 3000
MOST_CASES_A_PATH = 400


def by_path(
    given: Columns, size: int, varying: Collection[str], compute: Callable[[Columns, int], Columns]
) -> Columns:
    """Return the columns that `compute` gives for `size` cases, flat and in the cases' order.

    Neighbouring cases that differ only in the `varying` columns share a path. `compute` is handed
    the columns of some paths, and their count. There the varying ones have a column for each path
    and a row for each of its cases, and so may the results. A number that `compute` gives for only
    some of the chunks is NaN in the others.
    """
    starts, width = _paths(given, size, varying)
    ends = np.append(starts[1:], size)
    months = np.broadcast_to(take(given["month"], starts), starts.shape)
    order = np.argsort(months, kind="stable")  # so that a chunk needs the maps of few months

    results: Columns = {}
    for chunk in chunks(len(starts), min(CHUNK_CELLS // width, CHUNK_PATHS)):
        paths = order[chunk]
        # A path with fewer cases than the others repeats its last.
        cells = np.minimum(starts[paths] + np.arange(width)[:, None], ends[paths] - 1)
        part = {
            name: take(column, cells if name in varying else cells[0])
            for name, column in given.items()
        }
        part["freq_mhz"] = np.broadcast_to(part["freq_mhz"], cells.shape)
        for name, values in compute(part, len(paths)).items():
            if name not in results:
                results[name] = np.full(
                    size, np.nan if values.dtype.kind == "f" else 0, values.dtype
                )
            results[name][cells] = values
    return results


def _paths(given: Columns, size: int, varying: Collection[str]) -> tuple[Array, int]:
    """Return the first case of each path, and the most cases that any path has.

    That number is the mean length of the runs of like cases. A longer run counts as several paths.
    """
    starts_run = np.zeros(size, bool)
    starts_run[:1] = True
    for name, column in given.items():
        if name not in varying and column.size > 1:
            starts_run[1:] |= column[1:] != column[:-1]
    run_starts = np.flatnonzero(starts_run)
    mean_length = int(np.ceil(size / max(len(run_starts), 1)))
    width = min(max(mean_length, 1), MOST_CASES_A_PATH)
    place_in_run = np.arange(size) - run_starts[np.cumsum(starts_run) - 1]
    return np.flatnonzero(place_in_run % width == 0), width
