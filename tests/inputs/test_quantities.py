"""Everything about an input follows from its one record."""

import re

import pytest

from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.values import parse


@pytest.mark.parametrize(
    "name", [name for name, quantity in QUANTITIES.items() if quantity.example]
)
def test_each_example_in_a_message_can_be_read(name):
    quantity = QUANTITIES[name]
    values = [parse(name, text) for text in re.split(", | or ", quantity.example)]
    assert quantity.low <= min(values) <= max(values) <= quantity.high
