"""The shipped coefficient files, and the parsed copy of them."""

import shutil

import pytest
import yaml
from helpers import PAPER, ROOT

import absorpcli
from absorpcli.models.solar_index import Cycles
from absorpcli.store import coefficient_file, package_data

FOLDER = ROOT / "coefficients"


def test_the_parsed_copy_is_current():
    stored = (FOLDER / "parsed.json").read_text()
    assert stored == package_data.parsed_files_text(), "run scripts/parse_coefficients.py"


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.yaml")), ids=lambda path: path.name)
def test_the_parsed_copy_is_what_pyyaml_reads(path):
    def with_nulls_as_text(value):
        if isinstance(value, dict):
            return {name: with_nulls_as_text(item) for name, item in value.items()}
        if isinstance(value, list):
            return [with_nulls_as_text(item) for item in value]
        return "null" if value is None else value

    expected = yaml.load(path.read_bytes(), yaml.BaseLoader)
    assert with_nulls_as_text(package_data.parsed_ahead(path)) == expected


@pytest.fixture
def edit(tmp_path, monkeypatch):
    """Replace some text in a copy of coefficients/, which stands in for the shipped folder."""
    folder = shutil.copytree(FOLDER, tmp_path / "coefficients")
    for module in (package_data, coefficient_file):
        monkeypatch.setattr(
            module, "shipped_path", lambda name, suffix=".yaml": folder / f"{name}{suffix}"
        )

    def replace(name, old, new):
        text = (folder / name).read_text()
        assert old in text
        (folder / name).write_text(text.replace(old, new))

    coefficient_file._paper_table.cache_clear()
    yield replace
    coefficient_file._paper_table.cache_clear()


def test_an_edit_of_the_constants_counts_at_once(edit):
    edit("solar_cycles.yaml", "c: 0.71", "c: 0.72")
    assert package_data.constants("solar_cycles", Cycles).c == 0.72


def test_an_edit_of_the_papers_table_counts_at_once(edit):
    edit(PAPER.name, "[null, 15.6,", "[null, 16.6,")
    assert absorpcli.load_coefficients().hourly.a_db[0, 1] == 16.6


def test_a_fault_in_an_edited_table_names_its_line(edit):
    line = PAPER.read_text().partition("[null, 15.6,")[0].count("\n") + 1
    edit(PAPER.name, "[null, 15.6,", "[null, high,")
    with pytest.raises(absorpcli.InputError, match=f"line {line}, key hourly.a_db.jan"):
        absorpcli.load_coefficients()
