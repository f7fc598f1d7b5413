"""The names that a user gave to places and rows, so that titles, tables and plots can keep them.

The engine keeps the names of towns and saved stations by itself, in `tx_name` and the like.
"""

from absorpcli.arrays import Columns
from absorpcli.render.cells import printable

ROW_NAME = "row_name"  # a column of results with the name that a file gives each row
NAME_COLUMNS = {"lat": "at_name", "tx_lat": "tx_name", "rx_lat": "rx_name"}  # by place


def calls_with_areas(columns: Columns, place: str) -> list[str]:
    """Return each distinct call at a place with what it was taken for, as `JA1XYZ (Japan)`.

    The place goes by its latitude's column. An entity that was given by its name is left out.
    """
    name_column = NAME_COLUMNS[place]
    area_column = name_column.replace("_name", "_area")
    if not columns.keys() >= {name_column, area_column}:
        return []
    pairs = zip(columns[name_column].tolist(), columns[area_column].tolist(), strict=True)
    return [
        f"{printable(name)} ({area})"
        for name, area in dict.fromkeys(pairs)
        if name and area and name.casefold() != area.casefold()
    ]
