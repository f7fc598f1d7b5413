"""What `plan` does: from options and a list of stations to the channels and their hours."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from absorpcli.arrays import joined_columns
from absorpcli.batches.batch import Batch, Job, chosen_columns
from absorpcli.batches.plan import Plan, column_names, plan, shortfall
from absorpcli.batches.plan_cases import (
    MOST_CASES,
    CaseJob,
    add_usual_months,
    file_source,
    plan_sweep,
)
from absorpcli.batches.sweep import OptionCases, Sweep
from absorpcli.cli.options import Options
from absorpcli.cli.output import refuse_to_overwrite
from absorpcli.cli.report import Report
from absorpcli.cli.run_predict import Run
from absorpcli.cli.stderr import advise, explained_by, progress
from absorpcli.errors import Advice
from absorpcli.inputs.quantities import RADIO
from absorpcli.render.offsets import offset_lines

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from absorpcli.batches.file_cases import FileCases
    from absorpcli.logs.reader import InputFile
    from absorpcli.render.document import Document
    from absorpcli.render.plan import PlanLayout

_SET_COLUMNS = ("channels", "freqs_mhz", "mean_chance_pct", "covered_pct")


class PlanRun(Run):
    """A run that gathers the cases of `link`'s options, and writes their plan."""

    def __init__(self, options: Options) -> None:
        super().__init__("link", options, wanted=[name.lower() for name in options.columns])

    def write(self) -> None:
        """Choose the channels, and write the plan and any plot."""
        options, output, advice = self.options, self.output, self.settings.advice
        names = self._column_names()
        with progress("planning") as show_progress, explained_by(advice):
            found = plan(self.source, options.texts, options.channels, options.net, show_progress)

        is_report = output.is_for_people and not options.columns
        if not is_report:  # a report says these itself
            advice.extend(map(Advice, offset_lines(found.basis.cases)))
            if problem := shortfall(found):
                advice.add(problem, urgent=True)
        advise([*advice.take_new(), *advice.provisional])
        if is_report:
            columns = joined_columns([found.sets, found.basis.all_candidates])
        elif options.sets:
            columns = found.sets
        else:
            blank = np.broadcast_to(np.nan, found.shape)
            columns = {name: found.everything.get(name, blank) for name in names}
        _PlanReport(self, found).write_columns(columns)
        if options.strict:
            self.strict.count(found.note)
            self.strict.raise_if_any(len(found.note))

    def _column_names(self) -> list[str]:
        if self.options.sets:
            return chosen_columns(self.options.columns, _SET_COLUMNS)
        of_link = [*self.command.columns, *RADIO, *self.command.optional_results]
        return chosen_columns(self.options.columns, column_names(self.settings), of_link)

    def _job(self) -> Job:
        return CaseJob(self.settings)

    def _sweep(self, texts: dict[str, list[str]]) -> Sweep:
        return plan_sweep(texts, self.settings)

    def _option_cases(self, sweep: Sweep) -> OptionCases:
        add_usual_months(sweep)
        return super()._option_cases(sweep)

    def _file_cases(self, file: "InputFile", sweep: Sweep) -> "FileCases":
        refuse_to_overwrite([self.options.input], self.output.path, "output")
        return file_source(file, sweep, self.settings)


class _PlanReport(Report):
    """The answer, the sets that its batch holds, and the grids of the whole plan."""

    most_plotted_rows = MOST_CASES
    foreign_texts = ("name",)

    def __init__(self, run: PlanRun, found: Plan) -> None:
        super().__init__(run.options, run.output, run.settings.advice)
        self.run = run
        self.found = found

    def tables(self, page: "Document", batch: Batch) -> None:
        from absorpcli.render.text.plan import write_answer, write_details

        write_answer(page, self.layout, batch.results)
        if not self.options.sets:
            write_details(page, self.layout)

    def figure(self, batch: Batch) -> "Figure":
        from absorpcli.render.plot.plan import plan_chart

        return plan_chart(self.layout)

    @cached_property
    def layout(self) -> "PlanLayout":
        from absorpcli.render.labels import Origins, view_of
        from absorpcli.render.plan import PlanLayout

        source, basis = self.run.source, self.found.basis
        origins = Origins(
            given=source.names,
            options=self.options.texts,
            in_file=() if isinstance(source, OptionCases) else source.file.gives,
            rz_sources=self.found.rz_sources,
            locators=basis.locators,
        )
        view = view_of(self.run.command, basis.cases, self.run.settings, origins)
        return PlanLayout(self.found, view)
