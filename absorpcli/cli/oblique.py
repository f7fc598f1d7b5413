from absorpcli.cli.options import LISTING, PATH, PREDICTING, RAY, SUN, WHEN, Options, takes


@takes(*WHEN, "at", *PATH, *RAY, *SUN, "freq_mhz", "fv_mhz", "cos_chi", *LISTING, *PREDICTING)
def oblique(options: Options) -> None:
    """Absorption over a distance or between two places.

    With no options: now, over 500-1500 km for each vertical frequency of the table; a table fitted to a
    circuit gives that circuit. Name a place and the earth is curved, and the ray is the strongest one. Options
    shown with "..." take lists (80m,40m) and ranges (500..1500/100), and may be repeated.

    \b
    Examples:
      absorpcli oblique --month oct --rz 0 --distance 500..1500/100
      absorpcli oblique --tx 19.1,72.9 --rx 28.6,77.2 --freq 7.1 --hour all
    """
    from absorpcli.cli.run import Run

    Run("oblique", options).write()
