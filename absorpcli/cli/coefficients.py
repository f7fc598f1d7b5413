from absorpcli.cli.options import STATION, WRITING, Options, takes


@takes("section", *STATION, *WRITING, "plot", "x")
def coefficients(options: Options) -> None:
    """Show the coefficient table in use.

    It has a row for each month and hour, with a and b of L = a (1 + b Rz). With --model zenith it has one for each
    month and frequency, with L0 and n of L = L0 cos^n χ. --plot draws b through the day, as the paper's Fig. 3 does.

    \b
    Examples:
      absorpcli coefficients --plot fig3.png
      absorpcli coefficients --model zenith
    """
    from absorpcli.cli.showing import show_coefficients

    show_coefficients(options)
