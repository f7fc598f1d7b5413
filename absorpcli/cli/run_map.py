"""The run of `map`: `predict`, or with --tx or --rx `link`, on a grid of places at one moment."""

from typing import NamedTuple

from absorpcli.batches.axes import WHOLE, parse_grid
from absorpcli.batches.sweep import Sweep
from absorpcli.cli.options import WAYS, Options
from absorpcli.cli.report_map import MapReport
from absorpcli.cli.run_predict import PredictionRun
from absorpcli.errors import InputError
from absorpcli.inputs.commands import LINK, PREDICT, Command
from absorpcli.inputs.quantities import QUANTITIES, options_in


class _Kind(NamedTuple):
    """What a map shows."""

    command: Command
    usual_freq: str
    grid_prefix: str  # of the columns that the grid's points fill
    may_vary: tuple[str, ...] = ()


_ABSORPTION = _Kind(PREDICT, "10", grid_prefix="")
_COVERAGE = _Kind(
    LINK._replace(subject="Coverage"), "20m", grid_prefix="rx_", may_vary=("freq_mhz",)
)
_RECEPTION = _COVERAGE._replace(command=LINK._replace(subject="Signals"), grid_prefix="tx_")


class MapRun(PredictionRun):
    """A run whose places are the points of a grid. Its rows run through the bands at each."""

    def __init__(self, options: Options) -> None:
        texts = dict(options.texts)
        (step_text,) = texts.pop("step_deg", [str(QUANTITIES["step_deg"].default)])
        self.grid = parse_grid(WHOLE if options.region is None else options.region, step_text)
        if "tx" in texts and "rx" in texts:
            raise InputError("a map has one station; give --tx or --rx, or use link for one path")
        if "tx" in texts:
            self.kind = _COVERAGE
        elif "rx" in texts:
            self.kind = _RECEPTION
        else:
            _refuse_options_of_a_link(options)
            self.kind = _ABSORPTION
        texts.setdefault("freq_mhz", [self.kind.usual_freq])
        if not texts.keys() & {"date", "month", "hour"}:
            texts["date"] = ["now"]
        super().__init__(self.kind.command.name, options._replace(texts=texts), MapReport)
        if "freq_mhz" not in options.texts:
            self.source.job.note_usual_frequencies()

    def _report(self) -> MapReport:
        run = (self.kind.command, self.options, self.output, self.source)
        return MapReport(*run, self.grid, self.band_count)

    def _sweep(self, texts: dict[str, list[str]]) -> Sweep:
        sweep = Sweep(texts, 0, self.settings.advice)
        for name in sweep.several:
            if name not in self.kind.may_vary:
                raise InputError("a map shows one case at one moment; give one value", name)
        self.band_count = sweep.size
        if "hour" not in sweep.names:
            raise InputError("a map shows one moment; give the hour too", "hour")
        has_named_zone = "utc_offset" in sweep.fixed and sweep.fixed["utc_offset"].dtype == object
        if has_named_zone:  # an hour that comes twice when the clocks change is the first of them
            offsets = sweep.across_clock_changes(sweep.first(), 1)["utc_offset"]
            sweep.fixed["utc_offset"] = offsets[:1]
        for axis in self.grid.axes(self.kind.grid_prefix):
            sweep.add(axis)
        return sweep


def _refuse_options_of_a_link(options: Options) -> None:
    given = [name for name in ("long_path", *options_in("radio")) if name in options.texts]
    given += [name.replace("_", "-") for name in ("sondes", *WAYS) if getattr(options, name)]
    if given:
        problem = "this is for a map of a station's links"
        raise InputError(f"{problem}; name the station with --tx or --rx", given[0])
