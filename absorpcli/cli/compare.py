import sys
from typing import TYPE_CHECKING

from absorpcli.cli.options import OBSERVING, TABLE, WRITING, Options, takes, words
from absorpcli.errors import InputError
from absorpcli.vocabulary import MODELS, choice

if TYPE_CHECKING:
    from absorpcli.render.page import Page


@takes(
    *OBSERVING,
    "models",
    *TABLE,
    "by",
    *WRITING,
    "plot",
    file="CSV with the input columns and observed_db, or - for stdin.",
)
def compare(options: Options) -> None:
    """Score each model against observations.

    The bias is predicted minus observed. A model is scored on the rows for which it has a value.

    \b
    Examples:
      absorpcli compare log.csv --at 52.1,5.2
      absorpcli compare log.csv --at 52.1,5.2 --coefficients debilt.yaml --by month
    """
    import numpy as np

    from absorpcli import api
    from absorpcli.cli.output import Output, save_plot
    from absorpcli.cli.progress import progress
    from absorpcli.cli.run import chosen_table
    from absorpcli.cli.sweep import Sweep
    from absorpcli.files.observations import read_observations
    from absorpcli.fitting.scores import SCORE_COLUMNS, score, time_labels
    from absorpcli.render import plot
    from absorpcli.render.cells import Sheet

    output, by = Output(options), words(options, "by")
    kind = plot.plot_format(options["plot"]) if "plot" in options else None
    if clash := set(by) & set(SCORE_COLUMNS):
        raise InputError(f"the scores have a column {min(clash)} of their own; rename the file's", "by")
    models, table = [choice("model", name, MODELS) for name in words(options, "models")], chosen_table(options)
    with progress("comparing"):
        log = read_observations(options["file"], Sweep(options, 0).single(), by)
        with log.locating_errors():
            given = api.settle_observations(log.keywords, table, options.get("indices"))
            predicted_db = api.predict_with_each(models, given, len(log.lines), table)
        labels = {name: log.labels[name] if name in log.labels else time_labels(given, name) for name in by}
        scores = score(
            log.observed_db,
            predicted_db,
            {name: np.broadcast_to(texts, len(log.lines)) for name, texts in labels.items()},
        )
    if kind:
        save_plot(
            options["plot"],
            plot.observed_over_predicted(log.observed_db, predicted_db, f"Models against {log.name}", kind),
        )

    counts = f"{len(log.lines)} observations; {log.skipped} skipped as blank or missing"

    def finish(page: "Page") -> None:
        page.say(f"{counts}. The bias is predicted minus observed.", "dim")

    sheet = Sheet(list(scores), [column.tolist() if name in by else column for name, column in scores.items()])
    output.write_sheet(sheet, finish, numeric=by)
    if log.skipped and output.format != "table" and sys.stderr and sys.stderr.isatty():
        print(counts, file=sys.stderr)
