"""What a column's cells look like, whatever its heading."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from absorpcli.errors import InputError
from absorpcli.inputs.dates import parse_date
from absorpcli.inputs.spellings import BANDS, NUMBER, clock_time
from absorpcli.inputs.values import choice, parse, parse_place

Test = Callable[[str], object]

ZONE_WORD = "[ecmp][sd]t|[ce]es?t|[bij]st|ae[sd]t"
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
    return any(re.search(r":|\d[tT]\d|^\d{9}|^\d{5}(\d\d)?[.,]0*[1-9]", cell) for cell in cells[:_LOOKED_AT])


def in_utc(cell: str) -> object:
    """A timestamp that states its own offset, or Unix time."""
    return re.search(r"(?i):\d\d(\.\d+)? ?(z|utc|gmt|[-+]\d\d(:?\d\d)?)$|^\d{9}", cell)


def city_zone(cell: str) -> object:
    return re.fullmatch(r"(Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific)/[\w/+-]+", cell)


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
        return re.fullmatch(r"(\d{9}|[12]\d{9})(\d{3}){0,3}(\.\d+)?|(19|20)\d\d[01]\d[0-3]\d(\d\d){0,3}", cell)
    return any(_reads(partial(parse_date, day_first=first))(cell) for first in (True, False))


CELLS: dict[str, Test] = {
    "date": _date,
    "hour": lambda cell: (not cell.isdigit() and clock_time(cell) is not None) or (":" in cell and _date(cell)),
    "minute": lambda cell: re.fullmatch(r"[0-5]?\d", cell),
    "utc_offset": lambda cell: city_zone(cell) or re.fullmatch(rf"(?i)(utc|gmt).*|[-+]\d\d:\d\d|{ZONE_WORD}", cell),
    "at": _reads(lambda cell: parse_place("at", cell if "." in cell or "," not in cell else "")),
    "freq_mhz": lambda cell: cell.lower() in BANDS or re.fullmatch(rf"(?i){NUMBER} ?[km]?hz", cell),
    "observed_db": lambda cell: False,
    **{name: _reads(partial(parse, name)) for name in ("power_w", "gain_db")},
    **{name: _reads(partial(choice, name)) for name in ("mode", "noise")},
}
