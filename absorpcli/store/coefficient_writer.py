"""Write a site's coefficient table as YAML that a person can read and edit.

The text is laid out here and not by PyYAML, so that it has comments and aligned grids.
"""

from collections.abc import Iterator

import numpy as np
import yaml

from absorpcli.arrays import Array
from absorpcli.inputs.notation import MONTHS, clock_text
from absorpcli.models.site_coefficients import FORMAT, Coefficients, Cycle, Hourly, Scaled, Zenith

_FIRST_LINE = (
    "# A coefficient table for absorpcli's --coefficients. "
    "null marks what was not measured, _se a standard error."
)
_LINE_KEYS = ("a_db", "b_per_1000", "a_db_se", "b_per_1000_se")  # of a line L = a (1 + b Rz)
_ZENITH_TITLES = ["L0(0)", "n(0)", "L0(100)", "n(100)"]


def site_yaml(site: Coefficients) -> str:
    """Return the text of the file that holds `site`, as docs/reference.md describes it."""
    lines = list(_site_lines(site))
    if site.hourly:
        lines += _hourly_lines(site.hourly)
    if site.zenith:
        lines += _zenith_lines(site.zenith)
    if site.cycle:
        lines += _cycle_lines(site.cycle)
    if site.scaled:
        lines += _scaled_lines(site.scaled)
    return "\n".join(lines) + "\n"


def _site_lines(site: Coefficients) -> Iterator[str]:
    """Yield the lines that say where, when and on what frequencies the site measured."""
    yield _FIRST_LINE
    yield f"format: {FORMAT}"
    yield f"source: {_quoted(site.source)}"
    yield ""
    place = f"lat: {_number(site.lat)}, lon: {_number(site.lon)}"
    yield f"station: {{name: {_quoted(site.name)}, {place}}}"
    yield f"clock: {{utc_offset: {_number(site.utc_offset)}}}"
    yield "geometry:"
    yield f"  earth: {site.earth}"
    yield f"  height_km: {_number(site.height_km)}"
    yield f"  rays: {site.rays}"
    if site.path:
        yield f"  path: {{{', '.join(_path_entries(site.path))}}}"
    yield ""
    yield "measured:"
    freqs = _number_list(site.freq_mhz)
    yield f"  freq_mhz: {freqs}  # equivalent vertical frequencies, here and below"
    yield f"  main_freq_mhz: {_number(site.main_freq_mhz)}"
    yield f"  rz: {_number_list(site.rz)}"
    yield f"  distance_km: {_number(site.distance_km)}"
    yield "  hours:"
    for month, span in zip(MONTHS, site.hours, strict=True):
        yield f"    {month}: {_hour_list(span)}"
    yield ""
    yield f"preferred: {site.preferred}"


def _path_entries(path: dict[str, list[float]]) -> Iterator[str]:
    for key, values in path.items():
        if key == "freq_mhz":
            yield f"{key}: {_number_list(values)}"
        else:
            yield f"{key}: {_number(values[0])}"


def _hourly_lines(section: Hourly) -> Iterator[str]:
    yield from _opening_lines("hourly", "L = a (1 + b Rz)", section, "freq_mhz")
    yield f"  hours: {_hour_list(section.hours)}"
    titles = [clock_text(hour)[:5] for hour in section.hours]
    for key in _LINE_KEYS:
        grid = getattr(section, key)
        if grid is not None:
            yield from _grid_lines(key, grid, titles, decimals=2, indent="  ")


def _zenith_lines(section: Zenith) -> Iterator[str]:
    law = "L = L0 cos^n chi, at Rz 0 and at Rz 100"
    yield from _opening_lines("zenith", law, section, "lag_minutes", "lag_minutes_se")
    yield "  laws:"
    for column, freq_mhz in enumerate(section.freq_mhz):
        yield f"    - freq_mhz: {_number(freq_mhz)}"
        for key, laws in (("months", section.laws), ("months_se", section.laws_se)):
            if laws is not None:
                grid = laws[:, column]
                yield from _grid_lines(key, grid, _ZENITH_TITLES, decimals=3, indent="      ")


def _cycle_lines(section: Cycle) -> Iterator[str]:
    law = "The annual mean L = a (1 + b Rz), up to any break and above it"
    yield from _opening_lines("cycle", law, section, "freq_mhz", "break_rz", "break_rz_se")
    yield "  lines:"
    for row, cos_chi in enumerate(section.cos_chi):
        yield f"    - cos_chi: {_number(cos_chi)}"
        for key in _LINE_KEYS:
            yield f"      {key}: {_number_list(getattr(section, key)[row].round(3))}"


def _scaled_lines(section: Scaled) -> Iterator[str]:
    law = "ITU-R P.533 times one factor"
    yield from _opening_lines("scaled", law, section, "factor", "factor_se")
    yield f"  fv_mhz: {_number_list(section.fv_mhz)}"


def _opening_lines(
    name: str, law: str, section: Hourly | Zenith | Cycle | Scaled, *keys: str
) -> Iterator[str]:
    """Yield a section's law as a comment, its name, its uncertainty and the numbers `keys`."""
    yield ""
    yield f"# {law}"
    yield f"{name}:"
    for key in ("uncertainty", *keys):
        value = getattr(section, key)
        if value is None:
            continue
        if key != "freq_mhz":  # which must stay equal to one of measured.freq_mhz
            value = round(value, 4)
        yield f"  {key}: {_number(value)}"


def _grid_lines(
    key: str, grid: Array, titles: list[str], decimals: int, indent: str
) -> Iterator[str]:
    """Yield a row for each month, aligned under the titles. A grid with no value is left out."""
    if np.isnan(grid).all():
        return
    rows = [[_cell(value, decimals) for value in row] for row in grid]
    width = max(len(cell) for row in (titles, *rows) for cell in row)
    yield f"{indent}{key}:"
    yield f"{indent}  #     {'  '.join(title.rjust(width) for title in titles)}"
    for month, row in zip(MONTHS, rows, strict=True):
        if set(row) == {"null"}:
            yield f"{indent}  {month}: null"
        else:
            yield f"{indent}  {month}: [{', '.join(cell.rjust(width) for cell in row)}]"


def _cell(value: float, decimals: int) -> str:
    if np.isnan(value):
        return "null"
    return f"{value:.{decimals}f}"


def _hour_list(hours: Array) -> str:
    if np.isnan(hours).all():
        return "null"
    return "[" + ", ".join(f'"{clock_text(hour)}"' for hour in hours) + "]"


def _number_list(values: Array | list[float]) -> str:
    return f"[{', '.join(map(_number, values))}]"


def _number(value: float) -> str:
    """Return a number with no exponent and no trailing zeros. Adding 0.0 turns -0.0 into 0.0."""
    return np.format_float_positional(round(value, 7) + 0.0, trim="-")


def _quoted(text: str) -> str:
    """Return a user's text as one quoted YAML value, on one line."""
    return yaml.safe_dump(text, default_style='"', allow_unicode=True, width=10_000).strip()
