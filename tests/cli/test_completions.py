"""The completion scripts, each in its real shell."""

import os
import re
import select
import shutil
from pathlib import Path

import pytest
from helpers import ROOT, terminal

FOLDER = ROOT / "completions"
FILES = {"bash": "absorpcli.bash", "zsh": "_absorpcli", "fish": "absorpcli.fish"}
# Each shell loads its script, and gets a function `absorpcli` that prints the completed line.
SHELLS = {
    "bash": ("bash --norc -i", f'source {FOLDER}/absorpcli.bash; absorpcli() {{ echo "<$*>"; }}'),
    "zsh": (
        "zsh -f -i",
        f"fpath=({FOLDER} $fpath); autoload -U compinit; compinit -u -D; "
        'absorpcli() { echo "<$*>"; }',
    ),
    "fish": (
        "fish -N -i",
        f'function absorpcli; echo "<$argv>"; end; source {FOLDER}/absorpcli.fish',
    ),
}
CASES = [
    ("predict --model ze", "predict --model zenith"),  # the very first Tab has to work
    ("diu", "diurnal"),
    ("link --mode cw,ws", "link --mode cw,wspr"),
    ("link --antenna dip", "link --antenna dipole"),
    ("spots --by bea", "spots --by bearing"),
    ("station sa", "station save"),
    ("station save home --gro", "station save home --ground"),
    ("window --long", "window --long-path"),
    ("diurnal --month jan,ap", "diurnal --month jan,apr"),
    ("oblique --freq 160", "oblique --freq 160m"),
    ("oblique --rz 5 --dis", "oblique --rz 5 --distance"),
    ("predict --format=js", "predict --format=json"),
    ("compare --coefficients sta", "compare --coefficients station.yaml"),
    ("fit sta", "fit station.yaml"),
    ("map --reg", "map --region"),
    ("map --tz Europe/Lond", "map --tz Europe/London"),
    ("predict --weather lat", "predict --weather latest"),
    ("predict --weather sta", "predict --weather station.yaml"),
    ("predict --wave ex", "predict --wave extraordinary"),
    ("predict --model p5", "predict --model p533"),
    ("coeff", "coefficients"),
    ("weather up", "weather update"),
    ("sunspots sh", "sunspots show"),
    ("sunspots show --ind", "sunspots show --indices"),
]


@pytest.mark.parametrize("shell", FILES)
def test_the_scripts_are_current(cli, shell):
    """But for the time zones, which come from whichever tzdata is installed."""
    texts = cli(f"completion {shell}").out, (FOLDER / FILES[shell]).read_text()
    made, kept = (re.sub(r"local Africa/[\w /+-]+", "", text) for text in texts)
    assert made == kept, "run docs/generate.sh"


@pytest.mark.parametrize("shell", SHELLS)
def test_tab(shell, tmp_path, monkeypatch):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    monkeypatch.setenv("HOME", str(tmp_path))
    Path("station.yaml").touch()
    start, setup = SHELLS[shell]

    with terminal(start.split(), width=400) as (_, screen):

        def answer(keys):
            os.write(screen, keys.encode())
            shown = b""
            while b">\r\n" not in shown:
                assert select.select([screen], [], [], 30)[0], shown
                shown += os.read(screen, 4096)
            return shown.decode().rpartition(">\r\n")[0].rpartition("<")[2].rstrip(",")

        assert answer(f"{setup}; absorpcli ready\n") == "ready"
        assert [answer(f"absorpcli {typed}\t\n") for typed, _ in CASES] == [
            completed for _, completed in CASES
        ]
