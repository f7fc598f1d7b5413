"""The output columns for a file: its own, the inputs that it lacks, and the results."""

from absorpcli.batches.sheet import Job, chosen_columns
from absorpcli.batches.sweep import Sweep
from absorpcli.inputs.names import DISTURBED, appended_inputs, column_names
from absorpcli.inputs.quantities import INDICES
from absorpcli.logs.reader import InputFile


class Layout:
    """`sources` says what fills each of the `names`: a result by its name, or a column of the file by its place."""

    def __init__(self, job: Job, sweep: Sweep, file: InputFile) -> None:
        given = {*file.gives, *sweep.names, *job.setup.weather_names}
        every, further = column_names(job.command, given), appended_inputs(job.command, given)
        if job.command in ("link", "window"):
            added = _all_lacking(every, further, file)
        else:
            added = _results(job, sweep, file, every, further)
        added += [name for name in DISTURBED if file.is_our_output and name in file.headings]  # or they would be stale

        # A result takes the place of a column of its own name. If that is the user's, it follows at the end.
        own = [heading.strip().lower() for heading in file.headings]
        replaced = [at for at, name in enumerate(own) if name in added]
        usual: list[tuple[str, str | int]] = []
        usual += [(text, own[at] if at in replaced else at) for at, text in enumerate(file.headings)]
        usual += [(name, name) for name in dict.fromkeys(added) if name not in own]
        for at in replaced:
            if not (file.is_our_output or file.reads_as(at, own[at])):
                name = f"{own[at]}_input"
                while any(name == text.lower() for text, _ in usual):
                    name += "_input"
                usual.append((name, at))
        self.replaces_own_columns = bool(replaced) and not file.holds_results
        self.starts_with_file = not replaced and not job.asked

        known: dict[str, str | int] = {name: name for name in (*every, *further)} | dict(usual)
        self.names = chosen_columns(job.asked, [name for name, _ in usual], known)
        self.sources = [known[name] for name in self.names] if job.asked else [source for _, source in usual]


def _all_lacking(every: list[str], further: list[str], file: InputFile) -> list[str]:
    """So that a row says all that it was computed from. Rz beside another index could not be read back."""
    present = file.gives_as_column | ({"rz"} if file.gives & set(INDICES) else set())
    return [name for name in (*every, *further) if name not in present]


def _results(job: Job, sweep: Sweep, file: InputFile, every: list[str], further: list[str]) -> list[str]:
    """For `predict` and `oblique`: the results, after the inputs that vary or were looked up, or with --full all."""
    setting, results = every[: every.index("cos_chi")], every[every.index("cos_chi") :]
    if job.full:
        wanted = _all_lacking(setting, further, file)
    else:
        wanted = ["rz"] if {*file.gives, *sweep.names}.isdisjoint(INDICES) else []
    if not set(sweep.several).isdisjoint(set(INDICES) - {"rz"}):
        wanted = [name for name in wanted if name != "rz"]
    inputs = [name for name in (*sweep.several, *wanted) if name not in results]
    return [*(name for name in inputs if name not in further), *results, *(name for name in further if name in inputs)]
