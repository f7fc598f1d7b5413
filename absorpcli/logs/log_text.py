"""The text of a file, whose start can be looked at before it is read.

stdin can be read only once, but its first lines must show its format before a reader takes over.
"""

from collections.abc import Iterable, Iterator

from absorpcli.errors import InputError
from absorpcli.store.files import Source, Unpacker, text_blocks


class LogText:
    """A file's text, in pieces that may end within a line.

    What has been read is kept, so that another reader can start again, until `stop_keeping`.
    """

    def __init__(self, name: str, pieces: Iterable[str], file: Unpacker | None = None) -> None:
        self.name = name
        self._file = file
        self._unread = iter(pieces)
        self._kept: list[str] = []
        self._is_keeping = True
        self._failure: InputError | None = None

    @property
    def sheets(self) -> list[str]:
        """The names of a workbook's sheets. They are known once some text has been read."""
        if self._file is None:
            return []
        return self._file.sheets or []

    def start(self, characters: int = 0) -> str:
        """Return all that has been read, after reading on to this many characters if need be."""
        while sum(map(len, self._kept)) < characters and self._read_piece() is not None:
            pass
        return "".join(self._kept)

    def pieces(self) -> Iterator[str]:
        """Yield the text from its beginning."""
        yield from list(self._kept)
        while (piece := self._read_piece()) is not None:
            yield piece

    def stop_keeping(self) -> None:
        """Say that no further reader will start, so that a long file does not fill the memory."""
        self._is_keeping = False

    def _read_piece(self) -> str | None:
        if self._failure:  # to a second reader, a file that failed must not seem to have ended
            raise self._failure
        try:
            piece = next(self._unread, None)
        except InputError as error:
            self._failure = error
            raise
        if piece and self._is_keeping:
            self._kept.append(piece)
        return piece


def open_text(source: Source, sheet: str | None = None, limit_bytes: int | None = None) -> LogText:
    """Return the text of a file, or of stdin for `-`, however it is packed and encoded."""
    file = Unpacker(source, limit_bytes, sheet)
    return LogText(file.name, text_blocks(file), file)
