"""A run's ionosonde readings: the pull that they have on each case, and what to say about them."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Array
from absorpcli.errors import Advice
from absorpcli.inputs.times import as_datetime64
from absorpcli.models import sonde_readings
from absorpcli.models.sonde_readings import DAYS_BEFORE, Readings
from absorpcli.models.sondes import Interpolation, Pull, SondeConstants
from absorpcli.models.weather import SECONDS_PER_DAY
from absorpcli.store import package_data

_REMEMBERED_PULLS = 1000  # each takes under 60 KB


class Conditions(NamedTuple):
    """All that the readings' pull on a case depends on, apart from the case's place and hour."""

    day: float  # UTC, since 1970
    rz: float
    lone_forcing: float  # of a Kp that the user gave for the case, or else 0


# Gives the foF2 that is predicted for some readings without their pull.
Predictor = Callable[[Readings, Conditions], Array]


class SondeCorrection:
    """The screened readings of a run. `from_giro` says whether GIRO's terms hold for some.

    A run's cases come in blocks, so the solutions are remembered from one block to the next.
    """

    def __init__(self, readings: Readings, from_giro: bool = False) -> None:
        self.readings = sonde_readings.hourly(readings)
        self.from_giro = from_giro
        self._interpolation = lru_cache(maxsize=1)(self._new_interpolation)
        self._remembered: dict[Conditions, Pull | None] = {}
        self._first_day = np.inf  # of all the cases so far
        self._has_pulled = False

    def pulls(self, day: Array, rz: Array, lone_forcing: Array, predict: Predictor) -> Array:
        """Return each case's `Pull` as an object, or None where its UTC day has no readings."""
        columns = np.array(np.broadcast_arrays(day, rz, lone_forcing))
        # Cases come in runs that share their conditions, so only the first of each is looked at.
        starts_run = np.ones(columns.shape[1], bool)
        starts_run[1:] = np.diff(columns).any(axis=0)
        runs = [Conditions(*values) for values in columns[:, starts_run].T.tolist()]
        in_order = sorted(set(runs))  # so that each day's equations are made only once
        pulls = {conditions: self._pull(conditions, predict) for conditions in in_order}

        self._first_day = min(self._first_day, day.min(initial=np.inf))
        self._has_pulled |= any(pulls.values())
        pull_of_run = np.array([pulls[conditions] for conditions in runs], object)
        pull_of_case: Array = pull_of_run[np.cumsum(starts_run) - 1]
        return pull_of_case

    def advice(self) -> list[Advice]:
        """Return what is true of the readings' use in all the cases so far."""
        if self._first_day == np.inf:
            return []
        seconds = self.readings.seconds
        if not self._has_pulled:
            return [Advice(self._none_in_use_text(), urgent=True)]
        stale = np.count_nonzero(seconds < sonde_readings.oldest_usable_s(self._first_day))
        if not stale:
            return []
        share = f"{stale:,} of {len(seconds):,} hourly ionosonde readings"
        return [Advice(f"left out {share}: over {DAYS_BEFORE} days older than the first row's day")]

    def _none_in_use_text(self) -> str:
        if not self.readings.size:
            return "no ionosonde reading is both sound and young enough, so none is used"
        problem = "no ionosonde reading is young enough, so none is used"
        first, last = as_datetime64(self.readings.seconds[[0, -1]] // SECONDS_PER_DAY)
        span = f"{first}" if first == last else f"{first} to {last}"
        rule = f"a row takes those of its UTC day and the {DAYS_BEFORE} days before"
        return f"{problem}: {rule}, and the {self.readings.size:,} at hand are of {span}"

    def _new_interpolation(self, day: float) -> Interpolation | None:
        in_use = sonde_readings.in_use_on(self.readings, day)
        if not in_use.size:
            return None
        return Interpolation(in_use, day, _constants())

    def _pull(self, conditions: Conditions, predict: Predictor) -> Pull | None:
        if conditions in self._remembered:
            return self._remembered[conditions]
        pull = None
        if interpolation := self._interpolation(conditions.day):
            pull = interpolation.pull(predict(interpolation.readings, conditions))
        if len(self._remembered) >= _REMEMBERED_PULLS:
            self._remembered.clear()
        self._remembered[conditions] = pull
        return pull


@cache
def _constants() -> SondeConstants:
    return package_data.constants("sondes", SondeConstants)
