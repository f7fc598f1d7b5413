"""The plain report, which a command gets for rows of its own."""

import json
from pathlib import Path

import numpy as np
import pytest

from absorpcli.cli.options import Options
from absorpcli.cli.output import Output
from absorpcli.cli.report import Report
from absorpcli.cli.run_predict import Run
from absorpcli.errors import InputError


def written(name, **options):
    options = Options({}, output=name, **options)
    columns = {"month": np.array([1.0, 2.0]), "total_db": np.array([3.0, 4.5])}
    Report(options, Output(options)).write_columns(columns)
    return Path(name).read_text()


def test_rows_need_no_note_and_no_date():
    assert written("a.csv") == "month,total_db\n1,3.00\n2,4.50\n"
    assert json.loads(written("a.json"))[1] == {"month": 2, "total_db": 4.5}
    assert written("a.txt").split()[-4:] == ["1", "3.00", "2", "4.50"]
    assert "<td>4.50</td>" in written("a.html")
    assert written("a.csv", columns=["TOTAL_DB"]) == "total_db\n3.00\n4.50\n"


def test_a_plot_is_refused_where_there_is_no_picture():
    with pytest.raises(InputError, match="no picture"):
        written("a.csv", plot="a.png")


def test_other_rows_never_replace_the_input():
    Path("sites.csv").write_text("tx,rx\nJO62,JN58\n")
    with pytest.raises(InputError, match="overwrite"):
        Run("link", Options({}, input="sites.csv", output="sites.csv"))
