"""Every option, declared once: those of the quantities there, and the others here. A command lists what it takes."""

import inspect
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer
from typer.core import TyperCommand

from absorpcli.inputs.output_names import EVERY_COLUMN, FLARE_LAWS, MODELS, NOTES, SECTIONS, WAVES
from absorpcli.inputs.quantities import QUANTITIES, options_in

if TYPE_CHECKING:
    from typer._click import Context, HelpFormatter

FORMATS = ("table", "csv", "json")
LOGS = "CSV files or workbooks with the inputs and observed_db or a level, or - for stdin."
NOAA_URL = "https://services.swpc.noaa.gov/"


class Option(NamedTuple):
    metavar: str  # empty for a switch. One that ends in "..." takes lists and may be repeated.
    help: str
    words: Sequence[str] = ()  # what Tab offers
    flag: str = ""  # if it is not the field's name


# fmt: off
class Options(NamedTuple):
    """What a command line says."""

    texts: dict[str, list[str]]  # by quantity
    files: Sequence[str] = ()
    indices: Annotated[Sequence[str], Option(
        "FILE...", "A sunspot file from SILSO or NOAA in which to look up dates.")] = ()
    model: Annotated[str, Option("MODEL", f"{', '.join(MODELS)}. Default: auto.", MODELS)] = "auto"
    models: Annotated[Sequence[str], Option(
        "MODEL...", "Only these models. Default: all that give values.", MODELS, "--model")] = ()
    coefficients: Annotated[str | None, Option("FILE", "A station's YAML table. Default: the paper's.")] = None
    as_printed: Annotated[bool, Option("", "Use the table as printed, without its errata.")] = False
    input: Annotated[str | None, Option(
        "FILE", "A CSV file or workbook with one case a row, or - for stdin. Options fill in what it lacks.")] = None
    column: Annotated[Sequence[str], Option(
        "NAME=HEADING...", "Which column gives an input, with a unit if need be: rx=RGrid, freq_khz=QRG.")] = ()
    ignore: Annotated[Sequence[str], Option("HEADING...", "A column that is only text, whatever it looks like.")] = ()
    names: Annotated[Sequence[str], Option("NAME...", "The header of a file that has none: date,hour,,freq_mhz.")] = ()
    sheet: Annotated[str | None, Option("NAME", "The sheet of a workbook. Default: the first.")] = None
    level_column: Annotated[str | None, Option(
        "COLUMN", "A received level in dB, dBm or volts, instead of observed_db.", flag="--level")] = None
    snr: Annotated[str | None, Option("COLUMN", "A signal-to-noise ratio in dB, instead of observed_db.")] = None
    drop_outliers: Annotated[bool, Option("", "Leave out gross outliers. fit always does so for observed_db.")] = False
    method: Annotated[str | None, Option(
        "MODEL", f"Prefer this of {', '.join(SECTIONS)}. Default: the one that scores best.", SECTIONS)] = None
    by: Annotated[Sequence[str], Option(
        "COLUMN...", "Split the scores by a column of the file, or by year, month or hour.",
        ["year", "month", "hour"])] = ()
    format: Annotated[str | None, Option(
        "FORMAT", "table, csv or json. Default: by --output's name, or a table on a terminal, or CSV.", FORMATS)] = None
    columns: Annotated[Sequence[str], Option(
        "NAME...", "Only these columns, in this order.", EVERY_COLUMN)] = ()
    no_header: Annotated[bool, Option("", "Leave out the header.")] = False
    output: Annotated[str | None, Option(
        "FILE", "Write here instead of to stdout. The file is replaced whole or not at all.")] = None
    plot: Annotated[str | None, Option("FILE", "Also draw a .png, .svg or .pdf. Needs the plot extra.")] = None
    strict: Annotated[bool, Option("", "Exit with status 3 if any row is empty or has a note.")] = False
    allow: Annotated[Sequence[str], Option(
        "NOTE...", "Notes that --strict lets pass, besides above_muf and two_rays.", list(NOTES))] = ()
    full: Annotated[bool, Option("", "Add a column for every input, so that a row says all that it came from.")] = False
    url: Annotated[str | None, Option("BASE", "A mirror of NOAA's files, instead of services.swpc.noaa.gov.")] = None
    weather: Annotated[Sequence[str], Option(
        "FILE...", "NOAA's feeds of X-rays, protons and Kp, or latest for the local copy.", ["latest"])] = ()
    flare_law: Annotated[str, Option("LAW", "fiori, or NOAA's drap. Default: fiori.", FLARE_LAWS)] = "fiori"
    wave: Annotated[str, Option("WAVE", "ordinary or extraordinary. Default: ordinary.", WAVES)] = "ordinary"
    x: Annotated[str | None, Option("COLUMN", "The column along the picture's axis.", EVERY_COLUMN)] = None
    name: Annotated[str | None, Option("TEXT", "The station's name. Default: the log's.")] = None
    section: Annotated[str | None, Option(
        "MODEL", f"{', '.join(SECTIONS)}. Default: hourly, if the table has it.", SECTIONS, "--model")] = None
    region: Annotated[str | None, Option("S,W,N,E", "The edges of the map. Default: the whole globe.")] = None
# fmt: on


OPTIONS: dict[str, Option] = {
    **{
        name: Option(q.metavar + "..." * q.multiple, q.full_help, q.words or q.choices, q.option)
        for name, q in QUANTITIES.items()
        if q.help
    },
    **{
        name: kind.__metadata__[0]
        for name, kind in Options.__annotations__.items()
        if hasattr(kind, "__metadata__")
    },
}

WHEN, PATH, RAY = options_in("time"), options_in("path"), options_in("ray")
SUN = (*options_in("index"), "indices")
SITE = ("coefficients", "as_printed")
READING = ("column", "ignore", "names", "sheet")
LISTING = ("input", *READING, "full")
WRITING = ("format", "columns", "no_header", "output")
RADIO = options_in("radio")
DISTURBING = (*options_in("weather"), "weather", "flare_law")
PREDICTING = (
    *DISTURBING,
    "model",
    *SITE,
    "wave",
    "fl_mhz",
    *WRITING,
    "plot",
    "x",
    "strict",
    "allow",
)
LINKING = (*WHEN, "at", *PATH, *SUN, "freq_mhz", *RADIO, *LISTING, *PREDICTING)
OBSERVING = [
    "at",
    *PATH,
    *RAY,
    "month",
    "date",
    "hour",
    "utc_offset",
    *SUN,
    *options_in("frequency"),
]
OBSERVING += ["level_column", "snr", "noise", *READING]


_KEPT_WHOLE = ("files", "indices", "weather", "column", "ignore")  # a comma may be part of a name


# The help lists a command's options in these groups, and in this order.
GROUPS = {
    "Where": ["at", *PATH, "region", *options_in("map")],
    "When": WHEN,
    "Frequency": options_in("frequency"),
    "The radios": RADIO,
    "What was measured": ["level_column", "snr", "drop_outliers", "method", "name", "by"],
    "Solar activity": SUN,
    "Flares and protons": DISTURBING,
    "The ray": RAY,
    "The model": ["model", "models", "section", *SITE, "wave", *options_in("model")],
    "Reading a file": ["input", *READING],
    "Output": [*WRITING, "full", "plot", "x", "strict", "allow"],
    "The download": ["url", *options_in("network")],
}


class GroupedCommand(TyperCommand):
    def format_options(self, ctx: "Context", formatter: "HelpFormatter") -> None:
        records = {each.name: each.get_help_record(ctx) for each in self.get_params(ctx)}
        for title, names in {"Arguments": ["files", "shell"], **GROUPS, "Help": ["help"]}.items():
            if rows := [record for name in names if (record := records.get(name))]:
                with formatter.section(title):
                    formatter.write_dl(rows, col_max=24)


def takes(
    *names: str, file: str | None = None, without: str = ""
) -> Callable[[Callable[[Options], None]], Callable[..., None]]:
    """Give a command these options, and a FILE argument if `file` describes one."""

    def parameter(name: str, kind: object, default: object) -> inspect.Parameter:
        return inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind
        )

    def declare(body: Callable[[Options], None]) -> Callable[..., None]:
        def command(**values: str | list[str] | None) -> None:
            body(
                _as_options({name: value for name, value in values.items() if value or value == ""})
            )

        parameters = (
            [parameter("files", list[str], typer.Argument(metavar="FILE...", help=file))]
            if file
            else []
        )
        for name in (name for name in names if name != without):
            metavar, text, _, flag = OPTIONS[name]
            kind = bool if not metavar else list[str] if metavar.endswith("...") else str
            flag = flag or "--" + name.replace("_", "-")
            parameters.append(
                parameter(name, kind, typer.Option(None, flag, metavar=metavar or None, help=text))
            )
        command.__doc__ = body.__doc__
        command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        return command

    return declare


def _as_options(values: dict[str, str | list[str]]) -> Options:
    texts, others = {}, {}
    for name, value in values.items():
        if name in QUANTITIES:
            texts[name] = value if isinstance(value, list) else [str(value)]
        elif isinstance(value, list) and name not in _KEPT_WHOLE:  # repeated, or parted by commas
            others[name] = [word.strip() for text in value for word in text.split(",")]
        else:
            others[name] = value  # type: ignore[assignment]
    return Options(texts, **others)  # type: ignore[arg-type]
