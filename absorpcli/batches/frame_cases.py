"""Cases from a data frame in Python. It is read as a file is, and computed all at once."""

from dataclasses import replace
from functools import partial

import numpy as np

from absorpcli.arrays import Array, Columns
from absorpcli.batches.file_cases import in_order
from absorpcli.engine.dispatch import compute_arrays, named_frequencies_mhz
from absorpcli.engine.results import Prediction
from absorpcli.engine.settings import Settings
from absorpcli.errors import InputError
from absorpcli.inputs.commands import COMMANDS
from absorpcli.logs.cases import open_cases
from absorpcli.logs.dataframe import Frame, FrameRows
from absorpcli.logs.file_options import FileOptions
from absorpcli.logs.reader import InputFile


def compute_frame(
    command: str, frame: Frame, keywords: Columns, reading: FileOptions, settings: Settings
) -> Prediction:
    """Return a command's results for a frame.

    The frame's columns broadcast with the keywords as arrays do. They follow the results among
    the prediction's columns.
    """
    rows = FrameRows(frame)
    file = open_cases(rows, command, settings, keywords, reading)
    groups = [group for block in file.blocks() for group in file.groups(block)]
    settings = replace(settings, rays_given_back=file.is_our_output)
    if len(groups) > 1 and any(values.size > 1 for values in keywords.values()):
        problem = "the rows of the data fill different columns"
        raise InputError(f"{problem}, so each keyword must be a single value")
    if not groups:
        groups = [(np.arange(0), keywords | {name: np.empty(0) for name in file.columns})]

    results = [_compute_group(command, file, *group, settings) for group in groups]
    if len(results) == 1:
        result = results[0]
    else:
        result = _joined(command, [numbers for numbers, _ in groups], results)
    _append_own_columns(result, rows, file, keywords)
    return result


def _compute_group(
    command: str, file: InputFile, row_numbers: Array, inputs: Columns, settings: Settings
) -> Prediction:
    """Compute rows that fill the same columns. An error names its row, if one case is one row."""
    try:
        return compute_arrays(command, inputs, settings)
    except InputError as error:
        is_flat = all(values.ndim <= 1 for values in inputs.values())
        is_flat &= "freq_mhz" not in inputs or not named_frequencies_mhz(inputs["freq_mhz"])
        if error.row is not None and is_flat and not COMMANDS[command].usual_axes:
            raise file.located(error, row_numbers[error.row]) from None
        raise file.located(error, None) from None


def _joined(command: str, row_numbers: list[Array], results: list[Prediction]) -> Prediction:
    """Join the groups' predictions into one, in the order of the frame's rows."""
    further_axes = results[0].shape[1:]
    if any(result.shape[1:] != further_axes for result in results):
        raise InputError("give every row of the data an hour and a frequency, or none")
    cases_a_row = np.prod(further_axes, dtype=int)
    parts = [
        result.everything | {"row": np.repeat(numbers, cases_a_row)}
        for numbers, result in zip(row_numbers, results, strict=True)
    ]
    everything = in_order(parts)
    shape = (sum(map(len, row_numbers)), *further_axes)
    names = max((list(result.columns) for result in results), key=len)
    sources = tuple(dict.fromkeys(source for result in results for source in result.rz_sources))

    def join_later(name: str) -> Array:
        late_parts = [
            {name: np.ravel(getattr(result, name)), "row": part["row"]}
            for result, part in zip(results, parts, strict=True)
        ]
        return in_order(late_parts)[name]

    later = {name: partial(join_later, name) for name in COMMANDS[command].optional_results}
    columns = {name: everything[name] for name in names}
    return Prediction(columns, shape, sources, everything, later)


def _append_own_columns(
    result: Prediction, rows: FrameRows, file: InputFile, keywords: Columns
) -> None:
    """Add the frame's columns to the result's. One that has a result's name gets `_input` added."""
    # The frame's rows lie along the keywords' last axis. The usual hours and bands come after it.
    input_axes = max([1, *(values.ndim for values in keywords.values())])
    usual_axes = len(result.shape) - input_axes
    for at, (name, values) in enumerate(rows.arrays.items()):
        if name in result.columns:
            if file.reads_as(at, name) or file.is_our_output:
                continue
            name = f"{name}_input"
        lined_up = values.reshape(-1, *[1] * usual_axes)
        result.columns[name] = np.broadcast_to(lined_up, result.shape).ravel()
