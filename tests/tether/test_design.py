import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wheelover
from wheelover import InputError, load_rig, revised_rig, solve_tether
from wheelover.tether import statics
from wheelover.tether.spans import UnconvergedError

ONE, TWO = load_rig("one-link"), load_rig("two-links")
BELOW = {"position_m": [0, 0, 100]}


def recabled(rig, index=-1, **changes):
    cables = [each.model_dump(exclude_unset=True) for each in rig.cables]
    cables[index] |= changes
    return revised_rig(rig, cables=cables)


def moved(rig, *place):
    return revised_rig(rig, vehicle=rig.vehicle.model_dump(exclude_unset=True) | {"position_m": list(place)})


def pull(rig, length_m):
    return math.hypot(*solve_tether(recabled(rig, length_m=float(length_m))).force_on_vehicle_n)


@pytest.mark.parametrize("rig", [ONE, TWO, revised_rig(TWO, vehicle={"from_depressor_m": [10, 5, 40]})])
def test_no_length_pulls_less_than_the_best(rig):
    best = wheelover.least_pull_length(rig, longest_m=900)
    assert best.bound is None
    assert best.pull_n == pytest.approx(pull(rig, best.length_m))
    others = [*np.linspace(105, 900, 80), 0.99 * best.length_m, 1.01 * best.length_m]
    assert best.pull_n <= min(pull(rig, each) for each in others)


def test_least_pull_of_a_level_catenary_is_the_closed_form():
    # The end tension, q a cosh(x)/(2x), is least where x tanh x = 1.
    x = 1.19967864
    rig = revised_rig(recabled(ONE, weight_in_water_n_m=2.0), speed_ms=0.0, vehicle={"position_m": [100, 0, 0]})
    best = wheelover.least_pull_length(rig)
    assert (best.length_m, best.pull_n) == pytest.approx((100 * math.sinh(x) / x, 100 * math.cosh(x) / x), rel=1e-3)

    shallow = wheelover.least_pull_length(revised_rig(rig, water_depth_m=25.0))
    assert shallow.bound == "seabed"
    assert shallow.tether.shape.down_m.max() == pytest.approx(25, abs=0.02)


def test_a_least_at_the_end_of_the_range_says_so():
    best = wheelover.least_pull_length(ONE, longest_m=250)
    assert best.length_m == 250
    assert "still falling at 250.0 m" in best.warnings[0]


def test_top_speed_of_a_neutral_cable_follows_the_square_law():
    rig = revised_rig(recabled(ONE, weight_in_water_n_m=0.0), vehicle=BELOW | {"max_thrust_n": [400, 400, 400]})
    top = wheelover.top_speed(rig)
    assert top.limit == "ahead thrust"
    assert top.speed_ms == pytest.approx(math.sqrt(400 / solve_tether(rig).thrust_n[0]), rel=1e-5)


@settings(max_examples=8)
@given(depth_m=st.floats(30, 130), load_n=st.floats(100, 900))
def test_top_speed_is_the_edge_of_the_limit_that_it_names(depth_m, load_n):
    rig = recabled(TWO, working_load_n=load_n)
    top = wheelover.top_speed(rig, depth_m=depth_m)
    at, past = (solve_tether(revised_rig(moved(rig, 0, 0, depth_m), speed_ms=k * top.speed_ms)) for k in (1, 1.001))
    assert at.within_limits
    assert past.margins[top.limit] < 0


def test_a_vehicle_too_heavy_to_hover_has_no_top_speed():
    rig = revised_rig(ONE, vehicle=BELOW | {"weight_in_water_n": 900, "max_thrust_n": [50, 50, 50]})
    top = wheelover.top_speed(rig)
    assert (top.feasible, top.speed_ms) == (False, None)
    assert "vertical thrust" in top.reason


@pytest.mark.parametrize("depth_m", [5, 30, 48])
def test_the_depressor_hangs_where_it_was_wanted(depth_m):
    weight_n = wheelover.depressor_weight(TWO, depth_m).weight_in_water_n
    rig = recabled(TWO, 0, body={"weight_in_water_n": weight_n, "drag_coefficient": 1.2, "volume_m3": 1})
    assert solve_tether(rig).depressor_m[2] == pytest.approx(depth_m, abs=1e-3)


def test_a_depressor_cannot_hang_below_its_cable():
    answer = wheelover.depressor_weight(TWO, 60)
    assert (answer.feasible, answer.weight_in_water_n) == (False, None)
    assert answer.nearest_depth_m == pytest.approx(50, abs=0.01)


def test_the_cubics_err_by_what_they_say():
    speeds = np.linspace(0.5, 1.5, 38).tolist()
    solved = [solve_tether(revised_rig(TWO, speed_ms=each)) for each in speeds]
    for cubic in wheelover.tether_speeds(TWO, [0.5, 1.5]).cubics:
        axis = ["ahead", "starboard", "down"].index(cubic.axis)
        forces = [getattr(each, f"force_on_{cubic.force}_n")[axis] for each in solved]
        error_n = abs(np.polyval(cubic.coefficients[::-1], speeds) - forces).max()
        assert error_n == pytest.approx(cubic.most_error_n, rel=0.03, abs=1e-6)


def test_a_strong_vehicle_on_a_neutral_cable_in_still_water_reaches_a_hemisphere():
    reach = wheelover.vehicle_reach(revised_rig(recabled(ONE, weight_in_water_n_m=0.0), speed_ms=0.0), cells=24)
    assert reach.side.area_m2 == pytest.approx(math.pi * 200**2 / 2, rel=0.02)
    assert reach.plan.area_m2 == pytest.approx(math.pi * (200**2 - 100**2), rel=0.02)


def test_each_cell_of_the_reach_agrees_with_a_solve_there():
    rig = revised_rig(recabled(ONE, weight_in_water_n_m=2.0), water_depth_m=110.0, speed_ms=0.6)
    side, seen = wheelover.vehicle_reach(rig, cells=12).side, set()
    for down, row in zip(side.across_m, side.limits, strict=True):
        for ahead, limit in zip(side.ahead_m, row, strict=True):
            seen.add(limit)
            if math.hypot(ahead, down) < 200:
                there = solve_tether(moved(rig, ahead, 0, down))
                assert (limit is None) == (there.within_limits and not there.touches)
    assert seen >= {None, "seabed", "length"}


@pytest.mark.parametrize(
    ("ask", "rig", "named"),
    [
        (wheelover.top_speed, revised_rig(recabled(ONE, working_load_n=None), vehicle=BELOW), "max_thrust_n"),
        (wheelover.vehicle_reach, revised_rig(recabled(ONE, working_load_n=None), vehicle=BELOW), "max_thrust_n"),
        (wheelover.least_pull_length, revised_rig(ONE, vehicle={"force_n": [-50, 0, -20]}), "position_m"),
        (lambda rig: wheelover.depressor_weight(rig, 30), ONE, "body"),
    ],
)
def test_what_the_rig_lacks_is_named(ask, rig, named):
    with pytest.raises(InputError, match=named):
        ask(rig)


def test_no_answer_rests_on_an_unconverged_shape(monkeypatch):
    def fail(*_):
        raise UnconvergedError(1.0)

    monkeypatch.setattr(statics, "solve_spans", fail)
    for answer in (
        wheelover.least_pull_length(TWO),
        wheelover.top_speed(TWO),
        wheelover.depressor_weight(TWO, 40),
        wheelover.tether_speeds(TWO),
        wheelover.vehicle_reach(TWO, cells=4),
    ):
        assert not answer.feasible
        assert "converge" in wheelover.describe(answer)


@pytest.mark.parametrize("rig", [ONE, TWO], ids=["one", "two"])
def test_the_length_to_pay_out_is_the_shortest_whose_pull_is_near_the_least(rig):
    best = wheelover.least_pull_length(rig)
    assert [each.allowance for each in best.trade] == [0.05, 0.1, 0.25, 0.5]
    assert best.recommended_length_m == best.trade[0].length_m == best.recommended.rig.cables[-1].length_m
    for each in best.trade:
        most_n = (1 + each.allowance) * best.pull_n
        assert pull(rig, each.length_m) == pytest.approx(each.pull_n) and each.pull_n <= most_n
        assert min(pull(rig, m) for m in np.linspace(best.lengths_m[0], each.length_m - 0.1, 25)) > most_n
    assert f"Pay out {best.recommended_length_m:.1f} m" in wheelover.describe(best)


def test_the_length_to_pay_out_keeps_a_limit_that_the_length_of_least_pull_passes():
    rig = recabled(ONE, least_bend_radius_m=20.0)
    best = wheelover.least_pull_length(rig)
    assert best.tether.within_limits is False and "exceeds the limit on cable 1 bend" in " ".join(best.warnings)
    assert solve_tether(recabled(rig, length_m=best.recommended_length_m)).least_bend_radius_m >= 20


def test_no_length_is_recommended_for_a_cable_that_would_always_hang_folded():
    rig = revised_rig(recabled(ONE, weight_in_water_n_m=1.0, least_bend_radius_m=0.5), speed_ms=0.0)
    best = wheelover.least_pull_length(rig)
    assert best.recommended_length_m is None and not best.trade
    assert "No length keeps every limit" in wheelover.describe(best)
