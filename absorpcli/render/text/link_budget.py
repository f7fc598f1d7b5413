"""One case of `link`: its rays, its budget term by term, and its chance."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.engine.link_terms import LOSS_TERMS, RaySummary
from absorpcli.models.rays import describe_ray
from absorpcli.render.cells import opening_signals, s_units, shown_numbers
from absorpcli.render.document import HIGHEST_SHOWN_PCT, Column, Document
from absorpcli.render.offsets import OFFSET_COLUMNS, OFFSET_KINDS
from absorpcli.render.text.footer import footer, ray_name
from absorpcli.render.text.link_grids import LinkRows

_DISTURBANCES = {"flare_db": "the flare", "polar_db": "protons", "aurora_db": "the storm"}
_NOISES = {"man_made_db": "man-made", "galactic_db": "galactic", "lightning_db": "lightning"}
_FOF2_FACTORS = {"storm_factor": "for the storm", "sonde_factor": "from ionosondes"}
_VISIBLE_DB = 0.05  # a smaller term is lost in a table's one decimal
_DBM_PER_DBW = 30
_POWER_UNITS_W = (("MW", 1e6), ("kW", 1e3), ("W", 1), ("mW", 1e-3))

_Case = dict[str, Any]  # each column's only value


class _Term(NamedTuple):
    """A line of the budget."""

    name: str
    value_db: float
    unit: str = ""
    remark: str = ""
    style: str = ""


def budget_tables(
    page: Document, link: LinkRows, terms: Columns, rays: Sequence[RaySummary]
) -> None:
    """Write the answer for a link's only row, and then where it comes from."""
    # In a reply's budget the ends are swapped, so the row's own offsets must not join its terms.
    row = {name: column for name, column in link.columns.items() if name not in OFFSET_COLUMNS}
    case = {name: column.item(0) for name, column in (row | terms).items()}
    page.title(link.labels.title())
    page.say()
    if not math.isnan(case["chance_pct"]):
        chance_pct = min(case["chance_pct"], HIGHEST_SHOWN_PCT)
        headline = f"Open on {chance_pct:.0f} % of days"
        if not math.isnan(case["open_snr_db"]):
            headline += f", with a signal of {opening_signals(terms)[0]} on those days"
        page.answer(headline, link.with_dipoles_and_cw([0]))
        page.say(_power_words(case["needed_power_w"], link.labels.view.settings.target_pct))
    if link.labels.view.settings.best_path:
        way = "long" if case["long_path"] else "short"
        page.say(f"The {way} path is the better one, on a bearing of {case['bearing_deg']:.0f}°.")
    if "reply_weaker" in link.columns["note"].item():
        page.say("The reply is the weaker direction, so this is its budget.")
    page.say(f"MUF {case['muf_mhz']:.1f} MHz. The ray: {_ray_words(case)}.")
    if "map_fof2_mhz" in case:
        page.say(_fof2_words(case))
    page.say()
    page.table(_budget_table([*_signal_terms(case), *_snr_terms(case)]))
    page.say()
    page.table(_ray_table(rays))
    page.say()
    footer(page, link.columns, link.labels.view)


def _power_words(power_w: float, target_pct: float) -> str:
    if math.isnan(power_w):
        return f"A million times the power would not open it on {target_pct:g} % of days."
    unit, unit_w = next((each for each in _POWER_UNITS_W if power_w >= each[1]), _POWER_UNITS_W[-1])
    return f"{target_pct:g} % of days would take {power_w / unit_w:g} {unit}."


def _ray_words(case: _Case) -> str:
    words = describe_ray(case["layer"], case["hops"])
    if case["hops"]:
        words += f", leaving at {case['elevation_deg']:.1f}°"
    return words


def _fof2_words(case: _Case) -> str:
    """Return what moved foF2 away from the monthly maps, and by how much."""
    moves = [
        f"{100 * (case[name] - 1):+.0f} % {cause}"
        for name, cause in _FOF2_FACTORS.items()
        if case[name] != 1
    ]
    today = f"foF2 at the midpoint is {case['fof2_mhz']:.1f} MHz"
    if not moves:
        return f"{today}, as in the monthly maps."
    return f"{today}: {case['map_fof2_mhz']:.1f} in the monthly maps, {', '.join(moves)}."


def _signal_terms(case: _Case) -> list[_Term]:
    """Return the lines from the transmitter to the signal. Terms that are 0 are left out."""
    remarks = {"absorbed_db": _absorption_remark(case)}
    losses = [
        _Term(f"  {text}", -case[name], remark=remarks.get(name, ""), style="dim")
        for name, text in LOSS_TERMS.items()
        if not abs(case[name]) < _VISIBLE_DB
    ]
    terms = [
        _Term("Transmitter", 10 * math.log10(case["power_w"]), "dBW"),
        _Term("Sending antenna", case["tx_gain_dbi"], "dBi", case["tx_antenna"]),
        _Term("Path", -sum(case[name] for name in LOSS_TERMS), "dB"),
        *losses,
        _Term("Receiving antenna", case["rx_gain_dbi"], "dBi", case["rx_antenna"]),
    ]
    if case["gain_db"]:
        terms.append(_Term("Further gain", case["gain_db"], "dB"))
    meter = f"{s_units(case['signal_dbm'])}, {case['signal_dbm']:.0f} dBm"
    remark = f"{meter}; a field of {case['antenna_field_dbuv']:.1f} dB(µV/m)"
    if math.isnan(case["signal_dbm"]):
        remark = ""
    return [*terms, _Term("Signal", case["signal_dbm"] - _DBM_PER_DBW, "dBW", remark, "bold")]


def _snr_terms(case: _Case) -> list[_Term]:
    """Return the lines from the noise to the SNR that is needed."""
    noises = [
        f"{source} {case[name]:.0f}"
        for name, source in _NOISES.items()
        if not math.isnan(case[name])
    ]
    noise_dbw = case["noise_dbw"] + case["rx_noise_db"]
    terms = [_Term("Noise in 2500 Hz", noise_dbw, "dBW", f"Fa: {', '.join(noises)}")]
    if abs(case["rx_noise_db"]) >= _VISIBLE_DB:
        terms.append(_Term("  Antenna's effect", case["rx_noise_db"], style="dim"))
    for whose, kind in OFFSET_KINDS.items():
        if offset_db := case.get(f"{whose}_offset_db"):
            end = whose.removesuffix("_call")
            origin = f"from the spots of {case[f'{end}_name']}"
            terms.append(_Term(f"{kind.title()} offset", offset_db, "dB", origin))
    return [
        *terms,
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


def _budget_table(terms: list[_Term]) -> list[Column]:
    styles = [term.style for term in terms]
    values = shown_numbers(np.array([term.value_db for term in terms]), 1)
    return [
        Column("Budget (median day)", [term.name for term in terms], left=True, styles=styles),
        Column(" ", values, styles=styles),
        Column(" ", [term.unit for term in terms], left=True, styles=styles),
        Column(" ", [term.remark for term in terms], left=True, styles=styles),
    ]


def _ray_table(rays: Sequence[RaySummary]) -> list[Column]:
    """Return a line for each ray on its own, with the one of the budget marked."""
    styles = ["bold" if ray.is_reported else "" for ray in rays]

    def column(heading: str, field: str, decimals: int = 1) -> Column:
        values = np.array([getattr(ray, field) for ray in rays])
        return Column(heading, shown_numbers(values, decimals), styles=styles)

    chances_pct = np.array([ray.chance_pct for ray in rays]).clip(max=HIGHEST_SHOWN_PCT)
    return [
        Column("Ray", [ray_name(ray.layer, ray.hops) for ray in rays], left=True, styles=styles),
        column("Leaves\nat (°)", "elevation_deg"),
        column("Delay\n(ms)", "delay_ms"),
        column("MUF\n(MHz)", "muf_mhz"),
        column("Tx gain\n(dBi)", "tx_gain_dbi"),
        column("Rx gain\n(dBi)", "rx_gain_dbi"),
        column("SNR\n(dB)", "snr_db"),
        Column("Chance\n(%)", shown_numbers(chances_pct, 0), styles=styles),
        Column(" ", ["in the budget" if ray.is_reported else "" for ray in rays], left=True),
    ]
