"""The one record of a transmission, whatever list it comes from, and the record of such a list."""

import dataclasses
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeVar

from absorpcli.errors import InputError, quoted
from absorpcli.inputs.notation import NUMBER, tidy, with_decimal_point
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.logs.bad_rows import SkippedRows
from absorpcli.logs.schedules.airtime import Airtime, Season

Row = TypeVar("Row")

_FREQUENCY = QUANTITIES["freq_mhz"]
_OUTSIDE = f"outside {_FREQUENCY.low:g}-{_FREQUENCY.high:g} MHz"


class Site(NamedTuple):
    """Where a transmitter or a gateway stands."""

    name: str
    lat: float
    lon: float
    is_rough: bool = False  # it is only the middle of its country or its square


class Transmission(NamedTuple):
    """A station on one frequency, at the times that one row of a list gives.

    A radio's field is None if the list says nothing of it. If it holds our own guess, the note
    for that, such as `power_assumed`, is in `assumed`.
    """

    freq_mhz: float
    name: str
    site: Site | None  # None if it cannot be placed
    airtime: Airtime
    language: str = ""
    mode: str | None = None
    power_w: float | None = None
    antenna: str | None = None  # as --antenna takes it
    assumed: tuple[str, ...] = ()
    other_inputs: Mapping[str, object] = {}  # of `link`, from a table of one's own


class NotForUs(Exception):
    """A sound row that a scan has no use for. The message follows the count of such rows."""


@dataclasses.dataclass
class Schedule:
    """The transmissions of one file, and what became of its other rows."""

    name: str  # of the file
    season: Season | None = None
    has_centre_frequencies: bool = False  # and not those of a radio's dial
    transmissions: list[Transmission] = dataclasses.field(default_factory=list)
    left_out: Counter[str] = dataclasses.field(default_factory=Counter)  # sound rows, by reason
    damaged: SkippedRows = dataclasses.field(default_factory=SkippedRows)

    def add_rows(
        self, rows: Iterable[tuple[int, Row]], read: Callable[[Row], Transmission]
    ) -> None:
        """Read each numbered row. One for which `read` raises is counted, and costs only itself."""
        for number, row in rows:
            try:
                self.transmissions.append(read(row))
            except NotForUs as reason:
                self.left_out[str(reason)] += 1
            except InputError as error:
                self.damaged.add(number, error.problem, "damaged")


@lru_cache(maxsize=4096)
def number_in(text: str, meaning: str) -> float:
    """Read a cell's plain number. `meaning` is what an error calls it."""
    digits = with_decimal_point(tidy(text)).lower()
    if not re.fullmatch(NUMBER, digits):
        raise InputError(f"{quoted(text.strip())} is no {meaning}")
    return float(digits)


def covered(freq_mhz: float) -> float:
    """Return a frequency to the hertz, if a link can be worked out for it."""
    if not _FREQUENCY.low <= freq_mhz <= _FREQUENCY.high:
        raise NotForUs(_OUTSIDE)
    return round(freq_mhz, 6)


def angle_deg(degrees: str, hemisphere: str, minutes: str, seconds: str | None = None) -> float:
    """Return a latitude or a longitude from the parts of `33S41`, as both schedules write it."""
    angle = int(degrees) + int(minutes) / 60 + int(seconds or 0) / 3600
    return round(-angle if hemisphere in "SW" else angle, 6)


def site_at(name: str, lat: float, lon: float) -> Site | None:
    """Return the site, or None if the earth has no such place."""
    return Site(name, lat, lon) if abs(lat) <= 90 and abs(lon) <= 180 else None
