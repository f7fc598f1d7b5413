"""Every option, declared once. A command lists the ones that it takes."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import typer

from absorpcli.vocabulary import BANDS, EARTHS, MODELS, MONTHS, SECTIONS, column_names

Options = dict[str, Any]

FORMATS = ("table", "csv", "json")
NOAA_URL = "https://services.swpc.noaa.gov/json/solar-cycle/"


class Option(NamedTuple):
    metavar: str | None  # None for a switch. One that ends in "..." takes lists and may be repeated.
    help: str
    words: Sequence[str] = ()  # what Tab offers


OPTIONS = {
    "month": Option("MONTH...", "1-12, a name, or all; means the 15th. Needs --rz, --ssn or --f107.", [*MONTHS, "all"]),
    "date": Option("DATE...", "An ISO date or timestamp, today or tomorrow.", ["today", "tomorrow"]),
    "days": Option("N", "This many days, from --date or from today."),
    "hour": Option("HOUR...", "12, 12.5, 12:30, 1230, or all.", ["all"]),
    "tz": Option(
        "ZONE", "UTC, +05:30 or Asia/Kolkata. Default: UTC at a named place, else the table's clock.", ["UTC"]
    ),
    "at": Option("PLACE...", "23,72.6, 33.9S,151.2E or a Maidenhead locator."),
    "tx": Option("PLACE...", "One end of the path, written like --at."),
    "rx": Option("PLACE...", "The other end."),
    "distance": Option("KM...", "The path's length, 0-9000, centred on the place."),
    "rz": Option(
        "RZ...", "The smoothed sunspot number on the paper's Zurich scale, 0-400. Default: looked up for the date."
    ),
    "ssn": Option("SSN...", "The same on today's scale, as SILSO and NOAA publish it: 42 % higher than Rz."),
    "f107": Option("SFU...", "The smoothed 10.7 cm solar flux, instead of either."),
    "indices": Option("FILE...", "A sunspot file from SILSO or NOAA in which to look up dates."),
    "freq": Option("MHZ...", "1-30 MHz: 2.2, 1840kHz, or a band such as 80m or 31m.", list(BANDS)),
    "fv": Option("MHZ...", "Instead of --freq: the equivalent vertical frequency, reflected from E."),
    "height": Option("KM...", "The height of reflection, instead of choosing between E and F."),
    "hops": Option("N...", "The number of hops. Default: as few as will do."),
    "earth": Option("SHAPE", "flat or curved. Default: curved at a named place, else as in the table.", EARTHS),
    "cos_chi": Option("COS...", "The cosine of the sun's zenith angle, instead of the hour (zenith, cycle, rawer)."),
    "model": Option("MODEL", f"{', '.join(MODELS)}. Default: auto.", MODELS),
    "models": Option("MODEL...", "Only these models. Default: all that give values.", MODELS),
    "coefficients": Option("FILE", "A station's YAML table. Default: the paper's."),
    "as_printed": Option(None, "Use the table as printed, without its errata."),
    "fl": Option("MHZ", "For rawer: the longitudinal gyrofrequency. Default: from the magnetic field."),
    "input": Option("FILE", "CSV with one case a row, or - for stdin. Options fill in missing columns."),
    "method": Option("MODEL", f"Prefer this of {', '.join(SECTIONS)}. Default: the one that scores best.", SECTIONS),
    "by": Option(
        "COLUMN...", "Split the scores by a column of the file, or by year, month or hour.", ["year", "month", "hour"]
    ),
    "format": Option(
        "FORMAT", "table, csv or json. Default: by --output's name, or a table on a terminal, or CSV.", FORMATS
    ),
    "columns": Option("NAME...", "Only these columns, in this order.", column_names(oblique=True, ends=True)),
    "no_header": Option(None, "Leave out the header."),
    "output": Option("FILE", "Write here instead of to stdout. The file is replaced whole or not at all."),
    "plot": Option("FILE", "Also draw a .png, .svg or .pdf. Needs the plot extra."),
    "strict": Option(None, "Exit with status 3 if any row is empty or has a note."),
    "url": Option("BASE", f"A mirror that holds NOAA's two files. Default: {NOAA_URL}"),
    "timeout": Option("SECONDS", "How long to wait for the server at each of three tries. Default: 10."),
}

WHEN = ("month", "date", "days", "hour", "tz")
PATH = ("tx", "rx", "distance", "height", "hops", "earth")
SUN = ("rz", "ssn", "f107", "indices")
TABLE = ("coefficients", "as_printed")
WRITING = ("format", "columns", "no_header", "output")
PREDICTING = ("model", *TABLE, "fl", *WRITING, "plot", "strict")
OBSERVING = ("at", *PATH, "month", "date", "hour", "tz", *SUN, "freq", "fv")


def flag(name: str) -> str:
    return "--model" if name == "models" else "--" + name.replace("_", "-")


def words(options: Options, name: str) -> list[str]:
    """A list option's items, whether it was repeated or parted by commas."""
    return [word.strip() for text in options.get(name, ()) for word in text.split(",")]


def takes(*names: str, file: str | None = None) -> Callable[[Callable[[Options], None]], Callable[..., None]]:
    """Give a command these options, and a FILE argument if `file` describes one. It gets those that were given."""

    def parameter(name: str, kind: Any, default: Any) -> inspect.Parameter:
        return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind)

    def declare(body: Callable[[Options], None]) -> Callable[..., None]:
        def command(**values: Any) -> None:
            body({name: value for name, value in values.items() if value not in (None, False, [])})

        parameters = [parameter("file", str, typer.Argument(metavar="FILE", help=file))] if file else []
        for name in names:
            metavar, text, _ = OPTIONS[name]
            kind = bool if metavar is None else list[str] if metavar.endswith("...") else str
            info = typer.Option(None, flag(name), metavar=metavar, help=text, show_default=False)
            parameters.append(parameter(name, kind, info))
        command.__doc__ = body.__doc__
        command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        return command

    return declare
