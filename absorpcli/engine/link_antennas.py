"""The antennas of some links: from the columns that name them to their patterns and headings."""

from collections.abc import Iterator

import numpy as np

from absorpcli.arrays import Array, Columns, distinct
from absorpcli.engine.build_cases import path_track
from absorpcli.errors import Advice
from absorpcli.inputs.antennas import Antenna, parse_antenna
from absorpcli.models.antenna_patterns import Pattern
from absorpcli.models.end_antennas import EndAntennas
from absorpcli.models.rays.records import Antennas
from absorpcli.physics.geometry import bearing_deg
from absorpcli.store.pattern_files import load_pattern


def link_antennas(given: Columns, size: int) -> Antennas:
    """Return the antennas at both ends of `size` paths."""
    return Antennas(tx=_end_antennas("tx", given, size), rx=_end_antennas("rx", given, size))


def antenna_advice(given: Columns, freq_mhz: Array) -> Iterator[Advice]:
    """Yield the warnings that the cases' antennas earn on the cases' frequencies."""
    for end in ("tx", "rx"):
        antennas, patterns, index = _distinct_antennas(end, given)
        index, used_mhz = np.broadcast_arrays(index, freq_mhz)
        for number, pattern in enumerate(patterns):
            yield from pattern.advice(used_mhz[index == number] if len(antennas) > 1 else used_mhz)


def _end_antennas(end: str, given: Columns, size: int) -> EndAntennas:
    """An antenna without a heading faces the other end, and so does any on a path without ends."""
    antennas, patterns, index = _distinct_antennas(end, given)
    headings_deg = np.array([antenna.heading_deg for antenna in antennas], float)  # NaN for none
    off_beam_deg = np.zeros(1)
    if "tx_lat" in given and not np.isnan(headings_deg).all():
        off_beam_deg = np.nan_to_num(_bearing_from(end, given) - headings_deg[index])
    return EndAntennas(patterns, np.broadcast_to(index, size), np.broadcast_to(off_beam_deg, size))


def _distinct_antennas(end: str, given: Columns) -> tuple[list[Antenna], list[Pattern], Array]:
    """Return each distinct antenna over its ground, their patterns, and each case's by number."""
    texts, grounds = np.broadcast_arrays(given[f"{end}_antenna"], given["ground"])
    pairs, index = distinct(list(zip(texts.tolist(), grounds.tolist(), strict=True)))
    antennas = [parse_antenna(text, name=f"{end}_antenna") for text, _ in pairs]
    patterns = list(map(load_pattern, antennas, [ground for _, ground in pairs]))
    return antennas, patterns, index


def _bearing_from(end: str, given: Columns) -> Array:
    """Return the bearing in which the path leaves this end."""
    if end == "tx":
        return given["bearing_deg"]
    track = path_track(given)
    back = track._replace(east=-track.east, north=-track.north)
    return bearing_deg(back, given["rx_lat"], given["rx_lon"])
