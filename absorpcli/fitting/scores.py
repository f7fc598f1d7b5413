"""How far models are from observations."""

import contextlib
from collections.abc import Sequence

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.absorption import COS_CHI_MODELS, evaluate
from absorpcli.engine.results import Prediction
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.fitting.group_stats import Groups
from absorpcli.fitting.prepare import Evidence, Outliers, settle_observations
from absorpcli.inputs.output_names import MODELS, SECTIONS
from absorpcli.inputs.times import MONTH_0, calendar
from absorpcli.inputs.values import choice
from absorpcli.logs.observations import Observations

SCORE_COLUMNS = ("model", "rows", "bias_db", "rms_db", "max_db")
OUTLIERS_NAMED = 5


class Scores(Prediction):
    """The columns of `compare`, with a row for each model and group; and what was found in the log."""

    def __init__(
        self,
        log: Observations,
        models: Sequence[str],
        by: Sequence[str],
        drop_outliers: bool,
        settings: Settings,
    ) -> None:
        """With no model named, all that suit the log and give a value are scored."""
        if clash := set(by) & {*SCORE_COLUMNS, "offset_db", "above_muf_rows"}:
            raise InputError(
                f"the scores have a column {min(clash)} of their own; rename the file's", "by"
            )
        size, is_level = len(log.lines), log.measure != "observed_db"
        with log.locating_errors():
            given = settle_observations(log, settings)
            self.predicted_db = _predictions(given, log, models, settings)
            outliers, used = _screen(given, log, settings)
        self.skipped, self.above_muf = log.skipped, size - int(used.sum())
        self.outliers = outliers.listed(log)
        self.outlier_remarks = outliers.remarks(log, OUTLIERS_NAMED, kept=not drop_outliers)
        used[outliers.rows] = not drop_outliers
        self.observed_db, self.inputs, self.observations = log.values_db, given, int(used.sum())

        offsets_db = {}
        for model, values_db in list(self.predicted_db.items()):
            values_db[~used] = np.nan
            if np.isnan(values_db).all():
                del self.predicted_db[model]
            elif (
                is_level
            ):  # one offset for the whole log, so that the groups' biases can be compared
                offsets_db[model] = np.nanmean(log.values_db - values_db)
                values_db += offsets_db[model]
        if not self.predicted_db:
            raise InputError("no model has a value for the rows that are left", "model")
        labels = {
            name: log.labels[name] if name in log.labels else _time_labels(given, name)
            for name in by
        }
        columns = _score(
            log.values_db,
            self.predicted_db,
            {k: np.broadcast_to(v, size) for k, v in labels.items()},
        )
        if is_level:
            columns["offset_db"] = np.array([offsets_db[model] for model in columns["model"]])
            columns["above_muf_rows"] = np.full(len(columns["model"]), self.above_muf)
        super().__init__(columns, columns["model"].shape, (), {})

    def __repr__(self) -> str:
        return f"Scores(model={self.model}, rms_db={np.round(self.rms_db, 2)})"


def _predictions(
    given: Columns, log: Observations, models: Sequence[str], settings: Settings
) -> Columns:
    usable = COS_CHI_MODELS if "cos_chi" in given else MODELS
    usual = [model for model in usable if model not in SECTIONS or getattr(settings.site, model)]
    predicted_db = {}
    for model in [choice("model", name, MODELS) for name in models] or usual:
        if log.measure == "observed_db":
            columns = evaluate(given, len(log.lines), settings.with_model(model))
            values_db, note = columns["absorption_db"], f" ({columns['note'][0]})"
        else:
            from absorpcli.fitting.fit_level import link_levels

            values_db, note = link_levels(given, log, settings.with_model(model))["level_db"], ""
        if not np.isnan(values_db).all():
            predicted_db[model] = values_db
        elif models:
            raise InputError(f"{model} has no value for any of these observations{note}", "model")
    return predicted_db


def _screen(given: Columns, log: Observations, settings: Settings) -> tuple[Outliers, Array]:
    """The gross outliers, as `fit` finds them; and the rows that can be scored at all."""
    if log.measure == "observed_db":
        evidence = Evidence(dict(given), log.values_db, settings.site)
        given["cos_chi"] = evidence.columns["sun"]
        return evidence.outliers(), np.ones(len(log.lines), bool)
    from absorpcli.fitting.fit_level import level_outliers, link_levels, usable_rows

    link = link_levels(given, log, settings.with_model("auto"))
    return level_outliers(log.values_db, link["level_db"], usable_rows(link, log)), link["usable"]


def _score(observed_db: Array, predicted_db: Columns, labels: Columns) -> Columns:
    """A row for each model in each group of equal labels, over the observations for which it has a value."""
    keys = [_ranks(column) for column in labels.values()]
    parts = []
    for number, (model, values_db) in enumerate(predicted_db.items()):
        rows = np.flatnonzero(~np.isnan(values_db))
        groups = Groups(np.zeros(len(rows)), *(key[rows] for key in keys))
        error_db, count = (values_db - observed_db)[rows], len(groups.count)
        errors = (
            groups.mean(error_db),
            np.sqrt(groups.mean(error_db**2)),
            groups.quantiles(np.abs(error_db), 1)[0],
        )
        parts.append(
            (
                rows[groups.first],
                np.full(count, number),
                np.full(count, model, object),
                groups.count,
                *errors,
            )
        )
    first, numbers, *columns = map(np.concatenate, zip(*parts, strict=True))
    order = np.lexsort([numbers, *(key[first] for key in reversed(keys))])
    split = {name: column[first[order]] for name, column in labels.items()}
    return split | {
        name: column[order] for name, column in zip(SCORE_COLUMNS, columns, strict=True)
    }


def _time_labels(given: Columns, name: str) -> Array:
    """The year, month or whole hour of settled cases, as text."""
    if name not in ("year", "month", "hour"):
        raise InputError("arrays can be split only by year, month or hour", "by")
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
