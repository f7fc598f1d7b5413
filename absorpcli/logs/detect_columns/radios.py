"""The columns that describe the radios, such as the power and the mode.

Their words have many other uses, so most are read only under their exact names. A heading that
merely hints at one earns a warning.
"""

from absorpcli.inputs.quantities import QUANTITIES, RADIO
from absorpcli.logs.cell_formats import look_like
from absorpcli.logs.column_forms import FORMS
from absorpcli.logs.detect_columns.detector import ColumnDetector
from absorpcli.logs.headings import hinted
from absorpcli.logs.precedence import overruled_by

HINTED_RADIO = [name for name in RADIO if QUANTITIES[name].hints]
# Why a column that hints at an input may mean something else, where there is a special reason.
_DOUBTS = {
    "power_w": "it could be watts or else dBm, which is power_dbm",
    "gain_db": "gain_db is that of both antennas together",
}


def take_power(detector: ColumnDetector) -> None:
    """Take the sender's power from a column whose heading states its unit, as `Power (W)` does."""
    if "power_w" in detector.wanted and detector.lacks("power_w"):
        with_unit = [
            at
            for at in detector.unassigned_columns_for("power_w")
            if detector.headings[at].has_word(*FORMS["power_w"])
            and detector.headings[at].side != "rx_"
        ]
        detector.take_hinted(with_unit[:1], "power_w")


def warn_of_radios(detector: ColumnDetector) -> None:
    """Warn of the columns that seem to give an input for which a default is about to stand in."""
    for name in HINTED_RADIO:
        if name in detector.wanted and detector.lacks(*overruled_by({name})):
            doubt = _DOUBTS.get(name, f"its heading is not just {name}")
            for at in _columns_like(detector, name):
                detector.warn(at, f"is not read, since {doubt}", name)


def _columns_like(detector: ColumnDetector, name: str) -> list[int]:
    """Return the free columns whose heading and cells both suggest this input."""
    columns = {
        at
        for at, heading in detector.free.items()
        if name in hinted(heading).sure and look_like(name, detector.sample[at])
    }
    if name == "power_w":
        # A plain heading is enough here, since 0 dBm is no number of watts.
        columns.update(detector.unassigned_columns_for(name))
        columns = {at for at in columns if detector.headings[at].side != "rx_"}
    return sorted(columns)
