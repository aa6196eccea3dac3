"""Results from Python: their summaries, their notebook tables, and a track's table and parts."""

import pickle
import subprocess
import sys
from dataclasses import dataclass

import lxml.html
import numpy as np
import pandas
import pytest

import wheelover
from tests.report.samples import EXAMPLES, MAKERS, NAME, sample, simulation
from wheelover import InputError, Track
from wheelover.results import Result


def test_every_public_result_has_a_sample():
    public = [getattr(wheelover, name) for name in wheelover.__all__]
    classes = {each for each in public if isinstance(each, type) and issubclass(each, Result)}
    assert classes - {type(sample(kind)) for kind in MAKERS} == set()


@pytest.mark.parametrize("kind", MAKERS)
def test_a_repr_is_a_few_short_lines(kind):
    result = sample(kind)
    lines = repr(result).splitlines()
    assert lines[0].startswith(f"<{type(result).__name__}: ")
    assert 2 <= len(lines) <= 5
    assert max(map(len, lines)) <= 112
    assert str(result) == repr(result)
    assert ("CANNOT BE DONE" in repr(result)) == kind.endswith("refused")


def test_a_repr_holds_the_answer():
    plan, refused, route = sample("turn"), sample("turn refused"), sample("route")
    minutes, seconds = divmod(round(plan.conned.start_s), 60)
    for words in (f"{plan.conning[0].at_distance_m:.0f} m", f"{minutes} min {seconds} s", "nomoto2 (measured)"):
        assert words in repr(plan)
    assert refused.reason in " ".join(repr(refused).split())
    assert f"{len(route.warnings)} warnings" in repr(route)
    assert f"{np.linalg.norm(sample('tether').force_on_ship_n):.1f} N on" in repr(sample("tether"))


def test_a_result_with_no_report_still_shows():
    @dataclass(frozen=True)
    class Novel(Result):
        value: int

    assert "Novel object" in repr(Novel(1))
    assert Novel(1)._repr_html_() is None


def test_inputs_show_on_one_line():
    ship, rig = wheelover.load_ship("kvlcc2"), wheelover.load_rig("two-links")
    route, targets = wheelover.read_route(EXAMPLES / "route.csv"), [wheelover.Target(0, 5000, 180, 10)] * 300
    traffic = wheelover.Situation(lat_deg=50, lon_deg=-1, course_deg=90, speed_kn=12, targets=targets)
    for each, words in ((ship, "320 m by 58 m"), (rig, "150 m in 2 cables"), (route, "6 waypoints"), (traffic, "300")):
        assert words in repr(each)
        assert str(each) == repr(each)
        assert len(repr(each)) < 120


@pytest.mark.parametrize("kind", MAKERS)
def test_a_notebook_gets_the_command_lines_words_with_a_table(kind):
    result = sample(kind)
    page = lxml.html.fromstring(result._repr_html_())
    assert page.xpath("//table/tbody/tr/td")
    assert {each.tag for each in page.iter()} <= {"div", "p", "table", "thead", "tbody", "tr", "th", "td"}
    text = wheelover.describe(result)
    assert " ".join(page.itertext()).split()[: len(text.split())] == text.split()
    assert NAME in text or kind in ("track", "per unit", "log", "log with positions")


def test_planning_and_showing_a_plan_loads_no_heavy_library():
    code = (
        "import sys, wheelover as w\n"
        "plan = w.plan_turn(w.load_ship('oxford'), from_deg=30, to_deg=90, speed_kn=21, distance_m=3704)\n"
        "repr(plan), repr(plan.track), plan._repr_html_()\n"
        "print({'matplotlib', 'pandas', 'scipy', 'numba'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_frame_holds_what_the_csv_does(run):
    run("turn oxford --from 30 --to 90 --speed 21 --distance 2nm --csv track.csv")
    track = sample("turn").track
    frame = track.to_frame()
    pandas.testing.assert_frame_equal(frame, pandas.read_csv("track.csv"), check_dtype=False)
    frame.loc[0, "speed_kn"] = 0
    assert track.speed_kn[0] == pytest.approx(21)
    assert "rudder_y_n" not in sample("simulation").to_frame()
    assert sample("simulation").to_frame(forces=True)["rudder_y_n"].tolist() == sample("simulation").rudder_y_n.tolist()


def test_a_frame_without_pandas_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match=r"pip install 'wheelover\[frames\]'"):
        sample("track").to_frame()


@pytest.mark.parametrize(
    "rows", [slice(2, 9, 3), [2, 5, 8], np.array([2, 5, -173]), np.isin(np.arange(181), [2, 5, 8])]
)
def test_a_part_keeps_its_forces_and_finds_them_only_when_asked(rows):
    whole = simulation()
    part = whole.part(rows)
    assert part.t_s.tolist() == [10, 25, 40]
    assert "forces" not in vars(whole)
    expected = [whole.rudder_y_n[row] for row in (2, 5, 8)]
    assert part.rudder_y_n.tolist() == pickle.loads(pickle.dumps(whole.part(rows))).rudder_y_n.tolist() == expected


@pytest.mark.parametrize("rows", [3, [0.5], [1000], [True], [[1]], "t_s", None])
def test_bad_rows_are_refused(rows):
    with pytest.raises(InputError, match="rows: give a slice"):
        sample("track").part(rows)


def test_an_empty_part_still_shows():
    empty = sample("track").part([])
    assert isinstance(empty, Track)
    assert (repr(empty), len(empty.to_frame())) == ("<Track: no points>", 0)
    assert "<table>" in empty._repr_html_()


def test_a_ship_and_a_rig_may_be_given_by_name_or_path(tmp_path):
    wheelover.save_ship("oxford", tmp_path / "one.toml")
    wheelover.save_ship(tmp_path / "one.toml", tmp_path / "two.toml")
    source = EXAMPLES.parent / "src" / "wheelover"
    assert (tmp_path / "two.toml").read_text("utf-8") == (source / "ship/bundled/oxford.toml").read_text("utf-8")
    rig, path = wheelover.load_rig("two-links"), source / "tether/bundled/two-links.toml"
    questions = {
        wheelover.solve_tether: {},
        wheelover.least_pull_length: {},
        wheelover.top_speed: {},
        wheelover.tether_speeds: {},
        wheelover.depressor_weight: {"depressor_depth_m": 45},
        wheelover.vehicle_reach: {"cells": 4},
        wheelover.revised_rig: {"speed_ms": 1.2},
    }
    for ask, more in questions.items():
        assert len({wheelover.to_json(ask(each, **more)) for each in (rig, "two-links", path)}) == 1
        with pytest.raises(InputError, match="no rig"):
            ask(7, **more)
