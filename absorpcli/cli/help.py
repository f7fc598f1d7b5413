"""How the help is laid out: the commands by task, and the options in brief or in full.

`-h` fits one screen, and `--help` has every option. The texts are in `commands.py` and with each
option's record.
"""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from typer.core import TyperCommand, TyperGroup

from absorpcli.cli.options import GROUPS

if TYPE_CHECKING:
    from typer._click import Context, HelpFormatter

COMMANDS_BY_TASK = {
    "Get through": ("link", "window", "map", "plan", "scan"),
    "Find the absorption": ("predict", "diurnal", "oblique"),
    "Learn from measurements": ("spots", "fit", "compare", "coefficients"),
    "Set up": ("station", "sunspots", "weather", "completion"),
}

_LINK = "tx rx date hour utc_offset freq_mhz power_w mode antenna"
_ABSORPTION = "at date month hour freq_mhz rz xray_wm2 output plot"
_OBSERVATIONS = "at tx rx freq_mhz level_column column output plot"
# The options that -h shows. For a command that is not here, it shows all.
_COMMON_OPTIONS = {
    "link": f"{_LINK} best_path both_ways input min_chance output",
    "window": f"{_LINK} days input output",
    "map": "tx rx region date hour freq_mhz mode antenna xray_wm2 kp plot",
    "plan": "tx rx input freq_mhz channels net target month ssn power_w mode antenna output",
    "scan": "rx tx date hour find freq_mhz antenna min_chance output",
    "predict": f"{_ABSORPTION} input",
    "diurnal": _ABSORPTION,
    "oblique": f"tx rx distance_km {_ABSORPTION}",
    "spots": "rx tx call power_w antenna by each save plot",
    "fit": f"{_OBSERVATIONS} name",
    "compare": f"{_OBSERVATIONS} coefficients by",
}
_WIDEST_FLAG = 24  # a longer one stands on a line of its own


def first_sentence(text: str) -> str:
    """Return a help's first sentence, without its full stop."""
    return re.split(r"\.(?:\s|$)", text)[0]


class CommandsByTask(TyperGroup):
    """The program itself, whose help lists the commands by what a user wants."""

    def format_commands(self, ctx: "Context", formatter: "HelpFormatter") -> None:
        width = max(map(len, self.commands))
        for task, names in COMMANDS_BY_TASK.items():
            rows = [
                (name.ljust(width), first_sentence(self.commands[name].help or "") + ".")
                for name in names
            ]
            with formatter.section(task):
                formatter.write_dl(rows)


class GroupedCommand(TyperCommand):
    """A command whose help lists its options under the titles of `GROUPS`, or only common ones.

    The context's `obj` says whether the brief help was asked for.
    """

    def format_options(self, ctx: "Context", formatter: "HelpFormatter") -> None:
        records = {each.name: each.get_help_record(ctx) for each in self.get_params(ctx)}
        arguments = [str(each.name) for each in self.params if each.param_type_name == "argument"]
        common = _COMMON_OPTIONS.get(self.name or "", "").split() if ctx.obj else []
        groups: dict[str, Sequence[str]] = {**GROUPS, "Help": ["help"]}
        if common:
            groups = {"Common options": common}
        for title, names in {"Arguments": arguments, **groups}.items():
            rows = [record for name in names if (record := records.get(name))]
            if common:
                rows = [(flag, first_sentence(text) + ".") for flag, text in rows]
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows, col_max=_WIDEST_FLAG)
        if common:
            formatter.write_paragraph()
            formatter.write_text(f"`{ctx.command_path} --help` has every option, with its default.")
