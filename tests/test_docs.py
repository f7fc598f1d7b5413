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

from absorpcli.cli.commands import DECLARATIONS

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/*.md"))]
HOME_FOLDERS = [
    "bin",
    ".local/share/bash-completion/completions",
    ".zfunc",
    ".config/fish/completions",
]
# It stands first on the PATH. The last --url wins, so a page's own cannot lead elsewhere.
WRAPPER = """#!/bin/sh
case " $* " in *" update "*) set -- "$@" --url {url} ;; esac
exec "{program}" "$@"
"""


@pytest.fixture(autouse=True)
def _a_users_folder(_sandbox, tmp_path, monkeypatch):
    """A home folder with the examples, and an `absorpcli` that downloads only from loopback."""
    shutil.copytree(ROOT / "examples", "examples")
    for folder in HOME_FOLDERS:
        os.makedirs(folder)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("NO_COLOR", "1")
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
    with loopback() as url:
        Path("bin/absorpcli").write_text(WRAPPER.format(url=url, program=PROGRAM))
        Path("bin/absorpcli").chmod(0o755)
        # A download that got past the wrapper would still end at the loopback server.
        monkeypatch.setenv("http_proxy", url)
        monkeypatch.setenv("https_proxy", url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield


def page_name(page):
    return page.name


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text())


def commands(page):
    """Each command, with any continuation lines, and the output shown for it."""
    command = r"^\$ ((?:.*[\\|]\n)*.*)\n"
    output = r"((?:(?!\$ ).*\n)*)"
    return re.findall(command + output, "".join(blocks(page, "console")), re.MULTILINE)


def output_pattern(expected):
    """A pattern for the output that a page shows, in which a line `...` matches any lines."""
    lines = (expected or "...\n").splitlines(keepends=True)
    return "".join(r"(?:.*\n)*" if line == "...\n" else re.escape(line) for line in lines)


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=page_name)
def test_the_commands_of_a_page(page):
    missing = {tool for tool in ("awk", "jq", "gnuplot") if not shutil.which(tool)}
    missed = set()
    for command, expected in commands(page):
        if needed := missing & set(command.split()):
            missed |= needed
            continue
        result = on_terminal(command)
        shown = re.sub(r"\r.*\r", "", result.out)  # a line of progress
        fails = expected.startswith("error") and "||" not in command
        assert re.fullmatch(output_pattern(expected), shown), f"$ {command}\n{shown}"
        assert result.status == (2 if fails else 0), f"$ {command}\n{shown}"
    if missed:
        pytest.skip(f"the commands that need {', '.join(sorted(missed))} were not run")


def crontab_jobs(page):
    lines = "".join(blocks(page, "crontab")).splitlines()
    return [line.split(None, 5)[5] for line in lines if re.match(r"[\d*]", line)]


def test_the_crontab_is_silent():
    shutil.copytree("examples", "absorpcli/examples")
    jobs = crontab_jobs(ROOT / "docs/planner.md")
    assert len(jobs) >= 3
    assert [job for job in jobs if shell(job, cwd="bin") != (0, "", "")] == []
    assert len(Path("plan.csv").read_text().splitlines()) > 24
    assert Path("now.png").read_bytes().startswith(b"\x89PNG")


def test_a_watched_path_is_reported_once():
    watch = "sh examples/watch.sh --tx IO91 --rx QF56"
    assert shell(watch) == (0, "The path has closed: --tx IO91 --rx QF56\n", "")
    assert shell(watch) == (0, "", "")


def test_the_examples_in_the_help(cli):
    shutil.copy("examples/synthetic_log.csv", "log.csv")
    shutil.copy("examples/synthetic_beacon.csv", "beacon.csv")
    Path("SN_ms_tot_V2.0.csv").write_text("1978;04;1978.288;109.0\n")
    shutil.copy("examples/ALL_WSPR.TXT", "ALL_WSPR.TXT")
    groups = [words.split()[0] for words in DECLARATIONS]
    lines = dict.fromkeys(["", *groups, *DECLARATIONS])
    reference = "".join(cli(f"{line} --help").out for line in lines)
    examples = re.findall(r"(?m)^    (absorpcli .*)", reference)
    assert len(examples) > 30
    assert [example for example in examples if shell(example)[::2] != (0, "")] == []


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")], ids=page_name)
def test_the_python_examples(page):
    text = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert failed == 0
    assert attempted > 0


def anchors(page):
    titles = re.findall(r"(?m)^#+ (.*)", page.read_text())
    return [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_links(page):
    broken = []
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text()):
        path = page.parent / target if target else page
        if not path.exists() or (anchor and anchor not in anchors(path)):
            broken.append((target, anchor))
    assert broken == []


def test_the_pages_that_the_code_points_to_exist():
    files = [
        *ROOT.glob("absorpcli/**/*.py"),
        *ROOT.glob("coefficients/*.yaml"),
        *ROOT.glob("benchmarks/*.py"),
    ]
    pages = {page for file in files for page in re.findall(r"docs/\w+\.md", file.read_text())}
    assert pages
    assert [page for page in pages if not (ROOT / page).exists()] == []
