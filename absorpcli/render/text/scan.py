"""The report of `scan`: the best transmissions at one moment, or a grid of them through a day."""

import os
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from absorpcli.arrays import Array, Columns, distinct, take
from absorpcli.batches.scan import Scan
from absorpcli.engine.settings import Settings
from absorpcli.inputs.notation import clock_text, offset_text
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.logs.bad_rows import skipped_text
from absorpcli.render.cells import numbers, opening_signals, printable, shown_numbers
from absorpcli.render.document import Cell, Closed, Column, Document, Grid, GridColumn
from absorpcli.render.labels import place_text
from absorpcli.render.text.footer import explain_notes, name_corrections, span_text
from absorpcli.render.text.page import LEVEL_STYLES, SHADES

LINES_ON_A_TERMINAL = 20
LINES_ON_A_PAGE = 300

_LONGEST_TEXT = 40  # characters of a name, a language or a site
_LONGEST_SITE_IN_A_GRID = 16
_SHORTEST_TEXT = 8
_HOURS_BETWEEN_MARKS = 3  # over a strip
_ROUGH_MARK = "~"
_ASSUMED = {
    "power_assumed": "power",
    "mode_assumed": "mode",
    "antenna_assumed": "antenna",
    "times_assumed": "days or hours",
}
# These notes of a link would stand under nearly every scan, and tell a listener nothing.
_USUAL_NOTES = ("above_muf", "two_rays", "sporadic_e", "ground_wave")


def write_title(page: Document, scan: Scan, locators: Mapping[tuple[float, float], str]) -> None:
    """Write whose scan this is, when, and with which lists and radio."""
    results = scan.results
    end = scan.own_end
    station = results[f"{end}_name"][0] if f"{end}_name" in results else ""
    place = results[f"{end}_lat"][0], results[f"{end}_lon"][0]
    station = station or locators.get(place) or place_text(*place)
    question = f"What {station} can hear" if end == "rx" else f"Whom {station} can call"
    inputs = [os.path.basename(schedule.name) for schedule in scan.schedules]
    for name in (f"{end}_antenna", "noise" if end == "rx" else "power_w"):
        values = set(results[name].tolist())
        if len(values) == 1:
            value = values.pop()
            inputs.append(
                QUANTITIES[name].phrase.format(value if name != "power_w" else f"{value:g}")
            )
    inputs.append(f"Rz {span_text(results['rz'])}")
    page.title([f"{question}, {_when(scan.moments)}", ", ".join(inputs)])


def write_ranking(page: Document, scan: Scan, settings: Settings) -> None:
    """Write a panel for each date, and beneath them what a reader needs to know."""
    results = scan.results
    dates = np.unique(results["date"])
    most_lines = LINES_ON_A_PAGE if page.is_for_others else LINES_ON_A_TERMINAL
    shown = []
    grids = []
    for date in dates:
        rows = np.flatnonzero(results["date"] == date)
        moments = np.flatnonzero(scan.moments["date"] == date)
        page.say()
        if len(dates) > 1:
            page.heading(str(date))
        if len(moments) == 1:
            lines = _lines(results, rows, ("freq_mhz", "name", "site", "language", "mode"))
            _table(page, _first_rows(results, lines[:most_lines]))
        else:
            lines = _lines(results, rows, ("freq_mhz", "name", "site"))
            lines.sort(key=lambda line: -_open_moments(results, line))
            grids.append(_grid(page, scan, lines[:most_lines], moments))
        shown += [row for line in lines[:most_lines] for row in line]
        if len(lines) > most_lines:
            rest = f"{len(lines) - most_lines:,} more are on the air"
            remedy = "" if page.is_for_others else "; narrow them with --find or --freq"
            page.say(f"{rest}{remedy}.")
    page.say()
    if grids:
        page.grid_legend(grids)
    if len(grids) < len(dates):
        page.say("The signal is that of the days on which the path is open.", "dim")
    _footer(page, scan, take(results, np.array(shown)), settings)


def _when(moments: Columns) -> str:
    dates = " to ".join(dict.fromkeys(map(str, (moments["date"].min(), moments["date"].max()))))
    clocks = " and ".join(map(offset_text, dict.fromkeys(moments["utc_offset"].tolist())))
    if len(set(moments["hour"].tolist())) > 1:
        return f"{dates}, {clocks}"
    return f"{dates} {clock_text(moments['hour'][0])} {clocks}"


def _lines(results: Columns, rows: Array, names: Sequence[str]) -> list[list[int]]:
    """Gather the rows that are alike in these columns and in their place. Each line keeps order.

    A gateway lists one channel for each width of a mode, and a broadcaster one row for each beam.
    """
    columns = [results[name][rows].tolist() for name in (*names, "distance_km")]
    keys, line_of_row = distinct(list(zip(*columns, strict=True)))
    lines: list[list[int]] = [[] for _ in keys]
    for row, line in zip(rows.tolist(), line_of_row.tolist(), strict=True):
        lines[line].append(row)
    return lines


def _first_rows(results: Columns, lines: list[list[int]]) -> Columns:
    return take(results, np.array([line[0] for line in lines]))


def _best_by_moment(results: Columns, line: list[int]) -> dict[int, int]:
    """Return a line's best row at each of its moments. The rows are ranked already."""
    pairs = zip(results["moment"][line].tolist(), line, strict=True)
    return dict(reversed(list(pairs)))


def _open_moments(results: Columns, line: list[int]) -> float:
    """Return at how many of its moments a line gets through, on average."""
    rows = list(_best_by_moment(results, line).values())
    return float(np.nansum(results["chance_pct"][rows])) / 100


def _table(page: Document, results: Columns) -> None:
    """Write a line for each row. The further columns come in as far as there is room."""
    chances = list(map(Cell, results["chance_pct"].tolist()))
    texts = _text_columns(results, ("name", "language", "site"))
    mode = Column("Mode", results["mode"].tolist(), left=True)
    has_one_mode = len(set(mode.cells)) == 1
    facts = [
        *([] if has_one_mode else [mode]),
        Column("Until", results["stop"].tolist()),
    ]
    # Beside a path that is nearly always closed, the signal of its rare openings would mislead.
    open_snr_db = np.where([cell.is_open for cell in chances], results["open_snr_db"], np.nan)
    answers = [
        Column("Signal", opening_signals(results | {"open_snr_db": open_snr_db})),
        Column(
            "Chance",
            [f"{cell.shown_pct} %" if cell.chance_pct >= 0 else "-" for cell in chances],
            styles=[LEVEL_STYLES[cell.level] if cell.is_open else "dim" for cell in chances],
        ),
    ]
    further = [
        *([mode] if has_one_mode and "Language" not in [each.heading for each in texts] else []),
        Column("km", numbers(results["distance_km"], 0)),
        Column("Bearing", [f"{round(deg) % 360}°" for deg in results["bearing_deg"].tolist()]),
        Column("SNR (dB)", shown_numbers(open_snr_db, 0)),
    ]
    frequency = _kilohertz(results)
    for column in further:
        if page.free_width([frequency, *texts, *facts, column, *answers]) >= 0:
            facts.append(column)
    page.table([frequency, *_fitted(page, texts, [frequency, *facts, *answers]), *facts, *answers])


def _grid(page: Document, scan: Scan, lines: list[list[int]], moments: Array) -> Grid:
    """Write a line for each station and frequency, with its chance at each moment on the air."""
    results = scan.results
    best_rows = [_best_by_moment(results, line) for line in lines]
    hours = scan.moments["hour"][moments].tolist()
    are_whole = all(hour % 1 == 0 for hour in hours)
    columns = [
        GridColumn(
            clock_text(hour)[: 2 if are_whole else 5],
            [_cell(results, rows[moment]) if moment in rows else None for rows in best_rows],
        )
        for hour, moment in zip(hours, moments.tolist(), strict=True)
    ]
    firsts = _first_rows(results, lines)
    frequency = _kilohertz(firsts)
    names, *sites = _text_columns(firsts, ("name", "site"))
    sites = [_narrowed(column, _LONGEST_SITE_IN_A_GRID) for column in sites]
    grid = Grid([names, frequency, *sites], columns)

    figures = [Column(each.heading, ["███"]) for each in columns]
    fits_in_figures = page.free_width([*grid.keys, *figures]) >= 0
    strip = _strip(columns, width=2 if len(columns) <= 24 else 1)
    least_names = Column("", ["x" * _SHORTEST_TEXT])
    fits_as_strip = page.free_width([least_names, frequency, strip]) >= 0
    if page.is_for_others or fits_in_figures or not fits_as_strip:
        page.grid(grid)
        return grid
    has_room = page.free_width([names, frequency, *sites, strip]) >= 0
    texts = [names, *sites]
    if not has_room:
        marked_names = names._replace(cells=_marked(names.cells, firsts))
        texts = _fitted(page, [marked_names], [frequency, strip])
    page.table([frequency, *texts, strip])
    return grid


def _cell(results: Columns, row: int) -> Cell:
    is_above_muf = "above_muf" in results["note"][row]
    return Cell(
        results["chance_pct"][row], Closed.NOT_REFLECTED if is_above_muf else Closed.TOO_WEAK
    )


def _strip(columns: list[GridColumn], width: int) -> Column:
    """Return a grid's shades as one column without figures, so that a day fits on a line."""

    def drawn(cell: Cell | None) -> str:
        if cell is None:
            return " " * width
        return SHADES[cell.level] * width if cell.is_open else cell.closed_sign.letter.ljust(width)

    step = -(-(len(columns[0].heading) + 1) // width)
    step = max(step, _HOURS_BETWEEN_MARKS)
    heading = "".join(each.heading.ljust(step * width) for each in columns[::step]).rstrip()
    lines = zip(*(column.cells for column in columns), strict=True)
    return Column(
        heading, ["".join(map(drawn, line)) for line in lines], left=True, is_drawing=True
    )


def _kilohertz(results: Columns) -> Column:
    freq_khz = 1000 * results["freq_mhz"]
    decimals = 0 if np.allclose(freq_khz, np.round(freq_khz), rtol=0, atol=0.01) else 1
    return Column("kHz", numbers(freq_khz, decimals), style="bold")


def _text_columns(results: Columns, names: Sequence[str]) -> list[Column]:
    """Return the station's name, and those of its other texts that say something more."""
    columns: list[Column] = []
    for name in names:
        texts = [_cut(printable(text), _LONGEST_TEXT) for text in results[name].tolist()]
        if name == "site":
            texts = _marked(texts, results)
        if name == "name" or (any(texts) and texts != columns[0].cells):
            columns.append(Column("Station" if name == "name" else name.title(), texts, left=True))
    return columns


def _fitted(page: Document, texts: list[Column], others: list[Column]) -> list[Column]:
    """Return the columns of text, cut until the table fits. The first may be twice as wide."""
    for width in range(_LONGEST_TEXT, _SHORTEST_TEXT - 1, -1):
        widths = [2 * width, *[width] * (len(texts) - 1)]
        fitted = list(map(_narrowed, texts, widths))
        if page.free_width([*fitted, *others]) >= 0:
            break
    return fitted


def _marked(texts: list[str], results: Columns) -> list[str]:
    """Return a text for each row, with a mark where its site is only roughly known."""
    pairs = zip(results["is_site_rough"].tolist(), texts, strict=True)
    return [_ROUGH_MARK * is_rough + text for is_rough, text in pairs]


def _narrowed(column: Column, width: int) -> Column:
    return column._replace(cells=[_cut(text, width) for text in column.cells])


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1].rstrip() + "…"


def _footer(page: Document, scan: Scan, shown: Columns, settings: Settings) -> None:
    for line in _counts(scan):
        page.say(line, "dim")
    if any(schedule.has_centre_frequencies for schedule in scan.schedules):
        page.say("A gateway's kHz are its channel's centre; in USB, dial 1.5 kHz lower.", "dim")
    page.say("The chance is the path's alone: a station may be off, busy or drowned out.", "dim")
    codes = {code for note in set(shown["note"].tolist()) for code in note.split(";")}
    if assumed := [word for code, word in _ASSUMED.items() if code in codes]:
        page.say(f"Assumed where the list does not say: {', '.join(assumed)}.", "yellow")
    explained = [*_ASSUMED, *_USUAL_NOTES]
    if shown["is_site_rough"].any():
        page.say(f"{_ROUGH_MARK} The site is only the middle of a country or an area.", "yellow")
    if not any(shown.get(f"{scan.own_end}_area", ())):
        explained.append("rough_place")
    name_corrections(page, shown, settings)
    explain_notes(page, shown["note"].tolist(), without=explained)


def _counts(scan: Scan) -> Iterator[str]:
    if scan.unlikely:
        yield f"{scan.unlikely:,} with a lower chance are left out."
    if scan.skipped:
        yield f"{skipped_text(scan.skipped)}."
