"""One link, term by term."""

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.render.cells import shown_numbers
from absorpcli.render.text.page import Column, Page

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
_CAUSES = {"flare_db": "the flare", "polar_db": "protons"}
_NOISES = {"man_made_db": "man-made", "galactic_db": "galactic", "lightning_db": "lightning"}


def budget(page: Page, columns: Columns) -> None:
    one = {name: column.item(0) for name, column in columns.items()}
    hops = f"{one['hops']:.0f} hop{'' if one['hops'] == 1 else 's'}"
    ray = f"{hops} from the {one['layer']} layer, leaving at {one['elevation_deg']:.1f}°"
    page.say(f"MUF {one['muf_mhz']:.1f} MHz. The ray: {ray}.")
    page.say()

    power_dbw, noise_dbw = 10 * np.log10(one["power_w"]), one["noise_dbw"]
    is_partly_spared = one["absorption_db"] > one["absorbed_db"] + 0.05  # on long paths
    absorbed = [f"part of the ray's {one['absorption_db']:.1f}"] if is_partly_spared else []
    absorbed += [
        f"{one[name]:.1f} from {cause}" for name, cause in _CAUSES.items() if one.get(name)
    ]
    details = {"absorbed_db": ", ".join(absorbed)}
    sources = ", ".join(f"{source} {one[name]:.0f}" for name, source in _NOISES.items())
    lines = [
        ("Transmitter", power_dbw, "dBW", ""),
        ("Antennas", one["gain_db"], "dB", ""),
        ("Path", -one["loss_db"], "dB", ""),
        *((f"  {text}", -one[name], "", details.get(name, "")) for name, text in _LOSSES.items()),
        (
            "Signal",
            one["snr_db"] + noise_dbw,
            "dBW",
            f"a field of {one['field_dbuv']:.1f} dB(µV/m)",
        ),
        ("Noise in 2500 Hz", noise_dbw, "dBW", f"Fa: {sources}"),
        ("Signal to noise", one["snr_db"], "dB", ""),
        ("Needed", one["need_db"], "dB", f"for {one['mode']}" if one["mode"] else ""),
    ]
    terms, values, units, remarks = map(list, zip(*lines, strict=True))
    styles = [
        "dim" if term.startswith(" ") else "bold" if term.startswith("Signal") else ""
        for term in terms
    ]
    texts = shown_numbers(np.array(values), 1)
    shown = [
        Column("Budget", terms, True),
        Column(" ", texts),
        Column(" ", units, True),
        Column(" ", remarks, True),
    ]
    page.table([column._replace(styles=styles) for column in shown])
    if not np.isnan(one["chance_pct"]):
        page.say()
        reflected, strong = (f"{one[name]:.0f} %" for name in ("reflected_pct", "strong_pct"))
        parts = f"reflected on {reflected} of days, and strong enough on {strong} of those"
        page.say(f"Chance {one['chance_pct']:.0f} %: {parts}", "bold")
