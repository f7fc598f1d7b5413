"""Seeded properties of the readers.

Damaged input gives a result or a clear error, and spelling changes no value.
"""

import datetime
import random
from pathlib import Path

import pytest
from fuzz.targets import find_targets

from absorpcli.errors import AbsorpError
from absorpcli.inputs.values import parse, parse_place

TARGETS = find_targets()
PIECES = [
    *(bytes([byte]) for byte in b',;\t\n"#:-./([ 09eT\0\xff'),
    b"..",
    b"1e999",
    b"nan",
    b"9" * 30,
    "²٣".encode(),
    b"null",
]


def outcome(name, data):
    try:
        TARGETS[name].read(data)
    except AbsorpError as error:
        return "error" if 0 < len(str(error)) < 2000 else "an unclear error"
    return "result"


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", TARGETS)
def test_damaged_input_gives_a_result_or_a_clear_error(name):
    draw = random.Random(name)
    outcomes = set()
    for _ in range(TARGETS[name].rounds):
        data = bytearray(draw.choice(TARGETS[name].seeds))
        for _ in range(draw.randint(1, 3)):
            at = draw.randrange(len(data) + 1)
            data[at : at + draw.choice([0, 1, 1, 3])] = draw.choice([b"", *PIECES])
        outcomes.add(outcome(name, bytes(data)))
    assert outcomes == {"result", "error"}


LAYOUTS = {
    "date": [
        "%Y-%m-%dT%H:%M",
        "%Y-%m-%d %H:%M:%SZ",
        "%d.%m.%Y %H:%M",
        "%d %b %Y %I:%M %p",
        "%Y%m%d%H%M",
    ],
    "Date (dd/mm/yyyy),Time": ["%d/%m/%Y,%H%M", "%d/%m/%y,%H:%M:%S"],
    "Date (mm/dd/yy),Time,AM/PM": ["%m/%d/%y,%I:%M,%p"],
    "Year,DOY,Hour,Min": ["%Y,%j,%H,%M"],
}


@pytest.mark.parametrize(
    ("header", "layout"),
    [(header, each) for header, layouts in LAYOUTS.items() for each in layouts],
)
def test_a_moment_is_the_same_however_it_is_written(cli, header, layout):
    draw = random.Random(layout)
    moments = [
        datetime.datetime(1960, 1, 1) + datetime.timedelta(minutes=draw.randrange(40_000_000))
        for _ in range(200)
    ]
    Path("in.csv").write_text(
        "\n".join([header, *(moment.strftime(layout) for moment in moments), ""])
    )
    rows = cli("predict --input in.csv --at 0,0 --rz 0 --full --format csv --output o.csv")
    assert rows == (0, "", "")
    expected = [
        cli(f"predict --at 0,0 --rz 0 --date {moment:%Y-%m-%dT%H:%M}").column("cos_chi")[0]
        for moment in moments[:10]
    ]
    assert cli("predict --input o.csv").column("cos_chi")[:10] == expected


def test_places_and_numbers_come_back():
    draw = random.Random(4)
    for _ in range(500):
        lat, lon, khz = (
            round(draw.uniform(-90, 90), 3),
            round(draw.uniform(-180, 180), 3),
            draw.randint(1000, 30_000),
        )
        assert parse_place("at", f"{abs(lat)}°{'NS'[lat < 0]}, {abs(lon)} {'ew'[lon < 0]}") == (
            lat,
            lon,
        )
        assert parse("freq_mhz", f"{khz} kHz") == parse("freq_mhz", f"{khz}000Hz") == khz / 1000
