"""What a column's cells look like, whatever its heading.

How a column is written: its unit, or the layout of its dates or times.
"""

import re
import shlex
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs.notation import BANDS, NUMBER, clock_time
from absorpcli.inputs.quantities import ENDS
from absorpcli.inputs.times import day_comes_first, parse_date
from absorpcli.inputs.values import choice, parse, parse_place
from absorpcli.logs.headings import ZONE_WORD, Heading

Test = Callable[[str], object]

_LOOKED_AT = 50


def like(cells: Sequence[str], test: Test) -> bool:
    """Whether the first cells pass, but for one in ten. `cells` are distinct and not blank."""
    misses = 0
    for cell in cells[:_LOOKED_AT]:
        misses += len(cell) > 60 or not test(cell)
        if misses > min(len(cells), _LOOKED_AT) // 10:
            return False
    return bool(cells)


def dated(cells: Sequence[str]) -> bool:
    """Whether cells under a heading for times hold dates as well."""
    starts_with_a_date = bool(cells and re.search(r"\d[-/.]\w+[-/.]\d", cells[0][:60]))
    return starts_with_a_date or like(cells, _date) or like(cells, _serial_time)


def timed(cells: Sequence[str]) -> bool:
    """Whether cells that hold dates state the time of day."""
    return any(
        re.search(r":|\d[tT]\d|^\d{9}|^\d{5}(\d\d)?[.,]0*[1-9]", cell)
        for cell in cells[:_LOOKED_AT]
    )


def in_utc(cell: str) -> object:
    """A timestamp that states its own offset, or Unix time."""
    return re.search(r"(?i):\d\d(\.\d+)? ?(z|utc|gmt|[-+]\d\d(:?\d\d)?)$|^\d{9}", cell)


def city_zone(cell: str) -> object:
    return re.fullmatch(
        r"(Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific)/[\w/+-]+", cell
    )


def serial_date(cell: str) -> object:
    """A spreadsheet's count of days."""
    return re.fullmatch(r"\d{5}([.,]\d+)?", cell)


def _serial_time(cell: str) -> object:
    return serial_date(cell) and "24" <= cell[:2] <= "60" and len(cell) > 6


def _reads(read: Test) -> Test:
    def test(cell: str) -> bool:
        try:
            read(cell)
        except InputError:
            return False
        return True

    return test


def _date(cell: str) -> object:
    if re.fullmatch(r"[\d.]+", cell) and cell.count(".") < 2:  # Unix time, or digits as in 20240610
        return re.fullmatch(
            r"(\d{9}|[12]\d{9})(\d{3}){0,3}(\.\d+)?|(19|20)\d\d[01]\d[0-3]\d(\d\d){0,3}", cell
        )
    return any(_reads(partial(parse_date, day_first=first))(cell) for first in (True, False))


CELLS: dict[str, Test] = {
    "date": _date,
    "hour": lambda cell: (
        (not cell.isdigit() and clock_time(cell) is not None) or (":" in cell and _date(cell))
    ),
    "minute": lambda cell: re.fullmatch(r"[0-5]?\d", cell),
    "utc_offset": lambda cell: (
        city_zone(cell) or re.fullmatch(rf"(?i)(utc|gmt).*|[-+]\d\d:\d\d|{ZONE_WORD}", cell)
    ),
    "at": _reads(lambda cell: parse_place("at", cell if "." in cell or "," not in cell else "")),
    "freq_mhz": lambda cell: cell.lower() in BANDS or re.fullmatch(rf"(?i){NUMBER} ?[km]?hz", cell),
    "observed_db": lambda cell: False,
    **{name: _reads(partial(parse, name)) for name in ("power_w", "gain_db")},
    **{name: _reads(partial(choice, name)) for name in ("mode", "noise")},
}


# What a heading or --column may say after an input's name. A positive number divides the cells.
_LENGTH = {"km": 1, "mi": 1 / 1.609344, "miles": 1 / 1.609344}
_DEGREES = {"deg": 1.0, "degrees": 1.0}
UNITS: dict[str, dict[str, float]] = {
    **{
        name: {"mhz": 1, "khz": 1e3, "hz": 1e6, "m": 0} for name in ("freq_mhz", "fv_mhz", "fl_mhz")
    },
    **dict.fromkeys(("distance_km", "height_km"), _LENGTH),
    **{
        name: {"s": -1.0, "south": -1, "n": 1, "north": 1, "degn": 1} | _DEGREES
        for name in ("lat", *ENDS[::2])
    },
    **{
        name: {"w": -1.0, "west": -1, "e": 1, "east": 1, "dege": 1} | _DEGREES
        for name in ("lon", *ENDS[1::2])
    },
    "observed_db": {"db": 1},
    "power_w": {"w": 1, "watts": 1, "kw": 1e-3, "dbm": 0},
    "level": {"db": 1, "v": 0, "w": 0},
    "hour": {"h": 1, "hhmm": 0, "hhmmss": 0, "s": 3600, "days": 1 / 24},
    "date": dict.fromkeys(("dmy", "mdy", "ymd", "unix", "mjd", "jd"), 0),
}
_COMPACT = r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])([01]\d|2[0-3])([0-5]\d){0,2}"


class FileColumn(NamedTuple):
    at: int
    heading: Heading
    name: str  # the input that it gives
    form: str = ""  # one of its UNITS; for dates also "compact" or "serial"
    companion: int | None = None  # the column that completes its cells


def remedy(name: str, heading: Heading, or_ignore: bool = True) -> str:
    """The options that settle what a column is, ready to paste."""
    text = shlex.quote(heading.text.strip())
    return f"--column {name}={text}" + (
        f" to read it, or --ignore {text} if it is only text" if or_ignore else ""
    )


def detect_form(
    file: str, column: FileColumn, cells: Sequence[str], serial_dates: bool, advice: list[Advice]
) -> FileColumn:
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
            advice.append(
                Advice(f"{where} is read as hours, but may hold {meaning}; {options}", urgent=True)
            )
        return column._replace(form=form)

    units, stated = UNITS[column.name], heading.unit.replace("_", "")
    form = next((unit for unit in units if unit == stated or unit in heading.words), "")
    if stated and not form and heading.name in (column.name, "absorption_db"):
        raise InputError(f"{where}: cannot convert that unit; give {column.name}")
    in_millions = like(cells, lambda cell: re.fullmatch(r"[1-9]\d{6,7}(\.\d*)?", cell))
    if column.name == "freq_mhz" and not form and in_millions:
        advice.append(Advice(f"{where} is read in Hz", urgent=False))
        form = "hz"
    return column._replace(form=form)


def _date_form(heading: Heading, cells: Sequence[str]) -> str:
    if julian := {"mjd", "jd"} & {*heading.words}:
        return min(julian)
    if (
        cells
        and not {"unix", "epoch"} & {*heading.words}
        and all(re.fullmatch(_COMPACT, cell) for cell in cells)
    ):
        return "compact"
    if like(cells, lambda cell: re.fullmatch(r"\d{9,19}([.,]\d*)?", cell)):
        return "unix"
    if like(cells, serial_date):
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
    says_hours = bool({"hour", "hours", "hr", "hrs"} & {*heading.words}) or heading.unit in (
        "h",
        "hours",
        "decimal",
    )
    if cells and all(re.fullmatch(r"[0-9]{1,6}", cell) for cell in cells):
        if (longest := max(map(len, cells))) > 4:
            lengths = set(
                map(len, cells)
            )  # ADIF mixes HHMM with HHMMSS, and then each cell speaks for itself
            return "" if 4 in lengths and 5 not in lengths else "hhmmss", ""
        if ("hhmm" in heading.key and longest > 2) or any(
            25 <= int(cell) <= 59 and len(cell) == 2 for cell in cells
        ):
            return "hhmm", ""
    if all(re.fullmatch(r"0?[.,]\d+(e-\d+)?|[01]", cell, re.IGNORECASE) for cell in cells) and {
        *cells
    } - {"0", "1"}:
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
    if any(
        re.fullmatch(r"[muµμ]?v(pk|pp|rms|peak|olts?|oltage)?|(milli|micro)volts?", word)
        for word in words
    ):
        return "v"
    return "w" if any(re.fullmatch(r"[muµμnp]?w|watts?", word) for word in words) else "db"
