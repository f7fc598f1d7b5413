"""Where a command's results go, and in what format."""

import contextlib
import os
import sys
from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING, BinaryIO

from absorpcli.batches.batch import Sheet, chosen_columns
from absorpcli.cli.options import FORMATS, Options
from absorpcli.errors import InputError, quoted
from absorpcli.inputs.values import choice
from absorpcli.render.csv_json import csv_blocks, json_blocks
from absorpcli.store.files import is_stream, replacing

if TYPE_CHECKING:
    from absorpcli.render.text.page import Page

_FORMAT_BY_SUFFIX = {".json": "json", ".txt": "table"}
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
            remedy = "name a .csv, .json or .txt, or give --format"
            raise InputError(f"cannot write a {suffix} file; {remedy}", "output")
        return _FORMAT_BY_SUFFIX.get(suffix, "csv")

    @property
    def is_for_people(self) -> bool:
        """Whether the results are laid out on a `page`, and not written as data."""
        return self.format == "table"

    def page(self) -> "Page":
        """Return an empty page that suits the destination."""
        from absorpcli.render.text.page import Page

        return Page(sys.stdout.fileno() if self.on_terminal else None, self.header)

    def write_data(self, sheets: Iterable[Sheet], numeric: Collection[str] = ()) -> None:
        """Write CSV or JSON. `numeric` names those of a user's own columns that hold numbers."""
        if self.format == "csv":
            self.write(csv_blocks(sheets, self.header, self.on_terminal))
        else:
            self.write(json_blocks(sheets, numeric))

    def write_sheet(
        self, sheet: Sheet, beneath: Iterable[str], numeric: Collection[str] = ()
    ) -> None:
        """Write a short result in any format. A table has these lines `beneath` it."""
        by_name = dict(zip(sheet.names, sheet.columns, strict=True))
        names = chosen_columns(self.columns, sheet.names)
        sheet = Sheet(names, [by_name[name] for name in names])
        if not self.is_for_people:
            self.write_data([sheet], numeric)
            return
        from absorpcli.render.text.page import plain_table

        page = self.page()
        plain_table(page, sheet)
        page.say()
        for line in beneath:
            page.say(line, "dim")
        self.write([page.text()])

    def write(self, texts: Iterable[str]) -> None:
        """Write each text as soon as it is made, in UTF-8 whatever the locale.

        A file is replaced only after the last one.
        """
        with self._stream() as stream:
            for text in texts:
                stream.write(text.encode(errors="replace"))
                stream.flush()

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
        refuse_to_overwrite([*inputs, *options.indices, *options.weather], self.path, "output")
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


def _same_file(path: str, other: str) -> bool:
    """Return whether two names lead to one file, as they may by a link or in another case."""
    try:
        return os.path.samefile(path, other)
    except OSError:  # one of them is still to be written
        return os.path.realpath(path) == os.path.realpath(other)
