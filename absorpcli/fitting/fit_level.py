"""A received level or SNR, set against `link`'s: an unknown offset, and a factor on the absorption."""

from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, single, take
from absorpcli.engine.chunking import by_path
from absorpcli.engine.link_budget import LinkBudget
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.fitting.fit_laws import factor_error
from absorpcli.fitting.group_stats import rms
from absorpcli.fitting.medians import ROBUST_DEVIATIONS, robust_deviation
from absorpcli.fitting.prepare import Outliers
from absorpcli.logs.observations import Observations

HIGHEST_OF_MUF = 0.9  # above this, the level follows the day's MUF and not the absorption
LEAST_SWING_DB = 1.0  # of the absorption, for a factor to be found
BETTER_CLOCK = 0.7  # of the error, for another clock to be worth a warning
_CLOCK_ROWS = 500
_NEPERS = np.log(10) / 10


class LevelFit(NamedTuple):
    offset_db: float
    factor: float
    factor_se: float
    rms_db: float
    constant_rms_db: float  # what the mean level alone would leave
    above_muf: int  # the rows that were left out for it
    dropped: int  # and as outliers
    column: str  # of `link`, to which the offset is added
    clock_shift: int  # the hours by which the times fit much better if they are moved; or 0


def link_levels(
    given: Columns, log: Observations, settings: Settings, with_rays: bool = False
) -> Columns:
    """`level_db` is `link`'s field or SNR. `with_rays` adds each ray's field below the path's, and its absorption."""

    def compute(part: Columns, count: int) -> Columns:
        budget = LinkBudget(part, count, part["freq_mhz"], settings)
        level_db = budget.snr_db if log.measure == "snr" else budget.field_dbuv + part["gain_db"]
        columns = {
            "level_db": level_db,
            "usable": part["freq_mhz"] <= HIGHEST_OF_MUF * budget.muf_mhz,
        }
        if with_rays:
            below_db = budget.fields.kinds_dbuv - (
                budget.field_dbuv - 10 * np.log10(part["power_w"]) + 30
            )
            absorbed_db = budget.rays.by_path(
                budget.rays.absorption_share * budget.absorption_db, 0
            )
            for kind in range(4):
                columns |= {
                    f"below {kind}": single(below_db[kind]),
                    f"absorbed {kind}": single(absorbed_db[kind]),
                }
            columns["absorption_db"] = budget.of_reported(budget.absorption_db)
        return columns

    return by_path(given, len(log.lines), ["freq_mhz"], compute)


def usable_rows(link: Columns, log: Observations) -> Array:
    if not link["usable"].any():
        problem = f"every row of {log.name} is above {HIGHEST_OF_MUF} of the MUF"
        raise InputError(f"{problem}; check the ends and the frequency")
    return np.flatnonzero(link["usable"])


def level_outliers(observed_db: Array, predicted_db: Array, rows: Array) -> Outliers:
    """Those of the rows that miss the prediction and its offset by 3 dB and six robust deviations."""
    miss_db = (observed_db - predicted_db)[rows]
    offset_db = np.median(miss_db)
    size_db = np.abs(miss_db - offset_db)
    gross = rows[size_db > max(ROBUST_DEVIATIONS * robust_deviation(size_db), 3)]
    return Outliers(gross, predicted_db[gross] + offset_db)


def fit_level(
    given: Columns, log: Observations, drop_outliers: bool
) -> tuple[LevelFit, Outliers, Array, Array]:
    """The fit, its outliers, the rows that it used, and the absorption that their levels imply.

    A deep fade is a real level and no slip of the pen, so outliers stay in unless they are to be dropped.
    """
    settings = Settings("p533")
    link = link_levels(given, log, settings, with_rays=True)
    below_db = np.array([link.pop(f"below {kind}") for kind in range(4)])
    absorbed_db = np.array([link.pop(f"absorbed {kind}") for kind in range(4)])

    def predicted(factor: float) -> tuple[Array, Array]:
        """The level without its offset, and the dB by which it falls for each unit of the factor."""
        rays_db = below_db - np.float32(factor - 1) * absorbed_db
        powers = np.exp(np.float32(_NEPERS) * (rays_db - rays_db.max(axis=0)).clip(-300))
        total = powers.sum(axis=0)
        level_db = link["level_db"] + rays_db.max(axis=0) + np.log(total) / _NEPERS
        return level_db, (powers * absorbed_db).sum(axis=0) / total

    def solve(rows: Array) -> float:
        factor = 1.0
        for _ in range(50):
            level_db, slope_db = (column[rows].astype(float) for column in predicted(factor))
            if np.ptp(slope_db) < LEAST_SWING_DB:
                problem = f"below the MUF, the absorption hardly varies over {log.name}"
                raise InputError(f"{problem}; a fit needs day and night, or noon and dusk")
            slope_db -= slope_db.mean()
            step = float(slope_db @ (level_db - log.values_db[rows]) / (slope_db @ slope_db))
            factor = float(np.clip(factor + step, 0, 1000))
            if abs(step) < 1e-5 or factor == 0:
                break
        return factor

    usable = usable_rows(link, log)
    outliers = level_outliers(log.values_db, predicted(solve(usable))[0], usable)
    rows = np.setdiff1d(usable, outliers.rows) if drop_outliers else usable
    if (factor := solve(rows)) < 0.01:
        problem = f"the level in {log.name} does not fall as the absorption rises"
        raise InputError(f"{problem}; check the ends, the times and --tz")
    level_db, slope_db = (column[rows].astype(float) for column in predicted(factor))
    observed_db = log.values_db[rows]
    offset_db = float(np.mean(observed_db - level_db))
    miss_db = level_db + offset_db - observed_db
    days = np.floor(np.broadcast_to(given["time_days"], len(log.lines))[rows])
    factor_se = factor_error(slope_db - slope_db.mean(), miss_db, days)
    above_muf, dropped = len(log.lines) - len(usable), len(usable) - len(rows)
    errors_db = rms(miss_db), float(observed_db.std())
    column, shift = (
        "snr_db" if log.measure == "snr" else "field_dbuv",
        _clock_shift(given, log, settings, rows),
    )
    fit = LevelFit(offset_db, factor, factor_se, *errors_db, above_muf, dropped, column, shift)
    return fit, outliers, rows, factor * link["absorption_db"][rows] + miss_db


def _clock_shift(given: Columns, log: Observations, settings: Settings, rows: Array) -> int:
    """Set a sample of the levels against `link`'s at each whole hour's shift, with their best straight line."""
    if len(rows) < 24:
        return 0
    rows = np.unique(rows[np.linspace(0, len(rows) - 1, _CLOCK_ROWS).astype(int)])
    sample, observed_db, errors_db = take(given, rows), log.values_db[rows], {}
    for hours in range(-11, 13):
        moved = sample | {"time_days": sample["time_days"] + hours / 24}
        level_db = link_levels(moved, log._replace(lines=rows), settings)["level_db"]
        slope = max(np.cov(level_db, observed_db, bias=True)[0, 1] / (level_db.var() + 1e-9), 0)
        errors_db[hours] = np.std(observed_db - slope * level_db)
    best = min(errors_db, key=errors_db.__getitem__)
    return best if errors_db[best] < BETTER_CLOCK * errors_db[0] else 0
