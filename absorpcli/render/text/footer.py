"""The lines under a table of predictions: the models, the path, the solar index and the notes."""

from collections.abc import Collection

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.results import note_lines
from absorpcli.inputs.notation import flare_class
from absorpcli.render.labels import View
from absorpcli.render.text.page import Page
from absorpcli.store.package_data import solar_cycles

CHECKED_WM2, CHECKED_MHZ = 3e-4, 5  # docs/flares.md has the evidence
_MODELS = {
    "hourly": "the measurements of {}, by month and hour",
    "zenith": "the zenith-angle law of {}",
    "cycle": "the annual mean of {}",
    "scaled": "ITU-R P.533, scaled to {}",
    "blend": "ITU-R P.533, drawn towards the measurements of {}",
    "p533": "ITU-R P.533",
    "rawer": "Rawer's mid-latitude formula",
}


def footer(
    page: Page, columns: Columns, view: View, marks: bool = False, without: Collection[str] = ()
) -> None:
    """With `marks`, the table has put each model's initial beside its values. It has explained the notes `without`."""
    for model, meaning in _MODELS.items():
        if (rows := columns.get("model", np.array("")) == model).any():
            mark = f" ({model[0]})" if marks else ""
            page.say(
                f"{model}{mark}: {meaning.format(view.settings.site.name)}{_uncertainty(columns, rows)}",
                "dim",
            )
    _disturbances(page, columns, view.settings.flare_law)
    if view.settings.extraordinary:
        page.say("The absorption is that of the extraordinary wave.", "dim")
    if "height_km" in columns:
        _paths(page, columns)
    ssn = _span(columns["rz"] / solar_cycles().rz_per_ssn)
    page.say(f"Rz: Zurich scale, from {view.rz_origin} ({ssn} on today's scale)", "dim")
    for line in note_lines(columns["note"].tolist(), without):
        page.say(line, "yellow")


def hop_names(columns: Columns) -> list[str]:
    """`2F` for two hops from the F layer."""
    return [
        f"{hops:.0f}{layer}"
        for hops, layer in zip(columns["hops"].tolist(), columns["layer"], strict=True)
    ]


def _uncertainty(columns: Columns, rows: Array) -> str:
    if "uncertainty_db" not in columns:
        return ", for the absorption"
    known = rows & (columns["absorption_db"] > 0) & ~np.isnan(columns["uncertainty_db"])
    percent = 100 * columns["uncertainty_db"][known] / columns["absorption_db"][known]
    return f", ±{_span(percent)} %" if known.any() else ""


def _disturbances(page: Page, columns: Columns, flare_law: str) -> None:
    causes = (
        ("flare_db", "xray_wm2", f"the flare ({flare_law})"),
        ("polar_db", "protons_pfu", "the protons"),
    )
    for name, flux, cause in causes:
        if np.any(columns.get(name, 0)):
            page.say(f"Of the absorption, {_span(columns[name], 1)} dB come from {cause}", "dim")
        elif np.any(columns.get(flux, np.zeros(1)) > 0):
            page.say(f"None of the absorption comes from {cause}", "dim")
    flare_db, xray_wm2 = (columns.get(name, np.zeros(1)) for name in ("flare_db", "xray_wm2"))
    unchecked = (xray_wm2 > CHECKED_WM2) | (columns.get("freq_mhz", np.inf) < CHECKED_MHZ)
    if (unchecked & (flare_db >= 1)).any():
        limits = f"above {flare_class(CHECKED_WM2)} or below {CHECKED_MHZ} MHz"
        page.say(f"The flare's law has not been checked {limits}.", "yellow")


def _paths(page: Page, columns: Columns) -> None:
    names = np.array(hop_names(columns))
    for name in sorted(set(names.tolist())):
        rows = names == name
        hops = f"{name[:-1]} hop{'' if name[:-1] == '1' else 's'} from the {name[-1]} layer"
        earth = " or ".join(sorted(set(columns["earth"][rows])))
        page.say(
            f"{name}: {hops} at {_span(columns['height_km'][rows])} km, over a {earth} earth", "dim"
        )
    page.say("Absorption alone does not say whether a band is open; `absorpcli link` does.", "dim")


def _span(values: Array, decimals: int = 0) -> str:
    return " to ".join(
        dict.fromkeys(f"{bound:.{decimals}f}" for bound in (values.min(), values.max()))
    )
