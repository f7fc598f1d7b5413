"""Every option of the command line, declared once, and the groups that the help lists them in.

An option that gives a quantity derives from its record in `inputs/quantities.py`. Each of the
others is a field of `Options`. `cli/commands.py` says which command takes which.
"""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, NamedTuple

from absorpcli.inputs.output_names import (
    EVERY_COLUMN,
    FLARE_LAWS,
    MODELS,
    NOTES,
    OPTIONAL_COLUMNS,
    SECTIONS,
    WAVES,
)
from absorpcli.inputs.quantities import QUANTITIES, Quantity, options_in
from absorpcli.inputs.results import USUAL_TARGET_PCT

FORMATS = ("table", "csv", "json", "html")
NOAA_URL = "https://services.swpc.noaa.gov/"


class Option(NamedTuple):
    """How an option is typed and explained."""

    help: str
    metavar: str = ""  # what its value is called; empty for a switch
    multiple: bool = False  # it may be repeated, and takes a list
    has_commas: bool = False  # a comma may be part of a value, so only repeating it makes a list
    words: Sequence[str] = ()  # what Tab offers
    flag: str = ""  # if that is not the field's name with hyphens

    @property
    def shown_metavar(self) -> str:
        """The value as the help shows it, with dots for a list."""
        return f"{self.metavar}..." if self.multiple else self.metavar


class Options(NamedTuple):
    """What a command line says. The values are text, which the code that uses them checks."""

    texts: dict[str, list[str]]  # the options that give quantities, by the quantity's name
    files: Sequence[str] = ()  # the argument FILE...
    shell: str = ""  # the argument of `completion`
    station: str | None = None  # the argument of `station`

    # The model and what it is given.
    model: Annotated[str, Option(f"{', '.join(MODELS)}. Default: auto.", "MODEL", words=MODELS)] = (
        "auto"
    )
    coefficients: Annotated[
        str | None, Option("A site's YAML table. Default: the paper's.", "FILE")
    ] = None
    as_printed: Annotated[bool, Option("Use the table as printed, without its errata.")] = False
    wave: Annotated[
        str, Option("ordinary or extraordinary. Default: ordinary.", "WAVE", words=WAVES)
    ] = "ordinary"
    indices: Annotated[
        Sequence[str],
        Option(
            "A sunspot file from SILSO or NOAA in which to look up dates.",
            "FILE",
            multiple=True,
            has_commas=True,
        ),
    ] = ()
    weather: Annotated[
        Sequence[str],
        Option(
            "NOAA's feeds of X-rays, protons and Kp, or latest for the local copy.",
            "FILE",
            multiple=True,
            has_commas=True,
            words=["latest"],
        ),
    ] = ()
    sondes: Annotated[
        Sequence[str],
        Option(
            "Ionosonde readings: GIRO's text, KC2G's feed, your own table, "
            "or latest for the local copy.",
            "FILE",
            multiple=True,
            has_commas=True,
            words=["latest"],
        ),
    ] = ()
    flare_law: Annotated[
        str, Option("fiori, or NOAA's drap. Default: fiori.", "LAW", words=FLARE_LAWS)
    ] = "fiori"

    target: Annotated[
        str,
        Option(f"The chance that the power needed is for. Default: {USUAL_TARGET_PCT:g}.", "PCT"),
    ] = f"{USUAL_TARGET_PCT:g}"

    # The way of a link.
    best_path: Annotated[
        bool, Option("Take the better of the short and the long path for each row.")
    ] = False
    both_ways: Annotated[
        bool, Option("Take the weaker of the two directions, since a contact needs both.")
    ] = False

    # Reading a file.
    input: Annotated[
        str | None,
        Option(
            "A table or workbook with one case a row, a WSPR, FT8, ADIF or Cabrillo log, "
            "or - for stdin. Options fill in what it lacks.",
            "FILE",
        ),
    ] = None
    column: Annotated[
        Sequence[str],
        Option(
            "Which column gives an input, with a unit if need be: rx=RGrid, freq_khz=QRG.",
            "NAME=HEADING",
            multiple=True,
            has_commas=True,
        ),
    ] = ()
    ignore: Annotated[
        Sequence[str],
        Option(
            "A column that is only text, whatever it looks like.",
            "HEADING",
            multiple=True,
            has_commas=True,
        ),
    ] = ()
    names: Annotated[
        Sequence[str],
        Option("The header of a file that has none: date,hour,,freq_mhz.", "NAME", multiple=True),
    ] = ()
    sheet: Annotated[
        str | None, Option("The sheet of a workbook. Default: the first visible one.", "NAME")
    ] = None
    skip_bad_rows: Annotated[
        bool, Option("Skip and count the rows that cannot be used, instead of stopping.")
    ] = False

    # Writing the results.
    format: Annotated[
        str | None,
        Option(
            "table, csv, json or html. "
            "Default: by --output's name, or a table on a terminal, or CSV.",
            "FORMAT",
            words=FORMATS,
        ),
    ] = None
    columns: Annotated[
        Sequence[str],
        Option(
            "Only these columns, in this order.",
            "NAME",
            multiple=True,
            words=[*EVERY_COLUMN, *OPTIONAL_COLUMNS],
        ),
    ] = ()
    no_header: Annotated[bool, Option("Leave out the header.")] = False
    output: Annotated[
        str | None,
        Option(
            "Write here instead of to stdout. The file is replaced whole or not at all.", "FILE"
        ),
    ] = None
    full: Annotated[
        bool, Option("Add a column for every input, so that a row says all that it came from.")
    ] = False
    plot: Annotated[
        str | None, Option("Also draw a .png, .svg or .pdf. Needs the plot extra.", "FILE")
    ] = None
    x: Annotated[
        str | None, Option("The column along the picture's axis.", "COLUMN", words=EVERY_COLUMN)
    ] = None
    min_chance: Annotated[
        str | None,
        Option("Only the rows with at least this chance. With none, the status is 4.", "PCT"),
    ] = None
    strict: Annotated[bool, Option("Exit with status 3 if any row is empty or has a note.")] = False
    allow: Annotated[
        Sequence[str],
        Option(
            "Notes that --strict lets pass, besides harmless ones such as above_muf.",
            "NOTE",
            multiple=True,
            words=list(NOTES),
        ),
    ] = ()

    # Of `fit` and `compare`.
    level_column: Annotated[
        str | None,
        Option(
            "A received level in dB, dBm or volts, instead of observed_db.",
            "COLUMN",
            flag="--level",
        ),
    ] = None
    snr: Annotated[
        str | None, Option("A signal-to-noise ratio in dB, instead of observed_db.", "COLUMN")
    ] = None
    drop_outliers: Annotated[
        bool, Option("Leave out gross outliers. fit always does so for observed_db.")
    ] = False
    method: Annotated[
        str | None,
        Option(
            f"Prefer this of {', '.join(SECTIONS)}. Default: the one that scores best.",
            "MODEL",
            words=SECTIONS,
        ),
    ] = None
    name: Annotated[str | None, Option("The site's name. Default: the log's.", "TEXT")] = None
    models: Annotated[
        Sequence[str],
        Option(
            "Only these models. Default: all that give values.",
            "MODEL",
            multiple=True,
            words=MODELS,
            flag="--model",
        ),
    ] = ()
    by: Annotated[
        Sequence[str],
        Option(
            "Split the scores by a column of the file, or by year, month or hour.",
            "COLUMN",
            multiple=True,
            words=["year", "month", "hour"],
        ),
    ] = ()

    # Of `spots`.
    call: Annotated[
        str | None,
        Option("Only the spots that this station sent or heard, from a log of many.", "CALL"),
    ] = None
    each: Annotated[bool, Option("One row for each spot, instead of the offsets.")] = False
    save: Annotated[
        bool, Option("Write the offsets into the saved station that --rx or --tx names.")
    ] = False

    # Of `plan`.
    channels: Annotated[
        str | None,
        Option("How many to choose, from 1 to 10. Default: as few as will do, up to six.", "N"),
    ] = None
    net: Annotated[
        bool, Option("All stations share one channel at a time, and the worst of them counts.")
    ] = False
    sets: Annotated[bool, Option("One row for each number of channels, with its best set.")] = False

    # Of one command each.
    find: Annotated[
        str | None, Option("Only the stations whose name, language or site holds this.", "TEXT")
    ] = None
    region: Annotated[
        str | None, Option("The edges of the map. Default: the whole globe.", "S,W,N,E")
    ] = None
    section: Annotated[
        str | None,
        Option(
            f"{', '.join(SECTIONS)}. Default: hourly, if the table has it.",
            "MODEL",
            words=SECTIONS,
            flag="--model",
        ),
    ] = None
    url: Annotated[
        str | None, Option("A mirror of NOAA's files, instead of services.swpc.noaa.gov.", "BASE")
    ] = None
    fetch_sondes: Annotated[
        bool,
        Option(
            "Also fetch ionosonde readings from KC2G, and keep a week of them.", flag="--sondes"
        ),
    ] = False


def _option_of(quantity: Quantity) -> Option:
    return Option(
        quantity.full_help,
        quantity.metavar,
        multiple=quantity.multiple,
        words=quantity.words or quantity.choices,
        flag=quantity.option,
    )


def _every_option() -> dict[str, Option]:
    """Return each option, with its flag, under the name of its quantity or its field."""
    options = {name: _option_of(quantity) for name, quantity in QUANTITIES.items() if quantity.help}
    for name, annotation in Options.__annotations__.items():
        for option in getattr(annotation, "__metadata__", ()):
            options[name] = option._replace(flag=option.flag or "--" + name.replace("_", "-"))
    return options


OPTIONS = _every_option()

# Options that go together.
WHEN = options_in("time")
PATH = options_in("path")
WAYS = ("best_path", "both_ways")
RAY = options_in("ray")
FREQUENCY = options_in("frequency")
RADIOS = options_in("radio")
SUN = (*options_in("index"), "indices")
DISTURBANCES = (*options_in("weather"), "weather", "flare_law")
SITE = ("coefficients", "as_printed")
READING = ("column", "ignore", "names", "sheet", "skip_bad_rows")
WRITING = ("format", "columns", "no_header", "output")

# The help lists a command's options under these titles, and in this order.
GROUPS = {
    "Where": ("at", *PATH, *WAYS, "region", *options_in("map")),
    "When": WHEN,
    "Frequency": (*FREQUENCY, "channels", "net"),
    "Which stations": ("find",),
    "The radios": (*RADIOS, "target"),
    "What was measured": ("level_column", "snr", "call", "drop_outliers", "method", "name", "by"),
    "Solar activity": SUN,
    "Today's weather": (*DISTURBANCES, "sondes"),
    "The ray": RAY,
    "The model": ("model", "models", "section", *SITE, "wave", *options_in("model")),
    "Reading a file": ("input", *READING),
    "Output": (
        *WRITING,
        "each",
        "sets",
        "save",
        "full",
        "plot",
        "x",
        "min_chance",
        "strict",
        "allow",
    ),
    "The download": ("url", "fetch_sondes", *options_in("network")),
}


def gather_options(parsed: Mapping[str, Any]) -> Options:
    """Return the values that Typer parsed, by their names, as one record."""
    texts = {}
    fields = {}
    for name, value in parsed.items():
        if not value and value != "":  # it was not given
            continue
        if name in QUANTITIES:
            texts[name] = value if isinstance(value, list) else [str(value)]
        elif name in OPTIONS and OPTIONS[name].multiple and not OPTIONS[name].has_commas:
            fields[name] = [word.strip() for text in value for word in text.split(",")]
        else:
            fields[name] = value
    return Options(texts, **fields)  # type: ignore[arg-type]
