"""The shape of the package, as docs/development.md draws it."""

import graphlib
import re

from helpers import ROOT

PACKAGE = ROOT / "absorpcli"
LAYERS = [
    "cli",
    "render",
    "api",
    "fitting",
    "batches",
    "logs",
    "engine",
    "store",
    "models",
    "physics",
    "inputs",
    "arrays",
    "errors",
]


def test_imports_run_down_the_layers():
    upward = []
    for path in PACKAGE.rglob("*.py"):
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        if not layer.startswith("__"):
            imported = re.findall(
                r"(?:from|import) absorpcli(?:\.| import )([a-z]+)", path.read_text()
            )
            upward += [
                (path.name, name) for name in imported if LAYERS.index(name) < LAYERS.index(layer)
            ]
    assert upward == []


def test_renderers_take_only_records_and_names_from_the_engine():
    imported = {
        name
        for path in (PACKAGE / "render").rglob("*.py")
        for names in re.findall(r"from absorpcli\.engine\S* import (.*)", path.read_text())
        for name in names.split(", ")
    }
    assert {name for name in imported if not name[0].isupper()} <= {"note_lines", "nearest_band"}


def test_the_commands_and_renderers_import_in_no_cycle():
    imports = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): re.findall(
            r"from (absorpcli\S*) import", path.read_text()
        )
        for layer in ("cli", "render")
        for path in (PACKAGE / layer).rglob("*.py")
    }
    # Completion is a command that lists the commands.
    imports["absorpcli.cli.commands"].remove("absorpcli.cli.completion")
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) >= len(imports)


def test_at_most_three_modules_are_loose():
    assert sorted(path.name for path in PACKAGE.glob("[a-z]*.py")) == [
        "api.py",
        "arrays.py",
        "errors.py",
    ]
