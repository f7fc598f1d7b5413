"""Signs that a log is not what it seems, or that its coefficients will not do what their user expects."""

import numpy as np

from absorpcli.engine.choice import choose_model
from absorpcli.fitting.evidence import Evidence
from absorpcli.fitting.records import DAYLIGHT_COS_CHI
from absorpcli.models.station import Coefficients

_TRIED_ROWS = 5000


def doubts(evidence: Evidence, station: Coefficients, rms_db: dict[str, float], clock_shift: int) -> list[str]:
    observed_db, p533_db = evidence["observed_db"], evidence["p533_db"]
    varies = np.ptp(p533_db) > 0.5 * p533_db.mean() and np.ptp(observed_db) > 0
    contrary = varies and np.corrcoef(p533_db, observed_db)[0, 1] < 0.3
    far_off = station.scaled is not None and not 1 / 3 < station.scaled.factor < 3
    dark, unscored = (evidence["sun"] <= 0).all(), np.isnan(list(rms_db.values())).all()
    summer_time, clock = np.ptp(evidence["utc_offset"]) > 0, f"UTC{station.utc_offset:+g}"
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


def unused(evidence: Evidence, station: Coefficients) -> list[str]:
    """Where `auto` will pass over the preferred section."""
    section, remarks = station.preferred, []
    if section != "scaled" and station.scaled and np.isnan(station.hours).any():
        remarks.append("months without records get plain P.533; --method scaled covers them too")
    by_day = np.flatnonzero(evidence["sun"] > DAYLIGHT_COS_CHI)
    if section == "scaled" or not (evidence.timed and station.distance_km and len(by_day)):
        return remarks
    _, cases = next(evidence.cases(by_day[:: len(by_day) // _TRIED_ROWS + 1]))
    passed_over = choose_model("auto", {}, station)(cases).model != section
    share = np.mean(passed_over & (cases.ray.height_km > station.height_km))
    if share > 0.2:
        reason = f"{section} describes reflection from E, but {share:.0%} of this circuit's daytime rays reflect from F"
        remedy = f"predict with --model {section}, or fit with --method scaled"
        remarks.append(f"warning: {reason}, and there auto uses little or none of it; {remedy}")
    return remarks
