"""L0 and n at Rz 0 and 100 for each month and frequency, and one lag (Kotadia et al. 1986, Eqs. 1 and 6)."""

import numpy as np

from absorpcli.arrays import RADIAN, Array, take
from absorpcli.fitting.groups import Groups
from absorpcli.fitting.hourly import held_remark
from absorpcli.fitting.records import COS_CHI_RATIO, DAYLIGHT_COS_CHI, Layout, Records, Unsupported, rz_spreads
from absorpcli.models.laws import LOWEST_COS_CHI
from absorpcli.models.station import Zenith
from absorpcli.physics.sun import lagged_cos_chi

LONGEST_LAG_MINUTES = 120
# Bounds on log L0 and n at Rz 0, then at Rz 100.
_LOW, _HIGH = np.array([np.log(0.01), 0] * 2), np.array([np.log(5000), 5] * 2)


def fit_zenith(medians: Records, layout: Layout, usual_b: float) -> tuple[Zenith, list[str]]:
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
    with_lag = bool((angle < -1).any() and (angle > 1).any() and len(angle) > (2 + 2 * free).sum() + 1)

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
    return Zenith(0, lag, layout.freq_mhz[freqs], grids[0], grids[1], lag_se if with_lag else None), remarks


def _gauss_newton(
    rows: Records, cells: Groups, free: Array, usual_b: float, with_lag: bool
) -> tuple[Array, Array, float, float]:
    """Every cell's four parameters and the shared lag, with their standard errors.

    The cells are tied only by the lag, so each step solves them one by one and eliminates it.
    """
    shares = np.where(free[cells.of], [1 - rows.rz / 100, rows.rz / 100], [1 + usual_b * rows.rz, 0 * rows.rz]).T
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
            by_lag = (parts_db * own[:, 1::2]).sum(axis=1) * climb / cos_chi * (cos_chi > LOWEST_COS_CHI)

        products = [np.stack([cells.sum(a * b) for a in by_law], axis=1) for b in (*by_law, by_lag, residual_db)]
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
    variances = (squares / spare)[:, None] * np.einsum("cii->ci", inverse) + per_lag**2 * lag_variance
    return laws, np.sqrt(np.where(moving, variances, np.nan)), lag, float(np.sqrt(lag_variance))
