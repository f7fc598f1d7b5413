"""The first promise: what a release gave, later ones give. The two transcripts beside this file are never edited."""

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


def test_the_commands(cli):
    runs = re.findall(r"(?ms)^\$ (.*?)( > /dev/null)?\n(.*?)^\? (\d+)$", (HERE / "commands.txt").read_text())
    assert len(runs) == 38
    for line, discarded, out, status in runs:
        result = cli(line)
        assert (result.status, "" if discarded else result.out) == (int(status), out), line


def test_the_python_calls():
    assert doctest.testfile(str(HERE / "calls.txt"), module_relative=False) == (0, 18)
