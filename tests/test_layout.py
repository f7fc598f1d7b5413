"""The shape of the package, as docs/development.md draws it."""

import ast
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


def imported_by(path):
    """Yield the dotted names that a module imports anywhere, modules and their members alike."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_the_package_imports_in_no_cycle():
    """Imports inside functions count, and so do those under TYPE_CHECKING.

    The package's own __init__.py is left out: it only lists the public names for type checkers.
    """
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in PACKAGE.rglob("*.py")
    }
    del paths["absorpcli"]
    imports = {
        module: {name if name in paths else name.rpartition(".")[0] for name in imported_by(path)}
        for module, path in paths.items()
    }
    order = list(graphlib.TopologicalSorter(imports).static_order())  # a cycle raises CycleError
    assert order.index("absorpcli.errors") < order.index("absorpcli.cli.app")


def test_at_most_three_modules_are_loose():
    assert sorted(path.name for path in PACKAGE.glob("[a-z]*.py")) == [
        "api.py",
        "arrays.py",
        "errors.py",
    ]
