from absorpcli.cli.options import PREDICTING, SUN, WHEN, Options, takes
from absorpcli.errors import InputError


@takes(*WHEN, "at", *SUN, "freq_mhz", *PREDICTING)
def diurnal(options: Options) -> None:
    """Vertical absorption through a day, as a curve.

    With no options: today at the table's station, hours 0-23; a station's model asked for by name shows the hours
    that it covers. Options shown with "..." take lists (jan,apr) and ranges (8..17/0.5), and may be repeated.

    \b
    Examples:
      absorpcli diurnal --at IO91 --tz Europe/London --freq 160m,80m,40m
      absorpcli diurnal --month jan,apr,jul,oct --rz 13,93 --plot days.png
    """
    from absorpcli.cli.run import Run

    if any(":" in date or date.lower() == "now" for date in options.texts.get("date", ())):
        raise InputError("a day's curve needs a date without a time; give the hours with --hour", "date")
    Run("diurnal", options).write()
