"""Chunks on chunking."""

import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

import absorpcli
from absorpcli.engine import chunking


def test_results_come_in_order_and_errors_reach_the_caller(monkeypatch):
    monkeypatch.setattr(chunking, "usable_cores", lambda: 2)
    assert list(chunking.map_on_threads(abs, [-1, -2, -3])) == [1, 2, 3]
    with pytest.raises(TypeError):
        list(chunking.map_on_threads(abs, [-1, "text"]))


def test_a_run_on_threads_leaves_the_callers_cores_alone():
    seen = chunking.map_on_threads(lambda _: chunking.usable_cores(), range(4))
    assert [chunking.usable_cores()] * 4 == list(seen)


@pytest.mark.parametrize(("command", "size"), [("link", 15_000), ("window", 2500)])
def test_results_do_not_depend_on_the_number_of_threads(monkeypatch, command, size):
    random = np.random.default_rng(20)
    case = {
        "tx": "JO62",
        "rx_lat": random.uniform(-90, 90, size),
        "rx_lon": random.uniform(-180, 180, size),
        "date": random.integers(18_000, 19_000, size).astype("M8[D]"),
        "hour": random.uniform(0, 24, size),
        "freq_mhz": 14,
        "antenna": "dipole",
    }
    runs = []
    for cores in (1, 2):
        monkeypatch.setattr(chunking, "usable_cores", lambda cores=cores: cores)
        columns = getattr(absorpcli, command)(**case).columns
        runs.append({name: values.tolist() for name, values in columns.items()})
    assert repr(runs[0]) == repr(runs[1])


def test_no_further_chunk_starts_after_an_error(monkeypatch):
    monkeypatch.setattr(chunking, "usable_cores", lambda: 2)
    started = []
    has_failed = threading.Event()

    def compute(part, count):
        started.append(part["rz"][0])
        if part["rz"][0] == 0:
            raise absorpcli.InputError("the first chunk is bad")
        has_failed.wait()
        return {}

    with pytest.raises(absorpcli.InputError, match="the first chunk"):
        chunking.by_path({"month": np.ones(1), "rz": np.arange(100.0)}, 100, (), compute, 1)
    has_failed.set()
    assert len(started) <= 2


def test_ctrl_c_stops_a_run_on_threads():
    """The run would take many minutes."""
    script = (
        "import numpy, absorpcli\n"
        "absorpcli.window(tx='JO62', rx='FN20', month=1, hour=0, rz=0)\n"
        "print(flush=True)\n"
        "absorpcli.window(tx='0,0', rx='0,1', long_path=1, month=1, rz=0, wave='extraordinary',"
        " hour=numpy.linspace(0, 24, 500_000))"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as process:
        process.stdout.readline()
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        try:
            assert b"KeyboardInterrupt" in process.communicate(timeout=60)[1]
        finally:
            process.kill()
