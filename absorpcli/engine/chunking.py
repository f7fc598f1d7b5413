"""Cases gathered by path, and computed a chunk at a time.

Most of a ray's work depends only on the path and the moment, so it is done once for all bands.

A long run computes two chunks at a time. NumPy lets go of Python's lock while it computes, so a
second thread gains about a third. More would mostly wait for the lock, and each would hold a chunk
in memory. The chunks are the same however many cores there are, and so are the results.
"""

import itertools
import math
import os
import threading
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import TypeVar

import numpy as np

from absorpcli.arrays import Array, Columns, take

Part = TypeVar("Part")
Result = TypeVar("Result")

# Larger chunks take more memory. On smaller ones, threads lose more in handing over Python's lock
# than they gain.
CHUNK_PATHS = 4500
CHUNK_CELLS = 32_000  # paths times frequencies
ONLY_F_RAYS_KM = 5000  # no other kind of ray carries a longer path
LONG_PATH_KM = 14_000  # a longer path has so many hops that it counts as more than one
MOST_CASES_A_PATH = 400


def by_path(
    given: Columns,
    size: int,
    varying: Collection[str],
    compute: Callable[[Columns, int], Columns],
    chunk_paths: int = CHUNK_PATHS,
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
    distance_km = np.broadcast_to(take(given.get("distance_km", np.zeros(1)), starts), starts.shape)
    # In this order a chunk needs the maps of few months, and most chunks need only the F rays.
    order = np.lexsort((months, distance_km > ONLY_F_RAYS_KM))

    def compute_chunk(chunk: slice) -> tuple[Array, Columns]:
        paths = order[chunk]
        # A path with fewer cases than the others repeats its last.
        cells = np.minimum(starts[paths] + np.arange(width)[:, None], ends[paths] - 1)
        part = {
            name: take(column, cells if name in varying else cells[0])
            for name, column in given.items()
        }
        if "freq_mhz" in varying:
            part["freq_mhz"] = np.broadcast_to(part["freq_mhz"], cells.shape)
        return cells, compute(part, len(paths))

    results: Columns = {}
    work = np.maximum(distance_km[order] / LONG_PATH_KM, 1)
    parts = _even_chunks(work, min(CHUNK_CELLS // width, chunk_paths))
    for cells, columns in map_on_threads(compute_chunk, parts):
        for name, values in columns.items():
            if name not in results:
                results[name] = _blank_column(size, values)
            results[name][cells] = values
    return results


def _even_chunks(work: Array, most_work: int) -> list[slice]:
    """Return chunks of equal work: one, or an even number, so that two threads finish together."""
    done = np.cumsum(work)
    if not len(done):
        return []
    count = math.ceil(done[-1] / most_work)
    if count > 1:
        count += count % 2
    edges = [0, *np.searchsorted(done, done[-1] * np.arange(1, count) / count).tolist(), len(done)]
    return [slice(start, stop) for start, stop in itertools.pairwise(edges) if stop > start]


def _blank_column(size: int, like: Array) -> Array:
    if like.dtype.kind == "f":
        return np.full(size, np.nan)
    return np.empty(size, like.dtype)


def _paths(given: Columns, size: int, varying: Collection[str]) -> tuple[Array, int]:
    """Return the first case of each path, and the width: the number of cases for each path.

    The width is the mean length of the runs of like cases, up to 400. A longer run counts as
    several paths.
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


def usable_cores() -> int:
    """Return the number of cores on which this thread may run."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def map_on_threads(compute: Callable[[Part], Result], parts: Sequence[Part]) -> Iterator[Result]:
    """Yield the result of each part in order. After an error or Ctrl-C, no further part starts."""
    if len(parts) < 2 or usable_cores() < 2:
        yield from map(compute, parts)
        return
    import queue  # concurrent.futures would take five times as long to load

    outcomes = queue.SimpleQueue[Result | BaseException]()
    is_over = threading.Event()

    def compute_every_second_part() -> None:
        try:
            for part in parts[1::2]:
                if not is_over.is_set():
                    outcomes.put(compute(part))
        except BaseException as error:
            outcomes.put(error)

    try:
        threading.Thread(target=compute_every_second_part).start()
        for number, part in enumerate(parts):
            outcome = outcomes.get() if number % 2 else compute(part)
            if isinstance(outcome, BaseException):
                raise outcome
            yield outcome
    finally:
        is_over.set()
