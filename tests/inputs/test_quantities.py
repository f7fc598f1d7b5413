"""Everything about an input follows from its one record."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest
from helpers import ROOT, shell

from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.values import parse


@pytest.mark.parametrize(
    "name", [name for name, quantity in QUANTITIES.items() if quantity.example]
)
def test_each_example_in_a_message_can_be_read(name):
    quantity = QUANTITIES[name]
    values = [parse(name, text) for text in re.split(", | or ", quantity.example)]
    assert quantity.low <= min(values) <= max(values) <= quantity.high


NEW_RECORD = """
_RADIOS.append(
    Quantity(
        "feeder_db", "--feeder", group="radio", use="radio", low=0, high=20, unit="dB", default=1.5,
        help="The loss in the cable.", metavar="DB", multiple=True, phrase="{} dB in the cable",
    )
)
"""


def test_a_new_quantity_of_the_radios_needs_only_its_record():
    shutil.copytree(ROOT / "absorpcli", "absorpcli")
    shutil.copytree(ROOT / "coefficients", "coefficients")
    module = Path("absorpcli/inputs/quantities.py")
    before = "\n_SPACE_WEATHER = ["
    module.write_text(module.read_text().replace(before, NEW_RECORD + before))

    def run(line):
        environment = os.environ | {"PYTHONPATH": os.getcwd()}
        return shell(f"{sys.executable} -m absorpcli {line}", env=environment)

    link = "link --tx IO91 --rx FN20 --month 6 --rz 50 --hour 12 --freq 14"
    assert re.search(
        r"--feeder DB... +The loss in the cable. Default: 1.5.", run("link --help").out
    )
    assert run(f"{link} --full").column("feeder_db") == ["1.5"]
    assert run(f"{link} --feeder 2,3").column("feeder_db") == ["2", "3"]
    assert run(f"{link} --feeder 2 --columns feeder_db").out == "feeder_db\n2\n"
    assert "2 dB in the cable" in " ".join(run(f"{link} --feeder 2 --format table").out.split())
    Path("cases.csv").write_text("feeder_db\n4\n21\n")
    assert run(f"{link} --input cases.csv").refused("line 3", "21 is outside 0 to 20 dB")
    assert re.search(r"--columns.* feeder_db ", run("completion bash").out)
