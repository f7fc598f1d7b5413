"""Where a command's results go, and in what format."""

import contextlib
import itertools
import os
import sys
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from absorpcli.batches.batch import Sheet, chosen_columns
from absorpcli.cli.options import FORMATS, Options
from absorpcli.cli.stderr import advise
from absorpcli.errors import Advice, InputError, quoted
from absorpcli.inputs.values import choice
from absorpcli.render.csv_json import csv_blocks, json_blocks
from absorpcli.store.files import is_stream, replacing

if TYPE_CHECKING:
    from absorpcli.render.document import Document
    from absorpcli.render.text.page import Page

_FORMAT_BY_SUFFIX = {".json": "json", ".txt": "table", ".html": "html", ".htm": "html"}
# A file of such a name would not hold what its name says.
_REFUSED_SUFFIXES = (
    *(".gz", ".zip"),
    *(".xls", ".xlsx", ".ods", ".tsv", ".parquet"),
    *(".png", ".svg", ".pdf"),
    *(".yaml", ".yml"),
)


class Output:
    """The destination of a run's results. Making one checks that it will overwrite no input."""

    def __init__(self, options: Options) -> None:
        self.path = None if options.output in ("-", "/dev/stdout") else options.output
        self.on_terminal = self.path is None and sys.stdout.isatty()
        self.header = not options.no_header
        self.columns = options.columns
        self._keeps_a_backup = False
        self._asked_format = options.format
        self._refuse_to_overwrite_inputs(options)
        if options.x is not None and options.plot is None:
            raise InputError("this chooses the axis of a picture; name one with --plot", "x")
        if options.plot is not None:
            from absorpcli.render.plot.figure import plot_format

            plot_format(options.plot)  # so that a bad name is refused before the work is done

    @property
    def format(self) -> str:
        """The format of --format, or else the one that suits the destination."""
        if self._asked_format is not None:
            return choice("format", self._asked_format, FORMATS)
        if self.on_terminal:
            return "table"
        suffix = os.path.splitext(self.path or "")[1].lower()
        if suffix in _REFUSED_SUFFIXES:
            remedy = "name a .csv, .json, .html or .txt, or give --format"
            raise InputError(f"cannot write a {suffix} file; {remedy}", "output")
        return _FORMAT_BY_SUFFIX.get(suffix, "csv")

    @property
    def is_for_people(self) -> bool:
        """Whether the results are laid out on a `page`, and not written as data."""
        return self.format in ("table", "html")

    def page(self) -> "Document":
        """Return an empty page that suits the format and the destination."""
        if self.format == "html":
            from absorpcli.render.html_page import HtmlPage

            return HtmlPage(self.header)
        return self.text_page()

    def text_page(self) -> "Page":
        from absorpcli.render.text.page import Page

        is_shown = self.on_terminal and self.format != "html"
        return Page(sys.stdout.fileno() if is_shown else None, self.header)

    def back_up_if_replacing(self, input_path: str) -> None:
        """Have `write` keep a copy of the old file, if the output is to replace this input."""
        if self.path and not is_stream(self.path):
            self._keeps_a_backup = _same_file(self.path, input_path)

    def write_data(self, sheets: Iterable[Sheet], numeric: Collection[str] = ()) -> None:
        """Write CSV or JSON. `numeric` names those of a user's own columns that hold numbers."""
        if self.format == "csv":
            may_be_shown = self.on_terminal or Path(self.path or "").is_char_device()  # /dev/tty
            self.write(csv_blocks(sheets, self.header, may_be_shown))
        else:
            self.write(json_blocks(sheets, numeric))

    def write_sheet(
        self, sheet: Sheet, beneath: Iterable[str], numeric: Collection[str] = ()
    ) -> None:
        """Write a short result in any format. A table has these lines `beneath` it."""
        if self.is_for_people:
            self.write([self.sheet_page(sheet, beneath).text()])
        else:
            self.write_data([self._chosen(sheet)], numeric)

    def sheet_page(self, sheet: Sheet, beneath: Iterable[str]) -> "Document":
        """Return an unwritten page with the sheet as a table, and these lines beneath it."""
        from absorpcli.render.text.page import plain_table

        page = self.page()
        plain_table(page, self._chosen(sheet))
        page.say()
        for line in beneath:
            page.say(line, "dim")
        return page

    def write(self, texts: Iterable[str]) -> None:
        """Write each text as soon as it is made, in UTF-8 whatever the locale.

        A file is replaced only after the last one.
        """
        backup = None
        with self._stream() as stream:
            for text in texts:
                stream.write(text.encode(errors="replace"))
                stream.flush()
            if self.path and self._keeps_a_backup:
                backup = _back_up(self.path)
        if backup:
            replaced = f"the results have replaced the input {quoted(self.path)}"
            advise([Advice(f"{replaced}; the old file is kept as {quoted(backup)}", urgent=True)])

    def _chosen(self, sheet: Sheet) -> Sheet:
        """Return the columns of --columns, or else all."""
        by_name = dict(zip(sheet.names, sheet.columns, strict=True))
        names = chosen_columns(self.columns, sheet.names)
        return Sheet(names, [by_name[name] for name in names])

    def _stream(self) -> contextlib.AbstractContextManager[BinaryIO]:
        if self.path is None:
            return open(sys.stdout.fileno(), "wb", closefd=False)
        return replacing(self.path)

    def _refuse_to_overwrite_inputs(self, options: Options) -> None:
        # Predictions as CSV keep every column of --input, so they may take its place.
        keeps_the_input = (
            options.input is not None and not self.columns and self.header and self.format == "csv"
        )
        inputs = [*options.files, options.coefficients]
        if any(path and os.path.exists(path) for path in (self.path, options.plot)):
            from absorpcli.engine.stations import files_named_by

            inputs += files_named_by(options.texts)  # of stations and antennas
        feeds = [*options.indices, *options.weather, *options.sondes]
        refuse_to_overwrite([*inputs, *feeds], self.path, "output")
        if not keeps_the_input:
            refuse_to_overwrite([options.input], self.path, "output")
        refuse_to_overwrite([*inputs, options.input, self.path], options.plot, "plot")


def refuse_to_overwrite(others: Iterable[str | None], path: str | None, option: str) -> None:
    """Raise if the `path` of an option is one of the other files.

    A device or a pipe holds nothing to lose, and so is never refused.
    """
    if not path or is_stream(path):
        return
    for other in filter(None, others):
        if _same_file(path, other):
            problem = f"that would overwrite {quoted(other)}, which this run uses"
            raise InputError(f"{problem}; name another file", option)


def _back_up(path: str) -> str:
    """Copy a file to the first free name of `path.bak`, `path.bak2` and so on, and return that."""
    import shutil

    for number in itertools.count(1):
        backup = f"{path}.bak{number if number > 1 else ''}"
        with contextlib.suppress(FileExistsError):
            # It is private until it has the original's permissions.
            os.close(os.open(backup, os.O_CREAT | os.O_EXCL, 0o600))
            break
    try:
        shutil.copy2(path, backup)
    except BaseException:
        os.unlink(backup)
        raise
    return backup


def _same_file(path: str, other: str) -> bool:
    """Return whether two names lead to one file, as they may by a link or in another case."""
    try:
        return os.path.samefile(path, other)
    except OSError:  # one of them is still to be written
        return os.path.realpath(path) == os.path.realpath(other)
