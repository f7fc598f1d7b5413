"""Users' own tables, as cases and as observations."""

import contextlib

import absorpcli
from absorpcli.batches.batch import Job
from absorpcli.batches.file_cases import FileCases
from absorpcli.batches.sweep import Sweep
from absorpcli.engine.settings import load_settings
from absorpcli.errors import AbsorpError, AdviceList
from absorpcli.logs.cases import open_cases
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.observations import read_observations

from . import TESTS, Target, saved

RUNS = [
    ("predict", {"rz": ["50"]}, FileOptions()),
    ("window", {"tx": ["JO62"], "hour": ["12"]}, FileOptions()),
    ("link", {"tx": ["JO62"], "hour": ["12"], "power_w": ["5"]}, FileOptions(skip_bad_rows=True)),
]


def logs(data):
    path = saved(data)
    for command, texts, reading in RUNS:
        with contextlib.suppress(AbsorpError):
            job = Job(command, load_settings())
            sweep = Sweep(texts, 0, AdviceList())
            file = open_cases(path, command, job.settings, sweep.first(), reading)
            list(FileCases(job, sweep, file, as_csv=True))
    with contextlib.suppress(AbsorpError):
        read_observations([path], {}, FileOptions(), AdviceList(), level="Vpk")
    absorpcli.compare(path, at="52,5", freq_mhz=3.6, rz=50, model="p533")


SEEDS = [path.read_bytes() for path in sorted((TESTS / "logs/inputs").iterdir())]
TARGETS = {"logs": Target(logs, SEEDS, rounds=150)}
