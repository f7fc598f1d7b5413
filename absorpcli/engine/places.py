"""What a place's text means: coordinates, a locator, a station, a town or a call, in that order.

The stations and the tables of towns and prefixes are imported and read only for a name.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError, quoted
from absorpcli.inputs.quantities import OTHER_END, PLACE_AREAS, QUANTITIES
from absorpcli.inputs.values import parse_place

if TYPE_CHECKING:
    from absorpcli.store.prefixes import Area

# Where `link --tx` looks when no other end is given: every continent, from west to east.
WORLD_TOWNS = (
    "Honolulu",
    "Anchorage",
    "Los Angeles",
    "Mexico City",
    "Chicago",
    "New York",
    "Caracas",
    "Buenos Aires",
    "Rio de Janeiro",
    "Madrid",
    "London",
    "Berlin",
    "Cape Town",
    "Nairobi",
    "Moscow",
    "Delhi",
    "Singapore",
    "Tokyo",
    "Sydney",
    "Auckland",
)
_STATES_THAT_ARE_ENTITIES = ("alaska", "hawaii")  # any other state is too large to be a place

Inputs = Mapping[str, Array | Sequence[str]]  # as columns, or as options' texts
_NO_INPUTS: Inputs = {}


class Place(NamedTuple):
    """A point on the earth, with the name and the station that it came from, if any."""

    lat: float
    lon: float
    name: str = ""  # as the user gave it, if it is a station, a town or a call
    station: str = ""  # the path of the station's file
    area: str = ""  # what a call was taken for, such as Japan


def resolve_places(
    name: str, texts: Sequence[str], allow_file: bool = True, beside: Inputs = _NO_INPUTS
) -> Columns:
    """Return the columns of the input `name` (tx, rx or at), with a row for each text.

    They are the latitude and longitude. If some text is a name, they are also `{name}_name`,
    `{name}_station` and `{name}_area`, which are "" where they do not apply. An error's `row`
    indexes `texts`. Without `allow_file`, as for a file's cells, a text cannot be the path of a
    station's file. `beside` are the run's other inputs. A station at the other end may remember a
    call that its prefix does not place.
    """
    return _place_columns(name, texts, beside, lambda text: resolve_place(name, text, allow_file))


def with_places(options: Columns) -> Columns:
    """Return the options with the text of `tx` and `rx` turned into coordinates and stations."""
    resolved = dict(options)
    for end in ("tx", "rx"):
        if end in resolved:
            resolved |= resolve_places(end, list(map(str, resolved.pop(end).ravel())))
    return resolved


def resolve_calls(name: str, calls: Sequence[str], beside: Inputs) -> Columns:
    """Return the columns of `resolve_places` for texts that are known to be calls, or are ""."""
    from absorpcli.store.prefixes import place_of_call

    def resolve(call: str) -> Place:
        return _area_place(call, place_of_call(call)) if call else Place(np.nan, np.nan)

    return _place_columns(name, calls, beside, resolve)


def _place_columns(
    name: str, texts: Sequence[str], beside: Inputs, resolve: Callable[[str], Place]
) -> Columns:
    places_by_text: dict[str, Place] = {}
    for row, text in enumerate(texts):
        if text not in places_by_text:
            try:
                places_by_text[text] = resolve(text)
            except InputError as error:
                if not (place := _remembered_place(name, text.strip(), beside)):
                    raise InputError(error.problem, error.column or name, row) from None
                places_by_text[text] = place
    places = [places_by_text[text] for text in texts]

    lat_column, lon_column = QUANTITIES[name].parts
    columns = {
        lat_column: np.array([place.lat for place in places], float),
        lon_column: np.array([place.lon for place in places], float),
    }
    if any(place.name for place in places_by_text.values()):
        columns[f"{name}_name"] = np.array([place.name for place in places], object)
        columns[f"{name}_station"] = np.array([place.station for place in places], object)
        columns[f"{name}_area"] = np.array([place.area for place in places], object)
    return columns


def resolve_place(name: str, text: str, allow_file: bool = True) -> Place:
    """Return the place that one text means. `name` is the input that an error names."""
    try:
        return Place(*parse_place(name, text))
    except InputError as error:
        coordinates_error = error

    from absorpcli.store import station_file, towns

    text = text.strip()
    if station_file.is_saved(text):
        return _station_place(text, shown_name=text)
    if allow_file and station_file.is_station_path(text):
        return _station_place(text)
    try:
        if town := towns.find_town(text, name):
            return Place(town.lat, town.lon, text)
    except InputError:
        if text.casefold() not in _STATES_THAT_ARE_ENTITIES:
            raise

    from absorpcli.store import prefixes

    if area := prefixes.find_call(text) or prefixes.find_entity(text):
        return _area_place(text, area)

    has_digit = any(map(str.isdigit, text))
    if has_digit and station_file.name_problem(text):
        raise coordinates_error
    nearest = station_file.nearest_stations(text)
    if not has_digit:  # a call or a broken locator is no misspelt town
        nearest += dict.fromkeys(prefixes.nearest_entities(text) + towns.nearest_towns(text))
    raise InputError(_unknown_place(text, nearest), name)


def is_place_name(text: str) -> bool:
    """Return whether the text names a saved station, a town or a country, perhaps ambiguously."""
    from absorpcli.store import station_file, towns

    return station_file.is_saved(text.strip()) or towns.is_town_name(text)


def is_call(text: str) -> bool:
    """Return whether the text is a call or a prefix with a digit, and could be nothing else."""
    from absorpcli.store.prefixes import find_call

    try:
        return any(map(str.isdigit, text)) and find_call(text) is not None
    except InputError:
        return False


def rough_places(given: Columns) -> Columns:
    """Return the flag of the note `rough_place`, if some row's place only stands for an area.

    Whatever gives such a place, be it an option, a log or a schedule, names the area in the input
    `at_area`, `tx_area` or `rx_area`. That is "" on a row whose place is known. A call's
    remembered square is not rough. Our own output has no areas, and gives `rough_place` itself.
    """
    flags = [
        (given[area] != "") & ~given.get(f"{area}_is_square", np.zeros(1, bool))
        for area in PLACE_AREAS
        if area in given
    ]
    if "rough_place" in given:
        flags.append(given["rough_place"] == 1)
    return {"rough_place": reduce(np.logical_or, flags)} if flags else {}


def may_meet_a_call(given: Columns) -> bool:
    """Return whether some row has a saved station at one end, and some a call at the other."""
    return any(
        np.any(given.get(f"{own_end}_station", "") != "") and _has_a_call(given, far_end)
        for own_end, far_end in OTHER_END.items()
    )


def _has_a_call(given: Columns, end: str) -> bool:
    """A call that gives the place has an area. One beside a place is known by its digit."""
    if np.any(given.get(f"{end}_area", "") != ""):
        return True
    names = set(np.ravel(given.get(f"{end}_name", [])).tolist())
    return any(map(str.isdigit, "".join(names)))


def _remembered_place(name: str, call: str, beside: Inputs) -> Place | None:
    """Return the square that a station at the other end of the path has for a call, if any."""
    from absorpcli.store.far_stations import load_far_stations
    from absorpcli.store.station_file import is_saved, is_station_path, station_path

    other_end = OTHER_END.get(name)
    if other_end is None or is_saved(call):  # a damaged station keeps its error
        return None
    lists = {
        *np.ravel(beside.get(other_end, [])),
        *np.ravel(beside.get(f"{other_end}_station", [])),
    }
    for text in sorted(item.strip() for each in lists for item in str(each).split(",")):
        if is_saved(text) or is_station_path(text):
            file = station_path(text) if is_saved(text) else text
            far = load_far_stations(file).get(call.upper())
            if far and far.place:
                return Place(*far.place, call, area=far.area)
    return None


def _area_place(text: str, area: "Area") -> Place:
    return Place(area.lat, area.lon, text.strip(), area=area.name)


def _station_place(name_or_path: str, shown_name: str = "") -> Place:
    from absorpcli.store.station_file import load_station

    station = load_station(name_or_path)
    lat, lon = parse_place("at", station.at)
    return Place(lat, lon, shown_name or station.name, str(station.path))


def _unknown_place(text: str, nearest: Sequence[str]) -> str:
    from absorpcli.inputs.suggestions import one_of

    problem = f"{quoted(text)} is not a place; "
    if len(text) == 2 and text.isalpha() and text.isupper():
        problem += "a country's or a state's code follows a slash, as in Paris/FR. Otherwise "
    elif nearest:
        problem += f"did you mean {one_of(nearest)}? Otherwise "
    return (
        f"{problem}write LAT,LON (51.5,-0.1), a locator (IO91, IO91wm), a call or a saved station. "
        "Only countries, capitals and towns of over 50,000 people are known by name"
    )
