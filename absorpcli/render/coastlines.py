"""Coastlines from the basemap-data package, which holds GSHHG (Wessel and Smith)."""

import importlib.util
from pathlib import Path

import numpy as np

from absorpcli.arrays import Array

_SHORE_LEVELS = ("1", "5")  # GSHHG's levels for the shores of the ocean, and for Antarctica's
_SMALLEST_ISLAND_KM2 = 500  # on a coarse map
_POINT_BYTES = 8  # a longitude and a latitude, in single precision


def coastlines(fine: bool = False) -> Array | None:
    """Return rows of longitude and latitude, with a row of NaN between two lines.

    The result is None if the package is not installed.
    """
    folder = _data_folder()
    if folder is None:
        return None
    resolution = "l" if fine else "c"  # GSHHG's low and crude
    points = np.fromfile(folder / f"gshhs_{resolution}.dat", "<f4").reshape(-1, 2)
    lines = []
    for entry in (folder / f"gshhsmeta_{resolution}.dat").read_text().splitlines():
        level, area_km2, count, _south, _north, first_byte = entry.split()[:6]
        is_small_island = 0 < float(area_km2) < _SMALLEST_ISLAND_KM2
        if level in _SHORE_LEVELS and (fine or not is_small_island):
            first = int(first_byte) // _POINT_BYTES
            lines.append(_without_cuts(points[first : first + int(count)]))
            lines.append(np.full((1, 2), np.nan))
    return np.concatenate(lines)


def _data_folder() -> Path | None:
    if importlib.util.find_spec("mpl_toolkits") is None:
        return None
    package = importlib.util.find_spec("mpl_toolkits.basemap_data")
    if package is None or not package.submodule_search_locations:
        return None
    return Path(next(iter(package.submodule_search_locations)))


def _without_cuts(outline: Array) -> Array:
    """Break an outline where it is no coast: along the date line, Greenwich and the South Pole."""
    on_cut = (outline[:, 0] % 180 == 0) | (outline[:, 1] == -90)
    if not on_cut.any():
        return outline
    breaks = np.flatnonzero(on_cut[1:] & on_cut[:-1]) + 1
    return np.insert(outline, breaks, np.nan, axis=0)
