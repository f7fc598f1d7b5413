"""What `scan` does: from options and lists of transmissions to the best that are on the air."""

from typing import TYPE_CHECKING

import numpy as np

from absorpcli.batches.batch import Batch, chosen_columns
from absorpcli.batches.min_chance import parse_min_chance
from absorpcli.batches.scan import COLUMNS, LISTED_TEXT, MOST_ROWS, Scan, scan, with_own_antenna
from absorpcli.batches.scan_filter import ScanFilter
from absorpcli.batches.sweep import BLOCK_ROWS, Sweep
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output
from absorpcli.cli.report import Report
from absorpcli.cli.run_predict import chosen_file_options, chosen_settings
from absorpcli.cli.stderr import advise, explained_by, progress
from absorpcli.engine.settings import Settings
from absorpcli.errors import Advice, AdviceList, InputError, NothingFound
from absorpcli.inputs.commands import COMMANDS
from absorpcli.inputs.quantities import ENDS, RADIO
from absorpcli.render.offsets import offset_lines

if TYPE_CHECKING:
    from absorpcli.render.document import Document

# What --columns may name besides the usual columns.
_FURTHER_COLUMNS = (
    "utc_offset",
    *ENDS,
    "rz",
    "muf_mhz",
    *RADIO,
    *COMMANDS["link"].optional_results,
)


class _ScanReport(Report):
    """The best transmissions of a scan, under a title."""

    page_rows = MOST_ROWS  # a ranking is of all rows
    foreign_texts = LISTED_TEXT

    def __init__(self, options: Options, output: Output, found: Scan, settings: Settings) -> None:
        super().__init__(options, output, settings.advice)
        self.found = found
        self.settings = settings

    def tables(self, page: "Document", batch: Batch) -> None:
        from absorpcli.batches.names import locators_by_place
        from absorpcli.render.text.scan import write_ranking, write_title

        write_title(page, self.found, locators_by_place(self.options.texts[self.found.own_end]))
        write_ranking(page, self.found, self.settings)


def run_scan(options: Options) -> None:
    """Rank what is on the air, and write it."""
    output = Output(options)
    names = chosen_columns(options.columns, COLUMNS, _FURTHER_COLUMNS)
    settings = chosen_settings(options).wanting(names)
    if output.is_for_people:
        settings = settings.wanting(["open_snr_db"])
    texts = with_own_antenna(options.texts)
    wanted = ScanFilter(options.find, texts.pop("freq_mhz", []))
    least_pct = parse_min_chance(options.min_chance)
    sweep = _sweep(texts, settings.advice)
    inputs = next(sweep.blocks())
    with progress("ranking"), explained_by(settings.advice):
        found = scan(
            options.files, inputs, chosen_file_options(options), settings, wanted, least_pct
        )

    has_footer = output.is_for_people and output.header and found.size and not options.columns
    if not has_footer:
        settings.advice.extend(found.skipped_warning)
        settings.advice.extend(map(Advice, offset_lines(found.results)))
    advise(settings.advice)
    if found.size or output.path:  # yesterday's rows must not stay in a file
        blank = np.broadcast_to(np.nan, found.size)
        columns = {name: found.results.get(name, blank) for name in names}
        _ScanReport(options, output, found, settings).write_columns(columns)
    if not found.size:
        why = _why_nothing(found, wanted, least_pct)
        if not {"date", "days", "hour"} & options.texts.keys():
            why += " now; --date today looks at every hour"
        raise NothingFound(why)


def _sweep(texts: dict[str, list[str]], advice: AdviceList) -> Sweep:
    """Return the options' sweep. A date without a time runs through its hours."""
    sweep = Sweep(texts, 0, advice)
    if "date" in sweep.names and "hour" not in sweep.names:
        sweep.add_values({"hour": range(24)})  # the sweep knows the days on which clocks change
    if sweep.size > BLOCK_ROWS:
        raise InputError(f"a scan takes at most {BLOCK_ROWS:,} moments; take fewer days or hours")
    return sweep


def _why_nothing(found: Scan, wanted: ScanFilter, least_pct: float | None) -> str:
    if found.unlikely:
        return f"none of the {found.unlikely:,} on the air has a chance of {least_pct:g} % or more"
    filters = {"--find": wanted.find, "--freq": wanted.freq_texts}
    if given := " and ".join(option for option, value in filters.items() if value):
        return f"nothing that {given} would keep is on the air"
    return "nothing is on the air"
