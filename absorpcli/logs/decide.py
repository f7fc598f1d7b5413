"""What each column of a file is, decided once from its heading and the first block of its cells.

A column is read because --column says so, because its heading names an input, or because it is plainly an input that
would otherwise take a default. One that only looks like such an input earns a warning.
"""

from collections.abc import Collection

from absorpcli.errors import InputError, quoted
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.spellings import BANDS, tidy
from absorpcli.logs import hints, looks
from absorpcli.logs.companions import COMPANIONS, take_companions
from absorpcli.logs.decision import Decision, Reading
from absorpcli.logs.forms import UNITS, settle_form
from absorpcli.logs.headings import read_heading


def decide(decision: Decision, reading: Reading) -> None:
    _take_ordered(decision, reading)
    _take_named(decision)
    hints.take_date_and_time(decision)
    hints.take_places(decision)
    hints.take_others(decision)
    take_companions(decision, reading)
    hints.warn_of_lookalikes(decision)
    serial_dates = looks.like(decision.cells_of("date"), looks.serial_date)
    for name, column in decision.columns.items():
        cells = decision.cells_of(name)
        decision.columns[name] = settle_form(decision.file, column, cells, serial_dates, decision.advice)


def _take_ordered(decision: Decision, reading: Reading) -> None:
    keys = {heading.key for heading in decision.headings}
    for text in reading.ignore:
        for part in [text] if tidy(text).lower() in keys else text.split(","):
            for at in decision.find(part, "ignore"):
                decision.free.pop(at, None)
    for key, text in reading.column.items():
        if key not in COMPANIONS:
            name, unit = _input_and_unit(key, decision.wanted)
            decision.take(decision.find(text, "level" if name == "level" else "column")[0], name, unit)


def _take_named(decision: Decision) -> None:
    """Where several headings name an input, its own name beats another spelling."""
    names = {at: _named(decision, at) for at in decision.free}
    present = {*names.values(), *decision.columns}
    if "observed_db" not in present and "level" not in decision.columns:
        names = {at: "observed_db" if name == "absorption_db" else name for at, name in names.items()}
    idle = set(decision.columns)  # and those that mean nothing without another
    idle |= set() if {"year", "month"} <= present and "date" not in present else {"year", "day"}
    idle |= set() if "hour" in present else {"minute"}
    idle |= set() if "protons_pfu" in present or "protons_pfu" in decision.options else {"kp"}
    exact = {at for at, name in names.items() if decision.headings[at].key == name}
    for at, name in names.items():
        outranked = at not in exact and any(names[other] == name for other in exact)
        if name and name in decision.wanted and name not in idle and not outranked:
            decision.take(at, name)


def _named(decision: Decision, at: int) -> str | None:
    heading, cells = decision.headings[at], decision.sample[at]
    if heading.name == "hour" and looks.dated(cells):
        return "date"
    if heading.key == "band" and cells and cells[0].lower() in BANDS:
        return None if any(other.name in ("freq_mhz", "fv_mhz") for other in decision.headings) else "freq_mhz"
    return heading.key if heading.key in QUANTITIES and QUANTITIES[heading.key].shy == "exact" else heading.name


def _input_and_unit(key: str, wanted: Collection[str]) -> tuple[str, str]:
    """`freq_khz` is freq_mhz in kHz. An input's own name leaves the unit to the heading."""
    key = key.strip().lower()
    base, _, unit = key.rpartition("_")
    if key in wanted:
        return key, ""
    for text, stated in (base, unit), (key, ""):
        name = text if text in QUANTITIES else "power_w" if text == "power" else read_heading(text).name
        if name and name in wanted and (stated in UNITS.get(name, ()) or text == key):
            return name, stated
    raise InputError(f"{quoted(key)} is no input here; choose from {', '.join(sorted(wanted))}", "column")
