"""How far models are from observations."""

import contextlib
from collections.abc import Sequence

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.absorption import evaluate
from absorpcli.engine.choice import COS_CHI_MODELS
from absorpcli.engine.setup import Setup
from absorpcli.errors import InputError
from absorpcli.fitting.groups import Groups
from absorpcli.inputs.dates import MONTH_0, calendar
from absorpcli.inputs.names import MODELS, SECTIONS
from absorpcli.inputs.values import choice
from absorpcli.logs.observations import Observations, settle_observations

SCORE_COLUMNS = ("model", "rows", "bias_db", "rms_db", "max_db")


def compare_models(
    log: Observations, models: Sequence[str], by: Sequence[str], setup: Setup
) -> tuple[Columns, Columns]:
    """The scores, and each model's predictions. With no model named, all that suit the log and give a value."""
    if clash := set(by) & set(SCORE_COLUMNS):
        raise InputError(f"the scores have a column {min(clash)} of their own; rename the file's", "by")
    size, predicted_db = len(log.lines), {}
    with log.locating_errors():
        given = settle_observations(log, setup)
        usable = COS_CHI_MODELS if "cos_chi" in given else MODELS
        usual = [model for model in usable if model not in SECTIONS or getattr(setup.station, model)]
        for model in [choice("model", name, MODELS) for name in models] or usual:
            columns = evaluate(given, size, model, setup)
            if not np.isnan(columns["absorption_db"]).all():
                predicted_db[model] = columns["absorption_db"]
            elif models:
                raise InputError(f"{model} has no value for any of these observations ({columns['note'][0]})", "model")
    labels = {name: log.labels[name] if name in log.labels else _time_labels(given, name) for name in by}
    labels = {name: np.broadcast_to(texts, size) for name, texts in labels.items()}
    return _score(log.observed_db, predicted_db, labels), predicted_db


def _score(observed_db: Array, predicted_db: Columns, labels: Columns) -> Columns:
    """A row for each model in each group of equal labels, over the observations for which it has a value."""
    keys = [_ranks(column) for column in labels.values()]
    parts = []
    for number, (model, values_db) in enumerate(predicted_db.items()):
        rows = np.flatnonzero(~np.isnan(values_db))
        groups = Groups(np.zeros(len(rows)), *(key[rows] for key in keys))
        error_db, count = (values_db - observed_db)[rows], len(groups.count)
        errors = groups.mean(error_db), np.sqrt(groups.mean(error_db**2)), groups.quantiles(np.abs(error_db), 1)[0]
        parts.append((rows[groups.first], np.full(count, number), np.full(count, model, object), groups.count, *errors))
    first, numbers, *columns = map(np.concatenate, zip(*parts, strict=True))
    order = np.lexsort([numbers, *(key[first] for key in reversed(keys))])
    split = {name: column[first[order]] for name, column in labels.items()}
    return split | {name: column[order] for name, column in zip(SCORE_COLUMNS, columns, strict=True)}


def _time_labels(given: Columns, name: str) -> Array:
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
