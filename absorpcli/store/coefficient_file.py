"""Read a site's coefficient table from YAML, and check all of it.

docs/reference.md describes the format, and coefficient_writer.py writes it.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from absorpcli.arrays import Array
from absorpcli.inputs.notation import MONTHS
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
from absorpcli.store.package_data import parsed_ahead, shipped_path
from absorpcli.store.yaml_tree import Node

LIMIT_BYTES = 1_000_000

# The lowest and highest value of each kind of coefficient.
_A_DB_LIMITS = (0.001, 10_000)
_B_PER_1000_LIMITS = (-1000, 10_000)
_EXPONENT_LIMITS = (0, 10)
_ERROR_LIMITS = (0, 1e9)
_LAG_MINUTES_LIMITS = (-180, 180)
_COS_CHI_LIMITS = (0.01, 1)
_FACTOR_LIMITS = (0.001, 1000)
_UNCERTAINTY_LIMITS = (0, 5)
_ZENITH_LAW_LIMITS = (_A_DB_LIMITS, _EXPONENT_LIMITS, _A_DB_LIMITS, _EXPONENT_LIMITS)
_LINE_LIMITS = {  # of a line L = a (1 + b Rz)
    "a_db": _A_DB_LIMITS,
    "b_per_1000": _B_PER_1000_LIMITS,
    "a_db_se": _ERROR_LIMITS,
    "b_per_1000_se": _ERROR_LIMITS,
}

_Keys = dict[str, Node]


def load_coefficients(path: Source | None = None, *, as_printed: bool = False) -> Coefficients:
    """Read a coefficient table from a YAML file. With no path, return the paper's table.

    `as_printed` leaves the table's errata unapplied. A fault in the file raises an `InputError`
    that names its line and key.
    """
    if path is None:
        return _paper_table(as_printed)
    return parse_coefficients(read_text(path, LIMIT_BYTES), label(path), as_printed)


@cache
def _paper_table(as_printed: bool) -> Coefficients:
    path = shipped_path("ahmedabad")
    if (parsed := parsed_ahead(path)) is None:
        return load_coefficients(path, as_printed=as_printed)
    return _read_table(Node.from_plain(parsed, label(path)), as_printed)


def parse_coefficients(text: str, file: str, as_printed: bool = False) -> Coefficients:
    """Return the table that `text` holds. `file` names it in errors."""
    from absorpcli.store.yaml_parser import parse_document

    return _read_table(parse_document(text, file), as_printed)


def _read_table(root: Node, as_printed: bool) -> Coefficients:
    root.check_format(FORMAT)
    top = root.keys(
        required=("format", "source", "station", "clock", "geometry", "measured", "preferred"),
        optional=(*SECTIONS, "errata", "rawer"),
    )
    site = top["station"].keys(("name", "lat", "lon"))
    geometry = top["geometry"].keys(("earth", "height_km"), ("path", "rays"))
    measured = top["measured"].keys(("freq_mhz", "main_freq_mhz", "rz", "hours"), ("distance_km",))

    hourly = _read_hourly(top.get("hourly"))
    preferred = top["preferred"].choice(SECTIONS)
    if preferred not in top:
        top["preferred"].fail(f"the table has no {preferred} section")
    if "errata" in top and top["errata"].value != []:
        for erratum in top["errata"].items():
            _apply_erratum(hourly, erratum, as_printed)

    freq_mhz = _quantities(measured["freq_mhz"], "fv_mhz")
    _check_distinct(measured["freq_mhz"], freq_mhz)
    rz = _span(measured["rz"], "rz")
    main_freq_mhz = measured["main_freq_mhz"].quantity("fv_mhz")
    if main_freq_mhz not in freq_mhz:
        measured["main_freq_mhz"].fail("this is not one of measured.freq_mhz")
    if hourly:
        _check_absorption_remains(top["hourly"], hourly, highest_rz=rz[1])
    distance_km: float = 0
    if "distance_km" in measured:
        distance_km = measured["distance_km"].quantity("distance_km")

    return Coefficients(
        source=top["source"].text(),
        name=site["name"].text(),
        lat=site["lat"].quantity("lat"),
        lon=site["lon"].quantity("lon"),
        utc_offset=top["clock"].keys(("utc_offset",))["utc_offset"].quantity("utc_offset"),
        earth=geometry["earth"].choice(QUANTITIES["earth"].choices),
        height_km=geometry["height_km"].quantity("height_km"),
        path=_read_path(geometry.get("path")),
        freq_mhz=freq_mhz,
        main_freq_mhz=main_freq_mhz,
        rz=rz,
        hours=_by_month(measured["hours"], 2, lambda cell, _: cell.quantity("hour")),
        distance_km=distance_km,
        rays=_read_ray_rule(geometry, distance_km),
        preferred=preferred,
        hourly=hourly,
        zenith=_read_zenith(top.get("zenith")),
        cycle=_read_cycle(top.get("cycle")),
        scaled=_read_scaled(top.get("scaled")),
        rawer=_read_rawer(top.get("rawer")),
    )


def _read_path(node: Node | None) -> dict[str, list[float]]:
    """Return the measured circuit as input columns. It has its two ends, or only a length."""
    if node is None:
        return {}
    extent: tuple[str, ...] = ("distance_km",)
    if isinstance(node.value, dict) and "distance_km" not in node.value:
        extent = ENDS
    keys = node.keys(("freq_mhz", *extent), ("hops", "height_km", "long_path"))
    freq_mhz = _quantities(keys.pop("freq_mhz"), "freq_mhz").tolist()
    return {name: [cell.quantity(name)] for name, cell in keys.items()} | {"freq_mhz": freq_mhz}


def _read_ray_rule(geometry: _Keys, distance_km: float) -> str:
    """Return the rule by which `oblique` picks a ray.

    Release 0.1.0 named no rule, and what it fitted to a circuit holds only for the nominal rays.
    """
    if "rays" in geometry:
        return geometry["rays"].choice(("strongest", "nominal"))
    if distance_km or "path" in geometry:
        return "nominal"
    return "strongest"


def _read_hourly(node: Node | None) -> Hourly | None:
    if node is None:
        return None
    keys = node.keys(
        required=("freq_mhz", "uncertainty", "hours", "a_db", "b_per_1000"),
        optional=("a_db_se", "b_per_1000_se"),
    )
    hours = _quantities(keys["hours"], "hour")
    _check_distinct(keys["hours"], hours % 24)

    def read_grid(name: str) -> Array:
        limits = _LINE_LIMITS[name]
        return _by_month(keys[name], len(hours), lambda cell, _: cell.number(*limits, blank=True))

    grids = {name: read_grid(name) for name in _LINE_LIMITS if name in keys}
    for month, column in np.argwhere(np.isnan(grids["a_db"]) != np.isnan(grids["b_per_1000"])):
        row = keys["b_per_1000"].value[MONTHS[month]]
        row.fail(f"value {column + 1} must be null in both a_db and here, or in neither")
    return Hourly(_uncertainty(keys), keys["freq_mhz"].quantity("fv_mhz"), hours, **grids)


def _check_absorption_remains(node: Node, hourly: Hourly, highest_rz: float) -> None:
    """Refuse a b so negative that 1 + b Rz reaches 0 within the measured range of Rz."""
    reaches_zero = (hourly.b_per_1000 * highest_rz <= -1000).any(axis=1)
    if reaches_zero.any():
        row = node.value["b_per_1000"].value[MONTHS[reaches_zero.argmax()]]
        row.fail(f"this leaves no absorption at Rz {highest_rz:g}")


def _apply_erratum(hourly: Hourly | None, node: Node, as_printed: bool) -> None:
    """Correct a cell of `hourly` in place, as long as it still holds the printed value."""
    keys = node.keys(("table", "month", "hour", "printed", "corrected"), ("reason",))
    table = keys["table"].choice(("a_db", "b_per_1000"))
    printed = keys["printed"].number(*_LINE_LIMITS[table])
    corrected = keys["corrected"].number(*_LINE_LIMITS[table])
    month = int(keys["month"].quantity("month")) - 1
    hour = keys["hour"].quantity("hour")
    if hourly is None or hour not in hourly.hours:
        node.fail("the hourly section has no such cell")
    if not as_printed:
        row = getattr(hourly, table)[month]
        row[(hourly.hours == hour) & (row == printed)] = corrected


def _read_zenith(node: Node | None) -> Zenith | None:
    if node is None:
        return None
    keys = node.keys(("uncertainty", "lag_minutes", "laws"), ("lag_minutes_se",))
    laws = [law.keys(("freq_mhz", "months"), ("months_se",)) for law in keys["laws"].items()]
    freq_mhz = np.array([law["freq_mhz"].quantity("fv_mhz") for law in laws])
    _check_distinct(keys["laws"], freq_mhz)

    def read_value(cell: Node, column: int) -> float:
        return cell.number(*_ZENITH_LAW_LIMITS[column])

    def read_error(cell: Node, column: int) -> float:
        return cell.number(*_ERROR_LIMITS, blank=True)

    width = len(_ZENITH_LAW_LIMITS)
    values = [_by_month(law["months"], width, read_value) for law in laws]
    errors = [_by_month(law["months_se"], width, read_error) for law in laws if "months_se" in law]
    return Zenith(
        lag_minutes=keys["lag_minutes"].number(*_LAG_MINUTES_LIMITS),
        lag_minutes_se=_standard_error(keys, "lag_minutes_se"),
        uncertainty=_uncertainty(keys),
        freq_mhz=freq_mhz,
        laws=np.stack(values, axis=1),
        laws_se=np.stack(errors, axis=1) if len(errors) == len(laws) else None,
    )


def _read_cycle(node: Node | None) -> Cycle | None:
    if node is None:
        return None
    keys = node.keys(("freq_mhz", "uncertainty", "lines"), ("break_rz", "break_rz_se"))
    break_rz = None
    pieces = 1
    if "break_rz" in keys:
        break_rz = keys["break_rz"].quantity("rz")
        pieces = 2
    lines = [
        line.keys(("cos_chi", "a_db", "b_per_1000"), ("a_db_se", "b_per_1000_se"))
        for line in keys["lines"].items(2)
    ]
    grids = {}
    for name, limits in _LINE_LIMITS.items():
        if all(name in line for line in lines):
            rows = [[cell.number(*limits) for cell in line[name].items(pieces)] for line in lines]
            grids[name] = np.array(rows)
    cos_chi = np.array([line["cos_chi"].number(*_COS_CHI_LIMITS) for line in lines])
    _check_distinct(keys["lines"], cos_chi)
    return Cycle(
        freq_mhz=keys["freq_mhz"].quantity("fv_mhz"),
        uncertainty=_uncertainty(keys),
        break_rz=break_rz,
        break_rz_se=_standard_error(keys, "break_rz_se"),
        cos_chi=cos_chi,
        **grids,
    )


def _read_scaled(node: Node | None) -> Scaled | None:
    if node is None:
        return None
    keys = node.keys(("uncertainty", "factor", "fv_mhz"), ("factor_se",))
    return Scaled(
        factor=keys["factor"].number(*_FACTOR_LIMITS),
        uncertainty=_uncertainty(keys),
        fv_mhz=_span(keys["fv_mhz"], "fv_mhz"),
        factor_se=_standard_error(keys, "factor_se"),
    )


def _read_rawer(node: Node | None) -> Rawer | None:
    if node is None:
        return None
    keys = node.keys(Rawer._fields)
    return Rawer(
        a_db_mhz2=keys["a_db_mhz2"].number(),
        b_per_1000=keys["b_per_1000"].number(),
        n=keys["n"].number(*_EXPONENT_LIMITS),
    )


def _by_month(node: Node, width: int, read: Callable[[Node, int], float]) -> Array:
    """Return a (12, width) grid, with NaN for a month that is null.

    `read` gives the value of a cell, from its node and its column.
    """
    months = node.keys(MONTHS)
    grid = np.full((12, width), np.nan)
    for row, name in zip(grid, MONTHS, strict=True):
        if months[name].value is not None:
            row[:] = [read(cell, column) for column, cell in enumerate(months[name].items(width))]
    if np.isnan(grid).all() and not node.key.endswith("_se"):
        node.fail("no month has a value")
    return grid


def _quantities(node: Node, name: str, count: int | None = None) -> Array:
    """Return a list of values of the input `name`."""
    return np.array([cell.quantity(name) for cell in node.items(count)])


def _span(node: Node, name: str) -> Array:
    """Return a lowest and a highest value of the input `name`."""
    span = _quantities(node, name, 2)
    if span[0] > span[1]:
        node.fail("the lower value comes first")
    return span


def _check_distinct(node: Node, values: Array) -> None:
    if len(set(values.tolist())) < len(values):
        node.fail("a value is repeated")


def _uncertainty(keys: _Keys) -> float:
    return keys["uncertainty"].number(*_UNCERTAINTY_LIMITS)


def _standard_error(keys: _Keys, name: str) -> float | None:
    if name not in keys:
        return None
    return keys[name].number(*_ERROR_LIMITS)
