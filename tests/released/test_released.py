"""The first promise: what a release gave, later ones give. A transcript changes only where a result is corrected."""

import doctest
import re
import shutil
from pathlib import Path

import pytest
from helpers import ROOT

HERE = Path(__file__).parent


@pytest.fixture(autouse=True)
def _files(_sandbox):
    shutil.copytree(ROOT / "examples", "examples")
    shutil.copytree(ROOT / "tests/stored", "stored")
    shutil.copytree(ROOT / "tests/logs/formats/samples", "logs")


@pytest.mark.parametrize(("transcript", "count"), [("commands.txt", 38), ("links.txt", 42)])
def test_the_commands(cli, transcript, count):
    runs = re.findall(r"(?ms)^\$ (.*?)( > /dev/null)?\n(.*?)^\? (\d+)$", (HERE / transcript).read_text())
    assert len(runs) == count
    for line, discarded, out, status in runs:
        result = cli(line)
        assert (result.status, "" if discarded else result.out) == (int(status), out), line


def test_the_python_calls():
    assert doctest.testfile(str(HERE / "calls.txt"), module_relative=False) == (0, 18)
