"""The record of a map, which a terminal and a picture both draw."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from absorpcli.arrays import Array, Columns
from absorpcli.batches.axes import MapGrid
from absorpcli.render.labels import degrees_text

if TYPE_CHECKING:
    from absorpcli.models.sonde_readings import Sonde

# For the bands of a map, from the lowest: Paul Tol's discrete rainbow, which colour-blind readers
# can tell apart. A map of fewer bands takes colours evenly from among them.
_BAND_COLOURS = (
    *("#882E72", "#D1BBD7", "#1965B0", "#5289C7", "#7BAFDE", "#4EB265"),
    *("#90C987", "#CAE0AB", "#F7F056", "#F6C141", "#E8601C", "#DC050C"),
)
MOST_MAP_BANDS = len(_BAND_COLOURS)


class BestBands(NamedTuple):
    """Which of several bands has the highest chance at each point of a map."""

    names: list[str]  # from the lowest frequency
    best: Array  # into `names`, in the shape of the map

    @property
    def colours(self) -> list[str]:
        spacing = (MOST_MAP_BANDS - 1) / (len(self.names) - 1)
        return [_BAND_COLOURS[round(band * spacing)] for band in range(len(self.names))]


class Station(NamedTuple):
    """The end that all links of a map share."""

    role: str  # "transmitter" or "receiver"
    lat_deg: Array
    lon_deg: Array


class WorldMap(NamedTuple):
    """The absorption, or the chance of an opening, at each point of a grid."""

    grid: MapGrid
    values: Array  # a row for each latitude, from the south, and a column for each longitude
    title: list[str]
    first_case: Columns  # every column of results, for the first point
    time_days: float  # the moment, in days since 1970 in UTC
    best_bands: BestBands | None = None  # with several bands; `values` are then the best's chance
    sondes: Sequence["Sonde"] = ()  # the ionosondes whose readings were used
    station: Station | None = None  # of a map of links

    @property
    def is_coverage(self) -> bool:
        """Whether it shows a station's links, and not the absorption."""
        return self.station is not None


def tick_text(letters: str, degrees: float, _position: object = None) -> str:
    """Return the label of a latitude (`NS`) or longitude (`EW`). 0° and 180° have no letter."""
    degrees = (degrees + 180) % 360 - 180
    if round(degrees % 180, 2):
        return degrees_text(degrees, letters)
    return f"{abs(degrees):.0f}°"
