from absorpcli.cli.options import LISTING, PREDICTING, SUN, WHEN, Options, takes


@takes(*WHEN, "at", *SUN, "freq_mhz", "cos_chi", *LISTING, *PREDICTING)
def predict(options: Options) -> None:
    """Absorption straight up and down, at any place and time.

    With no options: now, in the paper's setting, which is Ahmedabad on UTC+5 and 2.2 MHz. Name a place and the clock
    is UTC. A date or month alone means noon. Options shown with "..." take lists (jan,apr) and ranges (8..17,
    0..200/10), and may be repeated.

    \b
    Examples:
      absorpcli predict --month apr --hour 12 --rz 100
      absorpcli predict --month all --rz 0,100 --freq 1.8
      absorpcli predict --at IO91 --freq 80m --columns absorption_db --no-header
    """
    from absorpcli.cli.run import Run

    Run("predict", options).write()
