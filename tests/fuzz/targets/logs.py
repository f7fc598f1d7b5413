"""Users' own tables, as cases and as observations."""

import contextlib

import absorpcli
from absorpcli.batches.batch import Job
from absorpcli.batches.file_cases import FileCases
from absorpcli.batches.sweep import Sweep
from absorpcli.engine.settings import Settings
from absorpcli.errors import AbsorpError
from absorpcli.logs.delimited import TextRows
from absorpcli.logs.detect_columns import FileOptions
from absorpcli.logs.observations import read_observations
from absorpcli.logs.reader import open_cases

from . import TESTS, Target, saved

RUNS = {"predict": {"rz": ["50"]}, "window": {"tx": ["JO62"], "hour": ["12"]}}


def logs(data):
    path = saved(data)
    for command, texts in RUNS.items():
        with contextlib.suppress(AbsorpError):
            job = Job(command, Settings())
            sweep = Sweep(texts, 0)
            rows = TextRows(path, FileOptions())
            file = open_cases(rows, command, job.settings, sweep.first(), FileOptions())
            list(FileCases(job, sweep, file, as_csv=True))
    with contextlib.suppress(AbsorpError):
        read_observations([path], {}, FileOptions(), level="Vpk")
    absorpcli.compare(path, at="52,5", freq_mhz=3.6, rz=50, model="p533")


SEEDS = [path.read_bytes() for path in sorted((TESTS / "logs/inputs").iterdir())]
TARGETS = {"logs": Target(logs, SEEDS, rounds=150)}
