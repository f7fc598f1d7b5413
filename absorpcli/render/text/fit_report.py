"""The account of a fit: its coefficients with their errors, what was left out, and how well it does."""

import numpy as np

from absorpcli.arrays import Array
from absorpcli.fitting.fit_site import Fit
from absorpcli.inputs.notation import clock_text, month_name, offset_text
from absorpcli.models.site_coefficients import Cycle, Hourly, Zenith
from absorpcli.render.cells import numbers, shown_numbers
from absorpcli.render.labels import place_text
from absorpcli.render.text.page import Column, Page

NO_BETTER = 0.98  # of the default model's error


def fit_report(page: Page, fit: Fit) -> None:
    page.say(
        f"Fit of {fit.name}: {place_text(fit.lat, fit.lon)}, clock {offset_text(fit.utc_offset)}",
        "bold",
    )
    page.say("Coefficients are for vertical incidence, ± one standard error.", "dim")
    if fit.hourly:
        _hourly(page, fit.hourly)
    if fit.zenith:
        _zenith(page, fit.zenith)
    if fit.cycle:
        _cycle(page, fit.cycle)
    if fit.scaled:
        _heading(page, f"scaled: P.533 × {_one(fit.scaled.factor, fit.scaled.factor_se, 3)}")

    if level := fit.level:
        page.say(
            f"With that factor, the level is link's {level.column} plus an offset of {level.offset_db:+.1f} dB."
        )
        page.say(
            f"That leaves {level.rms_db:.1f} dB RMS, where a constant level leaves {level.constant_rms_db:.1f}."
        )

    counts = (level.above_muf, level.dropped) if level else (None, len(fit.outliers))
    _heading(page, f"Rows: {fit.rows} used, {left_out(fit.skipped, *counts)}")
    for remark in fit.outlier_remarks:
        page.say(remark, "yellow")
    for remark in fit.remarks:
        page.say(remark, "yellow" if remark.startswith("warning") else "")

    _heading(page, f"Cross-validated error, leaving out one {fit.left_out} at a time")
    errors = fit.rms_db | {"default (auto)": fit.default_rms_db}
    rms_db = shown_numbers(np.array(list(errors.values())), 2)
    marks = ["preferred" if name == fit.preferred else "" for name in errors]
    page.table(
        [
            Column("Model", list(errors), left=True),
            Column("RMS (dB)", rms_db),
            Column(" ", marks, left=True),
        ]
    )
    if fit.rms_db[fit.preferred] >= NO_BETTER * fit.default_rms_db:
        page.say("The fitted table does no better than the default model.", "yellow")


def left_out(skipped: int, above_muf: int | None, outliers: int | None) -> str:
    counts = {
        "skipped as blank or missing": skipped,
        "left out above 0.9 of the MUF": above_muf,
        "left out as gross outliers": outliers,
    }
    return ", ".join(f"{count} {reason}" for reason, count in counts.items() if count is not None)


def _hourly(page: Page, section: Hourly) -> None:
    months = np.flatnonzero(~np.isnan(section.a_db).all(axis=1))
    hours = Column("Time", list(map(clock_text, section.hours)), left=True)
    grids = {
        "a (dB)": (section.a_db, section.a_db_se),
        "1000 b": (section.b_per_1000, section.b_per_1000_se),
    }
    for name, (values, errors) in grids.items():
        if name == "1000 b" and np.nanmin(values) == np.nanmax(
            values
        ):  # held throughout, as a remark says
            continue
        _heading(page, f"hourly: {name} of L = a (1 + b Rz) at {section.freq_mhz:.3g} MHz")
        for some in np.array_split(months, -(-len(months) // 6)):
            page.table(
                [
                    hours,
                    *(
                        Column(month_name(int(m) + 1), _with_errors(values, errors, m, 1))
                        for m in some
                    ),
                ]
            )


def _zenith(page: Page, section: Zenith) -> None:
    lag = _one(section.lag_minutes, section.lag_minutes_se, 1)
    for at, freq_mhz in enumerate(section.freq_mhz):
        _heading(page, f"zenith: L = L0 cos^n χ at {freq_mhz:.3g} MHz, lag {lag} min")
        months = np.flatnonzero(~np.isnan(section.laws[:, at, 0]))
        names = ("L0 (dB), Rz 0", "n, Rz 0", "L0 (dB), Rz 100", "n, Rz 100")
        texts = [
            _with_errors(section.laws, section.laws_se, (months, at, i), 1 + i % 2)
            for i in range(4)
        ]
        laws = map(Column, names, texts)
        page.table(
            [Column("Month", [month_name(int(month) + 1) for month in months], left=True), *laws]
        )


def _cycle(page: Page, section: Cycle) -> None:
    kink = (
        ""
        if section.break_rz is None
        else f", break at Rz {_one(section.break_rz, section.break_rz_se, 0)}"
    )
    _heading(page, f"cycle: annual mean L = a (1 + b Rz) at {section.freq_mhz:.3g} MHz{kink}")
    columns = [Column("cos χ", numbers(section.cos_chi, 1))]
    for piece, where in enumerate([", below", ", above"] if kink else [""]):
        at = (slice(None), piece)
        columns.append(Column(f"a (dB){where}", _with_errors(section.a_db, section.a_db_se, at, 1)))
        columns.append(
            Column(f"1000 b{where}", _with_errors(section.b_per_1000, section.b_per_1000_se, at, 2))
        )
    page.table(columns)


def _heading(page: Page, text: str) -> None:
    page.say()
    page.say(text, "bold")


def _with_errors(
    values: Array, errors: Array | None, index: int | tuple[Array | slice | int, ...], decimals: int
) -> list[str]:
    errors = np.full_like(values, np.nan) if errors is None else errors
    pairs = zip(values[index].tolist(), errors[index].tolist(), strict=True)
    return [_one(value, error, decimals) for value, error in pairs]


def _one(value: float, error: float | None, decimals: int) -> str:
    text, error_text = numbers(np.array([value, error], dtype=float), decimals)
    return f"{text}±{error_text}" if error_text else text or "-"
