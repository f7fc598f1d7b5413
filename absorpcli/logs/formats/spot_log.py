"""A file in a named format as blocks of columns, with a count of the rows that were skipped."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.places import with_places
from absorpcli.engine.stations import station_radios
from absorpcli.errors import Advice, InputError
from absorpcli.inputs.columns import numbers
from absorpcli.inputs.modes import MODES
from absorpcli.inputs.quantities import END_STATIONS, QUANTITIES
from absorpcli.logs.bad_rows import skipped_text
from absorpcli.logs.formats import ONE_VALUE_A_LOG, LogFormat
from absorpcli.logs.formats.call_places import CallPlaces, NumberedSpot, Squares, remembered_by
from absorpcli.logs.formats.reader import End, Place, Reason, Spot, UnusableRow
from absorpcli.models.weather import SECONDS_PER_DAY
from absorpcli.physics.geometry import separation_km

ENDS: tuple[End, End] = ("tx", "rx")
ASSUMED_POWER_W = 50.0
BLOCK_SPOTS = 16_000
_NO_AREA = np.array([""], object)
_SAME_PLACE_KM = 200  # more than from the centre of a 4-character locator to its corner
_SAMPLED_SPOTS = 1000


class SpotLog:
    """The usable spots of one file.

    `texts` are the file's pieces. `options` are the inputs given beside it, from which come the
    logger's place and the sender's power where the log has none. With `call`, only the spots that
    this station sent or heard are read. With `needs_snr`, a spot must have a report in dB.
    With `needs_squares`, the rough place of a call does not do for a missing locator.
    `logged` has the squares that other files gave, by call, and takes in those of this one.
    """

    def __init__(
        self,
        name: str,
        log_format: LogFormat,
        texts: Iterable[str],
        options: Columns,
        call: str | None = None,
        needs_snr: bool = False,
        needs_squares: bool = False,
        logged: Squares | None = None,
    ) -> None:
        reader = log_format.reader
        if needs_snr and not reader.has_reports:
            problem = f"{name} is {reader.name}, which has no SNR to set beside a prediction"
            raise InputError(f"{problem}\n`absorpcli link --input` predicts its contacts.")
        self.name = name
        self.format_name = log_format.name
        self.count = 0  # of the spots so far
        self.skipped = Counter[str]()  # the rows so far, by reason
        self._texts = texts
        self._call = call
        self._needs_snr = needs_snr
        self._needs_squares = needs_squares

        options = with_places(options)
        self._power_w = sender_power_w(options)
        self._overrules_power = reader.has_rough_powers and "power_w" in options
        self._takes_any_mode = "need_db" in options
        self._possible_ends = reader.logger_ends
        placed_ends = [end for end in ENDS if f"{end}_lat" in options]
        given_ends = [end for end in self._possible_ends if end in placed_ends]
        if self._possible_ends and placed_ends and not given_ends:  # it is at the wrong end
            raise self._no_own_place()
        # Which end of each path the log's keeper is at; None for a list of many stations' reports.
        self.logger_end = next(iter([*given_ends, *self._possible_ends]), None)
        self._reader = reader(self.logger_end)

        # The own end takes a missing place from its option, and any other end from its call.
        self._own_end = self.logger_end if reader.has_places else next(iter(placed_ends), None)
        self._own_place: Place | None = None
        self._own_area = ""
        if self._own_end and self._own_end in placed_ends:
            self._own_place = _place_of(self._own_end, options)
            self._own_area = options.get(f"{self._own_end}_area", _NO_AREA).item(0)
        self._own_call = ""  # the first at that end
        far_ends = [end for end in ENDS if end != self._own_end]
        stations = [options[name].item(0) for name in END_STATIONS if name in options]
        remembered = remembered_by([file for file in stations if file])
        self._call_places = CallPlaces(far_ends, {} if logged is None else logged, remembered)

    def blocks(self) -> Iterator[Columns]:
        """Yield the spots as columns, with `line` and `power_assumed` beside their own fields.

        `date` holds NumPy's dates, and `hour` is in UTC.
        """
        spots = self._spots()
        while block := list(itertools.islice(spots, BLOCK_SPOTS)):
            self.count += len(block)
            yield self._columns(block)
        if self.skipped[Reason.NO_OWN_PLACE] and not self.count:
            raise self._no_own_place()

    def _spots(self) -> Iterator[NumberedSpot]:
        spots = self._as_logged()
        if self._reader.has_places:
            spots = self._call_places.looking_ahead(spots)
        for line, spot in spots:
            try:
                placed = self._call_places.placed(spot)
                if self._needs_squares and (placed.tx_area or placed.rx_area):
                    raise UnusableRow(Reason.NO_LOCATOR)
                yield line, placed
            except UnusableRow as unusable:
                self.skipped[unusable.reason.value] += 1

    def _as_logged(self) -> Iterator[NumberedSpot]:
        """Yield the spots that can be used if their stations can be placed."""
        for line, row in self._reader.rows(self._texts, self._call):
            try:
                spot = self._reader.spot(row)
                if spot and self._call in (None, spot.tx_call, spot.rx_call):
                    self._call_places.learn(spot)
                    self._check(spot)
                    yield line, spot
            except UnusableRow as unusable:
                self.skipped[unusable.reason.value] += 1

    def _check(self, spot: Spot) -> None:
        if spot.mode not in MODES and not self._takes_any_mode:
            raise UnusableRow(Reason.UNKNOWN_MODE)
        if self._needs_snr and math.isnan(spot.measured_db):
            raise UnusableRow(Reason.NO_REPORT)
        if self._own_end is None:
            return
        if self._own_place is None and getattr(spot, f"{self._own_end}_place") is None:
            if not self._reader.may_name_logger:
                raise self._no_own_place()
            raise UnusableRow(Reason.NO_OWN_PLACE)
        if self.logger_end is None and self._call is None:
            self._check_is_one_station(getattr(spot, f"{self._own_end}_call"))

    def _check_is_one_station(self, call: str) -> None:
        """In a list without places, an option can place one station only."""
        self._own_call = self._own_call or call
        if call != self._own_call:
            stations = "senders" if self._own_end == "tx" else "receivers"
            problem = f"{self.name} has several {stations}, and --{self._own_end} places only one"
            remedy = f"Leave it out; or in `spots`, pick your own, as in --call {self._own_call}."
            raise InputError(f"{problem}\n{remedy}")

    def _no_own_place(self) -> InputError:
        problem = f"{self.name} does not say where you are"
        if self._possible_ends == ("rx",):
            remedy = (
                "It lists what you heard, so add --rx with your station or place, as --rx FN42."
            )
        elif self._possible_ends == ("tx",):
            remedy = (
                "It lists your own signal, so add --tx with your station or place, as --tx FN42."
            )
        else:
            remedy = (
                "Add --tx PLACE for the reports that you got, or --rx PLACE for those you gave."
            )
        return InputError(f"{problem}\n{remedy}")

    def _columns(self, block: list[NumberedSpot]) -> Columns:
        lines, spots = zip(*block, strict=True)
        field = dict(zip(Spot._fields, zip(*spots, strict=True), strict=True))
        days, seconds = np.divmod(np.array(field["unix_time"]), SECONDS_PER_DAY)
        power_w = np.array(field["power_w"])
        has_no_power = np.isnan(power_w) | self._overrules_power
        columns = {
            "line": np.array(lines),
            "date": days.astype(np.int64).astype("M8[D]"),
            "hour": seconds / 3600,
            "freq_mhz": np.array(field["freq_mhz"]),
            "mode": np.array(field["mode"], object),
            "power_w": np.where(has_no_power, self._power_w or ASSUMED_POWER_W, power_w),
            "power_assumed": has_no_power & (self._power_w is None),
            "measured_db": np.array(field["measured_db"]),
            "long_path": np.array(field["long_path"], float),
        }
        for end in ENDS:
            places = np.array([place or self._own_place for place in field[f"{end}_place"]])
            columns[f"{end}_call"] = np.array(field[f"{end}_call"], object)
            columns[f"{end}_lat"] = places[:, 0]
            columns[f"{end}_lon"] = places[:, 1]
            columns[f"{end}_area"] = np.array(field[f"{end}_area"], object)
            if end == self._own_end and self._own_area:
                from_option = [place is None for place in field[f"{end}_place"]]
                columns[f"{end}_area"][from_option] = self._own_area
        return columns


def sender_power_w(options: Columns) -> float | None:
    """Return the power that the options give, or else the sender's station; None if neither."""
    power_w = (station_radios(options) | options).get("power_w")
    return None if power_w is None else _only_value("power_w", power_w)


def misplaced_warning(spots: Columns, options: Columns, own_end: End) -> list[Advice]:
    """Return a warning if the log puts the own station far from where its option does."""
    lat_name, lon_name = QUANTITIES[own_end].parts
    if not options.keys() >= {lat_name, lon_name}:
        return []
    sample = slice(None, None, len(spots[lat_name]) // _SAMPLED_SPOTS + 1)
    distances_km = separation_km(
        spots[lat_name][sample],
        spots[lon_name][sample],
        numbers(lat_name, options[lat_name])[0],
        numbers(lon_name, options[lon_name])[0],
    )
    if (median_km := np.median(distances_km)) <= _SAME_PLACE_KM:
        return []
    text = f"the log puts your station {median_km:,.0f} km from the place of --{own_end}"
    return [Advice(f"{text}; the log's own place is used", urgent=True)]


def nothing_usable(name: str, skipped: Mapping[str, int]) -> InputError:
    """Return the error for a log without one spot, with what would help where that is clear."""
    if not skipped:
        return InputError(f"{name} holds no spots")
    remedies = {
        Reason.NO_LOCATOR.value: "Add each station's locator, which in ADIF is GRIDSQUARE.",
        Reason.UNPLACED_CALL.value: "Add each station's locator, which in ADIF is GRIDSQUARE.",
        Reason.AMBIGUOUS_DATE.value: "Write the dates as year-month-day.",
        Reason.UNKNOWN_MODE.value: "Give the SNR that the mode needs with --need.",
        Reason.NO_REPORT.value: "Give a log with reports in dB, such as one of FT8 or WSPR.",
    }
    reasons = [reason for reason, _ in Counter(skipped).most_common() if reason in remedies]
    problem = f"{name} holds no spot that can be used; {skipped_text(skipped)}"
    return InputError(f"{problem}\n{remedies[reasons[0]]}" if reasons else problem)


def _place_of(end: End, options: Columns) -> Place:
    lat_name = f"{end}_lat"
    lon_name = f"{end}_lon"
    if lon_name not in options:
        raise InputError(f"this is missing; {lat_name} and {lon_name} go together", lon_name)
    return _only_value(lat_name, options[lat_name]), _only_value(lon_name, options[lon_name])


def _only_value(name: str, values: Array) -> float:
    if values.size != 1:
        raise InputError(ONE_VALUE_A_LOG, name)
    return float(numbers(name, values.ravel())[0])
