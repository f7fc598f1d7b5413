"""Towns and countries by name, from the table that scripts/make_towns.py makes from GeoNames.

The table has a line of credit, and then one `Entry` a line, with tabs between its fields. It is
sorted by `search_key` of the name, and then from the largest down. So a name is found by
bisection, and only its own lines are parsed.
"""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from absorpcli.errors import InputError, quoted
from absorpcli.inputs.suggestions import bare_spelling, nearest_names, one_of
from absorpcli.store.package_data import shipped_path

TOWN = ""
COUNTRY = "country"  # at its capital
REGION = "region"  # a state or province, which is too large to be a place

_WINNING_RATIO = 5  # the largest of a name wins if it is this many times the next
_MOST_CHOICES = 8
_LONGEST_NAME = 100
_LEAST_LIKENESS = 0.72  # among so many names, something is always a little alike
# Letters that Unicode does not take apart into a plain letter and an accent.
_PLAIN_LETTERS = str.maketrans(
    {"ı": "i", "ł": "l", "đ": "d", "ð": "d", "ø": "o", "ħ": "h", "æ": "ae", "œ": "oe", "ə": "a"}
    | dict.fromkeys("ʻʼʽʾʿ", "")
)


class Entry(NamedTuple):
    """A line of the table."""

    name: str
    country: str  # ISO 3166
    region: str  # the postal code of a state or province, in the USA, Canada and Australia
    lat: float
    lon: float
    population: int
    kind: str = TOWN


def search_key(name: str) -> str:
    """Return a name without case, accents and punctuation, and with `St` spelled out."""
    name = re.sub(r"^st\b", "saint", name.strip().casefold())
    return bare_spelling(unicodedata.normalize("NFKD", name).translate(_PLAIN_LETTERS))


def is_town_name(text: str) -> bool:
    """Return whether the table has this name, even if it could be several places."""
    name, _ = _split_qualifiers(text)
    return bool(_entries_named(name))


def find_town(text: str, input_name: str) -> Entry | None:
    """Return the place that `Lisbon`, `Japan`, `Portland/OR` or `Paris, France` means.

    An unknown name gives None. One that could be several places is an error that lists them,
    and names the input.
    """
    name, qualifiers = _split_qualifiers(text)
    namesakes = _entries_named(name)
    if not namesakes:
        return None
    matches = _within(namesakes, qualifiers)
    if winner := _winner(matches):
        return winner

    towns = [entry for entry in matches or namesakes if entry.kind != REGION]
    choices = _describe_choices(towns, namesakes)
    if not matches:
        problem = "is not in the table, which has only capitals and towns of over 50,000"
        remedy = _or_else(choices, "give its locator")
    elif len(towns) < len(matches):
        problem = "is a whole state or province"
        remedy = _or_else(choices, "name a town in it")
    else:
        problem = "could be several places"
        remedy = f"write {choices}"
    raise InputError(f"{quoted(text)} {problem}; {remedy}", input_name)


def nearest_towns(text: str) -> list[str]:
    """Return up to three names in the table that are spelled nearly like this one."""
    name, _ = _split_qualifiers(text)
    return nearest_names(search_key(name), _names_by_key(), _LEAST_LIKENESS)


def areas_with_code(code: str) -> list[str]:
    """Return the names of the country and the states that have this code, as CA or WA."""
    code = code.upper()
    names_by_area: dict[tuple[str, str], str] = {}
    for entry in (_parse_entry(line) for line in _lines() if f"\t{code}\t" in line):
        if entry.kind != TOWN and code == (entry.region or entry.country):
            names_by_area.setdefault((entry.country, entry.region), entry.name)
    return list(names_by_area.values())


@cache
def all_entries() -> list[Entry]:
    """Return the whole table."""
    return list(map(_parse_entry, _lines()))


@cache
def _lines() -> list[str]:
    table = shipped_path("towns", ".tsv")
    return table.read_text(encoding="utf-8").splitlines()[1:]


@cache
def _names_by_key() -> dict[str, str]:
    return {_line_key(line): line.partition("\t")[0] for line in reversed(_lines())}


def _line_key(line: str) -> str:
    return search_key(line.partition("\t")[0])


def _entries_named(name: str) -> list[Entry]:
    """Return the entries of a name, the largest first."""
    key = search_key(name[:_LONGEST_NAME])
    first = bisect_left(_lines(), key, key=_line_key)
    end = bisect_right(_lines(), key, lo=first, key=_line_key)
    return [_parse_entry(line) for line in _lines()[first:end]]


def _parse_entry(line: str) -> Entry:
    name, country, region, lat, lon, population, *kind = line.split("\t")
    return Entry(name, country, region, float(lat), float(lon), int(population), *kind)


def _split_qualifiers(text: str) -> tuple[str, list[str]]:
    """Split `Richmond/CA/US` or `Paris, FR` into the name and what says where it is."""
    name, *qualifiers = re.split(r"[/,]", text[:_LONGEST_NAME])
    return name, qualifiers


def _within(entries: Sequence[Entry], qualifiers: Sequence[str]) -> list[Entry]:
    """Return the entries that lie in every one of these countries and regions."""
    return [entry for entry in entries if all(_lies_in(entry, area) for area in qualifiers)]


def _lies_in(entry: Entry, area: str) -> bool:
    """Return whether a town lies in a country or region, which is given by its code or name."""
    if entry.kind == REGION:
        return False
    code = search_key(area).upper()
    if code and code in (entry.country, entry.region):
        return True
    return any(
        whole.country == entry.country and whole.region in ("", entry.region)
        for whole in _entries_named(area)
        if whole.kind != TOWN
    )


def _winner(entries: Sequence[Entry]) -> Entry | None:
    """Return the first entry, if it is a place and far larger than any that lies elsewhere."""
    if not entries or entries[0].kind == REGION:
        return None
    largest = entries[0]
    rivals = [entry for entry in entries if (entry.lat, entry.lon) != (largest.lat, largest.lon)]
    if rivals and largest.population < _WINNING_RATIO * rivals[0].population:
        return None
    return largest


def _describe_choices(choices: Sequence[Entry], namesakes: Sequence[Entry]) -> str:
    """Return how to write each choice, with its population, or "" if there is none."""
    texts = [
        f"{_unique_spelling(entry, namesakes)} ({entry.population:,} people)"
        for entry in choices[:_MOST_CHOICES]
    ]
    if len(choices) > _MOST_CHOICES:
        texts.append(f"one of {len(choices) - _MOST_CHOICES} smaller")
    return one_of(texts) if texts else ""


def _unique_spelling(entry: Entry, namesakes: Sequence[Entry]) -> str:
    """Return a text that means this entry alone: its name with codes, or else its coordinates."""
    for qualifiers in ([entry.region], [entry.country], [entry.region, entry.country]):
        if _winner(_within(namesakes, qualifiers)) == entry:
            return "/".join([entry.name, *qualifiers])
    return f"{entry.lat:g},{entry.lon:g} for the one in {entry.country}"


def _or_else(choices: str, advice: str) -> str:
    if choices:
        return f"{advice}, or write {choices}"
    return advice
