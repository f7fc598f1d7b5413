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
    from python_calamine import CalamineSheet, CalamineWorkbook

Row = list[object]  # an empty cell is ""

MEMORY_LIMIT_BYTES = 2_000_000_000
TIME_LIMIT_S = 300
_NO_LIBRARY = 69  # the program's exit status if the library fails to load
_HEADING_ROWS = 100  # the headings are among these first rows
# A spreadsheet keeps 24:00 as day 1 of its calendar, which starts in 1900 or in 1904.
_DAYS_ONE = (datetime.date(1900, 1, 1), datetime.date(1904, 1, 2))
_HALF_SECOND = datetime.timedelta(seconds=0.5)


def worksheet_as_csv(data: bytes, name: str, sheet: str | None) -> tuple[list[str], bytes]:
    """Return the names of a workbook's sheets, and one sheet as CSV in UTF-8.

    `sheet` is a name in any case, or a number from 1. With None, only the visible sheets that
    hold anything are listed, and the first is read. `name` names the file in errors.
    """
    from absorpcli.errors import FileError, InputError, quoted

    command = [sys.executable, "-P", __file__, json.dumps(sheet)]
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=TIME_LIMIT_S, check=True
        )
    except OSError as error:
        raise FileError(f"cannot start the reader of {name}: {error}; save it as CSV") from None
    except subprocess.SubprocessError as error:
        if isinstance(error, subprocess.CalledProcessError) and error.returncode == _NO_LIBRARY:
            cause = error.stdout.decode(errors="replace").strip().partition("\n")[0]
            problem = f"cannot read {name}, since the library python-calamine fails to load"
            raise FileError(f"{problem}: {cause}\nReinstall it, or save as CSV.") from None
        raise InputError(f"{name} is a damaged, locked or huge workbook; save it as CSV") from None
    first_line, _, text = done.stdout.partition(b"\n")
    sheet_names, is_found = json.loads(first_line)
    if sheet is not None and not is_found:
        others = ", ".join(map(quoted, sheet_names))
        raise InputError(f"{name} has no sheet {quoted(sheet)}; its sheets are {others}", "sheet")
    return sheet_names, text


def _convert_stdin(sheet: str | None) -> None:
    """Run the program that the module's docstring describes."""
    try:
        from python_calamine import CalamineWorkbook
    except Exception as error:  # whatever it is, the workbook is not to blame
        print(error)
        sys.exit(_NO_LIBRARY)

    _limit_memory()
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheet_names, chosen = _choose_sheet(book, sheet)
    with open(sys.stdout.fileno(), "w", encoding="utf-8", errors="replace", newline="") as out:
        print(json.dumps([sheet_names, chosen is not None]), file=out)
        if chosen is not None:
            rows = _rows_as_shown(book.get_sheet_by_name(chosen))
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
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    worksheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    names = [each.name for each in worksheets]
    if sheet is None:
        visible = [each.name for each in worksheets if each.visible == SheetVisibleEnum.Visible]
        filled = [name for name in visible if book.get_sheet_by_name(name).height]
        return filled, next(iter(filled), None)
    by_name = [name for name in names if name.lower() == sheet.lower()]
    by_number = [name for number, name in enumerate(names, 1) if str(number) == sheet]
    return names, next(iter(by_name + by_number), None)


def _rows_as_shown(sheet: "CalamineSheet") -> list[Row]:
    """Return a sheet's rows as a person reads them.

    A heading is on one line, though it may wrap in its cell. Beneath the headings, a cell that is
    merged downwards holds for each of its rows. Rows with nothing of their own stay empty, so
    that a case that is two rows high is not read twice.
    """
    rows: list[Row] = [list(row) for row in sheet.to_python(skip_empty_area=False)]
    heading_row = _find_heading_row(rows)
    if heading_row >= 0:
        rows[heading_row] = [" ".join(str(cell).splitlines()) for cell in rows[heading_row]]
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or []:
        if top <= heading_row:
            continue
        for row in rows[top + 1 : bottom + 1]:
            if column < len(row) and row[column] == "" and any(cell != "" for cell in row):
                row[column] = rows[top][column]
    return rows


def _find_heading_row(rows: Sequence[Row]) -> int:
    """Return the index of the row of headings, or -1 if there seems to be none.

    It is the first row that holds only text, and has over half the cells of the fullest row.
    A title has fewer.
    """
    first_rows = rows[:_HEADING_ROWS]
    filled_cells = [sum(cell != "" for cell in row) for row in first_rows]
    for index, row in enumerate(first_rows):
        is_all_text = all(isinstance(cell, str) for cell in row)
        if is_all_text and 2 * filled_cells[index] > max(filled_cells):
            return index
    return -1


def _column_texts(column: Sequence[object]) -> Iterator[str]:
    """Yield each cell of a column as text, with dates and times in ISO form, to the second."""
    if any(isinstance(cell, datetime.time) for cell in column):
        column = [_as_clock_time(cell) for cell in column]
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


def _as_clock_time(cell: object) -> object:
    """Return a cell from a column of times. There, the calendar's day 1 means 24:00 or later."""
    if not isinstance(cell, datetime.date):
        return cell
    day = datetime.date(cell.year, cell.month, cell.day)
    if day not in _DAYS_ONE:
        return cell
    since_midnight = datetime.timedelta(hours=24)
    if isinstance(cell, datetime.datetime):
        since_midnight += cell - datetime.datetime.combine(day, datetime.time())
    return since_midnight


def _clock_text(since_midnight: datetime.timedelta) -> str:
    minutes, seconds = divmod(round(since_midnight.total_seconds()), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours:02d}:{minutes:02d}:{seconds:02d}"


if __name__ == "__main__":
    _convert_stdin(json.loads(sys.argv[1]))
