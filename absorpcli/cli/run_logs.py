"""What `fit` and `compare` do: from options and logs to output."""

import sys

from absorpcli.batches.batch import Sheet
from absorpcli.batches.sweep import Sweep
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output
from absorpcli.cli.run_predict import chosen_file_options, chosen_settings
from absorpcli.cli.stderr import advise, explained_by, progress
from absorpcli.errors import Advice
from absorpcli.fitting.fit_site import fit_site
from absorpcli.fitting.scores import Scores
from absorpcli.logs.observations import Observations, read_observations
from absorpcli.render.plot.scores import plot_scores
from absorpcli.render.text.fit_report import fit_report, left_out
from absorpcli.render.text.page import Page


def run_fit(options: Options) -> None:
    output = Output(options)
    with progress("fitting"):
        log, advice = _read(options)
        with explained_by(advice):
            fit = fit_site(
                log, options.method, chosen_settings(options), options.name, options.drop_outliers
            )
    advise(advice)
    if options.plot:
        predicted_db = {
            f"{fit.preferred}, cross-validated": fit.predicted_db,
            "default": fit.default_db,
        }
        plot_scores(
            fit.observed_db,
            predicted_db,
            fit.inputs,
            options.x,
            f"Fit of {fit.name}",
            options.plot,
            fit,
        )
    output.write([fit.to_yaml()])
    if stream := sys.stderr if output.path is None else sys.stdout:
        page = Page(stream.fileno() if stream.isatty() else None)
        fit_report(page, fit)
        stream.write(page.text())


def run_compare(options: Options) -> None:
    output = Output(options)
    with progress("comparing"):
        log, advice = _read(options)
        with explained_by(advice):
            scores = Scores(
                log, options.models, options.by, options.drop_outliers, chosen_settings(options)
            )
    advise(advice)
    if options.plot:
        title = f"Models against {log.name}"
        plot_scores(
            log.values_db, scores.predicted_db, scores.inputs, options.x, title, options.plot
        )

    dropped = len(scores.outliers) if options.drop_outliers else None
    above_muf = None if log.measure == "observed_db" else scores.above_muf
    counts = f"{scores.observations} observations; {left_out(log.skipped, above_muf, dropped)}"
    outliers = scores.outlier_remarks
    columns = [
        column.tolist() if name in options.by else column for name, column in scores.columns.items()
    ]
    offset = [] if above_muf is None else ["Each model's offset_db is added to it first."]
    beneath = [f"{counts}. The bias is predicted minus observed.", *offset, *outliers]
    output.write_sheet(Sheet(list(scores.columns), columns), beneath, numeric=options.by)
    if output.format != "table":
        advise([Advice(counts)] if log.skipped or above_muf or dropped else [])
        advise([Advice(". ".join(outliers), urgent=not dropped)] if outliers else [])


def _read(options: Options) -> tuple[Observations, list[Advice]]:
    sweep, reading = Sweep(options.texts, 0), chosen_file_options(options)
    log = read_observations(
        options.files, sweep.single(), reading, options.level_column, options.snr, options.by
    )
    return log, sweep.advice + log.advice
