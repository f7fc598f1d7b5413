from absorpcli.cli.options import LOGS, OBSERVING, STATION, WRITING, Options, takes


@takes(*OBSERVING, "models", *STATION, "by", "drop_outliers", *WRITING, "plot", "x", file=LOGS)
def compare(options: Options) -> None:
    """Score each model against observations.

    The bias is predicted minus observed. A model is scored on the rows for which it has a value.

    \b
    Examples:
      absorpcli compare log.csv --at 52.1,5.2 --drop-outliers
      absorpcli compare beacon.csv --level Vpk --tx DN70 --rx FN20 --by hour
    """
    from absorpcli.cli.observing import run_compare

    run_compare(options)
