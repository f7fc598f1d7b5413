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
from absorpcli.fitting.spots.save import check_can_save
from absorpcli.fitting.spots.scores import SpotScores, score_spots, skipped_advice

MOST_TABLE_ROWS = 50_000
# These hold other people's text, or a file's name, which a sheet holds as a list.
_TEXT_COLUMNS = ("tx_call", "rx_call", "station", "file")


def run_spots(options: Options) -> None:
    """Score the logs, then draw, save and write what the options ask for."""
    if options.each and options.by:
        raise InputError("give only one of --each and --by")
    output = Output(options)
    settings = chosen_settings(options)
    inputs = Sweep(options.texts, 0, settings.advice).single()
    if options.save:
        check_can_save(inputs)  # before the work is done
    with progress("comparing"):
        scores = score_spots(
            options.files,
            inputs,
            chosen_file_options(options),
            settings,
            call=options.call,
            by=options.by,
            snr=options.snr,
        )
    columns = scores.each if options.each else scores.columns
    names = chosen_columns(options.columns, list(columns))
    if output.is_for_people and len(columns["note"]) > MOST_TABLE_ROWS:
        problem = f"a table or a page has at most {MOST_TABLE_ROWS:,} rows"
        raise InputError(f"{problem}; write CSV instead, as with --output spots.csv")

    if options.plot:
        from absorpcli.render.plot.figure import save
        from absorpcli.render.plot.spots import spots_figure

        save(spots_figure(scores), options.plot)

    # These run once the output is open, so that a run that is refused leaves the station as it is.
    def save_and_advise() -> None:
        if options.save:
            scores.save()
        if output.is_for_people and output.header:
            advise(each for each in settings.advice if each not in skipped_advice(scores.logs))
        else:
            advise([*settings.advice, *_saved_advice(scores)])

    def pages() -> Iterator[str]:
        save_and_advise()
        yield _report(output, options, scores, _sheet(columns, names))

    def sheets() -> Iterator[Sheet]:
        save_and_advise()
        for rows in chunks(len(columns["note"])):
            yield _sheet(take(columns, rows), names)

    if output.is_for_people:
        output.write(pages())
    else:
        output.write_data(sheets())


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
    text = f"saved the {scores.direction} offsets of {scores.own_name} for {bands}"
    if scores.saved_calls:
        text += f", and {scores.saved_calls:,} far stations"
    return [Advice(text)]


def _sheet(columns: Columns, names: list[str]) -> Sheet:
    def as_written(name: str) -> Array | list[str]:
        column = columns[name]
        return list(column.tolist()) if name in _TEXT_COLUMNS else column

    return Sheet(names, list(map(as_written, names)))
