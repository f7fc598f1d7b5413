"""The commands: the options that each takes, its help, and the function that runs it.

A function's docstring is its command's help. Each imports its own code, so that a command waits
for nothing that it does not use. `cli/app.py` builds the command line from these declarations.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from absorpcli.cli.options import (
    DISTURBANCES,
    FREQUENCY,
    OPTIONS,
    PATH,
    RADIOS,
    RAY,
    READING,
    SITE,
    SUN,
    WAYS,
    WHEN,
    WRITING,
    Option,
    Options,
)
from absorpcli.errors import InputError
from absorpcli.inputs.quantities import options_in

Runner = Callable[[Options], None]


class Argument(NamedTuple):
    """What follows a command without a flag."""

    field: str  # of `Options`
    metavar: str
    help: str
    multiple: bool = False
    required: bool = True


class Declaration(NamedTuple):
    """A command, as the command line knows it."""

    run: Runner
    options: Mapping[str, Option]  # by their keys in `OPTIONS`
    argument: Argument | None


# By the words that run them, such as "sunspots show", and in the order of the help.
DECLARATIONS: dict[str, Declaration] = {}
# The help of each first word that needs a second.
FAMILIES: Mapping[str, str] = {
    "station": "Save your station's place and radio under a name.",
    "sunspots": "Show the solar index in use, or refresh it.",
    "weather": "Show the X-rays, protons, Kp and ionosondes, or refresh them.",
}


def command(
    words: str, *names: str, argument: Argument | None = None, **own_options: Option
) -> Callable[[Runner], Runner]:
    """Declare the function below as the command that these words run.

    It takes the options of these `names`. `own_options` are those that differ in this command.
    """
    options = {name: OPTIONS[name] for name in names} | own_options

    def declare(run: Runner) -> Runner:
        DECLARATIONS[words] = Declaration(run, options, argument)
        return run

    return declare


def _one(name: str, help: str = "") -> Option:
    """Return an option that takes a single value here, perhaps with another help."""
    return OPTIONS[name]._replace(multiple=False, help=help or OPTIONS[name].help)


_MOMENT = ("month", "date", "hour", "utc_offset")
_FROM_A_FILE = ("input", *READING, "full")
_MODEL = (*DISTURBANCES, "model", *SITE, "wave", "fl_mhz")
_PREDICTING = (*_MODEL, *WRITING, "plot", "x", "strict", "allow")
_LINKING = (
    *(*WHEN, "at", *PATH, *WAYS, *SUN, "freq_mhz", *RADIOS, "target"),
    *(*_FROM_A_FILE, *_PREDICTING, "sondes"),
)
_MAPPING = (
    *(*_MOMENT, "tx", "rx", "long_path", *WAYS, "region", "step_deg", *SUN, "freq_mhz", *RADIOS),
    *("full", *_MODEL, "sondes", *WRITING, "plot", "strict", "allow"),
)
_OBSERVING = (
    *("at", *PATH, *RAY, *_MOMENT, *SUN, *FREQUENCY),
    *("level_column", "snr", "noise", *READING),
)
_SPOT_INPUTS = (
    *("date", "utc_offset", "freq_mhz", *options_in("index"), *options_in("weather")),
    *(name for name in RADIOS if name not in ("power_w", "mode")),
)
_SCAN_INPUTS = (
    *(*options_in("index"), *options_in("weather")),
    *(name for name in RADIOS if name not in ("power_w", "mode", "antenna")),
)
_STATION = Argument("station", "NAME", "The station's name, such as home.")
_LOGS = Argument(
    "files",
    "FILE...",
    "CSV files or workbooks with the inputs and observed_db or a level, or - for stdin.",
    multiple=True,
)


@command("link", *_LINKING, "min_chance")
def link(options: Options) -> None:
    """Which band gets through, and at which hour.

    It gives the MUF, the loss, the signal-to-noise ratio and the chance of an opening. With only
    the two ends: today, every hour, on the ten amateur bands. With --tx or --rx alone: now, for
    twenty towns round the world. Options shown with "..." take lists and ranges, and may be
    repeated.

    \b
    Examples:
      absorpcli link --tx London --rx Philadelphia --antenna dipole --mode cw
      absorpcli link --tx EN80 --mode ft8
      absorpcli link --tx JO62 --rx QF56 --long-path --hour 7 --freq 20m
    """
    from absorpcli.cli.report_predictions import LinkReport
    from absorpcli.cli.run_predict import PredictionRun

    PredictionRun("link", options, LinkReport).write()


@command("window", *_LINKING, "min_chance")
def window(options: Options) -> None:
    """The lowest, best and highest usable frequency.

    With only the two ends: today, every hour. --freq lists the bands from which the best is chosen;
    the default is the ten amateur bands. Options shown with "..." take lists and ranges, and may be
    repeated.

    \b
    Examples:
      absorpcli window --tx JO62 --rx JN58
      absorpcli window --tx JO62 --rx JN58,IO91 --days 7 --output plan.csv
    """
    from absorpcli.cli.report_predictions import WindowReport
    from absorpcli.cli.run_predict import PredictionRun

    PredictionRun("window", options, WindowReport).write()


@command(
    "plan",
    *(name for name in _LINKING if name not in ("full", "x")),
    *("channels", "net", "sets"),
    argument=None,
    **{name: _one(name) for name in (*RADIOS, *options_in("weather"))},
    freq_mhz=OPTIONS["freq_mhz"]._replace(
        help="Up to 300 candidates, such as 2..12/0.25 or broadcast. Default: the amateur bands."
    ),
    input=OPTIONS["input"]._replace(
        help="A table or workbook with one station a row, or - for stdin."
    ),
    target=_one("target", "The chance from which an hour is covered. Default: 90."),
)
def plan(options: Options) -> None:
    """Which few channels serve a net or a broadcast.

    It chooses among the candidates of --freq, and says when to use each and how much power it
    takes. With no time given: the next twelve months, at every hour. A range of dates is taken
    month by month.

    \b
    Examples:
      absorpcli plan --tx London --rx Lisbon --freq 3..20/0.5 --mode cw
      absorpcli plan --tx IO82hg --input examples/sites.csv --freq 2..8/0.5 --net
      absorpcli plan --tx Oslo --rx Bergen --freq marine --month all --ssn 150
    """
    from absorpcli.cli.run_plan import PlanRun

    PlanRun(options).write()


@command(
    "scan",
    *("date", "days", "hour", "utc_offset", "find", "min_chance", *WRITING),
    *("indices", "weather", "sondes", "flare_law", "column", "ignore", "names", "sheet"),
    argument=_LOGS._replace(
        help="HFCC's zip, EiBi's schedule and its README.TXT, Winlink's gateways as JSON or from "
        "pat rmslist, a table of your own, or - for stdin."
    ),
    **{name: _one(name) for name in _SCAN_INPUTS},
    rx=_one("rx", "Your station or its place, to listen."),
    tx=_one("tx", "Your station or its place, to call."),
    freq_mhz=OPTIONS["freq_mhz"]._replace(
        help="Only a band such as 31m, a range such as 5..8, or what is within 5 kHz of 9410kHz."
    ),
    power_w=_one("power_w", "Yours if you call. If you listen, theirs where the list has none."),
    mode=_one("mode", "Where the list names none."),
    antenna=_one("antenna", OPTIONS["antenna"].help.replace("At both ends", "Yours")),
)
def scan(options: Options) -> None:
    """What can be heard now, or which gateway to call.

    It keeps the transmissions of a list that are on the air, and ranks them by their chance. With
    no time given: the present minute. A date alone gives every hour. If nothing is on the air, the
    status is 4.

    \b
    Examples:
      absorpcli scan examples/schedule.csv --rx London
      absorpcli scan examples/schedule.csv --rx London --date today --find english
      absorpcli scan examples/gateways.csv --tx FN42 --mode vara
    """
    from absorpcli.cli.run_scan import run_scan

    run_scan(options)


@command("map", *_MAPPING)
def world_map(options: Options) -> None:
    """Absorption over the globe, or a station's reach.

    It shows one moment, in UTC unless --tz says otherwise. With no options: now, straight up, on 10
    MHz. With --tx it shows the chance of an opening instead, by default on 20m; with several bands,
    the best one at each place. --rx shows from where a station hears. A pipe gets the rows of
    predict or link.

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
    from absorpcli.cli.report_predictions import AbsorptionReport
    from absorpcli.cli.run_predict import PredictionRun

    PredictionRun("predict", options, AbsorptionReport).write()


@command("diurnal", *WHEN, "at", *SUN, "freq_mhz", *_PREDICTING)
def diurnal(options: Options) -> None:
    """Vertical absorption through a day, as a curve.

    With no options: today at the table's site, hours 0-23; a site's model asked for by name
    shows the hours that it covers. Options shown with "..." take lists (jan,apr) and ranges
    (8..17/0.5), and may be repeated.

    \b
    Examples:
      absorpcli diurnal --at IO91 --tz Europe/London --freq 160m,80m,40m
      absorpcli diurnal --month jan,apr,jul,oct --rz 13,93 --plot days.png
    """
    from absorpcli.cli.report_predictions import AbsorptionReport
    from absorpcli.cli.run_predict import PredictionRun

    if any(":" in date or date.lower() == "now" for date in options.texts.get("date", ())):
        raise InputError(
            "a day's curve needs a date without a time; give the hours with --hour", "date"
        )
    PredictionRun("diurnal", options, AbsorptionReport).write()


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
    from absorpcli.cli.report_predictions import AbsorptionReport
    from absorpcli.cli.run_predict import PredictionRun

    PredictionRun("oblique", options, AbsorptionReport).write()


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


@command(
    "spots",
    *("indices", "weather", "sondes", "flare_law", "model", "coefficients"),
    *("call", *READING, *WRITING, "each", "save", "plot", "long_path"),
    argument=_LOGS._replace(
        help="WSPR, FT8 or ADIF logs as they are saved, any table with an SNR, or - for stdin."
    ),
    **{name: _one(name) for name in _SPOT_INPUTS},
    tx=_one("tx", "Your station or its place, if the log is of your own signal."),
    rx=_one("rx", "Your station or its place, if the log is of what you heard."),
    power_w=_one(
        "power_w", "The power sent, where the log has none. Default: the sending station's, or 50."
    ),
    mode=_one("mode", "For a table that names none. Default: ft8."),
    snr=Option(
        "The column of the signal-to-noise ratio, in a table of your own.", "COLUMN", flag="--snr"
    ),
    by=Option(
        "Group by band, bearing, distance, hour, station or file. Default: band.",
        "GROUP",
        multiple=True,
        words=["band", "bearing", "distance", "hour", "station", "file"],
        flag="--by",
    ),
)
def spots(options: Options) -> None:
    """Learn from your logs how well your station does.

    It compares each report in a log with the prediction, and gives the difference on each band.
    With --save, a later link adds that offset.

    \b
    Examples:
      absorpcli spots ALL_WSPR.TXT --rx EN80
      absorpcli spots ALL_WSPR.TXT --rx EN80 --by bearing --plot spots.png
    """
    from absorpcli.cli.run_spots import run_spots

    run_spots(options)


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


@command(
    "station save",
    argument=_STATION,
    at=_one("at", "Its place: a town (Lisbon, Paris/FR), a locator, or 51.5,-0.1."),
    power_w=_one("power_w"),
    mode=_one("mode"),
    noise=_one("noise"),
    antenna=_one("antenna", OPTIONS["antenna"].help.replace("At both ends", "Its antenna")),
    ground=_one("ground"),
)
def station_save(options: Options) -> None:
    """Save a station, or change the parts of it that you name.

    --tx, --rx and --at then take its name. It is kept in the user's configuration folder, or in
    ABSORPCLI_CONFIG_DIR.

    \b
    Examples:
      absorpcli station save home --at EN80 --antenna dipole:12m --mode ft8
      absorpcli station save home --noise rural
      absorpcli link --tx home
    """
    from absorpcli.cli.run_station import run_save

    run_save(options.station or "", {name: texts[0] for name, texts in options.texts.items()})


@command("station show", *WRITING, argument=_STATION._replace(metavar="[NAME]", required=False))
def station_show(options: Options) -> None:
    """Show one station, or all that are saved.

    \b
    Examples:
      absorpcli station show
      absorpcli station show home --format json
    """
    from absorpcli.cli.run_station import run_show

    run_show(options.station, options)


@command("station remove", argument=_STATION)
def station_remove(options: Options) -> None:
    """Remove a saved station, with its offsets.

    \b
    Examples:
      absorpcli station save portable --at Lisbon
      absorpcli station remove portable
    """
    from absorpcli.cli.run_station import run_remove

    run_remove(options.station or "")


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
    from absorpcli.cli.run_show import update_sunspots

    update_sunspots(options)


@command("weather show", "date", "days", "hour", "utc_offset", "weather", "sondes", *WRITING)
def weather_show(options: Options) -> None:
    """Show the readings that hold at a time.

    With no options: now, from the local copy. A date alone gives every hour. A reading that is
    missing or too old is empty. A table also lists the ionosondes and their age. With --sondes, CSV
    and JSON hold those stations instead.

    \b
    Examples:
      absorpcli weather show
      absorpcli weather show --date today --hour 0..6
    """
    from absorpcli.cli.run_show import show_weather

    show_weather(options)


@command("weather update", "url", "fetch_sondes", "timeout_s")
def weather_update(options: Options) -> None:
    """Fetch X-rays, protons, Kp and its forecast into the local copy.

    They come from NOAA, or all from the mirror at --url. A feed that fails keeps its old readings,
    and a good update prints nothing unless on a terminal. The copy is in the user's cache folder,
    or in ABSORPCLI_CACHE_DIR. --weather latest and --sondes latest read it.

    \b
    Examples:
      absorpcli weather update
      absorpcli weather update --timeout 30
    """
    from absorpcli.cli.run_show import update_weather

    update_weather(options)
