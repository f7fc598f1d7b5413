"""Fit a received level or an SNR to `link`'s: an unknown offset, and a factor on the absorption."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, single, take
from absorpcli.engine.chunking import by_path
from absorpcli.engine.link_budget import LinkBudget, link_budget, prepare_links
from absorpcli.engine.ray_absorption import link_model
from absorpcli.engine.ray_fields import NO_RAY_DB
from absorpcli.engine.settings import Settings, load_settings
from absorpcli.errors import InputError
from absorpcli.fitting.group_stats import factor_error, rms
from absorpcli.fitting.outliers import LEAST_MISS_DB, ROBUST_DEVIATIONS, Outliers, robust_deviation
from absorpcli.logs.observations import Observations
from absorpcli.physics.noise import NEPERS_PER_DB

HIGHEST_OF_MUF = 0.9  # above this share, the level follows the day's MUF and not the absorption
LEAST_SWING_DB = 1.0  # of the absorption, for a factor to be found
LEAST_FACTOR = 0.01
MOST_FACTOR = 1000
MOST_STEPS = 50
BETTER_CLOCK = 0.7  # of the error, for another clock to be worth a warning
CLOCK_ROWS = 500  # the sample on which other clocks are tried


class LevelFit(NamedTuple):
    """How a log's levels relate to `link`'s."""

    offset_db: float
    factor: float  # on P.533's absorption
    factor_se: float
    rms_db: float
    constant_rms_db: float  # what the mean level alone would leave
    above_muf: int  # the rows that were left out as too near the MUF, or above it
    dropped: int  # the rows that were left out as outliers
    column: str  # of `link`, to which the offset is added
    clock_shift: int  # the hours by which the times fit much better if they are moved; or 0


class RayLevels(NamedTuple):
    """The rays behind each row's level, by series of rays and row."""

    level_db: Array  # by row: that of all the rays, with P.533's own absorption
    below_db: Array  # each ray's level, from that one
    absorbed_db: Array
    adds_in_power: Array  # by series

    def with_factor(self, factor: float, rows: Array) -> tuple[Array, Array]:
        """Return the rows' levels if every ray's absorption is multiplied by a factor.

        Also return the dB by which each level falls for a unit of the factor.
        """
        absorbed_db = self.absorbed_db[:, rows]
        rays_db = self.below_db[:, rows] - np.float32(factor - 1) * absorbed_db
        strongest_db = rays_db.max(axis=0)
        powers = np.exp(np.float32(NEPERS_PER_DB) * (rays_db - strongest_db).clip(-300))

        # As in `link`, the level is that of the summed rays, unless another ray beats them alone.
        adds = self.adds_in_power[:, None]
        is_summed = (powers * adds).sum(axis=0) >= 1
        powers *= np.where(is_summed, adds, rays_db == strongest_db)
        total = powers.sum(axis=0)
        level_db = self.level_db[rows] + strongest_db + np.log(total) / NEPERS_PER_DB
        slope_db = (powers * absorbed_db).sum(axis=0) / total
        return level_db, slope_db.astype(float)


def fit_level(
    given: Columns, log: Observations, drop_outliers: bool
) -> tuple[LevelFit, Outliers, Array, Array]:
    """Return the fit, its outliers, the rows that it used, and how far each lies below the fit.

    A deep fade is a real level and no slip of the pen, so outliers stay in unless they are to be
    dropped.
    """
    settings = load_settings("p533")
    link = link_levels(given, log, settings, with_rays=True)
    rays = _ray_levels(link)
    usable = usable_rows(link, log)
    every_row = np.arange(len(log.lines))
    first_guess_db, _ = rays.with_factor(_best_factor(rays, log, usable), every_row)
    outliers = level_outliers(log.values_db, first_guess_db, usable)
    rows = np.setdiff1d(usable, outliers.rows) if drop_outliers else usable

    factor = _best_factor(rays, log, rows)
    if factor < LEAST_FACTOR:
        problem = f"the level in {log.name} does not fall as the absorption rises"
        raise InputError(f"{problem}; check the ends, the times and --tz")
    level_db, slope_db = rays.with_factor(factor, rows)
    observed_db = log.values_db[rows]
    offset_db = float(np.mean(observed_db - level_db))
    error_db = level_db + offset_db - observed_db
    days = np.floor(np.broadcast_to(given["time_days"], len(log.lines))[rows])
    fit = LevelFit(
        offset_db=offset_db,
        factor=factor,
        factor_se=factor_error(slope_db - slope_db.mean(), error_db, days),
        rms_db=rms(error_db),
        constant_rms_db=float(observed_db.std()),
        above_muf=len(log.lines) - len(usable),
        dropped=len(usable) - len(rows),
        column="snr_db" if log.measure == "snr" else "field_dbuv",
        clock_shift=_clock_shift(given, log, settings, rows),
    )
    return fit, outliers, rows, error_db


def link_levels(
    given: Columns, log: Observations, settings: Settings, with_rays: bool = False
) -> Columns:
    """Return `level_db`, which is `link`'s field or SNR, and whether each row is `usable`.

    `with_rays` adds the columns that `_ray_levels` gathers.
    """
    model = link_model(given, settings)

    def compute(part: Columns, count: int) -> Columns:
        budget = link_budget(prepare_links(part, count, settings, model), part["freq_mhz"])
        columns = {"usable": part["freq_mhz"] <= HIGHEST_OF_MUF * budget.links.rays.path_muf_mhz}
        if log.measure == "snr":
            columns["level_db"] = budget.snr_db
        else:
            field_dbuv, _ = budget.field_and_loss()
            columns["level_db"] = field_dbuv + part["gain_db"]
        if with_rays:
            columns |= _ray_columns(budget, is_snr=log.measure == "snr")
        return columns

    return by_path(given, len(log.lines), ["freq_mhz"], compute)


def _ray_columns(budget: LinkBudget, is_snr: bool) -> Columns:
    """Return for each series of rays its level below the path's, and its absorption."""
    rays = budget.links.rays
    levels_db = rays.by_series(budget.ray_snr_db if is_snr else budget.fields.field_dbuv, NO_RAY_DB)
    below_db = levels_db - rays.path_level_db(levels_db)
    absorbed_db = rays.by_series(rays.absorbed_db(budget.absorption.total_db), 0)
    columns = {}
    for number, (kind, rank) in enumerate(rays.series):
        series = f"{kind.layer} {rank} {'summed' if kind.adds_in_power else 'alone'}"
        columns[f"below {series}"] = single(below_db[number])
        columns[f"absorbed {series}"] = single(absorbed_db[number])
    return columns


def _ray_levels(link: Columns) -> RayLevels:
    """Move the columns of `_ray_columns` out of `link`. A chunk without a series left NaN there."""
    series = [name.removeprefix("below ") for name in link if name.startswith("below ")]
    below_db = np.array([link.pop(f"below {name}") for name in series])
    absorbed_db = np.array([link.pop(f"absorbed {name}") for name in series])
    np.nan_to_num(below_db, copy=False, nan=NO_RAY_DB)
    np.nan_to_num(absorbed_db, copy=False)
    adds_in_power = np.array([name.endswith("summed") for name in series])
    return RayLevels(link["level_db"], below_db, absorbed_db, adds_in_power)


def _best_factor(rays: RayLevels, log: Observations, rows: Array) -> float:
    """Return the factor that leaves the least squared error beside an offset, by Gauss-Newton."""
    factor = 1.0
    for _ in range(MOST_STEPS):
        level_db, slope_db = rays.with_factor(factor, rows)
        if np.ptp(slope_db) < LEAST_SWING_DB:
            problem = f"below the MUF, the absorption hardly varies over {log.name}"
            raise InputError(f"{problem}; a fit needs day and night, or noon and dusk")
        slope_db -= slope_db.mean()
        step = float(slope_db @ (level_db - log.values_db[rows]) / (slope_db @ slope_db))
        factor = float(np.clip(factor + step, 0, MOST_FACTOR))
        if abs(step) < 1e-5 or factor == 0:
            break
    return factor


def usable_rows(link: Columns, log: Observations) -> Array:
    """Return the rows that lie well below the MUF. It is an error if there are none."""
    if not link["usable"].any():
        problem = f"every row of {log.name} is above {HIGHEST_OF_MUF} of the MUF"
        raise InputError(f"{problem}; check the ends and the frequency")
    return np.flatnonzero(link["usable"])


def level_outliers(observed_db: Array, predicted_db: Array, rows: Array) -> Outliers:
    """Return those rows that miss the prediction and its offset by 3 dB and 6 robust deviations."""
    error_db = (observed_db - predicted_db)[rows]
    offset_db = np.median(error_db)
    size_db = np.abs(error_db - offset_db)
    gross = rows[size_db > max(ROBUST_DEVIATIONS * robust_deviation(size_db), LEAST_MISS_DB)]
    return Outliers(gross, predicted_db[gross] + offset_db)


def _clock_shift(given: Columns, log: Observations, settings: Settings, rows: Array) -> int:
    """Return the whole hours by which moving the times fits the levels much better, or else 0.

    At each shift, a sample of the levels is set against `link`'s with their best straight line.
    """
    if len(rows) < 24:
        return 0
    rows = np.unique(rows[np.linspace(0, len(rows) - 1, CLOCK_ROWS).astype(int)])
    sample = take(given, rows)
    observed_db = log.values_db[rows]
    errors_db = {}
    for hours in range(-11, 13):
        moved = sample | {"time_days": sample["time_days"] + hours / 24}
        level_db = link_levels(moved, log._replace(lines=rows), settings)["level_db"]
        covariance = np.cov(level_db, observed_db, bias=True)[0, 1]
        slope = max(covariance / (level_db.var() + 1e-9), 0)
        errors_db[hours] = np.std(observed_db - slope * level_db)
    best = min(errors_db, key=errors_db.__getitem__)
    return best if errors_db[best] < BETTER_CLOCK * errors_db[0] else 0
