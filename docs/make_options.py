"""Print docs/options.md from the program's own records. docs/generate.sh runs this."""

import inspect
import textwrap

from absorpcli.cli.app import DECLARATIONS
from absorpcli.cli.options import GROUPS
from absorpcli.inputs.bands import AMATEUR_EDGES_MHZ, BROADCAST_EDGES_MHZ, FREQUENCY_SETS_MHZ
from absorpcli.inputs.commands import COMMANDS, DISTURBED
from absorpcli.inputs.modes import MODES, Basis
from absorpcli.inputs.notation import AMATEUR_BANDS, BROADCAST_BANDS, VHF_BANDS
from absorpcli.inputs.output_names import HARMLESS_NOTES, NOTES, OPTIONAL_COLUMNS
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.inputs.results import RESULTS

PREDICTING = [command for command in COMMANDS.values() if command.name == command.engine]
INPUTS = [name for name in QUANTITIES if any(name in each.inputs for each in PREDICTING)]
BASES = {
    Basis.CONVENTION: "By convention:",
    Basis.PUBLISHED: "From the mode's manual, with a margin:",
    Basis.DERIVED: "From theory, or scaled from a like mode:",
    Basis.ROUGH: "Rough, since they were not checked against a source:",
}


def paragraph(text):
    return textwrap.fill(" ".join(text.split()), 100, break_on_hyphens=False)


def definitions(pairs):
    return "\n".join(f"- `{name}`: {meaning}" for name, meaning in pairs)


def code(names):
    return ", ".join(f"`{name}`" for name in names)


def summary(function):
    return inspect.getdoc(function).splitlines()[0]


def commands():
    yield "## Commands"
    lines = []
    for words, declaration in DECLARATIONS.items():
        usage = f"{words} {declaration.argument.metavar}" if declaration.argument else words
        lines.append((usage, summary(declaration.run)))
    yield definitions(lines)


def options():
    yield "## Options"
    yield paragraph("""`absorpcli COMMAND --help` says which of these a command takes, and what each
        means there. One that is shown with `...` takes [lists and
        ranges](reference.md#lists-and-ranges).""")
    for title, names in GROUPS.items():
        yield f"### {title}"
        yield definitions(map(first_meaning, names))


def first_meaning(name):
    """Return an option as it is typed, and its help in the first command that takes it."""
    option = next(each.options[name] for each in DECLARATIONS.values() if name in each.options)
    return f"{option.flag} {option.shown_metavar}".strip(), option.help


def input_columns():
    yield "## Input columns"
    yield paragraph("""These are the headings of [a file of cases](files.md), and the keywords of
        [the Python functions](python.md). A cell is written as the option's value is.""")
    by_option = {}
    for name in INPUTS:
        quantity = QUANTITIES[name]
        by_option.setdefault(quantity.option, []).append(f"`{name}` ({values_of(quantity)})")
    yield definitions((option, ", ".join(columns)) for option, columns in by_option.items())


def values_of(quantity):
    if quantity.parts:
        return "a place"
    if quantity.name == "date":
        return "a date or a timestamp"
    if quantity.name == "mode":
        return "[a mode](#modes)"
    if quantity.metavar == "ANTENNA":
        return "[an antenna](guide.md#antennas)"
    if quantity.is_word:
        return code(quantity.choices or quantity.words)
    low, high = (f"{limit:f}".rstrip("0").rstrip(".") for limit in (quantity.low, quantity.high))
    return f"{low} to {high} {quantity.unit}".strip().replace(" °", "°")


def output_columns():
    yield "## Output columns"
    yield paragraph("""These are each command's usual columns, in order. `diurnal` has those of
        `predict`, and `map` those of `predict` or `link`. [The reference](reference.md#output) says
        when others are added. `spots` has [its own](spots.md).""")
    yield definitions((each.name, code(each.columns)) for each in PREDICTING)
    yield "A column that only repeats an input is listed above. The others mean this:"
    usual = dict.fromkeys(name for command in PREDICTING for name in command.columns)
    computed = [name for name in (*usual, *DISTURBED) if name in RESULTS or name not in INPUTS]
    yield definitions((name, RESULTS[name].meaning) for name in computed)
    yield "These are written only if `--columns` names them. In Python they are attributes."
    yield definitions((name, RESULTS[name].meaning) for name in OPTIONAL_COLUMNS)


def notes():
    yield "## Notes"
    meanings = NOTES | {"rz_estimated": f"Rz is the built-in estimate; {NOTES['rz_estimated']}"}
    yield "These fail `--strict`, unless `--allow` names them:"
    yield definitions(each for each in meanings.items() if each[0] not in HARMLESS_NOTES)
    yield "These pass it:"
    yield definitions(each for each in meanings.items() if each[0] in HARMLESS_NOTES)


def bands():
    yield "## Bands"
    yield paragraph("""A band's name stands for the frequency in brackets. Without `--freq`, `link`
        and `window` take the ten amateur bands from 160m to 10m. In the column `band`, a band's own
        frequency has its name, and otherwise an amateur band comes first.""")
    for kind, edges_mhz, own_mhz in (
        ("Amateur", AMATEUR_EDGES_MHZ, AMATEUR_BANDS | VHF_BANDS),
        ("Broadcast", BROADCAST_EDGES_MHZ, BROADCAST_BANDS),
    ):
        listed = []
        for name, (low, high) in edges_mhz.items():
            own = f" ({own_mhz[name]:g})" if name in own_mhz else ""
            listed.append(f"`{name}` {low:g}-{high:g}{own}")
        yield paragraph(f"{kind} bands, in MHz: {', '.join(listed)}.")
    yield "`--freq` also takes these sets:"
    sets = FREQUENCY_SETS_MHZ.items()
    yield definitions((name, ", ".join(f"{mhz:g}" for mhz in each)) for name, each in sets)


def modes():
    yield "## Modes"
    yield paragraph("""Each mode needs this signal-to-noise ratio in 2500 Hz. Its other names follow
        in brackets. [`modes.py`](../absorpcli/inputs/modes.py) has the sources.""")
    for basis, introduction in BASES.items():
        yield introduction
        yield definitions((mode.name, need(mode)) for mode in MODES.values() if mode.basis is basis)


def need(mode):
    spellings = f" ({code(mode.spellings)})" if mode.spellings else ""
    return f"{mode.need_db:g} dB{spellings}"


def page():
    yield "# Options, columns, notes, bands and modes"
    yield paragraph("""This page is for looking things up. `docs/generate.sh` makes it from the
        program, so do not edit it. [The reference](reference.md) has the rules.""")
    for part in (commands, options, input_columns, output_columns, notes, bands, modes):
        yield from part()


if __name__ == "__main__":
    print("\n\n".join(page()))
