import os
import shlex
import time
from pathlib import Path

import pytest
from helpers import NOW, PROGRAM, ROOT, Result

from absorpcli.cli.app import run


@pytest.fixture(autouse=True)
def _sandbox(tmp_path, monkeypatch):
    """Give each test an empty folder, no local copies, no proxy, UTF-8 and a stopped clock."""
    monkeypatch.chdir(tmp_path)
    for name in list(os.environ):
        if name.lower().endswith("_proxy") or name in ("NO_COLOR", "COLUMNS", "PYTHONUNBUFFERED"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("ABSORPCLI_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("ABSORPCLI_CONFIG_DIR", str(tmp_path / "config"))
    monkeypatch.setenv("PATH", str(Path(PROGRAM).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "tests" / "frozen"))
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("locale.getencoding", lambda: "UTF-8")
    monkeypatch.setattr(time, "time", lambda: NOW)


@pytest.fixture
def cli(capfd):
    """Run a command line in this process, which is much quicker than starting one."""
    return lambda line: Result(run(shlex.split(line)), *capfd.readouterr())
