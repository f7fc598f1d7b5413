"""From a command's name to the function that computes it."""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.engine.results import Prediction
from absorpcli.engine.settings import Settings
from absorpcli.inputs.bands import FREQUENCY_SETS_MHZ
from absorpcli.inputs.columns import moments
from absorpcli.inputs.commands import COMMANDS

Engine = Callable[[Columns, Settings], Prediction]

# The module that has the function of each name. It is imported on first use, so that `predict`
# does not wait for the code of the F2 layer.
_ENGINE_MODULES = {
    "predict": "absorpcli.engine.absorption",
    "oblique": "absorpcli.engine.absorption",
    "link": "absorpcli.engine.link",
    "window": "absorpcli.engine.window",
}


def compute(command: str, inputs: Columns, settings: Settings) -> Prediction:
    """Return a command's results for exactly these cases."""
    name = COMMANDS[command].engine
    engine: Engine = getattr(import_module(_ENGINE_MODULES[name]), name)
    return engine(inputs, settings)


def compute_arrays(command: str, inputs: Columns, settings: Settings) -> Prediction:
    """Return a command's results for Python's arrays, which broadcast together.

    Each of the command's usual axes that the inputs lack, such as the hours of a day, becomes a
    further axis at the end, and so do the frequencies of a name such as `contest`. A radio's input
    that varies is added to the columns.
    """
    record = COMMANDS[command]
    varying = [
        name for name in record.appended_inputs(inputs) if name in inputs and inputs[name].size > 1
    ]
    given = set(inputs)
    if "date" in inputs and record.usual_axes:
        first_date = inputs["date"].ravel()[:1]
        given.update(moments(first_date, today=0))  # a timestamp gives the hour too
    axes = record.missing_axes(given)
    if "freq_mhz" in inputs and (named_mhz := named_frequencies_mhz(inputs["freq_mhz"])):
        axes["freq_mhz"] = named_mhz
    for name, values in axes.items():
        inputs = {other: column[..., None] for other, column in inputs.items()}
        inputs[name] = np.array(values)
    result = compute(command, inputs, replace(settings, is_freq_named="freq_mhz" in given))
    result.columns |= {name: result.everything[name] for name in varying}
    return result


def named_frequencies_mhz(freqs: Array) -> list[float] | None:
    """Return the frequencies that a single word such as `contest` stands for, or else None."""
    return None if freqs.ndim else FREQUENCY_SETS_MHZ.get(str(freqs).strip().lower())
