from absorpcli.cli.options import LINKING, Options, takes


@takes(*LINKING)
def window(options: Options) -> None:
    """The lowest, best and highest usable frequency.

    With only the two ends: today, every hour. --freq lists the bands from which the best is chosen; the default is
    the ten amateur bands. Options shown with "..." take lists and ranges, and may be repeated.

    \b
    Examples:
      absorpcli window --tx JO62 --rx JN58
      absorpcli window --tx JO62 --rx JN58,IO91 --days 7 --freq 80m,40m,20m --output plan.csv
    """
    from absorpcli.cli.run import Run

    Run("window", options).write()
