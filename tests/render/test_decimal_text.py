"""Columns of numbers as decimal text, against Python's exact decimals."""

from decimal import ROUND_HALF_UP, Decimal

import numpy as np
import pytest

from absorpcli.render.cells import numbers
from absorpcli.render.decimal_text import characters, row_texts


def by_hand(written, decimals, trim):
    rounded = Decimal(written).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP) + 0
    return f"{rounded.normalize() if trim else rounded:f}"


@pytest.mark.parametrize("trim", [False, True])
@pytest.mark.parametrize("decimals", [0, 1, 2, 4, 6, 12])
@pytest.mark.parametrize("digits", [1, 3, 4, 6, 8])
def test_numbers_are_rounded_as_by_hand(digits, decimals, trim):
    """Each number has one decimal too many, so that a tenth of them are halves."""
    whole = np.random.default_rng(digits).integers(-(10**digits), 10**digits, 500)
    written = [f"{number}e-{decimals + 1}" for number in whole]
    expected = [by_hand(text, decimals, trim) for text in written]
    assert numbers(np.array(written, float), decimals, trim) == expected


@pytest.mark.parametrize("largest", [9, 10, 255, 256, 65_535, 65_536, 2**32 - 1, 2**32, 10**15 - 1])
def test_whole_numbers_of_any_size_keep_their_digits(largest):
    whole = [largest, -largest, 0, largest // 10]
    assert numbers(np.array(whole), 0) == list(map(str, whole))


@pytest.mark.parametrize(
    ("other", "text"), [(1, "1"), (1e20, "1" + 20 * "0"), (np.inf, "inf"), (-np.inf, "-inf")]
)
def test_a_huge_number_leaves_its_neighbours_as_they_are(other, text):
    values = np.array([np.nan, -0.004, -0.05, 29.155, 100, other])
    assert numbers(values, 2)[:-1] == ["", "0.00", "-0.05", "29.16", "100.00"]
    assert numbers(values, 2, trim=True) == ["", "0", "-0.05", "29.16", "100", text]


def test_a_column_may_be_empty_or_all_unknown():
    assert numbers(np.empty(0), 2) == []
    assert numbers(np.full(2, np.nan), 2) == ["", ""]


def test_columns_are_joined_by_commas():
    shared = characters(np.array([14.2]), 6, trim=True)
    snr_db = characters(np.array([-3, np.nan, 120.5]), 2, trim=False)
    assert row_texts([shared, snr_db], 3) == ["14.2,-3.00", "14.2,", "14.2,120.50"]
