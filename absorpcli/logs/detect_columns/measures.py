"""The columns of the frequency, the absorption and the solar index, where headings only hint."""

from absorpcli.errors import InputError
from absorpcli.inputs.notation import HF_BANDS, HF_TOP_MHZ
from absorpcli.inputs.quantities import INDICES
from absorpcli.logs.cell_formats import mostly
from absorpcli.logs.detect_columns.detector import ColumnDetector
from absorpcli.logs.file_options import choice_of_meanings


def take_frequency(detector: ColumnDetector) -> None:
    """Take a frequency if none is given, or else a band."""
    if not detector.would_assume("freq_mhz"):
        return
    candidates = detector.unassigned_columns_for("freq_mhz")
    frequencies = [at for at in candidates if not detector.headings[at].has_word("band")]
    candidates = frequencies or candidates
    for at in candidates:
        heading = detector.headings[at]
        says_only_band = set(heading.words) <= {"band", "my", "tx", "rx"} and not heading.unit
        if says_only_band and _may_be_metres(detector.sample[at]):
            remedy = choice_of_meanings({"freq_m": "metres", "freq_mhz": "MHz"}, heading)
            raise InputError(f"{detector.where(at)} could be in metres or in MHz\nAdd {remedy}.")
    detector.take_hinted(candidates, "freq_mhz")


def _may_be_metres(bands: list[str]) -> bool:
    """Whether bands are whole numbers, or hold a 40.0, which is within the range of MHz too."""
    above_hf = [f"{band:.1f}" for band in range(HF_TOP_MHZ + 1, 100) if f"{band}m" in HF_BANDS]
    return mostly(bands, str.isdecimal) or not set(bands).isdisjoint(above_hf)


def take_absorption(detector: ColumnDetector) -> None:
    """Take a log's measured absorption, if no other measure is named."""
    if detector.would_assume("observed_db"):
        detector.take_hinted(detector.unassigned_columns_for("observed_db"), "observed_db")


def refuse_daily_indices(detector: ColumnDetector) -> None:
    """Refuse a column such as `SFI`, which is seldom the smoothed index that the models need."""
    if not detector.lacks(*INDICES):
        return
    for name in INDICES:
        if candidates := detector.unassigned_columns_for(name):
            problem = "may be a day's value, and only a smoothed one will do"
            raise detector.refusal(candidates[0], problem, name)
