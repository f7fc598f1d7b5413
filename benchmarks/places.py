"""What a place's name adds to a command: a town, a saved station and a call, beside a locator."""

from timing import PROGRAM, best_times, command, report


def measure(folder):
    config = {"ABSORPCLI_CONFIG_DIR": str(folder / "config")}
    command(PROGRAM, "station", "save", "home", "--at", "IM58", **config)()

    # `predict` is the quickest command, so a name weighs most there. The town is looked up without
    # ABSORPCLI_CONFIG_DIR, as users do, which costs the search for their configuration folder.
    predict = (PROGRAM, "predict", "--month", "apr", "--hour", "12", "--rz", "100", "--freq", "7")
    jobs = [
        command(*predict, "--at", "IM58"),
        command(*predict, "--at", "Lisbon"),
        command(*predict, "--at", "home", **config),
    ]
    locator, town, station = best_times(jobs, 20)
    report("one predict at a town", town, "the same at a locator", locator)
    report("one predict at a saved station", station, "the same at a locator", locator)

    link = (PROGRAM, "link", "--tx", "IM58", "--date", "2026-04-15", "--rz", "100", "--rx")
    locator, call = best_times([command(*link, "PM96"), command(*link, "JA1XYZ")], 20)
    report("a day's link to a call", call, "the same to a locator", locator)
