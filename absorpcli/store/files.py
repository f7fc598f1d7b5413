"""Reading and writing users' files, in three parts.

- `Unpacker` gives the bytes of a file or of stdin, out of any .gz, .zip or workbook.
- `text_blocks` and `read_text` decode those, whatever the encoding and the line ends.
- `replacing` writes a file so that a reader sees the old contents or the new, and never half.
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
from typing import TYPE_CHECKING, BinaryIO, cast

from absorpcli.errors import FileError, InputError, quoted

if TYPE_CHECKING:
    from zipfile import ZipFile, ZipInfo

Source = str | os.PathLike[str]  # a path, or "-" for stdin

BLOCK_BYTES = 1 << 19  # a stream is read in blocks of up to this size
# A workbook, packed or not, and a .zip from stdin are held in memory, and so have this limit.
IN_MEMORY_LIMIT_BYTES = 300_000_000
_MOST_PACKINGS = 2  # within each other, as in a workbook in a .zip

# The first bytes by which a kind of file is known.
_SIGNATURE_BYTES = 4
_PARQUET_SIGNATURE = b"PAR1"
_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
_GZIP_SIGNATURE = b"\x1f"  # only its first byte, since a pipe may bring no more at first
_ZIP_SIGNATURES = (b"PK\3\4", b"PK\5\6")  # the second is that of an empty archive
_WORKBOOK_MEMBERS = ("[Content_Types].xml", "mimetype")  # .xlsx and .ods are archives with these

# UTF-32 comes first, because one of its marks starts with one of UTF-16's.
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_WESTERN_CODE_PAGE = "cp1252"
# Windows code pages. Where a few words fit several equally well, the first wins.
_CODE_PAGES = [
    "cp1251",  # Cyrillic
    "cp932",  # Japanese
    "gb18030",  # simplified Chinese
    "cp949",  # Korean
    "cp950",  # traditional Chinese
    "cp1250",  # central European
    _WESTERN_CODE_PAGE,
    "cp1253",  # Greek
    "cp1255",  # Hebrew
    "cp1256",  # Arabic
]


def label(source: Source) -> str:
    """Return a file's name for a message, with any control characters spelled out."""
    name = os.fspath(source)
    if name == "-":
        return "stdin"
    return name if name.isprintable() else quoted(name)


class Unpacker:
    """The bytes of a file or of stdin, unpacked if it is a .gz, a .zip of one file or a workbook.

    `limit_bytes` holds both for the file and for what is unpacked. A workbook becomes the CSV of
    its `sheet`, or else of its first. Once reading has begun, `sheets` lists a workbook's sheets;
    for any other file it stays None.
    """

    def __init__(
        self, source: Source, limit_bytes: int | None = None, sheet: str | None = None
    ) -> None:
        if not os.fspath(source):
            raise InputError("the name of a file is empty")
        self.source = source
        self.name = label(source)
        self.limit_bytes = limit_bytes
        self.sheet = sheet
        self.sheets: list[str] | None = None
        # Each library adds its own errors when it is imported, which only a packed file pays for.
        self._read_errors: tuple[type[Exception], ...] = (OSError, EOFError)

    def blocks(self, size: int) -> Iterator[bytes]:
        """Yield the bytes as soon as they arrive, at most `size` at a time."""
        try:
            with contextlib.ExitStack() as stack:
                stream = self._unpack(self._open(stack), stack, _MOST_PACKINGS)
                if self.sheet is not None and self.sheets is None:
                    raise InputError(f"{self.name} is not a workbook", "sheet")
                total_bytes = 0
                while block := stream.read1(size):
                    total_bytes += len(block)
                    self._check_size(total_bytes, self.limit_bytes)
                    yield block
        except self._read_errors as error:
            cause = getattr(error, "strerror", None) or error
            raise FileError(f"cannot read {self.name}: {cause}") from None

    def _open(self, stack: contextlib.ExitStack) -> io.BufferedReader:
        """Return the stream as it is stored. `stack` closes it, unless it is stdin."""
        if self.source != "-":
            stream = stack.enter_context(open(self.source, "rb"))  # noqa: SIM115
            self._check_size(os.fstat(stream.fileno()).st_size, self.limit_bytes)
            return stream
        if sys.stdin is None:
            raise FileError("cannot read stdin: it is closed")
        return cast(io.BufferedReader, sys.stdin.buffer)

    def _unpack(
        self, stream: io.BufferedReader, stack: contextlib.ExitStack, packings_left: int
    ) -> io.BufferedReader:
        """Return what lies within all of a stream's packings, which its first bytes tell."""
        signature = stream.peek(_SIGNATURE_BYTES)[:_SIGNATURE_BYTES]
        if signature == _PARQUET_SIGNATURE:
            raise InputError(
                f"{self.name} is a Parquet file; save it as CSV, or hand its data frame to Python"
            )
        if signature == _XLS_SIGNATURE:
            return self._open_worksheet(stream)
        if not signature.startswith((_GZIP_SIGNATURE, *_ZIP_SIGNATURES)):
            return stream
        if not packings_left:
            raise InputError(f"{self.name} is packed too many times over; unpack it first")
        import gzip
        import zlib

        self._read_errors += (zlib.error,)
        if signature.startswith(_GZIP_SIGNATURE):
            inner: object = stack.enter_context(gzip.open(stream))  # noqa: SIM115
        else:
            inner = self._open_zip(stream, stack)
        return self._unpack(_buffered(inner), stack, packings_left - 1)

    def _open_zip(self, stream: io.BufferedReader, stack: contextlib.ExitStack) -> object:
        """Return the stream of an archive's one file, or of a sheet if it is a workbook."""
        import lzma
        import zipfile

        self._read_errors += (zipfile.BadZipFile, lzma.LZMAError)
        # An archive's index is at its end, so a pipe has to be read whole.
        seekable = stream if stream.seekable() else io.BytesIO(self._read_whole(stream))
        try:
            archive = stack.enter_context(zipfile.ZipFile(seekable))
            members = [
                member
                for member in archive.infolist()
                if not member.is_dir() and not _is_macos_metadata(member.filename)
            ]
            is_workbook = any(member.filename in _WORKBOOK_MEMBERS for member in members)
            limit_bytes = IN_MEMORY_LIMIT_BYTES if is_workbook else self.limit_bytes
            self._check_size(sum(member.file_size for member in members), limit_bytes)
            if len(members) == 1 and not is_workbook:
                return stack.enter_context(archive.open(members[0]))
            if not is_workbook:
                return self._open_several(archive, members)
        except (zipfile.BadZipFile, RuntimeError, UnicodeError, OverflowError) as error:
            raise InputError(
                f"{self.name} is a damaged or locked archive ({error}); save it as CSV"
            ) from None
        seekable.seek(0)
        return self._open_worksheet(seekable)

    def _open_several(self, archive: "ZipFile", members: list["ZipInfo"]) -> object:
        """Refuse an archive of several files. `archives.py` has a way to read one."""
        raise InputError(
            f"{self.name} holds {len(members)} files, and only an archive of one can be read; "
            "unpack it"
        )

    def _open_worksheet(self, workbook: io.BufferedIOBase) -> io.BufferedReader:
        """Return the chosen sheet as a stream of CSV, and note the workbook's sheets."""
        from absorpcli.store.workbook import worksheet_as_csv

        self.sheets, text = worksheet_as_csv(self._read_whole(workbook), self.name, self.sheet)
        return _buffered(io.BytesIO(text))

    def _read_whole(self, stream: io.BufferedIOBase) -> bytes:
        """Return all of a stream, but stop as soon as it is past the limit."""
        limit_bytes = min(self.limit_bytes or IN_MEMORY_LIMIT_BYTES, IN_MEMORY_LIMIT_BYTES)
        blocks = []
        total_bytes = 0
        while block := stream.read(BLOCK_BYTES):
            total_bytes += len(block)
            self._check_size(total_bytes, limit_bytes)
            blocks.append(block)
        return b"".join(blocks)

    def _check_size(self, size_bytes: int, limit_bytes: int | None) -> None:
        if limit_bytes and size_bytes > limit_bytes:
            raise InputError(f"{self.name} is larger than the limit of {limit_bytes / 1e6:g} MB")


def _buffered(stream: object) -> io.BufferedReader:
    """Return any binary stream as one that has `peek` and `read1`."""
    return io.BufferedReader(cast(io.RawIOBase, stream))


def _is_macos_metadata(member: str) -> bool:
    """Return whether this is one of the files that macOS adds to an archive."""
    return member.startswith("__MACOSX/") or member.endswith(".DS_Store")


def read_text(source: Source, limit_bytes: int) -> str:
    """Return a whole file as text, with every line end as a line feed."""
    return "".join(text_blocks(Unpacker(source, limit_bytes)))


def without_remarks(text: str) -> str:
    """Blank the comment lines and code fences of a pasted file. Every line keeps its number."""
    return re.sub(r"(?m)^[ \t]*(```|#).*", "", text)


def text_blocks(file: Unpacker) -> Iterator[str]:
    """Yield a file's text as it arrives, with every line end as a line feed.

    A block may end within a line. Byte order marks are dropped wherever they stand, since joined
    files have one at each start.
    """
    blocks = file.blocks(BLOCK_BYTES)
    start = b""
    while len(start) < _SIGNATURE_BYTES and (block := next(blocks, b"")):
        start += block
    decoder = io.IncrementalNewlineDecoder(_choose_decoder(start), translate=True)
    for block in itertools.chain([start], blocks, [b""]):
        yield decoder.decode(block, final=not block).replace("\ufeff", "")


def _choose_decoder(start: bytes) -> codecs.IncrementalDecoder:
    """Return the decoder for a text that starts with these bytes."""
    if encoding := _wide_encoding(start):
        return codecs.getincrementaldecoder(encoding)(errors="replace")
    return _Utf8OrCodePage()


def _wide_encoding(start: bytes) -> str | None:
    """Return the name of UTF-16 or UTF-32 if a text starts as they do, and otherwise None."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte in each of its first two ASCII characters.
    if start[:4].count(0) == 2 and 0 in start[:2]:
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return None


class _Utf8OrCodePage(codecs.BufferedIncrementalDecoder):
    """Decodes UTF-8, and any line that is not UTF-8 by the file's Windows code page.

    In a file that has shown itself to be UTF-8, a stray byte spoils only itself.
    """

    code_page: str | None = None  # detected once, in the first block that needs it
    has_shown_utf8 = False

    def _buffer_decode(self, data: bytes, errors: str, final: bool) -> tuple[str, int]:  # type: ignore[override]
        """Return the text of the whole lines in `data`, and how many bytes they took.

        No encoding here has a line end within a character, so whole lines decode on their own.
        A line without an end is not held back for ever.
        """
        if not final and len(data) <= 2 * BLOCK_BYTES:
            last_line_end = max(data.rfind(b"\n"), data.rfind(b"\r"))
            data = data[: last_line_end + 1]
        try:
            text = data.decode()
        except UnicodeDecodeError:
            return self._decode_mixed(data), len(data)
        self.has_shown_utf8 |= not text.isascii()
        return text, len(data)

    def _decode_mixed(self, data: bytes) -> str:
        """Decode a block that is not all UTF-8, line by line."""
        characters, stray_bytes = _count_characters_and_stray_bytes(data)
        self.has_shown_utf8 |= characters >= stray_bytes
        self.code_page = self.code_page or _detect_code_page(data)
        lines = []
        for line in data.splitlines(keepends=True):
            characters, stray_bytes = _count_characters_and_stray_bytes(line)
            is_utf8 = not stray_bytes or (self.has_shown_utf8 and characters >= stray_bytes)
            lines.append(line.decode("utf-8" if is_utf8 else self.code_page, errors="replace"))
        return "".join(lines)


def _count_characters_and_stray_bytes(data: bytes) -> tuple[int, int]:
    """Return how many characters beyond ASCII are proper UTF-8, and how many bytes are not."""
    text = data.decode(errors="ignore")
    characters = len(text) - len(text.encode("ascii", "ignore"))
    stray_bytes = len(data) - len(text.encode())
    return characters, stray_bytes


def _detect_code_page(data: bytes) -> str:
    """Return the Windows code page of text that is not UTF-8.

    Western text has its accents one or two at a time, which is too little to detect anything by.
    So detection is tried only where three stray bytes stand in a row, as in other scripts.
    """
    if not re.search(r"[\udc80-\udcff]{3}", data.decode(errors="surrogateescape")):
        return _WESTERN_CODE_PAGE
    from charset_normalizer import CharsetMatch, from_bytes

    def rank(match: CharsetMatch) -> tuple[float, float, int]:
        """The least garbled text comes first, and then the one most like a language."""
        return round(match.chaos, 1), -match.coherence, _CODE_PAGES.index(match.encoding)

    beyond_ascii = b"\n".join(line for line in data.splitlines() if not line.isascii())
    matches = list(from_bytes(beyond_ascii, cp_isolation=_CODE_PAGES))
    if not matches:
        return _WESTERN_CODE_PAGE
    return min(matches, key=rank).encoding


def is_stream(path: Source) -> bool:
    """Return whether the path names a device, a pipe or an open descriptor, and not a file."""
    if os.fspath(path).startswith(("/dev/std", "/dev/fd/")):
        return True
    return os.path.exists(path) and not os.path.isfile(path)


@contextlib.contextmanager
def replacing(path: Source) -> Iterator[BinaryIO]:
    """Yield a stream whose contents take the file's place if the block ends without an error.

    They go to a draft beside the file until then. The file keeps its permissions, and a link
    keeps pointing to it. A device or a pipe is written directly.
    """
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
        raise  # the reader has gone, which is no failure to report
    except OSError as error:
        raise FileError(f"cannot write {label(path)}: {error.strerror or error}") from None
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)
