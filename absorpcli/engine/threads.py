"""A long run's chunks, computed two at a time.

NumPy lets go of Python's lock while it computes, so a second thread gains about a third. More would
mostly wait for the lock, and each would hold a chunk in memory.
"""

import contextlib
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import numpy as np

Part = TypeVar("Part")
Result = TypeVar("Result")

_KEPT_BYTES = 28_000_000


def usable_cores() -> list[int]:
    """Return the numbers of the cores on which this thread may run."""
    if hasattr(os, "sched_getaffinity"):
        return sorted(os.sched_getaffinity(0))
    return list(range(os.cpu_count() or 1))


def map_on_threads(compute: Callable[[Part], Result], parts: Sequence[Part]) -> Iterator[Result]:
    """Yield the result of each part in order. After an error or Ctrl-C, no further part starts."""
    if len(parts) > 1:
        _keep_freed_memory()
    cores = usable_cores()
    if len(parts) < 2 or len(cores) < 2:
        yield from map(compute, parts)
        return
    import queue  # concurrent.futures would take five times as long to load

    half = len(cores) // 2
    outcomes = queue.SimpleQueue[Result | BaseException]()
    is_over = threading.Event()

    def compute_every_second_part() -> None:
        try:
            _run_on(cores[half:])
            _keep_freed_memory()
            for part in parts[1::2]:
                if not is_over.is_set():
                    outcomes.put(compute(part))
        except BaseException as error:
            outcomes.put(error)

    try:
        threading.Thread(target=compute_every_second_part).start()
        _run_on(cores[:half])
        for number, part in enumerate(parts):
            outcome = outcomes.get() if number % 2 else compute(part)
            if isinstance(outcome, BaseException):
                raise outcome
            yield outcome
    finally:
        is_over.set()
        _run_on(cores)


def _run_on(cores: Sequence[int]) -> None:
    """Keep the calling thread to these cores, where the system allows that.

    Two threads that hand a lock to and fro look to Linux as if they took turns, and it then often
    leaves both on one core.
    """
    if hasattr(os, "sched_setaffinity"):
        with contextlib.suppress(OSError):
            os.sched_setaffinity(0, cores)


def _keep_freed_memory() -> None:
    """Have the C library keep the memory that one step frees for the next, in large pages.

    glibc hands freed memory back to the system, and taking it again page by page costs a tenth of a
    run. Freeing the first of these blocks makes it keep twice that much. The second then comes from
    the thread's own store, for which NumPy asks for large pages. Neither block is ever touched.
    """
    for _ in range(2):
        np.empty(_KEPT_BYTES, np.uint8)
