"""How far models are from observations."""

import contextlib

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.dates import MONTH_0, calendar
from absorpcli.errors import InputError
from absorpcli.fitting.groups import Groups

SCORE_COLUMNS = ("model", "rows", "bias_db", "rms_db", "max_db")


def score(observed_db: Array, predicted_db: Columns, labels: Columns) -> Columns:
    """A row for each model in each group of equal labels, over the observations for which it has a value."""
    keys = [_ranks(column) for column in labels.values()]
    parts = []
    for number, (model, values_db) in enumerate(predicted_db.items()):
        rows = np.flatnonzero(~np.isnan(values_db))
        groups, error_db = (Groups(np.zeros(len(rows)), *(key[rows] for key in keys)), (values_db - observed_db)[rows])
        first, count = rows[groups.first], len(groups.count)
        largest_db = groups.quantiles(np.abs(error_db), 1)[0]
        scores = (
            np.full(count, model, object),
            groups.count,
            groups.mean(error_db),
            np.sqrt(groups.mean(error_db**2)),
            largest_db,
        )
        parts.append((first, np.full(count, number), *scores))
    first, numbers, *columns = map(np.concatenate, zip(*parts, strict=True))
    order = np.lexsort([numbers, *(key[first] for key in reversed(keys))])
    split = {name: column[first[order]] for name, column in labels.items()}
    return split | {name: column[order] for name, column in zip(SCORE_COLUMNS, columns, strict=True)}


def time_labels(given: Columns, name: str) -> Array:
    """The year, month or whole hour of settled cases, as text."""
    if np.isnan(given["date" if name == "year" else name]).any():
        raise InputError(f"the observations have no {name}", "by")
    values = 1970 + (calendar(given["date"])[0] + MONTH_0) // 12 if name == "year" else given[name]
    return np.floor(values).astype(int).astype(str).astype(object)


def _ranks(labels: Array) -> Array:
    """Numbers go in rising order, and anything else in the order in which it first appears."""
    distinct = list(dict.fromkeys(labels.tolist()))
    with contextlib.suppress(ValueError):
        distinct = sorted(distinct, key=float)
    rank = {label: number for number, label in enumerate(distinct)}
    return np.array([rank[label] for label in labels.tolist()])
