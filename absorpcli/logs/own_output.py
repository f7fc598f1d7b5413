"""How to tell our own earlier output when it comes back as input."""

import numpy as np

from absorpcli.arrays import Array
from absorpcli.errors import Advice
from absorpcli.inputs.notation import tidy
from absorpcli.inputs.output_names import MODELS, NOTES
from absorpcli.logs.rows import Block, Rows

# All that we write under these headings.
_OUR_WORDS = {"model": {*MODELS, "blend"} - {"auto"}, "note": {*NOTES, ""}}
_TELLING_PAIRS = ({"uncertainty_db", "model"}, {"muf_mhz", "chance_pct"})
_RESULTS_THAT_ARE_INPUTS = ("rz", "hops", "height_km", "need_db")


def holds_results(rows: Rows) -> bool:
    """Whether the headings show results, of which some follow from the other columns."""
    headings = {heading.text for heading in rows.headings}
    return any(headings >= pair for pair in _TELLING_PAIRS)


def is_our_output(rows: Rows, first_block: Block | None) -> bool:
    """Whether `model` and `note` hold only our words, so that replacing results loses nothing."""
    if first_block is None:
        return holds_results(rows)
    has_model = any(heading.text == "model" for heading in rows.headings)
    return (has_model or holds_results(rows)) and foreign_row(rows, first_block) is None


def foreign_row(rows: Rows, block: Block) -> int | None:
    """Return the index of a row whose `model` or `note` we would not have written, or None."""
    for at, heading in enumerate(rows.headings):
        if heading.text not in _OUR_WORDS:
            continue
        cells = block.cells(at)
        for cell in dict.fromkeys(cells):
            if not _OUR_WORDS[heading.text].issuperset(tidy(cell).split(";")):
                return cells.index(cell)
    return None


def has_rays_of_oblique(layers: list[str]) -> Array:
    """Return which cells of a result's `layer` are blank, or name a ray that `oblique` has too."""
    from absorpcli.models.rays.oblique_rays import OBLIQUE_KINDS

    known = {"", *(kind.layer for kind in OBLIQUE_KINDS)}
    return np.array([layer.strip() in known for layer in layers])


def reuse_reminder(file: str, gives: set[str]) -> list[Advice]:
    """Return a reminder of which of a file's results now count as inputs, and which do not."""
    facts = []
    if kept := [name for name in _RESULTS_THAT_ARE_INPUTS if name in gives]:
        remedy = f"--ignore {','.join(kept)} works them out again"
        facts.append(f"{', '.join(kept)} are used as they stand ({remedy})")
    if gives >= {"lat", "tx_lat"}:
        facts.append("the midpoint follows from the ends")
    if not facts:
        return []
    return [Advice(f"{file} holds results: {', and '.join(facts)}")]
