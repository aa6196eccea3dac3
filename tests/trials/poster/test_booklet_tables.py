"""The booklet's further manoeuvres against closed forms, the other commands, and their own orders flown again."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

import wheelover
from tests.support.data import ROOT
from wheelover import Order, Wind
from wheelover.models.environment import CALM
from wheelover.models.manoeuvres.course import Course
from wheelover.report.poster.wording import turn_or_stop
from wheelover.trials.poster.course_changes import new_course_rows, parallel_course_rows
from wheelover.units import KNOT_MS

LINEAR = """
format = 1
name = "Linear"
length_m = 100.0
[[conditions.loaded.turning]]
rudder_deg = 35
speed_kn = 10
rate_deg_s = 1.5
t1_s = 20.0
"""
MORE = """
[[conditions.loaded.thruster_turn]]
position = "bow"
rate_deg_min = 48

[card]
minimum_rpm = 68
"""


def ship_from(folder, text):
    (folder / "ship.toml").write_text(text, "utf-8")
    return wheelover.load_ship(folder / "ship.toml")


def row_of(loading, table, name):
    return next(row for row in loading.tables[table] if row.name == name)


@pytest.fixture(scope="module")
def ferry(tmp_path_factory):
    return ship_from(tmp_path_factory.mktemp("ferry"), (ROOT / "examples" / "ferry.toml").read_text("utf-8") + MORE)


@pytest.fixture(scope="module")
def booklet(ferry):
    return wheelover.make_poster(ferry).loadings[0]


def linear_rows(folder, name):
    model = wheelover.make_model(ship_from(folder, LINEAR), name, speed_loss=False)
    return {row.name: row for row in parallel_course_rows(Course(model, 10.0, CALM), 35.0)}


def test_with_no_lag_the_parallel_course_is_two_arcs(tmp_path):
    rows, radius_m = linear_rows(tmp_path, "constant-rate"), 10 * KNOT_MS / math.radians(1.5)
    for angle in (15, 30, 60):
        shift_m = 2 * radius_m * (1 - math.cos(math.radians(angle)))
        assert rows[f"{angle}° to starboard"].number("lateral_m") == pytest.approx(shift_m, 2e-3)
        assert rows[f"{angle}° to port"].number("lateral_m") == pytest.approx(-shift_m, 2e-3)
        assert rows[f"{angle}° to port"].number("ahead_m") == pytest.approx(
            2 * radius_m * math.sin(math.radians(angle)), 2e-3
        )


def test_with_one_lag_the_parallel_course_follows_its_closed_form(tmp_path):
    def step(t):
        return 1.5 * (t - 20 * (1 - math.exp(-t / 20))) if t > 0 else 0.0

    # She ends on her first heading if the helm's integral is nil, and with no swing if the lags cancel too.
    shift_s = brentq(lambda t: step(t) - 30, 1, 200)

    def lags(meet_s):
        return 1 - 2 * math.exp(shift_s / 20) + 2 * math.exp(meet_s / 20) - math.exp(2 * (meet_s - shift_s) / 20)

    meet_s = brentq(lags, 2 * shift_s, 5 * shift_s)
    end_s = 2 * (meet_s - shift_s)

    def heading(t):
        return math.radians(step(t) - 2 * step(t - shift_s) + 2 * step(t - meet_s))

    row = linear_rows(tmp_path, "nomoto1")["30° to starboard"]
    assert [row.number(key) for key in ("shift_s", "meet_s", "steady_s")] == pytest.approx(
        [shift_s, meet_s, end_s], 2e-3
    )
    assert row.number("meet_deg") == pytest.approx(math.degrees(heading(meet_s)), abs=0.1)
    assert row.number("lateral_m") == pytest.approx(
        10 * KNOT_MS * quad(lambda t: math.sin(heading(t)), 0, end_s)[0], 2e-3
    )


@pytest.mark.parametrize(("name", "side"), [("15° to starboard", 1), ("60° to port", -1)])
def test_the_parallel_course_is_what_its_orders_give(ferry, booklet, name, side):
    row = row_of(booklet, "parallel_course", name)
    shift_s, meet_s, steady_s = (row.number(key) for key in ("shift_s", "meet_s", "steady_s"))
    orders = [Order(0, side * 35), Order(shift_s, -side * 35), Order(meet_s, side * 35), Order(steady_s, heading_deg=0)]
    track = wheelover.simulate(ferry, orders, speed_kn=18, duration_s=600, step_s=0.25)
    off = side * track.turned_deg
    assert np.interp([shift_s, meet_s, steady_s], track.t_s, off) == pytest.approx(
        [row.number("shift_deg"), row.number("meet_deg"), 0], abs=0.15
    )
    assert abs(np.interp(steady_s, track.t_s, track.rate_deg_s)) < 0.02
    assert off.max() == pytest.approx(row.number("furthest_deg"), abs=0.1)
    assert track.east_m[-1] == pytest.approx(row.number("lateral_m"), abs=1)


def test_with_no_helmsman_she_does_not_swing_past_her_first_heading():
    for row in parallel_course_rows(Course(wheelover.make_model("oxford"), 21.0, CALM), 15.0):
        side = math.copysign(1, row.number("lateral_m"))
        assert (side * row.track.turned_deg).min() > -0.5


def test_an_unstable_ship_that_her_helm_cannot_check_says_so():
    course = Course(wheelover.make_model(ROOT / "examples" / "pilot-card.toml"), 14.0, CALM)
    with pytest.raises(wheelover.InputError, match="1° of helm does not bring her back"):
        parallel_course_rows(course, 1.0)
    assert "cannot" in {row.figures["wheel_over_m"].value for row in new_course_rows(course, [1.0])}


def test_wheel_over_is_the_turn_planners(ferry, booklet):
    row = row_of(booklet, "new_course", "60° to port")
    plan = wheelover.plan_turn(ferry, from_deg=0, to_deg=300, speed_kn=18, distance_m=3000, rudder_deg=10)
    assert row.number("wheel_over_m") == pytest.approx(plan.wheel_over_distance_m, abs=0.1)
    meet = next(order for order in plan.orders if order.rudder_deg == 10)
    assert row.number("meet_s") == pytest.approx(meet.t_s - plan.start_s, abs=0.05)
    assert -row.number("meet_deg") == pytest.approx(np.interp(meet.t_s, plan.track.t_s, plan.track.turned_deg), abs=0.1)


def test_initial_turning_and_the_pull_out_are_the_trials(ferry, booklet):
    trials = wheelover.run_trials(ferry, only=["initial_turning", "pull_out"])
    assert row_of(booklet, "initial_turning", "port").number("distance_m") == trials.initial_turning["port"].distance_m
    row = row_of(booklet, "pull_out", "port")
    assert row.number("residual_rate_deg_s") == trials.pull_out.port_rate_deg_s
    held = wheelover.simulate(ferry, [Order(0, -20)], speed_kn=18, duration_s=900)
    assert row.number("turning_rate_deg_s") == pytest.approx(held.rate_deg_s[-1], 5e-3)


def test_thrusters_with_headway_and_steerage_are_what_their_orders_give(ferry, booklet):
    t_s = row_of(booklet, "thruster_effect", "bow, 4 kn ahead").number("time_30_s")
    swung = wheelover.simulate(ferry, [Order(0, bow_thruster=1)], speed_kn=4, duration_s=t_s, step_s=t_s)
    assert swung.turned_deg[-1] == pytest.approx(30, abs=0.1)
    row = row_of(booklet, "steerage", "20 kn")
    t_s, orders = row.number("time_s"), [Order(0, heading_deg=0, engine="stop")]
    coast = wheelover.simulate(
        ferry, orders, speed_kn=row.number("speed_kn"), duration_s=t_s, step_s=t_s / 50, wind=Wind(90, 20)
    )
    assert np.abs(coast.turned_deg).max() == pytest.approx(10, abs=0.5)
    assert coast.speed_kn[-1] == pytest.approx(row.number("steerage_speed_kn"), abs=0.05)


def test_her_speed_on_minimum_revolutions_is_the_one_she_settles_to(ferry, booklet):
    row = row_of(booklet, "slowest", "minimum revolutions")
    track = wheelover.simulate(ferry, [Order(0, heading_deg=0, rpm=68)], speed_kn=8, duration_s=3000, step_s=500)
    assert row.number("speed_kn") == pytest.approx(track.speed_kn[-1], 2e-3)
    assert [figure.basis for figure in row.figures.values()] == ["given", "estimated"]


def test_a_measured_thruster_turn_is_marked_as_a_trial(booklet):
    (row,) = booklet.tables["thruster_turn"]
    assert (row.number("rate_deg_s"), row.figures["rate_deg_s"].basis) == (0.8, "trial")
    assert row.figures["time_90_s"].basis == "estimated"


def test_squat_in_a_channel_doubles_in_a_canal_until_the_water_cannot_pass_her(booklet):
    block, depth_m = booklet.particulars["block_coefficient"].value, 1.2 * 5.4

    def passing_ms(drop_m):
        """The speed at which continuity and Bernoulli agree on that fall of the level beside her."""
        return math.sqrt(2 * 9.81 * drop_m / ((0.75 - drop_m / depth_m) ** -2 - 1))

    limit_kn = -minimize_scalar(lambda drop_m: -passing_ms(drop_m), bounds=(0, 0.7 * depth_m)).fun / KNOT_MS
    rows = booklet.tables["channel_squat"]
    assert rows[0].number("speed_kn") < limit_kn < rows[-1].number("speed_kn")
    for row, open_water in zip(rows, booklet.tables["squat"], strict=True):
        speed_kn, canal = row.number("speed_kn"), row.figures["blockage_25_m"].value
        assert canal == ("too fast" if speed_kn > limit_kn else pytest.approx(2 * block * speed_kn**2 / 100, 2e-3))
        assert (row.number("blockage_10_m") or math.inf) >= (open_water.number("squat_1_2_m") or math.inf)


def test_turning_and_stopping_are_compared_from_one_speed(ferry, booklet):
    trials = wheelover.run_trials(ferry, only=["turning", "stopping"])
    wanted = [trials.turning["starboard"].advance_m, trials.turning["port"].advance_m, trials.stopping.head_reach_m]
    assert [row.number("ahead_m") for row in turn_or_stop(booklet)] == pytest.approx(wanted)
    assert booklet.tables["stopping"][0].number("deceleration_m_kn") == pytest.approx(
        trials.stopping.track_reach_m / 18
    )
