"""Read a user's YAML as a tree of text, in which each value knows its key and its line.

The tree is built from the parser's events, so none of YAML's conversions happen: `1e-3` and `12:30`
stay as they were written until a key says what they are. Repeated keys, aliases and tags are
refused.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NoReturn, TypeVar

import yaml

from absorpcli.errors import InputError, quoted
from absorpcli.inputs import values
from absorpcli.inputs.notation import tidy

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_DEEPEST_NESTING = 10
_LONGEST_PLAIN_KEY = 79  # a longer one is cut short in an error
_NULL_SPELLINGS = ("", "~", "null")
T = TypeVar("T")


class Node:
    """One value of a YAML file. `value` is text, None, a list of nodes or a dict of nodes.

    `key` is the whole way to the value, such as `zenith.laws[2].freq_mhz`. Each method that reads
    the value raises an `InputError` that names the file, the line and the key.
    """

    def __init__(self, file: str, key: str, line: int) -> None:
        self.file = file
        self.key = key
        self.line = line
        self.value: Any = None

    def fail(self, problem: str) -> NoReturn:
        """Raise an `InputError` about this value."""
        key = self.key
        if not key.isprintable() or len(key) > _LONGEST_PLAIN_KEY:
            key = quoted(key)
        where = f"{self.file}, line {self.line}"
        if key:
            where += f", key {key}"
        raise InputError(f"{where}: {problem}")

    def keys(self, required: Sequence[str], optional: Sequence[str] = ()) -> dict[str, "Node"]:
        """Return the entries of a mapping, without the optional ones that are null."""
        if not isinstance(self.value, dict):
            self.fail(f"expected the keys {', '.join(required or optional)}")
        known = [*required, *optional]
        for key, node in self.value.items():
            if key not in known:
                node.fail(f"unknown key; the known ones are {', '.join(known)}")
        missing = [key for key in required if key not in self.value]
        if missing:
            verb = "is" if len(missing) == 1 else "are"
            self.fail(f"{', '.join(missing)} {verb} missing")
        return {
            key: node
            for key, node in self.value.items()
            if key in required or node.value is not None
        }

    def items(self, count: int | None = None) -> list["Node"]:
        """Return the items of a list: exactly `count` of them, or else at least one."""
        if not isinstance(self.value, list) or not self.value:
            self.fail("expected a list of values in [ ]")
        if count is not None and len(self.value) != count:
            self.fail(f"expected {count} values, found {len(self.value)}")
        return self.value

    def text(self) -> str:
        """Return a single value as it was written."""
        if self.value is None:
            self.fail("a value is missing")
        if not isinstance(self.value, str):
            self.fail("expected a single value")
        return self.value

    def number(self, low: float = 0, high: float = 1e6, blank: bool = False) -> float:
        """Return a number from `low` to `high`. With `blank`, null is allowed and gives NaN."""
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
        """Return a value of the input `name`, with that input's spellings and limits."""
        return self._located(values.parse, name, self.text())

    def choice(self, choices: Sequence[str]) -> str:
        """Return the one of `choices` that the value names."""
        return self._located(values.choice, self.key, self.text(), choices)

    def _located(self, reader: Callable[..., T], *arguments: object) -> T:
        """Call `reader`, and give any error of its the place of this value."""
        try:
            return reader(*arguments)
        except InputError as error:
            self.fail(error.problem)


def parse_document(text: str, file: str) -> Node:
    """Return the root of the one YAML document in `text`. `file` names it in errors."""
    text = _without_paste_marks(text)
    structure = (yaml.NodeEvent, yaml.CollectionEndEvent)
    events = (event for event in yaml.parse(text, LOADER) if isinstance(event, structure))
    try:
        documents = [_build_node(event, events, file, key="", depth=0) for event in events]
    except yaml.YAMLError as error:
        raise InputError(_syntax_message(error, text, file)) from None
    documents = [document for document in documents if document.value is not None]
    if len(documents) != 1:
        raise InputError(f"{file}: expected one YAML document, found {len(documents)}")
    return documents[0]


def _without_paste_marks(text: str) -> str:
    """Undo what a copy from a web page adds: code fences, and a no-break space after a key.

    Every line keeps its number.
    """
    if "```" not in text and "\N{NO-BREAK SPACE}" not in text:  # spares every start-up the patterns
        return text
    text = re.sub(r"(?m)^[ \t]*```.*", "", text)
    return re.sub(r"(?m)(^|[{,])( *(?:- )?\w+):\N{NO-BREAK SPACE}", r"\1\2: ", text)


def _syntax_message(error: yaml.YAMLError, text: str, file: str) -> str:
    problem = getattr(error, "problem", None) or getattr(error, "reason", "")
    mark = getattr(error, "problem_mark", None)
    if not mark:
        return f"{file}: not valid YAML: {problem}"
    if "\n\t" in text[: mark.index + 1]:
        problem = "indent with spaces, not tabs"
    return f"{file}, line {mark.line + 1}: not valid YAML: {problem}"


def _build_node(event: Any, events: Iterator[Any], file: str, key: str, depth: int) -> Node:
    """Return the node that starts with `event`, and take all that it holds from `events`."""
    node = Node(file, key, event.start_mark.line + 1)
    if isinstance(event, yaml.AliasEvent) or event.tag not in (None, "!"):
        node.fail("aliases (*name) and tags (!name) are not allowed; write the value out")
    if depth > _DEEPEST_NESTING:
        node.fail("the values are nested too deeply")

    if isinstance(event, yaml.ScalarEvent):
        is_quoted = bool(event.style)
        if is_quoted or event.value.lower() not in _NULL_SPELLINGS:
            node.value = event.value
    elif isinstance(event, yaml.SequenceStartEvent):
        node.value = _build_list(events, file, key, depth + 1)
    else:
        node.value = _build_mapping(events, file, key, depth + 1)
    return node


def _build_list(events: Iterator[Any], file: str, key: str, depth: int) -> list[Node]:
    items: list[Node] = []
    while not isinstance(event := next(events), yaml.CollectionEndEvent):
        items.append(_build_node(event, events, file, f"{key}[{len(items) + 1}]", depth))
    return items


def _build_mapping(events: Iterator[Any], file: str, key: str, depth: int) -> dict[str, Node]:
    entries: dict[str, Node] = {}
    while not isinstance(event := next(events), yaml.CollectionEndEvent):
        name_node = _build_node(event, events, file, key, depth)
        value_event = next(events)
        name = name_node.text()
        child = _build_node(value_event, events, file, f"{key}.{name}".removeprefix("."), depth)
        child.line = name_node.line
        if name in entries:
            child.fail(f"the key is repeated; it first appears on line {entries[name].line}")
        entries[name] = child
    return entries
