"""A user's YAML as a tree of text that knows each value's key and line.

The tree is built from the parser's events, so none of YAML's conversions happen: `1e-3` and `12:30` stay
as they were written until a key says what they are. Repeated keys, aliases and tags are refused.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NoReturn, TypeVar

import yaml

from absorpcli.errors import InputError, quoted
from absorpcli.inputs import values
from absorpcli.inputs.notation import tidy

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_DEEPEST = 10
T = TypeVar("T")


class Node:
    """`value` is text, None, a list of nodes or a dict of nodes."""

    def __init__(self, file: str, key: str, line: int) -> None:
        self.file, self.key, self.line = file, key, line
        self.value: Any = None

    def fail(self, problem: str) -> NoReturn:
        key = self.key if self.key.isprintable() and len(self.key) < 80 else quoted(self.key)
        raise InputError(f"{self.file}, line {self.line}{f', key {key}' if key else ''}: {problem}")

    def keys(self, required: Sequence[str], optional: Sequence[str] = ()) -> dict[str, "Node"]:
        """The mapping's entries, without optional ones that are null."""
        if not isinstance(self.value, dict):
            self.fail(f"expected the keys {', '.join(required or optional)}")
        for key, node in self.value.items():
            if key not in required and key not in optional:
                node.fail(f"unknown key; the known ones are {', '.join([*required, *optional])}")
        if missing := [key for key in required if key not in self.value]:
            self.fail(f"{', '.join(missing)} {'is' if len(missing) == 1 else 'are'} missing")
        return {
            key: node
            for key, node in self.value.items()
            if key in required or node.value is not None
        }

    def items(self, count: int | None = None) -> list["Node"]:
        if not isinstance(self.value, list) or not self.value:
            self.fail("expected a list of values in [ ]")
        if count is not None and len(self.value) != count:
            self.fail(f"expected {count} values, found {len(self.value)}")
        return self.value

    def text(self) -> str:
        if not isinstance(self.value, str):
            self.fail("a value is missing" if self.value is None else "expected a single value")
        return self.value

    def number(self, low: float = 0, high: float = 1e6, blank: bool = False) -> float:
        if blank and self.value is None:
            return math.nan
        text = self.text()
        try:
            value = float(tidy(text))
        except ValueError:
            self.fail(f"{quoted(text)} is not a number")
        if not low <= value <= high:
            self.fail(f"{value:g} is outside {low:g} to {high:g}")
        return value

    def quantity(self, name: str) -> float:
        """A value written as the input `name` may be."""
        return self._read(values.parse, name, self.text())

    def choice(self, choices: Sequence[str]) -> str:
        return self._read(values.choice, self.key, self.text(), choices)

    def _read(self, reader: Callable[..., T], *arguments: object) -> T:
        try:
            return reader(*arguments)
        except InputError as error:
            self.fail(error.problem)


def parse_document(text: str, file: str) -> Node:
    structure = (yaml.NodeEvent, yaml.CollectionEndEvent)
    events = (event for event in yaml.parse(text, LOADER) if isinstance(event, structure))
    try:
        documents = [_build(event, events, file, "", 0) for event in events]
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or getattr(error, "reason", "")
        problem = (
            "indent with spaces, not tabs" if mark and "\n\t" in text[: mark.index + 1] else problem
        )
        raise InputError(
            f"{file}{f', line {mark.line + 1}' if mark else ''}: not valid YAML: {problem}"
        ) from None
    documents = [document for document in documents if document.value is not None]
    if len(documents) != 1:
        raise InputError(f"{file}: expected one YAML document, found {len(documents)}")
    return documents[0]


def _build(event: Any, events: Iterator[Any], file: str, key: str, depth: int) -> Node:
    node = Node(file, key, event.start_mark.line + 1)
    if isinstance(event, yaml.AliasEvent) or event.tag not in (None, "!"):
        node.fail("aliases (*name) and tags (!name) are not allowed; write the value out")
    if depth > _DEEPEST:
        node.fail("the values are nested too deeply")
    if isinstance(event, yaml.ScalarEvent):
        node.value = (
            None if not event.style and event.value.lower() in ("", "~", "null") else event.value
        )
        return node

    node.value = [] if isinstance(event, yaml.SequenceStartEvent) else {}
    while not isinstance(event := next(events), yaml.CollectionEndEvent):
        if isinstance(node.value, list):
            node.value.append(
                _build(event, events, file, f"{key}[{len(node.value) + 1}]", depth + 1)
            )
            continue
        name = _build(event, events, file, key, depth + 1)
        child = _build(
            next(events), events, file, f"{key}.{name.text()}".removeprefix("."), depth + 1
        )
        child.line = name.line
        if name.value in node.value:
            child.fail(
                f"the key is repeated; it first appears on line {node.value[name.value].line}"
            )
        node.value[name.value] = child
    return node
