"""Help that a person can scan."""

import re

import pytest

from absorpcli.cli.app import COMMANDS, command_tree

LINES = [
    f"{name} {part}".strip()
    for name, command in command_tree().commands.items()
    for part in getattr(command, "commands", [""])
]


@pytest.mark.parametrize("line", LINES)
def test_every_option_stands_in_a_group_and_there_are_examples(cli, line):
    text, command = cli(f"{line} --help").out, command_tree()
    for word in line.split():
        command = command.commands[word]
    options = [each.opts[0] for each in command.params if each.opts[0].startswith("--")]
    assert sorted(re.findall(r"(?m)^  (--[\w-]+)", text.partition("Examples:")[2])) == sorted(
        options
    )
    assert 2 <= text.count("\n    absorpcli ") <= 3
    assert line.split()[0] in COMMANDS
