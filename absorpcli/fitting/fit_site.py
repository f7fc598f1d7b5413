"""The whole of `fit`: screen a log, fit and score the table's sections, and prefer the best."""

import dataclasses
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.fitting.fit_warnings import log_warnings, unused_section_remarks
from absorpcli.fitting.fitter import Fitter
from absorpcli.fitting.group_stats import Groups, rms
from absorpcli.fitting.locate_site import blank_site
from absorpcli.fitting.outliers import Outlier, Outliers
from absorpcli.fitting.prepare import Evidence, complete_observations
from absorpcli.inputs.output_names import SECTIONS
from absorpcli.inputs.values import choice
from absorpcli.logs.observations import Observations
from absorpcli.models.site_coefficients import Coefficients
from absorpcli.store import package_data
from absorpcli.store.coefficient_writer import site_yaml

if TYPE_CHECKING:
    from absorpcli.fitting.fit_level import LevelFit

FEWEST_ROWS = 3
OUTLIERS_NAMED = 50
_HIGHEST_UNCERTAINTY = 5  # that a table may hold
_GAP_PENALTY = np.sqrt(2)  # on the RMS error of a section that leaves gaps


@dataclasses.dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit(Coefficients):
    """A site's fitted coefficients, with the account of how they were fitted.

    It serves wherever a coefficient table does. The arrays have a value for each row that was used.

    Attributes:
        rows: the number of observations that were used
        skipped: the number that were blank or marked missing
        outliers: the gross outliers. They are left out, but those of a level only on request.
        outlier_remarks: the same as sentences
        level: the offset and the factor, if a level or an SNR was observed
        left_out: the unit of the cross-validation: "year", "month", "day" and so on
        rms_db: each section's cross-validated error
        default_rms_db: the error of the model `auto` with the paper's coefficients
        remarks: what was held or left out, and any warnings
        observed_db: the observed absorption, or that which the observed levels imply
        predicted_db: the preferred section's cross-validated prediction
        default_db: the prediction of `auto` with the paper's coefficients
        inputs: the completed input columns
    """

    rows: int
    skipped: int
    outliers: list[Outlier]
    outlier_remarks: list[str]
    level: "LevelFit | None"
    left_out: str
    rms_db: dict[str, float]
    default_rms_db: float
    remarks: list[str]
    observed_db: Array
    predicted_db: Array
    default_db: Array
    inputs: Columns

    def to_yaml(self) -> str:
        """Return the text of a file for `--coefficients`."""
        return site_yaml(self)


class _Screened(NamedTuple):
    """The absorption that a fit rests on, and what was found on the way to it."""

    evidence: Evidence
    outliers: Outliers
    level: "LevelFit | None"


class _Scored(NamedTuple):
    """The outcome of cross-validation."""

    site: Coefficients  # with its uncertainties and its preferred section
    rms_db: dict[str, float]  # by section
    predicted_db: Array  # by the preferred section
    remarks: list[str]  # on that choice


def fit_site(
    log: Observations,
    method: str | None,
    settings: Settings,
    name: str | None = None,
    drop_outliers: bool = False,
) -> Fit:
    """Fit a coefficient table to a log of absorption, of a received level or of an SNR.

    `method` forces the preferred section. `name` is the site's, if not that of the log. Outliers of
    absorption are always left out, and those of a level only with `drop_outliers`.
    """
    if method is not None:
        method = choice("method", method, SECTIONS)
    if name is not None and not name.strip():
        raise InputError("the name is empty", "name")
    paper = settings.site
    with log.locating_errors():
        given = complete_observations(log, settings)
        _check_count(log, len(log.lines))
        blank = blank_site(name or log.name, given, paper)
        evidence, outliers, level = _screen(given, log, blank, drop_outliers)

    wanted = set(SECTIONS)
    if level:  # a level says little about the absorption, so it gets one factor unless asked
        method = method or "scaled"
        wanted = {"scaled", method}
    fitter = Fitter(evidence, blank, paper, wanted)
    site, remarks = fitter.fit()
    _check_support(log, method, site, remarks)
    if level and site.scaled:
        scaled = site.scaled._replace(factor=level.factor, factor_se=level.factor_se)
        site = dataclasses.replace(site, scaled=scaled)

    observed_db = evidence["observed_db"]
    site, rms_db, predicted_db, choice_remarks = _score_and_prefer(
        fitter, site, observed_db, method
    )
    site = dataclasses.replace(
        site,
        path=_with_operating_frequencies(site.path, evidence),
        source=f"absorpcli fit of {log.name}: {evidence.size} observations",
    )
    remarks += log_warnings(evidence, site, rms_db, level.clock_shift if level else 0)
    remarks += choice_remarks
    remarks += unused_section_remarks(evidence, site)
    default_db = fitter.predict(paper) if evidence.timed else evidence["p533_db"]
    if level:  # the default model gets its own best offset too
        default_db += np.mean(observed_db - default_db)
    outliers_were_kept = bool(level) and not drop_outliers
    return Fit(
        **vars(site),
        rows=evidence.size,
        skipped=log.skipped,
        outliers=outliers.listed(log),
        outlier_remarks=outliers.remarks(log, OUTLIERS_NAMED, kept=outliers_were_kept),
        level=level,
        left_out=evidence.axes.fold_unit,
        rms_db=rms_db,
        default_rms_db=_error_db(default_db, observed_db),
        remarks=remarks,
        observed_db=observed_db,
        predicted_db=predicted_db,
        default_db=default_db,
        inputs=evidence.columns | {"cos_chi": evidence.columns["sun"]},
    )


def _screen(given: Columns, log: Observations, blank: Coefficients, drop: bool) -> _Screened:
    """Turn a log into evidence of absorption, and find its outliers."""
    if log.measure != "observed_db":
        from absorpcli.fitting.fit_level import fit_level

        level, outliers, rows, shortfall_db = fit_level(given, log, drop)
        _check_count(log, len(rows))
        # The levels imply an absorption on the ray of `oblique`, by which the sections are scored.
        # `link` may report another ray.
        evidence = Evidence(take(given, rows), shortfall_db, blank, p533_factor=level.factor)
        return _Screened(evidence, outliers, level)

    if np.median(log.values_db) <= 0 and np.mean(log.values_db) <= 0:
        raise InputError(
            f"the observations in {log.name} are mostly zero or negative; "
            "give absorption as positive dB, or name a received level with --level"
        )
    evidence = Evidence(given, log.values_db, blank)
    outliers = evidence.outliers()
    evidence.drop(outliers.rows)
    return _Screened(evidence, outliers, None)


def _check_count(log: Observations, count: int) -> None:
    if count < FEWEST_ROWS:
        raise InputError(
            f"a fit needs at least {FEWEST_ROWS} observations, "
            f"and {log.name} has {count} that it can use"
        )


def _sections_of(site: Coefficients) -> list[str]:
    return [section for section in SECTIONS if getattr(site, section)]


def _check_support(
    log: Observations, method: str | None, site: Coefficients, remarks: list[str]
) -> None:
    """Refuse a log that gave no section, or not the one that was asked for, and say why."""
    sections = _sections_of(site)
    if method is not None and method not in sections:
        reasons = "; ".join(remark for remark in remarks if remark.startswith(method))
        raise InputError(f"{log.name} cannot support --method {method}\n{reasons}")
    if not sections:
        raise InputError(f"{log.name} cannot support a table\n{'; '.join(remarks)}")


def _score_and_prefer(
    fitter: Fitter, site: Coefficients, observed_db: Array, method: str | None
) -> _Scored:
    """Cross-validate each section, and prefer the one that `method` names, or else the best."""
    predicted_db = fitter.cross_validate(_sections_of(site))
    rms_db = {section: _error_db(values, observed_db) for section, values in predicted_db.items()}
    site = _with_uncertainties(site, predicted_db, rms_db)
    remarks: list[str] = []
    if method is None:
        method, remarks = _best_section(rms_db, site)
    site = dataclasses.replace(site, preferred=method)
    return _Scored(site, rms_db, predicted_db[method].astype(float), remarks)


def _error_db(predicted_db: Array, observed_db: Array) -> float:
    """Return the RMS error over the rows that have a prediction, or NaN if none has."""
    is_known = np.isfinite(predicted_db)
    if not is_known.any():
        return np.nan
    return rms((predicted_db - observed_db)[is_known])


def _with_uncertainties(
    site: Coefficients, predicted_db: Columns, rms_db: dict[str, float]
) -> Coefficients:
    """Give each section its uncertainty: its cross-validated error over its mean prediction.

    A section that could not be scored gets the uncertainty of P.533.
    """
    sections = {}
    for name, values_db in predicted_db.items():
        uncertainty = package_data.p533().constants.uncertainty
        if np.isfinite(rms_db[name]):
            fraction = rms_db[name] / np.mean(values_db[np.isfinite(values_db)], dtype=float)
            if np.isfinite(fraction):
                uncertainty = min(fraction, _HIGHEST_UNCERTAINTY)
        sections[name] = getattr(site, name)._replace(uncertainty=uncertainty)
    return dataclasses.replace(site, **sections)


def _best_section(rms_db: dict[str, float], site: Coefficients) -> tuple[str, list[str]]:
    """Return the section to prefer, with a remark if it is not the one with the least error.

    A section with gaps leaves them to plain P.533, at a cost that the log cannot show. So it must
    have under half the squared error of a section without gaps.
    """
    errors_db = {section: np.nan_to_num(error, nan=np.inf) for section, error in rms_db.items()}
    lacks_months = bool(np.isnan(site.hours).any())

    def penalised_error_db(section: str) -> float:
        has_gaps = section == "cycle" or (section != "scaled" and lacks_months)
        return float(errors_db[section] * (_GAP_PENALTY if has_gaps else 1))

    best = min(errors_db, key=penalised_error_db)
    closest = min(errors_db, key=lambda section: errors_db[section])
    if best == closest:
        return best, []
    gaps = "a low sun" if closest == "cycle" else "the months without records"
    remark = (
        f"{closest} scores a little better than {best}, but does not cover {gaps}; "
        f"--method {closest} forces it"
    )
    return best, [remark]


def _with_operating_frequencies(
    path: dict[str, list[float]], evidence: Evidence
) -> dict[str, list[float]]:
    """Add the log's frequencies to its circuit, if it has one, with the most used first."""
    if not path:
        return {}
    groups = Groups(evidence.records.freq)
    freq_mhz = groups.median(evidence["freq_mhz" if "freq_mhz" in evidence.columns else "ray_mhz"])
    by_use = np.argsort(-groups.count, kind="stable")
    return path | {"freq_mhz": [round(float(mhz), 6) for mhz in freq_mhz[by_use]]}
