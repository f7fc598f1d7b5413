"""The choice of a few channels among many candidates, from an array of chances.

A set of channels *scores* the mean, over the cases, of its best channel's chance. Trying every set
is out of reach: there are 10^18 sets of ten among 300. So the search keeps a beam of the best sets
of each size, and grows them by a channel at a time. The best of each size then swap channels for as
long as that is worth it.
"""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array, chunks

ENOUGH_WITHIN_PCT = 1  # a set that scores this near to all the candidates needs no more channels
MOST_UNASKED_CHANNELS = 6

# The beam is as wide as this many chances allow. Few cases make a rugged score, which needs a wide
# one, and many make a smooth one.
_BEAM_CHANCES = 2_000_000
_BEAM_WIDTHS = (4, 200)
_LEAST_GAIN_PCT = 0.005  # on a fine grid, ever smaller gains would go on for long
_CACHED_CHANCES = 200_000  # so many fit into the processor's cache

Channels = tuple[int, ...]  # the candidates' numbers, rising


class ChannelSet(NamedTuple):
    """Some channels, and their score."""

    mean_chance_pct: float
    channels: Channels


def choose_channels(chance_pct: Array, count: int | None = None) -> list[ChannelSet]:
    """Return the best set of one channel, of two, and so on up to `count`.

    `chance_pct` is by candidate and case, and has no NaN. Without a count, the last set is the
    first that comes within a point of all the candidates together, or else that of six.
    """
    enough_pct = chance_pct.max(axis=0).mean(dtype=float) - ENOUGH_WITHIN_PCT
    sets = []
    for best in _Search(chance_pct).best_of_each_size():
        sets.append(best)
        is_enough = best.mean_chance_pct >= enough_pct or len(sets) == MOST_UNASKED_CHANNELS
        if len(sets) == count or (count is None and is_enough):
            break
    return sets


class _Search:
    def __init__(self, chance_pct: Array) -> None:
        self.chance_pct = chance_pct
        self.width = int(np.clip(_BEAM_CHANCES // chance_pct.size, *_BEAM_WIDTHS))
        self._scores: dict[Channels, Array] = {}

    def best_of_each_size(self) -> Iterator[ChannelSet]:
        beam: set[Channels] = {()}
        for _ in self.chance_pct:
            grown = {
                each.channels: each
                for channels in beam
                for each in self._grown(channels, self.width)
            }
            leaders = heapq.nlargest(self.width, grown.values())
            improved = [self._after_swaps(each) for each in leaders]
            yield max(improved)
            beam = {each.channels for each in (*leaders, *improved)}

    def _after_swaps(self, start: ChannelSet) -> ChannelSet:
        """Return the set once no swap of one channel for another raises its score notably."""
        best = start
        while True:
            channels = best.channels
            rests = [channels[:at] + channels[at + 1 :] for at in range(len(channels))]
            swapped = max(self._grown(rest, 1)[0] for rest in rests)
            if swapped.mean_chance_pct <= best.mean_chance_pct + _LEAST_GAIN_PCT:
                return max(best, swapped)
            best = swapped

    def _grown(self, channels: Channels, count: int) -> list[ChannelSet]:
        """Return the best `count` sets that have these channels and one more."""
        if channels not in self._scores:
            self._scores[channels] = self._scores_with_each_candidate(channels)
        scores = self._scores[channels]
        ranked = np.argsort(-scores, kind="stable")[: count + len(channels)].tolist()
        added = [candidate for candidate in ranked if candidate not in channels][:count]
        return [ChannelSet(float(scores[new]), tuple(sorted((*channels, new)))) for new in added]

    def _scores_with_each_candidate(self, channels: Channels) -> Array:
        candidates, cases = self.chance_pct.shape
        best_pct = self.chance_pct[list(channels)].max(axis=0, initial=0)
        totals = [
            np.maximum(self.chance_pct[some], best_pct).sum(axis=1)
            for some in chunks(candidates, max(_CACHED_CHANCES // cases, 1))
        ]
        scores: Array = np.concatenate(totals).astype(float) / cases
        return scores
