"""The antennas at one end of many paths, each turned to its heading."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.models.antenna_patterns import Pattern


class EndAntennas(NamedTuple):
    """The senders' antennas, or the receivers'.

    The methods take a list of paths by number, and frequencies with a column for each of those.
    """

    patterns: Sequence[Pattern]  # the distinct ones
    pattern_of_path: Array
    off_beam_deg: Array  # by path: the bearing of the other end, less the heading

    def ray_gain_dbi(self, path: Array, freq_mhz: Array, elevation_deg: Array) -> Array:
        """Return the gain for sky waves that leave at these elevations."""
        off_beam_deg = self.off_beam_deg[path]
        return self._by_pattern(
            path,
            lambda pattern, at: pattern.ray_gain_dbi(
                freq_mhz[:, at], elevation_deg[at], off_beam_deg[at]
            ),
        )

    def ground_wave_gains_db(self, path: Array, freq_mhz: Array) -> Array:
        """Return the gains for the ground wave: first in vertical polarisation, then horizontal."""
        off_beam_deg = self.off_beam_deg[path]
        return self._by_pattern(
            path,
            lambda pattern, at: np.array(
                pattern.ground_wave_gains_db(freq_mhz[:, at], off_beam_deg[at])
            ),
        )

    def free_space_gain_dbi(self, path: Array, freq_mhz: Array) -> Array:
        """Return the gain towards the other end's horizon, without the ground's reflection."""
        off_beam_deg = self.off_beam_deg[path]
        return self._by_pattern(
            path, lambda pattern, at: pattern.free_space_gain_dbi(freq_mhz[:, at], off_beam_deg[at])
        )

    def noise_db(self, path: Array, freq_mhz: Array) -> Array:
        """Return N, the outside noise that the antennas hear, relative to a lossless one."""
        return self._by_pattern(path, lambda pattern, at: pattern.noise_db(freq_mhz[:, at]))

    def _by_pattern(self, path: Array, value: Callable[[Pattern, Array | slice], Array]) -> Array:
        """Return the values of each pattern at the places in `path` that have it, joined."""
        if len(self.patterns) == 1:
            return value(self.patterns[0], slice(None))
        pattern = self.pattern_of_path[path]
        places = [np.flatnonzero(pattern == number) for number in range(len(self.patterns))]
        pairs = zip(self.patterns, places, strict=True)
        parts = np.concatenate([value(each, at) for each, at in pairs if len(at)], axis=-1)
        values = np.empty_like(parts)
        values[..., np.concatenate(places)] = parts
        return values
