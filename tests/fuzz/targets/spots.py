"""The named formats: each sample, damaged, and read as `--input` and as `spots` read it."""

import contextlib

import numpy as np

import absorpcli
from absorpcli.errors import AbsorpError
from absorpcli.logs.formats import recognise
from absorpcli.logs.formats.spot_rows import SpotRows
from absorpcli.store.files import read_text

from . import TESTS, Target, saved

SAMPLES = sorted((TESTS / "logs" / "formats" / "samples").iterdir())
FORMULA_STARTS = ("=", "+", "-", "@")


def named_format(data):
    """No call may start a formula, whatever the file holds."""
    text = read_text(saved(data), limit_bytes=10**6)
    if log_format := recognise(text):
        rows = SpotRows("log", log_format, [text[:50], text[50:]], {"rx": np.array("JO20")})
        for block in rows.blocks():
            calls = [*block.cells(2), *block.cells(3)]
            assert not any(call.startswith(FORMULA_STARTS) for call in calls)


def spots(data):
    path = saved(data)
    with contextlib.suppress(AbsorpError):
        absorpcli.spots(path, call="N0ONE", rx="JO20", rz=100, by="station,bearing")
    absorpcli.spots(path, rx="JO20", rz=100)


SEEDS = [sample.read_bytes() for sample in SAMPLES]
TARGETS = {
    "named_formats": Target(named_format, SEEDS, rounds=2000),
    "spots": Target(spots, SEEDS, rounds=100),
}
