"""Our own earlier output, which comes back as input."""

from absorpcli.errors import Advice
from absorpcli.inputs.names import MODELS, NOTES
from absorpcli.inputs.spellings import tidy
from absorpcli.logs.blocks import Block, Rows

_OUR_WORDS = {"model": {*MODELS[1:], "blend"}, "note": {*NOTES, ""}}


def holds_results(rows: Rows) -> bool:
    """Whether the headings show results, of which some follow from the other columns."""
    texts = {heading.text for heading in rows.headings}
    return any(texts >= pair for pair in ({"uncertainty_db", "model"}, {"muf_mhz", "chance_pct"}))


def is_our_output(rows: Rows, first: Block | None) -> bool:
    """Whether its `model` and `note` hold only our words, so that replacing its results loses nothing."""
    if first is None:
        return holds_results(rows)
    has_model = any(heading.text == "model" for heading in rows.headings)
    return (has_model or holds_results(rows)) and strange_row(rows, first) is None


def reuse_reminder(file: str, gives: set[str]) -> list[Advice]:
    """Which of a file's results now count as inputs, and which do not."""
    said = []
    if kept := [name for name in ("rz", "hops", "height_km", "need_db") if name in gives]:
        said.append(f"{', '.join(kept)} are used as they stand (--ignore {','.join(kept)} works them out again)")
    if gives >= {"lat", "tx_lat"}:
        said.append("the midpoint follows from the ends")
    return [Advice(f"{file} holds results: {', and '.join(said)}")] if said else []


def strange_row(rows: Rows, block: Block) -> int | None:
    """A row whose `model` or `note` we would not have written."""
    for at, heading in enumerate(rows.headings):
        cells = block.cells(at) if heading.text in _OUR_WORDS else []
        for cell in dict.fromkeys(cells):
            if not _OUR_WORDS[heading.text].issuperset(tidy(cell).split(";")):
                return cells.index(cell)
    return None
