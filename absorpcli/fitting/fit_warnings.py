"""Warn that a log is not what it seems, or that its table will not do what its user expects."""

from collections.abc import Iterator

import numpy as np

from absorpcli.engine.absorption import choose_model
from absorpcli.fitting.prepare import Evidence
from absorpcli.fitting.sections.support import DAYLIGHT_COS_CHI
from absorpcli.models.site_coefficients import Coefficients

_LEAST_SWING = 0.5  # of P.533's mean: over a smaller range, a log need not follow the sun
_LEAST_CORRELATION = 0.3  # with P.533
_MOST_PASSED_OVER = 0.2  # the share of daytime rows on which `auto` may pass over the section
_SAMPLE_ROWS = 5000


def log_warnings(
    evidence: Evidence, site: Coefficients, rms_db: dict[str, float], clock_shift: int
) -> list[str]:
    """Return a warning for each sign that something is wrong with the log.

    `rms_db` has each section's cross-validated error. `clock_shift` is the number of hours by which
    a log of levels fits much better if its times are moved, or 0.
    """
    doubts = []
    if clock_shift:
        direction = "later" if clock_shift > 0 else "earlier"
        doubts.append(
            f"the levels fit much better if every time is {abs(clock_shift)} h {direction}; "
            "check the log's clock and --tz"
        )
    if _ignores_the_sun(evidence):
        doubts.append(
            "the absorption does not rise and fall with the sun; "
            "check the place, the times and --tz"
        )
    if site.scaled and not 1 / 3 < site.scaled.factor < 3:
        doubts.append(
            "the absorption is over three times off P.533; "
            "check the place, times, frequency and unit"
        )
    if (evidence["sun"] <= 0).all():
        doubts.append("no observation was made in daylight, so the table says little about the day")
    if np.ptp(evidence["utc_offset"]) > 0:
        doubts.append(
            f"the log's clock changes, but the table's stays at UTC{site.utc_offset:+g}; "
            "give --tz when you predict"
        )
    if np.isnan(list(rms_db.values())).all():
        doubts.append("the records are too few to score a section on any that were left out")
    return [f"warning: {doubt}" for doubt in doubts]


def unused_section_remarks(evidence: Evidence, site: Coefficients) -> Iterator[str]:
    """Yield a remark for each way in which `auto` will pass over the table's preferred section."""
    section = site.preferred
    if section == "scaled":
        return
    if site.scaled and np.isnan(site.hours).any():
        yield "months without records get plain P.533; --method scaled covers them too"
    share = _share_passed_over(evidence, site)
    if share > _MOST_PASSED_OVER:
        yield (
            f"warning: {section} describes reflection from E, but {share:.0%} of this circuit's "
            "daytime rays reflect from F, and there auto uses little or none of it; "
            f"predict with --model {section}, or fit with --method scaled"
        )


def _ignores_the_sun(evidence: Evidence) -> bool:
    """Return whether the observations fail to follow P.533, though both vary."""
    observed_db = evidence["observed_db"]
    p533_db = evidence["p533_db"]
    both_vary = np.ptp(p533_db) > _LEAST_SWING * p533_db.mean() and np.ptp(observed_db) > 0
    return bool(both_vary and np.corrcoef(p533_db, observed_db)[0, 1] < _LEAST_CORRELATION)


def _share_passed_over(evidence: Evidence, site: Coefficients) -> float:
    """Return the share of a circuit's daytime rows that reflect from F, and get no pure section."""
    by_day = np.flatnonzero(evidence["sun"] > DAYLIGHT_COS_CHI)
    if not (evidence.timed and site.distance_km and len(by_day)):
        return 0
    sample = by_day[:: len(by_day) // _SAMPLE_ROWS + 1]
    _, cases = next(evidence.cases(sample))
    passed_over = choose_model("auto", {}, site)(cases).model != site.preferred
    return float(np.mean(passed_over & (cases.ray.height_km > site.height_km)))
