"""A figure as plain data, against what was put on its axes."""

import json

import numpy as np
import pytest
from matplotlib.figure import Figure

import wheelover
from wheelover.console.plots import MOST_POINTS, plot_of, plots_of
from wheelover.report.plots.chart import heading_axis
from wheelover.report.plots.drawing import GOOD, ORDER


@pytest.fixture
def axes():
    return Figure().add_subplot()


def test_a_long_curve_keeps_its_ends_its_peak_and_its_gap(axes):
    heights = np.zeros(50_000)
    heights[[12_345, 40_000]] = 7, np.nan
    axes.plot(heights, "--", color=ORDER, label="<b>Mine</b>")
    heading_axis(axes)
    plot = plot_of(axes)
    (line,) = plot["marks"]
    assert len(line["x"]) <= MOST_POINTS + 1
    points = dict(zip(line["x"], line["y"], strict=True))
    assert [points[each] for each in (0, 12_345, 40_000, 49_999)] == [0, 7, None, 0]
    assert (line["colour"], line["dashed"], plot["key"][0]["name"]) == ("order", True, "<b>Mine</b>")
    assert (plot["x"]["compass"], plot["y"]["compass"]) == (False, True)


def test_bars_have_their_values_names_and_words_and_a_rule_spans_the_plot(axes):
    axes.bar_label(axes.bar(["Before", "After"], [40, 60], 0.5, color=GOOD), label_type="center")
    axes.axhline(50)
    plot = plot_of(axes)
    _, after, rule, _, words = plot["marks"]
    assert plot["x"]["ticks"] == [(0, "Before"), (1, "After")]
    assert (after["value"], after["along"], min(after["x"]), max(after["x"])) == (60, "y", 0.75, 1.25)
    assert (rule["pinned"], rule["x"], rule["y"]) == ("x", [0, 1], [50, 50])
    assert (words["words"], words["x"], words["y"]) == ("60", [1], [30])


def test_cells_are_grouped_by_colour_and_what_cannot_be_drawn_is_not_dropped_unseen(axes):
    axes.pcolormesh([0, 2, 4], [10, 20], [[np.nan, 1]])
    assert [(each["x"], each["y"]) for each in plot_of(axes)["marks"]] == [([2, 4], [10, 20])]
    axes.scatter([1], [1])
    with pytest.raises(TypeError, match="PathCollection"):
        plot_of(axes)


def test_the_trials_give_a_plot_each_with_her_real_track():
    trials = wheelover.run_trials("kvlcc2")
    plots = json.loads(json.dumps(plots_of(trials), allow_nan=False))
    assert len({each["title"] for each in plots}) == 10
    port = next(each for each in plots[0]["marks"] if each.get("name", "").startswith("Port"))
    assert plots[0]["true_scale"]
    assert -320 * min(port["x"]) == pytest.approx(trials.turning["port"].tactical_diameter_m, rel=0.03)


def test_a_lengthening_and_a_search_for_one_can_be_drawn():
    for asked, title in (
        ({"by_m": 20}, "What changes"),
        ({"by_m": (20, 30), "step_m": 10}, "Margin to the IMO limit, %"),
    ):
        assert title in [each["title"] for each in plots_of(wheelover.lengthen("kvlcc2", **asked))]


def test_a_crash_stop_is_drawn_through_its_rows_though_she_sheers():
    table = wheelover.speed_table("kvlcc2", "crash-stop")
    curve = max((line.get_xydata() for axes in table.plot().axes for line in axes.lines), key=len)
    drawn = [line.get_xydata().max(axis=0) for axes in table.plot().axes for line in axes.lines]
    assert abs(table.track.east_m[-1]) > 100 < len(curve)
    assert np.array(drawn[::2]) == pytest.approx(np.array(drawn[1::2]), rel=1e-3)
