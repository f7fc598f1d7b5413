"""The codes of the `note` column."""

from collections.abc import Collection, Iterator

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.inputs.names import NOTES


def note_lines(notes: Collection[str], without: Collection[str] = ()) -> Iterator[str]:
    """The meaning of each code that stands on these rows."""
    distinct = [note.split(";") for note in set(notes)]
    for code, meaning in NOTES.items():
        if code not in without and any(stands := [code in codes for codes in distinct]):
            extent = " (all rows)" if all(stands) and len(notes) > 1 else ""
            yield f"{code}{extent}: {meaning}"


def note_text(flags: Columns) -> Array:
    """Each row's codes, joined by semicolons. `flags` hold the rows on which each note stands."""
    texts, index = [""], np.zeros(1, np.intp)
    for name in NOTES:
        if name in flags and flags[name].any():  # each note doubles the list of texts
            index = index + len(texts) * flags[name]
            texts += [f"{text};{name}" if text else name for text in texts]
    return np.array(texts, dtype=object)[index]
