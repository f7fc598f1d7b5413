"""The columns that describe the radios, such as the power and the mode.

Their words have many other uses, so most are read only under their exact names. A heading that
merely hints at one earns a warning.
"""

from absorpcli.errors import Advice, quoted
from absorpcli.inputs.notation import with_decimal_point
from absorpcli.inputs.quantities import QUANTITIES, RADIO, used_for
from absorpcli.logs.cell_formats import FORMS, is_value_of, look_like
from absorpcli.logs.detect_columns.detector import ColumnDetector
from absorpcli.logs.file_options import choice_of_meanings, ignore_option
from absorpcli.logs.headings import Heading, hinted, snake_case
from absorpcli.logs.precedence import overruled_by

HINTED_RADIO = [name for name in RADIO if QUANTITIES[name].hints]


def take_power(detector: ColumnDetector) -> None:
    """Take the sender's power from a column whose heading states its unit, as `Power (W)` does.

    It beats --power, unless that has several values or some cell is no power.
    """
    if "power_w" not in detector.wanted or "power_w" in detector.columns:
        return
    with_unit = [
        at
        for at in detector.unassigned_columns_for("power_w")
        if detector.headings[at].has_word(*FORMS["power_w"]) and detector.headings[at].side != "rx_"
    ]
    if not with_unit:
        return
    at = with_unit[0]
    if "power_w" in detector.options and (reason := _reason_to_keep_option(detector, at)):
        remedy = f"{ignore_option(detector.headings[at])} if it is only text"
        detector.warn_with(at, f"is not read, and --power stands, since {reason}", remedy)
    else:
        detector.take_hinted([at], "power_w")


def take_spare(detector: ColumnDetector, positions: dict[str, int]) -> None:
    """Take the mode and the power that a named format knows, where nothing else gives them."""
    for name, at in positions.items():
        if name in detector.wanted and detector.lacks(*overruled_by({name})):
            detector.take(at, name, "w" if name == "power_w" else "")


def _reason_to_keep_option(detector: ColumnDetector, at: int) -> str:
    """Return why a column of powers cannot take the place of --power, or ""."""
    if "power_w" in detector.several:
        return "that has several values"
    for cell in detector.sample[at]:
        if not _is_power(cell, detector.headings[at]):
            return f"{quoted(cell)} is no power"
    return ""


def _is_power(cell: str, heading: Heading) -> bool:
    """Whether a cell is a power, whatever its commas turn out to mean."""
    texts = [with_decimal_point(cell), cell.replace(",", "").replace(" ", "")]
    if heading.has_word("dbm") and cell[-1].isdigit():
        texts = [f"{text}dBm" for text in texts]
    return any(is_value_of("power_w", text) for text in texts)


def warn_of_radios(detector: ColumnDetector) -> None:
    """Warn of the columns that seem to give an input for which a default is about to stand in.

    Where an option stands in, that is only a reminder.
    """
    for name in used_for("radio"):
        alternatives = overruled_by({name})
        if name not in detector.wanted or not alternatives.isdisjoint(detector.columns):
            continue
        for at in _columns_like(detector, name):
            if detector.lacks(*alternatives):
                _warn_of(detector, at, name)
            else:
                reminder = f"{detector.where(at)} is not read, so the option holds for every row"
                detector.advice.append(Advice(reminder))
    if "rx_antenna" in detector.wanted and detector.lacks("tx_antenna", "rx_antenna"):
        for at in _columns_like(detector, "antenna"):
            ends = {"tx_antenna": "the sender's", "rx_antenna": "the receiver's"}
            remedy = choice_of_meanings(ends, detector.headings[at])
            detector.warn_with(at, "is not read, since it does not say whose antenna it is", remedy)


def _warn_of(detector: ColumnDetector, at: int, name: str) -> None:
    """Say why a column that hints at this input may mean something else."""
    if name == "power_w":
        remedy = choice_of_meanings({"power_w": "watts", "power_dbm": "dBm"}, detector.headings[at])
        detector.warn_with(at, "is not read, since it could be in watts or in dBm", remedy)
    elif name == "gain_db":
        detector.warn(at, "is not read, since gain_db is that of both antennas together", name)
    else:
        detector.warn(at, f"is not read, since its heading is not just {name}", name)


def _columns_like(detector: ColumnDetector, name: str) -> list[int]:
    """Return the free columns whose heading and cells both suggest this input."""
    columns = {
        at
        for at, heading in detector.free.items()
        if (name in hinted(heading).sure or snake_case(heading.key) == name)
        and look_like(name, detector.sample[at])
    }
    if name == "power_w":
        # A plain heading is enough here, since 0 dBm is no number of watts.
        columns.update(detector.unassigned_columns_for(name))
        columns = {at for at in columns if detector.headings[at].side != "rx_"}
    return sorted(columns)
