"""Drawing on the user's axes, and figures that show in a notebook."""

import io

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.image import imread

import wheelover
from tests.report.samples import MAKERS, NAME, sample
from wheelover import InputError
from wheelover.tether.rig import parse_rig, rig_text

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def pixels(figure):
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=40)
    picture.seek(0)
    return imread(picture)


@pytest.mark.parametrize("kind", MAKERS)
def test_a_result_draws_on_the_axes_given_and_nowhere_else(kind, monkeypatch):
    result, figure = sample(kind), Figure(figsize=(16, 5))
    other, _, axes = figure.subplots(1, 3)
    other.plot([1, 10], [1, 100])
    other.set(yscale="log", title=r"$\alpha$")
    before, settings = pixels(figure), dict(matplotlib.rcParams)
    with monkeypatch.context() as patch:
        patch.setattr(Figure, "__init__", lambda *_, **__: pytest.fail("It made a figure."))
        assert result.plot(ax=axes) is axes
    assert (len(figure.axes), figure.legends, figure.texts, dict(matplotlib.rcParams)) == (3, [], [], settings)
    assert axes.has_data() or kind == "depressor refused"
    assert ("CANNOT BE DONE" in " ".join(axes.get_title().split())) == kind.endswith("refused")
    # Saving would fail here if a name were read as a formula.
    assert np.array_equal(pixels(figure)[:, :320], before[:, :320])


@pytest.mark.parametrize("kind", MAKERS)
def test_a_whole_figure_shows_in_a_notebook_and_can_be_saved_later(kind):
    figure = sample(kind).plot()
    assert isinstance(figure, Figure)
    assert pixels(figure).std() > 0
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_the_view_is_the_figures_own_chart():
    plan = sample("turn")
    axes = wheelover.plot(plan, ax=Figure().subplots())
    chart = next(each for each in plan.plot().axes if each.get_xlabel() == "East, m")
    assert [line.get_xydata().tolist() for line in axes.lines] == [line.get_xydata().tolist() for line in chart.lines]
    east, north = axes.lines[0].get_data()
    assert np.isin(north + 1j * east, plan.conned.track.position_m).all()
    assert NAME in axes.get_title()


def test_charts_may_share_both_limits():
    figure = Figure()
    pair = figure.subplots(1, 2, sharex=True, sharey=True)
    for axes in pair:
        sample("tether").plot(axes)
    pixels(figure)
    for axes in pair:
        (left, top), (right, bottom) = axes.transData.transform([(0, 0), (10, 10)])
        assert right - left == pytest.approx(top - bottom, rel=0.01)


def test_with_a_path_and_axes_the_users_figure_is_written(tmp_path):
    figure = Figure(figsize=(3, 2), dpi=50)
    wheelover.plot(sample("turn"), tmp_path / "mine.png", ax=figure.subplots())
    assert imread(tmp_path / "mine.png").shape[:2] == (100, 150)


@pytest.mark.parametrize("wrong", [Figure(), Figure().subplots(1, 2), Figure().add_subplot(polar=True), "turn.png", 0])
def test_what_is_not_axes_is_refused(wrong):
    with pytest.raises(InputError, match="ax: cannot draw on"):
        sample("turn").plot(ax=wrong)


def test_axes_in_the_place_of_a_path_are_refused():
    with pytest.raises(InputError, match="ax="):
        wheelover.plot(sample("turn"), Figure().subplots())


def test_a_speed_tables_rows_lie_on_its_curve_though_she_sheers():
    table, axes = wheelover.speed_table("kvlcc2", "crash-stop"), Figure().subplots()
    assert table.track.speed_kn[-1] > 0.2
    table.plot(ax=axes)
    (cables, knots), (row_cables, row_knots) = (line.get_data() for line in axes.lines)
    assert np.interp(row_cables, cables, knots) == pytest.approx(row_knots, abs=0.05)


@pytest.mark.parametrize(("weight_n", "name"), [(981, "Depressor"), (-50, "Float")])
def test_a_body_has_the_same_name_in_the_text_and_the_plot(weight_n, name):
    rig = parse_rig(rig_text("two-links").replace("weight_in_water_n = 981", f"weight_in_water_n = {weight_n}"))
    tether, axes = wheelover.solve_tether(rig.model_copy(update={"speed_ms": 0.3})), Figure().subplots()
    tether.plot(ax=axes)
    assert f"{name}'s place" in wheelover.describe(tether)
    assert name in axes.get_legend_handles_labels()[1]
