"""The chart of a link's day, and curves over places."""

import pytest

from absorpcli.render.plot import figure

SHORT_PATH = "link --tx IO91 --rx IO92 --month dec --rz 10 --antenna dipole"


@pytest.fixture
def chart(cli, monkeypatch):
    """Return a function that gives the first panel of a command's chart."""

    def draw(line):
        figures = []
        monkeypatch.setattr(figure, "save", lambda drawn, path: figures.append(drawn))
        assert cli(f"{line} --plot a.png").status == 0
        return figures[0].axes[0]

    return draw


def marked_mhz(panel):
    return [line.get_ydata()[0] for line in panel.lines if line.get_label() == "Asked for"]


def test_it_spends_no_room_on_dead_frequencies(cli, chart):
    rows = cli(f"{SHORT_PATH} --freq 1..30/0.5").rows
    highest_mhz = max(float(row["freq_mhz"]) for row in rows if float(row["chance_pct"]) >= 10)
    panel = chart(SHORT_PATH)
    assert highest_mhz < panel.get_ylim()[1] < 1.2 * highest_mhz < 20
    assert marked_mhz(panel) == []


@pytest.mark.parametrize("command", ["link", "window"])
def test_it_marks_the_frequencies_asked_for_and_names_the_dead_ones(chart, command):
    panel = chart(f"{SHORT_PATH.replace('link', command)} --freq 3.7,60m,10m")
    assert marked_mhz(panel)[:2] == [3.7, 5.36]
    assert panel.get_ylim()[1] < 20
    assert "not shown: 10m" in panel.get_xlabel()


def test_a_lone_frequency_is_shown_even_if_it_is_dead(chart):
    panel = chart(f"{SHORT_PATH} --freq 6m")
    assert (marked_mhz(panel), panel.get_ylim()[1] > 50.2) == ([50.2], True)


def test_a_night_lies_in_the_middle(chart):
    panel = chart("link --tx IO91 --rx FN20 --hour 22..4")
    assert [label.get_text() for label in panel.get_xticklabels()][::4] == ["12", "24", "12"]


def test_the_panels_share_their_frequencies(chart):
    panels = chart(f"{SHORT_PATH} --rx FN20").figure.axes[:2]
    assert panels[0].get_ylim() == panels[1].get_ylim()


def test_places_on_an_axis_are_not_joined_and_their_names_slant(chart):
    panel = chart("oblique --tx Oslo --rx Lisbon,Johannesburg,Philadelphia --freq 7")
    assert [line.get_linestyle() for line in panel.lines] == ["None"]
    assert [label.get_rotation() for label in panel.get_xticklabels()] == [35] * 3
