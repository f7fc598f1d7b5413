"""`--format html`."""

import html
import itertools
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ROOT
from render.pages import Html

LINK = "link --tx IO91 --rx FN20 --month dec --rz 60 --mode cw"
SITES = f"link --tx IO82hg --input {ROOT / 'examples/sites.csv'} --antenna dipole"
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
MARKUP = '<script>document.title="x"</script><img src=x>&amp;"\x1b'


@pytest.fixture
def no_pictures(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)


@pytest.mark.usefixtures("no_pictures")
@pytest.mark.parametrize(
    "options", ["--output a.html", "--output a.HTM", "--format html --output a"]
)
def test_a_name_or_the_option_asks_for_a_page(cli, options):
    assert cli(f"{LINK} {options}") == (0, "", "")
    assert Path(options.split()[-1]).read_text() == cli(f"{LINK} --format html").out


@pytest.mark.usefixtures("no_pictures")
def test_the_grid_holds_the_rows_and_the_page_its_inputs_and_notes(cli):
    line = "link --tx IO91 --rx FN20 --mode cw"
    page = Html(cli(f"{line} --format html").out)
    ((heading, *lines),) = page.tables
    assert heading[:3] == ["Time", "MUF MHz", "160m 1.9"]
    cells = [cell for line in lines for cell in line[2:12]]
    for cell, row in zip(cells, cli(line).rows, strict=True):
        if float(row["chance_pct"]) > 10:
            assert int(cell.rstrip("eg")) == pytest.approx(float(row["chance_pct"]), abs=1)
        elif float(row["chance_pct"]) < 10:
            assert cell in "^·"
    for words in ("Link from IO91 to FN20", "100 W, cw", "rz_estimated", "Made on 2026-12-21"):
        assert words in page.text
    assert "img" not in page.tags
    assert "sunspots update" not in page.text


@pytest.mark.parametrize(
    ("line", "words", "pictures"),
    [
        (LINK, "Best: ", 1),
        (f"{LINK} --hour 12 --freq 20m", "Signal to noise", 0),
        ("link --tx IO91 --rx FN20 --hour 12 --days 30", "no picture: 30 panels", 0),
        ("window --tx IO91 --rx JN58", "LUF", 1),
        ("diurnal", "Loss (dB)", 1),
        (f"predict --input {ROOT / 'examples/cases.csv'}", "noon net", 1),
        ("map --step 30", "Vertical absorption", 1),
        ("coefficients", "41.20", 0),
    ],
)
def test_a_page_needs_no_network_and_no_scripts(cli, line, words, pictures):
    result = cli(f"{line} --format html")
    page = Html(result.out)
    assert (result.status, words in page.text) == (0, True)
    assert not {"script", "link", "a", "iframe"} & set(page.tags)
    sources = [value for name, value in page.attributes if name in ("src", "href")]
    assert [source[:22] for source in sources] == ["data:image/png;base64,"] * pictures
    assert not re.search(r"url\(|@import", result.out)


@pytest.mark.usefixtures("no_pictures")
def test_without_matplotlib_a_map_is_drawn_in_characters(cli):
    page = Html(cli("map --tx JO62 --step 10 --format html").out)
    assert ("pre" in page.tags, "T is the transmitter" in page.text) == (True, True)


@pytest.mark.parametrize("options", ["", "--hour 12", "--hour 12 --freq 20m", "--columns name"])
@pytest.mark.parametrize("others", ["", "Munich,JN58,\n"])
def test_a_users_text_stays_text(cli, options, others):
    cell = '"' + MARKUP.replace('"', '""') + '"'
    Path("in.csv").write_text(f"name,rx,{cell}\n{cell},FN20,{cell}\n{others}")
    result = cli(f"link --tx IO91 --input in.csv {options} --format html")
    page = Html(result.out)
    assert MARKUP[:20] in page.text
    assert "script" not in page.tags
    assert ("src", "x") not in page.attributes
    assert "\x1b" not in result.out


@pytest.mark.parametrize(
    "line",
    [f"{LINK} --power 1..209", "link --tx IO91 --input in.csv", "map --step 1 --columns lat"],
)
def test_a_page_over_the_limit_is_refused_and_the_old_one_stays(cli, line):
    Path("in.csv").write_text("rx\n" + "FN20\n" * 209)  # 209 × 240 rows is 50,160
    Path("a.html").write_text("yesterday")
    assert cli(f"{line} --output a.html").refused("50,000 rows")
    assert cli(f"{line} --format html").refused("50,000 rows")
    assert Path("a.html").read_text() == "yesterday"


def test_a_fault_late_in_the_file_writes_none_of_the_page(cli):
    Path("in.csv").write_text("month,rz\n" + "4,100\n" * 40_000 + "13,100\n")
    assert cli("predict --input in.csv --format html").refused("line 40002")


@pytest.mark.usefixtures("no_pictures")
def test_a_change_of_band_is_marked(cli):
    source = cli(f"{SITES} --freq 80m,60m,40m --format html").out
    cells = re.findall(r'<td class="(level\d total[^"]*)"><b>(\w+)', source)
    changes = [band != before for (_, before), (_, band) in itertools.pairwise(cells)]
    assert (len(cells), any(changes)) == (24, True)
    assert ["new-band" in classes for classes, _ in cells[1:]] == changes


def chromium(*arguments):
    """Run the browser on a local file, and return what it prints."""
    flags = [
        *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
        *("--disable-background-networking", "--disable-component-update"),
        f"--user-data-dir={Path('profile').resolve()}",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")  # without which it does not start as root
    done = subprocess.run(
        [CHROMIUM, *flags, *arguments], capture_output=True, timeout=120, check=True
    )
    return done.stdout.decode()


# The page allows no script, so this one holds it in frames and measures it from outside.
MEASURE = """<iframe width=360 srcdoc="{page}"></iframe>
<iframe width=768 srcdoc="{page}"></iframe><iframe width=1280 srcdoc="{page}"></iframe>
<script>onload = () => document.body.textContent = JSON.stringify(
  [...document.querySelectorAll("iframe")].map(({{contentDocument: page}}) => ({{
    overflows: [page.documentElement, ...page.querySelectorAll(".scroll")].some(
      box => box.scrollWidth > box.clientWidth),
    colours: new Set([...page.querySelectorAll("td[class^=level]")].map(
      cell => getComputedStyle(cell).backgroundColor)).size,
    picture: page.querySelector("img").naturalWidth > 0,
  }})))</script>"""


@pytest.mark.skipif(CHROMIUM is None, reason="needs the Chromium browser on the PATH")
def test_in_a_browser_the_plan_fits_a_phone_a_desktop_and_one_sheet_of_a4(cli):
    cli(f"{SITES} --power 1 --output plan.html")
    source = Path("plan.html").read_text()
    Path("measure.html").write_text(MEASURE.format(page=html.escape(source)))
    body = Html(chromium("--dump-dom", Path("measure.html").resolve().as_uri())).text
    levels = len(set(re.findall(r'<td class="(level\d)', source)))
    assert levels > 1
    assert json.loads(body) == [{"overflows": False, "colours": levels, "picture": True}] * 3

    chromium("--print-to-pdf=plan.pdf", Path("plan.html").resolve().as_uri())
    sheets = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", Path("plan.pdf").read_bytes())
    a4_points = pytest.approx((595, 842), abs=1.5)
    assert [tuple(map(float, sheet)) for sheet in sheets] == [a4_points]
