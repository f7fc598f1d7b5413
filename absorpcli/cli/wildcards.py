"""Wildcards on Windows, whose shells leave them to the program."""

import glob
import os
from collections.abc import Iterable


def with_wildcards_expanded(arguments: Iterable[str]) -> list[str]:
    """Return the arguments with `~` as the home folder, and `*` and `?` as the files that match.

    A pattern that matches nothing stays as it is. Brackets are no wildcards on Windows.
    """
    expanded = []
    for argument in map(os.path.expanduser, arguments):
        is_pattern = "*" in argument or "?" in argument
        matches = glob.glob(argument.replace("[", "[[]")) if is_pattern else []
        expanded += sorted(matches) or [argument]
    return expanded
