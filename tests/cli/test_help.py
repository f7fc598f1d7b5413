"""Help that a person can scan."""

import re

import pytest

from absorpcli.cli.app import COMMANDS, command_tree
from absorpcli.cli.commands import DECLARATIONS
from absorpcli.cli.help import _COMMON_OPTIONS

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


@pytest.mark.parametrize("line", ["", *LINES])
def test_the_short_help_fits_a_screen_and_has_the_examples(cli, monkeypatch, line):
    monkeypatch.setenv("COLUMNS", "80")
    text = cli(f"{line} -h").out
    assert sum(1 + (len(each) - 1) // 80 if each else 1 for each in text.splitlines()) <= 40
    assert text.count("\n    absorpcli ") == cli(f"{line} --help").out.count("\n    absorpcli ") > 1


@pytest.mark.parametrize("name", _COMMON_OPTIONS)
def test_the_short_help_has_the_common_options_and_points_to_the_rest(cli, name):
    text = cli(f"{name} -h").out
    flags = [DECLARATIONS[name].options[each].flag for each in _COMMON_OPTIONS[name].split()]
    assert re.findall(r"(?m)^  (--[\w-]+)", text.partition("Common options:")[2]) == flags
    assert f"absorpcli {name} --help" in text


def test_the_first_screen_lists_every_command_under_a_task(cli):
    listed = re.findall(r"(?m)^  (\w+)  +[A-Z]", cli("").out.partition("Get through:")[2])
    assert sorted(listed) == sorted(COMMANDS)


@pytest.mark.parametrize("line", [line for line in ["", *LINES] if line != "completion"])
def test_no_example_wraps_on_a_screen(cli, line):
    examples = re.findall(r"(?m)^    absorpcli .*", cli(f"{line} -h").out)
    assert max(map(len, examples)) <= 80


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("link London Paris", 'as in --tx "New York".'),
        ("predict --at New York", 'as in --at "New York".'),
        ("sunspots show 2027", "in quotes if it has a space."),
        ("scan --rx London", "HFCC's zip"),
        ("completion", "bash, zsh or fish"),
        ("link --tx London --rx Paris --month jun", "or a date such as 2027-06"),
    ],
)
def test_a_wrong_command_line_says_what_to_write(cli, line, remedy):
    result = cli(line)
    assert result.status == 2
    assert remedy in result.err
