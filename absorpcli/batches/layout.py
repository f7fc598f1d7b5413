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
        first_result = every.index("cos_chi" if "cos_chi" in every else "rz")
        if job.command in ("link", "window"):  # a row says all that it was computed from
            added = [name for name in (*every, *further) if name not in file.gives_as_column]
        else:
            looked_up = ["rz"] if given.isdisjoint(INDICES) else []
            lacking = [name for name in (*every[:first_result], *further) if name not in file.gives_as_column]
            wanted = [name for name in lacking if job.full or name in sweep.several or name in looked_up]
            added = [
                name for name in (*sweep.several, *wanted) if name not in further and name not in every[first_result:]
            ]
            added += every[first_result:] + [name for name in wanted if name in further]
        index_given = not {*file.gives, *sweep.several}.isdisjoint(set(INDICES) - {"rz"})
        if index_given and (job.command not in ("link", "window") or not file.gives.isdisjoint(INDICES)):
            added = [name for name in added if name != "rz"]  # beside another index, it could not be read back

        # A result takes the place of a column of its own name. If that is the user's, it follows at the end.
        added += [name for name in DISTURBED if file.is_our_output and name in file.headings]  # or they would be stale
        own = [heading.strip().lower() for heading in file.headings]
        usual: list[tuple[str, str | int]] = [
            (text, own[at] if own[at] in added else at) for at, text in enumerate(file.headings)
        ]
        usual += [(name, name) for name in dict.fromkeys(added) if name not in own]
        replaced = [at for at, name in enumerate(own) if name in added]
        for at in replaced:
            if not (file.is_our_output or file.is_read(at)):
                name = f"{own[at]}_input"
                while any(name == text.lower() for text, _ in usual):
                    name += "_input"
                usual.append((name, at))
        self.replaces_own_columns = bool(replaced) and not file.holds_results
        self.starts_with_file = not replaced and not job.asked

        known: dict[str, str | int] = {name: name for name in (*every, *further)} | dict(usual)
        self.names = chosen_columns(job.asked, [name for name, _ in usual], known)
        self.sources = [known[name] for name in self.names] if job.asked else [source for _, source in usual]
