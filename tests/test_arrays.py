"""The arithmetic that all the layers share."""

import numpy as np
import pytest

from absorpcli.arrays import bilinear, powers


@pytest.mark.parametrize("count", range(2, 14))
def test_powers_of_any_count(count):
    rows = powers(np.array([2, -3, 0]), out=np.empty((count, 3)))
    assert rows.tolist() == [[2**k, (-3) ** k, 0**k] for k in range(count)]


def test_a_bilinear_look_up_reaches_the_last_row_and_column():
    table = np.array([[0, 10, 30], [100, 120, 160]])
    row = np.array([0, 0, 0.5, 0.25, 1])
    column = np.array([0, 1.5, 0.5, 2, 2])
    assert bilinear(table, row, column).tolist() == [0, 20, 57.5, 62.5, 160]
    assert bilinear(np.array([table, -table]), row[2:3], column[2:3]).tolist() == [[57.5], [-57.5]]
