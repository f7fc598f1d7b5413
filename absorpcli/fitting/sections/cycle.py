"""Fit the section `cycle`: the annual mean absorption against Rz (Eqs. 3 and 4).

There is a line at each of two values of cos χ, through 12-month running means. Both lines may bend
at one Rz, the break. They are fitted as a sum of up to three terms: 1, Rz and the hinge,
max(Rz - break, 0).
"""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.fitting.group_stats import Groups, straight_lines
from absorpcli.fitting.records import RecordAxes, Records
from absorpcli.fitting.sections.support import (
    COS_CHI_RATIO,
    DAYLIGHT_COS_CHI,
    LEAST_A_DB,
    RZ_SPREAD,
    Unsupported,
)
from absorpcli.models.site_coefficients import Cycle
from absorpcli.physics.sun import lagged_cos_chi

FEWEST_MONTHS = 18
FEWEST_MONTHS_A_SIDE = 6  # of a break
BREAK_STANDARD_ERRORS = 3  # how clearly the slope must change for a break to count
_FULL_YEAR = 0.8  # a running mean needs this share of the months that the fullest one has
_LEAST_SLOPE_SE = 1e-4  # keeps a perfect fit from dividing by zero
_SAME_MISFIT = 1 + 1e-9  # a ratio that only rounding makes
_CONSTANT, _SLOPE, _HINGE = range(3)  # the order of the terms


class _Months(NamedTuple):
    """The dated months that follow the sun through the day."""

    period: Array
    rz: Array
    db: Array  # (month, cos χ)


class _Lines(NamedTuple):
    """The two lines for one choice of break."""

    break_rz: float | None
    terms: Array  # (month, term)
    coefficients: Array  # (term, cos χ)
    misfit: float  # the sum of squares, over the running means


class _Influence(NamedTuple):
    """How far each month's scatter moves the fit. The norm over the months is a standard error."""

    on_coefficients: Array  # (term, cos χ, month)
    on_break: Array  # (month,)


def fit_cycle(
    medians: Records, axes: RecordAxes, freq: int, lag_minutes: float, cos_chi: Array
) -> tuple[Cycle, list[str]]:
    """Fit the lines at the two values `cos_chi`, and at the frequency with the index `freq`."""
    months = _monthly_absorption(medians, freq, lag_minutes, cos_chi)
    if not axes.monthly or len(months.period) < FEWEST_MONTHS:
        raise Unsupported(
            f"it needs {FEWEST_MONTHS} dated months that each follow the sun through the day"
        )
    running = _running_mean_weights(months.period)
    if len(running) < FEWEST_MONTHS_A_SIDE or np.ptp(running @ months.rz) < RZ_SPREAD:
        raise Unsupported(f"it needs yearly means of Rz that spread over {RZ_SPREAD} or more")

    lines, influence = _choose_lines(months, running)
    a_db, slope_db = _pieces(lines.coefficients, lines.break_rz)
    a_db_se, b_se = _standard_errors(lines, influence)
    section = Cycle(
        uncertainty=0,
        freq_mhz=axes.freq_mhz[freq],
        break_rz=lines.break_rz,
        cos_chi=cos_chi,
        a_db=a_db,
        b_per_1000=1000 * slope_db / a_db,
        a_db_se=a_db_se,
        b_per_1000_se=1000 * b_se,
        break_rz_se=float(np.linalg.norm(influence.on_break, axis=-1)) or None,
    )
    if lines.break_rz is None:
        return section, ["the records show no break, so the line has one piece"]
    return section, []


def _monthly_absorption(medians: Records, freq: int, lag_minutes: float, levels: Array) -> _Months:
    """Return each month's absorption where cos χ has these `levels`, from its own power law."""
    cos_chi = lagged_cos_chi(medians.sky, lag_minutes)
    rows = np.flatnonzero((medians.freq == freq) & (cos_chi > DAYLIGHT_COS_CHI) & (medians.db > 0))
    cos_chi = cos_chi[rows]
    period = medians.period[rows]
    db = medians.db[rows]

    months = Groups(period)
    # These weights make a fit of logarithms behave as a fit in dB.
    law = straight_lines(months, np.log(cos_chi), np.log(db), weights=db**2)
    lowest_cos_chi, highest_cos_chi = months.quantiles(cos_chi, 0, 1)
    usable = highest_cos_chi >= COS_CHI_RATIO * lowest_cos_chi
    return _Months(
        period=period[months.first][usable],
        rz=months.mean(medians.rz[rows])[usable],
        db=np.exp(law.intercept[usable, None] + law.slope[usable, None] * np.log(levels)),
    )


def _running_mean_weights(period: Array) -> Array:
    """Return the matrix that turns the months' values into 12-month running means.

    A year that lacks many of the months which the others have is left out, since it would bring
    the seasons back in. So is one that runs past the end of the log.
    """
    in_year = (period >= period[:, None]) & (period < period[:, None] + 12)
    counts = in_year.sum(axis=1)
    last_start = period[-1] - 12 + 12 // counts.max()
    is_full = (counts > _FULL_YEAR * counts.max()) & (period <= last_start)
    weights: Array = (in_year / counts[:, None])[is_full]
    return weights


def _choose_lines(months: _Months, running: Array) -> tuple[_Lines, _Influence]:
    """Return the lines with the best break if that is clear and plausible, or else with none."""
    ordered_rz = np.sort(months.rz)
    lowest_break = np.ceil(ordered_rz[FEWEST_MONTHS_A_SIDE])
    breaks = np.arange(lowest_break, ordered_rz[-FEWEST_MONTHS_A_SIDE - 1]).tolist()
    if breaks:
        bent_lines = [_fit_lines(months, running, break_rz) for break_rz in breaks]
        # Breaks in a gap of Rz can fit equally well. The lowest is taken, whatever the rounding.
        least_misfit = min(each.misfit for each in bent_lines)
        lines = next(each for each in bent_lines if each.misfit <= least_misfit * _SAME_MISFIT)
        influence = _influence(months, running, lines)
        hinge_se = np.linalg.norm(influence.on_coefficients[_HINGE], axis=-1)
        bend = np.abs(lines.coefficients[_HINGE]) / (hinge_se + _LEAST_SLOPE_SE)
        if _is_plausible(lines) and bend.max() > BREAK_STANDARD_ERRORS:
            return lines, influence

    lines = _fit_lines(months, running, break_rz=None)
    if not _is_plausible(lines):
        raise Unsupported("the yearly means do not give a positive absorption at Rz 0")
    return lines, _influence(months, running, lines)


def _fit_lines(months: _Months, running: Array, break_rz: float | None) -> _Lines:
    """Fit the running means by least squares. The hinge is averaged too, or the break smears."""
    columns = [np.ones_like(months.rz), months.rz]
    if break_rz is not None:
        columns.append(np.maximum(months.rz - break_rz, 0))
    terms = np.column_stack(columns)
    coefficients = np.linalg.lstsq(running @ terms, running @ months.db)[0]
    residual_db = running @ (months.db - terms @ coefficients)
    return _Lines(break_rz, terms, coefficients, float((residual_db**2).sum()))


def _is_plausible(lines: _Lines) -> bool:
    """Return whether every piece has a positive a, and a b between -1 and 1."""
    a_db, slope_db = _pieces(lines.coefficients, lines.break_rz)
    return bool((a_db > LEAST_A_DB).all() and (np.abs(slope_db) < a_db).all())


def _pieces(coefficients: Array, break_rz: float | None) -> tuple[Array, Array]:
    """Turn the coefficients of the terms into an intercept and a slope for each piece.

    Both have the shape (cos χ, piece), and then any further axes of `coefficients`.
    """
    intercepts = [coefficients[_CONSTANT]]
    slopes = [coefficients[_SLOPE]]
    if break_rz is not None:
        intercepts.append(coefficients[_CONSTANT] - coefficients[_HINGE] * break_rz)
        slopes.append(coefficients[_SLOPE] + coefficients[_HINGE])
    return np.stack(intercepts, axis=1), np.stack(slopes, axis=1)


def _influence(months: _Months, running: Array, lines: _Lines) -> _Influence:
    """Trace each month's scatter through the running means to the fitted values.

    Running means share most of their months, so the usual formula for the errors of a regression
    would make them far too small.
    """
    by_break = np.zeros_like(months.db)
    if lines.break_rz is not None:
        by_break = -np.outer(lines.terms[:, _HINGE] > 0, lines.coefficients[_HINGE])
    by_coefficient = np.kron(running @ lines.terms, np.eye(2))
    design = np.column_stack([by_coefficient, (running @ by_break).ravel()])

    # The seasons are no scatter, since a running mean removes them.
    seasons = Groups(months.period % 12)
    scatter_db = months.db - lines.terms @ lines.coefficients
    scatter_db -= np.column_stack([seasons.mean(column)[seasons.of] for column in scatter_db.T])
    count = len(months.period)
    degrees_of_freedom = count - len(seasons.count) - len(lines.coefficients)
    scatter_db *= np.sqrt(count / max(degrees_of_freedom, 1))

    # The axes are the parameter, the year, the line and the month.
    per_year = np.linalg.pinv(design).reshape(-1, len(running), 2)
    per_month = np.einsum("pyl,ym->pml", per_year, running)
    influence = (per_month * scatter_db).sum(axis=-1)
    return _Influence(influence[:-1].reshape(*lines.coefficients.shape, -1), influence[-1])


def _standard_errors(lines: _Lines, influence: _Influence) -> tuple[Array, Array]:
    """Return the standard errors of a and of b, in the shape (cos χ, piece)."""
    a_db, slope_db = _pieces(lines.coefficients, lines.break_rz)
    on_a, on_slope = _pieces(influence.on_coefficients, lines.break_rz)
    if lines.break_rz is not None:  # the upper piece's intercept moves with the break too
        on_a[:, 1] -= np.outer(lines.coefficients[_HINGE], influence.on_break)
    b = slope_db / a_db
    on_b = (on_slope - b[..., None] * on_a) / a_db[..., None]
    return np.linalg.norm(on_a, axis=-1), np.linalg.norm(on_b, axis=-1)
