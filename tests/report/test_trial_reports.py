import pytest

import wheelover
from tests.support.data import ROOT
from wheelover.report.text.words import margin_words
from wheelover.ship.writing import revised

TANKER = wheelover.load_ship(ROOT / "examples" / "tanker.toml")


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"only": ["turning"]}, "She passes 2 of the 7 IMO criteria. The other 5 were not judged."),
        ({"only": ["turning", "zigzag_20"]}, "She FAILS 1 of the 7 IMO criteria: 20/20 first overshoot."),
        ({"only": ["coasting"]}, "No IMO criterion was judged."),
        ({"only": ["zigzag_20"], "speed_kn": 12}, "for comparison only: she misses 20/20 first overshoot."),
    ],
)
def test_the_verdict_follows_the_title(asked, words):
    assert wheelover.describe(wheelover.run_trials(TANKER, **asked)).splitlines()[1].endswith(words)


def test_a_near_miss_does_not_read_as_nothing():
    assert [margin_words(each) for each in (-0.004, 0.004, -0.26, 0.0)] == ["-0.4%", "+0.4%", "-26%", "+0%"]


def test_a_bar_that_is_cut_off_says_how_long_it_is():
    trials = wheelover.run_trials(revised(TANKER, {("rudder", "area_m2"): 13}), only=["zigzag_10"])
    share = trials.criteria[4].value / trials.criteria[4].limit
    assert f"{100 * share:.0f} % →" in [text.get_text() for text in wheelover.plot(trials).axes[1].texts]


def test_a_long_refusal_stays_inside_a_narrow_figure():
    figure = wheelover.plot(wheelover.design_range("oxford", "length_m", between=(20, 30)))
    (title,) = (text for text in figure.texts if "CANNOT BE DONE" in text.get_text())
    figure.draw_without_rendering()
    assert title.get_window_extent().width <= figure.bbox.width


def test_a_sweep_counts_the_cases_that_pass_and_joins_those_that_differ_in_one_input(tmp_path):
    found = wheelover.sweep(TANKER, {"rudder.area_m2": [25, 16], "trim_m": [0, 0.1]}, tmp_path / "t.csv")
    assert "Every IMO criterion is met in 2 cases of 4." in wheelover.describe(found).splitlines()[0]
    joins = [line for line in wheelover.plot(found).axes[0].lines if line.get_linestyle() == "-"]
    assert [list(line.get_xdata()) for line in joins] == [[16, 25]] * 4
