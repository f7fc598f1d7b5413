"""Whole columns gathered from a long log, a part at a time.

A value that all the rows of a part share is kept once, which saves most of the memory.
"""

import numpy as np

from absorpcli.arrays import Array, Columns


class ColumnParts:
    """Columns that arrive in parts. `parts` has those of each column, and `sizes` their rows."""

    def __init__(self) -> None:
        self.parts: dict[str, list[Array]] = {}
        self.sizes: list[int] = []

    @property
    def size(self) -> int:
        """The number of rows so far."""
        return sum(self.sizes)

    def add(self, columns: Columns, size: int) -> None:
        """Add `size` rows. Each column has a value for each of them, or one for all."""
        for name, column in columns.items():
            if (column == column.flat[0]).all():
                column = column.ravel()[:1].copy()
            self.parts.setdefault(name, []).append(column)
        self.sizes.append(size)

    def joined(self) -> Columns:
        """Return the whole columns, of one value where all rows share it.

        Each column's parts are freed as soon as it is joined, so this can be done only once.
        """
        columns = {}
        while self.parts:
            name, parts = self.parts.popitem()
            if all(part.size == 1 and part == parts[0] for part in parts):
                columns[name] = parts[0]
            else:
                columns[name] = np.concatenate(list(map(np.broadcast_to, parts, self.sizes)))
        return columns
