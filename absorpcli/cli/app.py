"""The command tree, and what becomes of a failure."""

import contextlib
import errno
import os
import signal
import sys
from importlib import import_module
from typing import Annotated, cast

import typer
from typer.core import TyperGroup

from absorpcli import __version__
from absorpcli.cli.options import GroupedCommand
from absorpcli.cli.stderr import tell
from absorpcli.errors import AbsorpError, FileError, InputError
from absorpcli.inputs.quantities import QUANTITIES

COMMANDS = (
    "link", "window", "map", "predict", "diurnal", "oblique",
    "fit", "compare", "coefficients", "sunspots", "weather", "completion",
)  # fmt: skip


def _show_version(asked: bool) -> None:
    if asked:
        print(f"absorpcli {__version__}")
        raise typer.Exit


_VERSION = typer.Option("--version", callback=_show_version, help="Show the version and exit.")


def _root(context: typer.Context, version: Annotated[bool, _VERSION] = False) -> None:
    """Which HF band gets through, and how many dB the ionosphere absorbs on the way.

    Start with link. Each command has a --help of its own.

    \b
    Examples:
      absorpcli link --tx IO91 --rx FN20
      absorpcli diurnal --at IO91 --freq 160m,80m,40m
      absorpcli predict --at 45.4,-75.5 --freq 10 --xray X2.2
    """
    if context.invoked_subcommand is None:
        print(context.get_help())


def command_tree(names: tuple[str, ...] = COMMANDS) -> TyperGroup:
    settings = {"help_option_names": ["--help", "-h"], "max_content_width": 100}
    app = typer.Typer(add_completion=False, rich_markup_mode=None, context_settings=settings)
    app.callback(invoke_without_command=True)(_root)
    for name in names:
        command = getattr(
            import_module(
                "absorpcli.cli.completion" if name == "completion" else "absorpcli.cli.commands"
            ),
            name,
        )
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name, cls=GroupedCommand)(command)
    return cast(TyperGroup, typer.main.get_command(app))


def run(arguments: list[str]) -> int:
    """Run a command line and return its exit status."""
    for name in ("SIGTERM", "SIGHUP"):  # unwind, so that a half-written file is removed
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    try:
        return _invoke(arguments)
    except typer.TyperException as error:  # a fault in the command line itself
        command = getattr(getattr(error, "ctx", None), "command_path", "absorpcli")
        return _report(InputError(f"{error.format_message()}\nSee `{command} --help`."))
    except AbsorpError as error:
        return _report(error)
    except MemoryError:
        return _report(FileError("out of memory; split the work into smaller parts"))
    except OSError as error:  # files report their own failures, so this is stdout
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if (
            isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL
        ):  # which is Windows's word for it
            return 0
        return _report(FileError(f"cannot write to stdout: {error.strerror}"))


def _invoke(arguments: list[str]) -> int:
    if sys.stdout is None:
        raise FileError("cannot write to stdout: it is closed")
    tree = command_tree(
        tuple(arguments[:1]) if arguments[:1] and arguments[0] in COMMANDS else COMMANDS
    )
    try:
        with tree.make_context("absorpcli", list(arguments)) as context:
            tree.invoke(context)
    except typer.Exit as stop:
        return stop.exit_code
    finally:
        sys.stdout.flush()
    return 0


def _report(error: AbsorpError) -> int:
    message = str(error)
    if isinstance(error, InputError) and error.column:
        option = (
            QUANTITIES[error.column].option if error.column in QUANTITIES else f"--{error.column}"
        )
        message = f"{option}: {error.problem}"
    tell(f"error: {message}")
    return error.status
