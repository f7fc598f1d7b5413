"""The function behind each command that predicts."""

import numpy as np

from absorpcli.arrays import Columns
from absorpcli.engine import absorption
from absorpcli.engine.complete_inputs import usual_day
from absorpcli.engine.results import Prediction
from absorpcli.engine.settings import Settings
from absorpcli.inputs.columns import moments
from absorpcli.inputs.output_names import appended_inputs


def compute(command: str, inputs: Columns, settings: Settings) -> Prediction:
    if command in ("link", "window"):
        from absorpcli.engine import link  # only these two wait for the F2 layer's code to load

        return (link.link if command == "link" else link.window)(inputs, settings)
    return (absorption.oblique if command == "oblique" else absorption.predict)(inputs, settings)


def compute_arrays(command: str, inputs: Columns, settings: Settings) -> Prediction:
    """For arrays of any shape. A day's hours and the bands, where they are wanted, become further axes."""
    several = [
        name
        for name in appended_inputs(command, inputs)
        if name in inputs and inputs[name].size > 1
    ]
    stated = (
        moments(inputs["date"].ravel()[:1], today=0)
        if "date" in inputs and command in ("link", "window")
        else {}
    )
    for name, values in usual_day(command, {*inputs, *stated}).items():
        inputs = {other: column[..., None] for other, column in inputs.items()} | {
            name: np.array(values)
        }
    result = compute(command, inputs, settings)
    result.columns |= {name: result.everything[name] for name in several}
    return result
