"""The one place where a user's file is opened: as a table, or else in a named format.

The named formats are listed in `formats/`. A file that can be read by its header is read so, since
its own columns then stay in the output.
"""

from collections.abc import Callable, Collection, Iterator
from typing import TYPE_CHECKING, NamedTuple

from absorpcli.arrays import Columns
from absorpcli.errors import InputError
from absorpcli.logs.delimited import TextRows, open_text
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.formats import LogFormat, recognise
from absorpcli.logs.headings import read_heading
from absorpcli.logs.reader import InputFile
from absorpcli.logs.row_inputs import HALF_WAY_KM
from absorpcli.logs.rows import Block, Rows
from absorpcli.store.files import Source, is_stream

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
    is_described = bool(reading.names or reading.headings)
    rows = None
    try:
        rows = TextRows(text, reading, purpose.limit_lines)
        file = purpose.open_table(rows)
    except InputError as error:
        log_format = recognise(text.start())
        has_header = log_format and log_format.has_header and rows is not None
        # Where the command takes no paths, a table's error says how to make one end the place.
        if log_format is None or (has_header and (is_described or not purpose.takes_paths)):
            raise
        if is_described:
            problem = error.problem.partition("\n")[0]
            remedy = (
                f"It is {log_format.name}, which is read without --names, --column or --ignore."
            )
            raise InputError(f"{problem}\n{remedy}", error.column) from None
    else:
        log_format = None if is_described else recognise(text.start())
        if log_format is None or _stays_a_table(source, log_format, file, reading, purpose):
            text.stop_keeping()
            return file

    from absorpcli.logs.formats.spot_rows import SpotRows

    text.stop_keeping()
    spots = SpotRows(text.name, log_format, text.pieces(), purpose.options, purpose.needs_snr)
    return purpose.open_table(_NamedRows(spots, purpose))


def _stays_a_table(
    source: Source, log_format: LogFormat, file: InputFile, reading: FileOptions, purpose: Purpose
) -> bool:
    """Whether a file in a named format can be read by its header, with no row refused.

    A file is read through once for this. Of a pipe, only the first block can be tried.
    """
    if not log_format.has_header:
        return False
    if not purpose.takes_paths:
        return True
    if source == "-" or is_stream(source):
        return file.first_rows is None or _are_plain_cases(file, file.first_rows)
    text = open_text(source, reading.sheet, purpose.limit_bytes)
    text.stop_keeping()
    try:
        rows = TextRows(text, reading._replace(skip_bad_rows=False), purpose.limit_lines)
        trial = purpose.open_table(rows)
        return all(_are_plain_cases(trial, block) for block in trial.unchecked_blocks())
    except InputError:
        return False


def _are_plain_cases(file: InputFile, block: Block) -> bool:
    """Whether these rows can be used, and have no mode from a program's own vocabulary."""
    modes = block.sample(file.columns["mode"].at) if "mode" in file.columns else []
    are_plain = {mode.lower() for mode in modes} <= _MODES_OF_A_TABLE
    return are_plain and file.have_places_and_times(block)


class _NamedRows(Rows):
    """A named format's spots, without the columns that the command writes itself.

    A hidden `long_path` is added, which the spots show only by their distance.
    """

    def __init__(self, spots: "SpotRows", purpose: Purpose) -> None:
        names = [heading.text for heading in spots.headings]
        shown = [
            name for name in names if name in spots.input_columns or name not in purpose.writes
        ]
        self._spots = spots
        self._shown_columns = list(map(names.index, shown))
        self._distance_column = names.index("distance_km")
        headings = [read_heading(name, "UTC" if name == "hour" else "") for name in shown]
        super().__init__(spots.name, [*headings, read_heading("long_path")])
        self.hidden_columns = 1
        self.input_columns = {name: shown.index(name) for name in spots.input_columns}
        if "long_path" not in purpose.options:  # few logs say which way a signal went
            self.input_columns["long_path"] = len(shown)
        self.advice = spots.advice

    def blocks(self) -> Iterator[Block]:
        for block in self._spots.blocks():
            distances = block.cells(self._distance_column)
            long_path = ["1" if float(km) > HALF_WAY_KM else "0" for km in distances]
            yield Block(block.lines, [*map(block.cells, self._shown_columns), long_path])
