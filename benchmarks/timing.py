"""Ways to time a job beside its baseline, and to weigh its memory."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

PROGRAM = str(Path(sys.executable).with_name("absorpcli"))
# Time what users get: cached bytecode and buffered output.
ENVIRONMENT = {
    k: v for k, v in os.environ.items() if k not in ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED")
}


def best_times(jobs, repeats):
    """The shortest time of each job. They take turns, so that a busy moment hits them alike."""
    times = np.empty((repeats, len(jobs)))
    for repeat, (number, job) in (
        (repeat, each) for repeat in range(repeats) for each in enumerate(jobs)
    ):
        start = time.perf_counter()
        job()
        times[repeat, number] = time.perf_counter() - start
    return times.min(axis=0)


def command(*words, **variables):
    return lambda: subprocess.run(
        words, stdout=subprocess.DEVNULL, env=ENVIRONMENT | variables, check=True
    )


def peak_mb(folder, *words):
    command(shutil.which("time"), "-f", "%M", "-o", folder / "peak", *words)()
    return int((folder / "peak").read_text()) * 1024 / 1e6


def report(work, seconds, baseline, baseline_seconds):
    print(
        f"{work}: {seconds / baseline_seconds:.2f}x {baseline} ({seconds:.3f} s against "
        f"{baseline_seconds:.3f} s)"
    )


def write_csv(path, header, row_format, make_columns, rows):
    with open(path, "w") as file:
        file.write(header + "\n")
        for count in [100_000] * (rows // 100_000 - 1) + [
            99_999
        ]:  # with the header, that many lines
            file.writelines(
                row_format % row
                for row in zip(*(c.tolist() for c in make_columns(count)), strict=True)
            )
    return path
