"""Read a coefficient table and check all of it. docs/stored.md describes the format.

A station's coefficients as YAML that a person can read and edit.
"""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np
import yaml

from absorpcli.arrays import Array
from absorpcli.inputs.notation import MONTHS, clock_text
from absorpcli.inputs.output_names import SECTIONS
from absorpcli.inputs.quantities import ENDS, QUANTITIES
from absorpcli.models.site_coefficients import (
    FORMAT,
    Coefficients,
    Cycle,
    Hourly,
    Rawer,
    Scaled,
    Zenith,
)
from absorpcli.store.files import Source, label, read_text
from absorpcli.store.package_data import shipped_path
from absorpcli.store.yaml_tree import Node, parse_document

LIMIT_BYTES = 1_000_000

# The values that each kind of coefficient may take.
_A_DB, _B_PER_1000, _N, _ERROR = (0.001, 10_000), (-1000, 10_000), (0, 10), (0, 1e9)
_GRIDS = {"a_db": _A_DB, "b_per_1000": _B_PER_1000, "a_db_se": _ERROR, "b_per_1000_se": _ERROR}


def load_coefficients(path: Source | None = None, *, as_printed: bool = False) -> Coefficients:
    """A coefficient table from a YAML file; with no path, the paper's. `as_printed` leaves out its errata."""
    if path is None:
        return _paper(as_printed)
    return parse_coefficients(read_text(path, LIMIT_BYTES), label(path), as_printed)


@cache
def _paper(as_printed: bool) -> Coefficients:
    return load_coefficients(shipped_path("ahmedabad"), as_printed=as_printed)


def parse_coefficients(text: str, file: str, as_printed: bool = False) -> Coefficients:
    root = parse_document(text, file)
    if (
        isinstance(root.value, dict)
        and (version := root.value.get("format"))
        and version.text() != str(FORMAT)
    ):
        version.fail(f"unknown format; this release reads format {FORMAT}")
    required = ("format", "source", "station", "clock", "geometry", "measured", "preferred")
    top = root.keys(required, (*SECTIONS, "errata", "rawer"))
    site = top["station"].keys(("name", "lat", "lon"))
    geometry = top["geometry"].keys(("earth", "height_km"), ("path", "rays"))
    measured = top["measured"].keys(("freq_mhz", "main_freq_mhz", "rz", "hours"), ("distance_km",))

    hourly = _hourly(top["hourly"]) if "hourly" in top else None
    if (preferred := top["preferred"].choice(SECTIONS)) not in top:
        top["preferred"].fail(f"the table has no {preferred} section")
    if "errata" in top and top["errata"].value != []:
        for erratum in top["errata"].items():
            _correct(hourly, erratum, as_printed)
    freq_mhz = _distinct(measured["freq_mhz"], _quantities(measured["freq_mhz"], "fv_mhz"))
    rz = _span(measured["rz"], "rz")
    if (main_freq_mhz := measured["main_freq_mhz"].quantity("fv_mhz")) not in freq_mhz:
        measured["main_freq_mhz"].fail("this is not one of measured.freq_mhz")
    if hourly and (spent := (hourly.b_per_1000 * rz[1] <= -1000).any(axis=1)).any():
        month = top["hourly"].value["b_per_1000"].value[MONTHS[spent.argmax()]]
        month.fail(f"this leaves no absorption at Rz {rz[1]:g}")
    distance_km = (
        measured["distance_km"].quantity("distance_km") if "distance_km" in measured else 0
    )
    # The first release did not name its rule. What it fitted to a circuit holds only for the rays of that rule.
    unnamed_rays = "nominal" if distance_km or "path" in geometry else "strongest"
    return Coefficients(
        source=top["source"].text(),
        name=site["name"].text(),
        lat=site["lat"].quantity("lat"),
        lon=site["lon"].quantity("lon"),
        utc_offset=top["clock"].keys(("utc_offset",))["utc_offset"].quantity("utc_offset"),
        earth=geometry["earth"].choice(QUANTITIES["earth"].choices),
        height_km=geometry["height_km"].quantity("height_km"),
        path=_path(geometry["path"]) if "path" in geometry else {},
        freq_mhz=freq_mhz,
        main_freq_mhz=main_freq_mhz,
        rz=rz,
        hours=_by_month(measured["hours"], 2, lambda cell, _: cell.quantity("hour")),
        distance_km=distance_km,
        rays=geometry["rays"].choice(("strongest", "nominal"))
        if "rays" in geometry
        else unnamed_rays,
        preferred=preferred,
        hourly=hourly,
        zenith=_zenith(top["zenith"]) if "zenith" in top else None,
        cycle=_cycle(top["cycle"]) if "cycle" in top else None,
        scaled=_scaled(top["scaled"]) if "scaled" in top else None,
        rawer=_rawer(top["rawer"]) if "rawer" in top else None,
    )


def _hourly(node: Node) -> Hourly:
    keys = node.keys(
        ("freq_mhz", "uncertainty", "hours", "a_db", "b_per_1000"), ("a_db_se", "b_per_1000_se")
    )
    hours = _quantities(keys["hours"], "hour")
    _distinct(keys["hours"], hours % 24)

    def grid(name: str) -> Array:
        return _by_month(
            keys[name], len(hours), lambda cell, _: cell.number(*_GRIDS[name], blank=True)
        )

    grids = {name: grid(name) for name in _GRIDS if name in keys}
    for month, column in np.argwhere(np.isnan(grids["a_db"]) != np.isnan(grids["b_per_1000"])):
        row = keys["b_per_1000"].value[MONTHS[month]]
        row.fail(f"value {column + 1} must be null in both a_db and here, or in neither")
    return Hourly(_uncertainty(keys), keys["freq_mhz"].quantity("fv_mhz"), hours, **grids)


def _zenith(node: Node) -> Zenith:
    keys = node.keys(("uncertainty", "lag_minutes", "laws"), ("lag_minutes_se",))
    laws = [law.keys(("freq_mhz", "months"), ("months_se",)) for law in keys["laws"].items()]
    freq_mhz = _distinct(
        keys["laws"], np.array([law["freq_mhz"].quantity("fv_mhz") for law in laws])
    )
    values = [
        _by_month(law["months"], 4, lambda cell, at: cell.number(*(_N if at % 2 else _A_DB)))
        for law in laws
    ]
    with_errors = [law["months_se"] for law in laws if "months_se" in law]
    errors = [
        _by_month(months, 4, lambda cell, _: cell.number(*_ERROR, blank=True))
        for months in with_errors
    ]
    laws_se = np.stack(errors, axis=1) if len(errors) == len(laws) else None
    lag_minutes, lag_se = keys["lag_minutes"].number(-180, 180), _error(keys, "lag_minutes_se")
    return Zenith(
        _uncertainty(keys), lag_minutes, freq_mhz, np.stack(values, axis=1), laws_se, lag_se
    )


def _cycle(node: Node) -> Cycle:
    keys = node.keys(("freq_mhz", "uncertainty", "lines"), ("break_rz", "break_rz_se"))
    break_rz = keys["break_rz"].quantity("rz") if "break_rz" in keys else None
    required, optional = ("cos_chi", "a_db", "b_per_1000"), ("a_db_se", "b_per_1000_se")
    lines = [line.keys(required, optional) for line in keys["lines"].items(2)]
    pieces = 1 if break_rz is None else 2
    grids = {
        name: np.array(
            [[cell.number(*limits) for cell in line[name].items(pieces)] for line in lines]
        )
        for name, limits in _GRIDS.items()
        if all(name in line for line in lines)
    }
    cos_chi = _distinct(
        keys["lines"], np.array([line["cos_chi"].number(0.01, 1) for line in lines])
    )
    freq_mhz = keys["freq_mhz"].quantity("fv_mhz")
    return Cycle(
        _uncertainty(keys),
        freq_mhz,
        break_rz,
        cos_chi,
        break_rz_se=_error(keys, "break_rz_se"),
        **grids,
    )


def _scaled(node: Node) -> Scaled:
    keys = node.keys(("uncertainty", "factor", "fv_mhz"), ("factor_se",))
    factor = keys["factor"].number(0.001, 1000)
    return Scaled(
        _uncertainty(keys), factor, _span(keys["fv_mhz"], "fv_mhz"), _error(keys, "factor_se")
    )


def _rawer(node: Node) -> Rawer:
    keys = node.keys(Rawer._fields)
    return Rawer(keys["a_db_mhz2"].number(), keys["b_per_1000"].number(), keys["n"].number(*_N))


def _path(node: Node) -> dict[str, list[float]]:
    ends = (
        ENDS
        if isinstance(node.value, dict) and "distance_km" not in node.value
        else ("distance_km",)
    )
    keys = node.keys(("freq_mhz", *ends), ("hops", "height_km", "long_path"))
    freq_mhz = _quantities(keys.pop("freq_mhz"), "freq_mhz").tolist()
    return {name: [cell.quantity(name)] for name, cell in keys.items()} | {"freq_mhz": freq_mhz}


def _correct(hourly: Hourly | None, node: Node, as_printed: bool) -> None:
    """Apply an erratum, as long as its cell still holds the printed value."""
    keys = node.keys(("table", "month", "hour", "printed", "corrected"), ("reason",))
    table = keys["table"].choice(("a_db", "b_per_1000"))
    printed, corrected = (keys[name].number(*_GRIDS[table]) for name in ("printed", "corrected"))
    month, hour = int(keys["month"].quantity("month")) - 1, keys["hour"].quantity("hour")
    if hourly is None or hour not in hourly.hours:
        node.fail("the hourly section has no such cell")
    row = getattr(hourly, table)[month]
    if not as_printed:
        row[(hourly.hours == hour) & (row == printed)] = corrected


def _by_month(node: Node, width: int, read: Callable[[Node, int], float]) -> Array:
    """Twelve rows. A month that was not measured is written as null."""
    months, grid = node.keys(MONTHS), np.full((12, width), np.nan)
    for row, name in zip(grid, MONTHS, strict=True):
        if months[name].value is not None:
            row[:] = [read(cell, column) for column, cell in enumerate(months[name].items(width))]
    if np.isnan(grid).all() and not node.key.endswith("_se"):
        node.fail("no month has a value")
    return grid


def _quantities(node: Node, name: str, count: int | None = None) -> Array:
    return np.array([cell.quantity(name) for cell in node.items(count)])


def _span(node: Node, name: str) -> Array:
    span = _quantities(node, name, 2)
    if span[0] > span[1]:
        node.fail("the lower value comes first")
    return span


def _distinct(node: Node, values: Array) -> Array:
    if len(set(values.tolist())) < len(values):
        node.fail("a value is repeated")
    return values


def _uncertainty(keys: dict[str, Node]) -> float:
    return keys["uncertainty"].number(0, 5)


def _error(keys: dict[str, Node], name: str) -> float | None:
    return keys[name].number(*_ERROR) if name in keys else None


def site_yaml(site: Coefficients) -> str:
    path = [
        f"{key}: {_list(each) if key == 'freq_mhz' else _number(each[0])}"
        for key, each in site.path.items()
    ]
    lines = [
        "# A coefficient table for absorpcli's --coefficients. null marks what was not measured, _se a standard error.",
        f"format: {FORMAT}",
        f"source: {_text(site.source)}",
        "",
        f"station: {{name: {_text(site.name)}, lat: {_number(site.lat)}, lon: {_number(site.lon)}}}",
        f"clock: {{utc_offset: {_number(site.utc_offset)}}}",
        "geometry:",
        f"  earth: {site.earth}",
        f"  height_km: {_number(site.height_km)}",
        f"  rays: {site.rays}",
        *([f"  path: {{{', '.join(path)}}}"] if path else []),
        "",
        "measured:",
        f"  freq_mhz: {_list(site.freq_mhz)}  # equivalent vertical frequencies, here and below",
        f"  main_freq_mhz: {_number(site.main_freq_mhz)}",
        f"  rz: {_list(site.rz)}",
        f"  distance_km: {_number(site.distance_km)}",
        "  hours:",
        *(f"    {month}: {_hours(span)}" for month, span in zip(MONTHS, site.hours, strict=True)),
        "",
        f"preferred: {site.preferred}",
        *(_hourly_lines(site.hourly) if site.hourly else ()),
        *(_zenith_lines(site.zenith) if site.zenith else ()),
        *(_cycle_lines(site.cycle) if site.cycle else ()),
        *(_scaled_lines(site.scaled) if site.scaled else ()),
    ]
    return "\n".join(lines) + "\n"


def _hourly_lines(section: Hourly) -> Iterator[str]:
    yield from _start("hourly", "L = a (1 + b Rz)", section, "freq_mhz")
    yield f"  hours: {_hours(section.hours)}"
    for name in ("a_db", "b_per_1000", "a_db_se", "b_per_1000_se"):
        yield from _grid(
            "  ", name, getattr(section, name), [clock_text(hour)[:5] for hour in section.hours], 2
        )


def _zenith_lines(section: Zenith) -> Iterator[str]:
    yield from _start(
        "zenith",
        "L = L0 cos^n chi, at Rz 0 and at Rz 100",
        section,
        "lag_minutes",
        "lag_minutes_se",
    )
    yield "  laws:"
    titles = ["L0(0)", "n(0)", "L0(100)", "n(100)"]
    for at, freq_mhz in enumerate(section.freq_mhz):
        yield f"    - freq_mhz: {_number(freq_mhz)}"
        for name, laws in (("months", section.laws), ("months_se", section.laws_se)):
            yield from _grid("      ", name, None if laws is None else laws[:, at], titles, 3)


def _cycle_lines(section: Cycle) -> Iterator[str]:
    law = "The annual mean L = a (1 + b Rz), up to any break and above it"
    yield from _start("cycle", law, section, "freq_mhz", "break_rz", "break_rz_se")
    yield "  lines:"
    for at, cos_chi in enumerate(section.cos_chi):
        yield f"    - cos_chi: {_number(cos_chi)}"
        for name in ("a_db", "b_per_1000", "a_db_se", "b_per_1000_se"):
            yield f"      {name}: {_list(getattr(section, name)[at].round(3))}"


def _scaled_lines(section: Scaled) -> Iterator[str]:
    yield from _start("scaled", "ITU-R P.533 times one factor", section, "factor", "factor_se")
    yield f"  fv_mhz: {_list(section.fv_mhz)}"


def _start(
    name: str, law: str, section: Hourly | Zenith | Cycle | Scaled, *keys: str
) -> Iterator[str]:
    yield from ("", f"# {law}", f"{name}:")
    for key in ("uncertainty", *keys):
        if (value := getattr(section, key)) is not None:
            yield f"  {key}: {_number(value if key == 'freq_mhz' else round(value, 4))}"


def _grid(
    indent: str, name: str, values: Array | None, titles: list[str], decimals: int
) -> Iterator[str]:
    if values is None or np.isnan(values).all():
        return
    rows = [
        ["null" if np.isnan(value) else f"{value:.{decimals}f}" for value in row] for row in values
    ]
    width = max(len(cell) for row in (titles, *rows) for cell in row)
    yield f"{indent}{name}:"
    yield f"{indent}  #     {'  '.join(title.rjust(width) for title in titles)}"
    for month, row in zip(MONTHS, rows, strict=True):
        cells = (
            f"[{', '.join(cell.rjust(width) for cell in row)}]" if set(row) != {"null"} else "null"
        )
        yield f"{indent}  {month}: {cells}"


def _hours(hours: Array) -> str:
    return (
        "null"
        if np.isnan(hours).all()
        else "[" + ", ".join(f'"{clock_text(hour)}"' for hour in hours) + "]"
    )


def _list(values: Array | list[float]) -> str:
    return f"[{', '.join(map(_number, values))}]"


def _number(value: float) -> str:
    return np.format_float_positional(round(value, 7) + 0.0, trim="-")


def _text(text: str) -> str:
    return yaml.safe_dump(text, default_style='"', allow_unicode=True, width=10_000).strip()
