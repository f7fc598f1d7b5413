"""Runs that change one file at the same time. Downloads go only to loopback servers."""

import json
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from helpers import loopback, reply

from absorpcli.cli.run_station import run_save
from absorpcli.errors import FileError
from absorpcli.fitting.spots.save import save_offsets
from absorpcli.store import sonde_copy, weather_feeds
from absorpcli.store.far_stations import FarStation, load_far_stations
from absorpcli.store.lock import locked
from absorpcli.store.station_file import load_station, station_path


@pytest.fixture
def at_once(monkeypatch):
    """Run some changes together, with writes so slow that without a lock all read before any."""
    replace = os.replace

    def slow_replace(draft, target):
        time.sleep(0.25)
        replace(draft, target)

    def run(*changes):
        monkeypatch.setattr(os, "replace", slow_replace)
        with ThreadPoolExecutor(len(changes)) as pool:
            for future in [pool.submit(change) for change in changes]:
                future.result()

    return run


def test_saves_of_a_station_and_of_its_offsets_are_all_kept(at_once):
    def offset(end, band, offset_db):
        by_band = {"band": np.array([band]), "offset_db": np.array([offset_db])}
        options = {f"{end}_station": np.array([str(station_path("home"))])}
        far_stations = {f"W1{end.upper()}": FarStation("FN42", "2026-01-01T00:00")}
        return partial(save_offsets, by_band, far_stations, options, end)

    run_save("home", {"at": "EN80"})
    at_once(
        partial(run_save, "home", {"power_w": "5"}),
        partial(run_save, "home", {"mode": "cw"}),
        offset("rx", "40m", -3.0),
        offset("tx", "20m", 2.0),
    )
    assert list(load_far_stations(station_path("home"))) == ["W1RX", "W1TX"]
    station = load_station("home")
    assert (station.power_w, station.mode) == (5, "cw")
    assert (station.hearing_offsets_db, station.sending_offsets_db) == ({"40m": -3}, {"20m": 2})


def test_two_updates_of_the_weather_are_both_kept(at_once):
    def only(feed):
        return lambda request, body: reply(request, body, 200 if feed in request.path else 404)

    with loopback(only("xrays")) as one, loopback(only("protons")) as other:
        at_once(*[partial(weather_feeds.update_copy, url, 10) for url in (one, other)])
    feeds = weather_feeds.read_copy().feeds
    assert (len(feeds["xray_wm2"]), len(feeds["protons_pfu"])) == (2, 2)


def test_two_updates_of_the_ionosondes_are_both_kept(at_once):
    def only(number):
        return lambda request, body: reply(request, json.dumps([json.loads(body)[number]]).encode())

    with loopback(only(0)) as one, loopback(only(1)) as other:
        at_once(*[partial(sonde_copy.update_copy, url, 10) for url in (one, other)])
    assert sorted(sonde_copy.read_copy().readings.fof2_mhz) == [3.1, 3.9]


def test_another_process_is_waited_for_and_its_lock_dies_with_it(monkeypatch):
    monkeypatch.setattr("absorpcli.store.lock.PATIENCE_S", 0.1)
    holder = """
import pathlib
from absorpcli.store.lock import locked
with locked(pathlib.Path("new/file")):
    print(flush=True)
    input()
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", holder], **pipes) as process:
        process.stdout.readline()
        with pytest.raises(FileError, match="another run"), locked(Path("new/file")):
            pass
        process.kill()
    with locked(Path("new/file")):
        pass
