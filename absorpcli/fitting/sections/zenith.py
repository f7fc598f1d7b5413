"""Fit the section `zenith`: L = L0 cos^n χ for each month and frequency (Eqs. 1 and 6).

A cell is one month at one frequency. It has four parameters: log L0 and n at Rz 0, and log L0 and
n at Rz 100. All cells share one lag, by which the absorption follows the sun.
"""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import RADIAN, Array, take
from absorpcli.fitting.group_stats import Groups
from absorpcli.fitting.records import RecordAxes, Records
from absorpcli.fitting.sections.support import (
    COS_CHI_RATIO,
    DAYLIGHT_COS_CHI,
    LEAST_A_DB,
    Unsupported,
    can_fit_b,
    held_b_remarks,
)
from absorpcli.models.site_coefficients import ACTIVE_RZ, Zenith
from absorpcli.models.site_laws import LOWEST_COS_CHI
from absorpcli.physics.sun import lagged_cos_chi

LONGEST_LAG_MINUTES = 120
SUSPECT_LAG_MINUTES = 60
_MINUTES_PER_DEGREE = 4  # of the sun's hour angle

# What a cell needs.
_FEWEST_MEDIANS = 3
_FEWEST_MEDIANS_FOR_B = 6
_LEAST_MEAN_DB = 0.1

# The columns of a cell's four parameters, and their bounds.
_L0 = slice(0, None, 2)
_N = slice(1, None, 2)
_QUIET = slice(0, 2)
_ACTIVE = slice(2, 4)
_LOWER_BOUNDS = np.array([np.log(LEAST_A_DB), 0] * 2)
_UPPER_BOUNDS = np.array([np.log(5000), 5] * 2)

# The iteration.
_MOST_STEPS = 60
_SMALLEST_STEP = 1e-5
_LONGEST_LAG_STEP_MINUTES = 20
_DAMPING = 1e-6  # keeps a cell's equations solvable where a parameter has no effect


class _Solution(NamedTuple):
    parameters: Array  # (cell, 4)
    parameters_se: Array  # NaN for a parameter that stands at its bound
    lag_minutes: float
    lag_minutes_se: float


class _Linearised(NamedTuple):
    """Each row's residual, and the derivatives of its predicted absorption."""

    residual_db: Array
    by_parameter: list[Array]  # by each of its cell's four parameters
    by_lag: Array


class _NormalEquations(NamedTuple):
    """The equations of one step, solved for each cell and reduced to the lag."""

    is_free: Array  # (cell, 4): not pressed against a bound
    inverse: Array  # (cell, 4, 4): the inverse of the cell's normal matrix
    step_at_fixed_lag: Array  # (cell, 4)
    step_per_lag: Array  # (cell, 4): what a minute more of lag takes off that step
    lag_weight: float  # the reduced normal matrix, which is one number
    lag_step: float


def fit_zenith(medians: Records, axes: RecordAxes, usual_b: float) -> tuple[Zenith, list[str]]:
    """Fit the laws to the daytime medians, by least squares in dB.

    The paper regresses logarithms, which gives a low sun's small values too much weight. Where a
    cell's Rz varies too little, its law at Rz 100 is that at Rz 0 times 1 + 100 `usual_b`.
    """
    rows = _usable_medians(medians)
    cells = Groups(rows.month, rows.freq)
    fits_b = can_fit_b(rows, cells) & (cells.count >= _FEWEST_MEDIANS_FOR_B)
    fits_lag = _can_fit_lag(rows, unknowns=_unknowns(fits_b).sum())
    solution = _gauss_newton(rows, cells, fits_b, usual_b, fits_lag)

    laws = solution.parameters
    laws_se = solution.parameters_se
    laws[:, _L0] = np.exp(laws[:, _L0])
    laws_se[:, _L0] *= laws[:, _L0]
    for values in (laws, laws_se):
        values[~fits_b, _ACTIVE] = values[~fits_b, _QUIET] * (1 + ACTIVE_RZ * usual_b, 1)
    freqs, column = np.unique(rows.freq[cells.first], return_inverse=True)

    def by_month_and_freq(values: Array) -> Array:
        grid = np.full((12, len(freqs), 4), np.nan)
        grid[rows.month[cells.first], column] = values
        return grid

    lag_minutes = solution.lag_minutes
    section = Zenith(
        uncertainty=0,
        lag_minutes=lag_minutes,
        freq_mhz=axes.freq_mhz[freqs],
        laws=by_month_and_freq(laws),
        laws_se=by_month_and_freq(laws_se),
        lag_minutes_se=solution.lag_minutes_se if fits_lag else None,
    )
    remarks = held_b_remarks(fits_b, "laws", usual_b)
    if not fits_lag:
        remarks.append("the lag is held at 0: finding it takes hours before and after noon")
    elif abs(lag_minutes) > SUSPECT_LAG_MINUTES:
        remarks.append(f"a lag of {lag_minutes:.0f} minutes is suspect; check the place and --tz")
    return section, remarks


def _usable_medians(medians: Records) -> Records:
    """Return the daytime medians of the cells in which the sun moves enough to find n."""
    rows = take(medians, np.flatnonzero(medians.sky.cos_chi > DAYLIGHT_COS_CHI))
    cells = Groups(rows.month, rows.freq)
    lowest_cos_chi, highest_cos_chi = cells.quantiles(rows.sky.cos_chi, 0, 1)
    is_usable = (
        (cells.count >= _FEWEST_MEDIANS)
        & (highest_cos_chi >= COS_CHI_RATIO * lowest_cos_chi)
        & (cells.mean(rows.db) > _LEAST_MEAN_DB)
    )
    if not is_usable.any():
        spread = f"with cos χ differing by a factor of {COS_CHI_RATIO}"
        raise Unsupported(f"it needs three daylight hours in a month, {spread}")
    return take(rows, np.flatnonzero(is_usable[cells.of]))


def _unknowns(fits_b: Array) -> Array:
    """Return how many parameters are fitted in each cell."""
    return np.where(fits_b, 4, 2)


def _can_fit_lag(rows: Records, unknowns: int) -> bool:
    """Return whether the rows lie over an hour from noon on both sides, with one to spare."""
    hours_from_noon = rows.sky.hour_angle / (15 * RADIAN)
    on_both_sides = (hours_from_noon < -1).any() and (hours_from_noon > 1).any()
    return bool(on_both_sides and len(hours_from_noon) > unknowns + 1)


def _gauss_newton(
    rows: Records, cells: Groups, fits_b: Array, usual_b: float, fits_lag: bool
) -> _Solution:
    """Find every cell's parameters and the shared lag, within their bounds."""
    shares = _rz_shares(rows, fits_b[cells.of], usual_b)
    parameters = _first_guess(rows, cells, usual_b)
    lag = 0.0
    for _ in range(_MOST_STEPS):
        linearised = _linearise(rows, parameters[cells.of], shares, lag, fits_lag)
        equations = _normal_equations(cells, parameters, linearised)
        longest = _LONGEST_LAG_STEP_MINUTES
        lag_step = np.clip(equations.lag_step, -longest, longest)
        lag_step = np.clip(lag + lag_step, -LONGEST_LAG_MINUTES, LONGEST_LAG_MINUTES) - lag
        step = equations.step_at_fixed_lag - equations.step_per_lag * lag_step
        step /= np.maximum(2 * np.abs(step).max(axis=1, keepdims=True), 1)  # to at most a half
        parameters = np.clip(parameters + step, _LOWER_BOUNDS, _UPPER_BOUNDS)
        lag = float(lag + lag_step)
        if np.abs(step).max() < _SMALLEST_STEP:
            break

    # Each cell's errors come from its own scatter, and the lag's from the scatter of them all.
    squares = cells.sum(linearised.residual_db**2)
    degrees_of_freedom = cells.count - _unknowns(fits_b)
    pooled_variance = squares.sum() / max(degrees_of_freedom.sum() - fits_lag, 1)
    lag_variance = pooled_variance / equations.lag_weight
    diagonals = np.einsum("cii->ci", equations.inverse)
    variances = (squares / degrees_of_freedom)[:, None] * diagonals
    variances += equations.step_per_lag**2 * lag_variance
    parameters_se = np.sqrt(np.where(equations.is_free, variances, np.nan))
    return _Solution(parameters, parameters_se, lag, float(np.sqrt(lag_variance)))


def _rz_shares(rows: Records, fits_b: Array, usual_b: float) -> Array:
    """Return the weights of the laws at Rz 0 and at Rz 100 in each row, in the shape (row, 2)."""
    active_share = rows.rz / ACTIVE_RZ
    if_free = [1 - active_share, active_share]
    if_held = [1 + usual_b * rows.rz, 0 * rows.rz]
    return np.where(fits_b, if_free, if_held).T


def _first_guess(rows: Records, cells: Groups, usual_b: float) -> Array:
    """Return the parameters that match each cell's mean, with n = 1 and the usual b."""
    shape = rows.sky.cos_chi * (1 + usual_b * rows.rz)
    log_l0 = np.log(cells.mean(rows.db) / cells.mean(shape))
    n = np.ones_like(log_l0)
    guess = np.column_stack([log_l0, n, log_l0 + np.log(1 + ACTIVE_RZ * usual_b), n])
    bounded: Array = np.clip(guess, _LOWER_BOUNDS, _UPPER_BOUNDS)
    return bounded


def _linearise(
    rows: Records, parameters: Array, shares: Array, lag_minutes: float, fits_lag: bool
) -> _Linearised:
    """Evaluate the laws and their derivatives. `parameters` has those of each row's cell."""
    cos_chi = np.maximum(lagged_cos_chi(rows.sky, lag_minutes), LOWEST_COS_CHI)
    log_cos_chi = np.log(cos_chi)
    terms_db = shares * np.exp(parameters[:, _L0] + parameters[:, _N] * log_cos_chi[:, None])
    residual_db = rows.db - terms_db.sum(axis=1)
    quiet_db, active_db = terms_db.T
    by_parameter = [quiet_db, quiet_db * log_cos_chi, active_db, active_db * log_cos_chi]

    by_lag = np.zeros_like(log_cos_chi)
    if fits_lag:
        hour_angle = rows.sky.hour_angle - lag_minutes / _MINUTES_PER_DEGREE * RADIAN
        cos_chi_by_lag = rows.sky.swing * np.sin(hour_angle) * RADIAN / _MINUTES_PER_DEGREE
        by_log_cos_chi = (terms_db * parameters[:, _N]).sum(axis=1)
        by_lag = by_log_cos_chi * cos_chi_by_lag / cos_chi * (cos_chi > LOWEST_COS_CHI)
    return _Linearised(residual_db, by_parameter, by_lag)


def _normal_equations(cells: Groups, parameters: Array, rows: _Linearised) -> _NormalEquations:
    """Solve for one step. Only the lag ties the cells, so each is solved alone to eliminate it."""

    def project(column: Array) -> Array:
        """Return each cell's sums of this column times each derivative, as (cell, 4)."""
        return np.stack([cells.sum(each * column) for each in rows.by_parameter], axis=1)

    normal = np.stack([project(column) for column in rows.by_parameter], axis=1)
    coupling = project(rows.by_lag)
    descent = project(rows.residual_db)

    pressed_down = (parameters <= _LOWER_BOUNDS) & (descent < 0)
    pressed_up = (parameters >= _UPPER_BOUNDS) & (descent > 0)
    is_free = ~(pressed_down | pressed_up)
    both_free = is_free[:, :, None] & is_free[:, None, :]
    inverse = np.linalg.inv(normal * both_free + _DAMPING * np.eye(4)) * both_free

    step_per_lag = np.einsum("cij,cj->ci", inverse, coupling)
    step = np.einsum("cij,cj->ci", inverse, descent)
    lag_weight = rows.by_lag @ rows.by_lag - (coupling * step_per_lag).sum() + 1e-9
    lag_step = (rows.by_lag @ rows.residual_db - (coupling * step).sum()) / lag_weight
    return _NormalEquations(is_free, inverse, step, step_per_lag, lag_weight, lag_step)
