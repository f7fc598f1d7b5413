"""Messages on a terminal and in a pipe."""

from pathlib import Path

import pytest
from helpers import on_terminal, shell


@pytest.mark.parametrize("width", [40, 61, 80])
def test_a_long_message_is_wrapped_only_on_a_terminal(width):
    Path("in.csv").write_text("rx,My TX mode\nFN20,FT8\n")
    line = "absorpcli link --tx IO91 --month 6 --rz 50 --input in.csv --output out.csv"
    (piped,) = shell(line).err.splitlines()
    shown = on_terminal(line, width).out
    assert len(piped) > 100
    assert max(map(len, shown.splitlines())) <= width
    assert shown.split() == piped.split()
    assert "--column mode='My TX mode'" in shown and "--ignore 'My TX mode'" in shown
