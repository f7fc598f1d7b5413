"""Running a command line: Typer's tree of commands, and how a failure becomes an exit status."""

import contextlib
import errno
import inspect
import os
import signal
import sys
from collections.abc import Callable, Collection
from typing import Annotated, cast

import typer
from typer.core import TyperArgument, TyperGroup

from absorpcli import __version__
from absorpcli.cli.commands import DECLARATIONS, FAMILIES, Argument, Declaration, command
from absorpcli.cli.help import CommandsByTask, GroupedCommand
from absorpcli.cli.options import Option, Options, gather_options
from absorpcli.cli.stderr import tell
from absorpcli.errors import AbsorpError, FileError, InputError, NothingFound
from absorpcli.inputs.quantities import END_ANTENNAS, QUANTITIES


# It is declared here, since it needs the tree of all the commands.
@command("completion", argument=Argument("shell", "SHELL", "bash, zsh or fish."))
def completion(options: Options) -> None:
    """Print the completion script for a shell.

    \b
    Examples:
      absorpcli completion bash > ~/.local/share/bash-completion/completions/absorpcli
      absorpcli completion zsh > ~/.zfunc/_absorpcli    # a folder in $fpath
      absorpcli completion fish > ~/.config/fish/completions/absorpcli.fish
    """
    from absorpcli.cli.completion import completion_script

    print(completion_script(options.shell, command_tree()))


# The words that may follow `absorpcli`.
COMMANDS = tuple(dict.fromkeys(words.split()[0] for words in DECLARATIONS))


def run(arguments: list[str]) -> int:
    """Run a command line, and return its exit status."""
    _unwind_on_signals()
    if sys.platform == "win32":
        from absorpcli.cli.wildcards import with_wildcards_expanded

        arguments = with_wildcards_expanded(arguments)
    try:
        return _invoke(arguments)
    except typer.TyperException as error:  # a fault in the command line itself
        return _report(InputError(_usage_problem(error)))
    except NothingFound as nothing:  # an answer, and no error
        if str(nothing):
            tell(str(nothing))
        return nothing.status
    except AbsorpError as error:
        return _report(error)
    except MemoryError:
        return _report(FileError("out of memory; split the work into smaller parts"))
    except OSError as error:  # files report their own failures, so this is stdout
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # A reader that has closed the pipe has all it wants. Windows reports that as EINVAL.
        if isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL:
            return 0
        return _report(FileError(f"cannot write to stdout: {error.strerror}"))


def _usage_problem(error: typer.TyperException) -> str:
    """Return what Typer found wrong with a command line, and what to write instead."""
    context = getattr(error, "ctx", None)
    parameter = getattr(error, "param", None)
    lines = [error.format_message()]
    if isinstance(parameter, TyperArgument):
        lines.append(f"{parameter.metavar}  {parameter.help}")
    elif context and "extra argument" in lines[0]:
        flags = {each.opts[0] for each in context.command.params}
        flag = next((each for each in ("--tx", "--at") if each in flags), None)
        example = f', as in {flag} "New York"' if flag else ""
        lines.append(f"A value follows its option, in quotes if it has a space{example}.")
    lines.append(f"See `{getattr(context, 'command_path', 'absorpcli')} --help`.")
    return "\n".join(lines)


def _unwind_on_signals() -> None:
    """Make a request to stop raise SystemExit, so that a half-written file is removed."""
    for name in ("SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number is not None and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, lambda received, _: sys.exit(128 + received))


def _invoke(arguments: list[str]) -> int:
    if sys.stdout is None:
        raise FileError("cannot write to stdout: it is closed")
    # Building a command takes some milliseconds, so only the one that is run is built.
    names_a_command = arguments and arguments[0] in COMMANDS
    tree = command_tree(arguments[:1] if names_a_command else COMMANDS)
    is_help_brief = "--help" not in arguments
    try:
        with tree.make_context("absorpcli", list(arguments), obj=is_help_brief) as context:
            tree.invoke(context)
    except typer.Exit as stop:
        return stop.exit_code
    finally:
        sys.stdout.flush()
    return 0


def _report(error: AbsorpError) -> int:
    """Write an error, naming the option at fault, and return its exit status."""
    message = str(error)
    if isinstance(error, InputError) and error.column in QUANTITIES:
        message = f"{QUANTITIES[error.column].option}: {error.problem}"
    elif isinstance(error, InputError) and error.column:
        message = f"--{error.column}: {error.problem}"
    tell(f"error: {message}")
    return error.status


def command_tree(names: Collection[str] = COMMANDS) -> TyperGroup:
    """Build the program's command line, with the commands that start with these words."""
    settings = {"help_option_names": ["--help", "-h"], "max_content_width": 100}
    app = typer.Typer(
        cls=CommandsByTask, add_completion=False, rich_markup_mode=None, context_settings=settings
    )
    app.callback(invoke_without_command=True)(_root)
    parents = {"": app}
    for family, text in FAMILIES.items():
        if family in names:
            parents[family] = typer.Typer(help=text, rich_markup_mode=None)
            app.add_typer(parents[family], name=family)
    for words, declaration in DECLARATIONS.items():
        family, _, name = words.rpartition(" ")
        if (family or name) in names:
            parents[family].command(name, cls=GroupedCommand)(_typer_function(declaration))
    return cast(TyperGroup, typer.main.get_command(app))


def _show_version(asked: bool) -> None:
    if asked:
        print(f"absorpcli {__version__}")
        raise typer.Exit


_VERSION = typer.Option("--version", callback=_show_version, help="Show the version and exit.")


def _root(context: typer.Context, version: Annotated[bool, _VERSION] = False) -> None:
    """Which HF band gets through, and how many dB the ionosphere absorbs on the way.

    Start with link. After a command, -h gives a short help and --help all.

    \b
    Examples:
      absorpcli link --tx London --rx Philadelphia --antenna dipole --mode cw
      absorpcli link --tx London --rx VK9X --mode ft8 --best-path --both-ways
      absorpcli diurnal --at IO91 --freq 160m,80m,40m
    """
    if context.invoked_subcommand is None:
        print(context.get_help())


def _typer_function(declaration: Declaration) -> Callable[..., None]:
    """Return a function that runs the command, with the signature that Typer reads options from."""

    def function(**parsed: object) -> None:
        options = gather_options(parsed)
        try:
            declaration.run(options)
        except InputError as error:
            is_untyped_end = error.column in END_ANTENNAS and error.column not in options.texts
            if is_untyped_end and "antenna" in options.texts:
                error.column = "antenna"  # the option that gave it
            raise

    parameters = [_option_parameter(name, option) for name, option in declaration.options.items()]
    if declaration.argument:
        parameters.insert(0, _argument_parameter(declaration.argument))
    function.__doc__ = declaration.run.__doc__
    function.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return function


def _option_parameter(name: str, option: Option) -> inspect.Parameter:
    kind: object = bool
    if option.metavar:
        kind = list[str] if option.multiple else str
    info = typer.Option(None, option.flag, metavar=option.shown_metavar or None, help=option.help)
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=info, annotation=kind)


def _argument_parameter(argument: Argument) -> inspect.Parameter:
    kind = list[str] if argument.multiple else str
    default = ... if argument.required else None
    info = typer.Argument(default, metavar=argument.metavar, help=argument.help)
    return inspect.Parameter(
        argument.field, inspect.Parameter.KEYWORD_ONLY, default=info, annotation=kind
    )
