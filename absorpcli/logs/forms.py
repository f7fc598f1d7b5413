"""How a column is written: its unit, or the layout of its dates or times."""

import re
import shlex
from collections.abc import Sequence
from typing import NamedTuple

from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs.dates import day_comes_first
from absorpcli.inputs.quantities import ENDS
from absorpcli.logs import looks
from absorpcli.logs.headings import Heading

# What a heading or --column may say after an input's name. A positive number divides the cells.
_LENGTH = {"km": 1, "mi": 1 / 1.609344, "miles": 1 / 1.609344}
_DEGREES = {"deg": 1.0, "degrees": 1.0}
UNITS: dict[str, dict[str, float]] = {
    **{name: {"mhz": 1, "khz": 1e3, "hz": 1e6, "m": 0} for name in ("freq_mhz", "fv_mhz", "fl_mhz")},
    **dict.fromkeys(("distance_km", "height_km"), _LENGTH),
    **{name: {"s": -1.0, "south": -1, "n": 1, "north": 1, "degn": 1} | _DEGREES for name in ("lat", *ENDS[::2])},
    **{name: {"w": -1.0, "west": -1, "e": 1, "east": 1, "dege": 1} | _DEGREES for name in ("lon", *ENDS[1::2])},
    "observed_db": {"db": 1},
    "power_w": {"w": 1, "watts": 1, "kw": 1e-3, "dbm": 0},
    "level": {"db": 1, "v": 0, "w": 0},
    "hour": {"h": 1, "hhmm": 0, "hhmmss": 0, "s": 3600, "days": 1 / 24},
    "date": dict.fromkeys(("dmy", "mdy", "ymd", "unix", "mjd", "jd"), 0),
}
_COMPACT = r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])([01]\d|2[0-3])([0-5]\d){0,2}"


class Column(NamedTuple):
    at: int
    heading: Heading
    name: str  # the input that it gives
    form: str = ""  # one of its UNITS; for dates also "compact" or "serial"
    companion: int | None = None  # the column that completes its cells


def remedy(name: str, heading: Heading, or_ignore: bool = True) -> str:
    """The options that settle what a column is, ready to paste."""
    text = shlex.quote(heading.text.strip())
    return f"--column {name}={text}" + (f" to read it, or --ignore {text} if it is only text" if or_ignore else "")


def settle_form(file: str, column: Column, cells: Sequence[str], serial_dates: bool, advice: list[Advice]) -> Column:
    """The column with its form, unless --column gave one. `cells` are the distinct ones of the first block."""
    heading, where = column.heading, f"{file}, column {quoted(column.heading.text)}"
    if column.form or column.name not in UNITS:
        return column
    if column.name == "date":
        return column._replace(form=_date_form(heading, cells))
    if column.name == "level":
        return column._replace(form=_level_form(heading))
    if column.name == "hour":
        form, doubt = _hour_form(heading, cells, serial_dates)
        if doubt:
            meaning = {"days": "fractions of a day", "hhmm": "hours and minutes"}[doubt]
            options = f"{remedy(f'hour_{doubt}', heading, or_ignore=False)} says so, and hour_h that they are hours"
            advice.append(Advice(f"{where} is read as hours, but may hold {meaning}; {options}", urgent=True))
        return column._replace(form=form)

    units, stated = UNITS[column.name], heading.unit.replace("_", "")
    form = next((unit for unit in units if unit == stated or unit in heading.words), "")
    if stated and not form and heading.name in (column.name, "absorption_db"):
        raise InputError(f"{where}: cannot convert that unit; give {column.name}")
    in_millions = looks.like(cells, lambda cell: re.fullmatch(r"[1-9]\d{6,7}(\.\d*)?", cell))
    if column.name == "freq_mhz" and not form and in_millions:
        advice.append(Advice(f"{where} is read in Hz", urgent=False))
        form = "hz"
    return column._replace(form=form)


def _date_form(heading: Heading, cells: Sequence[str]) -> str:
    if julian := {"mjd", "jd"} & {*heading.words}:
        return min(julian)
    if cells and not {"unix", "epoch"} & {*heading.words} and all(re.fullmatch(_COMPACT, cell) for cell in cells):
        return "compact"
    if looks.like(cells, lambda cell: re.fullmatch(r"\d{9,19}([.,]\d*)?", cell)):
        return "unix"
    if looks.like(cells, looks.serial_date):
        return "serial" if any(re.search(r"[.,]0*[1-9]", cell) for cell in cells) else ""
    stated = (heading.unit or heading.key[:60]).replace("_", " ")
    layout = re.search(r"(?<![a-z])(d+|m+|y+)\W?(d+|m+|y+)\W?(d+|m+|y+)(?![a-z])", stated)
    order = "".join(part[0] for part in layout.groups()) if layout else ""
    shown = {day_comes_first(cell.replace(".", "/")) for cell in cells}
    contradicted = {"dmy": False, "mdy": True}.get(order, "") in shown  # the cells know best
    return order if order in UNITS["date"] and not contradicted else ""


def _hour_form(heading: Heading, cells: Sequence[str], serial_dates: bool) -> tuple[str, str]:
    """The form, and any other that the cells suggest."""
    if heading.unit in ("s", "sec", "seconds") or {"s", "sec", "seconds"} & {*heading.words}:
        return "" if any(":" in cell for cell in cells) else "s", ""
    says_hours = bool({"hour", "hours", "hr", "hrs"} & {*heading.words}) or heading.unit in ("h", "hours", "decimal")
    if cells and all(re.fullmatch(r"[0-9]{1,6}", cell) for cell in cells):
        if (longest := max(map(len, cells))) > 4:
            lengths = set(map(len, cells))  # ADIF mixes HHMM with HHMMSS, and then each cell speaks for itself
            return "" if 4 in lengths and 5 not in lengths else "hhmmss", ""
        if ("hhmm" in heading.key and longest > 2) or any(25 <= int(cell) <= 59 and len(cell) == 2 for cell in cells):
            return "hhmm", ""
    if all(re.fullmatch(r"0?[.,]\d+(e-\d+)?|[01]", cell, re.IGNORECASE) for cell in cells) and {*cells} - {"0", "1"}:
        if serial_dates and not says_hours:
            return "days", ""
        return "", "days" if serial_dates or not says_hours else ""
    if not says_hours and all(re.fullmatch(r"\d\d?\.[0-5]\d", cell) for cell in cells):
        if "hh" in heading.unit:
            return "hhmm", ""
        return "", "hhmm" if any(cell[-2:] not in ("00", "25", "50") for cell in cells) else ""
    return "", ""


def _level_form(heading: Heading) -> str:
    words = re.findall(r"[^\W\d_]+", heading.key[:100])
    if any(word.startswith("db") for word in words):
        return "db"
    if any(re.fullmatch(r"[muµμ]?v(pk|pp|rms|peak|olts?|oltage)?|(milli|micro)volts?", word) for word in words):
        return "v"
    return "w" if any(re.fullmatch(r"[muµμnp]?w|watts?", word) for word in words) else "db"
