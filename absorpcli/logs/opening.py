"""The one place where a user's file is recognised and opened, for every command.

A file is a table, or a log in one of the named formats of `formats/`. Some of those have a header,
and so can be read as a table too, which keeps their own columns in the output. Either way, the
format gives the mode and the power.
"""

from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.errors import AdviceList, InputError
from absorpcli.logs.delimited import LogText, TextRows, open_text
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.formats import FIRST_CHARACTERS, LogFormat, recognise
from absorpcli.logs.reader import InputFile
from absorpcli.logs.rows import Block, Rows
from absorpcli.store.files import Source, is_stream

# Any other word in a column of modes, such as WSPRnet's W-2, shows that a program wrote the file.
_MODES_OF_A_TABLE = {"am", "ssb", "cw", "ft8", "wspr"}
_ROWS_TRIED = 100  # for one that can be read by the header


class Purpose(NamedTuple):
    """What a command wants of a file."""

    open_table: Callable[[Rows], InputFile]  # decides the columns, or refuses them
    options: Columns
    advice: AdviceList
    takes_spots: bool = True  # whether a named format's spots will do in place of its own columns
    needs_snr: bool = False  # a spot without a report is of no use
    assumes_power: bool = True  # for a spot without one; else the command does that itself
    writes: Collection[str] = ()  # the columns of its output
    limit_bytes: int | None = None
    limit_lines: int | None = None


class LogFile:
    """A file, or stdin for `-`, whose first lines have been looked at.

    text        its text, which each reader gets from the start
    log_format  its named format; None if it has none, or if the options describe it as a table
    is_pipe     whether it can be read only once
    """

    def __init__(
        self, source: Source, reading: FileOptions, purpose: Purpose, text: LogText | None = None
    ) -> None:
        self.text = text or open_text(source, reading.sheet, purpose.limit_bytes)
        self._source = source
        self._reading = reading
        self._purpose = purpose
        self.is_pipe = source == "-" or is_stream(source)
        self._is_described = bool(reading.names or reading.headings)
        # A slow pipe must get its first result as soon as its first row is there.
        characters = 0 if self.is_pipe and self._has_header() else FIRST_CHARACTERS
        self._start = self.text.start(characters)[:FIRST_CHARACTERS]
        self.log_format = None if self._is_described else recognise(self._start)

    def as_table(self) -> InputFile | LogFormat:
        """Return the file as a table, or else the named format in which it is to be read."""
        log_format = self.log_format
        if log_format and not log_format.has_header:
            return log_format
        purpose = self._purpose
        try:
            rows: Rows = TextRows(self.text, self._reading, purpose.limit_lines)
            if log_format:
                from absorpcli.logs.formats.spot_rows import with_radio

                rows = with_radio(
                    rows, log_format, purpose.options, purpose.advice, purpose.assumes_power
                )
            file = purpose.open_table(rows)
        except InputError as error:
            if log_format and (purpose.takes_spots or not self._has_header()):
                return log_format
            raise self._refusal() or self._explained(error) from None
        if not file.columns and (refusal := self._refusal()):
            raise refusal
        if log_format and purpose.takes_spots and not self._stays_a_table(file, log_format):
            return log_format
        self.text.stop_keeping()
        return file

    def pieces(self) -> Iterator[str]:
        """Return its text for the reader of its named format."""
        self.text.stop_keeping()
        return self.text.pieces()

    def _has_header(self) -> bool:
        try:
            TextRows(self.text, self._reading)
        except InputError:
            return False
        return True

    def _stays_a_table(self, file: InputFile, log_format: LogFormat) -> bool:
        """Whether the file keeps its own columns. One that a user has retyped may lose bad rows."""
        first = file.first_rows
        if first and self._reading.skip_bad_rows and log_format.reader.is_retyped(self._start):
            tried = np.arange(min(first.size, _ROWS_TRIED))
            return any(file.have_places_and_times(first.rows(row)) for row in tried[:, None])
        return self._has_only_plain_cases(file)

    def _has_only_plain_cases(self, file: InputFile) -> bool:
        """Whether the file can be read by its header, with no row refused.

        It is read through once for this. Of a pipe, only the first block can be tried.
        """
        if self.is_pipe:
            return file.first_rows is None or _are_plain_cases(file, file.first_rows)
        text = open_text(self._source, self._reading.sheet, self._purpose.limit_bytes)
        text.stop_keeping()
        strict = self._reading._replace(skip_bad_rows=False)
        try:
            trial = self._purpose.open_table(TextRows(text, strict, self._purpose.limit_lines))
            return all(_are_plain_cases(trial, block) for block in trial.unchecked_blocks())
        except InputError:
            return False

    def _refusal(self) -> InputError | None:
        """Return the error for a kind of file that is known, and is not read."""
        from absorpcli.logs.formats.refused import refusal

        return None if self._is_described else refusal(self.text.name, self._start)

    def _explained(self, error: InputError) -> InputError:
        """Return a table's error, which says so if the options made a named format a table."""
        log_format = recognise(self._start)
        if log_format is None or (log_format.has_header and self._has_header()):
            return error
        problem = error.problem.partition("\n")[0]
        remedy = f"It is {log_format.name}, which is read without --names, --column or --ignore."
        return InputError(f"{problem}\n{remedy}", error.column)


def open_log(
    source: Source | Rows, reading: FileOptions, purpose: Purpose, text: LogText | None = None
) -> InputFile:
    """Open a file as a table, or else as its named format's spots under fixed headings.

    `text` is the file's, if the caller has opened it already. A data frame comes as `Rows`.
    """
    if isinstance(source, Rows):
        return purpose.open_table(source)
    log = LogFile(source, reading, purpose, text)
    opened = log.as_table()
    if isinstance(opened, InputFile):
        return opened
    from absorpcli.logs.formats.spot_rows import SpotRows

    spots = SpotRows(
        log.text.name,
        opened,
        log.pieces(),
        purpose.options,
        purpose.advice,
        purpose.needs_snr,
        purpose.writes,
    )
    return purpose.open_table(spots)


def _are_plain_cases(file: InputFile, block: Block) -> bool:
    """Whether these rows can be used, and have no mode from a program's own vocabulary."""
    modes = block.sample(file.columns["mode"].at) if "mode" in file.columns else []
    are_plain = {mode.lower() for mode in modes} <= _MODES_OF_A_TABLE
    return are_plain and file.have_places_and_times(block)
