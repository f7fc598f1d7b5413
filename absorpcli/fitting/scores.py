"""The whole of `compare`: each model's bias, RMS error and largest error against a log."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.absorption import COS_CHI_MODELS, evaluate
from absorpcli.engine.results import Prediction
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.fitting.group_stats import Groups
from absorpcli.fitting.outliers import Outliers
from absorpcli.fitting.prepare import Evidence, complete_observations
from absorpcli.inputs.output_names import MODELS, SECTIONS
from absorpcli.inputs.times import MONTH_0, calendar
from absorpcli.inputs.values import choice
from absorpcli.logs.observations import Observations

SCORE_COLUMNS = ("model", "rows", "bias_db", "rms_db", "max_db")
LEVEL_COLUMNS = ("offset_db", "above_muf_rows")  # added for a log of levels or SNRs
OUTLIERS_NAMED = 5


class Scores(Prediction):
    """The result of `compare`: a row for each model, in each group of observations.

    The columns are attributes, as in a `Prediction`: first those of `by`, and then `model`, `rows`,
    `bias_db` (predicted minus observed), `rms_db` and `max_db`. A log of levels or SNRs also gets
    `offset_db`, which was added to the model's predictions, and `above_muf_rows`.

    Attributes:
        observations: the number of rows that were scored
        skipped: the number that were blank or marked missing
        above_muf: the number of levels that were left out as too near the MUF, or above it
        outliers: the gross outliers, which are left out only with `drop_outliers`
        outlier_remarks: the same as sentences
        observed_db: the log's values
        predicted_db: each model's values, with NaN on a row that was not scored
        inputs: the completed input columns
    """

    def __init__(
        self,
        log: Observations,
        models: Sequence[str],
        by: Sequence[str],
        drop_outliers: bool,
        settings: Settings,
    ) -> None:
        """Score the `models`. If none is named, score all that suit the log and give a value."""
        clashes = set(by) & {*SCORE_COLUMNS, *LEVEL_COLUMNS}
        if clashes:
            problem = f"the scores have a column {min(clashes)} of their own; rename the file's"
            raise InputError(problem, "by")
        with log.locating_errors():
            given = complete_observations(log, settings)
            predicted_db = _predict_with_each(given, log, models, settings)
            outliers, is_scored = _screen(given, log, settings)

        self.skipped = log.skipped
        self.above_muf = len(log.lines) - int(is_scored.sum())
        self.outliers = outliers.listed(log)
        self.outlier_remarks = outliers.remarks(log, OUTLIERS_NAMED, kept=not drop_outliers)
        is_scored[outliers.rows] = not drop_outliers
        self.observations = int(is_scored.sum())
        self.observed_db = log.values_db
        self.predicted_db = _only_on_rows(predicted_db, is_scored)
        self.inputs = given

        offsets_db = {}
        if log.measure != "observed_db":
            # A model gets one offset for the whole log, so that the groups' biases can be compared.
            for model, values_db in self.predicted_db.items():
                offsets_db[model] = np.nanmean(log.values_db - values_db)
                values_db += offsets_db[model]
        labels = {name: _group_labels(name, log, given) for name in by}
        columns = _score_groups(log.values_db, self.predicted_db, labels)
        if offsets_db:
            columns["offset_db"] = np.array([offsets_db[model] for model in columns["model"]])
            columns["above_muf_rows"] = np.full(len(columns["model"]), self.above_muf)
        super().__init__(columns, columns["model"].shape, (), {}, later={})

    def __repr__(self) -> str:
        return f"Scores(model={self.model}, rms_db={np.round(self.rms_db, 2)})"


def _predict_with_each(
    given: Columns, log: Observations, named: Sequence[str], settings: Settings
) -> Columns:
    """Return each model's prediction of the log. A model that was named must give some value."""
    models = [choice("model", name, MODELS) for name in named] or _usual_models(given, settings)
    predicted_db = {}
    for model in models:
        if log.measure == "observed_db":
            columns = evaluate(given, len(log.lines), replace(settings, model=model))
            values_db = columns["absorption_db"]
            reason = f" ({columns['note'][0]})"
        else:
            from absorpcli.fitting.fit_level import link_levels

            values_db = link_levels(given, log, replace(settings, model=model))["level_db"]
            reason = ""
        if not np.isnan(values_db).all():
            predicted_db[model] = values_db
        elif named:
            raise InputError(f"{model} has no value for any of these observations{reason}", "model")
    return predicted_db


def _usual_models(given: Columns, settings: Settings) -> list[str]:
    """Return the models that suit the inputs, less the sections that the table lacks."""
    suitable = COS_CHI_MODELS if "cos_chi" in given else MODELS
    return [model for model in suitable if model not in SECTIONS or getattr(settings.site, model)]


def _screen(given: Columns, log: Observations, settings: Settings) -> tuple[Outliers, Array]:
    """Return the gross outliers, as `fit` finds them, and whether each row can be scored at all."""
    if log.measure == "observed_db":
        evidence = Evidence(dict(given), log.values_db, settings.site)
        given["cos_chi"] = evidence.columns["sun"]  # for a plot's axis
        return evidence.outliers(), np.ones(len(log.lines), bool)
    from absorpcli.fitting.fit_level import level_outliers, link_levels, usable_rows

    link = link_levels(given, log, replace(settings, model="auto"))
    return level_outliers(log.values_db, link["level_db"], usable_rows(link, log)), link["usable"]


def _only_on_rows(predicted_db: Columns, is_scored: Array) -> Columns:
    """Blank the other rows in place, and return the models that still have a value."""
    remaining = {}
    for model, values_db in predicted_db.items():
        values_db[~is_scored] = np.nan
        if not np.isnan(values_db).all():
            remaining[model] = values_db
    if not remaining:
        raise InputError("no model has a value for the rows that are left", "model")
    return remaining


def _group_labels(name: str, log: Observations, given: Columns) -> Array:
    """Return each row's text in the log's column `name`, or else its year, month or whole hour."""
    if name in log.labels:
        return np.broadcast_to(log.labels[name], len(log.lines))
    if name not in ("year", "month", "hour"):
        raise InputError("arrays can be split only by year, month or hour", "by")
    values = given["date" if name == "year" else name]
    if np.isnan(values).any():
        raise InputError(f"the observations have no {name}", "by")
    if name == "year":
        values = 1970 + (calendar(values)[0] + MONTH_0) // 12
    return np.broadcast_to(np.floor(values).astype(int).astype(str).astype(object), len(log.lines))


def _score_groups(observed_db: Array, predicted_db: Columns, labels: Columns) -> Columns:
    """Return a row for each model in each group of equal labels, sorted by group and then model.

    A model is scored over the observations for which it has a value.
    """
    ranks = [_ranks(column) for column in labels.values()]
    parts = []
    for model_number, (model, values_db) in enumerate(predicted_db.items()):
        rows = np.flatnonzero(~np.isnan(values_db))
        groups = Groups(np.zeros(len(rows)), *(rank[rows] for rank in ranks))
        error_db = (values_db - observed_db)[rows]
        parts.append(
            {
                "first_row": rows[groups.first],
                "model_number": np.full(len(groups.count), model_number),
                "model": np.full(len(groups.count), model, object),
                "rows": groups.count,
                "bias_db": groups.mean(error_db),
                "rms_db": np.sqrt(groups.mean(error_db**2)),
                "max_db": groups.quantiles(np.abs(error_db), 1)[0],
            }
        )
    scores = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}

    first_row = scores["first_row"]
    order = np.lexsort([scores["model_number"], *(rank[first_row] for rank in reversed(ranks))])
    label_columns = {name: column[first_row[order]] for name, column in labels.items()}
    return label_columns | {name: scores[name][order] for name in SCORE_COLUMNS}


def _ranks(labels: Array) -> Array:
    """Return each label's rank: by size if all are numbers, and otherwise by first appearance."""
    distinct = list(dict.fromkeys(labels.tolist()))
    with contextlib.suppress(ValueError):
        distinct = sorted(distinct, key=float)
    rank = {label: number for number, label in enumerate(distinct)}
    return np.array([rank[label] for label in labels.tolist()])
