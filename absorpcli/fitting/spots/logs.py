"""The logs of `spots`, opened: a file in a named format, or any table by its columns.

Both kinds yield blocks of columns: the inputs of `link`, and beside them `LOG_COLUMNS`.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from absorpcli.arrays import Array, Columns, take
from absorpcli.engine.settings import Settings
from absorpcli.engine.stations import station_radios
from absorpcli.errors import AdviceList, InputError
from absorpcli.inputs.commands import LINK
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.formats import LogFormat, fields
from absorpcli.logs.formats.call_places import Squares
from absorpcli.logs.formats.rbn import RbnNodes, node_squares, only_nodes
from absorpcli.logs.formats.reader import End, Reason
from absorpcli.logs.formats.spot_log import ASSUMED_POWER_W, ENDS, SpotLog
from absorpcli.logs.headings import list_headings
from absorpcli.logs.opening import LogFile, Purpose
from absorpcli.logs.precedence import overruled_text
from absorpcli.logs.reader import InputFile
from absorpcli.logs.rows import Block, Rows
from absorpcli.store.files import Source

LOG_COLUMNS = ("line", "tx_call", "rx_call", "measured_db", "power_assumed")
ASSUMED_MODE = "ft8"
# The inputs that every named format gives.
_ALWAYS_STATED = ("date", "hour", "utc_offset", "freq_mhz", "mode", "long_path")
# A table's headings, as words. The first that it has is taken.
_SNR_HEADINGS = ("measured db", "snr", "snr db")
_CALL_HEADINGS = {
    "tx": ("tx call", "tx sign", "sender call", "sender callsign", "sender"),
    "rx": ("rx call", "rx sign", "receiver call", "receiver callsign", "receiver", "reporter"),
}
_FAR_CALL_HEADINGS = ("call", "callsign")


class TableLog:
    """The spots of a table that has no named format. Its columns are read as `link` reads them."""

    format_name = "a table"
    logger_end: End | None = None

    def __init__(
        self, file: InputFile, options: Columns, call: str | None, advice: AdviceList
    ) -> None:
        self.name = file.name
        self.skipped = Counter[str]()
        self._call = call
        self._file = file
        self._call_columns = _call_columns(file.rows, options)
        self._advice = advice

    def blocks(self) -> Iterator[Columns]:
        for block in self._file.blocks(lambda whole: self._with_reports(self._of_the_call(whole))):
            calls = {f"{end}_call": self._calls(block, end) for end in ENDS}
            for rows, inputs in self._file.groups(block):
                inputs["measured_db"] = inputs.pop("level")
                yield self._completed(inputs) | take(calls, rows) | {"line": block.lines[rows]}
        if (bad_rows := self._file.rows.skipped).counts:  # one count then has all skipped rows
            self.skipped.update(bad_rows.counts)
            self._advice.withdraw(bad_rows.warning(self.name))

    def located(self, error: InputError, line: int | None) -> InputError:
        """Return an error about the row on this line, with its place in the file."""
        return self._file.located(error, line)

    def _calls(self, block: Block, end: End) -> Array:
        if end not in self._call_columns:
            return np.full(block.size, "", object)
        return np.array(list(map(fields.call_sign, block.cells(self._call_columns[end]))), object)

    def _of_the_call(self, block: Block) -> Block:
        if self._call is None:
            return block
        is_sender = self._calls(block, "tx") == self._call
        is_receiver = self._calls(block, "rx") == self._call
        return block.rows(np.flatnonzero(is_sender | is_receiver))

    def _with_reports(self, block: Block) -> Block:
        """Return the rows that have an SNR, and count the others."""
        cells = block.cells(self._file.columns["level"].at)
        has_report = np.array(list(map(_may_be_report, cells)), bool)
        if missing := block.size - int(has_report.sum()):
            self.skipped[Reason.NO_REPORT.value] += missing
        return block.rows(np.flatnonzero(has_report))

    def _completed(self, inputs: Columns) -> Columns:
        """Return the inputs with a power and a mode. The rest cannot be assumed."""
        required = {
            "the date": ({"date", "month", "doy"}, "a column date"),
            "the time of day": ({"hour"}, "a column hour"),
            "the frequency": ({"freq_mhz"}, "a column freq_mhz, or --freq"),
            "where the sender is": ({"tx", "tx_lat"}, "--tx PLACE, or a column tx"),
            "where the receiver is": ({"rx", "rx_lat"}, "--rx PLACE, or a column rx"),
        }
        for fact, (names, remedy) in required.items():
            if names.isdisjoint(inputs):
                raise InputError(f"{self.name} does not say {fact}; add {remedy}")

        known = station_radios(inputs) | inputs
        assumed = {"power_assumed": np.array(["power_w" not in known])}
        if "power_w" not in known:
            assumed["power_w"] = np.array([ASSUMED_POWER_W])
        if known.keys().isdisjoint({"mode", "need_db"}):
            assumed["mode"] = np.array([ASSUMED_MODE], object)
            if "mode" not in self._file.columns:  # the file warns of blank cells
                text = f"{self.name} names no mode, so {ASSUMED_MODE} is assumed"
                self._advice.add(f"{text}; --mode gives another", urgent=True)
        return inputs | assumed


class NamedLog(SpotLog):
    """The spots of a file in a named format, with the options that its columns leave open."""

    def __init__(
        self,
        name: str,
        log_format: LogFormat,
        texts: Iterator[str],
        options: Columns,
        call: str | None,
        logged: Squares,
        advice: AdviceList,
    ) -> None:
        if options.keys() >= {"tx_lat", "rx_lat"}:
            raise InputError(f"{name} names the other stations, so give only one of --tx and --rx")
        super().__init__(name, log_format, texts, options, call, needs_snr=True, logged=logged)
        # A column beats an option, and what the log always states is not taken from one at all.
        self._options = {
            name: values for name, values in options.items() if name not in _ALWAYS_STATED
        }
        if unused := [each for each in _ALWAYS_STATED if each in options]:
            advice.add(overruled_text(name, unused), urgent=True)
        if not log_format.reader.has_places:
            if options.keys().isdisjoint({"tx_lat", "rx_lat"}):
                advice.add(f"{name} has no places; give yours with --tx or --rx")
            if not logged:
                remedy = "give the list of nodes as a further file"
                advice.add(f"{name} has no squares for its receivers; {remedy}")

    def blocks(self) -> Iterator[Columns]:
        for spots in super().blocks():
            yield self._options | spots | {"utc_offset": np.zeros(1)}

    def located(self, error: InputError, line: int | None) -> InputError:
        """Return an error about the row on this line, with its place in the file."""
        if line is None or error.column in self._options:
            return error
        return InputError(f"{self.name}, line {line}: {error.problem}")


Log = NamedLog | TableLog


def open_spots(
    sources: Sequence[Source | Rows],
    options: Columns,
    reading: FileOptions,
    settings: Settings,
    call: str | None,
    snr: str | None,
) -> Iterator[Log]:
    """Yield each log, opened. A named format is read by its header only if `snr` names a column.

    A list of nodes is no log. It gives squares to all the logs, wherever it stands among them.
    """

    def open_table(rows: Rows) -> InputFile:
        heading = snr or reading.column.get("level") or _snr_heading(rows)
        return InputFile(
            rows,
            {*LINK.inputs, "level"},
            options,
            reading._replace(column={**reading.column, "level": heading}),
            settings.advice,
            from_feeds=settings.weather_names,
            defaults={"power_w": ASSUMED_POWER_W, "mode": ASSUMED_MODE},
        )

    wants_the_report = snr is None or snr.lower() in ("snr", "measured_db")
    takes_spots = wants_the_report and options.keys().isdisjoint({"power_w", "mode"})
    purpose = Purpose(open_table, options, settings.advice, takes_spots, assumes_power=False)
    logs, logged = _logs_and_nodes(sources, reading, purpose)
    for source in logs:
        if isinstance(source, Rows):
            yield TableLog(open_table(source), options, call, settings.advice)
            continue
        log = source if isinstance(source, LogFile) else LogFile(source, reading, purpose)
        name = log.text.name
        if not log.text.start():
            raise InputError(f"{name} is empty, so it holds no spots")
        opened = log.log_format if log.log_format and snr is None else log.as_table()
        if isinstance(opened, InputFile):
            yield TableLog(opened, options, call, settings.advice)
        elif wants_the_report:
            yield NamedLog(name, opened, log.pieces(), options, call, logged, settings.advice)
        else:
            raise InputError(f"{name} is {opened.name}, whose reports are read without it", "snr")


def _logs_and_nodes(
    sources: Sequence[Source | Rows], reading: FileOptions, purpose: Purpose
) -> tuple[list[Source | Rows | LogFile], Squares]:
    """Return the sources that are logs, and the squares in those that are lists of nodes.

    Of several logs only a pipe stays open, since there may be a year of daily files.
    """
    logs: list[Source | Rows | LogFile] = []
    squares: Squares = {}
    for source in sources:
        if isinstance(source, Rows):
            logs.append(source)
            continue
        file = LogFile(source, reading, purpose)
        if file.log_format and file.log_format.reader is RbnNodes:
            squares |= node_squares(file.pieces())
        else:
            logs.append(file if file.is_pipe or len(sources) == 1 else source)
    if not logs:
        raise only_nodes()
    return logs, squares


def _may_be_report(cell: str) -> bool:
    """Whether a cell is not blank, a mark such as `n/a`, or a number such as 599 or -999.

    Other text with a digit is left to the table's reader, whose error names it.
    """
    value = cell.lower().replace("db", "")
    if math.isnan(fields.number(value)):
        return any(map(str.isdigit, cell))
    return not math.isnan(fields.snr_db(value))


def _snr_heading(rows: Rows) -> str:
    at = rows.find_column(_SNR_HEADINGS)
    if at is None:
        problem = f"{rows.name} has no column snr; its columns are {list_headings(rows.headings)}"
        raise InputError(f"{problem}\nName the one with the measured SNR, as in --snr Report.")
    return rows.headings[at].text


def _call_columns(rows: Rows, options: Columns) -> dict[End, int]:
    """Return the index of each end's calls. A plain `call` is the end that no option names."""
    columns = {end: rows.find_column(_CALL_HEADINGS[end]) for end in ENDS}
    far_end: End = "rx" if "tx_lat" in options else "tx"
    if columns[far_end] is None:
        columns[far_end] = rows.find_column(_FAR_CALL_HEADINGS)
    return {end: at for end, at in columns.items() if at is not None}
