"""Results for the rows of a data frame."""

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.batches.listed import in_order
from absorpcli.engine.commands import compute_arrays
from absorpcli.engine.results import Prediction
from absorpcli.engine.setup import Setup
from absorpcli.errors import Advice, InputError
from absorpcli.logs.decision import Reading
from absorpcli.logs.frames import Frame, FrameRows
from absorpcli.logs.reader import open_cases


def compute_frame(
    command: str, frame: Frame, keywords: Columns, reading: Reading, setup: Setup
) -> tuple[Prediction, list[Advice]]:
    """The frame's columns broadcast with the keywords as arrays do. Those that are not read follow the results."""
    rows = FrameRows(frame)
    file = open_cases(rows, command, setup, keywords, reading)
    groups = [group for block in file.blocks() for group in file.groups(block)]
    if len(groups) > 1 and any(values.size > 1 for values in keywords.values()):
        raise InputError("the rows of the data fill different columns, so each keyword must be a single value")
    results = []
    for numbers, inputs in groups or [(np.arange(0), keywords | {name: np.empty(0) for name in file.columns})]:
        try:
            results.append(compute_arrays(command, inputs, setup))
        except InputError as error:
            plain = command in ("predict", "oblique") and all(values.ndim <= 1 for values in inputs.values())
            raise file.located(error, numbers[error.row] if plain and error.row is not None else None) from None

    depth = max((values.ndim for values in keywords.values()), default=1) or 1  # the axis of the frame's rows, plus one
    result = results[0] if len(results) == 1 else _joined([numbers for numbers, _ in groups], results)
    for at, (name, values) in enumerate(rows.arrays.items()):
        if not (name in result.columns and (file.reads_as(at, name) or file.is_our_output)):
            lined_up = values.reshape(-1, *[1] * (len(result.shape) - depth))
            own_name = f"{name}_input" if name in result.columns else name
            result.columns[own_name] = np.broadcast_to(lined_up, result.shape).ravel()
    return result, file.advice


def _joined(rows: list[Array], results: list[Prediction]) -> Prediction:
    parts = [
        result.everything | {"row": np.repeat(numbers, np.prod(result.shape[1:], dtype=int))}
        for numbers, result in zip(rows, results, strict=True)
    ]
    if len({result.shape[1:] for result in results}) > 1:
        raise InputError("give every row of the data an hour and a frequency, or none")
    everything, shape = in_order(parts), (sum(map(len, rows)), *results[0].shape[1:])
    names = max((list(result.columns) for result in results), key=len)
    sources = tuple(dict.fromkeys(source for result in results for source in result.rz_sources))
    return Prediction({name: everything[name] for name in names}, shape, sources, everything)
