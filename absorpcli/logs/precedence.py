"""What is read where a file's columns, or its columns and the options, say the same thing twice."""

from collections.abc import Collection, Mapping

from absorpcli.arrays import Columns
from absorpcli.engine.stations import station_radios
from absorpcli.errors import Advice, quoted
from absorpcli.inputs.quantities import ENDS, INDICES, QUANTITIES
from absorpcli.logs.cell_formats import FileColumn
from absorpcli.logs.file_options import ignore_option

# A cell may be blank in a row that fills one of these instead, as our own output does.
STAND_INS = {
    "date": ("month", "cos_chi"),
    "month": ("date", "cos_chi"),
    "hour": ("cos_chi",),
    "utc_offset": ("cos_chi",),
    "cos_chi": ("hour",),
    "mode": ("need_db",),
    "need_db": ("mode",),
    "freq_mhz": ("fv_mhz",),
    "fv_mhz": ("freq_mhz",),
    **dict.fromkeys(INDICES, INDICES),
    **dict.fromkeys(("lat", "lon", "distance_km"), ENDS),
    **dict.fromkeys(ENDS, ("distance_km",)),
}
# Our output holds each of these beside the inputs that it follows from. Then it is not read.
_FOLLOWS_FROM: dict[str, tuple[str, ...]] = {
    "cos_chi": ("hour",),
    "fv_mhz": ("freq_mhz",),
    "mode": ("need_db",),
    **dict.fromkeys(("lat", "lon", "distance_km"), ENDS),
}
# The inputs of each group give the same thing in different ways.
_ALTERNATIVES = [INDICES, ("date", "month", "doy"), ("mode", "need_db")]


def with_parts(names: Collection[str]) -> set[str]:
    """Return these inputs, with each place replaced by its latitude and its longitude."""
    return {part for name in names for part in QUANTITIES[name].parts or [name]}


def overruled_by(in_file: set[str]) -> set[str]:
    """Return the options that yield to these columns: their namesakes and their alternatives."""
    return in_file.union(*(group for group in _ALTERNATIVES if in_file & set(group)))


def following_from(in_file: set[str]) -> set[str]:
    """Return the inputs that these columns settle, and whose own columns are therefore not read."""
    return {name for name, origins in _FOLLOWS_FROM.items() if in_file & set(origins)}


def following_from_options(options: Collection[str]) -> set[str]:
    """Return the results in our own output that follow from an option which is given again.

    `lat` and `lon` are never among them, since they may be the user's own.
    """
    given = with_parts(options)
    following = {name for name, origins in _FOLLOWS_FROM.items() if given >= set(origins)}
    return following - {"lat", "lon"}


def overruling_advice(
    file: str, columns: Mapping[str, FileColumn], overruled: list[str]
) -> list[Advice]:
    """Return what to say of the options that yield to a file's columns.

    That is a reminder. But a time under a heading that is no input's name, such as `Timestamp`, may
    only say when an entry of a list was made, and so earns a warning.
    """
    options_by_column = {"date": ["date", "month"], "hour": ["hour"]}
    if "hour" not in columns:
        options_by_column["date"].append("hour")
    advice = []
    for name, options in options_by_column.items():
        beaten = [option for option in options if option in overruled]
        if beaten and name in columns and columns[name].heading.key not in QUANTITIES:
            heading = columns[name].heading
            problem = f"column {quoted(heading.text)} is used instead of {_options_text(beaten)}"
            remedy = f"add {ignore_option(heading)} if it is only text"
            advice.append(Advice(f"{file}, {problem}; {remedy}", urgent=True))
            overruled = [option for option in overruled if option not in beaten]
    if overruled:
        instead = f"instead of {_options_text(overruled)}"
        advice.append(Advice(f"{file} has its own values, which are used {instead}"))
    return advice


def default_for_blank(name: str, inputs: Columns, defaults: Mapping[str, float | str]) -> str:
    """Return the default that a radio's blank cell takes; "" if an option or a station fills it."""
    quantity = QUANTITIES[name]
    if quantity.use != "radio" or quantity.only_if_given:
        return ""
    alternatives = overruled_by({name})
    if not alternatives.isdisjoint(inputs | station_radios(inputs)):
        return ""
    assumed = next(each for each in defaults if each in alternatives)  # a mode, for need_db
    default = defaults[assumed]
    return default if isinstance(default, str) else f"{default:g} {QUANTITIES[assumed].unit}"


def _options_text(names: list[str]) -> str:
    """Return the options of these inputs, as in `--date and --hour`."""
    return " and ".join(dict.fromkeys(QUANTITIES[name].option for name in names))
