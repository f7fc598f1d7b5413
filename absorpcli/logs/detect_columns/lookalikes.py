"""Warnings of the columns that are not read, but look like something that is being assumed."""

import re

from absorpcli.inputs.output_names import EVERY_COLUMN
from absorpcli.inputs.quantities import ENDS
from absorpcli.logs.cell_formats import is_city_zone, look_like, mostly
from absorpcli.logs.detect_columns.detector import ESSENTIALS, ColumnDetector
from absorpcli.logs.detect_columns.radios import HINTED_RADIO
from absorpcli.logs.detect_columns.times import would_assume_clock
from absorpcli.logs.headings import SIDES_BY_WORD, Heading, hinted

_ESSENTIAL_OF_PART = {
    **dict.fromkeys(("lat", "lon"), "at"),
    **dict.fromkeys(("year", "month", "day", "doy"), "date"),
}
# Our own output explains these columns. A stray coordinate still deserves a warning.
_OUR_COLUMNS = set(EVERY_COLUMN) - {"lat", "lon", *ENDS}


def warn_of_lookalikes(detector: ColumnDetector) -> None:
    """Warn of each free column that may hold a missing date, time, zone, place or frequency."""
    assumed = [essential for essential in ESSENTIALS if detector.would_assume(essential)]
    assumes_clock = would_assume_clock(detector)
    for at, heading in list(detector.free.items()):
        if heading.key.removesuffix("_input") in _OUR_COLUMNS:
            continue
        cells = detector.sample[at]
        suggested = {name: name for name in assumed if look_like(name, cells)}
        for essential, name in _suggested_by(heading).items():
            if essential in assumed:
                suggested.setdefault(essential, name)
        if suggested:
            essential, name = next(iter(suggested.items()))
            if name == "at" and heading.side in ("tx_", "rx_") and "tx" in detector.wanted:
                name = heading.side.removesuffix("_")
            detector.warn(at, f"is not read, and {ESSENTIALS[essential].phrase} is not given", name)
        elif assumes_clock and (
            "utc_offset" in hinted(heading).sure or mostly(cells, is_city_zone)
        ):
            detector.warn(at, "is not read, and the time zone is not given", "utc_offset")
        else:
            _refuse_minutes_of_arc(detector, at)


def _suggested_by(heading: Heading) -> dict[str, str]:
    """Return the inputs that a heading suggests, by the essential that each is a part of."""
    hints = hinted(heading)
    names = set(hints.sure)
    # `tx` alone may head calls, and `TX power` is no place either.
    is_only_a_side = all(word in SIDES_BY_WORD for word in heading.words)
    if hints.is_plain and not is_only_a_side and hints.sure.isdisjoint(HINTED_RADIO):
        names |= hints.possible
    return {_ESSENTIAL_OF_PART.get(name, name): name for name in sorted(names)}


def _refuse_minutes_of_arc(detector: ColumnDetector, at: int) -> None:
    """Refuse a column such as `lat_min` beside one of degrees, which would be read as whole."""
    coordinate = re.search(r"l(at|on)(?=\w*?[ _]?min)", detector.headings[at].key[:40])
    if coordinate and coordinate[0] in detector.columns:
        problem = "holds minutes of arc, which must be added to the degrees first"
        raise detector.refusal(at, problem, coordinate[0])
