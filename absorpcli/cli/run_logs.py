"""What `fit` and `compare` do, from their options and logs to their output."""

import sys

from absorpcli.batches.batch import Sheet
from absorpcli.batches.sweep import Sweep
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output
from absorpcli.cli.run_predict import chosen_file_options, chosen_settings
from absorpcli.cli.stderr import advise, explained_by, progress
from absorpcli.errors import Advice, AdviceList
from absorpcli.fitting.fit_site import Fit, fit_site
from absorpcli.fitting.fitted_days import fitted_days
from absorpcli.fitting.scores import Scores
from absorpcli.logs.observations import Observations, read_observations
from absorpcli.logs.rows import without_formulas
from absorpcli.render.plot.scores import plot_scores
from absorpcli.render.text.fit_report import fit_report, left_out
from absorpcli.render.text.page import Page


def run_fit(options: Options) -> None:
    """Fit a table to the logs, and write it with its report."""
    output = Output(options)
    with progress("fitting"):
        settings = chosen_settings(options)
        log = _read_logs(options, settings.advice)
        with explained_by(settings.advice):
            fit = fit_site(log, options.method, settings, options.name, options.drop_outliers)
    advise(settings.advice)
    if options.plot:
        _plot_fit(fit, options.x, options.plot)
    output.write([fit.to_yaml()])

    report_stream = sys.stderr if output.path is None else sys.stdout  # not where the table went
    if report_stream:
        page = Page(report_stream.fileno() if report_stream.isatty() else None)
        fit_report(page, fit)
        report_stream.write(page.text())


def run_compare(options: Options) -> None:
    """Score the models on the logs, and write the scores."""
    output = Output(options)
    with progress("comparing"):
        settings = chosen_settings(options)
        log = _read_logs(options, settings.advice)
        with explained_by(settings.advice):
            scores = Scores(log, options.models, options.by, options.drop_outliers, settings)
    advise(settings.advice)
    if options.plot:
        title = f"Models against {log.name}"
        plot_scores(
            log.values_db, scores.predicted_db, scores.inputs, options.x, title, options.plot
        )
    _write_scores(scores, log, options, output)


def _read_logs(options: Options, advice: AdviceList) -> Observations:
    sweep = Sweep(options.texts, 0, advice)
    reading = chosen_file_options(options)
    return read_observations(
        options.files,
        sweep.single(),
        reading,
        advice,
        options.level_column,
        options.snr,
        options.by,
    )


def _plot_fit(fit: Fit, x: str | None, path: str) -> None:
    predicted_db = {
        f"{fit.preferred}, cross-validated": fit.predicted_db,
        "default": fit.default_db,
    }
    days = fitted_days(fit) if "time_days" in fit.inputs else None
    plot_scores(fit.observed_db, predicted_db, fit.inputs, x, f"Fit of {fit.name}", path, days)


def _write_scores(scores: Scores, log: Observations, options: Options, output: Output) -> None:
    """Write the scores. What was left out stands beneath a table, or else goes to stderr."""
    is_level = log.measure != "observed_db"
    above_muf = scores.above_muf if is_level else None
    dropped = len(scores.outliers) if options.drop_outliers else None
    counts = f"{scores.observations} observations; {left_out(log.skipped, above_muf, dropped)}"
    beneath = [f"{counts}. The bias is predicted minus observed."]
    if is_level:
        beneath.append("Each model's offset_db is added to it first.")
    beneath += scores.outlier_remarks

    # The groups of --by are the user's own text, which a sheet holds as a list.
    guards_text = output.format == "csv" and any(file.rows.is_workbook for file in log.files)
    as_text = without_formulas if guards_text else list
    columns = [
        as_text(column.tolist()) if name in options.by else column
        for name, column in scores.columns.items()
    ]
    output.write_sheet(Sheet(list(scores.columns), columns), beneath, numeric=options.by)
    if output.format == "table":
        return
    if log.skipped or above_muf or dropped:
        advise([Advice(counts)])
    if scores.outlier_remarks:
        advise([Advice(". ".join(scores.outlier_remarks), urgent=not dropped)])
