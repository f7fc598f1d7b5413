"""What `spots` does: from options and logs to a station's offsets, or to every spot."""

from collections.abc import Iterator

from absorpcli.arrays import Array, Columns, chunks, take
from absorpcli.batches.batch import Sheet, chosen_columns
from absorpcli.batches.sweep import Sweep
from absorpcli.cli.options import Options
from absorpcli.cli.output import Output
from absorpcli.cli.run_predict import chosen_file_options, chosen_settings
from absorpcli.cli.stderr import advise, progress
from absorpcli.errors import Advice, InputError
from absorpcli.fitting.spots import SpotScores, score_spots, skipped_advice
from absorpcli.fitting.spots_save import check_can_save

MOST_TABLE_ROWS = 50_000
# These hold other people's text, or a file's name, and may need quotes in CSV.
_TEXT_COLUMNS = ("tx_call", "rx_call", "station", "file")


def run_spots(options: Options) -> None:
    if options.each and options.by:
        raise InputError("give only one of --each and --by")
    output = Output(options)
    sweep = Sweep(options.texts, default_offset=0)
    inputs = sweep.single()
    if options.save:
        check_can_save(inputs)  # before the work is done
    with progress("comparing"):
        scores = score_spots(
            options.files,
            inputs,
            chosen_file_options(options),
            chosen_settings(options),
            call=options.call,
            by=options.by,
            snr=options.snr,
        )
    columns = scores.each if options.each else scores.columns
    names = chosen_columns(options.columns, list(columns))
    if output.is_for_people and len(columns["note"]) > MOST_TABLE_ROWS:
        problem = f"a table or a page has at most {MOST_TABLE_ROWS:,} rows"
        raise InputError(f"{problem}; write CSV instead, as with --output spots.csv")

    # The station is written after all that can still be refused.
    if options.plot:
        from absorpcli.render.plot.figure import save
        from absorpcli.render.plot.spots import spots_figure

        save(spots_figure(scores), options.plot)
    if options.save:
        scores.save()

    if output.is_for_people and output.header:
        on_the_page = skipped_advice(scores.logs)
        advise(each for each in [*sweep.advice, *scores.advice] if each not in on_the_page)
    else:
        advise([*sweep.advice, *scores.advice, *_saved_advice(scores)])
    if output.is_for_people:
        output.write([_report(output, options, scores, _sheet(columns, names))])
    else:
        output.write_data(_sheets(columns, names))


def _report(output: Output, options: Options, scores: SpotScores, sheet: Sheet) -> str:
    from absorpcli.render.html_page import HtmlPage
    from absorpcli.render.plot.figure import can_plot, png_bytes
    from absorpcli.render.plot.spots import spots_figure
    from absorpcli.render.text import spots
    from absorpcli.render.text.page import plain_table

    page = output.page()
    spots.write_title(page, scores)
    if options.columns:
        plain_table(page, sheet)
    elif options.each:
        spots.write_each(page, scores)
    else:
        spots.write_offsets(page, scores)
    spots.write_findings(page, scores)
    if isinstance(page, HtmlPage) and can_plot():
        page.picture(png_bytes(spots_figure(scores)), spots.title(scores))
    return page.text()


def _saved_advice(scores: SpotScores) -> list[Advice]:
    if not scores.saved_db:
        return []
    bands = ", ".join(scores.saved_db)
    return [Advice(f"saved the {scores.direction} offsets of {scores.own_name} for {bands}")]


def _sheets(columns: Columns, names: list[str]) -> Iterator[Sheet]:
    for rows in chunks(len(columns["note"])):
        yield _sheet(take(columns, rows), names)


def _sheet(columns: Columns, names: list[str]) -> Sheet:
    def as_written(name: str) -> Array | list[str]:
        column = columns[name]
        return list(column.tolist()) if name in _TEXT_COLUMNS else column

    return Sheet(names, list(map(as_written, names)))
