"""What a column's cells look like, and their form: a unit, or the layout of dates or times.

`cells` are always a column's sample: its distinct cells in the first block, without blank ones.
"""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from absorpcli.errors import Advice, ColumnWarning, InputError, quoted
from absorpcli.inputs.antennas import parse_antenna
from absorpcli.inputs.noise import is_area
from absorpcli.inputs.notation import HF_BANDS, KM_PER_MILE, NUMBER, clock_time
from absorpcli.inputs.quantities import ENDS, QUANTITIES
from absorpcli.inputs.times import day_comes_first, parse_date
from absorpcli.inputs.values import choice, parse, parse_place
from absorpcli.logs.file_options import column_option
from absorpcli.logs.headings import ZONE_WORD, Heading

CellTest = Callable[[str], object]  # its result is taken as true or false

TESTED_CELLS = 50
_LONGEST_CELL = 60  # a longer one is free text
_CELLS_FOR_EACH_MISS = 10

_CITY_ZONE = r"(Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific)/[\w/+-]+"
_UNIX_TIME = r"(\d{9}|[12]\d{9})(\d{3}){0,3}(\.\d+)?"
_DATE_IN_DIGITS = r"(19|20)\d\d[01]\d[0-3]\d(\d\d){0,3}"  # 20240610, perhaps with a time
# A colon, ISO's T, Unix time, or a count of days with a fraction.
_TIME_OF_DAY = r":|\d[tT]\d|^\d{9}|^\d{5}(\d\d)?[.,]0*[1-9]"

NOT_A_MULTIPLE = 0  # of a form that no division converts, such as dBm
_FREQUENCY_FORMS = {"mhz": 1, "khz": 1e3, "hz": 1e6, "m": NOT_A_MULTIPLE}
_LENGTH_FORMS = {"km": 1, "mi": 1 / KM_PER_MILE["mi"], "miles": 1 / KM_PER_MILE["mi"]}
_LAT_FORMS = {"s": -1.0, "south": -1, "n": 1, "north": 1, "degn": 1, "deg": 1, "degrees": 1}
_LON_FORMS = {"w": -1.0, "west": -1, "e": 1, "east": 1, "dege": 1, "deg": 1, "degrees": 1}
# The forms that a heading or --column may state for each input, with what divides the cells.
FORMS: dict[str, dict[str, float]] = {
    **dict.fromkeys(("freq_mhz", "fv_mhz", "fl_mhz"), _FREQUENCY_FORMS),
    **dict.fromkeys(("distance_km", "height_km"), _LENGTH_FORMS),
    **dict.fromkeys(("lat", *ENDS[::2]), _LAT_FORMS),
    **dict.fromkeys(("lon", *ENDS[1::2]), _LON_FORMS),
    "observed_db": {"db": 1},
    "power_w": {"w": 1, "watts": 1, "kw": 1e-3, "dbm": NOT_A_MULTIPLE},
    "level": {"db": 1, "v": NOT_A_MULTIPLE, "w": NOT_A_MULTIPLE},
    "hour": {"h": 1, "hhmm": NOT_A_MULTIPLE, "hhmmss": NOT_A_MULTIPLE, "s": 3600, "days": 1 / 24},
    "date": dict.fromkeys(("dmy", "mdy", "ymd", "unix", "mjd", "jd"), NOT_A_MULTIPLE),
}
# Only the detection gives these, and for dates "compact" and "serial".
WITH_NAMES = "names"  # of a place that may be a town, a call or a station
CALLS = "calls"  # of a place that is always a call
LONG_OR_SHORT = "way"  # of `long_path`, in words
IF_KNOWN = "if known"  # of a number that is not known wherever its cell cannot be read

# 202607151800: a date and a time with nothing between them.
_COMPACT = r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])([01]\d|2[0-3])([0-5]\d){0,2}"
_DATE_LAYOUT = r"(?<![a-z])(d+|m+|y+)\W?(d+|m+|y+)\W?(d+|m+|y+)(?![a-z])"
_SECONDS = ("s", "sec", "seconds")
_HOUR_DOUBTS = {"days": "fractions of a day", "hhmm": "hours and minutes"}


def mostly(cells: Sequence[str], test: CellTest) -> bool:
    """Whether there are cells, and the first ones pass a test, but for one in ten."""
    tested = cells[:TESTED_CELLS]
    misses = 0
    for cell in tested:
        misses += len(cell) > _LONGEST_CELL or not test(cell)
        if misses > len(tested) // _CELLS_FOR_EACH_MISS:
            return False
    return bool(tested)


def look_like(name: str, cells: Sequence[str]) -> bool:
    """Whether the cells, by themselves, suggest this input."""
    return mostly(cells, _TESTS.get(name) or partial(is_value_of, name))


def hold_dates(cells: Sequence[str]) -> bool:
    """Whether cells under a heading for times hold dates as well."""
    if cells and re.search(r"\d[-/.]\w+[-/.]\d", cells[0][:_LONGEST_CELL]):
        return True
    return mostly(cells, _is_date) or mostly(cells, _is_serial_time)


def hold_times_of_day(dates: Sequence[str]) -> bool:
    """Whether cells that hold dates also state the time of day."""
    return any(re.search(_TIME_OF_DAY, cell) for cell in dates[:TESTED_CELLS])


def is_value_of(name: str, cell: str) -> bool:
    """Whether a cell can be read as an input that is a number or a word."""
    read = read_word if QUANTITIES[name].is_word else parse
    return _is_read_by(partial(read, name), cell)


def read_word(name: str, cell: str) -> str:
    """Return a cell's canonical text. Unlike an option, a cell cannot make us open a file."""
    if name.endswith("antenna"):
        return parse_antenna(cell, allow_file=False, name=name).text
    return choice(name, cell)


def is_coordinates_or_locator(cell: str) -> bool:
    """Whether a cell can be read as a place without looking up a name."""
    return _is_read_by(partial(parse_place, "at"), cell)


def states_its_offset(timestamp: str) -> object:
    """Whether a timestamp has its own offset from UTC, or is Unix time."""
    return re.search(r"(?i):\d\d(\.\d+)? ?(z|utc|gmt|[-+]\d\d(:?\d\d)?)$|^\d{9}", timestamp)


def is_city_zone(cell: str) -> object:
    """Whether a cell is a zone such as Europe/Paris."""
    return re.fullmatch(_CITY_ZONE, cell)


def is_serial_date(cell: str) -> object:
    """Whether a cell may be a spreadsheet's count of days."""
    return re.fullmatch(r"\d{5}([.,]\d+)?", cell)


def is_small_whole_number(cell: str) -> object:
    """Whether a cell is one of 0 to 59, as a minute, a whole hour or a day of the month is."""
    return re.fullmatch(r"[0-5]?\d", cell)


def _is_serial_time(cell: str) -> object:
    """Whether a cell is a serial date of about 1965 to 2065, with a fraction of the day."""
    return is_serial_date(cell) and "24" <= cell[:2] <= "60" and len(cell) > len("46218.")


def _is_date(cell: str) -> object:
    is_number = re.fullmatch(r"[\d.]+", cell) and cell.count(".") < 2
    if is_number:
        return re.fullmatch(f"{_UNIX_TIME}|{_DATE_IN_DIGITS}", cell)
    readers = [partial(parse_date, day_first=day_first) for day_first in (True, False)]
    return any(_is_read_by(read, cell) for read in readers)


def _is_time(cell: str) -> object:
    is_clock_time = not cell.isdigit() and clock_time(cell) is not None
    return is_clock_time or (":" in cell and _is_date(cell))


def _is_zone(cell: str) -> object:
    return is_city_zone(cell) or re.fullmatch(rf"(?i)(utc|gmt).*|[-+]\d\d:\d\d|{ZONE_WORD}", cell)


def _is_place(cell: str) -> object:
    may_be_decimal_comma = re.fullmatch(r"[-+]?\d+,\d+", cell)
    return not may_be_decimal_comma and is_coordinates_or_locator(cell)


def _is_frequency(cell: str) -> object:
    """`6m` does not count, since it is as likely a length."""
    return cell.lower() in HF_BANDS or re.fullmatch(rf"(?i){NUMBER} ?[km]?hz", cell)


def _is_read_by(read: CellTest, cell: str) -> bool:
    try:
        read(cell)
    except InputError:
        return False
    return True


# For these inputs it is not enough that a cell can be read, since any number might.
_TESTS: dict[str, CellTest] = {
    "date": _is_date,
    "hour": _is_time,
    "minute": is_small_whole_number,
    "utc_offset": _is_zone,
    "at": _is_place,
    "freq_mhz": _is_frequency,
    "noise": is_area,  # a number under another heading is mostly a level that a receiver measured
    "observed_db": lambda cell: False,
}


class FileColumn(NamedTuple):
    """A column that is read."""

    at: int  # its position
    heading: Heading
    name: str  # the input that it gives
    form: str = ""  # one of its FORMS, or one of those that only the detection gives
    companion: int | None = None  # the position of a column that completes its cells


class _HourForm(NamedTuple):
    form: str = ""
    doubt: str = ""  # another form that the cells suggest


def detect_form(
    file: str, column: FileColumn, cells: Sequence[str], serial_dates: bool, advice: list[Advice]
) -> str:
    """Return a column's form, or "" if its cells need none. Doubts are added to `advice`.

    `serial_dates` says that the file's dates are a spreadsheet's counts of days.
    """
    heading = column.heading
    where = f"{file}, column {quoted(heading.text)}"
    if column.form or column.name not in FORMS:
        return column.form
    if column.name == "date":
        return _date_form(heading, cells)
    if column.name == "level":
        return _level_form(heading)
    if column.name == "hour":
        form, doubt = _hour_form(heading, cells, serial_dates)
        if doubt:
            problem = f"{where} is read as hours, but may hold {_HOUR_DOUBTS[doubt]}"
            option = column_option(f"hour_{doubt}", heading)
            remedy = f"{option} says so, and hour_h that they are hours"
            advice.append(ColumnWarning(f"{problem}; {remedy}", urgent=True))
        return form

    stated = heading.unit.replace("_", "")
    for unit in FORMS[column.name]:
        if unit == stated or unit in heading.words:
            return unit
    if stated and heading.name in (column.name, "absorption_db"):
        raise InputError(f"{where}: cannot convert that unit; give {column.name}")
    if column.name == "freq_mhz" and mostly(cells, _is_in_millions):
        advice.append(Advice(f"{where} is read in Hz"))
        return "hz"
    return ""


def _is_in_millions(cell: str) -> object:
    return re.fullmatch(r"[1-9]\d{6,7}(\.\d*)?", cell)


def _all_match(pattern: str, cells: Sequence[str]) -> bool:
    return all(re.fullmatch(pattern, cell) for cell in cells)


def _date_form(heading: Heading, cells: Sequence[str]) -> str:
    for julian in ("jd", "mjd"):
        if heading.has_word(julian):
            return julian
    if cells and not heading.has_word("unix", "epoch") and _all_match(_COMPACT, cells):
        return "compact"
    if mostly(cells, lambda cell: re.fullmatch(r"\d{9,19}([.,]\d*)?", cell)):
        return "unix"
    if mostly(cells, is_serial_date):
        has_fractions = any(re.search(r"[.,]0*[1-9]", cell) for cell in cells)
        return "serial" if has_fractions else ""  # whole ones are read as any other date is
    return _stated_order(heading, cells)


def _stated_order(heading: Heading, cells: Sequence[str]) -> str:
    """Return `dmy` for a heading like `Date (dd/mm/yy)`, unless the cells show another order."""
    stated = (heading.unit or heading.key[:60]).replace("_", " ")
    layout = re.search(_DATE_LAYOUT, stated)
    if not layout:
        return ""
    order = "".join(part[0] for part in layout.groups())
    shown = {day_comes_first(cell.replace(".", "/")) for cell in cells}
    is_contradicted = (order == "dmy" and False in shown) or (order == "mdy" and True in shown)
    if is_contradicted or order not in FORMS["date"]:
        return ""
    return order


def _hour_form(heading: Heading, cells: Sequence[str], serial_dates: bool) -> _HourForm:
    if heading.unit in _SECONDS or heading.has_word(*_SECONDS):
        are_clock_times = any(":" in cell for cell in cells)
        return _HourForm("" if are_clock_times else "s")
    if cells and _all_match(r"[0-9]{1,6}", cells):
        return _HourForm(_form_of_digits(heading, cells))

    says_hours = heading.has_word("hour", "hours", "hr", "hrs")
    says_hours |= heading.unit in ("h", "hours", "decimal")
    if cells and _all_match(r"(?i)0?[.,]\d+(e-\d+)?|[01]", cells):  # none is over 1
        if serial_dates and not says_hours:
            return _HourForm("days")
        if serial_dates or not says_hours:
            return _HourForm(doubt="days")
    elif not says_hours and _all_match(r"\d\d?\.[0-5]\d", cells):  # 12.30 may be half past
        if "hh" in heading.unit:
            return _HourForm("hhmm")
        if any(cell[-2:] not in ("00", "25", "50") for cell in cells):
            return _HourForm(doubt="hhmm")
    return _HourForm()


def _form_of_digits(heading: Heading, cells: Sequence[str]) -> str:
    """Return the form of times such as 15, 930 or 183000, which may have lost leading zeros."""
    lengths = set(map(len, cells))
    if max(lengths) > 4:
        # ADIF mixes HHMM with HHMMSS, and then each cell speaks for itself.
        is_mixed = 4 in lengths and 5 not in lengths
        return "" if is_mixed else "hhmmss"
    says_hhmm = "hhmm" in heading.key and max(lengths) > 2
    has_bare_minutes = any(len(cell) == 2 and 25 <= int(cell) <= 59 for cell in cells)
    return "hhmm" if says_hhmm or has_bare_minutes else ""


def _level_form(heading: Heading) -> str:
    """Return whether a received level is in dB, volts or watts. Its scale does not matter."""
    words = re.findall(r"[^\W\d_]+", heading.key[:100])
    spellings = {
        "db": r"db.*",
        "v": r"[muµμ]?v(pk|pp|rms|peak|olts?|oltage)?|(milli|micro)volts?",
        "w": r"[muµμnp]?w|watts?",
    }
    for form, pattern in spellings.items():
        if any(re.fullmatch(pattern, word) for word in words):
            return form
    return "db"
