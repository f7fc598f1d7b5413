"""Completion scripts, written from the command tree. They are static, so Tab never waits for Python."""

import importlib.resources
import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Annotated, NamedTuple

import typer
from typer.core import TyperCommand, TyperGroup

from absorpcli.cli.options import OPTIONS
from absorpcli.errors import InputError, quoted


class _Flag(NamedTuple):
    name: str
    help: str
    metavar: str | None = None
    words: Sequence[str] = ()

    @property
    def is_list(self) -> bool:
        return (self.metavar or "").endswith("...")

    @property
    def is_file(self) -> bool:
        return (self.metavar or "").startswith("FILE")


class _Command(NamedTuple):
    path: str  # such as "sunspots show"; empty for the program itself
    words: dict[str, str]  # what may come next, each with its help
    flags: list[_Flag]
    takes_file: bool


def completion(
    shell: Annotated[str, typer.Argument(metavar="SHELL", help="bash, zsh or fish.")],
) -> None:
    """Print the completion script for a shell.

    \b
    Examples:
      absorpcli completion bash > ~/.local/share/bash-completion/completions/absorpcli
      absorpcli completion zsh > ~/.zfunc/_absorpcli    # a folder in $fpath
      absorpcli completion fish > ~/.config/fish/completions/absorpcli.fish
    """
    from absorpcli.cli.app import command_tree

    if shell not in _WRITERS:
        raise InputError(f"{quoted(shell)} is not one of {', '.join(_WRITERS)}")
    print(*_WRITERS[shell](list(_walk(command_tree(), ""))), sep="\n")


def _walk(command: TyperGroup | TyperCommand, path: str) -> Iterator[_Command]:
    children = getattr(command, "commands", {})
    flags = []
    for each in command.params:
        if each.opts[0].startswith("--"):
            offered = OPTIONS[each.name].words if each.name in OPTIONS else ()
            offered = [*offered, *_zones()] if each.name == "utc_offset" else offered
            flags.append(
                _Flag(each.opts[0], _brief(getattr(each, "help", "")), each.metavar, offered)
            )
    words = {name: _brief(child.help) for name, child in children.items()}
    if path == "completion":
        words = dict.fromkeys(_WRITERS, "shell")
    takes_file = any(each.name == "files" for each in command.params)
    yield _Command(path, words, [*flags, _Flag("--help", "Show help")], takes_file)
    for name, child in children.items():
        yield from _walk(child, f"{path} {name}".strip())


@cache
def _zones() -> list[str]:
    """The time zones that are named for a place."""
    names = importlib.resources.files("tzdata").joinpath("zones").read_text().split()
    return sorted(
        name for name in names if re.match(r"(A[fmnstu]\w+|Europe|Indian|Pacific)/", name)
    )


def _brief(text: str) -> str:
    """The first sentence, without the characters that a shell's quoting would trip over."""
    return re.sub(r"[\[\]]|'s?", "", re.split(r"\.(?:\s|$)", text)[0])


def _bash(commands: list[_Command]) -> Iterator[str]:
    yield from (
        "# Made by `absorpcli completion bash`.",
        "_absorpcli() {",
        "    local cur=${COMP_WORDS[COMP_CWORD]} prev=${COMP_WORDS[COMP_CWORD-1]} words= files= head=",
        "    [[ $cur == = ]] && cur=",
        "    [[ $prev == = ]] && prev=${COMP_WORDS[COMP_CWORD-2]}",
        "    case $prev in",
    )
    flags = [flag for command in commands for flag in command.flags if flag.metavar]
    for flag in {flag.name: flag for flag in flags}.values():
        words = " ".join(
            dict.fromkeys(
                word for other in flags if other.name == flag.name for word in other.words
            )
        )
        head = (
            '; head=${cur%"${cur##*,}"}'
            if any(other.is_list for other in flags if other.name == flag.name)
            else ""
        )
        offer = f'words="{words}"{head}' if words else "return"
        if flag.is_file:  # a word is offered once its first letter is typed
            offer = f'files=1; [[ $cur ]] && words="{words}"' if words else "files=1"
        yield f"        {flag.name}) {offer} ;;"
    yield '        *) case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in'
    for command in reversed(commands):
        words = " ".join([*command.words, *(flag.name for flag in command.flags)])
        pattern = f'"{command.path} "*' if command.path else "*"
        files = "; [[ $cur == -* ]] || { files=1; words=; }" if command.takes_file else ""
        yield f'            {pattern}) words="{words}"{files} ;;'
    yield from (
        "        esac ;;",
        "    esac",
        "    [[ $files ]] && compopt -o default 2>/dev/null",
        '    COMPREPLY=($(compgen -P "$head" -W "$words" -- "${cur#"$head"}"))',
        "}",
        "complete -F _absorpcli absorpcli",
    )


def _zsh(commands: list[_Command]) -> Iterator[str]:
    yield from ("#compdef absorpcli", "# Made by `absorpcli completion zsh`.", "")
    yield f"_absorpcli_zones() {{ compadd - UTC {' '.join(_zones())} }}"
    for command in commands:
        function = "_".join(["_absorpcli", *command.path.split()])
        yield from ("", f"{function}() {{", "    local state line", "    _arguments \\")
        for flag in command.flags:
            value = (
                f":{flag.metavar.rstrip('.').lower()}:{_zsh_action(flag)}" if flag.metavar else ""
            )
            repeats, equals = "*" if flag.is_list else "", "=" if value else ""
            yield f"        '{repeats}{flag.name}{equals}[{flag.help}]{value}' \\"
        if command.words:
            described = " ".join(f'{word}\\:"{text}"' for word, text in command.words.items())
            yield f"        '1:command:(({described}))' '*::argument:->next' && return"
            yield f"    [[ $state == next ]] && (( $+functions[{function}_$line[1]] )) && {function}_$line[1]"
        else:
            yield "        '*:file:_files' && return" if command.takes_file else "        && return"
        yield "}"
    yield from (
        "",
        "# From $fpath this file is the function's body; when sourced it only registers the function.",
    )
    yield 'if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _absorpcli "$@"; else compdef _absorpcli absorpcli; fi'


def _zsh_action(flag: _Flag) -> str:
    if flag.is_file:
        return f"{{compadd - {' '.join(flag.words)}; _files}}" if flag.words else "_files"
    if flag.name == "--tz":
        return "_absorpcli_zones"
    if not flag.words:
        return " "
    return (
        f"_sequence compadd - {' '.join(flag.words)}"
        if flag.is_list
        else f"({' '.join(flag.words)})"
    )


def _fish(commands: list[_Command]) -> Iterator[str]:
    yield from (
        "# Made by `absorpcli completion fish`.",
        "function __absorpcli_in",
        "    string match -qr -- \"^$argv[1]\" (string join ' ' -- (commandline -opc)[2..] '')' '",
        "end",
        "function __absorpcli_list",
        "    set -l head (string match -r -- '^.*,' (commandline -ct | string replace -r -- '^--[a-z-]+=' ''))",
        "    printf '%s\\n' \"$head\"$argv",
        "end",
        f"set -g __absorpcli_zones UTC {' '.join(_zones())}",
        "complete -c absorpcli -f",
    )
    for command in commands:
        ending = "*\\$" if command.words else ""
        start = f"complete -c absorpcli -n '__absorpcli_in \"{command.path} {ending}\"'"
        yield from (f"{start} -a {word} -d '{text}'" for word, text in command.words.items())
        if command.takes_file:
            yield f"{start} -F"
        for flag in command.flags:
            words = "$__absorpcli_zones" if flag.name == "--tz" else " ".join(flag.words)
            words = f"(__absorpcli_list {words})" if flag.is_list else words
            offer = f" -xa '{words}'" if flag.words else " -x"
            value = offer.replace(" -x", " -rF") if flag.is_file else offer if flag.metavar else ""
            yield f"{start} -l {flag.name[2:]}{value} -d '{flag.help}'"


_WRITERS = {"bash": _bash, "zsh": _zsh, "fish": _fish}
