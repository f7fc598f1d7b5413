"""Places by name: towns, countries and stations."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ROOT

from absorpcli.engine.places import WORLD_TOWNS, is_place_name, resolve_place, resolve_places
from absorpcli.errors import InputError
from absorpcli.store.station_file import Station, save_station, station_path
from absorpcli.store.towns import search_key

TABLE = ROOT / "coefficients" / "towns.tsv"


@pytest.mark.parametrize(
    ("texts", "lat", "lon"),
    [
        (["Lisbon", "LISBON ", "Lisboa", "Portugal"], 38.7, -9.1),
        (["Japan", "tokyo"], 35.7, 139.7),
        (["Portland", "Portland/OR", "portland, oregon"], 45.5, -122.7),
        (["Portland/ME", "Portland, ME, USA"], 43.7, -70.3),
        (["Paris", "Paris/FR", "Paris, FR", "Paris, France"], 48.9, 2.3),
        (["São Paulo", "sao-paulo", "Sa\u0303o Paulo"], -23.5, -46.6),
        (["Łódź", "lodz"], 51.8, 19.5),
        (["London", "London/UK", "England"], 51.5, -0.1),
        (["London/ON", "London/CA"], 43.0, -81.2),
        (["St. Petersburg", "Saint Petersburg"], 59.9, 30.3),
        (["New York", "New York City", "New York, NY"], 40.7, -74.0),
        (["Luzern", "Lucerne"], 47.1, 8.3),
        (["München", "Muenchen", "Munich"], 48.1, 11.6),
        (["Vaduz", "Liechtenstein"], 47.1, 9.5),  # a small capital
        (["Singapore"], 1.3, 103.8),  # the town and the country are no rivals
        (["Jamaica"], 18.0, -76.8),
    ],
)
def test_a_name_gives_its_place(texts, lat, lon):
    columns = resolve_places("rx", texts)
    assert columns["rx_lat"] == pytest.approx([lat] * len(texts), abs=0.1)
    assert columns["rx_lon"] == pytest.approx([lon] * len(texts), abs=0.1)
    assert columns["rx_name"].tolist() == [text.strip() for text in texts]
    assert set(columns["rx_station"]) == {""}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Cambridge", "several places; write Cambridge/GB .*Cambridge/ON .*Cambridge/MA"),
        ("Hyderabad", "Hyderabad/IN .* or Hyderabad/PK"),  # one is not quite four times the other
        ("Richmond/CA", "Richmond/BC .* or Richmond/CA/US"),  # Canada, or California
        ("Paris/TX", "not in the table.*Paris/FR"),
        ("Florida", "a whole state.*Florida/CU"),
        ("Lisbom", "did you mean Lisbon"),
        ("Ambleside", "Only countries, capitals and towns of over 50,000"),
        ("NZ", "follows a slash"),  # what a list makes of Nelson, NZ
        ("IO8", "is not a place; write"),
        ("91,0", "outside -90 to 90"),
        ("", "is not a place"),
    ],
)
def test_a_doubtful_name_is_never_guessed(text, words):
    with pytest.raises(InputError, match=words) as refusal:
        resolve_places("tx", ["IO91", text])
    assert refusal.value.row == 1


@pytest.mark.parametrize("name", ["Springfield", "Victoria", "San Jose", "Suzhou", "Richmond"])
def test_each_choice_in_an_error_can_be_typed_back(name):
    with pytest.raises(InputError) as refusal:
        resolve_place("at", name)
    listed = refusal.value.problem.partition("write ")[2]
    choices = re.findall(r"(?:^|\), |\) or )(.+?)(?: for the one in ..)? \(", listed)
    assert len({resolve_place("at", choice)[:2] for choice in choices}) == len(choices) > 1


def test_coordinates_and_locators_have_no_name_columns():
    columns = resolve_places("at", ["10,20", "JJ00"])
    assert {name: column.tolist() for name, column in columns.items()} == {
        "lat": [10, 0.5],
        "lon": [20, 1],
    }


def test_a_station_comes_before_a_town():
    path = save_station(Station(station_path("paris"), "1,2"))
    assert resolve_place("tx", "Paris") == (1, 2, "Paris", str(path), "")
    assert resolve_place("tx", "Paris/FR").station == ""
    with pytest.raises(InputError, match="did you mean paris"):
        resolve_place("tx", "paris2")


def test_only_an_option_names_a_stations_file():
    path = save_station(Station(Path("club.yaml").absolute(), "1,2"))
    assert resolve_place("tx", "club.yaml") == (1, 2, "club", str(path), "")
    with pytest.raises(InputError, match="is not a place"):
        resolve_places("tx", ["club.yaml"], allow_file=False)


def test_names_are_told_from_other_text():
    assert all(map(is_place_name, ["Springfield", "Paris, FR", "japan"]))
    assert not any(map(is_place_name, ["K1ABC", "", "51,0", "north mast"]))


def test_the_world_towns_are_places():
    columns = resolve_places("rx", WORLD_TOWNS)
    assert len(set(columns["rx_lon"])) == 20


def test_the_table_is_small_and_sorted_for_bisection():
    assert TABLE.stat().st_size < 500_000
    rows = [line.split("\t") for line in TABLE.read_text(encoding="utf-8").splitlines()[1:]]
    order = [(search_key(row[0]), -int(row[5])) for row in rows]
    assert order == sorted(order)
    assert all(key.isascii() and key for key, _ in order)


def test_a_place_without_a_name_loads_neither_towns_nor_stations():
    script = (
        "import sys; from absorpcli.engine.places import resolve_places;"
        "resolve_places('tx', ['IO91', '1,2']);"
        "print([name for name in sys.modules if name.endswith(('towns', 'station_file'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", script]) == b"[]\n"
