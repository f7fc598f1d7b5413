"""Print docs/options.md from the program's own records. docs/generate.sh runs this."""

import inspect
import textwrap

import absorpcli
from absorpcli.cli.app import DECLARATIONS
from absorpcli.cli.options import GROUPS
from absorpcli.inputs.bands import AMATEUR_EDGES_MHZ, BROADCAST_EDGES_MHZ, FREQUENCY_SETS_MHZ
from absorpcli.inputs.commands import COMMANDS, DISTURBED
from absorpcli.inputs.modes import MODES
from absorpcli.inputs.notation import AMATEUR_BANDS, BROADCAST_BANDS, VHF_BANDS
from absorpcli.inputs.output_names import HARMLESS_NOTES, NOTES, OPTIONAL_COLUMNS
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.results import RESULTS

PREDICTING = [command for command in COMMANDS.values() if command.name == command.engine]
INPUTS = [name for name in QUANTITIES if any(name in each.inputs for each in PREDICTING)]


def paragraph(text):
    return textwrap.fill(" ".join(text.split()), 100, break_on_hyphens=False)


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def code(names):
    return ", ".join(f"`{name}`" for name in names)


def summary(function):
    return inspect.getdoc(function).splitlines()[0]


def commands():
    yield "## Commands"
    rows = []
    for words, declaration in DECLARATIONS.items():
        usage = f"{words} {declaration.argument.metavar}" if declaration.argument else words
        rows.append([code([usage]), summary(declaration.run)])
    yield table(["Command", "What it gives or does"], rows)


def options():
    yield "## Options"
    yield paragraph("""An option that is shown with `...` takes [lists and
        ranges](reference.md#lists-and-ranges), and may be repeated. `spots` and `station save` take
        one value of each input.""")
    for title, names in GROUPS.items():
        yield f"### {title}"
        rows = [row for name in names for row in option_rows(name)]
        yield table(["Option", "Meaning", "Commands"], rows)


def option_rows(name):
    """Yield a row for each meaning that an option has in some command."""
    first_by_help = {}
    commands_by_help = {}
    for words, declaration in DECLARATIONS.items():
        if option := declaration.options.get(name):
            first_by_help.setdefault(option.help, option)
            commands_by_help.setdefault(option.help, []).append(words)
    for text, option in first_by_help.items():
        typed = f"{option.flag} {option.shown_metavar}".strip()
        yield [code([typed]), text, ", ".join(commands_by_help[text])]


def input_columns():
    yield "## Input columns"
    yield paragraph("""These are the headings of [a file of cases](files.md), and the keywords of
        [the Python functions](python.md). A cell is written as the option's value is.""")
    rows = []
    for name in INPUTS:
        quantity = QUANTITIES[name]
        takers = [command.name for command in PREDICTING if name in command.inputs]
        which = "all" if len(takers) == len(PREDICTING) else ", ".join(takers)
        rows.append([code([name]), code([quantity.option]), values_of(quantity), which])
    yield table(["Column", "Option", "Values", "Commands"], rows)


def values_of(quantity):
    if quantity.parts:
        return f"A place, which stands for `{quantity.parts[0]}` and `{quantity.parts[1]}`"
    if quantity.name == "date":
        return "A date or a timestamp"
    if quantity.name == "mode":
        return "[A mode](#modes)"
    if quantity.metavar == "ANTENNA":
        return "[An antenna](antennas.md)"
    if quantity.is_word:
        return code(quantity.choices or quantity.words)
    low, high = (f"{limit:f}".rstrip("0").rstrip(".") for limit in (quantity.low, quantity.high))
    return f"{low} to {high} {quantity.unit}".strip().replace(" °", "°")


def output_columns():
    yield "## Output columns"
    yield paragraph("""These are each command's usual columns, in order. `diurnal` has those of
        `predict`, and `map` those of `predict` or `link`. [The reference](reference.md#output) says
        when others are added. `spots` has [its own](spots.md).""")
    yield table(
        ["Command", "Columns"], [[code([each.name]), code(each.columns)] for each in PREDICTING]
    )
    yield "A column that only repeats an input is listed above. The others mean this:"
    usual = dict.fromkeys(name for command in PREDICTING for name in command.columns)
    computed = [name for name in (*usual, *DISTURBED) if name in RESULTS or name not in INPUTS]
    yield table(["Column", "Meaning"], [[code([name]), RESULTS[name].meaning] for name in computed])
    yield "These are written only if `--columns` names them. In Python they are attributes."
    yield table(
        ["Column", "Meaning"], [[code([name]), RESULTS[name].meaning] for name in OPTIONAL_COLUMNS]
    )


def notes():
    yield "## Notes"
    yield "[The reference](reference.md#notes) says more about when some of them are set."
    meanings = NOTES | {"rz_estimated": f"Rz is the built-in estimate; {NOTES['rz_estimated']}"}
    rows = [
        [code([name]), meaning[0].upper() + meaning[1:], "yes" if name in HARMLESS_NOTES else "no"]
        for name, meaning in meanings.items()
    ]
    yield table(["Note", "Meaning", "Passes `--strict`"], rows)


def bands():
    yield "## Bands"
    yield paragraph("""A band's name stands for one frequency within it. Without `--freq`, `link`
        and `window` take the ten amateur bands from 160m to 10m. In the column `band`, a band's own
        frequency has its name, and otherwise an amateur band comes first.""")
    for kind, edges_mhz, own_mhz in (
        ("Amateur", AMATEUR_EDGES_MHZ, AMATEUR_BANDS | VHF_BANDS),
        ("Broadcast", BROADCAST_EDGES_MHZ, BROADCAST_BANDS),
    ):
        own = [f"{own_mhz[name]:g}" if name in own_mhz else "" for name in edges_mhz]
        edges = [f"{low:g}-{high:g}" for low, high in edges_mhz.values()]
        yield table([kind, *edges_mhz], [["MHz", *own], ["Edges", *edges]])
    sets = FREQUENCY_SETS_MHZ.items()
    rows = [[code([name]), ", ".join(f"{mhz:g}" for mhz in each)] for name, each in sets]
    yield table(["`--freq`", "Stands for, in MHz"], rows)


def modes():
    yield "## Modes"
    yield paragraph("""Each mode needs this signal-to-noise ratio in 2500 Hz. A rough figure was not
        checked against its source. [Antennas and modes](antennas.md#modes) has the sources.""")
    rows = [
        [code([mode.name]), f"{mode.need_db:g}", mode.basis.value, code(mode.spellings)]
        for mode in MODES.values()
    ]
    yield table(["Mode", "Needs (dB)", "The figure is", "Also written as"], rows)


def functions():
    yield "## Python functions"
    yield paragraph("""`help(absorpcli.link)` and the like explain each argument, with its unit. All
        but the first are given by name.""")
    rows = []
    for name in absorpcli.__all__:
        if inspect.isfunction(function := getattr(absorpcli, name)):
            arguments = [
                f"**{each.name}" if each.kind is each.VAR_KEYWORD else each.name
                for each in inspect.signature(function).parameters.values()
            ]
            rows.append([code([name]), summary(function), code(arguments)])
    yield table(["Function", "What it does", "Arguments"], rows)


def page():
    yield "# Options, columns, notes, bands and modes"
    yield paragraph("""This page is for looking things up. `docs/generate.sh` makes it from the
        program, so do not edit it. [The reference](reference.md) has the rules.""")
    for part in (commands, options, input_columns, output_columns, notes, bands, modes, functions):
        yield from part()


if __name__ == "__main__":
    print("\n\n".join(page()))
