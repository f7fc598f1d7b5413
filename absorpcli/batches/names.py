"""Where a user's names stand in a run's input: the column that names the rows, and locators."""

import contextlib
import re
from collections.abc import Iterable, Sequence

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.batches.batch import Sheet
from absorpcli.errors import InputError
from absorpcli.inputs.quantities import PLACE_NAMES
from absorpcli.inputs.values import parse_place

# The first of these that a file has names its rows.
_NAME_HEADINGS = ("name", "call", "callsign")
_PLACE_HEADINGS = ("site", "station", "place")  # they may also head a column of coordinates
_LIKE_A_LOCATOR = re.compile(r"[A-Za-z]{2}\d\d\w*")


def locators_by_place(texts: Iterable[str]) -> dict[tuple[float, float], str]:
    """Return the locators among these places, by their latitude and longitude.

    A text may be a list with commas.
    """
    locators = {}
    for item in sorted({part.strip() for text in texts for part in text.split(",")}):
        if _LIKE_A_LOCATOR.fullmatch(item):
            with contextlib.suppress(InputError):  # it is a call, or a station's name
                locators[parse_place("at", item)] = item
    return locators


def name_position(sheet: Sheet, results: Columns, unread: Sequence[int]) -> int | None:
    """Return the position in the sheet of the file's column that names its rows, if one does.

    With no heading that says so, it is the first of the `unread` columns. That one is passed over
    if every place has a name of its own, or if it does not tell them apart.
    """
    own = {
        sheet.names[position].strip().lower(): position
        for position, column in enumerate(sheet.columns)
        if isinstance(column, list)
    }
    for heading in _NAME_HEADINGS:
        if heading in own:
            return own[heading]
    for heading in _PLACE_HEADINGS:
        if own.get(heading) in unread:
            return own[heading]
    names = [set(results[name]) for name in results.keys() & PLACE_NAMES]
    if not unread or any(len(distinct) > 1 and all(distinct) for distinct in names):
        return None
    places = np.nan_to_num(results["lat"] + 1j * results["lon"])  # one number for each
    tells_them_apart = len(set(sheet.columns[unread[0]])) >= len(set(places.tolist()))
    return unread[0] if tells_them_apart else None
