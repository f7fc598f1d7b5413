"""A file or stdin as text, however it was saved: compressed, in any usual encoding, with any line ends."""

import codecs
import contextlib
import io
import itertools
import os
import re
import sys
from collections.abc import Iterator
from typing import cast

from absorpcli.errors import FileError, InputError, quoted

Source = str | os.PathLike[str]

BLOCK_BYTES = 1 << 19
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
]  # fmt: skip
# Windows code pages. Where a few words fit several equally well, the first wins.
_CODE_PAGES = ["cp1251", "cp932", "gb18030", "cp949", "cp950", "cp1250", "cp1252", "cp1253", "cp1255", "cp1256"]


def label(source: Source) -> str:
    """A file's name for a message."""
    name = os.fspath(source)
    return "stdin" if name == "-" else name if name.isprintable() else quoted(name)


def read_text(source: Source, limit_bytes: int) -> str:
    return "".join(text_blocks(source, limit_bytes))


def text_blocks(source: Source, limit_bytes: int | None = None) -> Iterator[str]:
    """The text as it arrives, with every line end as a line feed. A block may end within a line."""
    if not os.fspath(source):
        raise InputError("the name of a file is empty")
    blocks = _byte_blocks(source, limit_bytes)
    head = b""
    while len(head) < 4 and (block := next(blocks, b"")):
        head += block
    if head.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{label(source)} is a workbook or an archive, not text; save it as CSV")
    lines = io.IncrementalNewlineDecoder(_decoder(head), translate=True)
    for block in itertools.chain([head], blocks, [b""]):
        yield lines.decode(block, final=not block).replace("\ufeff", "")


def _byte_blocks(source: Source, limit_bytes: int | None) -> Iterator[bytes]:
    def check(size: int) -> None:
        if limit_bytes and size > limit_bytes:
            raise InputError(f"{label(source)} is larger than the limit of {limit_bytes / 1e6:g} MB")

    failures: tuple[type[Exception], ...] = (OSError, EOFError)
    try:
        with contextlib.ExitStack() as stack:
            if source != "-":
                stream = stack.enter_context(open(source, "rb"))
                check(os.fstat(stream.fileno()).st_size)
            elif sys.stdin is None:
                raise FileError("cannot read stdin: it is closed")
            else:
                stream = cast(io.BufferedReader, sys.stdin.buffer)
            read, total = stream.read1, 0
            if stream.peek(2)[:1] == b"\x1f":
                import gzip
                import zlib

                read, failures = stack.enter_context(gzip.open(stream)).read, (*failures, zlib.error)
            while block := read(BLOCK_BYTES):
                check(total := total + len(block))
                yield block
    except failures as error:
        raise FileError(f"cannot read {label(source)}: {getattr(error, 'strerror', None) or error}") from None


def _decoder(head: bytes) -> codecs.IncrementalDecoder:
    encoding = next((encoding for mark, encoding in _MARKS if head.startswith(mark)), None)
    if encoding is None and head[:4].count(0) == 2 and 0 in head[:2]:
        encoding = "utf-16-be" if head[0] == 0 else "utf-16-le"
    return codecs.getincrementaldecoder(encoding)(errors="replace") if encoding else _Utf8OrCodePage()


class _Utf8OrCodePage(codecs.BufferedIncrementalDecoder):
    """UTF-8, with any line that is not read in the file's Windows code page."""

    code_page: str | None = None

    def _buffer_decode(self, data: bytes, errors: str, final: bool) -> tuple[str, int]:  # type: ignore[override]
        # No encoding here uses a line end within a character, so whole lines decode on their own.
        whole = len(data) if final or len(data) > 2 * BLOCK_BYTES else max(data.rfind(b"\n"), data.rfind(b"\r")) + 1
        data = data[:whole]
        try:
            return data.decode(), whole
        except UnicodeDecodeError:
            code_page = self.code_page = self.code_page or _code_page(data)

        def decode(line: bytes) -> str:
            try:
                return line.decode()
            except UnicodeDecodeError:
                return line.decode(code_page, errors="replace")

        return "".join(map(decode, data.splitlines(keepends=True))), whole


def _code_page(data: bytes) -> str:
    """Western text has its accents one or two at a time. Detection is only reliable for the other scripts."""
    if re.search(r"[\udc80-\udcff]{3}", data.decode(errors="surrogateescape")):
        from charset_normalizer import from_bytes

        foreign = b"\n".join(line for line in data.splitlines() if not line.isascii())
        if matches := list(from_bytes(foreign, cp_isolation=_CODE_PAGES)):
            return min(matches, key=lambda m: (round(m.chaos, 1), -m.coherence, _CODE_PAGES.index(m.encoding))).encoding
    return "cp1252"
