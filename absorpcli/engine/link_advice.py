"""What a link's antennas and their ground give cause to warn of."""

from collections.abc import Iterator

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.link_budget import distinct_antennas
from absorpcli.errors import Advice

BOATS_WITHIN_KM = 1000  # further apart, the ground wave hardly counts even at sea


def antenna_advice(given: Columns, freq_mhz: Array, is_named: bool) -> Iterator[Advice]:
    """Yield the warnings that the cases' antennas earn on the cases' frequencies.

    `is_named` says that the user chose the frequencies, and did not leave them to the command.
    """
    for end in ("tx", "rx"):
        antennas, patterns, index = distinct_antennas(end, given)
        index, used_mhz = np.broadcast_arrays(index, freq_mhz)
        for number, pattern in enumerate(patterns):
            own_mhz = used_mhz[index == number] if len(antennas) > 1 else used_mhz
            yield from pattern.advice(own_mhz, is_named)


def default_ground_advice(given: Columns) -> Iterator[Advice]:
    """Yield a warning if the default ground, which is land, lies between two ends at sea."""
    is_from_a_boat = (given["distance_km"] <= BOATS_WITHIN_KM) & _is_at_sea("tx", given)
    if is_from_a_boat.any() and np.any(is_from_a_boat & _is_at_sea("rx", given)):
        problem = "both ends stand on the sea, but the ground wave is taken to run over land"
        yield Advice(f"{problem}; give --ground sea, or another ground if it does", urgent=True)


def _is_at_sea(end: str, given: Columns) -> Array:
    """Return where an end's antenna stands on the sea, or names no ground and its station does."""
    antennas, _, index = distinct_antennas(end, given)
    ground = np.array([antenna.ground or "" for antenna in antennas], object)[index]
    if f"{end}_station" in given:
        from absorpcli.engine.stations import station_input

        ground = np.where(ground == "", station_input(given, end, "ground", ground), ground)
    return np.asarray(ground == "sea")
