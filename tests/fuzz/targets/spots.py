"""The named formats: each sample, damaged, and read as `--input` and as `spots` read it."""

import contextlib

import numpy as np

import absorpcli
from absorpcli.errors import AbsorpError, AdviceList
from absorpcli.logs.formats import recognise
from absorpcli.logs.formats.spot_rows import SpotRows
from absorpcli.store.files import read_text

from . import TESTS, Target, saved

FOLDER = TESTS / "logs" / "formats" / "samples"
FORMULA_STARTS = ("=", "+", "-", "@")


def named_format(data):
    """No call may start a formula, whatever the file holds."""
    text = read_text(saved(data), limit_bytes=10**6)
    if log_format := recognise(text):
        options = {end: np.array("JO20") for end in log_format.reader.logger_ends[-1:]}
        rows = SpotRows("log", log_format, [text[:50], text[50:]], options, AdviceList())
        for block in rows.blocks():
            calls = [*block.cells(2), *block.cells(3)]
            assert not any(call.startswith(FORMULA_STARTS) for call in calls)


def spots(data):
    path = saved(data)
    with contextlib.suppress(AbsorpError):
        absorpcli.spots(path, call="N0ONE", rx="JO20", rz=100, by="station,bearing")
    absorpcli.spots(path, rx="JO20", rz=100)


def rbn_nodes(data):
    """A damaged list of nodes, beside a whole day."""
    absorpcli.spots([FOLDER / "rbn_day.csv", saved(data)], call="DL1ZZZZ", rz=100)


def seed(name):
    return [(FOLDER / name).read_bytes()]


SEEDS = [sample.read_bytes() for sample in sorted(FOLDER.iterdir())]
TARGETS = {
    "named_formats": Target(named_format, SEEDS, rounds=2000),
    "cabrillo": Target(named_format, seed("contest.cbr"), rounds=300),
    "js8call": Target(named_format, seed("js8call_ALL.TXT"), rounds=300),
    "rbn": Target(named_format, seed("rbn_day.csv"), rounds=300),
    "rbn_nodes": Target(rbn_nodes, [seed("rbn_nodes.txt")[0].partition(b"\n")[0]], rounds=40),
    "spots": Target(spots, SEEDS, rounds=100),
}
