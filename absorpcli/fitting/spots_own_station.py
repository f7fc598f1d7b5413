"""Whose spots these are: the end of the paths at which the user's own station stands."""

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.errors import InputError
from absorpcli.logs.formats.reader import End
from absorpcli.logs.formats.spot_log import ENDS

OTHER_END: dict[End, End] = {"tx": "rx", "rx": "tx"}
VERBS: dict[End, str] = {"tx": "sent", "rx": "heard"}


class OwnEndFinder:
    """Works out whether the own station sent or heard, from the spots as they are read.

    A logbook or a decoder's log shows it by its format. In a list of reports, the own station is
    the one of `call`, or else the only station at one of the ends.
    """

    def __init__(self, options: Columns, call: str | None) -> None:
        self._call = call
        self._named_ends = _named_ends(options)
        self._logger_end: End | None = None
        self._has_lists = False
        self._spots_of_call = dict.fromkeys(ENDS, 0)
        # Only whether there is more than one matters, so these stop growing once there is.
        self._calls: dict[End, set[str]] = {end: set() for end in ENDS}
        self._places: dict[End, set[tuple[float, float]]] = {end: set() for end in ENDS}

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
            if len(self._places[end]) < 2:
                places = zip(
                    spots[f"{end}_lat"].tolist(), spots[f"{end}_lon"].tolist(), strict=True
                )
                self._places[end].update(places)
        if self._call is None and not self._listed_ends():
            problem = f"{name} has the spots of many stations, at both ends"
            raise InputError(
                f"{problem}\nPick your own with --call, as in --call {_example(spots)}."
            )

    def own_end(self) -> End:
        """Return the end, once all spots are in."""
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

    def _listed_ends(self) -> list[End]:
        """Return the ends at which the lists can have the own station, the likelier one first."""
        if self._call:
            ends = [end for end in ENDS if self._spots_of_call[end]]
            return sorted(ends, key=self._spots_of_call.__getitem__, reverse=True)
        at_one_place = [end for end in ENDS[::-1] if len(self._places[end]) == 1]
        with_one_call = [
            end for end in ENDS[::-1] if len(self._calls[end]) == 1 and "" not in self._calls[end]
        ]
        with_both = [end for end in at_one_place if end in with_one_call]
        return list(dict.fromkeys([*with_both, *at_one_place, *with_one_call]))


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
