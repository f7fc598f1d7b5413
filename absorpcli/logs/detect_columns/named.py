"""The columns that need no guess: those that the options state, and those with an input's name."""

from collections.abc import Collection, Mapping

from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs.noise import LEVEL_UNIT, is_area
from absorpcli.inputs.notation import HF_BANDS, tidy, with_decimal_point
from absorpcli.inputs.quantities import QUANTITIES, Match
from absorpcli.logs.cell_formats import (
    FORMS,
    IF_KNOWN,
    WITH_NAMES,
    hold_dates,
    is_value_of,
    read_word,
)
from absorpcli.logs.detect_columns.companions import COMPANIONS
from absorpcli.logs.detect_columns.detector import ColumnDetector
from absorpcli.logs.file_options import FileOptions, ignore_option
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
            if QUANTITIES[name].parts:
                form = WITH_NAMES
            option = "level" if name == "level" else "column"
            detector.take(detector.find(heading, option)[0], name, form)


def take_fixed(detector: ColumnDetector, positions: Mapping[str, int]) -> None:
    """Take the columns of a named format, whose cells are in the inputs' own units."""
    for name, at in positions.items():
        if name in detector.wanted:
            detector.take(at, name, "mhz" if name == "freq_mhz" else "")


def take_named(detector: ColumnDetector) -> None:
    """Take the columns whose heading names an input. Its own name beats another spelling."""
    names = {at: name for at in detector.free if (name := _named_input(detector, at))}
    present = {*names.values(), *detector.columns}
    if "observed_db" not in present and "level" not in detector.columns:
        names |= {at: "observed_db" for at, name in names.items() if name == "absorption_db"}
    unread = {*detector.columns, *_lacking_a_partner(present)}
    spelled_exactly = {name for at, name in names.items() if detector.headings[at].key == name}
    for at, name in names.items():
        is_outranked = name in spelled_exactly and detector.headings[at].key != name
        if name not in detector.wanted or name in unread or is_outranked:
            continue
        if name == "kp" and "protons_pfu" not in {*present, *detector.options}:
            _take_lone_kp(detector, at)
        elif name == "noise":
            _take_noise(detector, at)
        elif QUANTITIES[name].only_if_given:
            _take_if_readable(detector, at, name)
        else:
            detector.take(at, name)


def _take_lone_kp(detector: ColumnDetector, at: int) -> None:
    """Take a Kp that has no protons beside it. It may have gaps, and yields to --kp."""
    if "kp" not in detector.typed and "kp" not in detector.columns:
        detector.take(at, "kp", IF_KNOWN)
        for cell in detector.sample[at]:
            if not is_value_of("kp", with_decimal_point(cell)):
                reminder = f"where a cell such as {quoted(cell)} is no Kp, no storm is assumed"
                detector.advice.append(Advice(f"{detector.where(at)}: {reminder}"))
                break


def _take_noise(detector: ColumnDetector, at: int) -> None:
    """Take the noise, and say how numbers are read: a receiver's log has other units."""
    detector.take(at, "noise")
    levels = (cell for cell in detector.sample[at] if not is_area(cell))
    if any(is_value_of("noise", cell) for cell in levels):
        reminder = f"a number is read as man-made noise in {LEVEL_UNIT} at 3 MHz"
        detector.advice.append(Advice(f"{detector.where(at)}: {reminder}"))


def _take_if_readable(detector: ColumnDetector, at: int, name: str) -> None:
    """Take an antenna or a ground. A column that holds other words is the user's own text."""
    cells = detector.sample[at]
    try:
        for cell in cells:
            read_word(name, cell)
    except InputError as error:
        # Our own output names the pattern file that its option has to give again.
        repeats_option = name in detector.typed and str(detector.typed[name].flat[0]) in cells
        if not repeats_option:
            remedy = f"{ignore_option(detector.headings[at])} if it is only text"
            detector.warn_with(at, f"is not read ({error.problem})", remedy)
    else:
        detector.take(at, name)


def _lacking_a_partner(present: set[str]) -> list[str]:
    """Return the inputs that mean nothing without another, where that other is missing."""
    names = []
    if "date" in present or not {"year", "month"} <= present:
        names += ["year", "day"]
    if "hour" not in present:
        names.append("minute")
    return names


def _named_input(detector: ColumnDetector, at: int) -> str | None:
    """Return the input that a column's heading names, in the light of its cells."""
    heading = detector.headings[at]
    cells = detector.sample[at]
    if heading.name == "hour" and hold_dates(cells):
        return "date"
    if heading.key == "band" and cells and cells[0].lower() in HF_BANDS:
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
