"""A file or stdin as text, however it was saved: in any usual encoding, with any line ends."""

import codecs
import io
import itertools
import re
from collections.abc import Iterator

from absorpcli.store.unpack import Source, Unpacker

BLOCK_BYTES = 1 << 19
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
]  # fmt: skip
# Windows code pages. Where a few words fit several equally well, the first wins.
_CODE_PAGES = ["cp1251", "cp932", "gb18030", "cp949", "cp950", "cp1250", "cp1252", "cp1253", "cp1255", "cp1256"]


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
    return codecs.getincrementaldecoder(encoding)(errors="replace") if encoding else _Utf8OrCodePage()


class _Utf8OrCodePage(codecs.BufferedIncrementalDecoder):
    """UTF-8, with any line that is not read in the file's Windows code page. A stray byte spoils only itself."""

    code_page: str | None = None
    is_utf8 = False

    def _buffer_decode(self, data: bytes, errors: str, final: bool) -> tuple[str, int]:  # type: ignore[override]
        # No encoding here uses a line end within a character, so whole lines decode on their own.
        whole = len(data) if final or len(data) > 2 * BLOCK_BYTES else max(data.rfind(b"\n"), data.rfind(b"\r")) + 1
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
            return min(matches, key=lambda m: (round(m.chaos, 1), -m.coherence, _CODE_PAGES.index(m.encoding))).encoding
    return "cp1252"
