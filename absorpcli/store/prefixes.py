"""Roughly where a call sign, a prefix or a DXCC entity is.

scripts/make_prefixes.py makes the table from AD1C's country file. It has a line of credit, and
then one area a line, with tabs between its entity's main prefix, its name, latitude, longitude and
keys. An entity's own line comes before those of its parts. The keys stand between spaces:

    EA8     a prefix
    =4U1UN  a whole call
    #6      the digit of a call area, within the entity
    @CA     the code of a state or province, within the entity

A prefix that stands on several lines is ambiguous.
"""

import re
from functools import cache
from typing import NamedTuple

from absorpcli.errors import InputError, quoted
from absorpcli.inputs.suggestions import nearest_names, one_of
from absorpcli.store import towns
from absorpcli.store.package_data import shipped_path

_LONGEST_CALL = 32
_CALL = re.compile(r"(\d?[A-Z]{1,2}|[A-Z]\d)\d[A-Z0-9]{0,9}[A-Z]")
_PREFIX_AND_DIGIT = re.compile(r"(\d?[A-Z]{1,2}|[A-Z]\d)\d")
_NETWORK_TAG = re.compile(r"(-\d{1,2})?(-#)?$")  # of a packet node, or of a skimmer
_NO_PLACE = {"MM": "at sea", "AM": "in the air"}
# After a call, these say how it works and not where, though they are also prefixes.
_WAYS_OF_WORKING = ("M", "R", "U", "LH", "YL", "AG", "AE")
_US_CALL = re.compile(r"A[A-L]|[KNW]")
_US_CALL_AREA = re.compile(r"[KNW][A-Z]\d")
_US_CALL_IN_KG4 = re.compile(r"KG4([A-Z]|[A-Z]{3,})")  # only two letters mean Guantanamo
_STATES_OF_THE_USA = ("KH6", "KL")  # entities of their own
# A locator with a character too few or too many. Fields ending in A or B lie south of 70°S, so
# JA1 and EA3 are no such slips.
_BROKEN_LOCATOR = re.compile(r"[A-R][C-R]\d|[A-R]{2}\d\d([A-Z]{1,3}|[A-X]{2}\d\w*)")
_ALASKA = "KL7"  # looks like such a slip, but is the call area that everyone writes
_LEAST_LIKENESS = 0.8


class Area(NamedTuple):
    """An entity, a call area or a state, and the point that stands for it."""

    name: str
    lat: float
    lon: float
    entity: str  # the main prefix of the entity that it is, or is a part of


class UnplacedCall(InputError):
    """A call gives no place. The subclass says why."""


class UnknownCall(UnplacedCall):
    """The text is no call, or no entity has its prefix."""


class AmbiguousCall(UnplacedCall):
    """The prefix is used in several entities that lie far apart."""


class CallAtSea(UnplacedCall):
    """The call ends in /MM or /AM."""


class _Table(NamedTuple):
    areas: dict[str, list[Area]]  # by prefix, or by `=` and a whole call
    parts: dict[tuple[str, str], Area]  # by entity, and `#` with a digit or `@` with a state
    entities: list[Area]


def place_of_call(call: str, state: str = "") -> Area:
    """Return the area of a text that is known to be a call, as a log's field for it is.

    `state` is the code of a state or province in the USA, Canada or Australia. It counts unless
    the call itself says that it is away from home. Raises an `UnplacedCall`.
    """
    table = _table()
    text = _NETWORK_TAG.sub("", call.strip().upper()[: _LONGEST_CALL + 1])
    parts = _telling_parts(text, call)
    whole = table.areas.get(f"={text}") or table.areas.get(f"={'/'.join(parts)}")
    area = whole[0] if whole else _area_of_prefix(_placing_part(parts), call)
    if state and len(parts) == 1:
        country = "K" if area.entity in _STATES_OF_THE_USA else area.entity
        return table.parts.get((country, f"@{state.strip().upper()}"), area)
    return area


def find_call(text: str) -> Area | None:
    """Return the area of a text that may be any kind of place; None if it is no call or prefix.

    What could as well be a slip, or the code of another country, is an error with both readings.
    """
    call = text.strip().upper()
    is_listed = _is_listed(call)
    if not is_listed and not _looks_like_a_call(call):
        return None
    if not is_listed and call != _ALASKA and _BROKEN_LOCATOR.fullmatch(call):
        raise _broken_locator(text)
    area = place_of_call(text)
    if call.isalpha():
        _refuse_code(text, area)
    return area


def find_entity(name: str) -> Area | None:
    """Return the entity of this name. `Island` may be left out, and `and` written for &."""
    return _entities_by_key().get(_name_key(name))


def nearest_entities(text: str) -> list[str]:
    """Return up to three entities whose names are spelled nearly like this one."""
    names = {key: area.name for key, area in _entities_by_key().items()}
    return nearest_names(_name_key(text), names, _LEAST_LIKENESS)


@cache
def _table() -> _Table:
    table = _Table({}, {}, [])
    for line in shipped_path("prefixes", ".tsv").read_text(encoding="utf-8").splitlines()[1:]:
        entity, name, lat, lon, keys = line.split("\t")
        area = Area(name, float(lat), float(lon), entity)
        if not table.entities or table.entities[-1].entity != entity:
            table.entities.append(area)
        for key in keys.split():
            if key[0] in "#@":
                table.parts[entity, key] = area
            else:
                table.areas.setdefault(key, []).append(area)
    return table


def _is_listed(text: str) -> bool:
    """Return whether this is exactly a prefix or a whole call of the table."""
    areas = _table().areas
    return not text.startswith("=") and (text in areas or f"={text}" in areas)


def _looks_like_a_call(text: str) -> bool:
    """Return whether some part between slashes is a call, or a listed prefix with a digit."""
    for part in _NETWORK_TAG.sub("", text[: _LONGEST_CALL + 1]).split("/"):
        has_listed_prefix = _PREFIX_AND_DIGIT.fullmatch(part) and _is_listed(part[:-1])
        if has_listed_prefix or _CALL.fullmatch(part) or _US_CALL_AREA.fullmatch(part):
            return True
    return False


def _telling_parts(text: str, call: str) -> list[str]:
    """Return the one or two parts between slashes that bear on the place, without such as /P."""
    first, *others = text.split("/")
    if _is_listed(text):
        return [first, *others]
    for part in others:
        if part in _NO_PLACE:
            problem = f"{quoted(call)} is {_NO_PLACE[part]}, so the call gives no place"
            raise CallAtSea(f"{problem}; write its locator, or LAT,LON")
    parts = [first] + [
        part
        for part in others
        if part not in _WAYS_OF_WORKING and (not part.isalpha() or _is_listed(part))
    ]
    has_digit = any(_PREFIX_AND_DIGIT.match(part) for part in parts)
    is_plain = all(re.fullmatch("[A-Z0-9]+", part) for part in parts)
    if not has_digit or not is_plain or len(parts) > 2 or len(text) > _LONGEST_CALL:
        raise UnknownCall(f"{quoted(call)} is not a call; write one such as JA1XYZ or EA8/DL1XYZ")
    return parts


def _placing_part(parts: list[str]) -> str:
    """Return what gives the place: EA8 of EA8/DL1XYZ, KH6 of W1XYZ/KH6, and W6 of W1XYZ/6."""
    home, away = parts[0], parts[-1]
    if not away.isdigit():
        return min(parts, key=lambda part: (part not in _table().areas, len(part)))
    prefix = _PREFIX_AND_DIGIT.match(home)
    if not prefix or len(away) > 1:  # a longer number marks an anniversary
        return home
    return ("W" if _US_CALL.match(home) else prefix[1]) + away


def _area_of_prefix(part: str, call: str) -> Area:
    """Return the area of the longest prefix that `part` starts with, or its call area."""
    table = _table()
    if _US_CALL_IN_KG4.fullmatch(part):
        part = "K4"
    keys = [f"={part}", *(part[:length] for length in range(len(part), 0, -1))]
    areas = next((table.areas[key] for key in keys if key in table.areas), None)
    if not areas:
        raise UnknownCall(f"no country has the prefix of {quoted(call)}; write a locator or a town")
    if len(areas) > 1:
        names = one_of([area.name for area in areas])
        raise AmbiguousCall(f"{quoted(call)} could be in several places; write {names}")
    area = areas[0]
    digit = _PREFIX_AND_DIGIT.match(part)
    if digit and area in table.entities:
        return table.parts.get((area.entity, f"#{digit[0][-1]}"), area)
    return area


def _broken_locator(text: str) -> InputError:
    remedy = "write a locator of 4 to 10 characters (IO91, IO91wm)"
    if _PREFIX_AND_DIGIT.fullmatch(text.strip().upper()):
        remedy += ", or a whole call (DL1XYZ)"
    return InputError(f"{quoted(text)} is not a place; {remedy}")


def _refuse_code(text: str, area: Area) -> None:
    """Refuse a prefix that is also the code of another country, or of a state."""
    others = [name for name in towns.areas_with_code(text.strip()) if name != area.name]
    if others:
        readings = f"a prefix of {area.name} and the code of {one_of(others)}"
        remedy = "write a whole call, a country's name or a town"
        raise InputError(f"{quoted(text)} is both {readings}; {remedy}")


def _name_key(name: str) -> str:
    return towns.search_key(re.sub(r"(?i)\b(islands?|is|the|and)\b", "", name[:100]))


@cache
def _entities_by_key() -> dict[str, Area]:
    """An entity such as `Andaman & Nicobar Is.` also goes by the first half of its name."""
    entities = _table().entities
    by_first_half = {_name_key(area.name.partition("&")[0]): area for area in entities}
    return by_first_half | {_name_key(area.name): area for area in entities}
