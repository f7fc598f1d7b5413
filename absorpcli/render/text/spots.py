"""The report of `spots`: a table of offsets or of every spot, and what it means in plain words."""

import math
import os
import shlex

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.results import note_lines
from absorpcli.fitting.spots.offsets import FEWEST_STATIONS, NO_BAND
from absorpcli.fitting.spots.own_station import station_file_of
from absorpcli.fitting.spots.scores import (
    HIGHEST_SHARE_OF_MUF,
    LEAST_MARGIN_DB,
    SHORTEST_KM,
    SHORTEST_ROUGH_KM,
    SpotScores,
)
from absorpcli.inputs.notation import clock_text
from absorpcli.inputs.quantities import OTHER_END
from absorpcli.logs.bad_rows import skipped_text
from absorpcli.render.cells import cells, numbers, shown_numbers
from absorpcli.render.document import Column, Document
from absorpcli.render.labels import place_text
from absorpcli.store.station_file import is_saved, station_path

_GROUP_HEADINGS = {"bearing": "Towards", "hour": "Hour (UTC)"}


def title(scores: SpotScores) -> str:
    """Return what was scored, as in `How well home hears`."""
    spots = scores.all_spots
    place = place_text(spots[f"{scores.own_end}_lat"][0], spots[f"{scores.own_end}_lon"][0])
    station = scores.own_name or f"the station at {place}"
    verb = "hears" if scores.own_end == "rx" else "is heard"
    return f"How well {station} {verb}"


def subtitle(scores: SpotScores) -> str:
    """Return how many spots there are, from which logs and of which days."""
    first, *others = scores.logs
    source = os.path.basename(first.name)
    if others:
        source += f" and {len(others)} more"
    dates = scores.all_spots["date"]
    text = f"{_counted(len(dates), 'spot')} in {source}"
    if np.isnat(dates).any():  # a table may give only months
        return text
    return f"{text}, {' to '.join(dict.fromkeys(map(str, (dates.min(), dates.max()))))}"


def write_title(page: Document, scores: SpotScores) -> None:
    """Write whose spots these are, and where they come from."""
    page.title([title(scores), subtitle(scores)])
    page.say()


def write_offsets(page: Document, scores: SpotScores) -> None:
    """Write a line for each group."""
    columns = scores.columns
    keys = [
        Column(_GROUP_HEADINGS.get(name, name.title()), _labels(name, columns[name]), left=True)
        for name in scores.by
    ]
    counts = [
        Column(name.title(), [f"{count:,}" for count in columns[name].tolist()])
        for name in ("spots", "used", "stations")
        if name != "stations" or "station" not in scores.by
    ]
    offset = Column("Offset (dB)", list(map(_signed, columns["offset_db"].tolist())), style="bold")
    spread = Column("Spread (dB)", shown_numbers(columns["spread_db"], 1))
    page.in_parts(keys, [*counts, offset, spread])


def write_each(page: Document, scores: SpotScores) -> None:
    """Write a line for each spot, with as much as fits 80 columns."""
    spots = scores.all_spots
    times = [clock_text(hour)[:5] for hour in spots["hour"].tolist()]
    page.in_parts(
        [
            Column("Date", cells("date", spots["date"]), left=True),
            Column("UTC", times, left=True),
            Column("Station", spots["far_station"].tolist(), left=True),
        ],
        [
            Column("km", numbers(spots["distance_km"], 0)),
            Column("MHz", numbers(spots["freq_mhz"], 3)),
            Column("Measured\n(dB)", numbers(spots["measured_db"], 0)),
            Column("Predicted\n(dB)", shown_numbers(spots["snr_db"], 0)),
            Column("Used", ["yes" if used else "no" for used in spots["used"].tolist()], left=True),
        ],
    )


def write_findings(page: Document, scores: SpotScores) -> None:
    """Write a sentence for each band, how to read the table, and what was left out or saved."""
    bands = scores.grouped("band")
    page.say()
    if "file" in scores.by and len(scores.logs) > 1:
        sentences = _file_sentences(scores.grouped("band", "file"))
    else:
        sentences = [_band_sentence(scores, bands, row) for row in range(len(bands["band"]))]
    for sentence in sentences:
        page.say(sentence)
    page.say()
    for line in _explanations(scores):
        page.say(line, "dim")
    for line in note_lines(bands["note"].tolist(), without=["few_stations"]):
        page.say(line, "yellow")
    for log in scores.logs:
        if log.skipped:
            source = f"{log.name}: " if len(scores.logs) > 1 else ""
            page.say(f"{source}{skipped_text(log.skipped)}.", "yellow")
    if next_step := _next_step(scores, bands):
        page.say()
        page.say(next_step)


def _band_sentence(scores: SpotScores, bands: Columns, row: int) -> str:
    start = _on_band(bands["band"][row])
    offset_db = bands["offset_db"][row]
    stations = int(bands["stations"][row])
    if not stations:
        return f"{start} no spot can be used, so there is no offset."
    if math.isnan(offset_db):
        counted = _counted(stations, "station")
        return f"{start} only {counted} can be used, and an offset needs {FEWEST_STATIONS}."
    subject = "you hear signals" if scores.own_end == "rx" else "your signal arrives"
    if abs(offset_db) < 1:
        return f"{start} {subject} just as predicted."
    way = "stronger" if offset_db > 0 else "weaker"
    return f"{start} {subject} {abs(offset_db):.0f} dB {way} than predicted."


def _file_sentences(groups: Columns) -> list[str]:
    """Return for each band which log has the best offset, and by how much."""
    sentences = []
    for band in dict.fromkeys(groups["band"].tolist()):
        rows = np.flatnonzero((groups["band"] == band) & ~np.isnan(groups["offset_db"]))
        if len(rows) < 2:
            sentences.append(f"{_on_band(band)} fewer than two of the logs have an offset.")
            continue
        best, second = rows[np.argsort(-groups["offset_db"][rows], kind="stable")[:2]]
        lead_db = groups["offset_db"][best] - groups["offset_db"][second]
        verdict = f"{lead_db:.0f} dB better than" if lead_db >= 1 else "as good as"
        names = groups["file"]
        sentences.append(f"{_on_band(band)} {names[best]} is {verdict} {names[second]}.")
    return sentences


def _explanations(scores: SpotScores) -> list[str]:
    if "station" in scores.by:
        offset = "the median of that station's spots; the spread is how much they differ"
    else:
        offset = (
            f"the median of {FEWEST_STATIONS} or more far stations; "
            "the spread is how much they differ"
        )
    antenna = scores.radios.get(f"{scores.own_end}_antenna") or "isotropic"
    far_antenna = scores.radios.get(f"{OTHER_END[scores.own_end]}_antenna") or "isotropic"
    antennas = f"your antenna as {antenna}, the others as {far_antenna},"
    if antenna == far_antenna:
        antennas = f"{antenna} antennas"
    rz = f", with Rz from {' and '.join(scores.rz_sources)}" if scores.rz_sources else ""
    shortest = f"{SHORTEST_KM} km or more"
    if any("rough_place" in note for note in set(scores.all_spots["note"].tolist())):
        shortest += f" ({SHORTEST_ROUGH_KM} km if only a call gives a place)"
    return [
        f"The offset is measured minus predicted SNR, {offset}.",
        f"A spot is used if its path is {shortest}, its frequency at most "
        f"{HIGHEST_SHARE_OF_MUF} of the MUF, and its predicted SNR {LEAST_MARGIN_DB} dB or more "
        "over what the mode needs.",
        f"The predictions take {antennas} and {scores.radios['noise']} noise{rz}. "
        "An offset cannot tell an antenna from local noise or the model's own error.",
    ]


def _next_step(scores: SpotScores, bands: Columns) -> str:
    """Return what was saved, or else how to save; nothing if there is no offset."""
    flag = f"--{scores.own_end}"
    if scores.saved_db:
        saved = ", ".join(scores.saved_db)
        if scores.saved_calls:
            saved += f", with {scores.saved_calls:,} far stations"
        return f"Saved for {saved}. For a forecast, try: absorpcli link {flag} {_typed(scores)}"
    has_offset = ~np.isnan(bands["offset_db"]) & (bands["band"] != NO_BAND)
    if scores.by != ["band"] or not has_offset.any():
        return ""
    if station_file_of(scores.options, scores.own_end):
        return f"Add --save, and forecasts with {scores.own_name} as {flag} will include these."
    return (
        "For forecasts with these offsets: `absorpcli station save home --at PLACE`, "
        f"then run this again with {flag} home --save."
    )


def _typed(scores: SpotScores) -> str:
    """Return how a command line names the own station: by its name, or else by its file."""
    file = station_file_of(scores.options, scores.own_end)
    if is_saved(scores.own_name) and str(station_path(scores.own_name)) == file:
        return scores.own_name
    return shlex.quote(file)


def _labels(name: str, values: Array) -> list[str]:
    if name == "hour":
        return [clock_text(hour) for hour in values.tolist()]
    return list(values.tolist())


def _on_band(band: str) -> str:
    return "Outside the amateur bands" if band == NO_BAND else f"On {band}"


def _signed(value_db: float) -> str:
    return "-" if math.isnan(value_db) else f"{round(value_db, 1) + 0.0:+.1f}"


def _counted(count: int, noun: str) -> str:
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {noun}s"
