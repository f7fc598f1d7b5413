"""The columns of the date, the time of day and the clock, where their headings only hint."""

import re

from absorpcli.logs.cell_formats import (
    hold_dates,
    hold_times_of_day,
    is_small_whole_number,
    mostly,
    states_its_offset,
)
from absorpcli.logs.detect_columns.detector import ColumnDetector
from absorpcli.logs.headings import hinted

# The sets of columns that make a date, the best first.
_DATE_PARTS = [("year", "month", "day"), ("year", "doy"), ("year", "month"), ("month",)]
_UNITS_OF_DURATION = ("s", "sec", "seconds", "ms", "us", "ns")
_RANGE_OF_HOURS = r"(\d\d?(:?\d\d)? ?- ?\d\d?(:?\d\d)?[, ]*)+"


def take_date_and_time(detector: ColumnDetector) -> None:
    """Take the columns for whichever of the date, the hour, its minutes and its zone is missing."""
    if detector.lacks("date") and "month" not in detector.options:
        _take_date_parts(detector)
    dates = [
        at
        for at in detector.unassigned_columns_for("date", "hour", "month", "day")
        if hold_dates(detector.sample[at]) or hinted(detector.headings[at]).sure == {"date"}
    ]
    timestamps = [at for at in dates if hold_times_of_day(detector.sample[at])]
    if detector.would_assume("date"):
        detector.take_hinted(timestamps or dates, "date")
    if detector.would_assume("hour"):
        times = [
            at
            for at in detector.unassigned_columns_for("hour", "date")
            if at not in dates and not _holds_spans(detector, at)
        ]
        detector.take_hinted(times, "hour")
    if timestamps and detector.would_assume("hour"):
        problem = "has a time of day, but the date is given already"
        raise detector.refusal(timestamps[0], problem, "date")

    if would_assume_clock(detector):
        detector.take_hinted(detector.unassigned_columns_for("utc_offset"), "utc_offset")
    for at in _columns_of_minutes(detector):
        if at == detector.columns["hour"].at + 1:
            detector.take_hinted([at], "minute")


def warn_of_unread_times(detector: ColumnDetector) -> None:
    """Warn of minutes that do not follow their hours, and of days without a year."""
    for at in _columns_of_minutes(detector):
        detector.warn(at, "is not read, so the hours are taken as whole", "minute")
    if "month" in detector.columns and detector.lacks("date", "day", "doy"):
        for at in detector.unassigned_columns_for("day"):
            if mostly(detector.sample[at], is_small_whole_number):
                detector.warn(at, "is not read without a year, so each month means its 15th", "day")


def would_assume_clock(detector: ColumnDetector) -> bool:
    """Whether the file gives times, and nothing says which zone they are in."""
    columns = [detector.columns[name] for name in ("date", "hour") if name in detector.columns]
    if not columns or detector.lacks("hour") or not detector.lacks("utc_offset"):
        return False
    if any(column.heading.clock for column in columns):
        return False
    return not mostly(detector.cells_of("date"), states_its_offset)


def _holds_spans(detector: ColumnDetector, at: int) -> bool:
    """Whether a column holds durations, or hours of operation such as 06-22."""
    are_ranges = mostly(detector.sample[at], re.compile(_RANGE_OF_HOURS).fullmatch)
    return are_ranges or detector.headings[at].has_word(*_UNITS_OF_DURATION)


def _take_date_parts(detector: ColumnDetector) -> None:
    parts = ("year", "month", "day", "doy")
    candidates = {name: detector.unassigned_columns_for(name) for name in parts}
    if candidates["year"] and not candidates["month"] and detector.lacks("month"):
        # In YYYY,MM,DD the heading after the year is the month, though it could be minutes.
        after_year = candidates["year"][0] + 1
        if after_year in detector.unassigned_columns_for("minute"):
            candidates["month"] = [after_year]
        for at in candidates["day"]:
            if any(re.fullmatch(r"\d{3}", cell) for cell in detector.sample[at]):
                candidates["doy"].append(at)

    available = {*detector.columns, *(name for name in parts if candidates[name])}
    best_parts = next((names for names in _DATE_PARTS if available >= set(names)), ())
    for name in best_parts:
        if name not in detector.columns:
            detector.take_hinted(candidates[name], name)


def _columns_of_minutes(detector: ColumnDetector) -> list[int]:
    """Return the free columns that could add minutes to a column of whole hours."""
    has_whole_hours = mostly(detector.cells_of("hour"), is_small_whole_number)
    min_is_minimum = any(heading.has_word("max") for heading in detector.headings)
    if not has_whole_hours or min_is_minimum or not detector.lacks("minute"):
        return []
    return detector.unassigned_columns_for("minute")
