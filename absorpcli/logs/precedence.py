"""What is read where a file's columns, or its columns and the options, say the same thing twice.

Our own earlier output does so most, since it holds results beside the inputs that they follow from.
"""

from collections.abc import Collection, Mapping

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.stations import station_radios
from absorpcli.errors import Advice, ColumnWarning, quoted
from absorpcli.inputs.notation import tidy
from absorpcli.inputs.output_names import MODELS, NOTES
from absorpcli.inputs.quantities import ENDS, INDICES, QUANTITIES
from absorpcli.logs.cell_formats import FileColumn
from absorpcli.logs.file_options import ignore_option
from absorpcli.logs.rows import Block, Rows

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

# All that we write under these headings.
_OUR_WORDS = {"model": {*MODELS, "blend"} - {"auto"}, "note": {*NOTES, ""}}
_TELLING_PAIRS = ({"uncertainty_db", "model"}, {"muf_mhz", "chance_pct"})
_RESULTS_THAT_ARE_INPUTS = ("rz", "hops", "height_km", "need_db")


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
    advice: list[Advice] = []
    for name, options in options_by_column.items():
        beaten = [option for option in options if option in overruled]
        if beaten and name in columns and columns[name].heading.key not in QUANTITIES:
            heading = columns[name].heading
            problem = f"column {quoted(heading.text)} is used instead of {_options_text(beaten)}"
            remedy = f"add {ignore_option(heading)} if it is only text"
            advice.append(ColumnWarning(f"{file}, {problem}; {remedy}", urgent=True))
            overruled = [option for option in overruled if option not in beaten]
    if overruled:
        advice.append(Advice(overruled_text(file, overruled)))
    return advice


def overruled_text(file: str, overruled: list[str]) -> str:
    """Say that the options of these inputs yield to a file's values."""
    return f"{file} has its own values, which are used instead of {_options_text(overruled)}"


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


def holds_results(rows: Rows) -> bool:
    """Whether the headings show results, of which some follow from the other columns."""
    headings = {heading.text for heading in rows.headings}
    return any(headings >= pair for pair in _TELLING_PAIRS)


def is_our_output(rows: Rows, first_block: Block | None) -> bool:
    """Whether `model` and `note` hold only our words, so that replacing results loses nothing."""
    if first_block is None:
        return holds_results(rows)
    has_model = any(heading.text == "model" for heading in rows.headings)
    return (has_model or holds_results(rows)) and foreign_row(rows, first_block) is None


def foreign_row(rows: Rows, block: Block) -> int | None:
    """Return the index of a row whose `model` or `note` we would not have written, or None."""
    for at, heading in enumerate(rows.headings):
        if heading.text not in _OUR_WORDS:
            continue
        cells = block.cells(at)
        for cell in dict.fromkeys(cells):
            if not _OUR_WORDS[heading.text].issuperset(tidy(cell).split(";")):
                return cells.index(cell)
    return None


def has_rays_of_oblique(layers: list[str]) -> Array:
    """Return which cells of a result's `layer` are blank, or name a ray that `oblique` has too."""
    from absorpcli.models.rays.oblique_rays import OBLIQUE_KINDS

    known = {"", *(kind.layer for kind in OBLIQUE_KINDS)}
    return np.array([layer.strip() in known for layer in layers])


def reuse_reminder(file: str, gives: set[str]) -> list[Advice]:
    """Return a reminder of which of a file's results now count as inputs, and which do not."""
    facts = []
    if kept := [name for name in _RESULTS_THAT_ARE_INPUTS if name in gives]:
        remedy = f"--ignore {','.join(kept)} works them out again"
        facts.append(f"{', '.join(kept)} are used as they stand ({remedy})")
    if gives >= {"lat", "tx_lat"}:
        facts.append("the midpoint follows from the ends")
    if not facts:
        return []
    return [Advice(f"{file} holds results: {', and '.join(facts)}")]
