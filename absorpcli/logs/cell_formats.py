"""What a column's cells look like, whatever its heading says.

`cells` are always a column's sample: its distinct cells in the first block, without blank ones.
"""

import re
from collections.abc import Callable, Sequence
from functools import partial

from absorpcli.errors import InputError
from absorpcli.inputs.antennas import parse_antenna
from absorpcli.inputs.notation import HF_BANDS, NUMBER, clock_time
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.times import parse_date
from absorpcli.inputs.values import choice, parse, parse_place
from absorpcli.logs.headings import ZONE_WORD

CellTest = Callable[[str], object]  # its result is taken as true or false

TESTED_CELLS = 50
_LONGEST_CELL = 60  # a longer one is free text
_CELLS_FOR_EACH_MISS = 10

_CITY_ZONE = r"(Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific)/[\w/+-]+"
_UNIX_TIME = r"(\d{9}|[12]\d{9})(\d{3}){0,3}(\.\d+)?"
_DATE_IN_DIGITS = r"(19|20)\d\d[01]\d[0-3]\d(\d\d){0,3}"  # 20240610, perhaps with a time
# A colon, ISO's T, Unix time, or a count of days with a fraction.
_TIME_OF_DAY = r":|\d[tT]\d|^\d{9}|^\d{5}(\d\d)?[.,]0*[1-9]"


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
    "observed_db": lambda cell: False,
}
