import typer

from absorpcli.cli.options import WRITING, Options, takes

sunspots = typer.Typer(help="Show the solar index in use, or refresh it.", rich_markup_mode=None)


@sunspots.command("show")
@takes("date", "days", "utc_offset", "indices", *WRITING)
def show(options: Options) -> None:
    """Show the solar index for a date, and its source.

    The column rz is on the paper's Zurich scale, and ssn on today's. With no options: today.

    \b
    Examples:
      absorpcli sunspots show
      absorpcli sunspots show --date 1978-04-15 --indices SN_ms_tot_V2.0.csv
    """
    import numpy as np

    from absorpcli.batches.sheet import Sheet
    from absorpcli.batches.sweep import Sweep
    from absorpcli.cli.output import Output
    from absorpcli.engine.notes import note_lines, note_text
    from absorpcli.engine.setup import Setup
    from absorpcli.store.sunspots import copy_status

    output, setup = Output(options), Setup(indices=options.indices)
    series, sweep = setup.sunspots, Sweep({"date": ["today"]} | options.texts, setup.station.utc_offset)
    date = np.concatenate([block["date"] for block in sweep.blocks()])
    index = series.on(date.astype(float))
    notes = np.broadcast_to(note_text(index.notes), len(date))

    scales = f"ssn is the smoothed sunspot number on today's scale. rz is {series.rz_per_ssn} times that:"
    beneath = [scales, "the Zurich scale, which the paper and --rz use.", *note_lines(notes.tolist()), copy_status()]
    columns = [date, index.rz, index.ssn.round(1), index.source.tolist(), notes]
    output.write_sheet(Sheet(["date", "rz", "ssn", "source", "note"], columns), beneath)


@sunspots.command("update")
@takes("url", "timeout_s")
def update(options: Options) -> None:
    """Fetch sunspot numbers from NOAA into the local copy.

    No other command uses the network. A failed update keeps the old copy, and a good one prints nothing
    unless on a terminal. The copy is in the user's cache folder, or in ABSORPCLI_CACHE_DIR.
    """
    import sys

    from absorpcli.cli.progress import progress
    from absorpcli.inputs.values import parse
    from absorpcli.store.sunspots import copy_status, update_copy

    with progress("fetching"):
        update_copy(options.url, parse("timeout_s", options.texts.get("timeout_s", ["10"])[0]))
    if sys.stdout.isatty():
        print(copy_status())
