"""The codes of the `note` column."""

from collections.abc import Collection, Iterator

import numpy as np

from absorpcli.arrays import Array, Columns

NOTES = {
    "night": "the sun is below the horizon",
    "outside_hours": "the station did not measure this hour in this month",
    "outside_freq": "the station did not measure this vertical frequency",
    "outside_cos_chi": "the model does not cover this height of the sun",
    "far_from_station": "too far from the station, or too long a path, for its table",
    "rz_high": "Rz is above the measured range",
    "rz_low": "Rz is below the measured range",
    "rz_estimated": "for NOAA's figures, run `absorpcli sunspots update`",
    "rz_stale": "the forecast of Rz is old; run `absorpcli sunspots update`",
    "auroral": "auroral absorption comes on top at this latitude",
}


def note_lines(notes: Collection[str]) -> Iterator[str]:
    """The meaning of each code that stands on these rows."""
    for code, meaning in NOTES.items():
        if any(rows := [code in note.split(";") for note in notes]):
            extent = " (all rows)" if all(rows) and len(notes) > 1 else ""
            yield f"{code}{extent}: {meaning}"


def note_text(flags: Columns) -> Array:
    """Each row's codes, joined by semicolons. `flags` hold the rows on which each note stands."""
    texts, index = [""], np.zeros(1, np.intp)
    for name in NOTES:
        if name in flags and flags[name].any():  # each note doubles the list of texts
            index = index + len(texts) * flags[name]
            texts += [f"{text};{name}" if text else name for text in texts]
    return np.array(texts, dtype=object)[index]
