"""Warnings of cells that can be read, but may not give what the user expects."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from absorpcli.arrays import Columns
from absorpcli.engine.stations import station_radios
from absorpcli.inputs.quantities import QUANTITIES
from absorpcli.logs.bad_rows import SKIP_HINT
from absorpcli.logs.convert import SIGN_OFF_PROBLEM, Converter, PlaceConverter
from absorpcli.logs.precedence import overruled_by
from absorpcli.logs.rows import Block


class CellWarning(NamedTuple):
    """What is odd about some cells of one column."""

    name: str  # the input that its column gives
    line: int  # of the first such cell
    problem: str


def blanks_with_defaults(
    group: Block, blank: list[str], inputs: Columns, defaults: Mapping[str, float | str]
) -> Iterator[CellWarning]:
    """Yield a warning for each of a radio's `blank` columns that no option or station fills."""
    for name in blank:
        quantity = QUANTITIES[name]
        if quantity.use != "radio" or quantity.only_if_given:
            continue
        alternatives = overruled_by({name})
        if not alternatives.isdisjoint(inputs | station_radios(inputs)):
            continue
        assumed = next(each for each in defaults if each in alternatives)  # a mode, for need_db
        default = defaults[assumed]
        if not isinstance(default, str):
            default = f"{default:g} {QUANTITIES[assumed].unit}"
        problem = f"a blank cell is taken as {default}; {quantity.option} gives another"
        yield CellWarning(name, group.lines[0], problem)


def sign_offs(group: Block, converters: list[Converter]) -> Iterator[CellWarning]:
    """Yield a warning for each column of places that holds RR73."""
    for converter in converters:
        if isinstance(converter, PlaceConverter):
            lines = group.lines[converter.are_sign_offs(group)]
            if len(lines):
                problem = f"{SIGN_OFF_PROBLEM}, which it is read as. {SKIP_HINT}"
                yield CellWarning(converter.name, lines[0], problem)
