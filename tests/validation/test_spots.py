"""Two real WSPR logs against offsets that were worked out apart from this program."""

from pathlib import Path

import numpy as np
import pytest
from validation.figures import DATA, table

import absorpcli

pytestmark = pytest.mark.skipif(DATA is None, reason="ABSORPCLI_VALIDATION_DATA is not set")

ARCHIVE = "archive_3_bands.csv.gz"
DECODES = "ALL_WSPR_160m.txt.gz"
RZ = {ARCHIVE: 9, DECODES: 18}
# By band: spots, used spots, stations, offset and spread.
EXPECTED = {
    ARCHIVE: {
        "80m": (5672, 3037, 29, -9.3, 8.5),
        "40m": (29_571, 12_961, 298, -3.8, 8.4),
        "20m": (10_203, 1794, 59, -8.0, 4.9),
        "15m": (1, 0, 0, np.nan, np.nan),
        "10m": (85, 0, 0, np.nan, np.nan),
    },
    DECODES: {"160m": (7053, 6170, 66, -17.8, 9.7)},
}
TOLERANCE_DB = 0.5


def scored(name, rx="JO20", **keywords):
    return absorpcli.spots(DATA / "spots" / name, rx=rx, rz=RZ[name], **keywords)


def tables():
    """Yield the table of docs/accuracy.md."""
    rows = []
    for name, bands in EXPECTED.items():
        scores = scored(name)
        for row in np.flatnonzero(scores.stations):
            band = scores.band[row]
            counts = (scores.spots[row], scores.used[row], scores.stations[row])
            decibels = (scores.offset_db[row], bands[band][3], scores.spread_db[row])
            rows.append([band, *(f"{n:,}" for n in counts), *(f"{db:.1f}" for db in decibels)])
    header = ["Band", "Spots", "Used", "Stations", "Offset (dB)", "Reference (dB)", "Spread (dB)"]
    yield table(header, rows)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_offsets_of_a_real_log(name):
    scores = scored(name)
    spots, used, stations, offset_db, spread_db = np.array(list(EXPECTED[name].values())).T
    assert (scores.band.tolist(), scores.skipped) == (list(EXPECTED[name]), {})
    assert scores.spots.tolist() == spots.tolist()
    assert scores.used == pytest.approx(used, rel=0.01)
    assert scores.stations == pytest.approx(stations, abs=1)
    assert scores.offset_db == pytest.approx(offset_db, abs=TOLERANCE_DB, nan_ok=True)
    assert scores.spread_db == pytest.approx(spread_db, abs=TOLERANCE_DB, nan_ok=True)


@pytest.mark.parametrize("name", EXPECTED)
def test_a_saved_station_changes_link_by_its_offsets(cli, name):
    def snr_db(tx, rx):
        bands = ["160m", "80m", "40m", "30m", "20m", "15m", "10m"]
        link = absorpcli.link(tx=tx, rx=rx, month=10, hour=20, rz=50, freq_mhz=bands)
        return dict(zip(bands, link.snr_db, strict=True))

    assert cli("station save home --at JO20").status == 0
    hearing_db = snr_db("IO91", "home")
    sending_db = snr_db("home", "IO91")
    scores = scored(name, rx="home", save=True)
    offsets_db = dict(zip(scores.band, np.nan_to_num(scores.offset_db), strict=True))
    expected_db = {band: db + offsets_db.get(band, 0) for band, db in hearing_db.items()}
    assert snr_db("IO91", "home") == pytest.approx(expected_db, abs=0.051)
    assert snr_db("home", "IO91") == sending_db

    [file] = Path("config").rglob("*.yaml")
    saved_once = file.read_bytes()
    assert scored(name, rx="home", save=True).saved_db == scores.saved_db
    assert file.read_bytes() == saved_once
