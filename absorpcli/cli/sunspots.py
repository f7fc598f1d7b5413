import typer

from absorpcli.cli.options import WRITING, GroupedCommand, Options, takes

sunspots = typer.Typer(help="Show the solar index in use, or refresh it.", rich_markup_mode=None)


@sunspots.command("show", cls=GroupedCommand)
@takes("date", "days", "utc_offset", "indices", *WRITING)
def show(options: Options) -> None:
    """Show the solar index for a date, and its source.

    The column rz is on the paper's Zurich scale, and ssn on today's. With no options: today.

    \b
    Examples:
      absorpcli sunspots show
      absorpcli sunspots show --date 1978-04-15 --indices SN_ms_tot_V2.0.csv
    """
    from absorpcli.cli.showing import show_sunspots

    show_sunspots(options)


@sunspots.command("update", cls=GroupedCommand)
@takes("url", "timeout_s")
def update(options: Options) -> None:
    """Fetch sunspot numbers from NOAA into the local copy.

    A failed update keeps the old copy, and a good one prints nothing unless on a terminal. The copy is in the
    user's cache folder, or in ABSORPCLI_CACHE_DIR.

    \b
    Examples:
      absorpcli sunspots update
      absorpcli sunspots update --timeout 30
    """
    from absorpcli.cli.showing import update_copy

    update_copy("sunspots", options)
