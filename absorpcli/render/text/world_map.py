"""A map in characters, for a terminal."""

import string
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, wrap
from absorpcli.batches.axes import MapGrid
from absorpcli.render.coastlines import coastlines
from absorpcli.render.document import LEVELS_PCT, MOST_DAYS_PCT, OPEN_PCT
from absorpcli.render.text.page import SHADES, Page
from absorpcli.render.world_map import BestBands, WorldMap, tick_text

# For each level of a map, the lowest first: its shade, and its colour among a terminal's 256.
_SHADES = " " + SHADES
_ABSORPTION_COLOURS = (17, 61, 133, 203, 220)  # from dark blue to yellow
_CHANCE_COLOURS = (236, 88, 136, 28, 40)  # from grey through red to green

_BANDS_LEAD = "Best band:  "
_KEY_WIDTH = 5  # characters beside each band's name, for its colour and the gaps
_WEAK = "-"
_FEW_DAYS = f"open on {OPEN_PCT} to {MOST_DAYS_PCT} % of days"
_MARK_STYLE = "bold bright_white on black"
_MARGIN = 7  # characters, for the latitudes
_LINES_BETWEEN_LATITUDES = 3
_CHARACTER_TALLNESS = 1.7  # a character's height over its width
_MOST_LINES = 40
_MOST_CHARACTERS = 180
_FEWEST_CHARACTERS = 8


class _Canvas:
    """The characters that a map takes up. Each stands for the nearest point of its grid."""

    def __init__(self, grid: MapGrid, page_width: int) -> None:
        self.grid = grid
        self.south, self.north = grid.lat_deg[[0, -1]]
        self.west, self.east = grid.lon_deg[[0, -1]]
        # Degrees of longitude shrink towards the poles; the middle of the map keeps its shapes.
        shrinking = max(np.cos(np.radians((self.north + self.south) / 2)), 0.5)
        tallness = (self.north - self.south) / (self.east - self.west) / shrinking
        lines_per_character = tallness / _CHARACTER_TALLNESS
        widths = (
            page_width - _MARGIN - 1,
            _MOST_CHARACTERS,
            round(_MOST_LINES / lines_per_character),
        )
        self.width = max(min(widths), _FEWEST_CHARACTERS)
        self.height = max(round(self.width * lines_per_character), 2)

    def sample(self, values: Array) -> Array:
        """Return the value under each character, with the north at the top."""
        rows = _nearest_points(self.height, self.grid.rows)[::-1]
        sampled: Array = values[rows][:, _nearest_points(self.width, self.grid.columns)]
        return sampled

    def locate(self, lat_deg: Array, lon_deg: Array) -> tuple[Array, Array]:
        """Return the line and the column of each of these places that lies on the map."""
        line = (self.north - lat_deg) / (self.north - self.south) * self.height
        column = (wrap(lon_deg, 360, self.west) - self.west) / (self.east - self.west) * self.width
        inside = (line >= 0) & (line < self.height) & (column < self.width)
        return line[inside].astype(int), column[inside].astype(int)

    def latitude_label(self, line: int) -> str:
        if line % _LINES_BETWEEN_LATITUDES != 1:
            return ""
        span_deg = self.north - self.south
        lat_deg = self.north - (line + 0.5) / self.height * span_deg
        decimals = 1 if span_deg < self.height else 0
        return tick_text("NS", round(lat_deg, decimals))

    def longitude_labels(self) -> str:
        """Return a line that names the left edge, the middle and the right edge."""
        right_deg = self.west + 360 if self.grid.is_ring else self.east
        left = tick_text("EW", self.west)
        middle = tick_text("EW", (self.west + right_deg) / 2)
        right = tick_text("EW", right_deg)
        start = left.ljust((self.width - len(middle)) // 2) + middle
        return start + right.rjust(self.width - len(start))


class _Colouring(NamedTuple):
    """Each character's sign and style, with the lines that explain them."""

    signs: Array
    styles: Array
    legend: list[str]


def draw_map(page: Page, world: WorldMap) -> None:
    """Write a map with its title and its scale: in colours, or else in shades or letters."""
    canvas = _Canvas(world.grid, page.width)
    values = canvas.sample(world.values)
    if world.best_bands:
        signs, styles, legend = _by_band(page, canvas, world.best_bands, values)
    else:
        signs, styles, legend = _by_value(page, world, values)
    _add_coasts(signs, canvas)
    signs[np.isnan(values)] = "?"
    marks = []
    if world.sondes:
        places = np.array([(sonde.lat_deg, sonde.lon_deg) for sonde in world.sondes])
        signs[canvas.locate(places[:, 0], places[:, 1])] = "o"
        marks.append("o is an ionosonde.")
    if world.station:
        letter = world.station.role[0].upper()
        signs[canvas.locate(world.station.lat_deg, world.station.lon_deg)] = letter
        marks.insert(0, f"{letter} is the {world.station.role}.")

    styles = np.where(np.isin(signs, ["T", "R", "o"]), _MARK_STYLE, styles)

    if world.title:
        page.title(world.title)
        page.say()
    for line in range(canvas.height):
        painted = map(page.paint, signs[line].tolist(), styles[line].tolist())
        page.line(f"{canvas.latitude_label(line):>{_MARGIN - 1}} {''.join(painted)}")
    page.line(" " * _MARGIN + canvas.longitude_labels())
    page.say()
    for text in legend:
        page.line(text)
    if marks:
        page.say(" ".join(marks), "dim")


def _by_value(page: Page, world: WorldMap, values: Array) -> _Colouring:
    if world.is_coverage:
        meaning = "Open on this % of days"
        steps: list[float] = list(LEVELS_PCT)
        styles = list(map(_background, _CHANCE_COLOURS))
    else:
        meaning = "Absorption in dB"
        steps = _round_steps(world.values)
        styles = list(map(_background, _ABSORPTION_COLOURS))
    shades = " " * len(_SHADES) if page.styled else _SHADES
    levels = np.searchsorted(steps, np.nan_to_num(values), side="right")
    scale = [
        f"{page.paint(shades[level] * 2, styles[level])} {step:g}"
        for level, step in enumerate(steps, 1)
    ]
    legend = [f"{meaning}, from:  {'  '.join(scale)}"]
    return _Colouring(np.array(list(shades))[levels], np.array(styles)[levels], legend)


def _by_band(page: Page, canvas: _Canvas, bands: BestBands, chance_pct: Array) -> _Colouring:
    """Give each band a colour, or else a letter. A band that opens on few days looks weaker."""
    best = canvas.sample(bands.best)
    is_open = chance_pct >= OPEN_PCT
    is_strong = chance_pct >= MOST_DAYS_PCT
    band_styles = np.array([f"black on {colour}" for colour in bands.colours])
    styles = np.where(is_open, band_styles[best], _background(_CHANCE_COLOURS[0]))
    if page.styled:
        keys = [page.paint("  ", style) for style in band_styles]
        signs = np.where(is_strong, " ", _WEAK)
        strengths = f"{_WEAK} is {_FEW_DAYS}, and grey is closed."
    else:
        keys = list(string.ascii_uppercase)
        letters = np.array(keys)[best]
        signs = np.where(is_strong, letters, np.char.lower(letters))
        strengths = f"A small letter is {_FEW_DAYS}, and a blank is closed."

    entries = [f"{keys[band]} {bands.names[band]}" for band in sorted(set(best[is_open].tolist()))]
    entry_width = max(map(len, bands.names)) + _KEY_WIDTH
    in_a_line = max((page.width - len(_BANDS_LEAD)) // entry_width, 1)
    legend: list[str] = []
    for start in range(0, len(entries), in_a_line):
        lead = " " * len(_BANDS_LEAD) if legend else _BANDS_LEAD
        legend.append(lead + "  ".join(entries[start : start + in_a_line]))
    return _Colouring(np.where(is_open, signs, " "), styles, [*legend, strengths])


def _background(colour: int) -> str:
    return f"bright_white on color({colour})"


def _add_coasts(signs: Array, canvas: _Canvas) -> None:
    """Put a dot on each character that a coast runs through, unless it has a shade or a letter."""
    coast = coastlines()
    if coast is None:
        return
    on_coast = np.zeros(signs.shape, bool)
    on_coast[canvas.locate(coast[:, 1], coast[:, 0])] = True
    signs[on_coast & np.isin(signs, [" ", _WEAK])] = "·"


def _nearest_points(characters: int, points: int) -> Array:
    """Return the index of the grid's point under the middle of each character."""
    return np.round((np.arange(characters) + 0.5) / characters * (points - 1)).astype(int)


def _round_steps(values: Array) -> list[float]:
    """Return a step of 1, 2, 5, 10 and so on for each shade; the largest value passes the last."""
    steps = [digit * 10.0**power for power in range(-2, 5) for digit in (1, 2, 5)]
    end = max(int(np.searchsorted(steps, np.nanmax(values, initial=0))), len(SHADES))
    return steps[end - len(SHADES) : end]
