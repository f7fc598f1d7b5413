"""Results as CSV and JSON, a block of rows at a time."""

import itertools
import re
from collections.abc import Collection, Iterable, Iterator
from typing import cast

from absorpcli.arrays import Array
from absorpcli.batches.batch import Sheet
from absorpcli.render.cells import cells, holds_numbers, joined_cells, printable

_JSON_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")


def csv_blocks(sheets: Iterable[Sheet], header: bool, on_terminal: bool) -> Iterator[str]:
    """Yield the lines of each sheet as one text, the first with the header if that is wanted."""
    for sheet in sheets:
        columns = list(_csv_columns(sheet, on_terminal))
        commas = [","] * (len(columns) - 1)
        lines = _interleaved(columns, [*commas, "\n"], sheet.size)
        if header:
            lines = ",".join(_csv_fields(list(sheet.names), on_terminal)) + "\n" + lines
            header = False
        yield lines


def json_blocks(sheets: Iterable[Sheet], numeric: Collection[str]) -> Iterator[str]:
    """Yield a JSON array in pieces, with an object for each row on a line of its own.

    Of a user's own columns, only those named in `numeric` may hold numbers.
    """
    import json

    separator = "[\n"
    for sheet in sheets:
        columns = [
            _json_values(name, column, name in numeric)
            for name, column in zip(sheet.names, sheet.columns, strict=True)
        ]
        if sheet.size:
            first_key, *keys = map(json.dumps, _distinct_keys(sheet.names))
            opening = f"{{{first_key}: "
            between_rows = ",\n" + opening
            endings = [*(f", {key}: " for key in keys), "}" + between_rows]
            objects = _interleaved(columns, endings, sheet.size).removesuffix(between_rows)
            yield f"{separator}{opening}{objects}\n"
            separator = ","
    has_rows = separator == ","
    yield "]\n" if has_rows else "[]\n"


def _csv_columns(sheet: Sheet, on_terminal: bool) -> Iterator[list[str]]:
    """Yield the texts of a sheet's columns. Neighbouring columns of numbers come as one."""
    if sheet.lead:
        yield list(map(printable, sheet.lead)) if on_terminal else sheet.lead
    names = sheet.names[-len(sheet.columns) :]  # the others are in `lead`
    named = zip(names, sheet.columns, strict=True)
    for are_numbers, neighbours in itertools.groupby(named, lambda pair: holds_numbers(pair[1])):
        if are_numbers:
            yield joined_cells(cast(list[tuple[str, Array]], list(neighbours)), sheet.size)
        else:
            for name, column in neighbours:
                yield _csv_fields(cells(name, column), on_terminal)


def _interleaved(columns: list[list[str]], endings: list[str], size: int) -> str:
    """Return `size` rows as one text, with each cell followed by its column's ending.

    One join of all the pieces takes half the time of a join for each row.
    """
    row = [piece for ending in endings for piece in ("", ending)]
    pieces = row * size
    for position, texts in enumerate(columns):
        pieces[2 * position :: len(row)] = texts
    return "".join(pieces)


def _csv_fields(texts: list[str], on_terminal: bool) -> list[str]:
    """Return texts with quotes where CSV needs them."""
    if on_terminal:
        texts = list(map(printable, texts))
    if not _needs_quotes("".join(texts)):
        return texts
    return ['"' + text.replace('"', '""') + '"' if _needs_quotes(text) else text for text in texts]


def _needs_quotes(text: str) -> bool:
    return "," in text or '"' in text or "\n" in text or "\r" in text


def _json_values(name: str, column: Array | list[str], may_be_numbers: bool) -> list[str]:
    texts = cells(name, column)
    if holds_numbers(column):
        return [text or "null" for text in texts]
    values = {text: _json_value(text, may_be_numbers) for text in set(texts)}
    return list(map(values.__getitem__, texts))


def _json_value(text: str, may_be_number: bool) -> str:
    import json

    if not text or (may_be_number and not text.strip()):
        return "null"
    if may_be_number and _JSON_NUMBER.fullmatch(text.strip()):
        return text.strip()
    return json.dumps(text)


def _distinct_keys(names: Iterable[str]) -> list[str]:
    """Add underscores to a repeated name, since a repeated key would hide a column."""
    keys: dict[str, None] = {}
    last_key_of: dict[str, str] = {}
    for name in names:
        key = last_key_of.get(name, name)
        while key in keys:
            key += "_"
        keys[key] = None
        last_key_of[name] = key
    return list(keys)
