"""Numbers written in decimal, a whole column at a time.

Formatting each number on its own would be most of the work of a long run. Here a column becomes
its *characters*: an array of ASCII codes, with a row for each place in the text and a column for
each number. The code 0 stands for no character.
"""

from collections.abc import Sequence

import numpy as np

from absorpcli.arrays import Array

_HALF_AND_A_HAIR = 0.5 + 1e-7  # so that 29.155, which is stored as 29.15499..., rounds up
_MOST_UNITS = 1e15  # of the last decimal. A float holds every digit of a smaller number.


def characters(values: Array, decimals: int, trim: bool) -> Array:
    """Return the characters of numbers with this many decimals; with `trim`, less trailing zeros.

    Halves round away from zero, as they do by hand. NaN has no characters, and 0 has no sign.
    """
    units = np.trunc(values * 10.0**decimals + np.copysign(_HALF_AND_A_HAIR, values))
    size = np.fmax(np.abs(units), 0)  # which is 0 for NaN
    largest = size.max(initial=0)
    if largest >= _MOST_UNITS:
        return _formatted_one_by_one(units / 10**decimals, decimals, trim)

    rest = size.astype(np.min_scalar_type(int(largest)))
    is_known = ~np.isnan(units)
    backwards = []
    is_shown = is_known & (not trim)
    for _ in range(decimals):
        rest, digit = _split_off_digit(rest)
        is_shown = is_shown | (digit != ord("0"))
        backwards.append(digit * is_shown)
    if decimals:
        backwards.append(np.uint8(ord(".")) * is_shown)

    is_shown = is_known  # the ones are shown even if they are 0
    while is_shown.any():
        rest, digit = _split_off_digit(rest)
        backwards.append(digit * is_shown)
        is_shown = rest > 0
    backwards.append(np.uint8(ord("-")) * (units < 0))
    return np.array(backwards[::-1])


def row_texts(columns: Sequence[Array], size: int) -> list[str]:
    """Return a text for each of `size` rows, from the characters of columns with commas between.

    The characters of a single number serve for every row.
    """
    table = np.full((size, sum(len(column) + 1 for column in columns)), ord(","), np.uint8)
    start = 0
    for column in columns:
        table[:, start : start + len(column)] = column.T
        start += len(column) + 1
    table[:, -1] = ord("\n")
    return table.tobytes().translate(None, b"\0").decode().split("\n")[:-1]


def _split_off_digit(numbers: Array) -> tuple[Array, Array]:
    """Return whole numbers without their last digit, and that digit's character."""
    tens = numbers // 10
    return tens, (numbers - 10 * tens).astype(np.uint8) + ord("0")


def _formatted_one_by_one(rounded: Array, decimals: int, trim: bool) -> Array:
    """Return the characters of a column that holds a huge or an infinite number."""
    texts = [f"{value + 0:.{decimals}f}".replace("nan", "") for value in rounded.tolist()]
    if trim and decimals:
        texts = [text.rstrip("0").rstrip(".") for text in texts]
    return np.array(texts, bytes)[:, None].view(np.uint8).T
