"""The bytes of a file or of stdin, unpacked if it is a .gz, a .zip of one file or a workbook.

A file or stdin as text, however it was saved: in any usual encoding, with any line ends.

Write a file so that a reader sees the old contents or the new, and never half.
"""

import codecs
import contextlib
import io
import itertools
import os
import re
import stat
import sys
from collections.abc import Iterator
from typing import BinaryIO, cast

from absorpcli.errors import FileError, InputError, quoted

Source = str | os.PathLike[str]

WHOLE_BYTES = (
    300_000_000  # of a workbook, packed or not, and of a .zip from stdin: they are held in memory
)
_DEEPEST = 2  # packings within each other


def label(source: Source) -> str:
    """A file's name for a message."""
    name = os.fspath(source)
    return "stdin" if name == "-" else name if name.isprintable() else quoted(name)


class Unpacker:
    """`limit_bytes` holds for what is unpacked. A workbook becomes the CSV of its `sheet`, and `sheets` lists all."""

    def __init__(
        self, source: Source, limit_bytes: int | None = None, sheet: str | None = None
    ) -> None:
        if not os.fspath(source):
            raise InputError("the name of a file is empty")
        self.source, self.name, self.limit_bytes, self.sheet = (
            source,
            label(source),
            limit_bytes,
            sheet,
        )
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
            raise FileError(
                f"cannot read {self.name}: {getattr(error, 'strerror', None) or error}"
            ) from None

    def _open(self, stack: contextlib.ExitStack) -> io.BufferedReader:
        if self.source != "-":
            stream = stack.enter_context(open(self.source, "rb"))  # noqa: SIM115
            self._check(os.fstat(stream.fileno()).st_size, self.limit_bytes)
            return stream
        if sys.stdin is None:
            raise FileError("cannot read stdin: it is closed")
        return cast(io.BufferedReader, sys.stdin.buffer)

    def _unpacked(
        self, stream: io.BufferedReader, stack: contextlib.ExitStack, depth: int
    ) -> io.BufferedReader:
        head = stream.peek(4)[:4]
        if head == b"PAR1":
            raise InputError(
                f"{self.name} is a Parquet file; save it as CSV, or hand its data frame to Python"
            )
        if head == b"\xd0\xcf\x11\xe0":
            return self._worksheet(self._whole(stream))
        if not head.startswith((b"\x1f", b"PK\3\4", b"PK\5\6")):
            return stream
        if not depth:
            raise InputError(f"{self.name} is packed too many times over; unpack it first")
        import gzip
        import zlib

        self._failures += (zlib.error,)
        inner = (
            stack.enter_context(gzip.open(stream))  # noqa: SIM115
            if head[0] == 0x1F
            else self._unzipped(stream, stack)
        )
        return self._unpacked(io.BufferedReader(cast(io.RawIOBase, inner)), stack, depth - 1)

    def _unzipped(self, stream: io.BufferedReader, stack: contextlib.ExitStack) -> object:
        import lzma
        import zipfile

        self._failures += (zipfile.BadZipFile, lzma.LZMAError)
        data = stream if stream.seekable() else io.BytesIO(self._whole(stream))
        try:
            archive = stack.enter_context(zipfile.ZipFile(data))
            members = [
                each
                for each in archive.infolist()
                if not each.is_dir() and not _is_clutter(each.filename)
            ]
            is_workbook = any(
                each.filename in ("[Content_Types].xml", "mimetype") for each in members
            )
            self._check(
                sum(each.file_size for each in members),
                WHOLE_BYTES if is_workbook else self.limit_bytes,
            )
            if len(members) == 1 and not is_workbook:
                return stack.enter_context(archive.open(members[0]))
        except (zipfile.BadZipFile, RuntimeError, UnicodeError, OverflowError) as error:
            raise InputError(
                f"{self.name} is a damaged or locked archive ({error}); save it as CSV"
            ) from None
        if not is_workbook:
            problem = (
                f"{self.name} holds {len(members)} files, and only an archive of one can be read"
            )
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


BLOCK_BYTES = 1 << 19
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
]  # fmt: skip
# Windows code pages. Where a few words fit several equally well, the first wins.
_CODE_PAGES = [
    "cp1251",
    "cp932",
    "gb18030",
    "cp949",
    "cp950",
    "cp1250",
    "cp1252",
    "cp1253",
    "cp1255",
    "cp1256",
]


def read_text(source: Source, limit_bytes: int) -> str:
    return "".join(text_blocks(Unpacker(source, limit_bytes)))


def without_remarks(text: str) -> str:
    """Without the comment lines and code fences that a pasted file brings along. Every line keeps its number."""
    return re.sub(r"(?m)^[ \t]*(```|#).*", "", text)


def text_blocks(file: Unpacker) -> Iterator[str]:
    """The text as it arrives, with every line end as a line feed. A block may end within a line."""
    blocks, head = file.blocks(BLOCK_BYTES), b""
    while len(head) < 4 and (block := next(blocks, b"")):
        head += block
    lines = io.IncrementalNewlineDecoder(_decoder(head), translate=True)
    for block in itertools.chain([head], blocks, [b""]):
        yield lines.decode(block, final=not block).replace("\ufeff", "")


def _decoder(head: bytes) -> codecs.IncrementalDecoder:
    encoding = next((encoding for mark, encoding in _MARKS if head.startswith(mark)), None)
    if encoding is None and head[:4].count(0) == 2 and 0 in head[:2]:
        encoding = "utf-16-be" if head[0] == 0 else "utf-16-le"
    return (
        codecs.getincrementaldecoder(encoding)(errors="replace") if encoding else _Utf8OrCodePage()
    )


class _Utf8OrCodePage(codecs.BufferedIncrementalDecoder):
    """UTF-8, with any line that is not read in the file's Windows code page. A stray byte spoils only itself."""

    code_page: str | None = None
    is_utf8 = False

    def _buffer_decode(self, data: bytes, errors: str, final: bool) -> tuple[str, int]:  # type: ignore[override]
        # No encoding here uses a line end within a character, so whole lines decode on their own.
        whole = (
            len(data)
            if final or len(data) > 2 * BLOCK_BYTES
            else max(data.rfind(b"\n"), data.rfind(b"\r")) + 1
        )
        data = data[:whole]
        try:
            text = data.decode()
            self.is_utf8 |= not text.isascii()
            return text, whole
        except UnicodeDecodeError:
            proper, stray = _characters_and_stray_bytes(data)
            self.is_utf8 |= proper >= stray
            code_page = self.code_page = self.code_page or _code_page(data)

        def decode(line: bytes) -> str:
            proper, stray = _characters_and_stray_bytes(line)
            is_utf8 = not stray or (self.is_utf8 and proper >= stray)
            return line.decode("utf-8" if is_utf8 else code_page, errors="replace")

        return "".join(map(decode, data.splitlines(keepends=True))), whole


def _characters_and_stray_bytes(data: bytes) -> tuple[int, int]:
    """How many characters beyond ASCII are proper UTF-8, and how many bytes are not."""
    text = data.decode(errors="ignore")
    return len(text) - len(text.encode("ascii", "ignore")), len(data) - len(text.encode())


def _code_page(data: bytes) -> str:
    """Western text has its accents one or two at a time. Detection is only reliable for the other scripts."""
    if re.search(r"[\udc80-\udcff]{3}", data.decode(errors="surrogateescape")):
        from charset_normalizer import from_bytes

        foreign = b"\n".join(line for line in data.splitlines() if not line.isascii())
        if matches := list(from_bytes(foreign, cp_isolation=_CODE_PAGES)):
            return min(
                matches,
                key=lambda m: (round(m.chaos, 1), -m.coherence, _CODE_PAGES.index(m.encoding)),
            ).encoding
    return "cp1252"


def is_stream(path: Source) -> bool:
    """Whether the path names a device, a pipe or an open descriptor, and not a file to replace."""
    return os.fspath(path).startswith(("/dev/std", "/dev/fd/")) or (
        os.path.exists(path) and not os.path.isfile(path)
    )


@contextlib.contextmanager
def replacing(path: Source) -> Iterator[BinaryIO]:
    """A stream that takes the file's place if the block ends well. A device or a pipe is written directly."""
    if not os.fspath(path):
        raise InputError("the name of a file is empty")
    if os.fspath(path).endswith(os.sep):
        raise FileError(f"cannot write {label(path)}: that names a folder")
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".absorpcli-{os.urandom(6).hex()}.tmp")
    try:
        if is_stream(path):
            with open(path, "ab") as device:
                yield device
            return
        if os.path.exists(target) and not os.access(target, os.W_OK):
            raise FileError(f"cannot write {label(path)}: it is read-only")
        with open(draft, "xb") as stream:
            with contextlib.suppress(FileNotFoundError):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileError(f"cannot write {label(path)}: {error.strerror or error}") from None
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)
