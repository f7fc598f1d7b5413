"""Every section that a set of observations supports, from all of them or from all but one fold.

Signs that a log is not what it seems, or that its coefficients will not do what their user expects.

The whole fit: screen the observations, fit and score the sections, and prefer the best.
"""

import dataclasses
from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from absorpcli.arrays import Array, Columns, take, wrap
from absorpcli.engine.absorption import choose_model
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.fitting.fit_laws import fit_cycle, fit_hourly, fit_scaled, fit_zenith
from absorpcli.fitting.group_stats import Groups, rms
from absorpcli.fitting.medians import DAYLIGHT_COS_CHI, Records, Unsupported, medians
from absorpcli.fitting.prepare import (
    Evidence,
    Outlier,
    Outliers,
    blank_station,
    settle_observations,
)
from absorpcli.inputs.output_names import SECTIONS
from absorpcli.inputs.values import choice
from absorpcli.logs.observations import Observations
from absorpcli.models.cases import Absorption, Cases
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.physics.sun import lagged_cos_chi, sky_on_fifteenths
from absorpcli.store import package_data
from absorpcli.store.coefficient_file import site_yaml

Section = TypeVar("Section")


class Fitter:
    """It tries only the sections that are `wanted`."""

    def __init__(
        self, evidence: Evidence, blank: Coefficients, paper: Coefficients, wanted: Collection[str]
    ) -> None:
        assert paper.hourly and paper.cycle
        self.evidence, self.layout, self.blank, self.wanted = (
            evidence,
            evidence.layout,
            blank,
            wanted,
        )
        self.medians = medians(evidence.records, evidence.cases(np.arange(evidence.size)))
        self.usual_b, self.levels = (
            float(np.nanmean(paper.hourly.b_per_1000)) / 1000,
            paper.cycle.cos_chi,
        )
        # The main frequency has the most records; of equals, the middle one.
        counts = np.bincount(self.medians.freq)
        most = np.flatnonzero(counts >= 0.95 * counts.max())
        self.main = int(most[(len(most) - 1) // 2])

    def site(self, without_fold: int = -1) -> tuple[Coefficients, list[str]]:
        """The station from all records but one fold's, and what is to be said about its sections."""
        rows = self.evidence.records.fold != without_fold
        some = take(self.medians, np.flatnonzero(self.medians.fold != without_fold))
        remarks: list[str] = []

        def attempt(name: str, fit: Callable[[], tuple[Section, list[str]]]) -> Section | None:
            if name not in self.wanted:
                return None
            try:
                section, said = fit()
            except Unsupported as reason:
                remarks.append(f"{name} is left out: {reason}")
                return None
            remarks.extend(f"{name}: {remark}" for remark in said)
            return section

        evidence, records = self.evidence, self.evidence.records
        low, high = np.floor(records.rz[rows].min()), np.ceil(records.rz[rows].max())
        raw = (
            evidence["observed_db"],
            evidence["p533_db"],
            records.period,
            evidence.columns["ray_fv_mhz"],
        )
        hourly = attempt(
            "hourly", lambda: fit_hourly(some, self.layout, self.main, self.usual_b, high)
        )
        zenith = attempt("zenith", lambda: fit_zenith(some, self.layout, self.usual_b))
        lag_minutes = zenith.lag_minutes if zenith else 0
        site = dataclasses.replace(
            self.blank,
            freq_mhz=self.layout.freq_mhz,
            main_freq_mhz=float(self.layout.freq_mhz[self.main]),
            rz=np.array(
                [0 if low <= (high - low) / 4 else low, high]
            ),  # like the paper's, a long line runs to 0
            hours=self._hours(some, lag_minutes),
            hourly=hourly,
            zenith=zenith,
            cycle=attempt(
                "cycle", lambda: fit_cycle(some, self.layout, self.main, lag_minutes, self.levels)
            ),
            scaled=attempt("scaled", lambda: fit_scaled(*(take(column, rows) for column in raw))),
        )
        return site, remarks

    def cross_validate(self, sections: list[str]) -> Columns:
        """Each section's prediction of every observation, from a station fitted without that observation's fold."""
        fold = self.evidence.records.fold
        if not np.ptp(fold):
            return {section: np.full(len(fold), np.nan) for section in sections}
        predicted = {section: self.evidence["p533_db"].astype(np.float32) for section in sections}
        for number in np.flatnonzero(np.bincount(fold)).tolist():
            site = self.site(number)[0]
            fitted = [section for section in sections if getattr(site, section)]
            models = {
                section: self._model(dataclasses.replace(site, preferred=section))
                for section in fitted
            }
            for rows, cases in self.evidence.cases(np.flatnonzero(fold == number)):
                for section, model in models.items():
                    predicted[section][rows] = model(cases).absorption_db
        return predicted

    def predict(self, site: Coefficients) -> Array:
        model, predicted_db = self._model(site), np.empty(self.evidence.size)
        for rows, cases in self.evidence.cases(np.arange(self.evidence.size)):
            predicted_db[rows] = model(cases).absorption_db
        return predicted_db

    def _model(self, site: Coefficients) -> Callable[[Cases], Absorption]:
        """As a user would predict: through `auto`, which needs an hour."""
        return choose_model(
            "auto" if self.evidence.timed else site.preferred, {"month": np.ones(1)}, site
        )

    def _hours(self, some: Records, lag_minutes: float) -> Array:
        """Each month's first and last measured hour of daylight."""
        hours, month, slot = self.layout.hours, some.month, some.slot
        lit = lagged_cos_chi(some.sky, lag_minutes) > DAYLIGHT_COS_CHI
        if hours is None:  # the hours at which the sun stands as high as in the records
            mean_time = np.arange(0, 24, 0.25)
            cos_chi = sky_on_fifteenths(mean_time, self.blank.lat).cos_chi
            month, slot = np.nonzero(
                cos_chi >= np.minimum(some.sky.cos_chi.min(), cos_chi.max(axis=1, keepdims=True))
            )
            hours = wrap(
                np.round(4 * (mean_time - self.blank.lon / 15 + self.blank.utc_offset)) / 4, 24
            )
            lit = np.isin(month, some.month)
        month, slot = (month[lit], slot[lit]) if lit.any() else (month, slot)
        months, spans = Groups(month), np.full((12, 2), np.nan)
        spans[month[months.first]] = hours[np.array(months.quantiles(slot, 0, 1), dtype=np.intp).T]
        return spans


_TRIED_ROWS = 5000


def doubts(
    evidence: Evidence, site: Coefficients, rms_db: dict[str, float], clock_shift: int
) -> list[str]:
    observed_db, p533_db = evidence["observed_db"], evidence["p533_db"]
    varies = np.ptp(p533_db) > 0.5 * p533_db.mean() and np.ptp(observed_db) > 0
    contrary = varies and np.corrcoef(p533_db, observed_db)[0, 1] < 0.3
    far_off = site.scaled is not None and not 1 / 3 < site.scaled.factor < 3
    dark, unscored = (evidence["sun"] <= 0).all(), np.isnan(list(rms_db.values())).all()
    summer_time, clock = np.ptp(evidence["utc_offset"]) > 0, f"UTC{site.utc_offset:+g}"
    moved = f"{abs(clock_shift)} h {'later' if clock_shift > 0 else 'earlier'}"
    signs = {
        f"the levels fit much better if every time is {moved}; check the log's clock and --tz": clock_shift,
        "the absorption does not rise and fall with the sun; check the place, the times and --tz": contrary,
        "the absorption is over three times off P.533; check the place, times, frequency and unit": far_off,
        "no observation was made in daylight, so the table says little about the day": dark,
        f"the log's clock changes, but the table's stays at {clock}; give --tz when you predict": summer_time,
        "the records are too few to score a section on any that were left out": unscored,
    }
    return [f"warning: {doubt}" for doubt, holds in signs.items() if holds]


def unused(evidence: Evidence, site: Coefficients) -> list[str]:
    """Where `auto` will pass over the preferred section."""
    section, remarks = site.preferred, []
    if section != "scaled" and site.scaled and np.isnan(site.hours).any():
        remarks.append("months without records get plain P.533; --method scaled covers them too")
    by_day = np.flatnonzero(evidence["sun"] > DAYLIGHT_COS_CHI)
    if section == "scaled" or not (evidence.timed and site.distance_km and len(by_day)):
        return remarks
    _, cases = next(evidence.cases(by_day[:: len(by_day) // _TRIED_ROWS + 1]))
    passed_over = choose_model("auto", {}, site)(cases).model != section
    share = np.mean(passed_over & (cases.ray.height_km > site.height_km))
    if share > 0.2:
        reason = f"{section} describes reflection from E, but {share:.0%} of this circuit's daytime rays reflect from F"
        remedy = f"predict with --model {section}, or fit with --method scaled"
        remarks.append(f"warning: {reason}, and there auto uses little or none of it; {remedy}")
    return remarks


if TYPE_CHECKING:
    from absorpcli.fitting.fit_level import LevelFit

FEWEST_ROWS = 3
OUTLIERS_NAMED = 50


@dataclasses.dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit(Coefficients):
    """A station's coefficients, with the account of how they were fitted."""

    rows: int  # used
    skipped: int  # blank or marked missing
    outliers: list[Outlier]  # left out, but those of a level only on request
    outlier_remarks: list[str]
    level: "LevelFit | None"  # if a level or an SNR was observed; `observed_db` is then the absorption that it implies
    left_out: str  # the unit of the cross-validation: "year", "month", "day" and so on
    rms_db: dict[str, float]  # each section's cross-validated error
    default_rms_db: float  # the error of `auto` with the paper's coefficients
    remarks: list[str]
    observed_db: Array  # the rows used
    predicted_db: Array  # by the preferred section, cross-validated
    default_db: Array
    inputs: Columns  # of the rows used, settled

    def to_yaml(self) -> str:
        return site_yaml(self)


def fit_site(
    log: Observations,
    method: str | None,
    settings: Settings,
    name: str | None = None,
    drop_outliers: bool = False,
) -> Fit:
    """`method` forces the preferred section."""
    method = None if method is None else choice("method", method, SECTIONS)
    if name is not None and not name.strip():
        raise InputError("the name is empty", "name")
    with log.locating_errors():
        given, paper = settle_observations(log, settings), settings.site
        _check_count(log, len(log.lines))
        blank = blank_station(name or log.name, given, paper)
        evidence, outliers, level = _screened(given, log, blank, drop_outliers)
    # A level says least about the absorption, so it gets one factor unless more is asked for.
    method = method or ("scaled" if level else None)
    fitter = Fitter(evidence, blank, paper, {"scaled", str(method)} if level else SECTIONS)
    site, remarks = fitter.site()
    fitted = [section for section in SECTIONS if getattr(site, section)]
    if not fitted or (method and method not in fitted):
        reasons = "; ".join(remark for remark in remarks if remark.startswith(method or ""))
        raise InputError(
            f"{log.name} cannot support {f'--method {method}' if method else 'a table'}\n{reasons}"
        )
    if level and site.scaled:
        scaled = site.scaled._replace(factor=level.factor, factor_se=level.factor_se)
        site = dataclasses.replace(site, scaled=scaled)

    observed_db, predicted = evidence["observed_db"], fitter.cross_validate(fitted)
    rms_db = {section: _error_db(values, observed_db) for section, values in predicted.items()}
    site = _with_uncertainties(site, predicted, rms_db)
    remarks += doubts(evidence, site, rms_db, level.clock_shift if level else 0)
    preferred = method or _best(rms_db, site, remarks)
    predicted_db = predicted.pop(preferred).astype(float)
    predicted.clear()

    path = site.path | {"freq_mhz": _operating_mhz(evidence)} if site.path else {}
    source = f"absorpcli fit of {log.name}: {evidence.size} observations"
    site = dataclasses.replace(site, preferred=preferred, path=path, source=source)
    remarks += unused(evidence, site)
    default_db = fitter.predict(paper) if evidence.timed else evidence["p533_db"]
    if level:  # the default model gets its own best offset too
        default_db += np.mean(observed_db - default_db)
    return Fit(
        **vars(site),
        rows=evidence.size,
        skipped=log.skipped,
        outliers=outliers.listed(log),
        outlier_remarks=outliers.remarks(
            log, OUTLIERS_NAMED, kept=bool(level) and not drop_outliers
        ),
        level=level,
        left_out=evidence.layout.fold_unit,
        rms_db=rms_db,
        default_rms_db=_error_db(default_db, observed_db),
        remarks=remarks,
        observed_db=observed_db,
        predicted_db=predicted_db,
        default_db=default_db,
        inputs=evidence.columns | {"cos_chi": evidence.columns["sun"]},
    )


def _screened(
    given: Columns, log: Observations, blank: Coefficients, drop_outliers: bool
) -> tuple[Evidence, Outliers, "LevelFit | None"]:
    """The absorption that the fit rests on, without the outliers."""
    if log.measure != "observed_db":
        from absorpcli.fitting.fit_level import fit_level

        level, outliers, rows, implied_db = fit_level(given, log, drop_outliers)
        _check_count(log, len(rows))
        return Evidence(take(given, rows), implied_db, blank), outliers, level
    if np.median(log.values_db) <= 0 and np.mean(log.values_db) <= 0:
        problem = f"the observations in {log.name} are mostly zero or negative"
        raise InputError(
            f"{problem}; give absorption as positive dB, or name a received level with --level"
        )
    evidence = Evidence(given, log.values_db, blank)
    outliers = evidence.outliers()
    evidence.drop(outliers.rows)
    return evidence, outliers, None


def _check_count(log: Observations, count: int) -> None:
    if count < FEWEST_ROWS:
        raise InputError(
            f"a fit needs at least {FEWEST_ROWS} observations, and {log.name} has {count} that it can use"
        )


def _with_uncertainties(
    site: Coefficients, predicted: Columns, rms_db: dict[str, float]
) -> Coefficients:
    """A section's uncertainty is its cross-validated error over its mean prediction."""
    for section, values in predicted.items():
        known = np.isfinite(rms_db[section])
        fraction = (
            rms_db[section] / np.mean(values[np.isfinite(values)], dtype=float) if known else np.inf
        )
        uncertainty = (
            min(fraction, 5) if np.isfinite(fraction) else package_data.p533().constants.uncertainty
        )
        site = dataclasses.replace(
            site, **{section: getattr(site, section)._replace(uncertainty=uncertainty)}
        )
    return site


def _best(rms_db: dict[str, float], site: Coefficients, remarks: list[str]) -> str:
    """The section with the least error. One with gaps leaves them to plain P.533, at a cost that the records
    cannot show, so it must have under half the squared error of one without."""

    def has_gaps(section: str) -> bool:
        return section == "cycle" or (section != "scaled" and bool(np.isnan(site.hours).any()))

    errors = {section: np.nan_to_num(error_db, nan=np.inf) for section, error_db in rms_db.items()}
    least = min(errors, key=errors.__getitem__)
    best = min(
        errors, key=lambda section: errors[section] * (np.sqrt(2) if has_gaps(section) else 1)
    )
    if best != least:
        gaps = "a low sun" if least == "cycle" else "the months without records"
        remark = f"{least} scores a little better than {best}, but does not cover {gaps}"
        remarks.append(f"{remark}; --method {least} forces it")
    return best


def _error_db(predicted_db: Array, observed_db: Array) -> float:
    known = np.isfinite(predicted_db)
    return rms((predicted_db - observed_db)[known]) if known.any() else np.nan


def _operating_mhz(evidence: Evidence) -> list[float]:
    """The circuit's frequencies, the most used first."""
    groups = Groups(evidence.records.freq)
    freq_mhz = groups.median(evidence["freq_mhz" if "freq_mhz" in evidence.columns else "ray_mhz"])
    return [round(float(mhz), 6) for mhz in freq_mhz[np.argsort(-groups.count, kind="stable")]]
