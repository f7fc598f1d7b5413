"""Every command in the README and the docs runs, and prints what stands beside it.

A `console` block holds commands after `$ `, each followed by what an 80-column terminal shows.
There `...` stands for any lines, and a command with nothing after it only has to succeed. Each
`update` is sent to loopback.
"""

import doctest
import os
import re
import shutil
from pathlib import Path

import pytest
from helpers import PROGRAM, ROOT, loopback, on_terminal, shell

from absorpcli.cli.app import COMMANDS

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.fixture(autouse=True)
def _a_users_folder(_sandbox, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", "examples")
    for folder in (
        "bin",
        ".local/share/bash-completion/completions",
        ".zfunc",
        ".config/fish/completions",
    ):
        os.makedirs(folder)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("NO_COLOR", "1")
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
    with loopback() as url:
        update = f'if [ "$2" = update ]; then set -- "$@" --url {url}; fi'
        Path("bin/absorpcli").write_text(f'#!/bin/sh\n{update}\nexec "{PROGRAM}" "$@"\n')
        Path("bin/absorpcli").chmod(0o755)
        yield


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text())


def commands(page):
    """Each command, with any continuation lines, and the output shown for it."""
    return re.findall(
        r"(?m)^\$ ((?:.*[\\|]\n)*.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks(page, "console"))
    )


@pytest.mark.parametrize(
    "page", [page for page in PAGES if commands(page)], ids=lambda page: page.name
)
def test_the_commands_of_a_page(page):
    missing = [tool for tool in ("awk", "jq", "gnuplot") if not shutil.which(tool)]
    for command, expected in commands(page):
        if not set(command.split()) & set(missing):
            result = on_terminal(command)
            shown = re.sub(r"\r.*\r", "", result.out)  # a line of progress
            pattern = re.sub(
                r"(?m)^\\\.\\\.\\\.\\\n", r"(?:.*\\n)*", re.escape(expected or "...\n")
            )
            assert re.fullmatch(pattern, shown), f"$ {command}\n{shown}"
            assert result.status == (
                2 if expected.startswith("error") and "||" not in command else 0
            ), f"$ {command}\n{shown}"
    if missing and any(set(command.split()) & set(missing) for command, _ in commands(page)):
        pytest.skip(f"the commands that need {', '.join(missing)} were not run")


def test_the_crontab_is_silent():
    shutil.copytree("examples", "absorpcli/examples")
    lines = [
        line for block in blocks(ROOT / "docs/planner.md", "crontab") for line in block.splitlines()
    ]
    jobs = [line.split(None, 5)[5] for line in lines if line[0] in "0123456789*"]
    assert [shell(job, cwd="bin") for job in jobs] == [(0, "", "")] * 3
    assert len(Path("plan.csv").read_text().splitlines()) > 24
    assert Path("now.png").read_bytes().startswith(b"\x89PNG")
    first, again = (shell("sh examples/watch.sh --tx IO91 --rx QF56") for _ in range(2))
    assert (first, again) == ((0, "The path has closed: --tx IO91 --rx QF56\n", ""), (0, "", ""))


def test_the_examples_in_the_help(cli):
    shutil.copy("examples/synthetic_log.csv", "log.csv")
    shutil.copy("examples/synthetic_beacon.csv", "beacon.csv")
    Path("SN_ms_tot_V2.0.csv").write_text("1978;04;1978.288;109.0\n")
    lines = [
        "",
        *COMMANDS,
        *(f"{name} {part}" for name in ("sunspots", "weather") for part in ("show", "update")),
    ]
    reference = "".join(cli(f"{line} --help").out for line in lines)
    examples = re.findall(r"(?m)^    (absorpcli .*)", reference)
    assert len(examples) > 30
    assert [example for example in examples if shell(example)[::2] != (0, "")] == []


def test_the_python_examples():
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(ROOT / "docs/python.md", "pycon")), {}, "python.md", None, 0
    )
    failed, attempted = doctest.DocTestRunner().run(test)
    assert (failed, attempted > 5) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        titles = re.findall(r"(?m)^#+ (.*)", path.read_text()) if anchor else [""]
        assert anchor in [
            re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles
        ], anchor


def test_the_pages_that_the_code_points_to_exist():
    files = [
        *ROOT.glob("absorpcli/**/*.py"),
        *ROOT.glob("coefficients/*.yaml"),
        *ROOT.glob("benchmarks/*.py"),
    ]
    pages = {page for file in files for page in re.findall(r"docs/\w+\.md", file.read_text())}
    assert pages and [page for page in pages if not (ROOT / page).exists()] == []
