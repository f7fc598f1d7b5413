"""What every reader of a named format is, and the record that it gives for a row."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import Any, ClassVar, Generic, Literal, NamedTuple, TypeVar

from absorpcli.logs.formats.lines import LONGEST_TEXT, first_lines, numbered_lines, split_cells

End = Literal["tx", "rx"]
Place = tuple[float, float]  # latitude and longitude, in degrees
Row = TypeVar("Row")


class Spot(NamedTuple):
    """One report of a reception.

    A call that the log does not give is empty, and such a number is NaN. Such a place is None,
    until `SpotLog` takes it from an option or from the call.
    """

    unix_time: float
    tx_call: str
    rx_call: str
    tx_place: Place | None
    rx_place: Place | None
    freq_mhz: float
    mode: str  # our name for it, or else the log's
    power_w: float = math.nan
    measured_db: float = math.nan  # the SNR in 2500 Hz
    long_path: bool = False
    tx_state: str = ""  # the code of a state or province, which helps to place a call
    rx_state: str = ""
    tx_area: str = ""  # what the call was taken for, such as Japan, if its place is only rough
    rx_area: str = ""


class Reason(StrEnum):
    """Why a row is skipped. The words follow a count of rows."""

    UNREADABLE = "that cannot be read"
    BAD_LENGTH = "with a field whose stated length is wrong"
    OVER_LIMIT = f"with a field of more than {LONGEST_TEXT:,} characters"
    NO_TIME = "with no valid date and time"
    AMBIGUOUS_DATE = "whose day and month could be either way round"
    NO_SENDER = "with no sender's call"
    NO_LOCATOR = "with no locator"
    UNPLACED_CALL = "with no locator and a call that gives no place"
    NO_OWN_PLACE = "without your own place"
    NO_FREQUENCY = "with no frequency"
    OUT_OF_RANGE = "on a frequency out of range"
    UNKNOWN_MODE = "in an unknown mode"
    NOT_SKY_WAVE = "by satellite, repeater or another way that is no sky wave"
    NO_REPORT = "with no report in dB"
    TELEMETRY = "of balloon telemetry"
    TRANSMISSION = "of your own transmissions"


class UnusableRow(Exception):
    """A row cannot be used. It is skipped, and counted by its reason."""

    def __init__(self, reason: Reason) -> None:
        self.reason = reason


class Reader(ABC, Generic[Row]):
    """Reads one file of one format: `rows` cuts up the text, and `spot` reads each row in turn."""

    name: ClassVar[str]
    # The ends of a path at which the logger can be, the usual one first. A list of many stations'
    # reports has no logger.
    logger_ends: ClassVar[tuple[End, ...]] = ()
    may_name_logger: ClassVar[bool] = False  # whether a row can give the logger's place
    has_places: ClassVar[bool] = True  # whether a row can give any place
    has_reports: ClassVar[bool] = True  # whether a row can give an SNR
    has_rough_powers: ClassVar[bool] = False  # such as a contest's class, which yields to --power

    def __init__(self, logger_end: End | None) -> None:
        self.logger_end = logger_end

    @classmethod
    @abstractmethod
    def recognises(cls, first_text: str) -> bool:
        """Whether a file that starts with this text has this format."""

    @classmethod
    def is_retyped(cls, first_text: str) -> bool:
        """Whether its header has been typed anew, which makes it a user's own table."""
        return False

    @classmethod
    def may_be_table(cls, first_text: str) -> bool:
        """Whether a file of this format that starts so may have a header of column names."""
        return False

    @abstractmethod
    def rows(self, texts: Iterable[str], call: str | None) -> Iterator[tuple[int, Row]]:
        """Yield each row with its line's number. Rows that do not hold `call` may be left out."""

    @abstractmethod
    def spot(self, row: Row) -> Spot | None:
        """Return the row's spot, or None for a header or a remark. Raise `UnusableRow` else."""


AnyReader = Reader[Any]


class LineReader(Reader[str]):
    """A format with one row on each line."""

    # Words that mark the lines on which later rows depend, such as a header.
    context_words: ClassVar[tuple[str, ...]] = ()

    @classmethod
    @abstractmethod
    def is_typical(cls, line: str) -> bool:
        """Whether only this format would have such a line."""

    @classmethod
    def recognises(cls, first_text: str) -> bool:
        return any(map(cls.is_typical, first_lines(first_text)))

    @classmethod
    def may_be_table(cls, first_text: str) -> bool:
        """The rows of these formats start with a digit, and a header does not."""
        return not re.match(r'[\s"]*\d', first_text)

    def rows(self, texts: Iterable[str], call: str | None) -> Iterator[tuple[int, str]]:
        words = [call, *self.context_words] if call else []
        return numbered_lines(texts, words)


def headings_in(line: str) -> list[str]:
    """Return a header's cells in lower case, with `Rx Sign` as `rx_sign`."""
    return [cell.replace(" ", "_") for cell in split_cells(line.lower())]


class HeaderReader(LineReader):
    """A format whose typical line is a header. A header may come again, as in a second paste."""

    def __init__(self, logger_end: End | None) -> None:
        super().__init__(logger_end)
        self._headings: list[str] = []

    @abstractmethod
    def spot_in(self, row: dict[str, str]) -> Spot:
        """Return the spot in a row's cells, which are by their headings in lower case."""

    def spot(self, line: str) -> Spot | None:
        has_a_headers_word = self.context_words[0] in line.upper()  # a quick first test
        if has_a_headers_word and self.is_typical(line):
            self._headings = headings_in(line)
            return None
        if not self._headings:  # text above the table
            return None
        cells = split_cells(line)
        if len(cells) != len(self._headings):
            raise UnusableRow(Reason.UNREADABLE)
        return self.spot_in(dict(zip(self._headings, cells, strict=True)))
