"""A YAML file as a tree of text, in which each value knows its key and its line.

`yaml_parser.py` builds it from a user's file.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NoReturn, TypeVar

from absorpcli.errors import InputError, quoted
from absorpcli.inputs import values
from absorpcli.inputs.notation import tidy

_LONGEST_PLAIN_KEY = 79  # a longer one is cut short in an error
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

    @classmethod
    def from_plain(cls, value: Any, file: str, key: str = "") -> "Node":
        """Return the tree of what `plain` gave. It knows no lines, so it suits a checked file."""
        node = cls(file, key, line=0)
        if isinstance(value, dict):
            value = {name: cls.from_plain(item, file, name) for name, item in value.items()}
        elif isinstance(value, list):
            value = [cls.from_plain(item, file, key) for item in value]
        node.value = value
        return node

    def plain(self) -> Any:
        """Return the value as texts, None, lists and dicts."""
        if isinstance(self.value, dict):
            return {name: node.plain() for name, node in self.value.items()}
        if isinstance(self.value, list):
            return [node.plain() for node in self.value]
        return self.value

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

    def check_format(self, readable: int) -> None:
        """Refuse a file of another format. This comes first, since its keys may differ too."""
        if isinstance(self.value, dict) and "format" in self.value:
            version = self.value["format"]
            if version.text() != str(readable):
                version.fail(f"unknown format; this release reads format {readable}")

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
        return self.located(values.parse, name, self.text())

    def choice(self, choices: Sequence[str]) -> str:
        """Return the one of `choices` that the value names."""
        return self.located(values.choice, self.key, self.text(), choices)

    def located(self, reader: Callable[..., T], *arguments: object) -> T:
        """Call `reader`, and give any error of its the place of this value."""
        try:
            return reader(*arguments)
        except InputError as error:
            self.fail(error.problem)
