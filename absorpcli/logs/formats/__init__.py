"""The named formats: logs of WSPR, FT8 and contacts, read as their programs save them.

A format is known by a file's first lines, and its layout is fixed, so nothing is guessed.
To add one, write a `Reader` in a module of its own, and put it in `READERS`.
"""

from typing import NamedTuple

from absorpcli.logs.formats.adif import AdifContacts, EqslInbox, PskReporter
from absorpcli.logs.formats.all_txt import Js8CallDecodes, JtdxDecodes, WsjtxDecodes
from absorpcli.logs.formats.all_wspr import WsprDecodes
from absorpcli.logs.formats.cabrillo import Cabrillo
from absorpcli.logs.formats.rbn import RbnNodes, RbnSpots
from absorpcli.logs.formats.reader import AnyReader
from absorpcli.logs.formats.wsjtx_log import WsjtxContacts
from absorpcli.logs.formats.wspr_live import WsprLive
from absorpcli.logs.formats.wsprnet import WsprnetArchive, WsprnetPage

# The first one that knows a file reads it.
READERS: list[type[AnyReader]] = [
    PskReporter,
    EqslInbox,
    AdifContacts,
    WsprnetArchive,
    WsprnetPage,
    WsprLive,
    WsprDecodes,
    WsjtxDecodes,
    JtdxDecodes,
    Js8CallDecodes,
    WsjtxContacts,
    Cabrillo,
    RbnSpots,
    RbnNodes,
]
FIRST_CHARACTERS = 65_536  # a format shows within this much of a file
ONE_VALUE_A_LOG = "give one value here, since each row of the log is one spot"  # of an option


class LogFormat(NamedTuple):
    """The format of one file.

    `has_header` says that a line above the rows may name their columns. The file may then also
    be an ordinary table.
    """

    reader: type[AnyReader]
    has_header: bool

    @property
    def name(self) -> str:
        return self.reader.name


def recognise(first_text: str) -> LogFormat | None:
    """Return the named format of a file that starts with this text, or None."""
    text = first_text[:FIRST_CHARACTERS]
    for reader in READERS:
        if reader.recognises(text):
            return LogFormat(reader, reader.may_be_table(text))
    return None
