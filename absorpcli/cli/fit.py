from absorpcli.cli.options import LOGS, OBSERVING, Options, takes


@takes(*OBSERVING, "method", "name", "drop_outliers", "output", "plot", "x", file=LOGS)
def fit(options: Options) -> None:
    """Make a coefficient table from observations.

    Options fill in the columns that the file lacks. The report goes to stdout; with no --output the table
    does, and the report goes to stderr.

    \b
    Examples:
      absorpcli fit log.csv --at 52.1,5.2 --output debilt.yaml
      absorpcli fit beacon.csv --level Vpk --tx DN70 --rx FN20 --output mine.yaml
      absorpcli diurnal --coefficients debilt.yaml
    """
    from absorpcli.cli.observing import run_fit

    run_fit(options)
