from absorpcli.cli.options import OBSERVING, STATION, WRITING, Options, takes

_FILE = "CSV with the input columns and observed_db, or - for stdin."


@takes(*OBSERVING, "models", *STATION, "by", *WRITING, "plot", file=_FILE)
def compare(options: Options) -> None:
    """Score each model against observations.

    The bias is predicted minus observed. A model is scored on the rows for which it has a value.

    \b
    Examples:
      absorpcli compare log.csv --at 52.1,5.2
      absorpcli compare log.csv --at 52.1,5.2 --coefficients debilt.yaml --by month
    """
    from absorpcli.cli.observing import run_compare

    run_compare(options)
