"""Places for the stations that a log names only by their calls."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache

from absorpcli.logs.formats.reader import End, Place, Reason, Spot, UnusableRow

Squares = dict[str, Place]  # by call
Remembered = Callable[[str], Place | None]  # gives the square that a saved station has for a call
NumberedSpot = tuple[int, Spot]  # with its line
LOOK_AHEAD_SPOTS = 50_000  # a spot waits this long for a later one to give its locator


def find_place(call: str, state: str, logged: Squares, remembered: Remembered) -> tuple[Place, str]:
    """Return where a station without a locator is, and the area's name if that place is rough.

    `state` is the code of its state, or empty. `logged` has the squares of the logs' other rows.
    """
    if not call:
        raise UnusableRow(Reason.NO_LOCATOR)
    if call in logged:
        return logged[call], ""
    if place := remembered(call):
        return place, ""
    if place_and_area := _rough_place(call, state):
        return place_and_area
    raise UnusableRow(Reason.UNPLACED_CALL)


def remembered_by(station_files: Sequence[str]) -> Remembered:
    """Return the look-up in these stations' far stations, which are read only when asked."""

    @cache
    def square_of(call: str) -> Place | None:
        from absorpcli.store.far_stations import load_far_stations

        known = (load_far_stations(file).get(call) for file in station_files)
        return next((far.place for far in known if far and far.square), None)

    return square_of


class CallPlaces:
    """Fills in the places at these `ends` of one log's spots.

    `logged` has the last square of each call so far. Several logs may share it.
    """

    def __init__(self, ends: Sequence[End], logged: Squares, remembered: Remembered) -> None:
        self._at_tx = "tx" in ends
        self._at_rx = "rx" in ends
        self._logged = logged
        self._remembered = remembered

    def learn(self, spot: Spot) -> None:
        """Remember the squares that a spot gives."""
        if spot.tx_call and spot.tx_place:
            self._logged[spot.tx_call] = spot.tx_place
        if spot.rx_call and spot.rx_place:
            self._logged[spot.rx_call] = spot.rx_place

    def looking_ahead(self, spots: Iterable[NumberedSpot]) -> Iterator[NumberedSpot]:
        """Yield the spots in their order, each once its squares are known or it has waited in vain.

        The source of the spots calls `learn` as it reads on.
        """
        waiting = deque[NumberedSpot]()
        for line, spot in spots:
            if not waiting and self._is_known(spot):
                yield line, spot
                continue
            # A station may move, so an earlier square is taken before a later one replaces it.
            waiting.append((line, self.placed(spot) if self._is_known(spot) else spot))
            while waiting and (len(waiting) > LOOK_AHEAD_SPOTS or self._is_known(waiting[0][1])):
                yield waiting.popleft()
        yield from waiting

    def placed(self, spot: Spot) -> Spot:
        """Return the spot with its places, or raise `UnusableRow`."""
        if self._at_tx and not spot.tx_place:
            place, area = find_place(spot.tx_call, spot.tx_state, self._logged, self._remembered)
            spot = spot._replace(tx_place=place, tx_area=area)
        if self._at_rx and not spot.rx_place:
            place, area = find_place(spot.rx_call, spot.rx_state, self._logged, self._remembered)
            spot = spot._replace(rx_place=place, rx_area=area)
        return spot

    def _is_known(self, spot: Spot) -> bool:
        lacks_tx = self._at_tx and not spot.tx_place and spot.tx_call not in self._logged
        lacks_rx = self._at_rx and not spot.rx_place and spot.rx_call not in self._logged
        return not (lacks_tx or lacks_rx)


@lru_cache(1 << 15)
def _rough_place(call: str, state: str) -> tuple[Place, str] | None:
    from absorpcli.store.prefixes import UnplacedCall, place_of_call

    try:
        area = place_of_call(call, state)
    except UnplacedCall:
        return None
    return (area.lat, area.lon), area.name
