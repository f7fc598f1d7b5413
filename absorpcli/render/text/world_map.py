"""A map, and how a terminal shows it."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, wrap
from absorpcli.batches.axes import MapGrid
from absorpcli.render.coastlines import coastlines
from absorpcli.render.labels import degrees_text
from absorpcli.render.text.link import LEVELS
from absorpcli.render.text.page import Page

_SHADES = " ░▒▓█"
_LOSS_COLOURS = (17, 61, 133, 203, 220)  # of a terminal's 256, from dark blue to yellow
_CHANCE_COLOURS = (236, 88, 136, 28, 40)
_MARGIN = 7  # characters, for the latitudes


class WorldMap(NamedTuple):
    """`values` has a row for each of the grid's latitudes."""

    grid: MapGrid
    values: Array
    title: list[str]
    first: Columns  # all that is known of the first place
    time_days: float

    @property
    def is_coverage(self) -> bool:
        return "chance_pct" in self.first


def draw_map(page: Page, shown: WorldMap) -> None:
    """A character stands for the nearest point of the grid, and is about twice as high as wide."""
    grid, (south, north), (west, east) = (
        shown.grid,
        shown.grid.lat_deg[[0, -1]],
        shown.grid.lon_deg[[0, -1]],
    )
    aspect = (
        (north - south) / (east - west) / max(np.cos(np.radians((north + south) / 2)), 0.5) / 1.7
    )
    width = max(min(page.width - _MARGIN - 1, 180, round(40 / aspect)), 8)
    height = max(round(width * aspect), 2)

    def cell_of(lat_deg: Array, lon_deg: Array) -> tuple[Array, Array]:
        line = (north - lat_deg) / (north - south) * height
        column = (wrap(lon_deg, 360, west) - west) / (east - west) * width
        inside = (line >= 0) & (line < height) & (column < width)
        return line[inside].astype(int), column[inside].astype(int)

    values = shown.values[_nearest(height, grid.rows)[::-1]][:, _nearest(width, grid.columns)]
    steps = list(LEVELS) if shown.is_coverage else _round_steps(shown.values)
    levels = np.searchsorted(steps, np.nan_to_num(values), side="right")
    marks = np.full(levels.shape, " ") if page.styled else np.array(list(_SHADES))[levels]
    if (coast := coastlines()) is not None:
        on_coast = np.zeros(levels.shape, bool)
        on_coast[cell_of(coast[:, 1], coast[:, 0])] = True
        marks[on_coast & (marks == " ")] = "·"
    marks[np.isnan(values)] = "?"
    if shown.is_coverage:
        marks[cell_of(shown.first["tx_lat"], shown.first["tx_lon"])] = "T"

    styles = [
        f"bright_white on color({n})"
        for n in (_CHANCE_COLOURS if shown.is_coverage else _LOSS_COLOURS)
    ]
    for text, style in zip(shown.title, ("bold", ""), strict=False):
        page.say(text, style)
    page.say()
    for line in range(height):
        lat_deg = north - (line + 0.5) / height * (north - south)
        name = tick_text("NS", round(lat_deg, int(north - south < height))) if line % 3 == 1 else ""
        cells = map(page.paint, marks[line].tolist(), [styles[level] for level in levels[line]])
        page.line(f"{name:>{_MARGIN - 1}} {''.join(cells)}")
    right = west + 360 if grid.is_ring else east
    first, middle, last = (
        tick_text("EW", lon_deg) for lon_deg in (west, (west + right) / 2, right)
    )
    half = (width - len(middle)) // 2
    page.line(" " * _MARGIN + first.ljust(half) + middle + last.rjust(width - half - len(middle)))
    page.say()
    keys = [
        page.paint("  " if page.styled else shade * 2, style)
        for shade, style in zip(_SHADES, styles, strict=True)
    ]
    scale = "  ".join(f"{key} {step:g}" for key, step in zip(keys[1:], steps, strict=True))
    page.line(
        f"{'Open on this % of days' if shown.is_coverage else 'Absorption in dB'}, from:  {scale}"
    )
    if shown.is_coverage:
        page.say("T is the transmitter.", "dim")


def tick_text(letters: str, degrees: float, _: object = None) -> str:
    degrees = (degrees + 180) % 360 - 180
    return degrees_text(degrees, letters) if round(degrees % 180, 2) else f"{abs(degrees):.0f}°"


def _nearest(characters: int, points: int) -> Array:
    """The point of the grid under the middle of each character."""
    return np.round((np.arange(characters) + 0.5) / characters * (points - 1)).astype(int)


def _round_steps(values: Array) -> list[float]:
    """Four steps of 1, 2, 5, 10 and so on, the last of which the largest value reaches."""
    steps = [digit * 10.0**power for power in range(-2, 5) for digit in (1, 2, 5)]
    end = max(int(np.searchsorted(steps, np.nanmax(values, initial=0))), 4)
    return steps[end - 4 : end]
