"""One section of a site's coefficients, as columns and as a picture."""

import itertools
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError
from absorpcli.inputs.notation import month_name, offset_text
from absorpcli.inputs.output_names import SECTIONS
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.values import choice
from absorpcli.models.site_coefficients import Coefficients, Cycle, Hourly, Scaled, Zenith
from absorpcli.render.plot.figure import COLOURS, DASHES, axis_label, legend, new_figure, save

LAWS = {
    "hourly": "L = a (1 + b Rz), with b = b_per_1000 / 1000",
    "zenith": "L = L0 cos^n χ, at Rz 0 and at Rz 100",
    "cycle": "the annual mean L = a (1 + b Rz), from each Rz upward",
    "scaled": "ITU-R P.533 times one factor",
}
_ZENITH_TERMS = ("l0_rz0_db", "n_rz0", "l0_rz100_db", "n_rz100")  # along the last axis of `laws`
_LINEAR_TERMS = ("freq_mhz", "a_db", "b_per_1000", "a_db_se", "b_per_1000_se")
_MONTHS = np.arange(1.0, 13)[:, None]

# A section's values by column name, in shapes that broadcast. None stands for one that it lacks.
_Terms = dict[str, Array | float | None]


class _Picture(NamedTuple):
    """What is drawn of a section."""

    column: str
    axis_label: str
    title: str  # with a place for the frequency
    inputs: tuple[str, str]  # that the column depends on; the first is the usual x


_PICTURES = {
    "hourly": _Picture("b_per_1000", "1000 b", "b at {:g} MHz", ("hour", "month")),
    "zenith": _Picture("n_rz0", "n", "n at Rz 0", ("month", "freq_mhz")),
}


def section_columns(site: Coefficients, name: str | None) -> tuple[str, Columns]:
    """Return a section's name, and its coefficients as flat columns.

    With no name, the section is `hourly` if the site has it, and else the one that it prefers.
    """
    if name is not None:
        name = choice("model", name, SECTIONS)
    elif site.hourly:
        name = "hourly"
    else:
        name = site.preferred
    section: Hourly | Zenith | Cycle | Scaled | None = getattr(site, name)
    if section is None:
        raise InputError(f"the table of {site.name} has no {name} section", "model")

    terms = {
        key: np.asarray(values, float)
        for key, values in _terms(section).items()
        if values is not None
    }
    grids = np.broadcast_arrays(*terms.values())
    return name, {key: grid.ravel() for key, grid in zip(terms, grids, strict=True)}


def plot_section(
    site: Coefficients, section: str, columns: Columns, x: str | None, path: str
) -> None:
    """Draw b of `hourly`, or n of `zenith`, against the input `x`.

    There is a thin line for each value of the other input, and a thick one for their mean.
    """
    if section not in _PICTURES:
        problem = f"{section} has too few numbers to draw"
        raise InputError(f"{problem}; choose --model hourly or zenith", "plot")
    picture = _PICTURES[section]
    x = picture.inputs[0] if x is None else choice("x", x, picture.inputs)
    (other,) = set(picture.inputs) - {x}

    def line_by_line(name: str) -> Array:
        by_month = columns[name].reshape(len(_MONTHS), -1)
        return by_month.T if x == "month" else by_month

    order = np.argsort(line_by_line(x)[0])
    x_values = line_by_line(x)[0, order]
    lines = line_by_line(picture.column)[:, order]
    figure, axes = new_figure(1, f"{site.name}: {picture.title.format(columns['freq_mhz'][0])}")
    axis = axes[0]

    show = QUANTITIES[other].show or "{:g} MHz".format
    styles = itertools.cycle(itertools.product(DASHES, COLOURS[:-1]))  # black is for the mean
    for line, value, (dash, colour) in zip(lines, line_by_line(other)[:, 0], styles, strict=False):
        if not np.isnan(line).all():
            axis.plot(
                x_values, line, dash, color=colour, linewidth=0.8, alpha=0.7, label=show(value)
            )
    count = (~np.isnan(lines)).sum(axis=0)
    mean = np.nansum(lines, axis=0) / np.where(count, count, np.nan)
    mean_label = "Annual mean" if other == "month" else "Mean"
    axis.plot(x_values, mean, "o-", color="black", linewidth=2.5, label=mean_label)

    axis.set(xlabel=axis_label(x), ylabel=picture.axis_label)
    if x == "hour":
        axis.set(xlabel=f"Hour ({offset_text(site.utc_offset)})")
    if x == "month":
        axis.set_xticks(range(1, 13), list(map(month_name, range(1, 13))))
    legend(figure, axes, across=7)
    save(figure, path)


def _terms(section: Hourly | Zenith | Cycle | Scaled) -> _Terms:
    if isinstance(section, Scaled):
        return {
            "factor": section.factor,
            "factor_se": section.factor_se,
            "lowest_fv_mhz": section.fv_mhz[:1],
            "highest_fv_mhz": section.fv_mhz[1:],
        }
    if isinstance(section, Zenith):
        return _zenith_terms(section)
    linear = {key: getattr(section, key) for key in _LINEAR_TERMS}
    if isinstance(section, Hourly):
        return {"month": _MONTHS, "hour": section.hours, **linear}
    from_rz = [0] if section.break_rz is None else [0, section.break_rz]
    return {"cos_chi": section.cos_chi[:, None], "from_rz": np.array(from_rz), **linear}


def _zenith_terms(section: Zenith) -> _Terms:
    terms: _Terms = {"month": _MONTHS, "freq_mhz": section.freq_mhz}
    for suffix, laws in {"": section.laws, "_se": section.laws_se}.items():
        if laws is not None:
            terms |= {key + suffix: laws[..., index] for index, key in enumerate(_ZENITH_TERMS)}
    return terms
