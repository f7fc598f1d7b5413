"""--min-chance: only the rows that are likely enough."""

from collections.abc import Iterable, Iterator

import numpy as np

from absorpcli.arrays import Array
from absorpcli.batches.batch import Batch
from absorpcli.inputs.results import RESULTS
from absorpcli.inputs.values import per_cent


def parse_min_chance(given: str | float | None) -> float | None:
    """Read the option's per cent, with or without its sign. It is None if it is not given."""
    return None if given is None else per_cent("min-chance", str(given))


def is_likely(chance_pct: Array, least_pct: float) -> Array:
    """Return which chances are at least this high as they are written, so that 49.96 is 50."""
    decimals = RESULTS["chance_pct"].decimals
    assert decimals is not None
    return np.asarray(np.floor(chance_pct * 10**decimals + 0.5) / 10**decimals >= least_pct)


def likely_batches(batches: Iterable[Batch], least_pct: float) -> Iterator[Batch]:
    """Yield the rows with at least this chance. If there are none, yield one empty batch."""
    has_rows = False
    kept = None
    for batch in batches:
        chance_pct = batch.results.get("chance_pct", np.empty(0))  # an empty file has no results
        kept = batch.rows(np.flatnonzero(is_likely(chance_pct, least_pct)))
        if kept.sheet.size:
            has_rows = True
            yield kept
    if kept and not has_rows:
        yield kept
