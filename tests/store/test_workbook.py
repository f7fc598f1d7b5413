"""Workbooks are read as a person sees them."""

import json
from datetime import date, time
from pathlib import Path

import openpyxl
import pytest
import xlwt
from helpers import PROGRAM, on_terminal
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from absorpcli.store.files import read_text

DAY = date(2024, 6, 10)
HEADINGS = ["date", "hour", "freq"]
PREDICT = "predict --at 40,0 --rz 50 --input in.xlsx"


def workbook(rows, merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save("in.xlsx")
    return book


def lines(name="in.xlsx"):
    return read_text(name, 100_000).splitlines()


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_read_only_when_it_is_named(cli, state):
    book = workbook([HEADINGS, [DAY, 12, 7.1]])
    old = book.create_sheet("old", 0)
    old.append(HEADINGS)
    old.append([date(2001, 1, 1), 3, 1.9])
    old.sheet_state = state
    book.active = 1
    book.save("in.xlsx")
    assert cli(PREDICT).db == [8.14]
    assert cli(f"{PREDICT} --sheet old").db == cli(f"{PREDICT} --sheet 1").db == [2.11]


def test_a_merged_cell_holds_for_each_of_its_rows(cli):
    workbook([HEADINGS, [DAY, 6, 3.6], [None, 12, 3.6]], merged=["A2:A3"])
    assert cli(PREDICT).db == [6.73, 36.77]


def test_merged_text_holds_too_and_in_an_old_workbook():
    book = xlwt.Workbook()
    sheet = book.add_sheet("net")
    sheet.write(0, 0, "mode")
    sheet.write_merge(1, 2, 0, 0, "cw")
    for row, text in enumerate(["rx", "IO91", "JN58"]):
        sheet.write(row, 1, text)
    book.save("in.xls")
    assert lines("in.xls") == ["mode,rx", "cw,IO91", "cw,JN58"]


def test_merged_titles_headings_and_tall_rows_are_not_repeated():
    rows = [["My log"], HEADINGS, [None, None, "kHz"], [DAY, 6, 3600], [], [DAY, 7, 3600]]
    merged = ["A1:C1", "A2:A3", "B2:B3", "A4:A5", "B4:B5", "C4:C5", "C6:C900"]
    workbook(rows, merged)
    assert lines()[:6] == [
        "My log,,",
        "date,hour,freq",
        ",,kHz",
        "2024-06-10,6,3600",
        ",,",
        "2024-06-10,7,3600",
    ]
    assert set(lines()[6:]) <= {",,"}


@pytest.mark.parametrize("calendar", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
def test_24_00_is_the_end_of_its_day(cli, calendar):
    book = workbook([["date", "time", "freq"], [DAY, time(18), 3.6], [DAY, 1, 3.6]])
    book.epoch = calendar
    book.active["B3"].number_format = "hh:mm"
    book.save("in.xlsx")
    assert cli(PREDICT).db == [6.67, 0.51]
    book.active["B3"] = 1.25
    book.save("in.xlsx")
    assert cli(PREDICT).refused("line 3", "30 is outside 0 to 24")


def test_a_heading_may_wrap_and_a_remark_keeps_its_lines(cli):
    title = ["Station:", "home"]
    workbook([title, ["date", "hour", "Freq\n(kHz)", "remark"], [DAY, 6, 3600, "two\nlines"]])
    result = cli(PREDICT)
    assert (result.db, result.column("remark")) == ([6.73], ["two\nlines"])


def test_a_library_that_fails_to_load_is_not_blamed_on_the_workbook(cli, monkeypatch, tmp_path):
    workbook([HEADINGS, [DAY, 12, 7]])
    (tmp_path / "python_calamine.py").write_text("raise ImportError('undefined symbol')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    result = cli(PREDICT)
    assert result.status == 1 and "damaged" not in result.err
    assert "python-calamine fails to load: undefined symbol" in result.err


def workbook_of_texts(rows):
    book = workbook(rows)
    for row in book.active:
        for cell in row:
            cell.data_type = "s"
    book.save("in.xlsx")


def test_a_workbooks_text_is_no_formula_in_csv(cli):
    formulas = ["=1+1", "+1+1", "-A1", "@SUM(A1)", " =1", "-2+3+cmd|x"]
    values = ["-", "-12.5", "+02:00", "-3 dB", "-33.9, -70.7", "a=b"]
    workbook_of_texts(
        [["=remark", "lat", "lon"], *([text, "-40", "0"] for text in formulas + values)]
    )
    line = "predict --rz 50 --hour 12 --freq 7 --input in.xlsx"
    result = cli(line)
    assert result.column("'=remark") == [f"'{text}" for text in formulas] + values
    assert set(result.column("lat")) == {"-40"}
    assert json.loads(cli(f"{line} --format json").out)[0]["=remark"] == "=1+1"


def test_nor_is_it_as_a_group_of_compare(cli):
    workbook_of_texts([[*HEADINGS, "observed_db", "who"], ["2024-06-10", "12", "7", "9", "=1+1"]])
    line = "compare in.xlsx --at 40,0 --rz 50 --model p533"
    assert cli(f"{line} --by who").column("who") == ["'=1+1"]
    assert cli(f"{line} --by year").column("year") == ["2024"]


@pytest.mark.parametrize("output", ["", "--format csv", "--output /dev/tty"])
def test_a_csv_files_text_passes_but_for_escape_codes_on_a_terminal(cli, output):
    Path("in.csv").write_text("name,rx\n=1+1,JN58\n\x1b[31mred,IM58\n")
    line = "link --tx IO91 --freq 7 --hour 12 --rz 50 --input in.csv"
    assert cli(line).column("name") == ["=1+1", "\x1b[31mred"]
    shown = on_terminal(f"{PROGRAM} {line} {output}").out
    assert "[31mred" in shown and "\x1b[31mred" not in shown
