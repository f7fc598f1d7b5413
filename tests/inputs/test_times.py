"""The calendar that monthly values are mixed by."""

import numpy as np

from absorpcli.inputs.times import FIRST_DAY, LAST_DAY, MONTH_0, calendar


def test_a_day_has_the_same_place_in_the_calendar_alone_as_among_many():
    days = np.arange(FIRST_DAY, LAST_DAY + 1)
    months, positions = calendar(days)
    assert np.array_equal(
        months + MONTH_0, days.astype(int).astype("M8[D]").astype("M8[M]").astype(int)
    )
    assert np.array_equal(calendar(days[::37]), (months[::37], positions[::37]))

    january_1970 = -MONTH_0
    _, positions = calendar(np.array([14.0, 15.0, 45.0]))  # 15 and 16 January, and 15 February
    assert np.allclose(positions - january_1970, [0, 1 / 31, 1])
