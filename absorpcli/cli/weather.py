import typer

from absorpcli.cli.options import WRITING, GroupedCommand, Options, takes

weather = typer.Typer(help="Show the X-rays, protons and Kp in use, or refresh them.", rich_markup_mode=None)


@weather.command("show", cls=GroupedCommand)
@takes("date", "days", "hour", "utc_offset", "weather", *WRITING)
def show(options: Options) -> None:
    """Show the readings that hold at a time.

    With no options: now, from the local copy. A date alone gives every hour. A reading that is missing or too old
    is empty.

    \b
    Examples:
      absorpcli weather show
      absorpcli weather show --date today --hour 0..6
    """
    from absorpcli.cli.showing import show_weather

    show_weather(options)


@weather.command("update", cls=GroupedCommand)
@takes("url", "timeout_s")
def update(options: Options) -> None:
    """Fetch X-rays, protons and Kp from NOAA into the local copy.

    A failed update keeps the old copy, and a good one prints nothing unless on a terminal. The copy is in the
    user's cache folder, or in ABSORPCLI_CACHE_DIR. --weather latest reads it.

    \b
    Examples:
      absorpcli weather update
      absorpcli weather update --timeout 30
    """
    from absorpcli.cli.showing import update_copy

    update_copy("weather", options)
