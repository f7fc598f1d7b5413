"""The two-piece line through 12-month running means (Kotadia et al. 1986, Eqs. 3 and 4)."""

import numpy as np

from absorpcli.arrays import Array
from absorpcli.fitting.groups import Groups, straight_lines
from absorpcli.fitting.records import COS_CHI_RATIO, DAYLIGHT_COS_CHI, RZ_SPREAD, Layout, Records, Unsupported
from absorpcli.models.station import Cycle
from absorpcli.physics.sun import lagged_cos_chi

FEWEST_MONTHS = 18
FEWEST_MONTHS_A_SIDE = 6
BREAK_STANDARD_ERRORS = 3  # how clearly the slope must change for a break to count


def fit_cycle(
    medians: Records, layout: Layout, freq: int, lag_minutes: float, cos_chi: Array
) -> tuple[Cycle, list[str]]:
    """The lines at the two values of `cos_chi`, with one break for both."""
    period, rz, monthly_db = _monthly_levels(medians, freq, lag_minutes, cos_chi)
    if not layout.monthly or len(period) < FEWEST_MONTHS:
        raise Unsupported(f"it needs {FEWEST_MONTHS} dated months that each follow the sun through the day")
    # A year that lacks many of the months which the others have would bring the seasons back in.
    window = (period >= period[:, None]) & (period < period[:, None] + 12)
    counts = window.sum(axis=1)
    last_start = period[-1] - 12 + 12 // counts.max()  # a later year would run past the end of the record
    running = (window / counts[:, None])[(counts > 0.8 * counts.max()) & (period <= last_start)]
    if len(running) < FEWEST_MONTHS_A_SIDE or np.ptp(running @ rz) < RZ_SPREAD:
        raise Unsupported(f"it needs yearly means of Rz that spread over {RZ_SPREAD} or more")

    def line(break_rz: float | None) -> tuple[Array, Array, float]:
        """The terms, their coefficients and the misfit. The hinge is averaged too, or the break would smear."""
        terms = np.column_stack([np.ones_like(rz), rz, *([] if break_rz is None else [np.maximum(rz - break_rz, 0)])])
        coefficients = np.linalg.lstsq(running @ terms, running @ monthly_db)[0]
        return terms, coefficients, float(((running @ (monthly_db - terms @ coefficients)) ** 2).sum())

    ordered = np.sort(rz)
    candidates = np.arange(np.ceil(ordered[FEWEST_MONTHS_A_SIDE]), ordered[-FEWEST_MONTHS_A_SIDE - 1]).tolist()
    best = min(candidates, key=lambda break_rz: line(break_rz)[2], default=None)
    for break_rz in (best, None):
        terms, coefficients, _ = line(break_rz)
        influence = _influence(running, terms, coefficients, monthly_db, period % 12)
        a_db, slope = (_pieces(coefficients, break_rz, part) for part in (0, 1))
        bend = np.abs(coefficients[-1]) / (np.linalg.norm(influence[:-1].reshape(-1, 2, len(rz))[-1], axis=-1) + 1e-4)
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
    a_se, b_se, break_se = (np.linalg.norm(each, axis=-1) for each in (a_moves, b_moves, influence[-1]))
    errors = a_se, 1000 * b_se, float(break_se) or None
    section = Cycle(0, layout.freq_mhz[freq], break_rz, cos_chi, a_db, 1000 * slope / a_db, *errors)
    return section, ["the records show no break, so the line has one piece"] if break_rz is None else []


def _monthly_levels(medians: Records, freq: int, lag_minutes: float, levels: Array) -> tuple[Array, Array, Array]:
    """Each month's period, its Rz, and its absorption at each level of cos χ, from its own power law."""
    cos_chi = lagged_cos_chi(medians.sky, lag_minutes)
    rows = np.flatnonzero((medians.freq == freq) & (cos_chi > DAYLIGHT_COS_CHI) & (medians.db > 0))
    period, rz, db, cos_chi = (column[rows] for column in (medians.period, medians.rz, medians.db, cos_chi))
    months = Groups(period)
    law = straight_lines(months, np.log(cos_chi), np.log(db), weights=db**2)
    lowest, highest = months.quantiles(cos_chi, 0, 1)
    good = highest >= COS_CHI_RATIO * lowest
    level_db = np.exp(law.intercept[good, None] + law.slope[good, None] * np.log(levels))
    return period[months.first][good], months.mean(rz)[good], level_db


def _influence(running: Array, terms: Array, coefficients: Array, monthly_db: Array, month: Array) -> Array:
    """How far each month's scatter moves each coefficient, and last the break: rows whose norms are the errors.

    Running means share most of their months, so the usual formula would make the errors far too small.
    """
    by_break = -np.outer(terms[:, 2] > 0, coefficients[2]) if len(coefficients) == 3 else np.zeros_like(monthly_db)
    design = np.column_stack([np.kron(running @ terms, np.eye(2)), (running @ by_break).ravel()])
    seasons, scatter_db = Groups(month), monthly_db - terms @ coefficients
    scatter_db -= np.column_stack([seasons.mean(column)[seasons.of] for column in scatter_db.T])
    scatter_db *= np.sqrt(len(month) / max(len(month) - len(seasons.count) - len(coefficients), 1))
    per_month = np.einsum("pwl,wm->pml", np.linalg.pinv(design).reshape(-1, len(running), 2), running)
    influence: Array = (per_month * scatter_db).sum(axis=-1)
    return influence


def _pieces(coefficients: Array, break_rz: float | None, part: int) -> Array:
    """The pieces' intercepts (part 0) or slopes (part 1), from the coefficients of 1, Rz and the hinge."""
    above = [] if break_rz is None else [coefficients[part] + coefficients[2] * (1 if part else -break_rz)]
    return np.stack([coefficients[part], *above], axis=1)
