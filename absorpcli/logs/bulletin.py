"""A bulletin, which has a column for each hour, as one observation a row."""

from collections.abc import Iterator

import numpy as np

from absorpcli.logs.blocks import Block, Rows
from absorpcli.logs.headings import hour_of, read_heading


def hour_columns(texts: list[str]) -> dict[int, float]:
    """The hours by their places, if these are a bulletin's headings: three distinct hours, or two with a colon."""
    hours = {at: hour for at, text in enumerate(texts) if (hour := hour_of(text)) is not None}
    enough = len(hours) >= 3 or (len(hours) == 2 and all(":" in texts[at] for at in hours))
    return hours if enough and len(set(hours.values())) == len(hours) else {}


class Bulletin(Rows):
    """`value` is the heading that the cells under the hours get."""

    def __init__(self, rows: Rows, value: str) -> None:
        self._rows, self._hours = rows, hour_columns([heading.text for heading in rows.headings])
        self._others = [at for at in range(len(rows.headings)) if at not in self._hours]
        text = rows.headings[min(self._hours)].key
        clock = "UTC" if text.endswith(("ut", "utc", "z")) else "local" if text.endswith("lt") else ""
        headings = [*(rows.headings[at] for at in self._others), read_heading("hour", clock), read_heading(value)]
        super().__init__(rows.name, headings, rows.delimiter)
        self.advice = rows.advice

    def blocks(self) -> Iterator[Block]:
        count = len(self._hours)
        for block in self._rows.blocks():
            columns = [[cell for cell in block.cells(at) for _ in range(count)] for at in self._others]
            hours = [str(hour) for hour in self._hours.values()] * block.size
            values = [cell for row in zip(*map(block.cells, self._hours), strict=True) for cell in row]
            yield Block(np.repeat(block.lines, count), [*columns, hours, values])
