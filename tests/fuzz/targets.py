"""The readers that this project wrote itself, each as a function of bytes. Only AbsorpError may come out of one."""

import contextlib
import tempfile
from pathlib import Path

import absorpcli
from absorpcli.batches.batch import Job
from absorpcli.batches.file_cases import FileCases
from absorpcli.batches.sweep import Sweep
from absorpcli.engine.settings import Settings
from absorpcli.errors import AbsorpError
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.times import parse_date
from absorpcli.logs.delimited import TextRows
from absorpcli.logs.detect_columns import FileOptions
from absorpcli.logs.headings import hinted, read_heading
from absorpcli.logs.observations import read_observations
from absorpcli.logs.reader import open_cases

ROOT = Path(__file__).parent.parent.parent
FOLDER = tempfile.TemporaryDirectory()
OPTIONS = [name for name, quantity in QUANTITIES.items() if quantity.metavar]


def saved(data):
    path = Path(FOLDER.name, "input")
    path.write_bytes(data)
    return path


def values(data):
    """Headings, dates, places and numbers. The first byte picks the option."""
    text = data[1:].decode(errors="replace")
    hinted(read_heading(text))
    with contextlib.suppress(AbsorpError):
        parse_date(text, today=0, serial=True)
    Sweep({OPTIONS[data[0] % len(OPTIONS) if data else 0]: [text]}, 0).first()


def logs(data):
    path = saved(data)
    for command, texts in ("predict", {"rz": ["50"]}), ("window", {"tx": ["JO62"], "hour": ["12"]}):
        with contextlib.suppress(AbsorpError):
            job, sweep = Job(command, Settings()), Sweep(texts, 0)
            list(
                FileCases(
                    job,
                    sweep,
                    open_cases(
                        TextRows(path, FileOptions()),
                        command,
                        job.setup,
                        sweep.first(),
                        FileOptions(),
                    ),
                    True,
                )
            )
    with contextlib.suppress(AbsorpError):
        read_observations([path], {}, FileOptions(), level="Vpk")
    absorpcli.compare(path, at="52,5", freq_mhz=3.6, rz=50, model="p533")


def sunspots(data):
    absorpcli.predict(date=["1978-04-15", "2027-01-01"], indices=saved(data))


def weather(data):
    absorpcli.predict(
        date="2026-12-21T06:30Z", at=["80,0", "55,-100"], rz=50, freq_mhz=10, weather=saved(data)
    )


def coefficients(data):
    absorpcli.oblique(
        coefficients=saved(data), month=[1, 4], hour=[[0], [12]], rz=100, distance_km=445, fv_mhz=2
    )


TARGETS = {each.__name__: each for each in (values, logs, sunspots, weather, coefficients)}
SEEDS = {
    "values": [
        bytes([number]) + text.encode()
        for number in range(len(OPTIONS))
        for text in (
            "1978-04-15T12:30+05:30",
            "15 Apr 78",
            "8..17/0:30",
            "33.9S,151.2E",
            "IO91wm",
            "80m..10m/band",
            "23dBm",
        )
    ],
    "logs": [path.read_bytes() for path in sorted((ROOT / "tests/logs/inputs").iterdir())],
    "sunspots": [
        b"1978;04;1978.288; 109.0; 7.4; 30;1\n1978 05  1978.371 :  119.0   1.5\n",
        b'[{"time-tag": "1978-04", "smoothed_ssn": 109}, {"time-tag": "2031-05", "predicted_ssn": 19}]',
    ],
    "weather": [
        b'[["time_tag","Kp"],["2026-12-21 06:00:00.000","5.00"]]',
        b'[{"time_tag": "2026-12-21T06:25:00Z", "flux": 1e-5, "energy": "0.1-0.8nm"}]',
        b'[{"time_tag": "2026-12-21T06:25Z", "flux": 20, "energy": ">=10 MeV"},'
        b'{"time_tag": "2026-12-21T06:25Z", "flux": 2.5, "energy": ">=50 MeV"}]',
    ],
    "coefficients": [(ROOT / "tests/stored/format1.yaml").read_bytes()],
}


def attempt(name, data):
    with contextlib.suppress(AbsorpError):
        TARGETS[name](data)
