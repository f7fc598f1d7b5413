"""The run of `map`: `predict`, or with --tx `link`, on a grid of places at one moment."""

from typing import TYPE_CHECKING

from absorpcli.batches.axes import WHOLE, parse_grid
from absorpcli.batches.sweep import Sweep
from absorpcli.cli.options import Options
from absorpcli.cli.run_predict import PredictionRun
from absorpcli.errors import InputError
from absorpcli.inputs.commands import LINK, PREDICT
from absorpcli.inputs.quantities import QUANTITIES, options_in

if TYPE_CHECKING:
    from absorpcli.cli.report import Report

_USUAL_COVERAGE_BAND = "20m"
_USUAL_ABSORPTION_MHZ = "10"


class MapRun(PredictionRun):
    """A run whose places are the points of a grid. Its rows run through the bands at each."""

    def __init__(self, options: Options) -> None:
        texts = dict(options.texts)
        (step_text,) = texts.pop("step_deg", [str(QUANTITIES["step_deg"].default)])
        self.grid = parse_grid(WHOLE if options.region is None else options.region, step_text)
        if "tx" in texts:
            command = LINK
            texts.setdefault("freq_mhz", [_USUAL_COVERAGE_BAND])
        else:
            _refuse_options_of_a_link(options)
            command = PREDICT
            texts.setdefault("freq_mhz", [_USUAL_ABSORPTION_MHZ])
        if not texts.keys() & {"date", "month", "hour"}:
            texts["date"] = ["now"]
        super().__init__(command.name, options._replace(texts=texts))

    def _sweep(self, texts: dict[str, list[str]]) -> Sweep:
        sweep = Sweep(texts, 0)
        for name in sweep.several:
            if not (name == "freq_mhz" and self.command.has_radios):
                raise InputError("a map shows one case at one moment; give one value", name)
        self.band_count = sweep.size
        if "hour" not in sweep.names:
            raise InputError("a map shows one moment; give the hour too", "hour")
        has_named_zone = "utc_offset" in sweep.fixed and sweep.fixed["utc_offset"].dtype == object
        if has_named_zone:  # an hour that comes twice when the clocks change is the first of them
            offsets = sweep.across_clock_changes(sweep.first(), 1)["utc_offset"]
            sweep.fixed["utc_offset"] = offsets[:1]
        for axis in self.grid.axes("rx_" if self.command.has_radios else ""):
            sweep.add(axis)
        return sweep

    def _report(self) -> "Report":
        from absorpcli.cli.report_map import MapReport

        return MapReport(self)


def _refuse_options_of_a_link(options: Options) -> None:
    given = [name for name in ("long_path", *options_in("radio")) if name in options.texts]
    if options.sondes:
        given.append("sondes")
    if given:
        problem = "this is for a map of where a station is heard"
        raise InputError(f"{problem}; name the station with --tx", given[0])
