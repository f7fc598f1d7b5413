"""The files of a scan, in any order and packed or not, read into schedules."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from absorpcli.errors import InputError
from absorpcli.logs import schedules
from absorpcli.logs.delimited import LogText
from absorpcli.logs.schedules import FIRST_CHARACTERS, Kind, eibi, hfcc, kind_of, winlink
from absorpcli.logs.schedules.transmission import Schedule
from absorpcli.store.archives import ArchiveUnpacker
from absorpcli.store.files import Source, text_blocks, without_remarks

LIMIT_BYTES = 50_000_000

Files = dict[Kind, list[tuple[str, str]]]  # each file's name and text, by its kind


def read_schedules(
    sources: Sequence[Source],
    read_table: Callable[[Source, LogText], Schedule],
    sheet: str | None = None,
) -> list[Schedule]:
    """Return the schedules in these files. `read_table` reads one that is of no known kind."""
    files: Files = defaultdict(list)
    tables = []
    for source in sources:
        file = ArchiveUnpacker(source, LIMIT_BYTES, sheet)
        text = LogText(file.name, text_blocks(file), file)
        start = text.start(FIRST_CHARACTERS)
        if kind := kind_of(_as_published(start)):
            files[kind].append((file.name, _as_published("".join(text.pieces()))))
        elif file.members:
            _add_members(files, file)
        elif not start.strip():
            raise InputError(f"{file.name} is empty")
        else:
            tables.append(read_table(source, text))

    found = [*_published_schedules(files), *tables]
    if not found:
        if not files:
            raise InputError("a scan needs a file that lists transmissions")
        kind, [(name, _), *_] = next(iter(files.items()))
        raise InputError(f"{name} is {kind.name}; give the schedule beside it")
    for schedule in found:
        if not (schedule.transmissions or schedule.left_out):
            if schedule.damaged.counts:
                raise schedule.damaged.nothing_left(schedule.name)
            raise InputError(f"{schedule.name} lists no transmission")
    return found


def _as_published(text: str) -> str:
    """Return a text without what copying it from a web page adds."""
    return without_remarks(text).replace("\N{NO-BREAK SPACE}", " ")


def _add_members(files: Files, archive: ArchiveUnpacker) -> None:
    """Add an archive's files of known kinds. The others are passed over."""
    texts = [(member.name, "".join(text_blocks(member))) for member in archive.members]
    known = [(kind, name, text) for name, text in texts if (kind := kind_of(text))]
    if not known:
        problem = f"{archive.name} holds {len(texts)} files, and none is a published schedule"
        raise InputError(f"{problem}; unpack it, and name your tables")
    for kind, name, text in known:
        files[kind].append((name, text))


def _published_schedules(files: Files) -> Iterator[Schedule]:
    def joined(kind: Kind) -> str:
        return "\n".join(text for _, text in files.get(kind, []))

    for name, text in files.get(schedules.HFCC, []):
        sites = hfcc.read_sites(joined(schedules.HFCC_SITES))
        if not sites:
            remedy = "give site.txt beside it, or the whole zip from hfcc.org"
            raise InputError(f"{name} is HFCC's schedule, which needs its table of sites; {remedy}")
        broadcasters = hfcc.read_broadcasters(joined(schedules.HFCC_BROADCASTERS))
        yield hfcc.read_schedule(name, text, sites, broadcasters)
    for name, text in files.get(schedules.EIBI, []):
        if schedules.EIBI_CODES not in files:
            remedy = "give README.TXT from eibispace.de beside it"
            raise InputError(f"{name} is EiBi's schedule, which needs its table of sites; {remedy}")
        yield eibi.read_schedule(name, text, eibi.Codes(joined(schedules.EIBI_CODES)))
    for name, text in files.get(schedules.WINLINK, []):
        yield winlink.read_gateways(name, text)
    for name, text in files.get(schedules.PAT, []):
        yield winlink.read_pat_list(name, text)
