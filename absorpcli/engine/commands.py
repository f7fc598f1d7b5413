"""The function behind each command that predicts."""

from absorpcli.arrays import Columns
from absorpcli.engine import absorption
from absorpcli.engine.results import Prediction
from absorpcli.engine.setup import Setup


def compute(command: str, inputs: Columns, setup: Setup) -> Prediction:
    if command in ("link", "window"):
        from absorpcli.engine import link  # only these two wait for the F2 layer's code to load

        return (link.link if command == "link" else link.window)(inputs, setup)
    return (absorption.oblique if command == "oblique" else absorption.predict)(inputs, setup)
