from typing import TYPE_CHECKING

import typer

from absorpcli.cli.options import NOAA_URL, WRITING, Options, takes
from absorpcli.errors import AbsorpError

if TYPE_CHECKING:
    from absorpcli.render.page import Page

sunspots = typer.Typer(help="Show the solar index in use, or refresh it.", rich_markup_mode=None)


@sunspots.command("show")
@takes("date", "days", "tz", "indices", *WRITING)
def show(options: Options) -> None:
    """Show the solar index for a date, and its source.

    The column rz is on the paper's Zurich scale, and ssn on today's. With no options: today.

    \b
    Examples:
      absorpcli sunspots show
      absorpcli sunspots show --date 1978-04-15 --indices SN_ms_tot_V2.0.csv
    """
    import numpy as np

    from absorpcli import api
    from absorpcli.cli.output import Output
    from absorpcli.cli.sweep import Sweep
    from absorpcli.files.coefficients import load_coefficients
    from absorpcli.prediction import note_text
    from absorpcli.render.cells import Sheet

    output, series = Output(options), api.as_sunspots(options.get("indices"))
    sweep = Sweep({"date": ["today"]} | options, load_coefficients().utc_offset)
    date = np.concatenate([block["date"] for block in sweep.blocks()])
    index = series.on(date.astype(float))
    notes = np.broadcast_to(note_text(index.notes), len(date))

    def finish(page: "Page") -> None:
        from absorpcli.render.footer import spell_out_notes

        page.say(f"ssn is the smoothed sunspot number on today's scale. rz is {series.rz_per_ssn} times that:", "dim")
        page.say("the Zurich scale, which the paper and --rz use.", "dim")
        spell_out_notes(page, notes.tolist())
        page.say(_copy_status(), "dim")

    columns = [date, index.rz, index.ssn.round(1), index.source.tolist(), notes]
    output.write_sheet(Sheet(["date", "rz", "ssn", "source", "note"], columns), finish)


@sunspots.command("update")
@takes("url", "timeout")
def update(options: Options) -> None:
    """Fetch sunspot numbers from NOAA into the local copy.

    No other command uses the network. A failed update keeps the old copy, and a good one prints nothing
    unless on a terminal. The copy is in the user's cache folder, or in ABSORPCLI_CACHE_DIR.
    """
    import sys

    from absorpcli.cli.progress import progress
    from absorpcli.files.download import update_copy
    from absorpcli.vocabulary import parse

    with progress("fetching"):
        update_copy(options.get("url", NOAA_URL), parse("timeout_s", options.get("timeout", "10")))
    if sys.stdout.isatty():
        print(_copy_status())


def _copy_status() -> str:
    from absorpcli.files.sunspots import copy_path, month_text, read_copy
    from absorpcli.files.text import label

    try:
        copy = read_copy()
    except AbsorpError as error:
        return f"The local copy is not used: {error}"
    if copy is None:
        return "There is no local copy."
    last = month_text(max([*copy.observed, *copy.forecast], default=0))
    return f"The local copy, {label(copy_path())}, is {max(copy.age_days, 0):.0f} days old and runs to {last}."
