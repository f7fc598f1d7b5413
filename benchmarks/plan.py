"""A plan for five stations, 12 months, two solar indices and 97 candidates, beside `link`."""

from timing import PROGRAM, best_times, command, report

CASES = "--tx JO62 --rx JN58,IO91,KP20,IM58,JN61 --month all --ssn 10,150 --freq 2..26/0.25"


def measure(folder):
    plans = {"a plan": "plan", "a plan of ten channels": "plan --channels 10"}
    plans["a net's plan, as tables"] = "plan --net --format table"
    lines = [f"{words} {CASES} --mode cw" for words in ("link", *plans.values())]
    link_s, *times = best_times([command(PROGRAM, *line.split()) for line in lines], 5)
    for work, seconds in zip(plans, times, strict=True):
        report(f"{work} (limit 1)", seconds, "link's CSV of the same cases", link_s)
