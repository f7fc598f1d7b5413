"""The record of a map, which a terminal and a picture both draw."""

from typing import NamedTuple

from absorpcli.arrays import Array, Columns
from absorpcli.batches.axes import MapGrid
from absorpcli.render.labels import degrees_text


class WorldMap(NamedTuple):
    """The absorption, or the chance of an opening, at each point of a grid."""

    grid: MapGrid
    values: Array  # a row for each latitude, from the south, and a column for each longitude
    title: list[str]
    first_case: Columns  # every column of results, for the first point
    time_days: float  # the moment, in days since 1970 in UTC

    @property
    def is_coverage(self) -> bool:
        """Whether it shows where a station is heard, and not the absorption."""
        return "chance_pct" in self.first_case


def tick_text(letters: str, degrees: float, _position: object = None) -> str:
    """Return the label of a latitude (`NS`) or longitude (`EW`). 0° and 180° have no letter."""
    degrees = (degrees + 180) % 360 - 180
    if round(degrees % 180, 2):
        return degrees_text(degrees, letters)
    return f"{abs(degrees):.0f}°"
