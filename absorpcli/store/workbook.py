"""A worksheet as CSV text.

A few bytes of a workbook can claim billions of cells, and the library that reads it ends the process when memory runs
out. It therefore runs as a program of its own, this file, with a limit on its memory.
"""

import contextlib
import csv
import datetime
import io
import json
import subprocess
import sys
from collections.abc import Iterator

MEMORY_BYTES = 2_000_000_000
SECONDS = 300


def worksheet(data: bytes, name: str, sheet: str | None) -> tuple[list[str], bytes]:
    """The names of the sheets that hold anything, and the text of the one asked for or else of the first."""
    from absorpcli.errors import InputError, quoted

    words = [sys.executable, "-P", __file__, *([] if sheet is None else [json.dumps(sheet)])]
    try:
        done = subprocess.run(words, input=data, capture_output=True, timeout=SECONDS, check=True)
    except (OSError, subprocess.SubprocessError):
        raise InputError(f"{name} is a damaged, locked or huge workbook; save it as CSV") from None
    first, _, text = done.stdout.partition(b"\n")
    names, found = json.loads(first)
    if sheet is not None and not found:
        others = ", ".join(map(quoted, names))
        raise InputError(f"{name} has no sheet {quoted(sheet)}; its sheets are {others}", "sheet")
    return names, text


def _convert(sheet: str | None) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has such a limit
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    names = [each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    if sheet is None:
        chosen = names = [name for name in names if book.get_sheet_by_name(name).height]
    else:
        chosen = [name for name in names if name.lower() == sheet.lower()]
        chosen = chosen or [name for number, name in enumerate(names, 1) if str(number) == sheet]
    with open(sys.stdout.fileno(), "w", encoding="utf-8", errors="replace", newline="") as out:
        print(json.dumps([names, bool(chosen)]), file=out)
        if chosen:
            rows = book.get_sheet_by_name(chosen[0]).to_python(skip_empty_area=False)
            csv.writer(out, lineterminator="\n").writerows(
                zip(*map(_texts, zip(*rows, strict=True)), strict=True)
            )


def _texts(column: tuple[object, ...]) -> Iterator[str]:
    """In a column of timestamps, the library gives midnight as a plain date."""
    timed = any(isinstance(cell, datetime.datetime) for cell in column)
    for cell in column:
        if isinstance(cell, datetime.datetime):
            yield (cell + datetime.timedelta(seconds=0.5)).isoformat(timespec="seconds")
        elif isinstance(cell, datetime.date):
            yield f"{cell}T00:00:00" if timed else str(cell)
        elif isinstance(cell, datetime.time | datetime.timedelta):
            midnight = datetime.datetime.min
            span = (
                datetime.datetime.combine(midnight, cell) - midnight
                if isinstance(cell, datetime.time)
                else cell
            )
            minutes, seconds = divmod(round(span.total_seconds()), 60)
            yield f"{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"
        else:
            yield f"{cell:.15g}" if isinstance(cell, float) else str(cell)


if __name__ == "__main__":
    _convert(json.loads(sys.argv[1]) if sys.argv[1:] else None)
