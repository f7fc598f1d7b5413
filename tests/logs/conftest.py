import shutil
from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.fixture
def samples(_sandbox):
    """Copy the made-up files into the test's folder. Those in a named format go to named/."""
    shutil.copytree(HERE / "inputs", ".", dirs_exist_ok=True)
    shutil.copytree(HERE / "formats" / "samples", "named")


@pytest.fixture
def on_file(cli):
    """Run a command line with --input, on a file of this text."""

    def run(content, line):
        Path("in.csv").write_text(content)
        return cli(f"{line} --input in.csv")

    return run
