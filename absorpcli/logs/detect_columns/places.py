"""The columns of a place or of a path's two ends, where their headings only hint.

An *end* is `tx_` or `rx_`, the prefix of its inputs. A heading's *side* is an end, the logger's own
place, or none.
"""

import re

from absorpcli.engine.places import is_call, is_place_name
from absorpcli.inputs.notation import yes_or_no
from absorpcli.logs.cell_formats import (
    CALLS,
    LONG_OR_SHORT,
    TESTED_CELLS,
    WITH_NAMES,
    is_coordinates_or_locator,
)
from absorpcli.logs.detect_columns.detector import ColumnDetector
from absorpcli.logs.headings import CALL_HEADING, NO_SIDE, OWN_SIDE, snake_case

_ENDS = ("tx_", "rx_")
_COORDINATES = ("lat", "lon")
# Only under these headings may a cell name a town or a station.
_HEADINGS_OF_NAMES = {NO_SIDE: "at", "tx_": "tx", "rx_": "rx"}

# ADIF's G and O, for the grey line and for other ways, are taken as the short path.
LONG_WAY_WORDS = ("l", "lp", "long", "long path")
SHORT_WAY_WORDS = ("s", "sp", "short", "short path", "g", "o")
_WAY_HEADING = r"(ant_?|antenna_?)?path|sp_lp|lp_sp"
_YES_OR_NO_HEADING = r"long_?path"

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
        _let_calls_fill_blanks(detector, missing_ends[0])
    elif missing_ends and _is_log_of_contacts(detector, by_side):
        by_side[NO_SIDE] = _release_named_pair(detector)
        _take_both_ends(detector, by_side)
    elif detector.would_assume("at"):
        _add_columns_of_names(detector, by_side, takes_paths=bool(missing_ends))
        is_path = len(by_side) > 1 or not by_side.keys().isdisjoint(_ENDS)
        if missing_ends and (is_path or _is_log_of_calls(detector, by_side)):
            _take_both_ends(detector, by_side)
            if OWN_SIDE in by_side:
                _take_far_calls(detector)
        else:
            _take_one_place(detector, by_side)


def take_long_path(detector: ColumnDetector) -> None:
    """Take a column that says which way round the earth a path goes, as ADIF's ANT_PATH does."""
    has_ends = not any(detector.lacks(_place_input(end), f"{end}lat") for end in _ENDS)
    if not has_ends or "long_path" not in detector.wanted:
        return
    for at, heading in list(detector.free.items()):
        if not detector.lacks("long_path"):
            return
        words = {cell.lower() for cell in detector.sample[at]}
        spelling = snake_case(heading.key)
        if re.fullmatch(_YES_OR_NO_HEADING, spelling):
            others = {word for word in words if yes_or_no(word) is None} - {"0", "1"}
        elif re.fullmatch(_WAY_HEADING, spelling):
            others = words
        else:
            continue
        if others <= {*LONG_WAY_WORDS, *SHORT_WAY_WORDS}:
            detector.take_hinted([at], "long_path", LONG_OR_SHORT)
        elif others != words or not words.isdisjoint(LONG_WAY_WORDS):
            detector.warn(at, "is not read, so every path is taken as the short one", "long_path")


def _candidates_by_side(detector: ColumnDetector) -> dict[str, Candidates]:
    """Return the columns whose heading is a place's. Text, as in `QTH`, yields to a locator."""
    by_side: dict[str, Candidates] = {}
    for part in ("at", *_COORDINATES):
        for at in detector.unassigned_columns_for(part):
            by_side.setdefault(detector.headings[at].side, {}).setdefault(part, []).append(at)
    for candidates in by_side.values():
        if with_places := [at for at in candidates.get("at", []) if _holds_a_place(detector, at)]:
            candidates["at"] = with_places
    return by_side


def _holds_a_place(detector: ColumnDetector, at: int) -> bool:
    return any(map(is_coordinates_or_locator, detector.sample[at][:TESTED_CELLS]))


def _sides_with_places(detector: ColumnDetector, by_side: dict[str, Candidates]) -> set[str]:
    """Return the sides whose columns hold coordinates or locators, and not just text."""
    return {
        side
        for side, candidates in by_side.items()
        if candidates.keys() - {"at"}
        or any(_holds_a_place(detector, at) for at in candidates.get("at", []))
    }


def _column_of_names(detector: ColumnDetector, side: str) -> int | None:
    """Return the free column whose heading lets it name the towns or stations of this side."""
    heading = _HEADINGS_OF_NAMES[side]
    return next((at for at, each in detector.free.items() if each.key == heading), None)


def _holds_names(detector: ColumnDetector, at: int, or_calls: bool = False) -> bool:
    """Whether at least half of a column's first cells are places, by name or otherwise."""
    cells = detector.sample[at][:TESTED_CELLS]
    count = sum(
        is_coordinates_or_locator(cell) or is_place_name(cell) or (or_calls and is_call(cell))
        for cell in cells
    )
    return 2 * count >= len(cells) > 0


def _add_columns_of_names(
    detector: ColumnDetector, by_side: dict[str, Candidates], takes_paths: bool
) -> None:
    """Add the columns `tx`, `rx` or `at` to the candidates, where no other gives that place."""
    known_sides = _sides_with_places(detector, by_side)
    is_one_end = len(known_sides) == 1 and NO_SIDE not in known_sides
    sides = []
    if takes_paths and (not known_sides or (is_one_end and detector.lacks("distance_km"))):
        sides += [end for end in _ENDS if end not in known_sides]
    if not known_sides:
        sides.append(NO_SIDE)
    names = {
        side: {"at": [at]}
        for side in sides
        if (at := _column_of_names(detector, side)) is not None
        and _holds_names(detector, at, or_calls=side == NO_SIDE or _needs_ends(detector))
    }
    if names:
        for side in by_side.keys() - known_sides:
            del by_side[side]
        by_side |= names


def _needs_ends(detector: ColumnDetector) -> bool:
    """Whether the run fails without a path's ends. Otherwise calls under `tx` and `rx` are text."""
    is_link = "need_db" in detector.wanted
    has_observations = "observed_db" in detector.wanted or "level" in detector.wanted
    return is_link or (detector.lacks("distance_km") and not has_observations)


def _is_log_of_contacts(detector: ColumnDetector, by_side: dict[str, Candidates]) -> bool:
    """Whether `lat` and `lon` stand beside the logger's own place, and so are the far end."""
    has_no_other_path = list(by_side) == [OWN_SIDE] and detector.lacks("distance_km")
    return has_no_other_path and detector.columns.keys() >= {*_COORDINATES}


def _is_log_of_calls(detector: ColumnDetector, by_side: dict[str, Candidates]) -> bool:
    """Whether only calls can give the far end of a path from the logger's own place."""
    lacks_a_path = _needs_ends(detector) and detector.lacks("distance_km")
    return lacks_a_path and OWN_SIDE in by_side and _column_of_calls(detector, "rx_") is not None


def _release_named_pair(detector: ColumnDetector) -> Candidates:
    """Stop reading `lat` and `lon` as the midpoint, and return them as candidates for an end."""
    return {part: [detector.columns.pop(part).at] for part in _COORDINATES}


def _complete_named_pairs(detector: ColumnDetector, by_side: dict[str, Candidates]) -> None:
    """Take the other half where only a latitude or only a longitude is read, as in `lat,lng`."""
    for prefix in (NO_SIDE, *_ENDS):
        for part, other in (("lat", "lon"), ("lon", "lat")):
            if prefix + other in detector.columns and detector.lacks(prefix + part):
                detector.take_hinted(by_side.get(prefix, {}).pop(part, []), prefix + part)


def _take_other_end(detector: ColumnDetector, by_side: dict[str, Candidates], end: str) -> None:
    """Take the one end that is missing. A list of stations need not say which end they are.

    Where an option gives the first end, the logger's own place is the very last resort.
    """
    first_end = next(each for each in _ENDS if each != end)
    is_first_an_option = detector.columns.keys().isdisjoint(
        (_place_input(first_end), f"{first_end}lat")
    )
    sides = [end, NO_SIDE, OWN_SIDE]
    if is_first_an_option and OWN_SIDE in by_side:
        sides.insert(-1, first_end)
    has_pair = detector.columns.keys() >= {*_COORDINATES} and end not in by_side
    if has_pair and (OWN_SIDE not in by_side or (is_first_an_option and NO_SIDE not in by_side)):
        _take_place(detector, _release_named_pair(detector), end)
        return

    known_sides = _sides_with_places(detector, by_side) & set(sides)
    if is_first_an_option:
        known_sides.discard(OWN_SIDE)
    if not known_sides:
        for side in (end, NO_SIDE):
            at = _column_of_names(detector, side)
            # With nothing else to go on, an error about one cell says more than one about none.
            is_only_hope = side == end and not by_side
            if at is not None and (is_only_hope or _holds_names(detector, at, or_calls=True)):
                _take_place(detector, {"at": [at]}, end)
                return
        has_own_place = OWN_SIDE in _sides_with_places(detector, by_side)
        at = _column_of_calls(detector, end)
        if at is not None and not has_own_place and is_first_an_option:
            detector.take_hinted([at], _place_input(end), CALLS)
            return
    for side in sides:
        if side in by_side:
            _take_place(detector, by_side[side], end)
            return
    for at in detector.free:
        if _holds_names(detector, at):
            problem = "seems to hold the other end of each path, but its heading does not say so"
            raise detector.refusal(at, problem, _place_input(end))


def _column_of_calls(detector: ColumnDetector, end: str) -> int | None:
    """Return the free column that has the calls at this end: `rx_call`, or else a plain `call`."""
    by_side = {}
    for at, heading in detector.free.items():
        match = re.fullmatch(CALL_HEADING, snake_case(heading.key))
        if match and re.search(r"\d", "".join(detector.sample[at][:TESTED_CELLS])):
            by_side[match[1] or NO_SIDE] = at
    return by_side.get(end, by_side.get(NO_SIDE))


def _take_far_calls(detector: ColumnDetector) -> None:
    """In a log that has the logger's own place, let the calls give what the other end lacks."""
    end = "tx_" if detector.lacks("tx", "tx_lat") else "rx_"
    at = _column_of_calls(detector, end)
    if at is not None and detector.lacks(_place_input(end), f"{end}lat"):
        detector.take_hinted([at], _place_input(end), CALLS)
    else:
        _let_calls_fill_blanks(detector, end)


def _let_calls_fill_blanks(detector: ColumnDetector, end: str) -> None:
    """Make the calls the companion of the far end's column, for the rows that leave it blank."""
    column = detector.columns.get(_place_input(end))
    if column and column.form != CALLS and column.heading.side != OWN_SIDE:
        detector.columns[column.name] = column._replace(companion=_column_of_calls(detector, end))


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
        for at in candidates["at"]:
            may_name = detector.headings[at].key in _HEADINGS_OF_NAMES.values()
            detector.take_hinted([at], _place_input(prefix), WITH_NAMES if may_name else "")
        return
    for part in _COORDINATES:
        detector.take_hinted(candidates.get(part, []), prefix + part)


def _place_input(prefix: str) -> str:
    """Return `tx` for `tx_`, and `at` for no prefix."""
    return prefix.removesuffix("_") or "at"
