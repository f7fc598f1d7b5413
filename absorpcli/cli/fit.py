import sys

from absorpcli.cli.options import OBSERVING, Options, takes


@takes(*OBSERVING, "method", "output", "plot", file="CSV with the input columns and observed_db, or - for stdin.")
def fit(options: Options) -> None:
    """Make a coefficient table from observations.

    Options fill in the columns that the file lacks. The report goes to stdout; with no --output the table
    does, and the report goes to stderr.

    \b
    Examples:
      absorpcli fit log.csv --at 52.1,5.2 --output debilt.yaml
      absorpcli diurnal --coefficients debilt.yaml
    """
    from absorpcli import api
    from absorpcli.cli.output import Output, save_plot
    from absorpcli.cli.progress import progress
    from absorpcli.cli.sweep import Sweep
    from absorpcli.render import plot
    from absorpcli.render.page import Page
    from absorpcli.render.report import fit_report

    output = Output(options)
    kind = plot.plot_format(options["plot"]) if "plot" in options else None
    with progress("fitting"):
        keywords = Sweep(options, 0).single()
        table = api.fit(options["file"], method=options.get("method"), indices=options.get("indices"), **keywords)
    if kind:
        predicted_db = {f"{table.preferred}, cross-validated": table.predicted_db, "default": table.default_db}
        save_plot(
            options["plot"], plot.observed_over_predicted(table.observed_db, predicted_db, f"Fit of {table.name}", kind)
        )
    output.write([table.to_yaml()])

    if stream := sys.stderr if output.path is None else sys.stdout:
        page = Page(stream.fileno() if stream.isatty() else None)
        fit_report(page, table)
        stream.write(page.text())
