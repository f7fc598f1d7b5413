"""A table of one's own as transmissions: what `link --input` reads, with `on_air` and `days`.

Its columns of dates, hours and the sun are not read, since a scan has its own moments.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.errors import Advice, AdviceList, InputError, quoted
from absorpcli.inputs.notation import tidy
from absorpcli.inputs.quantities import used_for
from absorpcli.logs.delimited import LogText
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.headings import list_headings, snake_case
from absorpcli.logs.opening import Purpose, open_log
from absorpcli.logs.reader import InputFile
from absorpcli.logs.rows import Block, Rows
from absorpcli.logs.schedules.airtime import Airtime, find_days, parse_times
from absorpcli.logs.schedules.transmission import Schedule, Site, Transmission
from absorpcli.store.files import Source

_INPUTS = ("at", "lat", "lon", "freq_mhz", *used_for("path", "radio"))
# The headings of the other columns, the best first.
_HEADINGS = {
    "name": ("name", "call", "callsign", "call_sign", "station"),
    "language": ("language",),
    "site": ("site", "place"),
    "on_air": ("on_air", "onair", "on_the_air"),
    "start": ("start",),
    "stop": ("stop", "end"),
    "days": ("days",),
}
_LIKE_TIMES = r"\d\d:?\d\d ?- ?\d\d:?\d\d"

Inputs = dict[str, Any]  # of one row


class OwnTable(NamedTuple):
    """How a scan reads a table."""

    far_end: str  # "tx" or "rx": the end that the table lists
    options: Columns  # the inputs that fill in what it lacks, each a single value
    reading: FileOptions  # with `skip_bad_rows`, so that a damaged row costs only itself
    usual_mhz: Callable[[], Sequence[float]]  # the frequencies of a table that gives none
    advice: AdviceList

    def read(self, source: Source | Rows, text: LogText | None = None) -> Schedule:
        """Return the transmissions of a data frame, or of a file whose `text` has been opened."""
        purpose = Purpose(self._open, self.options, self.advice)
        return self._schedule(open_log(source, self.reading, purpose, text))

    def _open(self, rows: Rows) -> InputFile:
        keys = {heading.key.removesuffix("_lat") for heading in rows.headings}
        ends = keys & {"tx", "rx"}
        if ends and self.far_end not in ends and not self.reading.headings:
            listed = ends.pop()
            problem = f"{rows.name} gives {listed}, so your station is the other end"
            raise InputError(f"{problem}; name it with --{self.far_end}, and not with --{listed}")
        return InputFile(rows, _INPUTS, self.options, self.reading, self.advice)

    def _schedule(self, file: InputFile) -> Schedule:
        """Return a transmission for each row, and each of its times on the air."""
        self._refuse_without_far_end(file)
        positions = self._text_columns(file)
        usual_mhz = [] if "freq_mhz" in file.columns else self.usual_mhz()
        schedule = Schedule(file.name, damaged=file.rows.skipped)
        for block in file.blocks():
            columns = {name: block.cells(at) for name, at in positions.items()}
            for row, inputs in self._inputs_by_row(file, block):
                cells = {name: column[row].strip() for name, column in columns.items()}
                freqs_mhz = [inputs.pop("freq_mhz")] if "freq_mhz" in inputs else usual_mhz
                try:
                    schedule.transmissions += self._transmissions(cells, inputs, freqs_mhz)
                except InputError as error:
                    schedule.damaged.add(block.lines[row], error.problem, "with bad times or days")
        return schedule

    def _refuse_without_far_end(self, file: InputFile) -> None:
        if f"{self.far_end}_lat" in file.gives:
            return
        columns = list_headings(file.rows.headings)
        problem = f"{file.name} has no column of the stations' places; its columns are {columns}"
        raise InputError(f"{problem}\nSay which it is with --column {self.far_end}=HEADING.")

    def _text_columns(self, file: InputFile) -> dict[str, int]:
        """Return the positions of the columns in `_HEADINGS`. The place's may serve as the site."""
        ignored = {tidy(text).lower() for text in self.reading.ignore}
        by_heading = {
            snake_case(re.split(r"[(\[]", heading.key)[0]).removesuffix("_utc"): at
            for at, heading in enumerate(file.rows.headings)
            if heading.key not in ignored
        }
        positions = {
            name: by_heading[heading]
            for name, headings in _HEADINGS.items()
            for heading in reversed(headings)
            if heading in by_heading
        }
        if self.far_end in file.columns:
            positions.setdefault("site", file.columns[self.far_end].at)
        taken = {*positions.values(), *(column.at for column in file.columns.values())}
        for at in by_heading.values():
            if at in taken or not file.first_rows:
                continue
            if not any(re.search(_LIKE_TIMES, cell) for cell in file.first_rows.sample(at)):
                positions.setdefault("name", at)
            elif "on_air" not in positions:
                where = f"{file.name}, column {quoted(file.rows.headings[at].text)}"
                remedy = "head it on_air if it says when a station is on the air"
                self.advice.extend([Advice(f"{where} is not read; {remedy}", urgent=True)])
        return positions

    def _inputs_by_row(self, file: InputFile, block: Block) -> Iterator[tuple[int, Inputs]]:
        """Yield each row's index, and the inputs that its own cells give."""
        for rows, inputs in file.groups(block):
            columns = {
                name: np.broadcast_to(values, len(rows)).tolist()
                for name, values in inputs.items()
                if values is not self.options.get(name)
            }
            for number, row in enumerate(rows.tolist()):
                yield row, {name: values[number] for name, values in columns.items()}

    def _transmissions(
        self, cells: dict[str, str], inputs: Inputs, freqs_mhz: Sequence[float]
    ) -> list[Transmission]:
        place = inputs.pop(f"{self.far_end}_lat"), inputs.pop(f"{self.far_end}_lon")
        site = Site(cells.get("site", ""), *place)
        return [
            Transmission(
                freq_mhz=freq_mhz,
                name=cells.get("name") or site.name,
                site=site,
                airtime=airtime,
                language=cells.get("language", ""),
                other_inputs=inputs,
            )
            for airtime in _airtimes(cells)
            for freq_mhz in freqs_mhz
        ]


def _airtimes(cells: dict[str, str]) -> list[Airtime]:
    """Return a row's times on the air, which may be several. Without any, it is on all day."""
    days = find_days(cells.get("days", ""))
    if days is None:
        raise InputError(f"{quoted(cells['days'])} names no days; write them like Mo-Fr or Tu,Sa")
    text = cells.get("on_air", "")
    if not text and (cells.get("start") or cells.get("stop")):
        text = f"{cells.get('start', '')}-{cells.get('stop', '')}"
    if not text:
        return [Airtime(days=days)]
    spans = re.split(r" *[,;] *|(?<=\d) +(?=\d)", text)
    return [Airtime(*parse_times(span), days) for span in spans]
