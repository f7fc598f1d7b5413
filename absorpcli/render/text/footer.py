"""The lines under a table of predictions: the models, the rays, the solar index and the notes."""

from collections.abc import Collection, Iterator

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.results import note_lines
from absorpcli.engine.settings import Settings
from absorpcli.inputs.notation import flare_class
from absorpcli.render.document import Document
from absorpcli.render.labels import View
from absorpcli.render.names import NAME_COLUMNS, calls_with_areas
from absorpcli.render.offsets import offset_lines
from absorpcli.store.package_data import solar_cycles

# The flare's law has been checked up to this flux and down to this frequency: see docs/method.md.
CHECKED_WM2 = 3e-4
CHECKED_MHZ = 5
_NOTABLE_FLARE_DB = 1
_BLACKOUT_DB = 100
_STORM_KP = 5  # where NOAA's scale of storms starts

# The usual words of these notes tell the user to run a command.
_NOTES_FOR_OTHERS = {
    "rz_estimated": "the solar activity is estimated, and not NOAA's figure",
    "rz_guessed": "the solar activity is only a guess, from the past cycles",
    "rz_stale": "the forecast of the solar activity is old",
}
_MOST_CALLS = 6
_MODELS = {
    "hourly": "the measurements of {site}, by month and hour",
    "zenith": "the zenith-angle law of {site}",
    "cycle": "the annual mean of {site}",
    "scaled": "ITU-R P.533, scaled to {site}",
    "blend": "ITU-R P.533, drawn towards the measurements of {site}",
    "p533": "ITU-R P.533",
    "rawer": "Rawer's mid-latitude formula",
}
_PARTLY_BLENDED = ", in part drawn towards the measurements of {site}"


def footer(
    page: Document, columns: Columns, view: View, marks: bool = False, without: Collection[str] = ()
) -> None:
    """Write what a reader needs to know of the results above.

    `marks` says that the table has each model's initial beside its values. `without` are the
    notes that it has explained by itself.
    """
    _disturbances(page, columns, view.settings.flare_law)
    if view.settings.extraordinary:
        page.say("The absorption is that of the extraordinary wave.", "dim")
    if "height_km" in columns:
        _rays(page, columns)
    name_corrections(page, columns, view.settings)
    ssn = span_text(columns["rz"] / solar_cycles().rz_per_ssn)
    models = _models(columns, view.settings.site.name, marks)
    page.say_items([*models, f"Rz from {view.rz_origin} (SSN {ssn})"], ";", "dim")
    explain_notes(page, columns["note"].tolist(), without)


def name_corrections(page: Document, columns: Columns, settings: Settings) -> None:
    """Say which stations' offsets these results include, and credit any ionosondes."""
    _calls(page, columns)
    for line in offset_lines(columns):
        page.say(line)
    if settings.sondes and settings.sondes.from_giro:
        page.say("Ionosonde readings: GIRO and its providers, CC BY-NC-SA 4.0", "dim")


def explain_notes(page: Document, notes: Collection[str], without: Collection[str]) -> None:
    """Explain each code in a `note` column, but for those `without`."""
    for line in note_lines(notes, without):
        name, _, meaning = line.partition(": ")
        if page.is_for_others:
            meaning = _NOTES_FOR_OTHERS.get(name.split()[0], meaning)
        page.say(f"{name}: {meaning}", "yellow")


def _calls(page: Document, columns: Columns) -> None:
    """Say what the calls were taken for, where the title cannot since the places vary."""
    for place in NAME_COLUMNS:
        calls = calls_with_areas(columns, place)
        if calls and len(set(columns[NAME_COLUMNS[place]].tolist())) > 1:
            more = len(calls) - _MOST_CALLS
            listed = ", ".join(calls[:_MOST_CALLS]) + (f" and {more:,} more" if more > 0 else "")
            page.say(f"Placed by call: {listed}", "dim")


def ray_name(layer: str, hops: float) -> str:
    """Return a ray's short name: its hops and then its layer, or the layer alone with no hops."""
    return f"{hops:.0f}{layer}" if hops else layer


def ray_names(columns: Columns) -> list[str]:
    """Return the short name of each row's ray."""
    return list(map(ray_name, columns["layer"].tolist(), columns["hops"].tolist()))


def span_text(values: Array, decimals: int = 0) -> str:
    """Return "3 to 7" for these values, or one number if the lowest and highest read alike."""
    bounds = [f"{bound:.{decimals}f}" for bound in (values.min(), values.max())]
    return " to ".join(dict.fromkeys(bounds))


def _models(columns: Columns, site_name: str, marks: bool) -> Iterator[str]:
    """Yield the words on each model that gave some row's absorption."""
    used = [model for model in _MODELS if np.any(columns.get("model", "") == model)]
    if "uncertainty_db" in columns:
        for model in used:
            name = f"{model} ({model[0]})" if marks else model
            words = _MODELS[model].format(site=site_name)
            yield f"{name}: {words}{_uncertainty(columns, columns['model'] == model)}"
    elif used:  # the absorption is only one term of a link
        meanings = {model: _MODELS[model] for model in used}
        if meanings.keys() >= {"blend", "p533"}:
            meanings["blend"] = meanings.pop("p533") + _PARTLY_BLENDED
        yield f"Absorption by {', or by '.join(meanings.values()).format(site=site_name)}"


def _uncertainty(columns: Columns, rows: Array) -> str:
    """Return the end of a model's words: its uncertainty on these rows, if that is known."""
    known = rows & (columns["absorption_db"] > 0) & ~np.isnan(columns["uncertainty_db"])
    if not known.any():
        return ""
    percent = 100 * columns["uncertainty_db"][known] / columns["absorption_db"][known]
    return f", ±{span_text(percent)} %"


def _loss_text(loss_db: Array) -> str:
    """Return the span of a disturbance's losses. How far one exceeds a blackout says nothing."""
    if loss_db.max() <= _BLACKOUT_DB:
        return span_text(loss_db, 1)
    if loss_db.min() > _BLACKOUT_DB:
        return f"over {_BLACKOUT_DB}"
    return f"{loss_db.min():.1f} to over {_BLACKOUT_DB}"


def _disturbances(page: Document, columns: Columns, flare_law: str) -> None:
    def column(name: str) -> Array:
        return columns.get(name, np.zeros(1))

    def say_share(cause: str, added_db: Array, is_under_way: Array) -> None:
        if added_db.any():
            page.say(f"Of the absorption, {_loss_text(added_db)} dB come from {cause}", "dim")
        elif is_under_way.any():
            page.say(f"None of the absorption comes from {cause}", "dim")

    say_share(f"the flare ({flare_law})", column("flare_db"), column("xray_wm2") > 0)
    say_share("the protons", column("polar_db"), column("protons_pfu") > 0)
    say_share("the storm", column("aurora_db"), column("kp") >= _STORM_KP)
    too_strong = column("xray_wm2") > CHECKED_WM2
    too_low = columns.get("freq_mhz", np.inf) < CHECKED_MHZ
    if ((too_strong | too_low) & (column("flare_db") >= _NOTABLE_FLARE_DB)).any():
        limits = f"above {flare_class(CHECKED_WM2)} or below {CHECKED_MHZ} MHz"
        page.say(f"The flare's law has not been checked {limits}.", "yellow")


def _rays(page: Document, columns: Columns) -> None:
    """Spell out each short name of a ray in a table of `oblique`."""
    from absorpcli.models.rays import describe_ray  # `predict` does not wait for the rays to load

    names = np.array(ray_names(columns))
    for name in sorted(set(names.tolist())):
        rows = np.flatnonzero(names == name)
        ray = describe_ray(columns["layer"][rows[0]], columns["hops"][rows[0]])
        heights = span_text(columns["height_km"][rows])
        earth = " or ".join(sorted(set(columns["earth"][rows])))
        page.say(f"{name}: {ray} at {heights} km, over a {earth} earth", "dim")
    page.say("Absorption alone does not say whether a band is open; `absorpcli link` does.", "dim")
