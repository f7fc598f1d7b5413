"""The whole fit: screen the observations, fit and score the sections, and prefer the best."""

import dataclasses
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.engine.cases import build_cases, with_strongest_rays
from absorpcli.engine.setup import Setup
from absorpcli.errors import InputError
from absorpcli.fitting.fitter import Evidence, Fitter, in_chunks
from absorpcli.fitting.groups import Groups, rms
from absorpcli.fitting.records import arrange, gross_outliers
from absorpcli.fitting.site import blank_station
from absorpcli.inputs.names import SECTIONS
from absorpcli.inputs.values import choice
from absorpcli.logs.observations import Observations, settle_observations
from absorpcli.models.station import Coefficients
from absorpcli.store import shipped
from absorpcli.store.writing import station_yaml

FEWEST_ROWS = 3


class Outlier(NamedTuple):
    line: int  # of the file; for arrays, the index
    observed_db: float
    expected_db: float


@dataclasses.dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit(Coefficients):
    """A station's coefficients, with the account of how they were fitted."""

    rows: int  # used
    skipped: int  # blank or marked missing
    outliers: list[Outlier]  # left out
    left_out: str  # the unit of the cross-validation: "year", "month", "day" and so on
    rms_db: dict[str, float]  # each section's cross-validated error
    default_rms_db: float  # the error of `auto` with the paper's coefficients
    remarks: list[str]
    observed_db: Array  # the rows used
    predicted_db: Array  # by the preferred section, cross-validated
    default_db: Array

    def to_yaml(self) -> str:
        return station_yaml(self)


def fit_station(log: Observations, method: str | None, setup: Setup) -> Fit:
    """`method` forces the preferred section."""
    method = None if method is None else choice("method", method, SECTIONS)
    with log.locating_errors():
        return _fit(settle_observations(log, setup), log, method, setup.station)


def _fit(given: Columns, log: Observations, method: str | None, paper: Coefficients) -> Fit:
    p533, name, observed_db = shipped.p533(), log.name, log.observed_db
    size = len(observed_db)
    if size < FEWEST_ROWS:
        raise InputError(f"a fit needs at least {FEWEST_ROWS} observations, and {name} has {size}")
    if np.median(observed_db) <= 0 and np.mean(observed_db) <= 0:
        raise InputError(f"the observations in {name} are mostly zero or negative; give absorption as positive dB")
    blank = blank_station(name, given, size, paper)
    given = with_strongest_rays(given, size, blank)
    from_e, cases = (build_cases(given, size, blank, always_e) for always_e in (True, False))
    to_vertical = from_e.ray.sec_i / from_e.ray.hops  # Martyn's theorem
    records, layout = arrange(given, from_e, observed_db * to_vertical, blank.lon, blank.utc_offset)

    p533_db = in_chunks(p533.absorption_db, cases) if cases.timed else np.full(size, np.nan)
    gross, expected_db = gross_outliers(records, p533_db * to_vertical if cases.timed else records.sky.cos_chi + 0.01)
    wild = (column[gross].tolist() for column in (log.lines, observed_db, expected_db / to_vertical))
    evidence = take(Evidence(records, cases, observed_db, p533_db), np.flatnonzero(~gross))

    fitter = Fitter(evidence, layout, blank, paper)
    station, remarks = fitter.station()
    fitted = [section for section in SECTIONS if getattr(station, section)]
    if not fitted or (method and method not in fitted):
        reasons = [remark for remark in remarks if remark.startswith(method or "")]
        raise InputError(f"{name} cannot support {f'--method {method}' if method else 'a table'}\n{'; '.join(reasons)}")

    predicted = fitter.cross_validate(fitted)
    rms_db = {section: _error_db(values, evidence.observed_db) for section, values in predicted.items()}
    for section, values in predicted.items():
        fraction = rms_db[section] / np.mean(values[np.isfinite(values)]) if np.isfinite(rms_db[section]) else np.inf
        uncertainty = min(fraction, 5) if np.isfinite(fraction) else p533.k.uncertainty
        station = dataclasses.replace(station, **{section: getattr(station, section)._replace(uncertainty=uncertainty)})
    remarks += _doubts(given, evidence, station, rms_db)
    preferred = method or _best(rms_db, station, remarks)
    if preferred != "scaled" and station.scaled and np.isnan(station.hours).any():
        remarks.append("months without records get plain P.533; --method scaled covers them too")
    default_db = fitter.predict(paper, evidence.cases) if cases.timed else evidence.p533_db

    path = station.path | {"freq_mhz": _operating_mhz(evidence)} if station.path else {}
    source = f"absorpcli fit of {name}: {len(evidence.observed_db)} observations"
    return Fit(
        **vars(dataclasses.replace(station, preferred=preferred, path=path, source=source)),
        rows=len(evidence.observed_db),
        skipped=log.skipped,
        outliers=list(map(Outlier, *wild)),
        left_out=layout.fold_unit,
        rms_db=rms_db,
        default_rms_db=_error_db(default_db, evidence.observed_db),
        remarks=remarks,
        observed_db=evidence.observed_db,
        predicted_db=predicted[preferred],
        default_db=default_db,
    )


def _doubts(given: Columns, evidence: Evidence, station: Coefficients, rms_db: dict[str, float]) -> list[str]:
    """Signs that the records are not what they seem, or that the station will not do what its user expects."""
    observed_db, p533_db = evidence.observed_db, evidence.p533_db
    varies = np.ptp(p533_db) > 0.5 * p533_db.mean() and np.ptp(observed_db) > 0
    contrary = varies and np.corrcoef(p533_db, observed_db)[0, 1] < 0.3
    far_off = station.scaled is not None and not 1 / 3 < station.scaled.factor < 3
    dark, unscored = (evidence.records.sky.cos_chi <= 0).all(), np.isnan(list(rms_db.values())).all()
    summer_time, clock = np.ptp(given["utc_offset"]) > 0, f"UTC{station.utc_offset:+g}"
    doubts = {
        "the absorption does not rise and fall with the sun; check the place, the times and --tz": contrary,
        "the absorption is over three times off P.533; check the place, times, frequency and unit": far_off,
        "no observation was made in daylight, so the table says little about the day": dark,
        f"the log's clock changes, but the table's stays at {clock}; give --tz when you predict": summer_time,
        "the records are too few to score a section on any that were left out": unscored,
    }
    return [f"warning: {doubt}" for doubt, holds in doubts.items() if holds]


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
    freq_mhz = groups.median(np.broadcast_to(evidence.cases.freq_mhz, evidence.cases.size))
    return [round(float(mhz), 6) for mhz in freq_mhz[np.argsort(-groups.count, kind="stable")]]
