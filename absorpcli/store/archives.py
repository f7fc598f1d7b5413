"""A .zip of several files, as HFCC publishes its schedule and tables."""

import contextlib
import io
from typing import TYPE_CHECKING, cast

from absorpcli.store.files import Source, Unpacker, label

if TYPE_CHECKING:
    from zipfile import ZipFile, ZipInfo


class ArchiveUnpacker(Unpacker):
    """An `Unpacker` that also takes a .zip of several files.

    Such an archive has no bytes of its own. Once reading has begun, `members` has its files.
    """

    def __init__(self, source: Source, limit_bytes: int, sheet: str | None = None) -> None:
        super().__init__(source, limit_bytes, sheet)
        self.members: list[Unpacker] = []

    def _open_several(self, archive: "ZipFile", members: list["ZipInfo"]) -> object:
        for member in members:
            name = f"{self.name}/{label(member.filename)}"
            self.members.append(_Member(name, archive.read(member), self.limit_bytes))
        return io.BytesIO()


class _Member(Unpacker):
    """One file of an archive, which is held in memory."""

    def __init__(self, name: str, data: bytes, limit_bytes: int | None) -> None:
        super().__init__(name, limit_bytes)
        self._data = data

    def _open(self, stack: contextlib.ExitStack) -> io.BufferedReader:
        return io.BufferedReader(cast(io.RawIOBase, io.BytesIO(self._data)))
