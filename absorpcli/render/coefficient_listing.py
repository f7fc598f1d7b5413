"""One section of a station's coefficients, as columns and as a picture."""

import itertools

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError
from absorpcli.inputs.notation import month_name, offset_text
from absorpcli.inputs.output_names import SECTIONS
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.values import choice
from absorpcli.models.site_coefficients import Coefficients, Cycle, Hourly, Scaled, Zenith
from absorpcli.render.plot.figure import COLOURS, legend, new_figure, save

LAWS = {
    "hourly": "L = a (1 + b Rz), with b = b_per_1000 / 1000",
    "zenith": "L = L0 cos^n χ, at Rz 0 and at Rz 100",
    "cycle": "the annual mean L = a (1 + b Rz), from each Rz upward",
    "scaled": "ITU-R P.533 times one factor",
}
_ZENITH = ("l0_rz0_db", "n_rz0", "l0_rz100_db", "n_rz100")


def section_columns(site: Coefficients, name: str | None) -> tuple[str, Columns]:
    """With no section named: `hourly` if the station has it, and else the one that it prefers."""
    name = (
        choice("model", name, SECTIONS)
        if name is not None
        else "hourly"
        if site.hourly
        else site.preferred
    )
    section: Hourly | Zenith | Cycle | Scaled | None = getattr(site, name)
    if section is None:
        raise InputError(f"the table of {site.name} has no {name} section", "model")
    month, grids = np.arange(1.0, 13)[:, None], dict[str, Array | float | None]()
    if isinstance(section, Scaled):
        grids = {"factor": section.factor, "factor_se": section.factor_se}
        grids |= {"lowest_fv_mhz": section.fv_mhz[:1], "highest_fv_mhz": section.fv_mhz[1:]}
    elif isinstance(section, Zenith):
        grids = {"month": month, "freq_mhz": section.freq_mhz}
        for suffix, laws in ("", section.laws), ("_se", section.laws_se):
            grids |= (
                {}
                if laws is None
                else {f"{key}{suffix}": laws[..., at] for at, key in enumerate(_ZENITH)}
            )
    else:
        if isinstance(section, Hourly):
            grids = {"month": month, "hour": section.hours}
        else:
            from_rz = [0] if section.break_rz is None else [0, section.break_rz]
            grids = {"cos_chi": section.cos_chi[:, None], "from_rz": np.array(from_rz)}
        grids |= {
            key: getattr(section, key)
            for key in ("freq_mhz", "a_db", "b_per_1000", "a_db_se", "b_per_1000_se")
        }
    known = {key: np.asarray(values, float) for key, values in grids.items() if values is not None}
    return name, {
        key: values.ravel()
        for key, values in zip(known, np.broadcast_arrays(*known.values()), strict=True)
    }


def plot_section(
    site: Coefficients, section: str, columns: Columns, x: str | None, path: str
) -> None:
    """b of `hourly`, or n of `zenith`: a thin line for each value of the other axis, and their mean."""
    if section not in ("hourly", "zenith"):
        raise InputError(
            f"{section} has too few numbers to draw; choose --model hourly or zenith", "plot"
        )
    y, keys = (
        ("b_per_1000", ["hour", "month"])
        if section == "hourly"
        else ("n_rz0", ["month", "freq_mhz"])
    )
    keys.remove(x := choice("x", keys[0] if x is None else x, keys))
    grids = {name: columns[name].reshape(12, -1) for name in (x, y, *keys)}
    xs, ys, others = ((grids[name].T if x == "month" else grids[name]) for name in (x, y, *keys))
    order, what = (
        np.argsort(xs[0]),
        f"b at {columns['freq_mhz'][0]:g} MHz" if section == "hourly" else "n at Rz 0",
    )
    figure, axes = new_figure(1, f"{site.name}: {what}")
    styles = itertools.product(("-", "--", ":", "-."), COLOURS[:-1])
    for values, other, (dash, colour) in zip(ys, others[:, 0], itertools.cycle(styles)):
        show = QUANTITIES[keys[0]].show or "{:g} MHz".format
        if not np.isnan(values).all():
            axes[0].plot(
                xs[0, order],
                values[order],
                dash,
                color=colour,
                linewidth=0.8,
                alpha=0.7,
                label=show(other),
            )
    count = (~np.isnan(ys)).sum(axis=0)
    mean = np.nansum(ys, axis=0) / np.where(count, count, np.nan)
    mean_label = "Mean" if x == "month" else "Annual mean"
    axes[0].plot(xs[0, order], mean[order], "o-", color="black", linewidth=2.5, label=mean_label)
    x_label = (
        f"Hour ({offset_text(site.utc_offset)})"
        if x == "hour"
        else QUANTITIES[x].axis or QUANTITIES[x].label
    )
    axes[0].set(xlabel=x_label, ylabel="1000 b" if section == "hourly" else "n")
    if x == "month":
        axes[0].set_xticks(range(1, 13), list(map(month_name, range(1, 13))))
    legend(figure, axes, across=7)
    save(figure, path)
