"""A station's coefficients as YAML that a person can read and edit."""

from collections.abc import Iterator

import numpy as np
import yaml

from absorpcli.arrays import Array
from absorpcli.inputs.spellings import MONTHS, clock_text
from absorpcli.models.station import FORMAT, Coefficients, Cycle, Hourly, Scaled, Zenith


def station_yaml(station: Coefficients) -> str:
    path = [f"{key}: {_list(each) if key == 'freq_mhz' else _number(each[0])}" for key, each in station.path.items()]
    lines = [
        "# A coefficient table for absorpcli's --coefficients. null marks what was not measured, _se a standard error.",
        f"format: {FORMAT}",
        f"source: {_text(station.source)}",
        "",
        f"station: {{name: {_text(station.name)}, lat: {_number(station.lat)}, lon: {_number(station.lon)}}}",
        f"clock: {{utc_offset: {_number(station.utc_offset)}}}",
        "geometry:",
        f"  earth: {station.earth}",
        f"  height_km: {_number(station.height_km)}",
        f"  rays: {station.rays}",
        *([f"  path: {{{', '.join(path)}}}"] if path else []),
        "",
        "measured:",
        f"  freq_mhz: {_list(station.freq_mhz)}  # equivalent vertical frequencies, here and below",
        f"  main_freq_mhz: {_number(station.main_freq_mhz)}",
        f"  rz: {_list(station.rz)}",
        f"  distance_km: {_number(station.distance_km)}",
        "  hours:",
        *(f"    {month}: {_hours(span)}" for month, span in zip(MONTHS, station.hours, strict=True)),
        "",
        f"preferred: {station.preferred}",
        *(_hourly(station.hourly) if station.hourly else ()),
        *(_zenith(station.zenith) if station.zenith else ()),
        *(_cycle(station.cycle) if station.cycle else ()),
        *(_scaled(station.scaled) if station.scaled else ()),
    ]
    return "\n".join(lines) + "\n"


def _hourly(section: Hourly) -> Iterator[str]:
    yield from _start("hourly", "L = a (1 + b Rz)", section, "freq_mhz")
    yield f"  hours: {_hours(section.hours)}"
    for name in ("a_db", "b_per_1000", "a_db_se", "b_per_1000_se"):
        yield from _grid("  ", name, getattr(section, name), [clock_text(hour)[:5] for hour in section.hours], 2)


def _zenith(section: Zenith) -> Iterator[str]:
    yield from _start("zenith", "L = L0 cos^n chi, at Rz 0 and at Rz 100", section, "lag_minutes", "lag_minutes_se")
    yield "  laws:"
    titles = ["L0(0)", "n(0)", "L0(100)", "n(100)"]
    for at, freq_mhz in enumerate(section.freq_mhz):
        yield f"    - freq_mhz: {_number(freq_mhz)}"
        for name, laws in (("months", section.laws), ("months_se", section.laws_se)):
            yield from _grid("      ", name, None if laws is None else laws[:, at], titles, 3)


def _cycle(section: Cycle) -> Iterator[str]:
    law = "The annual mean L = a (1 + b Rz), up to any break and above it"
    yield from _start("cycle", law, section, "freq_mhz", "break_rz", "break_rz_se")
    yield "  lines:"
    for at, cos_chi in enumerate(section.cos_chi):
        yield f"    - cos_chi: {_number(cos_chi)}"
        for name in ("a_db", "b_per_1000", "a_db_se", "b_per_1000_se"):
            yield f"      {name}: {_list(getattr(section, name)[at].round(3))}"


def _scaled(section: Scaled) -> Iterator[str]:
    yield from _start("scaled", "ITU-R P.533 times one factor", section, "factor", "factor_se")
    yield f"  fv_mhz: {_list(section.fv_mhz)}"


def _start(name: str, law: str, section: Hourly | Zenith | Cycle | Scaled, *keys: str) -> Iterator[str]:
    yield from ("", f"# {law}", f"{name}:")
    for key in ("uncertainty", *keys):
        if (value := getattr(section, key)) is not None:
            yield f"  {key}: {_number(value if key == 'freq_mhz' else round(value, 4))}"


def _grid(indent: str, name: str, values: Array | None, titles: list[str], decimals: int) -> Iterator[str]:
    if values is None or np.isnan(values).all():
        return
    rows = [["null" if np.isnan(value) else f"{value:.{decimals}f}" for value in row] for row in values]
    width = max(len(cell) for row in (titles, *rows) for cell in row)
    yield f"{indent}{name}:"
    yield f"{indent}  #     {'  '.join(title.rjust(width) for title in titles)}"
    for month, row in zip(MONTHS, rows, strict=True):
        cells = f"[{', '.join(cell.rjust(width) for cell in row)}]" if set(row) != {"null"} else "null"
        yield f"{indent}  {month}: {cells}"


def _hours(hours: Array) -> str:
    return "null" if np.isnan(hours).all() else "[" + ", ".join(f'"{clock_text(hour)}"' for hour in hours) + "]"


def _list(values: Array | list[float]) -> str:
    return f"[{', '.join(map(_number, values))}]"


def _number(value: float) -> str:
    return np.format_float_positional(round(value, 7) + 0.0, trim="-")


def _text(text: str) -> str:
    return yaml.safe_dump(text, default_style='"', allow_unicode=True, width=10_000).strip()
