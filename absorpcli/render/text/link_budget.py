"""One case of `link`, term by term."""

import math
from typing import Any, NamedTuple

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.models.rays import describe_ray
from absorpcli.render.cells import shown_numbers
from absorpcli.render.document import Column, Document

_LOSSES = {
    "spreading_db": "Spreading",
    "absorbed_db": "Absorption",
    "above_muf_db": "Above the MUF",
    "ground_db": "Ground reflections",
    "auroral_db": "Auroral loss",
    "other_db": "Other losses",
    "focusing_db": "Focusing",
    "long_path_db": "Distance term",
    "other_rays_db": "Other rays",
}
_DISTURBANCES = {"flare_db": "the flare", "polar_db": "protons"}
_NOISES = {"man_made_db": "man-made", "galactic_db": "galactic", "lightning_db": "lightning"}
_VISIBLE_DB = 0.05  # a smaller difference is lost in a table's one decimal

_Case = dict[str, Any]  # each column's only value


class _Term(NamedTuple):
    """A line of the budget."""

    name: str
    value_db: float
    unit: str = ""
    remark: str = ""
    style: str = ""


def budget(page: Document, columns: Columns) -> None:
    """Write the ray, the budget and the chance of the only row of these results."""
    case = {name: column.item(0) for name, column in columns.items()}
    ray = f"{describe_ray(case['layer'], case['hops'])}, leaving at {case['elevation_deg']:.1f}°"
    page.say(f"MUF {case['muf_mhz']:.1f} MHz. The ray: {ray}.")
    page.say()
    page.table(_table(_terms(case)))
    if not math.isnan(case["chance_pct"]):
        page.say()
        reflected = f"reflected on {case['reflected_pct']:.0f} % of days"
        strong = f"strong enough on {case['strong_pct']:.0f} % of those"
        page.say(f"Chance {case['chance_pct']:.0f} %: {reflected}, and {strong}", "bold")


def _terms(case: _Case) -> list[_Term]:
    """Return the budget's lines, from the transmitter to the SNR that is needed."""
    remarks = {"absorbed_db": _absorption_remark(case)}
    losses = [
        _Term(f"  {text}", -case[name], remark=remarks.get(name, ""), style="dim")
        for name, text in _LOSSES.items()
    ]
    field = f"a field of {case['field_dbuv']:.1f} dB(µV/m)"
    noises = ", ".join(f"{source} {case[name]:.0f}" for name, source in _NOISES.items())
    return [
        _Term("Transmitter", 10 * math.log10(case["power_w"]), "dBW"),
        _Term("Antennas", case["gain_db"], "dB"),
        _Term("Path", -case["loss_db"], "dB"),
        *losses,
        _Term("Signal", case["snr_db"] + case["noise_dbw"], "dBW", field, "bold"),
        _Term("Noise in 2500 Hz", case["noise_dbw"], "dBW", f"Fa: {noises}"),
        _Term("Signal to noise", case["snr_db"], "dB", style="bold"),
        _Term("Needed", case["need_db"], "dB", f"for {case['mode']}" if case["mode"] else ""),
    ]


def _absorption_remark(case: _Case) -> str:
    remarks = []
    if case["absorption_db"] > case["absorbed_db"] + _VISIBLE_DB:  # as it is on long paths
        remarks.append(f"part of the ray's {case['absorption_db']:.1f}")
    for name, cause in _DISTURBANCES.items():
        if case.get(name):
            remarks.append(f"{case[name]:.1f} from {cause}")
    return ", ".join(remarks)


def _table(terms: list[_Term]) -> list[Column]:
    styles = [term.style for term in terms]
    values = shown_numbers(np.array([term.value_db for term in terms]), 1)
    return [
        Column("Budget", [term.name for term in terms], left=True, styles=styles),
        Column(" ", values, styles=styles),
        Column(" ", [term.unit for term in terms], left=True, styles=styles),
        Column(" ", [term.remark for term in terms], left=True, styles=styles),
    ]
