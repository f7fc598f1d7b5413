"""Columns that complete another's cells, as PM does 06:00, and S does 33.9."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from absorpcli.errors import quoted
from absorpcli.inputs.spellings import NUMBER, tidy
from absorpcli.logs.decision import Decision, Reading
from absorpcli.logs.forms import UNITS


class Companion(NamedTuple):
    """All but `completes` are patterns."""

    completes: Sequence[str]
    cells: str
    telling: str  # the cells that change the meaning
    heading: str  # that says plainly what it is


_COORDINATE = r"(tx|rx|my|gps)?_?(lat|lon|lng|long|latitude|longitude)"
_SIDE = rf"({_COORDINATE}_?)?(n_?s|e_?w|north_south|east_west|hem\w*)(_indicator)?|{_COORDINATE}_?(ref|dir\w*|sign)"
COMPANIONS = {
    "am_pm": Companion(("hour", "date"), r"[ap](\.?m\.?)?", r"p\.?m\.?", r"a_?m_?p_?m|meridi\w+"),
    "north_south": Companion(("lat", "tx_lat", "rx_lat"), "[ns]|(north|south)(ern)?", "s|south.*", _SIDE),
    "east_west": Companion(("lon", "tx_lon", "rx_lon"), "[ew]|(east|west)(ern)?", "w|west.*", _SIDE),
    "freq_unit": Companion(("freq_mhz",), "[mk]?hz|m", "k?hz", r"(freq\w*_)?units?"),
    "distance_unit": Companion(("distance_km",), "km|mi|miles", "mi|miles", r"(dist\w*_)?units?"),
}


def take_companions(decision: Decision, reading: Reading) -> None:
    """Under a plain heading one fitting cell is enough, and an odd one is an error. Elsewhere all must fit."""
    unclear = {}
    for key, companion in COMPANIONS.items():
        owners = [decision.columns[name] for name in companion.completes if name in decision.columns]
        ordered = decision.find(reading.column[key], "column") if key in reading.column else []
        for at, heading in list(decision.free.items()) if owners else ():
            cells = [cell.lower() for cell in decision.sample[at][:50]]
            fitting = [cell for cell in cells if re.fullmatch(companion.cells, cell)]
            plain = re.fullmatch(companion.heading, "_".join(re.findall(r"[^\W_]+", heading.key[:40])))
            if at in ordered or (plain and fitting):
                nearest = min(owners, key=lambda owner: (owner.at > at, abs(owner.at - at)))
                owner = owners[0] if key == "am_pm" else nearest
                decision.columns[owner.name] = owner._replace(companion=at)
                del decision.free[at]
            elif (plain and cells and not key.endswith("unit")) or (
                fitting == cells and any(re.fullmatch(companion.telling, cell) for cell in cells)
            ):
                unclear[at] = key, owners[0].heading.text
    for at, (key, text) in unclear.items():
        if at in decision.free:
            decision.advise(at, f"is not read, but may change what {quoted(text)} means", key)


def completed(cell: str, companion: str) -> str:
    """`33.9 s`, `06:00 pm` or `7040 khz`. A cell that says it all already, such as -33.9 or 18:00, stays as it is."""
    cell, word = tidy(cell), tidy(companion).lower().replace(".", "")
    if not cell[-1:].isdigit() or (word[:1] in ("s", "w") and cell.startswith("-")):
        return cell
    if word in ("a", "am", "p", "pm"):
        time = re.search(r"(\d{1,2})(:\d\d)+$|^(\d\d?)(\d\d)?$", cell)
        if time and not 1 <= int(time[1] or time[3]) <= 12:
            return cell
        return f"{time[3]}:{time[4] or '00'} {word[0]}m" if time and time[3] else f"{cell} {word[0]}m"
    if word in ("mi", "miles") and re.fullmatch(NUMBER, cell):
        return str(float(cell) / UNITS["distance_km"]["mi"])
    return f"{cell} {word[0] if word.startswith(('north', 'south', 'east', 'west')) else word}".strip()
