"""What `fit` and `compare` do: from options and a log to output."""

import sys

from absorpcli.batches.sheet import Sheet
from absorpcli.batches.sweep import Sweep
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output
from absorpcli.cli.progress import progress
from absorpcli.cli.run import chosen_setup
from absorpcli.fitting.procedure import fit_station
from absorpcli.fitting.scores import compare_models
from absorpcli.logs.observations import Observations, read_observations
from absorpcli.render import plot
from absorpcli.render.page import Page
from absorpcli.render.report import fit_report


def run_fit(options: Options) -> None:
    output = Output(options)
    with progress("fitting"):
        fit = fit_station(_read(options), options.method, chosen_setup(options))
    if options.plot:
        predicted_db = {f"{fit.preferred}, cross-validated": fit.predicted_db, "default": fit.default_db}
        plot.observed_over_predicted(fit.observed_db, predicted_db, f"Fit of {fit.name}", options.plot)
    output.write([fit.to_yaml()])
    if stream := sys.stderr if output.path is None else sys.stdout:
        page = Page(stream.fileno() if stream.isatty() else None)
        fit_report(page, fit)
        stream.write(page.text())


def run_compare(options: Options) -> None:
    output = Output(options)
    with progress("comparing"):
        log = _read(options)
        scores, predicted_db = compare_models(log, options.models, options.by, chosen_setup(options))
    if options.plot:
        plot.observed_over_predicted(log.observed_db, predicted_db, f"Models against {log.name}", options.plot)

    counts = f"{len(log.lines)} observations; {log.skipped} skipped as blank or missing"
    sheet = Sheet(list(scores), [column.tolist() if name in options.by else column for name, column in scores.items()])
    output.write_sheet(sheet, [f"{counts}. The bias is predicted minus observed."], numeric=options.by)
    if log.skipped and output.format != "table" and sys.stderr and sys.stderr.isatty():
        print(counts, file=sys.stderr)


def _read(options: Options) -> Observations:
    assert options.file is not None
    return read_observations(options.file, Sweep(options.texts, 0).single(), options.by)
