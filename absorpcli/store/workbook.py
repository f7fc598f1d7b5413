"""One sheet of an .xlsx, .xls or .ods workbook as CSV text.

A few bytes of a workbook can claim billions of cells, and the library that reads it ends the
process when memory runs out. So this file also runs as a program, with a limit on its memory.
That program takes the workbook on stdin. It prints one line of JSON, with the names of the sheets
and whether the chosen one was found, and then the CSV. It imports nothing of absorpcli.
"""

import contextlib
import csv
import datetime
import io
import json
import subprocess
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

MEMORY_LIMIT_BYTES = 2_000_000_000
TIME_LIMIT_S = 300
_HALF_SECOND = datetime.timedelta(seconds=0.5)


def worksheet_as_csv(data: bytes, name: str, sheet: str | None) -> tuple[list[str], bytes]:
    """Return the names of a workbook's sheets, and one sheet as CSV in UTF-8.

    `sheet` is a name in any case, or a number from 1. With None, only the sheets that hold
    anything are listed, and the first of them is read. `name` names the file in errors.
    """
    from absorpcli.errors import InputError, quoted

    command = [sys.executable, "-P", __file__, json.dumps(sheet)]
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=TIME_LIMIT_S, check=True
        )
    except (OSError, subprocess.SubprocessError):
        raise InputError(f"{name} is a damaged, locked or huge workbook; save it as CSV") from None
    first_line, _, text = done.stdout.partition(b"\n")
    sheet_names, is_found = json.loads(first_line)
    if sheet is not None and not is_found:
        others = ", ".join(map(quoted, sheet_names))
        raise InputError(f"{name} has no sheet {quoted(sheet)}; its sheets are {others}", "sheet")
    return sheet_names, text


def _convert_stdin(sheet: str | None) -> None:
    """Run the program that the module's docstring describes."""
    _limit_memory()
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheet_names, chosen = _choose_sheet(book, sheet)
    with open(sys.stdout.fileno(), "w", encoding="utf-8", errors="replace", newline="") as out:
        print(json.dumps([sheet_names, chosen is not None]), file=out)
        if chosen is not None:
            rows = book.get_sheet_by_name(chosen).to_python(skip_empty_area=False)
            text_columns = map(_column_texts, zip(*rows, strict=True))
            csv.writer(out, lineterminator="\n").writerows(zip(*text_columns, strict=True))


def _limit_memory() -> None:
    """Limit this process's memory and forbid a core dump, on the systems that can."""
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT_BYTES, MEMORY_LIMIT_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _choose_sheet(book: "CalamineWorkbook", sheet: str | None) -> tuple[list[str], str | None]:
    """Return the names of the sheets to offer, and of the one to read if there is one."""
    from python_calamine import SheetTypeEnum

    worksheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    names = [each.name for each in worksheets]
    if sheet is None:
        filled = [name for name in names if book.get_sheet_by_name(name).height]
        return filled, next(iter(filled), None)
    by_name = [name for name in names if name.lower() == sheet.lower()]
    by_number = [name for number, name in enumerate(names, 1) if str(number) == sheet]
    return names, next(iter(by_name + by_number), None)


def _column_texts(column: Sequence[object]) -> Iterator[str]:
    """Yield each cell of a column as text, with dates and times in ISO form, to the second."""
    # In a column of timestamps, the library gives midnight as a plain date.
    has_timestamps = any(isinstance(cell, datetime.datetime) for cell in column)
    for cell in column:
        if isinstance(cell, datetime.datetime):
            yield (cell + _HALF_SECOND).isoformat(timespec="seconds")
        elif isinstance(cell, datetime.date):
            yield f"{cell}T00:00:00" if has_timestamps else str(cell)
        elif isinstance(cell, datetime.time):
            midnight = datetime.datetime.min
            yield _clock_text(datetime.datetime.combine(midnight, cell) - midnight)
        elif isinstance(cell, datetime.timedelta):
            yield _clock_text(cell)
        elif isinstance(cell, float):
            yield f"{cell:.15g}"  # the digits that a spreadsheet shows
        else:
            yield str(cell)


def _clock_text(since_midnight: datetime.timedelta) -> str:
    minutes, seconds = divmod(round(since_midnight.total_seconds()), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours:02d}:{minutes:02d}:{seconds:02d}"


if __name__ == "__main__":
    _convert_stdin(json.loads(sys.argv[1]))
