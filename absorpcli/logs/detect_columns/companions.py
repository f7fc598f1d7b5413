"""Columns that complete another's cells, as PM completes 06:00, and S completes 33.9."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from absorpcli.errors import quoted
from absorpcli.inputs.notation import NUMBER, tidy
from absorpcli.logs.cell_formats import FORMS, TESTED_CELLS, FileColumn
from absorpcli.logs.detect_columns.detector import ColumnDetector
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.headings import snake_case


class Companion(NamedTuple):
    """A kind of column that completes another. The texts are patterns, in lower case."""

    completes: Sequence[str]  # the inputs
    heading: str  # that says plainly what it is, in snake case
    cells: str
    changing_cells: str  # those that change what the other column means


_COORDINATE = r"(tx|rx|my|gps)?_?(lat|lon|lng|long|latitude|longitude)"
_HEMISPHERE_HEADING = (
    rf"({_COORDINATE}_?)?(n_?s|e_?w|north_south|east_west|hem\w*)(_indicator)?"
    rf"|{_COORDINATE}_?(ref|dir\w*|sign)"
)
_LONGEST_HEADING = 40
# By their names in --column.
COMPANIONS = {
    "am_pm": Companion(
        completes=("hour", "date"),
        heading=r"a_?m_?p_?m|meridi\w+",
        cells=r"[ap](\.?m\.?)?",
        changing_cells=r"p\.?m\.?",
    ),
    "north_south": Companion(
        completes=("lat", "tx_lat", "rx_lat"),
        heading=_HEMISPHERE_HEADING,
        cells="[ns]|(north|south)(ern)?",
        changing_cells="s|south.*",
    ),
    "east_west": Companion(
        completes=("lon", "tx_lon", "rx_lon"),
        heading=_HEMISPHERE_HEADING,
        cells="[ew]|(east|west)(ern)?",
        changing_cells="w|west.*",
    ),
    "freq_unit": Companion(
        completes=("freq_mhz",),
        heading=r"(freq\w*_)?units?",
        cells="[mk]?hz|m",
        changing_cells="k?hz",
    ),
    "distance_unit": Companion(
        completes=("distance_km",),
        heading=r"(dist\w*_)?units?",
        cells="km|mi|miles",
        changing_cells="mi|miles",
    ),
}


def take_companions(detector: ColumnDetector, reading: FileOptions) -> None:
    """Join each companion to the column that it completes, and warn of those in doubt.

    Under a plain heading one fitting cell is enough, and an odd one is later an error. Under any
    other heading a column earns a warning if all its cells fit, and some would change a value.
    """
    in_doubt: dict[int, tuple[str, FileColumn]] = {}
    for kind, companion in COMPANIONS.items():
        owners = [
            detector.columns[each] for each in companion.completes if each in detector.columns
        ]
        stated = detector.find(reading.column[kind], "column") if kind in reading.column else []
        if not owners:
            continue
        for at, heading in list(detector.free.items()):
            cells = [cell.lower() for cell in detector.sample[at][:TESTED_CELLS]]
            fitting = [cell for cell in cells if re.fullmatch(companion.cells, cell)]
            is_plain = re.fullmatch(companion.heading, snake_case(heading.key[:_LONGEST_HEADING]))
            is_telling = is_plain and not kind.endswith("unit")  # that word has many other uses
            is_changing = any(re.fullmatch(companion.changing_cells, cell) for cell in cells)
            if at in stated or (is_plain and fitting):
                owner = owners[0] if kind == "am_pm" else _nearest(owners, at)
                detector.columns[owner.name] = owner._replace(companion=at)
                del detector.free[at]
            elif (is_telling and cells) or (fitting == cells and is_changing):
                in_doubt[at] = kind, owners[0]

    for at, (kind, owner) in in_doubt.items():
        if at in detector.free:
            problem = f"is not read, but may change what {quoted(owner.heading.text)} means"
            detector.warn(at, problem, kind)


def _nearest(owners: Sequence[FileColumn], at: int) -> FileColumn:
    """Return the nearest column to the left of this position, or else to its right."""
    return min(owners, key=lambda owner: (owner.at > at, abs(owner.at - at)))


def completed(cell: str, companion: str) -> str:
    """Return a cell with its companion's word: `33.9 s`, `06:00 pm` or `7040 khz`.

    A cell that says it all already, such as -33.9 or 18:00, stays as it is.
    """
    cell = tidy(cell)
    word = tidy(companion).lower().replace(".", "")
    if not cell[-1:].isdigit() or (word.startswith(("s", "w")) and cell.startswith("-")):
        return cell
    if word in ("a", "am", "p", "pm"):
        return _with_am_or_pm(cell, f"{word[0]}m")
    if word in ("mi", "miles") and re.fullmatch(NUMBER, cell):
        return str(float(cell) / FORMS["distance_km"]["mi"])
    if word.startswith(("north", "south", "east", "west")):
        word = word[0]
    return f"{cell} {word}".strip()


def _with_am_or_pm(cell: str, am_or_pm: str) -> str:
    if digits := re.fullmatch(r"(\d\d?)(\d\d)?", cell):
        hour = digits[1]
        clock = f"{hour}:{digits[2] or '00'}"
    elif with_colon := re.search(r"(\d{1,2})(:\d\d)+$", cell):
        hour = with_colon[1]
        clock = cell
    else:
        return f"{cell} {am_or_pm}"
    if not 1 <= int(hour) <= 12:
        return cell
    return f"{clock} {am_or_pm}"
