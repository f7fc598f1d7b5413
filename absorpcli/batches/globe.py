"""The grid of a map, as two axes of a sweep."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.batches.axes import Axis, Steps
from absorpcli.errors import InputError, quoted
from absorpcli.inputs.values import parse

WHOLE = "-90,-180,90,180"


class Grid(NamedTuple):
    south: float
    west: float
    step: float
    rows: int
    columns: int

    @property
    def lat_deg(self) -> Array:
        return self.south + self.step * np.arange(self.rows)

    @property
    def lon_deg(self) -> Array:
        """Rising, so past 180 where the region crosses the date line."""
        return self.west + self.step * np.arange(self.columns)

    @property
    def is_ring(self) -> bool:
        """Whether one more step would close the circle of longitude."""
        return abs(self.columns * self.step - 360) < 1e-6

    def axes(self, prefix: str) -> list[Axis]:
        eastern = min(int((180 - self.west) / self.step + 1e-9) + 1, self.columns)
        runs = [
            Steps(self.west, self.step, eastern),
            Steps(self.west + eastern * self.step - 360, self.step, self.columns - eastern),
        ]
        lat = Axis(f"{prefix}lat", [Steps(self.south, self.step, self.rows)])
        return [lat, Axis(f"{prefix}lon", [run for run in runs if run.length])]


def parse_grid(region: str, step_text: str) -> Grid:
    """The region runs eastwards from W to E, so 170,-170 crosses the date line."""
    step, texts = parse("step_deg", step_text), region.split(",")
    try:
        if len(texts) != 4:
            raise InputError(f"cannot read {quoted(region)}; write it as S,W,N,E, like 30,-30,70,40")
        south, west, north, east = map(parse, ("lat", "lon") * 2, texts)
    except InputError as error:
        raise InputError(error.problem, "region") from None
    if south >= north or west == east:
        raise InputError(f"{quoted(region)} is upside down or has no area; write it as S,W,N,E", "region")
    width = (east - west) % 360 or 360
    if step > min(north - south, width):
        raise InputError(f"a step of {step:g}° is larger than the region", "step_deg")
    rows, columns = (int(span / step + 1e-9) + 1 for span in (north - south, width))
    return Grid(south, west, step, rows, columns - ((columns - 1) * step > 360 - 1e-6))  # no meridian twice
