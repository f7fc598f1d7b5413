"""The generated list of options, columns, notes, bands and modes."""

import subprocess
import sys

from helpers import ROOT


def test_the_page_is_current():
    made = subprocess.check_output([sys.executable, ROOT / "docs/make_options.py"], text=True)
    assert made == (ROOT / "docs/options.md").read_text(), "run docs/generate.sh"
