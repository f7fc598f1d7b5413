"""The picture of `spots`: measured against predicted SNR, and the offset round the compass."""

import itertools
import math
from typing import TYPE_CHECKING, cast

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.fitting.spots.offsets import COMPASS_POINTS, FEWEST_STATIONS, GROUPINGS
from absorpcli.fitting.spots.scores import SpotScores
from absorpcli.render.plot.figure import COLOURS, legend, literal, new_figure
from absorpcli.render.text.spots import subtitle, title

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.projections.polar import PolarAxes

_DRAWN_SPOTS = 600  # of each kind; of more, an even sample is drawn
_SIZE_IN = (10.5, 5.8)
_RING_DB = 5
_MARKERS = "osD^v"
_UNUSED_COLOUR = "#BBBBBB"
_LOWEST_SHOWN_DB = -50  # a closed path's SNR can be hundreds of dB lower


def spots_figure(scores: SpotScores) -> "Figure":
    """Draw both panels, with a colour for each band, or for each log under `--by file`."""
    series = "file" if "file" in scores.by else "band"
    figure, (scatter, flat) = new_figure(2, f"{title(scores)}\n{subtitle(scores)}")
    figure.set_size_inches(*_SIZE_IN)
    flat.remove()
    compass = cast("PolarAxes", figure.add_subplot(1, 2, 2, projection="polar"))

    spots = scores.all_spots
    _dots(scatter, spots, np.flatnonzero(~spots["used"]), _UNUSED_COLOUR)
    index, labels = GROUPINGS[series](spots)
    whole = scores.grouped(series)
    by_bearing = scores.grouped(series, "bearing")
    styles = zip(itertools.cycle(COLOURS), itertools.cycle(_MARKERS))
    for number in np.flatnonzero(whole["used"]):
        colour, marker = next(styles)
        _dots(scatter, spots, np.flatnonzero(spots["used"] & (index == number)), colour)
        offset_db = whole["offset_db"][number]
        name = literal(labels[number])
        if not math.isnan(offset_db):
            scatter.axline((0, offset_db), slope=1, color=colour, linewidth=1.2)
            name += f": {offset_db:+.1f} dB"
        _ring(compass, _round_the_compass(by_bearing, series, labels[number]), colour, marker, name)

    _finish_scatter(scatter, spots)
    _finish_compass(compass, by_bearing["offset_db"])
    legend(figure, [compass, scatter], across=5)
    return figure


def _dots(axis: "Axes", spots: Columns, rows: Array, colour: str) -> None:
    drawn = rows[:: len(rows) // _DRAWN_SPOTS + 1]
    axis.plot(
        spots["snr_db"][drawn],
        spots["measured_db"][drawn],
        "o",
        color=colour,
        markersize=3.5,
        alpha=0.45,
        markeredgewidth=0,
    )


def _finish_scatter(axis: "Axes", spots: Columns) -> None:
    """Give both axes the same range, so that agreement is the diagonal."""
    both_db = (spots["snr_db"], spots["measured_db"])
    lowest_db = max(min(np.nanmin(each, initial=0) for each in both_db), _LOWEST_SHOWN_DB) - 3
    highest_db = max(np.nanmax(each, initial=0) for each in both_db) + 3
    axis.axline((0, 0), slope=1, color="black", linestyle="--", linewidth=1, label="As predicted")
    if not spots["used"].all():
        axis.plot([], [], "o", color=_UNUSED_COLOUR, markersize=5, label="Not used")
    axis.set(xlim=(lowest_db, highest_db), ylim=(lowest_db, highest_db))
    axis.set(xlabel="Predicted SNR (dB)", ylabel="Measured SNR (dB)")
    axis.set_title("The spots; below the dashed line is weaker than predicted", fontsize=10)


def _round_the_compass(by_bearing: Columns, series: str, label: str) -> list[float]:
    """Return one series' offset at each point of the compass; NaN where it has none."""
    rows = by_bearing[series] == label
    offsets_db = dict(zip(by_bearing["bearing"][rows], by_bearing["offset_db"][rows], strict=True))
    return [offsets_db.get(point, math.nan) for point in COMPASS_POINTS]


def _ring(axis: "PolarAxes", offsets_db: list[float], colour: str, marker: str, name: str) -> None:
    angles = np.linspace(0, 2 * np.pi, len(offsets_db) + 1)
    axis.plot(angles, [*offsets_db, offsets_db[0]], marker=marker, color=colour, label=name)


def _finish_compass(axis: "PolarAxes", offsets_db: Array) -> None:
    axis.set_theta_zero_location("N")
    axis.set_theta_direction(-1)
    axis.set_thetagrids(np.linspace(0, 360, len(COMPASS_POINTS), endpoint=False), COMPASS_POINTS)
    axis.plot(np.linspace(0, 2 * np.pi, 181), np.zeros(181), "--", color="black", linewidth=1)
    inner_db = _RING_DB * (math.floor(np.nanmin(offsets_db, initial=0) / _RING_DB) - 1)
    outer_db = _RING_DB * (math.floor(np.nanmax(offsets_db, initial=0) / _RING_DB) + 1)
    step_db = _RING_DB * math.ceil((outer_db - inner_db) / (6 * _RING_DB))
    rings_db = [db for db in range(inner_db + 1, outer_db + 1) if db % step_db == 0]
    axis.set_rgrids(rings_db, [f"{db:+d}" if db else "0" for db in rings_db])
    axis.tick_params("y", labelsize=8)
    axis.set_ylim(inner_db, outer_db)
    axis.grid(alpha=0.35)
    subject = "The offset (dB) in each direction with"
    if np.isnan(offsets_db).all():
        subject = "No offset to draw: no direction has"
    axis.set_title(f"{subject} {FEWEST_STATIONS} or more stations", fontsize=10)
