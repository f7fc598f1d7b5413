"""An antenna's pattern, built in or from a file. A file's format is known by its content."""

import contextlib
import os
import re
import threading
from functools import lru_cache

from absorpcli.errors import InputError
from absorpcli.inputs.antennas import Antenna
from absorpcli.models.antenna_patterns import (
    GainTable,
    IsotropicPattern,
    ModelledPattern,
    Pattern,
    TabulatedPattern,
)

LIMIT_BYTES = 20_000_000
_READING = threading.Lock()  # a pipe can be read only once, so threads take turns
# A row of a few bare numbers, such as two angles and a gain. VOACAP's rows have ten.
_TABLE_ROW = r"(?:[-+.0-9eE]+[\s,;]+){1,7}[-+.0-9eE]+[,;]?"
_SAMPLED_LINES = 20


def load_pattern(antenna: Antenna, ground: str) -> Pattern:
    """Return an antenna's pattern, over its own ground or else over `ground`.

    The heading is not part of a pattern. A file is read again only if it has changed.
    """
    if antenna.file:
        with _READING:
            has_heading = antenna.heading_deg is not None
            return _file_pattern(antenna.file, _version(antenna.file), has_heading)
    if antenna.kind == "isotropic":
        return IsotropicPattern()
    bare_antenna = antenna._replace(heading_deg=None, ground=None)
    return _modelled_pattern(bare_antenna, antenna.ground or ground)


@lru_cache(maxsize=1024)  # a schedule has some hundreds of curtains
def _modelled_pattern(antenna: Antenna, ground: str) -> Pattern:
    return ModelledPattern(antenna, ground)


def _version(path: str) -> tuple[int, ...]:
    """Return what tells one state of a file from another. A pipe has only its identity."""
    with contextlib.suppress(OSError):
        status = os.stat(path)
        if os.path.isfile(path):
            return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns
        return status.st_dev, status.st_ino
    return ()


@lru_cache(maxsize=32)
def _file_pattern(path: str, version: tuple[int, ...], has_heading: bool) -> Pattern:
    """Return a file's pattern. `version` only keeps the cache fresh."""
    table = _read_table(path, version)
    if has_heading and len(table.azimuth_deg) == 1:
        warning = "has the same gain all round, so its heading changes nothing"
        table = table._replace(warnings=[*table.warnings, warning])
    return TabulatedPattern(table, path)


@lru_cache(maxsize=32)
def _read_table(path: str, version: tuple[int, ...]) -> GainTable:
    from absorpcli.store import nec_output, voacap_antenna
    from absorpcli.store.files import read_text, without_remarks

    text = read_text(path, LIMIT_BYTES)
    if not text.strip():
        raise InputError(f"{path} is empty")
    if nec_output.is_nec_output(text):
        return nec_output.parse_nec_output(without_remarks(text), path)
    if _is_plain_table(text):
        raise InputError(
            f"{path} is a plain table of numbers, whose angles and gains could be meant in several "
            "ways; save the pattern as VOACAP's type 13, or give NEC-2's output"
        )
    if voacap_antenna.is_voacap_antenna(text):
        return voacap_antenna.parse_voacap_antenna(text, path)
    if nec_output.is_nec_input(text):
        raise InputError(
            f"{path} is NEC's input and holds no pattern; run NEC, and give its output"
        )
    raise InputError(
        f"{path} is not an antenna pattern: expected VOACAP's type 0, 11, 13 or 14, or NEC-2's "
        "output"
    )


def _is_plain_table(text: str) -> bool:
    """Return whether most of the first lines are short rows of numbers, as modellers export."""
    lines = [line.strip() for line in text.split("\n", _SAMPLED_LINES)[:_SAMPLED_LINES]]
    rows = [line for line in lines if re.fullmatch(_TABLE_ROW, line)]
    return len(rows) > len(lines) / 2
