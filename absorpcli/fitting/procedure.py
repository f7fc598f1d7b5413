"""The whole fit: screen the observations, fit and score the sections, and prefer the best."""

import dataclasses
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.engine.setup import Setup
from absorpcli.errors import InputError
from absorpcli.fitting.evidence import Evidence, Outlier, Outliers, settle_observations
from absorpcli.fitting.fitter import Fitter
from absorpcli.fitting.groups import Groups, rms
from absorpcli.fitting.remarks import doubts, unused
from absorpcli.fitting.site import blank_station
from absorpcli.inputs.names import SECTIONS
from absorpcli.inputs.values import choice
from absorpcli.logs.observations import Observations
from absorpcli.models.station import Coefficients
from absorpcli.store import shipped
from absorpcli.store.writing import station_yaml

if TYPE_CHECKING:
    from absorpcli.fitting.levels import LevelFit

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
        return station_yaml(self)


def fit_station(
    log: Observations, method: str | None, setup: Setup, name: str | None = None, drop_outliers: bool = False
) -> Fit:
    """`method` forces the preferred section."""
    method = None if method is None else choice("method", method, SECTIONS)
    if name is not None and not name.strip():
        raise InputError("the name is empty", "name")
    with log.locating_errors():
        given, paper = settle_observations(log, setup), setup.station
        _check_count(log, len(log.lines))
        blank = blank_station(name or log.name, given, paper)
        evidence, outliers, level = _screened(given, log, blank, drop_outliers)
    # A level says least about the absorption, so it gets one factor unless more is asked for.
    method = method or ("scaled" if level else None)
    fitter = Fitter(evidence, blank, paper, {"scaled", str(method)} if level else SECTIONS)
    station, remarks = fitter.station()
    fitted = [section for section in SECTIONS if getattr(station, section)]
    if not fitted or (method and method not in fitted):
        reasons = "; ".join(remark for remark in remarks if remark.startswith(method or ""))
        raise InputError(f"{log.name} cannot support {f'--method {method}' if method else 'a table'}\n{reasons}")
    if level and station.scaled:
        scaled = station.scaled._replace(factor=level.factor, factor_se=level.factor_se)
        station = dataclasses.replace(station, scaled=scaled)

    observed_db, predicted = evidence["observed_db"], fitter.cross_validate(fitted)
    rms_db = {section: _error_db(values, observed_db) for section, values in predicted.items()}
    station = _with_uncertainties(station, predicted, rms_db)
    remarks += doubts(evidence, station, rms_db, level.clock_shift if level else 0)
    preferred = method or _best(rms_db, station, remarks)
    predicted_db = predicted.pop(preferred).astype(float)
    predicted.clear()

    path = station.path | {"freq_mhz": _operating_mhz(evidence)} if station.path else {}
    source = f"absorpcli fit of {log.name}: {evidence.size} observations"
    station = dataclasses.replace(station, preferred=preferred, path=path, source=source)
    remarks += unused(evidence, station)
    default_db = fitter.predict(paper) if evidence.timed else evidence["p533_db"]
    if level:  # the default model gets its own best offset too
        default_db += np.mean(observed_db - default_db)
    return Fit(
        **vars(station),
        rows=evidence.size,
        skipped=log.skipped,
        outliers=outliers.listed(log),
        outlier_remarks=outliers.remarks(log, OUTLIERS_NAMED, kept=bool(level) and not drop_outliers),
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
        from absorpcli.fitting.levels import fit_level

        level, outliers, rows, implied_db = fit_level(given, log, drop_outliers)
        _check_count(log, len(rows))
        return Evidence(take(given, rows), implied_db, blank), outliers, level
    if np.median(log.values_db) <= 0 and np.mean(log.values_db) <= 0:
        problem = f"the observations in {log.name} are mostly zero or negative"
        raise InputError(f"{problem}; give absorption as positive dB, or name a received level with --level")
    evidence = Evidence(given, log.values_db, blank)
    outliers = evidence.outliers()
    evidence.drop(outliers.rows)
    return evidence, outliers, None


def _check_count(log: Observations, count: int) -> None:
    if count < FEWEST_ROWS:
        raise InputError(f"a fit needs at least {FEWEST_ROWS} observations, and {log.name} has {count} that it can use")


def _with_uncertainties(station: Coefficients, predicted: Columns, rms_db: dict[str, float]) -> Coefficients:
    """A section's uncertainty is its cross-validated error over its mean prediction."""
    for section, values in predicted.items():
        known = np.isfinite(rms_db[section])
        fraction = rms_db[section] / np.mean(values[np.isfinite(values)], dtype=float) if known else np.inf
        uncertainty = min(fraction, 5) if np.isfinite(fraction) else shipped.p533().k.uncertainty
        station = dataclasses.replace(station, **{section: getattr(station, section)._replace(uncertainty=uncertainty)})
    return station


def _best(rms_db: dict[str, float], station: Coefficients, remarks: list[str]) -> str:
    """The section with the least error. One with gaps leaves them to plain P.533, at a cost that the records
    cannot show, so it must have under half the squared error of one without."""

    def has_gaps(section: str) -> bool:
        return section == "cycle" or (section != "scaled" and bool(np.isnan(station.hours).any()))

    errors = {section: np.nan_to_num(error_db, nan=np.inf) for section, error_db in rms_db.items()}
    least = min(errors, key=errors.__getitem__)
    best = min(errors, key=lambda section: errors[section] * (np.sqrt(2) if has_gaps(section) else 1))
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
