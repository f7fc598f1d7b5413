"""Whose spots these are: the end of the paths at which the user's own station stands."""

from collections import Counter

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError
from absorpcli.inputs.quantities import OTHER_END
from absorpcli.logs.formats.reader import End, Place
from absorpcli.logs.formats.spot_log import ENDS

VERBS: dict[End, str] = {"tx": "sent", "rx": "heard"}
_USUAL_SHARE = 0.9  # a place with this share of an end's spots is the own one, and the rest strays
_SPOTS_TO_JUDGE = 1000  # before the last block, a share counts only among this many


class OwnEndFinder:
    """Works out whether the own station sent or heard, from the spots as they are read.

    A logbook or a decoder's log shows it by its format. In a list of reports, the own station is
    the one of `call`, or else the only station at one of the ends, but for a few stray rows.
    """

    def __init__(self, options: Columns, call: str | None) -> None:
        self._call = call
        self._named_ends = _named_ends(options)
        self._logger_end: End | None = None
        self._has_lists = False
        self._spots_of_call = dict.fromkeys(ENDS, 0)
        self._many_stations: InputError | None = None  # for as long as no end is one station's
        # Only whether there is more than one call matters, so these stop growing once there is.
        self._calls: dict[End, set[str]] = {end: set() for end in ENDS}
        self._places = {end: Counter[Place]() for end in ENDS}

    def add(self, name: str, logger_end: End | None, spots: Columns) -> None:
        """Take in a block of a log. A list of many stations is refused as soon as that shows."""
        if logger_end:
            if self._logger_end not in (None, logger_end):
                raise _mixed_directions()
            self._logger_end = logger_end
            return
        self._has_lists = True
        for end in ENDS:
            calls = spots[f"{end}_call"]
            self._spots_of_call[end] += int((calls == self._call).sum())
            if len(self._calls[end]) < 2:
                self._calls[end].update(calls.tolist())
            if self._call is None:
                places = zip(
                    spots[f"{end}_lat"].tolist(), spots[f"{end}_lon"].tolist(), strict=True
                )
                self._places[end].update(places)
        self._many_stations = None
        if self._call is None and not self._listed_ends():
            problem = f"{name} has the spots of many stations, at both ends"
            remedy = f"Pick your own with --call, as in --call {_example(spots)}."
            self._many_stations = InputError(f"{problem}\n{remedy}")
            if self._places["tx"].total() >= _SPOTS_TO_JUDGE:
                raise self._many_stations

    def own_end(self) -> End:
        """Return the end, once all spots are in."""
        if self._many_stations:
            raise self._many_stations
        possible = self._listed_ends()
        if self._logger_end:
            if self._has_lists and self._logger_end not in possible:
                raise _mixed_directions()
            return self._logger_end
        named = [end for end in possible if end in self._named_ends]
        if self._named_ends and not named:
            end = possible[0]
            station = self._call or "one station"
            problem = f"these are the spots that {station} {VERBS[end]}"
            raise InputError(f"{problem}; name it with --{end}, not --{OTHER_END[end]}")
        return (named or possible)[0]

    def rows_of_other_direction(self, spots: Columns, own_end: End) -> Array:
        """Return which spots a list of reports has with the own call at the wrong end."""
        has_own_call_far = spots[f"{OTHER_END[own_end]}_call"] == self._call
        rows: Array = has_own_call_far & (spots[f"{own_end}_call"] != self._call)
        return rows & self._has_lists

    def stray_rows(self, spots: Columns, own_end: End) -> Array:
        """Return which spots are not at the own place, where only that shows whose they are."""
        place = self._usual_place(own_end)
        if place is None or self._logger_end or self._ends_of_one_station():
            return np.zeros(len(spots["line"]), bool)
        rows: Array = (spots[f"{own_end}_lat"] != place[0]) | (spots[f"{own_end}_lon"] != place[1])
        return rows

    def _listed_ends(self) -> list[End]:
        """Return the ends at which the lists can have the own station, the likelier one first."""
        if self._call:
            ends = [end for end in ENDS if self._spots_of_call[end]]
            return sorted(ends, key=self._spots_of_call.__getitem__, reverse=True)
        return self._ends_of_one_station() or [end for end in ENDS[::-1] if self._usual_place(end)]

    def _ends_of_one_station(self) -> list[End]:
        """Return the ends at which the lists have only one place or only one call."""
        at_one_place = [end for end in ENDS[::-1] if len(self._places[end]) == 1]
        with_one_call = [
            end for end in ENDS[::-1] if len(self._calls[end]) == 1 and "" not in self._calls[end]
        ]
        with_both = [end for end in at_one_place if end in with_one_call]
        return list(dict.fromkeys([*with_both, *at_one_place, *with_one_call]))

    def _usual_place(self, end: End) -> Place | None:
        """Return the place that nearly all the lists' spots have at this end, if there is one."""
        places = self._places[end]
        for place, count in places.most_common(1):
            if count >= _USUAL_SHARE * places.total():
                return place
        return None


def _named_ends(options: Columns) -> list[End]:
    """Return the ends that the options name as the user's. A saved station beats a plain place."""
    stations = [end for end in ENDS if station_file_of(options, end)]
    return stations or [end for end in ENDS if f"{end}_lat" in options]


def station_file_of(options: Columns, end: End) -> str:
    """Return the file of the station that `--tx` or `--rx` names; empty if it names none."""
    return str(options.get(f"{end}_station", np.array([""])).item(0))


def _example(spots: Columns) -> str:
    return next(filter(None, spots["rx_call"].tolist()), "N0CALL")


def _mixed_directions() -> InputError:
    problem = "one log has what you heard, and another your own signal"
    return InputError(f"{problem}; score them apart, with --rx and with --tx")
