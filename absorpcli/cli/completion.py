"""Completion scripts for bash, zsh and fish, written from the tree of commands.

The scripts are static, so that Tab never waits for Python. docs/generate.sh keeps a copy of each.
"""

import importlib.resources
import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from typer.core import TyperCommand, TyperGroup

from absorpcli.cli.commands import DECLARATIONS
from absorpcli.cli.help import first_sentence
from absorpcli.cli.options import OPTIONS, Option
from absorpcli.errors import InputError, quoted


class _Flag(NamedTuple):
    """An option, as a shell needs to know it."""

    name: str
    help: str
    metavar: str = ""  # empty for a switch
    is_list: bool = False
    words: Sequence[str] = ()

    @property
    def is_file(self) -> bool:
        return self.metavar == "FILE"


class _Command(NamedTuple):
    """A command, or a word that further words follow."""

    path: str  # such as "sunspots show"; empty for the program itself
    words: dict[str, str]  # what may come next, each with its help
    flags: list[_Flag]
    argument: str  # the field of `Options` that its argument fills, or ""

    @property
    def takes_file(self) -> bool:
        return self.argument == "files"


def completion_script(shell: str, tree: TyperGroup) -> str:
    """Return the completion script for a shell."""
    if shell not in _WRITERS:
        raise InputError(f"{quoted(shell)} is not one of {', '.join(_WRITERS)}")
    commands = list(_walk(tree, ""))
    return "\n".join(_WRITERS[shell](commands))


def _walk(command: TyperGroup | TyperCommand, path: str) -> Iterator[_Command]:
    """Yield a command, and then all the commands beneath it."""
    children = getattr(command, "commands", {})
    declaration = DECLARATIONS.get(path)
    flags = [_flag(option) for option in declaration.options.values()] if declaration else []
    if not path:
        flags.append(_Flag("--version", "Show the version and exit"))
    words = {name: _for_a_shell(child.help) for name, child in children.items()}
    if path == "completion":
        words = dict.fromkeys(_WRITERS, "shell")
    argument = declaration.argument.field if declaration and declaration.argument else ""
    yield _Command(path, words, [*flags, _Flag("--help", "Show help")], argument)
    for name, child in children.items():
        yield from _walk(child, f"{path} {name}".strip())


def _flag(option: Option) -> _Flag:
    words = _zones() if option.flag == "--tz" else option.words
    return _Flag(option.flag, _for_a_shell(option.help), option.metavar, option.multiple, words)


@cache
def _zones() -> list[str]:
    """Return the words that --tz offers: its own, and the time zones that are named for a place."""
    names = importlib.resources.files("tzdata").joinpath("zones").read_text().split()
    of_places = [name for name in names if re.match(r"(A[fmnstu]\w+|Europe|Indian|Pacific)/", name)]
    return [*OPTIONS["utc_offset"].words, *sorted(of_places)]


def _for_a_shell(text: str) -> str:
    """Return a help's first sentence, without the characters that a shell's quoting trips over."""
    return re.sub(r"[\[\]]|'s?", "", first_sentence(text))


_BASH_START = r"""# Made by `absorpcli completion bash`.
_absorpcli() {
    local cur=${COMP_WORDS[COMP_CWORD]} prev=${COMP_WORDS[COMP_CWORD-1]} words= files= head=
    [[ $cur == = ]] && cur=
    [[ $prev == = ]] && prev=${COMP_WORDS[COMP_CWORD-2]}
    case $prev in"""
_BASH_END = r"""        esac ;;
    esac
    [[ $files ]] && compopt -o default 2>/dev/null
    COMPREPLY=($(compgen -P "$head" -W "$words" -- "${cur#"$head"}"))
}
complete -F _absorpcli absorpcli"""


def _bash(commands: list[_Command]) -> Iterator[str]:
    """Yield the lines of the script for bash: a case for each flag, and one for each command."""
    yield _BASH_START
    flags_by_name: dict[str, list[_Flag]] = {}
    for command in commands:
        for flag in command.flags:
            if flag.metavar:
                flags_by_name.setdefault(flag.name, []).append(flag)
    for name, flags in flags_by_name.items():
        yield f"        {name}) {_bash_offer(flags)} ;;"

    yield '        *) case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in'
    for command in reversed(commands):  # the longer path must be tried first
        words = " ".join([*command.words, *(flag.name for flag in command.flags)])
        pattern = f'"{command.path} "*' if command.path else "*"
        action = f'words="{words}"'
        if command.takes_file:
            action += "; [[ $cur == -* ]] || { files=1; words=; }"
        yield f"            {pattern}) {action} ;;"
    yield _BASH_END


def _bash_offer(flags: list[_Flag]) -> str:
    """Return the code that offers a flag's values. `flags` are its forms in all the commands."""
    words = " ".join(dict.fromkeys(word for flag in flags for word in flag.words))
    if flags[-1].is_file:  # a word is offered once its first letter is typed
        return f'files=1; [[ $cur ]] && words="{words}"' if words else "files=1"
    if not words:
        return "return"
    if any(flag.is_list for flag in flags):  # complete what follows the last comma
        return f'words="{words}"; ' + 'head=${cur%"${cur##*,}"}'
    return f'words="{words}"'


_ZSH_END = (
    "\n# From $fpath this file is the function's body; "
    "when sourced it only registers the function.\n"
    'if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _absorpcli "$@"; '
    "else compdef _absorpcli absorpcli; fi"
)


def _zsh(commands: list[_Command]) -> Iterator[str]:
    """Yield the lines of the script for zsh: a function for each command."""
    yield "#compdef absorpcli\n# Made by `absorpcli completion zsh`.\n"
    yield f"_absorpcli_zones() {{ compadd - {' '.join(_zones())} }}"
    for command in commands:
        function = "_".join(["_absorpcli", *command.path.split()])
        yield f"\n{function}() {{\n    local state line\n    _arguments \\"
        for flag in command.flags:
            yield f"        '{_zsh_specification(flag)}' \\"
        if command.words:
            described = " ".join(f'{word}\\:"{text}"' for word, text in command.words.items())
            child = f"{function}_$line[1]"
            yield f"        '1:command:(({described}))' '*::argument:->next' && return"
            yield f"    [[ $state == next ]] && (( $+functions[{child}] )) && {child}"
        elif command.takes_file:
            yield "        '*:file:_files' && return"
        elif command.argument:
            yield f"        '1:{command.argument}: ' && return"
        else:
            yield "        && return"
        yield "}"
    yield _ZSH_END


def _zsh_specification(flag: _Flag) -> str:
    """Return a flag as `_arguments` takes it."""
    if not flag.metavar:
        return f"{flag.name}[{flag.help}]"
    repeatable = "*" if flag.is_list else ""
    return f"{repeatable}{flag.name}=[{flag.help}]:{flag.metavar.lower()}:{_zsh_action(flag)}"


def _zsh_action(flag: _Flag) -> str:
    words = " ".join(flag.words)
    if flag.is_file:
        return f"{{compadd - {words}; _files}}" if words else "_files"
    if flag.name == "--tz":
        return "_absorpcli_zones"
    if not words:
        return " "
    return f"_sequence compadd - {words}" if flag.is_list else f"({words})"


_FISH_START = r"""# Made by `absorpcli completion fish`.
function __absorpcli_in
    string match -qr -- "^$argv[1]" (string join ' ' -- (commandline -opc)[2..] '')' '
end
function __absorpcli_list
    set -l token (commandline -ct | string replace -r -- '^--[a-z-]+=' '')
    set -l head (string match -r -- '^.*,' "$token")
    printf '%s\n' "$head"$argv
end"""


def _fish(commands: list[_Command]) -> Iterator[str]:
    """Yield the lines of the script for fish: one for each word or flag of each command."""
    yield _FISH_START
    yield f"set -g __absorpcli_zones {' '.join(_zones())}"
    yield "complete -c absorpcli -f"
    for command in commands:
        nothing_after = "*\\$" if command.words else ""
        start = f"complete -c absorpcli -n '__absorpcli_in \"{command.path} {nothing_after}\"'"
        for word, text in command.words.items():
            yield f"{start} -a {word} -d '{text}'"
        if command.takes_file:
            yield f"{start} -F"
        for flag in command.flags:
            yield f"{start} -l {flag.name.removeprefix('--')}{_fish_offer(flag)} -d '{flag.help}'"


def _fish_offer(flag: _Flag) -> str:
    """Return the arguments of `complete` that offer a flag's values."""
    if not flag.metavar:
        return ""
    needs_value = " -rF" if flag.is_file else " -x"
    if not flag.words:
        return needs_value
    words = "$__absorpcli_zones" if flag.name == "--tz" else " ".join(flag.words)
    if flag.is_list:
        words = f"(__absorpcli_list {words})"
    return f"{needs_value}a '{words}'"


_WRITERS = {"bash": _bash, "zsh": _zsh, "fish": _fish}
