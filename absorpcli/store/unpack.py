"""The bytes of a file or of stdin, unpacked if it is a .gz, a .zip of one file or a workbook."""

import contextlib
import io
import os
import sys
from collections.abc import Iterator
from typing import cast

from absorpcli.errors import FileError, InputError, quoted

Source = str | os.PathLike[str]

WHOLE_BYTES = 300_000_000  # of a workbook, packed or not, and of a .zip from stdin: they are held in memory
_DEEPEST = 2  # packings within each other


def label(source: Source) -> str:
    """A file's name for a message."""
    name = os.fspath(source)
    return "stdin" if name == "-" else name if name.isprintable() else quoted(name)


class Unpacker:
    """`limit_bytes` holds for what is unpacked. A workbook becomes the CSV of its `sheet`, and `sheets` lists all."""

    def __init__(self, source: Source, limit_bytes: int | None = None, sheet: str | None = None) -> None:
        if not os.fspath(source):
            raise InputError("the name of a file is empty")
        self.source, self.name, self.limit_bytes, self.sheet = source, label(source), limit_bytes, sheet
        self.sheets: list[str] | None = None
        self._failures: tuple[type[Exception], ...] = (OSError, EOFError)

    def blocks(self, size: int) -> Iterator[bytes]:
        try:
            with contextlib.ExitStack() as stack:
                stream, total = self._unpacked(self._open(stack), stack, _DEEPEST), 0
                if self.sheet is not None and self.sheets is None:
                    raise InputError(f"{self.name} is not a workbook", "sheet")
                while block := stream.read1(size):
                    self._check(total := total + len(block), self.limit_bytes)
                    yield block
        except self._failures as error:
            raise FileError(f"cannot read {self.name}: {getattr(error, 'strerror', None) or error}") from None

    def _open(self, stack: contextlib.ExitStack) -> io.BufferedReader:
        if self.source != "-":
            stream = stack.enter_context(open(self.source, "rb"))  # noqa: SIM115
            self._check(os.fstat(stream.fileno()).st_size, self.limit_bytes)
            return stream
        if sys.stdin is None:
            raise FileError("cannot read stdin: it is closed")
        return cast(io.BufferedReader, sys.stdin.buffer)

    def _unpacked(self, stream: io.BufferedReader, stack: contextlib.ExitStack, depth: int) -> io.BufferedReader:
        head = stream.peek(4)[:4]
        if head == b"PAR1":
            raise InputError(f"{self.name} is a Parquet file; save it as CSV, or hand its data frame to Python")
        if head == b"\xd0\xcf\x11\xe0":
            return self._worksheet(self._whole(stream))
        if not head.startswith((b"\x1f", b"PK\3\4", b"PK\5\6")):
            return stream
        if not depth:
            raise InputError(f"{self.name} is packed too many times over; unpack it first")
        import gzip
        import zlib

        self._failures += (zlib.error,)
        inner = stack.enter_context(gzip.open(stream)) if head[0] == 0x1F else self._unzipped(stream, stack)  # noqa: SIM115
        return self._unpacked(io.BufferedReader(cast(io.RawIOBase, inner)), stack, depth - 1)

    def _unzipped(self, stream: io.BufferedReader, stack: contextlib.ExitStack) -> object:
        import lzma
        import zipfile

        self._failures += (zipfile.BadZipFile, lzma.LZMAError)
        data = stream if stream.seekable() else io.BytesIO(self._whole(stream))
        try:
            archive = stack.enter_context(zipfile.ZipFile(data))
            members = [each for each in archive.infolist() if not each.is_dir() and not _is_clutter(each.filename)]
            is_workbook = any(each.filename in ("[Content_Types].xml", "mimetype") for each in members)
            self._check(sum(each.file_size for each in members), WHOLE_BYTES if is_workbook else self.limit_bytes)
            if len(members) == 1 and not is_workbook:
                return stack.enter_context(archive.open(members[0]))
        except (zipfile.BadZipFile, RuntimeError, UnicodeError, OverflowError) as error:
            raise InputError(f"{self.name} is a damaged or locked archive ({error}); save it as CSV") from None
        if not is_workbook:
            problem = f"{self.name} holds {len(members)} files, and only an archive of one can be read"
            raise InputError(f"{problem}; unpack it")
        data.seek(0)
        return self._worksheet(self._whole(data))

    def _worksheet(self, data: bytes) -> io.BufferedReader:
        from absorpcli.store.workbook import worksheet

        self.sheets, text = worksheet(data, self.name, self.sheet)
        return io.BufferedReader(cast(io.RawIOBase, io.BytesIO(text)))

    def _whole(self, stream: io.BufferedIOBase) -> bytes:
        limit_bytes, blocks, total = min(self.limit_bytes or WHOLE_BYTES, WHOLE_BYTES), [], 0
        while block := stream.read(1 << 20):
            self._check(total := total + len(block), limit_bytes)
            blocks.append(block)
        return b"".join(blocks)

    def _check(self, size: int, limit_bytes: int | None) -> None:
        if limit_bytes and size > limit_bytes:
            raise InputError(f"{self.name} is larger than the limit of {limit_bytes / 1e6:g} MB")


def _is_clutter(member: str) -> bool:
    """What macOS adds to an archive."""
    return member.startswith("__MACOSX/") or member.endswith(".DS_Store")
