"""Links beside those of the last release, without Kp and in a storm.

    python benchmarks/release.py [CHECKOUT]

Without a checkout of that release, git makes one. The times are the processor's, not the clock's.
"""

import os
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import ENVIRONMENT, report

ROOT = Path(__file__).resolve().parent.parent
REPEATS = 5
LIMITS = {"without Kp": 1.05, "with Kp 7": 1.5}

# Prints the seconds of one call, once a first one has loaded the maps.
RANDOM_PATHS = """
import sys, time, numpy as np, absorpcli
random = np.random.default_rng(0)
n = 40_000
cases = {"month": random.integers(1, 13, n), "hour": random.uniform(0, 24, n), "rz": 100}
cases["freq_mhz"] = random.uniform(2, 30, n)
for end in "tx", "rx":
    cases[f"{end}_lat"] = np.degrees(np.arcsin(random.uniform(-1, 1, n)))
    cases[f"{end}_lon"] = random.uniform(-180, 180, n)
if "--kp" in sys.argv:
    cases["kp"] = sys.argv[-1]
absorpcli.link(tx="IO91", rx="FN20", month=range(1, 13), hour=12, rz=100, freq_mhz=10)
start = time.process_time()
absorpcli.link(**cases)
print(time.process_time() - start)
"""
DAY = ("link", "--tx", "London", "--rx", "Seattle", "--date", "2024-05-11", "--rz", "100")
WORLD = ("map", "--tx", "JO62", "--date", "2024-05-11", "--hour", "12", "--rz", "100")


def last_release(folder):
    """Unpack the commit before the one that opened the changelog's newest section."""

    def git(*words):
        return subprocess.run(["git", "-C", ROOT, *words], capture_output=True, check=True).stdout

    heading = re.search(r"(?m)^## .*", (ROOT / "CHANGELOG.md").read_text())[0]
    opening = git("log", "--format=%H", "-S", heading, "--", "CHANGELOG.md").split()[-1].decode()
    checkout = folder / "release"
    checkout.mkdir(exist_ok=True)
    subprocess.run(["tar", "-x", "-C", checkout], input=git("archive", f"{opening}^"), check=True)
    return checkout


def python(checkout, *words):
    """Run Python on a checkout's package, and return what it prints."""
    variables = ENVIRONMENT | {"PYTHONPATH": str(checkout), "ABSORPCLI_CACHE_DIR": os.devnull}
    line = [sys.executable, "-P", *words]
    return subprocess.run(line, env=variables, stdout=subprocess.PIPE, check=True).stdout


def call_seconds(checkout, *words):
    return float(python(checkout, "-c", *words))


def command_seconds(checkout, *words):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    python(checkout, "-m", "absorpcli", *words)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure(folder, release=None):
    checkouts = (ROOT, release or last_release(folder))
    works = {
        "link on 40,000 random paths": (call_seconds, RANDOM_PATHS),
        "a day of link on ten bands": (command_seconds, *DAY),
        "a coverage map at 2 degrees": (command_seconds, *WORLD),
    }
    for work, (seconds, *words) in works.items():
        for (weather, limit), kp in zip(LIMITS.items(), [(), ("--kp", "7")], strict=True):
            # The two take turns, so that a busy moment hits them alike.
            times = [[seconds(each, *words, *kp) for each in checkouts] for _ in range(REPEATS)]
            ours_s, release_s = np.min(times, axis=0)
            report(f"{work}, {weather} (limit {limit})", ours_s, "the last release", release_s)


if __name__ == "__main__":
    release = Path(sys.argv[1]).resolve() if sys.argv[1:] else None
    if release and not (release / "absorpcli").is_dir():
        sys.exit(f"{release} is no checkout of absorpcli")
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(scratch), release)
