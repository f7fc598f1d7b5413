"""Which input each column of a file gives, decided once from its heading and its first cells.

A column is read because --column says so, because its heading names an input, or because it is
plainly an input that would otherwise take a default. One that only looks like such an input earns
a warning, so that a default never stands in silently for a column that was not understood.
"""

from absorpcli.logs.cell_formats import detect_form, is_serial_date, mostly
from absorpcli.logs.detect_columns.companions import take_companions
from absorpcli.logs.detect_columns.detector import ColumnDetector
from absorpcli.logs.detect_columns.lookalikes import warn_of_lookalikes
from absorpcli.logs.detect_columns.measures import (
    refuse_daily_indices,
    take_absorption,
    take_frequency,
)
from absorpcli.logs.detect_columns.named import take_fixed, take_named, take_stated
from absorpcli.logs.detect_columns.places import take_long_path, take_places
from absorpcli.logs.detect_columns.radios import take_power, take_spare, warn_of_radios
from absorpcli.logs.detect_columns.times import take_date_and_time, warn_of_unread_times
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.rows import Rows

__all__ = ["ColumnDetector", "detect_columns"]


def detect_columns(detector: ColumnDetector, reading: FileOptions, rows: Rows) -> None:
    """Fill in the detector's `columns` and `advice`. Each step sees only what is still free."""
    take_stated(detector, reading)
    if rows.is_named_format:  # nothing is left to decide
        take_fixed(detector, rows.input_columns)
        return
    for hidden in range(len(rows.shown_headings), len(rows.headings)):
        del detector.free[hidden]
    take_named(detector)

    take_date_and_time(detector)
    take_places(detector)
    take_long_path(detector)
    take_frequency(detector)
    take_absorption(detector)
    refuse_daily_indices(detector)
    take_power(detector)
    take_spare(detector, rows.spare_columns)
    take_companions(detector, reading)

    warn_of_radios(detector)
    warn_of_unread_times(detector)
    warn_of_lookalikes(detector)
    _add_forms(detector, reading)


def _add_forms(detector: ColumnDetector, reading: FileOptions) -> None:
    serial_dates = mostly(detector.cells_of("date"), is_serial_date)
    for name, column in detector.columns.items():
        cells = detector.cells_of(name)
        form = detect_form(detector.file, column, cells, serial_dates, detector.advice)
        if name == "freq_mhz" and name in reading.column:
            form = form or "mhz"  # the option says so, if the heading says nothing else
        detector.columns[name] = column._replace(form=form)
