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

from absorpcli.cli.app import DECLARATIONS

PACKAGE = ROOT / "absorpcli"
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/*.md"))]
HOME_FOLDERS = [
    "bin",
    ".local/share/bash-completion/completions",
    ".zfunc",
    ".config/fish/completions",
]
NO_LOCATOR = "11 with no locator"  # the example of a WSPR log has these rows on purpose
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
    for example in examples:
        result = shell(example)
        warnings = [line for line in result.err.splitlines() if NO_LOCATOR not in line]
        assert (result.status, warnings) == (0, []), example


@pytest.mark.filterwarnings(f"ignore:.*{NO_LOCATOR}")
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


def test_the_readme_leads_to_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in ROOT.glob("docs/*.md") if f"docs/{page.name}" not in readme] == []


def cell(page, row, column):
    """The text of one cell in a page's tables, by the start of its row and its column's heading."""
    (found,) = [
        cells[header.index(column)]
        for table in re.findall(r"(?m)(?:^\|.*\n)+", (ROOT / "docs" / page).read_text())
        for header, _, *rows in [[line[2:-2].split(" | ") for line in table.splitlines()]]
        if column in header
        for cells in rows
        if cells[0].startswith(row)
    ]
    return found


def test_the_readmes_figures_are_those_of_the_validation():
    """The tests in tests/validation/ hold that page's tables to the data."""

    def figure(row, column):
        return float(cell("accuracy.md", row, column))

    fitted_db = [figure("All", f"Fitted on months {some}…") for some in ("1, 3, 5", "2, 4, 6")]
    claims = [
        f"than one that was not {100 * figure('Mean of the logs', 'AUC'):.0f} % of the time",
        f"surely on, {figure('Heard', '100'):.0f} % were heard",
        f"On {figure('All', 'Hours'):,.0f} measured field strengths",
        f"it is {figure('All', '`link`, RMS (dB)'):.1f} dB RMS off",
        f"ITU's own program {figure('All', 'ITURHFProp 14, RMS (dB)'):.1f}.",
        f"within {abs(figure('Largest error', 'Error (%)')):.1f} % of ITU's program",
        f"the absorption is {figure('All', '`auto` and `p533`'):.1f} dB RMS off",
        f"cuts that to about {sum(fitted_db) / 2:.0f}.",
        f"release 0.3.0 ranked {100 * figure('absorpcli 0.3.0', 'AUC'):.0f} % rightly",
        f"VOACAP {100 * figure('VOACAP', 'AUC'):.0f} %",
        f"ITU's program {100 * figure('ITURHFProp', 'AUC'):.0f} %",
    ]
    readme = " ".join((ROOT / "README.md").read_text().split())
    assert [claim for claim in claims if claim not in readme] == []
    assert figure("Mean of the logs", "Plain skill") < 0  # "worse than a constant"
    assert figure("`hourly` against", "Largest (dB)") == 0  # "every cell of the paper's tables"
    assert figure("`zenith` against Table 3", "Largest (dB)") == 0


def test_the_readmes_speed_is_that_of_the_benchmark():
    row = "A day of `link` on ten bands"
    seconds = cell("development.md", row, "Time")
    ratio = cell("development.md", row, "Ratio")
    readme = " ".join((ROOT / "README.md").read_text().split())
    assert f"takes {seconds}, which is {ratio} times as long as `import numpy`" in readme


def test_the_notice_names_each_file_of_data():
    our_own = {"sondes.yaml"}
    shipped = {path.name for path in (ROOT / "coefficients").iterdir()}
    notice = (ROOT / "NOTICE").read_text()
    assert [name for name in shipped - our_own if name not in notice] == []


def test_the_files_that_the_developers_page_names_exist():
    page = (ROOT / "docs/development.md").read_text()
    paths = set(re.findall(r"`([\w./]+/[\w.]+\.(?:py|yaml|sh))`", page))
    assert len(paths) > 20
    assert [p for p in paths if not (ROOT / p).exists() and not (PACKAGE / p).exists()] == []
