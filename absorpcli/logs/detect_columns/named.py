"""The columns that need no guess: those that the options state, and those with an input's name."""

from collections.abc import Collection

from absorpcli.errors import InputError, quoted
from absorpcli.inputs.notation import BANDS, tidy
from absorpcli.inputs.quantities import QUANTITIES, Match
from absorpcli.logs.cell_formats import hold_dates
from absorpcli.logs.column_forms import FORMS
from absorpcli.logs.detect_columns.companions import COMPANIONS
from absorpcli.logs.detect_columns.detector import ColumnDetector
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.headings import read_heading


def take_stated(detector: ColumnDetector, reading: FileOptions) -> None:
    """Set aside the columns of --ignore, and take those of --column."""
    keys = {heading.key for heading in detector.headings}
    for text in reading.ignore:
        is_one_heading = tidy(text).lower() in keys  # though it may hold a comma
        for heading in [text] if is_one_heading else text.split(","):
            for at in detector.find(heading, "ignore"):
                detector.free.pop(at, None)
    for key, heading in reading.column.items():
        if key not in COMPANIONS:
            name, form = _input_and_form(key, detector.wanted)
            option = "level" if name == "level" else "column"
            detector.take(detector.find(heading, option)[0], name, form)


def take_named(detector: ColumnDetector) -> None:
    """Take the columns whose heading names an input. Its own name beats another spelling."""
    names = {at: name for at in detector.free if (name := _named_input(detector, at))}
    present = {*names.values(), *detector.columns}
    if "observed_db" not in present and "level" not in detector.columns:
        names |= {at: "observed_db" for at, name in names.items() if name == "absorption_db"}
    unread = {*detector.columns, *_lacking_a_partner(present, detector.options)}
    spelled_exactly = {name for at, name in names.items() if detector.headings[at].key == name}
    for at, name in names.items():
        is_outranked = name in spelled_exactly and detector.headings[at].key != name
        if name in detector.wanted and name not in unread and not is_outranked:
            detector.take(at, name)


def _lacking_a_partner(present: set[str], options: Collection[str]) -> list[str]:
    """Return the inputs that mean nothing without another, where that other is missing."""
    names = []
    if "date" in present or not {"year", "month"} <= present:
        names += ["year", "day"]
    if "hour" not in present:
        names.append("minute")
    if "protons_pfu" not in present and "protons_pfu" not in options:
        names.append("kp")
    return names


def _named_input(detector: ColumnDetector, at: int) -> str | None:
    """Return the input that a column's heading names, in the light of its cells."""
    heading = detector.headings[at]
    cells = detector.sample[at]
    if heading.name == "hour" and hold_dates(cells):
        return "date"
    if heading.key == "band" and cells and cells[0].lower() in BANDS:
        has_frequency = any(other.name in ("freq_mhz", "fv_mhz") for other in detector.headings)
        return None if has_frequency else "freq_mhz"
    if heading.key in QUANTITIES and QUANTITIES[heading.key].heading_match is Match.EXACT_ONLY:
        return heading.key
    return heading.name


def _input_and_form(key: str, wanted: Collection[str]) -> tuple[str, str]:
    """Read the NAME of --column NAME=HEADING: `freq_khz` is freq_mhz in the form `khz`.

    An input's own name leaves the form to the heading.
    """
    key = key.strip().lower()
    if key in wanted:
        return key, ""
    stem, _, form = key.rpartition("_")
    name = _input_called(stem)
    if name in wanted and form in FORMS.get(name, ()):
        return name, form
    name = _input_called(key)
    if name in wanted:
        return name, ""
    choices = ", ".join(sorted(wanted))
    raise InputError(f"{quoted(key)} is no input here; choose from {choices}", "column")


def _input_called(text: str) -> str:
    """Return the input with this name or alias, or ""."""
    if text in QUANTITIES:
        return text
    if text == "power":
        return "power_w"
    return read_heading(text).name or ""
