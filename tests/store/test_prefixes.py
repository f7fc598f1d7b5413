"""Calls, prefixes and entities, against what an operator knows of them."""

import random

import pytest

from absorpcli.errors import InputError
from absorpcli.store import prefixes
from absorpcli.store.prefixes import (
    AmbiguousCall,
    CallAtSea,
    UnknownCall,
    UnplacedCall,
    find_call,
    find_entity,
    place_of_call,
)

CALLS = {
    "Japan": "JA1XYZ ja1xyz 7K1XYZ JA1XYZ/P JA1XYZ/QRP JA1XYZ/3 JA JA1 JP",
    "Germany": "DL1XYZ/M DL1XYZ/A DL1XYZ/B DL1XYZ/LH DL1XYZ-10 DL1XYZ-# DL1XYZ-2-# DL1XYZ/70",
    "Canary Islands": "EA8 EA8/DL1XYZ DL1XYZ/EA8 EA8/DL1XYZ/P EA1XYZ/8",
    "Hawaii": "KH6 W1XYZ/KH6 WH7XYZ",
    "Alaska": "KL7 kl7 KL7XYZ",
    "Anguilla": "K1A/VP2E",
    "Scotland": "MM/W1XYZ MM0XYZ",
    "US call area 6": "W6 WB6 K6XYZ AA6XY W1XYZ/6 KH6XYZ/6",
    "US call area 4": "KG4X KG4XYZ KG1XYZ/4",
    "central United States": "AH0AM",  # a whole call, which the country file has in CQ zone 4
    "Guantanamo Bay": "KG4 KG4XY",
    "Ontario": "VE3 VA3XYZ",
    "Newfoundland": "VO1XYZ",
    "Yukon": "VY1XYZ",
    "Western Australia": "VK6XYZ",
    "Lord Howe Island": "VK9L VK9LXY",
    "Christmas Island": "VK9X",
    "Heard Island": "VK0H VK0EK",
    "Antarctica": "CE9",
    "United Nations HQ": "4U1UN 4U1UN/P",
    "European Russia": "UA3XYZ UA9FXY",
    "the Urals and western Siberia": "RA9 UA9CXY R8XYZ/9 UA3XYZ/9",
    "eastern Siberia and the Far East": "UA0ZXY",
}


@pytest.mark.parametrize("name", CALLS)
def test_a_call_is_in_its_area(name):
    calls = CALLS[name].split()
    assert {call: place_of_call(call).name for call in calls} == dict.fromkeys(calls, name)
    assert list(map(find_call, calls)) == list(map(place_of_call, calls))


@pytest.mark.parametrize(
    ("call", "south", "west", "north", "east"),
    [
        ("JA1XYZ", 31, 130, 45, 146),
        ("EA8", 27, -19, 30, -13),
        ("W6", 32, -124, 42, -114),
        ("W1", 41, -74, 47, -67),
        ("VE7", 48, -130, 60, -114),
        ("VK6", -35, 113, -14, 129),
        ("UA0ZXY", 43, 90, 70, 180),
    ],
)
def test_the_point_lies_within_the_area(call, south, west, north, east):
    area = place_of_call(call)
    assert south < area.lat < north and west < area.lon < east


@pytest.mark.parametrize(
    ("call", "state", "name"),
    [
        ("W1XYZ", "tx", "Texas"),
        ("KL7XYZ", "FL", "Florida"),
        ("W1XYZ", "HI", "Hawaii"),
        ("VK2XYZ", "WA", "Western Australia"),
        ("VE3XYZ", "NT", "Northwest Territories"),
        ("W1XYZ/6", "CT", "US call area 6"),
        ("W1XYZ", "ZZ", "US call area 1"),
        ("PY2XYZ", "PA", "Brazil"),
    ],
)
def test_a_state_counts_at_home(call, state, name):
    assert place_of_call(call, state).name == name


@pytest.mark.parametrize(
    ("calls", "kind", "words"),
    [
        ("W1XYZ/MM EA8/W1XYZ/MM W1XYZ/AM", CallAtSea, "write its locator"),
        ("3Y0 3Y0XYZ", AmbiguousCall, "Bouvet, Peter 1 Island or Antarctica"),
        ("VK0 VK0XYZ", AmbiguousCall, "Heard Island or Macquarie Island"),
        ("Q1XYZ", UnknownCall, "no country has the prefix"),
        ("Lisbon VERSION N/A 599 =4U1UN /W1XYZ W1<XYZ> F/G/W1XYZ", UnknownCall, "is not a call"),
    ],
)
def test_a_call_without_a_place_says_why(calls, kind, words):
    for call in calls.split():
        with pytest.raises(kind, match=words):
            place_of_call(call)


@pytest.mark.parametrize(
    "text", ["Lisbonn", "N/A", "NA", "FT8", "40m", "home2", "N42", "IO911", ""]
)
def test_other_text_is_no_call(text):
    assert find_call(text) is None


@pytest.mark.parametrize("text", ["JN5", "FM1", "KN3", "IO91w", "IO91wmx", "IO91wm5a"])
def test_a_broken_locator_is_a_call_only_in_a_field_for_calls(text):
    with pytest.raises(InputError, match="write a locator"):
        find_call(text)
    assert place_of_call(text).name


@pytest.mark.parametrize(
    ("text", "readings"), [("US", "Ukraine.*United States"), ("ca", "Chile.*California or Canada")]
)
def test_a_prefix_that_is_also_a_code_gets_both_readings(text, readings):
    with pytest.raises(InputError, match=readings):
        find_call(text)


def test_entities_by_name():
    assert find_entity("bouvet island") == find_entity("Bouvet") == place_of_call("3Y/LB5SH")
    assert find_entity("Andaman and Nicobar Islands") == find_entity("Andaman") == find_call("VU4")
    assert find_entity("Island") is None
    assert all(find_entity(area.name) == area for area in prefixes._table().entities)


def test_any_text_gives_a_place_or_a_clear_error():
    pieces = ["W", "KG4", "VK", "3Y", "0", "6", "XY", "/", "/", "MM", "P", "-", "#", "=", "é", "²"]
    chance = random.Random(1)
    placed = 0
    for _ in range(5000):
        text = "".join(chance.choices(pieces, k=chance.randrange(7)))
        try:
            area = place_of_call(text)
        except UnplacedCall as error:
            assert len(error.problem) < 130
        else:
            placed += abs(area.lat) <= 90 and abs(area.lon) <= 180
    assert placed > 100
