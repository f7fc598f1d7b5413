"""Parse YAML into the tree of `yaml_tree.py`.

The tree is built from the parser's events, so none of YAML's conversions happen: `1e-3` and `12:30`
stay as they were written until a key says what they are. Repeated keys, aliases and tags are
refused.
"""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from absorpcli.errors import InputError
from absorpcli.store.yaml_tree import Node

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_DEEPEST_NESTING = 10
_NULL_SPELLINGS = ("", "~", "null")


def parse_document(text: str, file: str) -> Node:
    """Return the root of the one YAML document in `text`. `file` names it in errors."""
    text = _without_paste_marks(text)
    structure = (yaml.NodeEvent, yaml.CollectionEndEvent)
    events = (event for event in yaml.parse(text, _LOADER) if isinstance(event, structure))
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
