"""Where a command's data go, and in what form."""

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

_BY_SUFFIX = {".json": "json", ".txt": "table"}
_OTHER_KINDS = (
    ".gz",
    ".zip",
    ".xls",
    ".xlsx",
    ".ods",
    ".tsv",
    ".png",
    ".svg",
    ".pdf",
    ".yaml",
    ".yml",
    ".parquet",
)


class Output:
    def __init__(self, options: Options) -> None:
        self.path = None if options.output in ("-", "/dev/stdout") else options.output
        self.on_terminal = self.path is None and sys.stdout.isatty()
        self.header, self.columns, self._format = (
            not options.no_header,
            options.columns,
            options.format,
        )
        # Predictions as CSV keep every column of their input, so they may take its place.
        keeps_input = (
            options.input is not None and not self.columns and self.header and self.format == "csv"
        )
        others = [*options.files, options.coefficients, None if keeps_input else options.input]
        refuse_to_overwrite([*others, *options.indices, *options.weather], self.path, "output")
        refuse_to_overwrite([*others, options.input, self.path], options.plot, "plot")
        if options.x is not None and options.plot is None:
            raise InputError("this chooses the axis of a picture; name one with --plot", "x")
        if options.plot is not None:
            from absorpcli.render.plot.figure import plot_format

            plot_format(options.plot)

    @property
    def format(self) -> str:
        suffix = os.path.splitext(self.path or "")[1].lower()
        if self._format is not None:
            return choice("format", self._format, FORMATS)
        if suffix in _OTHER_KINDS:
            raise InputError(
                f"cannot write a {suffix} file; name a .csv, .json or .txt, or give --format",
                "output",
            )
        return "table" if self.on_terminal else _BY_SUFFIX.get(suffix, "csv")

    def page(self) -> "Page":
        from absorpcli.render.text.page import Page

        return Page(sys.stdout.fileno() if self.on_terminal else None, self.header)

    def write_data(self, sheets: Iterable[Sheet], numeric: Collection[str] = ()) -> None:
        as_csv = self.format == "csv"
        self.write(
            csv_blocks(sheets, self.header, self.on_terminal)
            if as_csv
            else json_blocks(sheets, numeric)
        )

    def write_sheet(
        self, sheet: Sheet, beneath: Iterable[str], numeric: Collection[str] = ()
    ) -> None:
        """A short result in any format. A table has these lines `beneath` it."""
        by_name = dict(zip(sheet.names, sheet.columns, strict=True))
        names = chosen_columns(self.columns, sheet.names)
        sheet = Sheet(names, [by_name[name] for name in names])
        if self.format != "table":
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
        """Each text goes out as soon as it is made, in UTF-8 whatever the locale."""
        with self._stream() as stream:
            for text in texts:
                stream.write(text.encode(errors="replace"))
                stream.flush()

    def _stream(self) -> contextlib.AbstractContextManager[BinaryIO]:
        return (
            open(sys.stdout.fileno(), "wb", closefd=False)
            if self.path is None
            else replacing(self.path)
        )


def refuse_to_overwrite(others: Iterable[str | None], path: str | None, option: str) -> None:
    """Refuse to write `path` if it is one of the others. A device or a pipe holds nothing to lose."""
    if not path or is_stream(path):
        return
    for other in filter(None, others):
        if _same_file(path, other):
            raise InputError(
                f"that would overwrite {quoted(other)}, which this run uses; name another file",
                option,
            )


def _same_file(path: str, other: str) -> bool:
    """Two names may differ only in their case, or be links to one file."""
    try:
        return os.path.samefile(path, other)
    except OSError:  # one of them is still to be written
        return os.path.realpath(path) == os.path.realpath(other)
