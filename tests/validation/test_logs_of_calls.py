"""A real Cabrillo log, and a real day of the Reverse Beacon Network, with their calls replaced."""

import csv
import io
from pathlib import Path

import pytest
from validation.figures import DATA

import absorpcli

pytestmark = pytest.mark.skipif(DATA is None, reason="ABSORPCLI_VALIDATION_DATA is not set")


def test_every_contact_of_a_sweepstakes_is_placed(cli):
    result = cli(f"link --input {Path(DATA, 'calls', 'sweepstakes.log')} --rz 100")
    rows = list(csv.DictReader(io.StringIO(result.out)))
    assert (len(rows), result.err) == (180, "")
    assert {(row["tx_lat"], row["tx_lon"], row["power_w"]) for row in rows} == {
        ("30.5", "-95", "5")
    }
    assert all("rough_place" in row["note"] for row in rows)


def test_a_day_of_the_rbn_with_its_nodes():
    files = [Path(DATA, "calls", name) for name in ("rbn_2017-07-03.csv.gz", "rbn_nodes.txt")]
    spots = absorpcli.spots(files, call="DK1HZAG", tx="JO62").each
    assert (len(spots["rx_call"]), len(set(spots["rx_call"]))) == (768, 77)
    pairs = zip(spots["rx_call"], spots["note"], strict=True)
    assert len({call for call, note in pairs if "rough_place" not in note}) == 34
