"""`link` and `window` as tables: a day as a grid of hours by bands, and other runs as a list."""

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.inputs.notation import band_name
from absorpcli.inputs.output_names import RADIO
from absorpcli.render.cells import numbers, shown_numbers
from absorpcli.render.labels import Labels, View
from absorpcli.render.text.footer import footer, hop_names
from absorpcli.render.text.link_budget import budget
from absorpcli.render.text.page import Column, Page

OPEN_PCT = 10
# From each chance upward: the shade, which also reads without colour, and the colour.
LEVELS = {
    OPEN_PCT: ("░", "red"),
    30: ("▒", "yellow"),
    50: ("▓", "green"),
    80: ("█", "bold bright_green"),
}
NOT_REFLECTED, TOO_WEAK = "^", "·"
_CELL_WIDTH = 4


def link_tables(page: Page, columns: Columns, view: View) -> None:
    labels = Labels(columns, view)
    is_day = view.command == "link" and labels.counts.keys() >= {"hour", "freq_mhz"}
    by_hour = is_day or labels.counts.get("hour", 0) >= 6
    panels = [
        name for name in labels.counts if by_hour and name not in ("hour", "utc_offset", "freq_mhz")
    ]
    for rows in labels.panels(page, panels):
        if is_day:
            _day(page, columns, labels, rows)
        elif "spreading_db" in columns:
            budget(page, columns)
        else:
            _list(page, columns, labels, rows, with_own=not panels)
    page.say()
    if is_day:
        shades = "  ".join(f"{shade} from {pct}" for pct, (shade, _) in LEVELS.items())
        page.say(f"Open on this % of days:  {shades}", "dim")
        page.say(
            f"Closed:  {NOT_REFLECTED} not reflected (above the MUF)  {TOO_WEAK} too weak", "dim"
        )
        if any("no_weather" in codes for codes in labels.notes):
            page.say("? marks the hours with no_weather.", "dim")
    elif view.command == "window":
        page.say(
            "Work between the LUF and the MUF. ● has the best odds; Chance is for Band.", "dim"
        )
    footer(page, columns, view, without=["above_muf"] if is_day else [])


def _day(page: Page, columns: Columns, labels: Labels, rows: list[int]) -> None:
    clock = [
        name
        for name in ("hour", "utc_offset")
        if name == "hour" or name not in labels.constant(rows)
    ]
    hours = labels.split(clock, rows)
    bands = {mhz: band_name(mhz) or f"{mhz:g}" for mhz in columns["freq_mhz"][rows].tolist()}
    chance_pct = np.nan_to_num(columns["chance_pct"], nan=-1)
    firsts, bests = (
        [own[0] for own in hours.values()],
        [own[chance_pct[own].argmax()] for own in hours.values()],
    )

    def band(row: int) -> str:
        return bands[columns["freq_mhz"][row]] if chance_pct[row] >= OPEN_PCT else ""

    if name := band(best := max(bests, key=chance_pct.__getitem__)):
        name, hour = name if name.endswith("m") else f"{name} MHz", labels.text["hour"][best]
        page.say(f"Best: {name} at {hour}, on {min(chance_pct[best], 99):.0f} % of days", "bold")
    else:
        page.say("No band opens. A narrower --mode, more --power or more --gain may help.", "bold")

    cells = {mhz: [(" ", "")] * len(hours) for mhz in bands}
    for line, own in enumerate(hours.values()):
        for row in own:
            above_muf = columns["freq_mhz"][row] > columns["muf_mhz"][row]
            cells[columns["freq_mhz"][row]][line] = _cell(columns["chance_pct"][row], above_muf)
    times = labels.columns(clock, firsts)
    gaps = ["?" if "no_weather" in labels.notes[row] else "" for row in firsts]
    times[0] = times[0]._replace(
        cells=[text + gap for text, gap in zip(times[0].cells, gaps, strict=True)]
    )
    left = [*times, Column("MUF\nMHz", numbers(columns["muf_mhz"][firsts], 1), style="cyan")]
    right = [Column("Best", list(map(band, bests)), style="bold")]
    grid = []
    for mhz, column in cells.items():
        texts, styles = zip(*column, strict=True)
        grid.append(Column(f"{band_name(mhz)}\n{mhz:{_CELL_WIDTH}g}", list(texts), styles=styles))
    page.in_parts(left, grid + right)


def _cell(chance_pct: float, above_muf: bool) -> tuple[str, str]:
    if np.isnan(chance_pct):
        return "-", "dim"
    if chance_pct < OPEN_PCT:
        return NOT_REFLECTED if above_muf else TOO_WEAK, "dim"
    shown = min(round(chance_pct), 99)
    shade, colour = LEVELS[max(pct for pct in LEVELS if pct <= shown)]
    return f"{shade * 2}{shown}", colour


def _list(page: Page, columns: Columns, labels: Labels, rows: list[int], with_own: bool) -> None:
    def column(heading: str, name: str, decimals: int = 1, style: str = "") -> Column:
        return Column(heading, shown_numbers(columns[name][rows], decimals), style=style)

    own = [
        each._replace(cells=[each.cells[row] for row in rows])
        for each in labels.view.own
        if with_own
    ]
    constant = labels.constant(rows)
    varying = [name for name in labels.text if name not in constant]
    # A station of a file goes by its name instead of its place, and its radios come after the answer.
    radios = [name for name in varying if own and name in RADIO]
    unsaid = {"tx_lat", "rx_lat", "distance_km", *radios} if own else set()
    inputs = own[:1] + labels.columns([name for name in varying if name not in unsaid], rows)
    details = labels.columns(radios, rows) + own[1:]
    shown_by_scale = ""
    chance = column("Chance\n(%)", "chance_pct", 0, "bold")
    if labels.view.command == "link":
        rays = Column("Ray", hop_names({name: columns[name][rows] for name in ("hops", "layer")}))
        losses = [column("Absorbed\n(dB)", "absorption_db"), column("Loss\n(dB)", "loss_db")]
        results = [
            column("MUF\n(MHz)", "muf_mhz"),
            rays,
            *losses,
            column("SNR\n(dB)", "snr_db"),
            chance,
        ]
    else:
        results = [
            column(f"{name}\n(MHz)", f"{name.lower()}_mhz") for name in ("LUF", "Best", "MUF")
        ]
        bands = np.where(columns["chance_pct"][rows] >= 0.5, columns["best_band"][rows], "-")
        results += [Column("Band", bands.tolist(), style="bold"), chance]
        spans = [
            _span(*(columns[f"{name}_mhz"][row] for name in ("luf", "best", "muf"))) for row in rows
        ]
        scale = Column(f"1{'10':>9}{'20':>10}{'30':>10}", spans, left=True, style="green")
        if page.free_width([*inputs, *results, scale, *details]) >= 0:
            results, shown_by_scale = [*results, scale], "closed"
    notes = labels.note_column([[row] for row in rows], without=shown_by_scale)
    page.in_parts(inputs[:1], inputs[1:] + results + notes + details)


def _span(luf_mhz: float, best_mhz: float, muf_mhz: float) -> str:
    """The window on a scale of one character for each MHz."""
    if np.isnan(luf_mhz):
        return "closed"
    usable = range(round(luf_mhz), round(muf_mhz) + 1)
    return "".join(
        "●" if mhz == round(best_mhz) else "━" if mhz in usable else " " for mhz in range(1, 31)
    )
