"""The columns of a place or of a path's two ends, where their headings only hint.

An *end* is `tx_` or `rx_`, the prefix of its inputs. A heading's *side* is an end, the logger's own
place, or none.
"""

from absorpcli.logs.detect_columns.detector import ColumnDetector
from absorpcli.logs.headings import NO_SIDE, OWN_SIDE

_ENDS = ("tx_", "rx_")
_COORDINATES = ("lat", "lon")

Candidates = dict[str, list[int]]  # the free columns of one side, under lat, lon and at


def take_places(detector: ColumnDetector) -> None:
    """Take the columns for the place, or for the ends that nothing gives."""
    by_side = _candidates_by_side(detector)
    _complete_named_pairs(detector, by_side)
    missing_ends = [
        end
        for end in _ENDS
        if "tx" in detector.wanted and detector.lacks(_place_input(end), f"{end}lat")
    ]
    if len(missing_ends) == 1:
        _take_other_end(detector, by_side, missing_ends[0])
    elif detector.would_assume("at"):
        is_path = len(by_side) > 1 or not by_side.keys().isdisjoint(_ENDS)
        if missing_ends and is_path:
            _take_both_ends(detector, by_side)
        else:
            _take_one_place(detector, by_side)


def _candidates_by_side(detector: ColumnDetector) -> dict[str, Candidates]:
    by_side: dict[str, Candidates] = {}
    for part in ("at", *_COORDINATES):
        for at in detector.unassigned_columns_for(part):
            by_side.setdefault(detector.headings[at].side, {}).setdefault(part, []).append(at)
    return by_side


def _complete_named_pairs(detector: ColumnDetector, by_side: dict[str, Candidates]) -> None:
    """Take the other half where only a latitude or only a longitude is read, as in `lat,lng`."""
    for prefix in (NO_SIDE, *_ENDS):
        for part, other in (("lat", "lon"), ("lon", "lat")):
            if prefix + other in detector.columns and detector.lacks(prefix + part):
                detector.take_hinted(by_side.get(prefix, {}).pop(part, []), prefix + part)


def _take_other_end(detector: ColumnDetector, by_side: dict[str, Candidates], end: str) -> None:
    """Take the one end that is missing. A list of stations need not say which end they are."""
    if by_side.keys().isdisjoint((end, OWN_SIDE)) and detector.columns.keys() >= {*_COORDINATES}:
        by_side[NO_SIDE] = {part: [detector.columns.pop(part).at] for part in _COORDINATES}
    for side in (end, NO_SIDE, OWN_SIDE):
        if side in by_side:
            _take_place(detector, by_side[side], end)
            return


def _take_both_ends(detector: ColumnDetector, by_side: dict[str, Candidates]) -> None:
    """Take each end that a heading names. Other places fill the rest, the logger's own first."""
    sides = {end: end for end in _ENDS if end in by_side}
    open_ends = [end for end in _ENDS if end not in by_side]
    other_sides = [side for side in (OWN_SIDE, NO_SIDE) if side in by_side]
    sides |= dict(zip(open_ends, other_sides, strict=False))
    for end, side in sides.items():
        _take_place(detector, by_side[side], end)


def _take_one_place(detector: ColumnDetector, by_side: dict[str, Candidates]) -> None:
    if OWN_SIDE in by_side:
        _take_place(detector, by_side[OWN_SIDE], prefix="")
    elif list(by_side) == [NO_SIDE]:
        _take_place(detector, by_side[NO_SIDE], prefix="")
    elif columns := [at for side in by_side.values() for part in side.values() for at in part]:
        raise detector.refusal(min(columns), "is one end of a path", "at")


def _take_place(detector: ColumnDetector, candidates: Candidates, prefix: str) -> None:
    """Take a side's columns for the inputs with this prefix. Two coordinates beat a locator."""
    if "at" in candidates and not candidates.keys() >= {*_COORDINATES}:
        detector.take_hinted(candidates["at"], _place_input(prefix))
        return
    for part in _COORDINATES:
        detector.take_hinted(candidates.get(part, []), prefix + part)


def _place_input(prefix: str) -> str:
    """Return `tx` for `tx_`, and `at` for no prefix."""
    return prefix.removesuffix("_") or "at"
