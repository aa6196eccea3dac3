import math

import numpy as np
import pytest
from pytest import approx

from tests.support import tethers
from tests.support.tethers import DEPRESSOR, SHEAR, apart, cable, converged, ends, pair, points, rig
from wheelover import InputError, solve_tether


@pytest.mark.parametrize("what", tethers.ERRORS)
def test_agrees_with_an_independent_answer(what):
    error, target = tethers.ERRORS[what]
    assert error() < target


def test_seeded_rigs_converge():
    assert sum(converged(solve_tether(each)) for each in tethers.seeded_rigs(300)) >= 299


@pytest.mark.parametrize("place", [(0, 0, 100), (-60, 30, 80)])
def test_the_catenary_option_is_the_closed_form(place):
    tether = solve_tether(rig([cable(200, 1.5)], place), catenary=True)
    assert apart(ends(tether), tethers.catenary_ends([-1025 / 2 * 1.2 * 0.01, 0, 1.5], place, 200)) < 1e-5
    assert "overstates" in tether.warnings[-1]


@pytest.mark.parametrize("current", [[], SHEAR])
def test_the_four_problems_agree(current):
    place = (-20, 35, 95)
    free = solve_tether(rig(pair(), place, current=current))
    offset = np.subtract(place, free.depressor_m).tolist()
    for other in (
        rig(pair(), None, vehicle={"force_n": free.force_on_vehicle_n}, current=current),
        rig(pair(), None, vehicle={"from_depressor_m": offset}, current=current),
        rig(pair(position_m=free.depressor_m), place, current=current),
    ):
        tether = solve_tether(other)
        assert apart(ends(tether), ends(free)) < 1e-4
        assert apart([tether.vehicle_m, tether.depressor_m], [place, free.depressor_m]) < 1e-5
    assert tether.holding_forces_n == [approx([0, 0, 0], abs=0.2)]


def test_holding_forces_close_the_balance():
    cables = [cable(60, 2, body=DEPRESSOR | {"position_m": [-10, 5, 40]}), *pair(position_m=[-15, 0, 70])]
    tether = solve_tether(rig(cables, (0, 20, 130)))
    assert apart(ends(tether).sum(0) - np.sum(tether.holding_forces_n, 0), tethers.whole_load(tether)) < 1e-4
    upper = tethers.catenary_ends([0, 0, 2], (-10, 5, 40), 60)[0]
    below = tethers.catenary_ends([0, 0, 2.796], (-5, -5, 30), 50)[1]
    still = solve_tether(rig(cables, (0, 20, 130), 0.0))
    assert apart(still.holding_forces_n[0], -(upper + below + [0, 0, 981])) < 1e-5


def test_thrust_power_and_margins():
    vehicle = {"force_n": [-100, 0, -40], "weight_in_water_n": -10, "drag_coefficient": 0.8, "volume_m3": 0.125}
    vehicle |= {"thruster_area_m2": 0.1, "thruster_efficiency": 0.6, "max_thrust_n": [400, 100, 100], "max_power_kw": 5}
    tether = solve_tether(rig([cable(100, working_load_n=1000)], None, 2.0, vehicle))
    ahead = 100 + 1025 / 2 * 0.8 * 0.25 * 4
    watts = ahead * 2 * (1 + math.sqrt(1 + ahead / (1025 / 2 * 0.1 * 4))) / 2 + 50**1.5 / math.sqrt(2 * 1025 * 0.1)
    assert tether.thrust_n == approx([ahead, 0, 50])
    assert tether.power_kw == approx(watts / 600)
    assert tether.margins["ahead thrust"] == approx(1 - ahead / 400)
    assert tether.margins["cable 1 working load"] == approx(1 - math.hypot(*tether.force_on_ship_n) / 1000)
    assert tether.within_limits is False
    assert not tether.assumed


def test_the_tightest_bend_is_the_catenarys_parameter():
    tether = solve_tether(rig([cable(150, 2)], (-80, 0, 40), 0.0))
    assert tether.least_bend_radius_m == approx(tethers.catenary_ends([0, 0, 2], (-80, 0, 40), 150)[0, 0] / 2, 2e-3)


@pytest.mark.parametrize(
    ("weight", "seabed_m", "touched"), [(-1, 120, ["surface"]), (1, 120, ["seabed"]), (1, 160, [])]
)
def test_warns_of_the_surface_and_the_seabed(weight, seabed_m, touched):
    tether = solve_tether(rig([cable(200, weight)], (10, 0, 100), 0.0, water_depth_m=seabed_m))
    assert tether.touches == touched
    assert [each.split(":")[0] for each in tether.warnings] == [f"The cable would reach the {each}" for each in touched]


@pytest.mark.parametrize(
    ("short", "words"),
    [
        (rig([cable(120)], (30, 40, 120)), r"cables\[1\] is 120 m.*just over 130 m"),
        (rig([cable(100)]), "just over 100 m"),
        (rig(pair(), (0, 0, 151)), r"cables\[1\] to \[2\] are 150 m.*151 m"),
        (rig(pair(position_m=[0, 0, 60])), r"cables\[1\] is 50 m.*60 m"),
        (rig(pair(), None, vehicle={"from_depressor_m": [0, 0, 101]}), r"cables\[2\] is 100 m.*101 m"),
    ],
)
def test_a_short_cable_is_refused_with_the_least_length(short, words):
    with pytest.raises(InputError, match=words):
        solve_tether(short)


CALM_BELOW = [{"depth_m": 0, "speed_ms": 0.5, "set_deg": 90}, {"depth_m": 30, "speed_ms": 0, "set_deg": 90}]


@pytest.mark.parametrize("catenary", [False, True])
@pytest.mark.parametrize(
    "still",
    [
        rig([cable(200)], speed_ms=0.0),
        rig([cable(100)], speed_ms=0.0),
        rig([cable(90), cable(90)], (0, 0, 0), 0.0),
        rig([cable(200)], speed_ms=0.5, current=[{"depth_m": 0, "speed_ms": 0.5, "set_deg": 360}]),
        rig([cable(200)], None, 0.0, {"force_n": [0, 0, 0]}),
    ],
)
def test_a_neutral_cable_in_still_water_has_no_shape_and_no_pull(still, catenary):
    tether = solve_tether(still, catenary=catenary)
    assert ends(tether).tolist() == [[0, 0, 0]] * 2
    assert (tether.shape, tether.power_kw, tether.least_bend_radius_m) == (None, 0, None)
    assert "no one shape" in tether.warnings[0]


@pytest.mark.parametrize("current", [[], CALM_BELOW])
def test_a_slack_neutral_cable_leaves_the_depressor_hanging(current):
    tether = solve_tether(rig([pair()[0], cable(100)], (20, 0, 100), 0.0, current=current))
    alone = solve_tether(rig(pair()[:1], None, 0.0, {"force_n": [0, 0, 0]}, current=current))
    assert tether.force_on_vehicle_n == [0, 0, 0]
    assert tether.force_on_ship_n == approx(alone.force_on_ship_n, 1e-6)
    assert tether.force_on_ship_n[2] == approx(981 + 50 * 2.796, 5e-3 if current else 1e-9)
    assert converged(tether)
    assert "Cable 2 is neutral" in tether.warnings[0]


def test_a_taut_neutral_cable_in_still_water_is_straight():
    pulled = solve_tether(rig([cable(100)], None, 0.0, {"force_n": [-30, 0, -40]}))
    assert pulled.vehicle_m == approx([60, 0, 80])
    assert pulled.force_on_ship_n == approx([30, 0, 40])
    weighted = solve_tether(rig([cable(50, body={"weight_in_water_n": 100}), cable(50)], (60, 0, 0), 0.0))
    assert apart(ends(weighted), [[-37.5, 0, 50], [37.5, 0, 50]]) < 1e-5
    assert weighted.least_bend_radius_m is None


@pytest.mark.parametrize("ahead_m", [-100, 0, 100])
def test_a_neutral_cable_along_the_stream_folds_and_has_only_friction(ahead_m):
    tether = solve_tether(rig([cable(200)], (ahead_m, 0, 0)))
    legs_m = np.array([200 + ahead_m, 200 - ahead_m]) / 2
    assert apart(ends(tether), np.outer(legs_m, [-1025 / 2 * 0.01 * 0.02, 0, 0])) < 1e-3


@pytest.mark.parametrize("speed_ms", [0.0, 1.0])
@pytest.mark.parametrize("place", [(0, 0, 0), (-100, 0, 0)])
def test_a_heavy_cable_to_a_vehicle_at_the_surface(place, speed_ms):
    tether = solve_tether(rig([cable(200, 1)], place, speed_ms))
    assert converged(tether)
    assert points(tether)[:, 2].max() > 10


def test_a_result_that_did_not_converge_has_no_figures(monkeypatch):
    monkeypatch.setattr("wheelover.tether.spans.shoot", lambda *_: (3.0, 1, 1))
    tether = solve_tether(rig(pair()))
    assert "did not converge: the best shape misses by 3 m" in tether.reason
    assert {name for name, value in vars(tether).items() if value} == {"name", "method", "speed_ms", "reason", "rig"}


def test_the_most_cables_and_layers():
    assert apart(ends(solve_tether(tethers.largest(100))), ends(solve_tether(tethers.largest(1)))) < 1e-4
