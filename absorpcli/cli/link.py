from absorpcli.cli.options import LINKING, Options, takes


@takes(*LINKING)
def link(options: Options) -> None:
    """Which band gets through, and at which hour.

    It gives the MUF, the loss, the signal-to-noise ratio and the chance of an opening. With only the two ends:
    today, every hour, on the ten amateur bands. Options shown with "..." take lists and ranges, and may be repeated.

    \b
    Examples:
      absorpcli link --tx IO91 --rx FN20
      absorpcli link --tx JO62 --rx QF56 --long-path --mode cw --power 400
      absorpcli link --tx JO62 --rx JN58 --hour 12 --freq 40m
    """
    from absorpcli.cli.run import Run

    Run("link", options).write()
