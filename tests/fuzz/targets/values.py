"""Headings, dates, places and numbers."""

import contextlib

from absorpcli.batches.sweep import Sweep
from absorpcli.errors import AbsorpError, AdviceList
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.times import parse_date
from absorpcli.logs.headings import hinted, read_heading

from . import Target

OPTIONS = [name for name, quantity in QUANTITIES.items() if quantity.metavar]
TEXTS = [
    "1978-04-15T12:30+05:30",
    "15 Apr 78",
    "8..17/0:30",
    "33.9S,151.2E",
    "32 15.5N 041 20.3W",
    "IO91wm",
    "80m..10m/band",
    "23dBm",
]


def values(data):
    """The first byte picks the option."""
    option = OPTIONS[data[0] % len(OPTIONS) if data else 0]
    text = data[1:].decode(errors="replace")
    hinted(read_heading(text))
    with contextlib.suppress(AbsorpError):
        parse_date(text, today=0, serial=True)
    Sweep({option: [text]}, 0, AdviceList()).first()


SEEDS = [bytes([number]) + text.encode() for number in range(len(OPTIONS)) for text in TEXTS]
TARGETS = {"values": Target(values, SEEDS, rounds=3000)}
