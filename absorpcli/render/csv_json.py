"""CSV and JSON, a block of rows at a time."""

import re
from collections.abc import Collection, Iterable, Iterator

from absorpcli.batches.batch import Sheet
from absorpcli.render.cells import cells, printable

_JSON_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")


def csv_blocks(sheets: Iterable[Sheet], header: bool, on_terminal: bool) -> Iterator[str]:
    for sheet in sheets:
        columns = [sheet.lead] if sheet.lead else []
        for name, column in zip(sheet.names[-len(sheet.columns) :], sheet.columns, strict=True):
            columns.append(
                _quoted(column, on_terminal) if isinstance(column, list) else cells(name, column)
            )
        # One join over every cell and separator takes half the time of a join for each row.
        pieces = ([","] * (2 * len(columns) - 1) + ["\n"]) * sheet.size
        for at, texts in enumerate(columns):
            pieces[2 * at :: 2 * len(columns)] = texts
        names = ",".join(_quoted(list(sheet.names), on_terminal)) + "\n" if header else ""
        yield names + "".join(pieces)
        header = False


def _quoted(texts: list[str], on_terminal: bool) -> list[str]:
    if on_terminal:
        texts = list(map(printable, texts))
    if not _needs_quotes("".join(texts)):
        return texts
    return ['"' + text.replace('"', '""') + '"' if _needs_quotes(text) else text for text in texts]


def _needs_quotes(text: str) -> bool:
    return "," in text or '"' in text or "\n" in text or "\r" in text


def json_blocks(sheets: Iterable[Sheet], numeric: Collection[str]) -> Iterator[str]:
    """An array with an object on each line. Of a user's columns, only those named in `numeric` hold numbers."""
    import json

    def literal(text: str, may_be_number: bool) -> str:
        if may_be_number and (not text.strip() or _JSON_NUMBER.fullmatch(text.strip())):
            return text.strip() or "null"
        return json.dumps(text) if text else "null"

    before = "[\n"
    for sheet in sheets:
        columns = []
        for name, column in zip(sheet.names, sheet.columns, strict=True):
            texts = cells(name, column)
            if isinstance(column, list) or column.dtype.kind in "OM":
                literals = {text: literal(text, name in numeric) for text in set(texts)}
                columns.append(list(map(literals.__getitem__, texts)))
            else:
                columns.append([text or "null" for text in texts])
        row = (
            "{"
            + ", ".join(
                json.dumps(name).replace("%", "%%") + ": %s" for name in _distinct(sheet.names)
            )
            + "}"
        )
        if rows := ",\n".join(map(row.__mod__, zip(*columns, strict=True))):
            yield before + rows + "\n"
            before = ","
    yield "]\n" if before == "," else "[]\n"


def _distinct(names: Iterable[str]) -> list[str]:
    """A repeated key would hide a column, so it gains an underscore."""
    keys, last = dict[str, None](), dict[str, str]()
    for name in names:
        key = last.get(name, name)
        while key in keys:
            key += "_"
        keys[key], last[name] = None, key
    return list(keys)
