"""A bulletin, which has a column for each hour, read as one observation a row."""

import re
from collections.abc import Iterator

import numpy as np

from absorpcli.inputs.notation import clock_time, tidy
from absorpcli.logs.headings import Heading, read_heading
from absorpcli.logs.rows import Block, Rows

_HOUR_HEADING = r"h?(\d\d?|\d\d?:?\d\d(?::00)?(?: ?[ap]m)?) ?(?:h|ut|utc|z|lt)?"


def hour_columns(headings: list[str]) -> dict[int, float]:
    """Return the hours by their positions if these are a bulletin's headings, and else nothing.

    A bulletin has at least three distinct hours, or two that are written with a colon.
    """
    hours = {at: hour for at, text in enumerate(headings) if (hour := _hour_of(text)) is not None}
    are_two_clock_times = len(hours) == 2 and all(":" in headings[at] for at in hours)
    are_distinct = len(set(hours.values())) == len(hours)
    if are_distinct and (len(hours) >= 3 or are_two_clock_times):
        return hours
    return {}


def _hour_of(heading: str) -> float | None:
    """Read the hour over a column: `08:00`, `0800`, `8`, `08h`, `8 AM` or `8 UT`."""
    text = re.sub(r"^(\d\d?)(?= ?[ap]m$)", r"\1:00", tidy(heading).lower())
    match = re.fullmatch(_HOUR_HEADING, text)
    if not match:
        return None
    hour = float(match[1]) if len(match[1]) <= 2 else clock_time(match[1])
    if hour is None or hour > 24:
        return None
    return hour


class Bulletin(Rows):
    """A bulletin's other columns, then `hour`, and then its values under `value_heading`."""

    def __init__(self, rows: Rows, value_heading: str) -> None:
        self._rows = rows
        self._hours = hour_columns([heading.text for heading in rows.headings])
        self._other_columns = [at for at in range(len(rows.headings)) if at not in self._hours]
        headings = [rows.headings[at] for at in self._other_columns]
        headings.append(read_heading("hour", _clock_of(rows.headings[min(self._hours)])))
        headings.append(read_heading(value_heading))
        super().__init__(rows.name, headings, rows.delimiter)
        self.doubts = rows.doubts
        self.is_text = rows.is_text
        self.is_workbook = rows.is_workbook
        self.skipped = rows.skipped

    def blocks(self) -> Iterator[Block]:
        hour_count = len(self._hours)
        for block in self._rows.blocks():
            repeated = [
                [cell for cell in block.cells(at) for _ in range(hour_count)]
                for at in self._other_columns
            ]
            hours = [str(hour) for hour in self._hours.values()] * block.size
            values_by_row = zip(*map(block.cells, self._hours), strict=True)
            values = [cell for row in values_by_row for cell in row]
            yield Block(np.repeat(block.lines, hour_count), [*repeated, hours, values])


def _clock_of(hour_heading: Heading) -> str:
    """Return the clock that a heading such as `8 UT` states, or ""."""
    if hour_heading.key.endswith(("ut", "utc", "z")):
        return "UTC"
    if hour_heading.key.endswith("lt"):
        return "local"
    return ""
