"""The report of a fit: its coefficients with their errors, the rows left out, and its score."""

import math

import numpy as np

from absorpcli.arrays import Array
from absorpcli.fitting.fit_site import Fit
from absorpcli.inputs.notation import clock_text, month_name, offset_text
from absorpcli.models.site_coefficients import Cycle, Hourly, Zenith
from absorpcli.render.cells import numbers, shown_numbers
from absorpcli.render.document import Column, Document
from absorpcli.render.labels import place_text

NO_BETTER = 0.98  # a fit that leaves this share of the default model's error has gained nothing
_MONTHS_IN_A_TABLE = 6
# The heading and decimals of each term along the last axis of `Zenith.laws`.
_ZENITH_TERMS = {"L0 (dB), Rz 0": 1, "n, Rz 0": 2, "L0 (dB), Rz 100": 1, "n, Rz 100": 2}


def fit_report(page: Document, fit: Fit) -> None:
    """Write the whole report of a fit."""
    place = place_text(fit.lat, fit.lon)
    page.say(f"Fit of {fit.name}: {place}, clock {offset_text(fit.utc_offset)}", "bold")
    page.say("Coefficients are for vertical incidence, ± one standard error.", "dim")
    if fit.hourly:
        _hourly(page, fit.hourly)
    if fit.zenith:
        _zenith(page, fit.zenith)
    if fit.cycle:
        _cycle(page, fit.cycle)
    if fit.scaled:
        _heading(page, f"scaled: P.533 × {_with_error(fit.scaled.factor, fit.scaled.factor_se, 3)}")
    if level := fit.level:
        offset = f"an offset of {level.offset_db:+.1f} dB"
        page.say(f"With that factor, the level is link's {level.column} plus {offset}.")
        constant = f"a constant level leaves {level.constant_rms_db:.1f}"
        page.say(f"That leaves {level.rms_db:.1f} dB RMS, where {constant}.")
    _rows_used(page, fit)
    _cross_validation(page, fit)


def left_out(skipped: int, above_muf: int | None, outliers: int | None) -> str:
    """Return the counts of the rows that were not used, in words. None is left unsaid."""
    counts = {
        "skipped as blank or missing": skipped,
        "left out above 0.9 of the MUF": above_muf,
        "left out as gross outliers": outliers,
    }
    return ", ".join(f"{count} {reason}" for reason, count in counts.items() if count is not None)


def _rows_used(page: Document, fit: Fit) -> None:
    if fit.level:
        unused = left_out(fit.skipped, fit.level.above_muf, fit.level.dropped)
    else:
        unused = left_out(fit.skipped, None, len(fit.outliers))
    _heading(page, f"Rows: {fit.rows} used, {unused}")
    for remark in fit.outlier_remarks:
        page.say(remark, "yellow")
    for remark in fit.remarks:
        page.say(remark, "yellow" if remark.startswith("warning") else "")


def _cross_validation(page: Document, fit: Fit) -> None:
    _heading(page, f"Cross-validated error, leaving out one {fit.left_out} at a time")
    rms_db = fit.rms_db | {"default (auto)": fit.default_rms_db}
    marks = ["preferred" if model == fit.preferred else "" for model in rms_db]
    page.table(
        [
            Column("Model", list(rms_db), left=True),
            Column("RMS (dB)", shown_numbers(np.array(list(rms_db.values())), 2)),
            Column(" ", marks, left=True),
        ]
    )
    if fit.rms_db[fit.preferred] >= NO_BETTER * fit.default_rms_db:
        page.say("The fitted table does no better than the default model.", "yellow")


def _hourly(page: Document, section: Hourly) -> None:
    months = np.flatnonzero(~np.isnan(section.a_db).all(axis=1))
    hours = Column("Time", list(map(clock_text, section.hours)), left=True)
    terms = {"a (dB)": (section.a_db, section.a_db_se)}
    is_b_held = np.nanmin(section.b_per_1000) == np.nanmax(section.b_per_1000)  # a remark says so
    if not is_b_held:
        terms["1000 b"] = (section.b_per_1000, section.b_per_1000_se)
    for name, (values, errors) in terms.items():
        _heading(page, f"hourly: {name} of L = a (1 + b Rz) at {section.freq_mhz:.3g} MHz")
        for some_months in np.array_split(months, math.ceil(len(months) / _MONTHS_IN_A_TABLE)):
            columns = [
                Column(month_name(month + 1), _with_errors(values, errors, month, 1))
                for month in some_months.tolist()
            ]
            page.table([hours, *columns])


def _zenith(page: Document, section: Zenith) -> None:
    lag = _with_error(section.lag_minutes, section.lag_minutes_se, 1)
    for frequency, freq_mhz in enumerate(section.freq_mhz):
        _heading(page, f"zenith: L = L0 cos^n χ at {freq_mhz:.3g} MHz, lag {lag} min")
        months = np.flatnonzero(~np.isnan(section.laws[:, frequency, 0]))
        columns = [Column("Month", [month_name(month + 1) for month in months.tolist()], left=True)]
        for term, (heading, decimals) in enumerate(_ZENITH_TERMS.items()):
            texts = _with_errors(section.laws, section.laws_se, (months, frequency, term), decimals)
            columns.append(Column(heading, texts))
        page.table(columns)


def _cycle(page: Document, section: Cycle) -> None:
    title = f"cycle: annual mean L = a (1 + b Rz) at {section.freq_mhz:.3g} MHz"
    sides = [""]
    if section.break_rz is not None:
        title += f", break at Rz {_with_error(section.break_rz, section.break_rz_se, 0)}"
        sides = [", below", ", above"]
    _heading(page, title)
    columns = [Column("cos χ", numbers(section.cos_chi, 1))]
    for piece, side in enumerate(sides):
        index = (slice(None), piece)
        a_texts = _with_errors(section.a_db, section.a_db_se, index, 1)
        b_texts = _with_errors(section.b_per_1000, section.b_per_1000_se, index, 2)
        columns += [Column(f"a (dB){side}", a_texts), Column(f"1000 b{side}", b_texts)]
    page.table(columns)


def _heading(page: Document, text: str) -> None:
    page.say()
    page.say(text, "bold")


def _with_errors(
    values: Array, errors: Array | None, index: int | tuple[Array | slice | int, ...], decimals: int
) -> list[str]:
    """Return `values[index]` as text, each with its standard error if that is known."""
    if errors is None:
        errors = np.full_like(values, np.nan)
    pairs = zip(values[index].tolist(), errors[index].tolist(), strict=True)
    return [_with_error(value, error, decimals) for value, error in pairs]


def _with_error(value: float, error: float | None, decimals: int) -> str:
    value_text, error_text = numbers(np.array([value, error], dtype=float), decimals)
    if error_text:
        return f"{value_text}±{error_text}"
    return value_text or "-"
