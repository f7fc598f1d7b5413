"""The local copy of ionosonde readings. Downloads go only to the test's own loopback server."""

import json
import shutil
import time
from pathlib import Path

import pytest
from helpers import NOW, ROOT, loopback, reply

COPY = Path("cache/sondes.json")
LINK = "link --at 50,5 --distance 300 --freq 3.6 --rz 80 --date now"


@pytest.fixture(autouse=True)
def _no_pauses(monkeypatch):
    monkeypatch.setattr("absorpcli.store.download.PAUSES_S", (0.01, 0.01))


def entry(taken, fof2_mhz, latitude="50", confidence=90):
    station = {"code": f"N{latitude}", "name": "Example", "latitude": latitude, "longitude": "355"}
    return {"time": taken, "fof2": fof2_mhz, "cs": confidence, "station": station}


def update(cli, feed, status=200):
    """Run the update against a mirror that has this feed, as entries or as bytes."""
    stations = feed if isinstance(feed, bytes) else json.dumps(feed).encode()

    def answer(handler, body):
        if handler.path.endswith("/api/stations.json"):
            reply(handler, stations, status)
        else:
            reply(handler, body)

    with loopback(answer) as url:
        return cli(f"weather update --sondes --url {url}")


def stored_mhz():
    stations = json.loads(COPY.read_text())["stations"]
    return [[mhz for _, mhz in station["readings"]] for station in stations]


def test_updates_build_up_a_week(cli, monkeypatch):
    assert update(cli, [entry("2026-12-14T00:00:00", 3)]) == (0, "", "")
    update(cli, [entry("2026-12-21T06:00:00", 4)])
    update(cli, [entry("2026-12-21T06:15:00", 5), entry("2026-12-21T05:00:00", 6, "40")])
    update(cli, [entry("2026-12-21T06:15:00", 5)])
    assert stored_mhz() == [[3, 5], [6]]
    assert "sondes" in cli(f"{LINK} --sondes latest").column("note")[0]

    monkeypatch.setattr(time, "time", lambda: NOW + 86400)
    update(cli, [entry("2026-12-22T06:00:00", 7)])
    assert stored_mhz() == [[5, 7], [6]]


def test_what_an_update_leaves_out_is_counted(cli):
    feed = [
        entry("2026-12-21T06:15:00", 5),
        entry("2021-08-22T23:00:00", 5, "40"),
        entry("2026-12-21T06:15:00", None, "30"),
        entry("2026-12-21T06:15:00", 5, "20", confidence=10),
        entry("2026-12-21T07:31:00", 5, "10"),
    ]
    assert update(cli, feed) == (0, "", "")
    shown = " ".join(cli("weather show --format table").out.split())
    assert "Example (N50) 50.0 -5.0 5.00 15 min 1 " in shown and "N40" not in shown
    assert "1 without a value, 1 impossible, 1 with a confidence under 50, 1 over 7 days" in shown


def test_the_csv_of_weather_show_keeps_its_columns(cli):
    update(cli, [entry("2026-12-21T06:15:00", 5)])
    header, _ = cli("weather show").out.splitlines()
    assert header == "date,hour,utc_offset,xray_wm2,protons_pfu,kp,xray_class,note"


@pytest.mark.parametrize(
    ("feed", "status", "words"),
    [
        (b"", 404, "404"),
        (b'[{"time": "2026-12-21T06', 200, "cut off"),
        (b"<html>Please log in</html>", 200, "not KC2G's"),
        (b"[]", 200, "not KC2G's"),
        ([entry("21.12.2026 06:15", 5)], 200, "possible time"),
        (b"[" + b" " * 6_000_000, 200, "5 MB"),
    ],
    ids=range(6),
)
def test_a_failed_download_leaves_the_copy_as_it_was(cli, feed, status, words):
    update(cli, [entry("2026-12-21T06:15:00", 5)])
    before = COPY.read_bytes()
    assert update(cli, feed, status).refused("stations.json", words, "unchanged", status=1)
    assert COPY.read_bytes() == before


def test_the_feed_is_fetched_only_on_request_and_even_if_noaas_fail(cli):
    def answer(handler, body):
        reply(handler, body, 200 if handler.path.endswith("stations.json") else 404)

    with loopback(answer) as url:
        assert cli(f"weather update --url {url}").status == 1
        assert not COPY.exists()
        assert cli(f"weather update --sondes --url {url}").refused("X-rays", "saved", status=1)
    assert len(cli("weather show --sondes latest").rows) == 2


def test_a_feed_of_too_many_stations_leaves_a_copy_that_opens(cli):
    feed = [entry("2026-12-21T06:15:00", 5, str(number / 10)) for number in range(600)]
    update(cli, feed)
    assert len(cli("weather show --sondes latest").rows) == 500


def test_a_missing_or_damaged_copy(cli):
    assert cli(f"{LINK} --sondes latest").refused("weather update --sondes", status=1)
    update(cli, [entry("2026-12-21T06:15:00", 5)])
    whole = COPY.read_text()
    for damaged in whole[:-9], whole.replace("5.0]", "-5.0]"), whole.replace('"lat"', '"x"'):
        COPY.write_text(damaged)
        assert cli(f"{LINK} --sondes latest").refused("sondes.json", "damaged", status=1)
        assert "damaged" in cli("weather show --format table").out
    assert update(cli, [entry("2026-12-21T06:15:00", 6)]) == (0, "", "")
    assert stored_mhz() == [[6]]


def test_a_stored_copy_of_format_1_opens_whole(cli):
    COPY.parent.mkdir()
    shutil.copy(ROOT / "tests/stored/sondes.json", COPY)
    assert cli("weather show --sondes latest").out.splitlines() == [
        "station,lat,lon,time,age_h,fof2_mhz,readings_used,note",
        "Example North (XX001),50.1,4.6,2026-12-21T06:15:00Z,0.25,3.13,2,",
        "Example South (XX002),-34,-58.5,2026-12-20T06:30:00Z,24,7.50,1,",
    ]
    assert "2 over 7 days old" in " ".join(cli("weather show --format table").out.split())
