"""The one place where a user's file is opened: as a table, or else in a named format.

The named formats are listed in `formats/`. A file that can be read by its header is read so, since
its own columns then stay in the output.
"""

from collections.abc import Callable, Collection, Iterator
from typing import TYPE_CHECKING, NamedTuple

from absorpcli.arrays import Columns
from absorpcli.errors import InputError
from absorpcli.logs.delimited import TextRows
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.formats import LogFormat, recognise
from absorpcli.logs.headings import read_heading
from absorpcli.logs.log_text import LogText, open_text
from absorpcli.logs.reader import InputFile
from absorpcli.logs.row_inputs import HALF_WAY_KM
from absorpcli.logs.rows import Block, Rows
from absorpcli.store.files import Source

if TYPE_CHECKING:
    from absorpcli.logs.formats.spot_rows import SpotRows

# Any other word in a column of modes, such as WSPRnet's W-2, shows that a program wrote the file.
_MODES_OF_A_TABLE = {"am", "ssb", "cw", "ft8", "wspr"}


class Purpose(NamedTuple):
    """What a command wants of a file."""

    open_table: Callable[[Rows], InputFile]  # decides the columns, or refuses them
    options: Columns
    takes_paths: bool = True
    needs_snr: bool = False  # a spot without a report is of no use
    writes: Collection[str] = ()  # the columns of its output
    limit_bytes: int | None = None
    limit_lines: int | None = None


def open_log(source: Source, reading: FileOptions, purpose: Purpose) -> InputFile:
    """Open a file, or stdin for `-`. One that the options describe is always a table."""
    text = open_text(source, reading.sheet, purpose.limit_bytes)
    try:
        file = purpose.open_table(TextRows(text, reading, purpose.limit_lines))
        log_format = _named_format(text, reading, purpose)
        if log_format is None or (log_format.has_header and _is_read_well(file)):
            text.stop_keeping()
            return file
    except InputError:
        log_format = _named_format(text, reading, purpose)
        if log_format is None:
            raise

    from absorpcli.logs.formats.spot_rows import SpotRows

    text.stop_keeping()
    spots = SpotRows(text.name, log_format, text.pieces(), purpose.options, purpose.needs_snr)
    return purpose.open_table(_NamedRows(spots, purpose.writes))


def _named_format(text: LogText, reading: FileOptions, purpose: Purpose) -> LogFormat | None:
    """Return the format in which the file may be read, by the text that has been read so far."""
    if reading.names or reading.headings:
        return None
    log_format = recognise(text.start())
    if log_format and log_format.has_header and not purpose.takes_paths:
        return None  # as a table, one of its ends can be the place
    return log_format


def _is_read_well(file: InputFile) -> bool:
    """Whether a table's first rows can be used, with no word from a program's own vocabulary."""
    modes = {cell.lower() for cell in file.sample_of("mode")}
    return modes <= _MODES_OF_A_TABLE and file.first_rows_are_cases()


class _NamedRows(Rows):
    """A named format's spots, with the columns that the command writes itself hidden.

    A hidden `long_path` is added, which the spots show only by their distance.
    """

    def __init__(self, spots: "SpotRows", written: Collection[str]) -> None:
        names = [heading.text for heading in spots.headings]
        hidden = [name for name in names if name in written and name not in spots.input_columns]
        shown = [name for name in names if name not in hidden]
        self._spots = spots
        self._shown_columns = list(map(names.index, shown))
        self._distance_column = names.index("distance_km")
        headings = [read_heading(name, "UTC" if name == "hour" else "") for name in shown]
        super().__init__(spots.name, [*headings, read_heading("long_path")])
        self.hidden_columns = 1
        self.input_columns = {name: shown.index(name) for name in spots.input_columns}
        self.input_columns["long_path"] = len(shown)
        self.advice = spots.advice

    def blocks(self) -> Iterator[Block]:
        for block in self._spots.blocks():
            distances = block.cells(self._distance_column)
            long_path = ["1" if float(km) > HALF_WAY_KM else "0" for km in distances]
            yield Block(block.lines, [*map(block.cells, self._shown_columns), long_path])
