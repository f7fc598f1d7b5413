"""a and b for each month and hour (Kotadia et al. 1986, Eq. 2).

L0 and n at Rz 0 and 100 for each month and frequency, and one lag (Kotadia et al. 1986, Eqs. 1 and 6).

The two-piece line through 12-month running means (Kotadia et al. 1986, Eqs. 3 and 4).

One factor on ITU-R P.533.
"""

import numpy as np

from absorpcli.arrays import RADIAN, Array, take
from absorpcli.fitting.group_stats import Groups, ratio, straight_lines
from absorpcli.fitting.medians import (
    COS_CHI_RATIO,
    DAYLIGHT_COS_CHI,
    MEDIAN_ERROR,
    RZ_SPREAD,
    OutputColumns,
    Records,
    Unsupported,
    rz_spreads,
)
from absorpcli.models.site_coefficients import Cycle, Hourly, Scaled, Zenith
from absorpcli.models.site_laws import LOWEST_COS_CHI
from absorpcli.physics.sun import lagged_cos_chi

_LEAST_A_DB = 0.01
_MOST_B = 1.0


def fit_hourly(
    medians: Records, layout: OutputColumns, freq: int, usual_b: float, top_rz: float
) -> tuple[Hourly, list[str]]:
    """A straight line in Rz through each cell's medians; where that cannot be had, b is held at `usual_b`."""
    if layout.hours is None:
        raise Unsupported("it needs the hour of each observation")
    rows = take(medians, np.flatnonzero(medians.freq == freq))
    if not rows.db.size:
        raise Unsupported("it needs observations at the main frequency")
    cells = Groups(rows.month, rows.slot)

    line = straight_lines(cells, rows.rz, rows.db)
    a_db, b = line.intercept, ratio(line.slope, line.intercept)
    a_se = np.sqrt(line.variance * (1 / line.weight + ratio(line.mean_x**2, line.sxx)))
    # The error of b = slope / a, allowing for the covariance of the two.
    b_se = ratio(
        np.sqrt(line.variance * (b**2 / line.weight + ratio((1 + b * line.mean_x) ** 2, line.sxx))),
        a_db,
    )
    sound = (a_db > np.fmax(2 * a_se, _LEAST_A_DB)) & (b < _MOST_B) & (b * top_rz > -0.9)
    free = rz_spreads(rows, cells) & sound

    quiet_db = rows.db / (1 + usual_b * rows.rz)
    scatter_se = (
        np.where(cells.count > 2, MEDIAN_ERROR, 1) * cells.spread(quiet_db) / np.sqrt(cells.count)
    )
    held_se = np.where(
        cells.count > 1, scatter_se, (rows.db_se / (1 + usual_b * rows.rz))[cells.first]
    )
    slots, column = np.unique(rows.slot[cells.first], return_inverse=True)

    def grid(fitted: Array, held: Array | float) -> Array:
        values = np.full((12, len(slots)), np.nan)
        values[rows.month[cells.first], column] = np.where(free, fitted, held)
        return values

    section = Hourly(
        uncertainty=0,
        freq_mhz=layout.freq_mhz[freq],
        hours=layout.hours[slots],
        a_db=grid(a_db, np.maximum(cells.median(quiet_db), _LEAST_A_DB)),
        b_per_1000=1000 * grid(b, usual_b),
        a_db_se=grid(a_se, held_se),
        b_per_1000_se=1000 * grid(b_se, np.nan),
    )
    return section, held_remark(free, "cells", usual_b)


def held_remark(free: Array, what: str, usual_b: float) -> list[str]:
    where = f"in {(~free).sum()} of {len(free)} {what}" if free.any() else "throughout"
    reason = f"finding it takes several years whose Rz spreads over {RZ_SPREAD} or more"
    return (
        [] if free.all() else [f"b is held at the paper's mean, {usual_b:.4f}, {where}: {reason}"]
    )


LONGEST_LAG_MINUTES = 120
# Bounds on log L0 and n at Rz 0, then at Rz 100.
_LOW, _HIGH = np.array([np.log(0.01), 0] * 2), np.array([np.log(5000), 5] * 2)


def fit_zenith(medians: Records, layout: OutputColumns, usual_b: float) -> tuple[Zenith, list[str]]:
    """Least squares in dB. The paper regresses logarithms, which gives a low sun's small values too much say."""
    rows = take(medians, np.flatnonzero(medians.sky.cos_chi > DAYLIGHT_COS_CHI))
    cells = Groups(rows.month, rows.freq)
    lowest, highest = cells.quantiles(rows.sky.cos_chi, 0, 1)
    enough = (cells.count >= 3) & (highest >= COS_CHI_RATIO * lowest) & (cells.mean(rows.db) > 0.1)
    if not enough.any():
        spread = f"with cos χ differing by a factor of {COS_CHI_RATIO}"
        raise Unsupported(f"it needs three daylight hours in a month, {spread}")
    rows = take(rows, np.flatnonzero(enough[cells.of]))
    cells = Groups(rows.month, rows.freq)
    free = rz_spreads(rows, cells) & (cells.count >= 6)
    angle = rows.sky.hour_angle / (15 * RADIAN)
    with_lag = bool(
        (angle < -1).any() and (angle > 1).any() and len(angle) > (2 + 2 * free).sum() + 1
    )

    laws, errors, lag, lag_se = _gauss_newton(rows, cells, free, usual_b, with_lag)
    laws[:, ::2] = np.exp(laws[:, ::2])
    errors[:, ::2] *= laws[:, ::2]
    for values in (laws, errors):
        values[~free, 2:] = values[~free, :2] * (1 + 100 * usual_b, 1)
    freqs, column = np.unique(rows.freq[cells.first], return_inverse=True)
    grids = np.full((2, 12, len(freqs), 4), np.nan)
    grids[:, rows.month[cells.first], column] = laws, errors

    remarks = held_remark(free, "laws", usual_b)
    if not with_lag:
        remarks.append("the lag is held at 0: finding it takes hours before and after noon")
    elif abs(lag) > 60:
        remarks.append(f"a lag of {lag:.0f} minutes is suspect; check the place and --tz")
    return Zenith(
        0, lag, layout.freq_mhz[freqs], grids[0], grids[1], lag_se if with_lag else None
    ), remarks


def _gauss_newton(
    rows: Records, cells: Groups, free: Array, usual_b: float, with_lag: bool
) -> tuple[Array, Array, float, float]:
    """Every cell's four parameters and the shared lag, with their standard errors.

    The cells are tied only by the lag, so each step solves them one by one and eliminates it.
    """
    shares = np.where(
        free[cells.of], [1 - rows.rz / 100, rows.rz / 100], [1 + usual_b * rows.rz, 0 * rows.rz]
    ).T
    start = np.log(cells.mean(rows.db) / cells.mean(rows.sky.cos_chi * (1 + usual_b * rows.rz)))
    first_guess = np.outer(start, [1, 0, 1, 0]) + np.array([0, 1, np.log(1 + 100 * usual_b), 1])
    laws, lag = np.clip(first_guess, _LOW, _HIGH), 0.0

    for _ in range(60):
        cos_chi = np.maximum(lagged_cos_chi(rows.sky, lag), LOWEST_COS_CHI)
        log_cos, own = np.log(cos_chi), laws[cells.of]
        parts_db = shares * np.exp(own[:, ::2] + own[:, 1::2] * log_cos[:, None])
        residual_db = rows.db - parts_db.sum(axis=1)
        by_law = [column * factor for column in parts_db.T for factor in (1, log_cos)]
        by_lag = np.zeros_like(log_cos)
        if with_lag:
            climb = rows.sky.swing * np.sin(rows.sky.hour_angle - lag / 4 * RADIAN) * RADIAN / 4
            by_lag = (
                (parts_db * own[:, 1::2]).sum(axis=1) * climb / cos_chi * (cos_chi > LOWEST_COS_CHI)
            )

        products = [
            np.stack([cells.sum(a * b) for a in by_law], axis=1)
            for b in (*by_law, by_lag, residual_db)
        ]
        *normal, cross, pull = products
        moving = ~(((laws <= _LOW) & (pull < 0)) | ((laws >= _HIGH) & (pull > 0)))
        mask = moving[:, :, None] & moving[:, None, :]
        inverse = np.linalg.inv(np.stack(normal, axis=1) * mask + 1e-6 * np.eye(4)) * mask
        per_lag, own_step = (np.einsum("cij,cj->ci", inverse, vector) for vector in (cross, pull))
        lag_weight = by_lag @ by_lag - (cross * per_lag).sum() + 1e-9
        lag_step = np.clip((by_lag @ residual_db - (cross * own_step).sum()) / lag_weight, -20, 20)
        lag_step = np.clip(lag + lag_step, -LONGEST_LAG_MINUTES, LONGEST_LAG_MINUTES) - lag
        step = own_step - per_lag * lag_step
        step /= np.maximum(2 * np.abs(step).max(axis=1, keepdims=True), 1)
        laws, lag = np.clip(laws + step, _LOW, _HIGH), float(lag + lag_step)
        if np.abs(step).max() < 1e-5:
            break

    # Each cell has its own scatter; the lag takes the scatter of them all.
    squares, spare = cells.sum(residual_db**2), cells.count - (2 + 2 * free)
    lag_variance = squares.sum() / max(spare.sum() - with_lag, 1) / lag_weight
    variances = (squares / spare)[:, None] * np.einsum(
        "cii->ci", inverse
    ) + per_lag**2 * lag_variance
    return laws, np.sqrt(np.where(moving, variances, np.nan)), lag, float(np.sqrt(lag_variance))


FEWEST_MONTHS = 18
FEWEST_MONTHS_A_SIDE = 6
BREAK_STANDARD_ERRORS = 3  # how clearly the slope must change for a break to count


def fit_cycle(
    medians: Records, layout: OutputColumns, freq: int, lag_minutes: float, cos_chi: Array
) -> tuple[Cycle, list[str]]:
    """The lines at the two values of `cos_chi`, with one break for both."""
    period, rz, monthly_db = _monthly_levels(medians, freq, lag_minutes, cos_chi)
    if not layout.monthly or len(period) < FEWEST_MONTHS:
        raise Unsupported(
            f"it needs {FEWEST_MONTHS} dated months that each follow the sun through the day"
        )
    # A year that lacks many of the months which the others have would bring the seasons back in.
    window = (period >= period[:, None]) & (period < period[:, None] + 12)
    counts = window.sum(axis=1)
    last_start = (
        period[-1] - 12 + 12 // counts.max()
    )  # a later year would run past the end of the record
    running = (window / counts[:, None])[(counts > 0.8 * counts.max()) & (period <= last_start)]
    if len(running) < FEWEST_MONTHS_A_SIDE or np.ptp(running @ rz) < RZ_SPREAD:
        raise Unsupported(f"it needs yearly means of Rz that spread over {RZ_SPREAD} or more")

    def line(break_rz: float | None) -> tuple[Array, Array, float]:
        """The terms, their coefficients and the misfit. The hinge is averaged too, or the break would smear."""
        terms = np.column_stack(
            [np.ones_like(rz), rz, *([] if break_rz is None else [np.maximum(rz - break_rz, 0)])]
        )
        coefficients = np.linalg.lstsq(running @ terms, running @ monthly_db)[0]
        return (
            terms,
            coefficients,
            float(((running @ (monthly_db - terms @ coefficients)) ** 2).sum()),
        )

    ordered = np.sort(rz)
    candidates = np.arange(
        np.ceil(ordered[FEWEST_MONTHS_A_SIDE]), ordered[-FEWEST_MONTHS_A_SIDE - 1]
    ).tolist()
    best = min(candidates, key=lambda break_rz: line(break_rz)[2], default=None)
    for break_rz in (best, None):
        terms, coefficients, _ = line(break_rz)
        influence = _influence(running, terms, coefficients, monthly_db, period % 12)
        a_db, slope = (_pieces(coefficients, break_rz, part) for part in (0, 1))
        bend = np.abs(coefficients[-1]) / (
            np.linalg.norm(influence[:-1].reshape(-1, 2, len(rz))[-1], axis=-1) + 1e-4
        )
        plausible = (a_db > 0.01).all() and (np.abs(slope) < a_db).all()
        if plausible and (break_rz is None or bend.max() > BREAK_STANDARD_ERRORS):
            break
    else:
        raise Unsupported("the yearly means do not give a positive absorption at Rz 0")

    moves = influence[:-1].reshape(*coefficients.shape, -1)
    a_moves, slope_moves = (_pieces(moves, break_rz, part) for part in (0, 1))
    if break_rz is not None:
        a_moves[:, 1] -= np.outer(coefficients[2], influence[-1])
    b_moves = (slope_moves - (slope / a_db)[..., None] * a_moves) / a_db[..., None]
    a_se, b_se, break_se = (
        np.linalg.norm(each, axis=-1) for each in (a_moves, b_moves, influence[-1])
    )
    errors = a_se, 1000 * b_se, float(break_se) or None
    section = Cycle(0, layout.freq_mhz[freq], break_rz, cos_chi, a_db, 1000 * slope / a_db, *errors)
    return section, [
        "the records show no break, so the line has one piece"
    ] if break_rz is None else []


def _monthly_levels(
    medians: Records, freq: int, lag_minutes: float, levels: Array
) -> tuple[Array, Array, Array]:
    """Each month's period, its Rz, and its absorption at each level of cos χ, from its own power law."""
    cos_chi = lagged_cos_chi(medians.sky, lag_minutes)
    rows = np.flatnonzero((medians.freq == freq) & (cos_chi > DAYLIGHT_COS_CHI) & (medians.db > 0))
    period, rz, db, cos_chi = (
        column[rows] for column in (medians.period, medians.rz, medians.db, cos_chi)
    )
    months = Groups(period)
    law = straight_lines(months, np.log(cos_chi), np.log(db), weights=db**2)
    lowest, highest = months.quantiles(cos_chi, 0, 1)
    good = highest >= COS_CHI_RATIO * lowest
    level_db = np.exp(law.intercept[good, None] + law.slope[good, None] * np.log(levels))
    return period[months.first][good], months.mean(rz)[good], level_db


def _influence(
    running: Array, terms: Array, coefficients: Array, monthly_db: Array, month: Array
) -> Array:
    """How far each month's scatter moves each coefficient, and last the break: rows whose norms are the errors.

    Running means share most of their months, so the usual formula would make the errors far too small.
    """
    by_break = (
        -np.outer(terms[:, 2] > 0, coefficients[2])
        if len(coefficients) == 3
        else np.zeros_like(monthly_db)
    )
    design = np.column_stack([np.kron(running @ terms, np.eye(2)), (running @ by_break).ravel()])
    seasons, scatter_db = Groups(month), monthly_db - terms @ coefficients
    scatter_db -= np.column_stack([seasons.mean(column)[seasons.of] for column in scatter_db.T])
    scatter_db *= np.sqrt(len(month) / max(len(month) - len(seasons.count) - len(coefficients), 1))
    per_month = np.einsum(
        "pwl,wm->pml", np.linalg.pinv(design).reshape(-1, len(running), 2), running
    )
    influence: Array = (per_month * scatter_db).sum(axis=-1)
    return influence


def _pieces(coefficients: Array, break_rz: float | None, part: int) -> Array:
    """The pieces' intercepts (part 0) or slopes (part 1), from the coefficients of 1, Rz and the hinge."""
    above = (
        []
        if break_rz is None
        else [coefficients[part] + coefficients[2] * (1 if part else -break_rz)]
    )
    return np.stack([coefficients[part], *above], axis=1)


def fit_scaled(
    observed_db: Array, p533_db: Array, period: Array, fv_mhz: Array
) -> tuple[Scaled, list[str]]:
    """Least squares over the raw observations."""
    if np.isnan(p533_db).any():
        raise Unsupported("it needs the hour of each observation")
    factor = float(p533_db @ observed_db / (p533_db @ p533_db))
    if not 0.001 <= factor <= 1000:
        raise Unsupported("it needs observations that are positive, in dB")
    factor_se = factor_error(p533_db, observed_db - factor * p533_db, period)
    return Scaled(0, factor, np.array([fv_mhz.min(), fv_mhz.max()]), factor_se), []


def factor_error(x: Array, miss_db: Array, period: Array) -> float:
    """The standard error of a factor on x. The misses of one period tend to go together, so they are also counted
    that way, and the larger error stands."""

    def error(pulls: Array) -> float:
        return float(np.sqrt(pulls @ pulls * len(pulls) / max(len(pulls) - 1, 1)) / (x @ x))

    pulls, period = x * miss_db, (period - period.min()).astype(np.intp)
    return max(error(pulls), error(np.bincount(period, pulls)[np.bincount(period) > 0]))
