"""The rows that programs and people put beneath a table, such as `(2 rows)` or `Total`."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from absorpcli.logs.rows import Block

_FIRST_CELLS = (
    r"\d[\d,.]* (rows?|row\(s\)|records?|lines?|entries|results|spots?|qsos?|contacts?)\b.*",
    r"((grand |sub)?totals?|summe|gesamt|rows|records)( rows| records)?\W*(\d.*)?",
    r"(sum|count|average|avg|mean|median|end|eof)\W*",
    r"(end of|generated|exported|printed|elapsed|source:|notes?:).*",
)
_FIRST_CELL = re.compile(rf"\W*({'|'.join(_FIRST_CELLS)})", re.IGNORECASE)
_LONGEST_CELL = 200  # characters that are looked at


def is_like_a_footer(cells: Sequence[str]) -> bool:
    """Whether a row's first filled cell is worded as a footer's."""
    first = next(filter(None, map(str.strip, cells)), "")
    return bool(_FIRST_CELL.fullmatch(first[:_LONGEST_CELL]))


def body_size(block: Block) -> int:
    """Return the number of a block's rows, without those at its end that are like a footer."""
    size = block.size
    while size and is_like_a_footer(block.row(size - 1)):
        size -= 1
    return size


def without_footer(blocks: Iterable[Block], is_a_case: Callable[[Block], bool]) -> Iterator[Block]:
    """Yield the blocks, but for the file's last rows if they are like a footer and are no cases.

    Such rows at a block's end are held back until it is known whether more rows follow.
    """
    held: list[Block] = []
    for block in blocks:
        size = body_size(block)
        if size:
            yield from held
            held = []
            yield block.rows(np.arange(size))
        if size < block.size:
            held.append(block.rows(np.arange(size, block.size)))
    for block in held:
        cases = [row for row in range(block.size) if is_a_case(block.rows(np.array([row])))]
        if cases:
            yield block.rows(np.array(cases))
