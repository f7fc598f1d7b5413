"""Made-up logs in the named formats, and a way to read them."""

import math
from pathlib import Path

import numpy as np

from absorpcli.logs.formats import recognise
from absorpcli.logs.formats.spot_log import SpotLog

SAMPLES = Path(__file__).parent / "logs" / "formats" / "samples"


def sample(name):
    return (SAMPLES / name).read_text()


def read(text, *, piece=None, call=None, needs_snr=False, **options):
    """Return a text's spots as lists by column, and the skipped rows."""
    piece = piece or len(text)
    pieces = [text[at : at + piece] for at in range(0, len(text), piece)]
    options = {name: np.array([value]) for name, value in options.items()}
    log = SpotLog("log", recognise(text), pieces, options, call, needs_snr)
    columns = {}
    for block in log.blocks():
        for name, values in block.items():
            columns.setdefault(name, []).extend(values.tolist())
    if columns:
        columns["date"] = list(map(str, columns["date"]))
        columns["measured_db"] = [None if math.isnan(db) else db for db in columns["measured_db"]]
        for end in ("tx", "rx"):
            columns[end] = list(zip(columns[f"{end}_lat"], columns[f"{end}_lon"], strict=True))
    return columns, dict(log.skipped)


def adif(**changes):
    """Return a record of a contact; a change to None leaves that field out."""
    values = {
        "call": "N0ONE",
        "gridsquare": "EM87",
        "mode": "FT8",
        "qso_date": "20230407",
        "time_on": "1859",
        "freq": "21.076",
        "my_gridsquare": "CN85",
        "rst_rcvd": "-11",
    } | changes
    tags = [f"<{name}:{len(text)}>{text} " for name, text in values.items() if text is not None]
    return "".join(tags) + "<eor>\n"
