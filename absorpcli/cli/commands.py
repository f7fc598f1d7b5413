"""The commands: the options that each takes, its help, and the function that runs it.

A function's docstring is its command's help. Each imports its own code, so that a command waits
for nothing that it does not use. `cli/app.py` builds the command line from these declarations.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from absorpcli.cli.options import (
    DISTURBANCES,
    FREQUENCY,
    PATH,
    RADIOS,
    RAY,
    READING,
    SITE,
    SUN,
    WHEN,
    WRITING,
    Options,
)
from absorpcli.errors import InputError

Runner = Callable[[Options], None]


class Argument(NamedTuple):
    """What follows a command without a flag."""

    field: str  # of `Options`
    metavar: str
    help: str
    multiple: bool = False


class Declaration(NamedTuple):
    """A command, as the command line knows it."""

    run: Runner
    options: Sequence[str]  # keys of `OPTIONS`
    argument: Argument | None


# By the words that run them, such as "sunspots show", and in the order of the help.
DECLARATIONS: dict[str, Declaration] = {}
# The help of each first word that needs a second.
FAMILIES: Mapping[str, str] = {
    "sunspots": "Show the solar index in use, or refresh it.",
    "weather": "Show the X-rays, protons and Kp in use, or refresh them.",
}


def command(
    words: str, *options: str, argument: Argument | None = None
) -> Callable[[Runner], Runner]:
    """Declare the function below as the command that these words run."""

    def declare(run: Runner) -> Runner:
        DECLARATIONS[words] = Declaration(run, options, argument)
        return run

    return declare


_MOMENT = ("month", "date", "hour", "utc_offset")
_FROM_A_FILE = ("input", *READING, "full")
_MODEL = (*DISTURBANCES, "model", *SITE, "wave", "fl_mhz")
_PREDICTING = (*_MODEL, *WRITING, "plot", "x", "strict", "allow")
_LINKING = (*WHEN, "at", *PATH, *SUN, "freq_mhz", *RADIOS, *_FROM_A_FILE, *_PREDICTING)
_MAPPING = (
    *(*_MOMENT, "tx", "long_path", "region", "step_deg", *SUN, "freq_mhz", *RADIOS, "full"),
    *(*_MODEL, *WRITING, "plot", "strict", "allow"),
)
_OBSERVING = (
    *("at", *PATH, *RAY, *_MOMENT, *SUN, *FREQUENCY),
    *("level_column", "snr", "noise", *READING),
)
_LOGS = Argument(
    "files",
    "FILE...",
    "CSV files or workbooks with the inputs and observed_db or a level, or - for stdin.",
    multiple=True,
)


@command("link", *_LINKING)
def link(options: Options) -> None:
    """Which band gets through, and at which hour.

    It gives the MUF, the loss, the signal-to-noise ratio and the chance of an opening. With only
    the two ends: today, every hour, on the ten amateur bands. Options shown with "..." take lists
    and ranges, and may be repeated.

    \b
    Examples:
      absorpcli link --tx IO91 --rx FN20
      absorpcli link --tx JO62 --rx QF56 --long-path --mode cw --power 400
      absorpcli link --tx JO62 --rx JN58 --hour 12 --freq 40m
    """
    from absorpcli.cli.run_predict import PredictionRun

    PredictionRun("link", options).write()


@command("window", *_LINKING)
def window(options: Options) -> None:
    """The lowest, best and highest usable frequency.

    With only the two ends: today, every hour. --freq lists the bands from which the best is chosen;
    the default is the ten amateur bands. Options shown with "..." take lists and ranges, and may be
    repeated.

    \b
    Examples:
      absorpcli window --tx JO62 --rx JN58
      absorpcli window --tx JO62 --rx JN58,IO91 --days 7 --freq 80m,40m,20m --output plan.csv
    """
    from absorpcli.cli.run_predict import PredictionRun

    PredictionRun("window", options).write()


@command("map", *_MAPPING)
def world_map(options: Options) -> None:
    """Absorption over the globe, or where a station is heard.

    It shows one moment, in UTC unless --tz says otherwise. With no options: now, straight up, on 10
    MHz. With --tx it shows the chance of an opening instead, by default on 20m. A pipe gets the
    rows of predict or link.

    \b
    Examples:
      absorpcli map --freq 10 --xray X2 --plot flare.png
      absorpcli map --tx JO62 --freq 40m --mode cw --region 30,-30,72,50 --step 1
    """
    from absorpcli.cli.run_map import MapRun

    MapRun(options).write()


@command("predict", *WHEN, "at", *SUN, "freq_mhz", "cos_chi", *_FROM_A_FILE, *_PREDICTING)
def predict(options: Options) -> None:
    """Absorption straight up and down, at any place and time.

    With no options: now, in the paper's setting, which is Ahmedabad on UTC+5 and 2.2 MHz. Name a
    place and the clock is UTC. A date or month alone means noon. Options shown with "..." take
    lists (jan,apr) and ranges (8..17, 0..200/10), and may be repeated.

    \b
    Examples:
      absorpcli predict --month apr --hour 12 --rz 100
      absorpcli predict --month all --rz 0,100 --freq 1.8
      absorpcli predict --at IO91 --freq 80m --columns absorption_db --no-header
    """
    from absorpcli.cli.run_predict import PredictionRun

    PredictionRun("predict", options).write()


@command("diurnal", *WHEN, "at", *SUN, "freq_mhz", *_PREDICTING)
def diurnal(options: Options) -> None:
    """Vertical absorption through a day, as a curve.

    With no options: today at the table's station, hours 0-23; a station's model asked for by name
    shows the hours that it covers. Options shown with "..." take lists (jan,apr) and ranges
    (8..17/0.5), and may be repeated.

    \b
    Examples:
      absorpcli diurnal --at IO91 --tz Europe/London --freq 160m,80m,40m
      absorpcli diurnal --month jan,apr,jul,oct --rz 13,93 --plot days.png
    """
    from absorpcli.cli.run_predict import PredictionRun

    if any(":" in date or date.lower() == "now" for date in options.texts.get("date", ())):
        raise InputError(
            "a day's curve needs a date without a time; give the hours with --hour", "date"
        )
    PredictionRun("diurnal", options).write()


@command(
    "oblique",
    *WHEN,
    "at",
    *PATH,
    *RAY,
    *SUN,
    "freq_mhz",
    "fv_mhz",
    "cos_chi",
    *_FROM_A_FILE,
    *_PREDICTING,
)
def oblique(options: Options) -> None:
    """Absorption over a distance or between two places.

    With no options: now, over 500-1500 km for each vertical frequency of the table; a table fitted
    to a circuit gives that circuit. Name a place and the earth is curved, and the ray is the
    strongest one. Options shown with "..." take lists (80m,40m) and ranges (500..1500/100), and may
    be repeated.

    \b
    Examples:
      absorpcli oblique --month oct --rz 0 --distance 500..1500/100
      absorpcli oblique --tx 19.1,72.9 --rx 28.6,77.2 --freq 7.1 --hour all
    """
    from absorpcli.cli.run_predict import PredictionRun

    PredictionRun("oblique", options).write()


@command(
    "fit", *_OBSERVING, "method", "name", "drop_outliers", "output", "plot", "x", argument=_LOGS
)
def fit(options: Options) -> None:
    """Make a coefficient table from observations.

    Options fill in the columns that the file lacks. The report goes to stdout; with no --output the
    table does, and the report goes to stderr.

    \b
    Examples:
      absorpcli fit log.csv --at 52.1,5.2 --output debilt.yaml
      absorpcli fit beacon.csv --level Vpk --tx DN70 --rx FN20 --output mine.yaml
      absorpcli diurnal --coefficients debilt.yaml
    """
    from absorpcli.cli.run_logs import run_fit

    run_fit(options)


@command(
    "compare",
    *_OBSERVING,
    "models",
    *SITE,
    "by",
    "drop_outliers",
    *WRITING,
    "plot",
    "x",
    argument=_LOGS,
)
def compare(options: Options) -> None:
    """Score each model against observations.

    The bias is predicted minus observed. A model is scored on the rows for which it has a value.

    \b
    Examples:
      absorpcli compare log.csv --at 52.1,5.2 --drop-outliers
      absorpcli compare beacon.csv --level Vpk --tx DN70 --rx FN20 --by hour
    """
    from absorpcli.cli.run_logs import run_compare

    run_compare(options)


@command("coefficients", "section", *SITE, *WRITING, "plot", "x")
def coefficients(options: Options) -> None:
    """Show the coefficient table in use.

    It has a row for each month and hour, with a and b of L = a (1 + b Rz). With --model zenith it
    has one for each month and frequency, with L0 and n of L = L0 cos^n χ. --plot draws b through
    the day, as the paper's Fig. 3 does.

    \b
    Examples:
      absorpcli coefficients --plot fig3.png
      absorpcli coefficients --model zenith
    """
    from absorpcli.cli.run_show import show_coefficients

    show_coefficients(options)


@command("sunspots show", "date", "days", "utc_offset", "indices", *WRITING)
def sunspots_show(options: Options) -> None:
    """Show the solar index for a date, and its source.

    The column rz is on the paper's Zurich scale, and ssn on today's. With no options: today.

    \b
    Examples:
      absorpcli sunspots show
      absorpcli sunspots show --date 1978-04-15 --indices SN_ms_tot_V2.0.csv
    """
    from absorpcli.cli.run_show import show_sunspots

    show_sunspots(options)


@command("sunspots update", "url", "timeout_s")
def sunspots_update(options: Options) -> None:
    """Fetch sunspot numbers from NOAA into the local copy.

    A failed update keeps the old copy, and a good one prints nothing unless on a terminal. The copy
    is in the user's cache folder, or in ABSORPCLI_CACHE_DIR.

    \b
    Examples:
      absorpcli sunspots update
      absorpcli sunspots update --timeout 30
    """
    from absorpcli.cli.run_show import update_copy

    update_copy("sunspots", options)


@command("weather show", "date", "days", "hour", "utc_offset", "weather", *WRITING)
def weather_show(options: Options) -> None:
    """Show the readings that hold at a time.

    With no options: now, from the local copy. A date alone gives every hour. A reading that is
    missing or too old is empty.

    \b
    Examples:
      absorpcli weather show
      absorpcli weather show --date today --hour 0..6
    """
    from absorpcli.cli.run_show import show_weather

    show_weather(options)


@command("weather update", "url", "timeout_s")
def weather_update(options: Options) -> None:
    """Fetch X-rays, protons and Kp from NOAA into the local copy.

    A failed update keeps the old copy, and a good one prints nothing unless on a terminal. The copy
    is in the user's cache folder, or in ABSORPCLI_CACHE_DIR. --weather latest reads it.

    \b
    Examples:
      absorpcli weather update
      absorpcli weather update --timeout 30
    """
    from absorpcli.cli.run_show import update_copy

    update_copy("weather", options)


@command("completion", argument=Argument("shell", "SHELL", "bash, zsh or fish."))
def completion(options: Options) -> None:
    """Print the completion script for a shell.

    \b
    Examples:
      absorpcli completion bash > ~/.local/share/bash-completion/completions/absorpcli
      absorpcli completion zsh > ~/.zfunc/_absorpcli    # a folder in $fpath
      absorpcli completion fish > ~/.config/fish/completions/absorpcli.fish
    """
    from absorpcli.cli.completion import completion_script

    print(completion_script(options.shell))
