"""Lengthening, against closed forms, balances and flights."""

import math

import numpy as np
import pytest

import wheelover
from tests.support.data import ROOT
from wheelover.models.environment import Environment, Wind
from wheelover.models.forces.model import ForceModel
from wheelover.models.forces.station_keeping import beam_wind_kn
from wheelover.models.orders import State
from wheelover.report.records import plain
from wheelover.ship.reading import parse_ship
from wheelover.ship.writing import revised
from wheelover.trials.imo.names import IMO_TRIALS, listed
from wheelover.trials.lengthening.ship import lengthened_ship

BARE = {("rudder",): None, ("propeller",): {"diameter_m": 9.86}, ("conditions", "loaded", "mmg"): None}


def bare_tanker():
    return revised(wheelover.load_ship("kvlcc2"), BARE | {("assumed",): None})


def flown(ship, order="full ahead"):
    """Her speed in knots and power in watts, long after that order's revolutions are rung."""
    loading = ship.loading()
    rpm = loading.telegraph(order).rpm
    track = ForceModel(loading).fly([], State(10.0, rpm=rpm), np.array([0.0, 20_000.0]))
    return track.speed_kn[-1], 2 * math.pi * rpm / 60 * track.torque_n_m[-1]


def test_no_section_changes_nothing_and_a_tiny_one_next_to_nothing():
    ship = wheelover.load_ship("kcs")
    result = wheelover.lengthen(ship, 0.0)
    assert result.ship == ship
    assert plain(result.after.criteria) == plain(wheelover.run_trials(ship).criteria)
    for each in (ship, bare_tanker(), wheelover.load_ship("cruise-ship")):
        was, now = (
            ForceModel(vessel.loading()).constants.view(float) for vessel in (each, lengthened_ship(each, 1e-4))
        )
        assert now == pytest.approx(was, rel=1e-4, abs=1e-6)


def test_cruise_ship_is_a_little_slower_turns_wider_and_stops_later(run):
    result = run("lengthen cruise-ship --by 24m --out long.toml --plot long.png --json").json
    before, after = result["before"], result["after"]
    assert 0.93 * before["top_speed_kn"] < after["top_speed_kn"] < before["top_speed_kn"]
    assert after["turning"]["port"]["tactical_diameter_m"] > before["turning"]["port"]["tactical_diameter_m"]
    assert after["stopping"]["track_reach_m"] > before["stopping"]["track_reach_m"]
    assert after["beam_wind_kn"] < before["beam_wind_kn"]
    assert after["plant"]["blackout_s"] is None
    again = wheelover.run_trials(wheelover.load_ship("long.toml"), only=["stopping"])
    assert again.stopping.track_reach_m == pytest.approx(after["stopping"]["track_reach_m"])


def test_the_section_is_a_prism_and_the_ends_move_apart():
    ship = wheelover.load_ship("cruise-ship")
    was, now = (ForceModel(each.loading()) for each in (ship, lengthened_ship(ship, 24.0, 0.95)))
    assert now.fields["mass"] - was.fields["mass"] == pytest.approx(0.95 * 28.8 * 6.8 * 24 * 1025, rel=1e-5)
    assert now.fields["bow_x"] - was.fields["bow_x"] == pytest.approx(12)
    assert now.fields["pod_x"] - was.fields["pod_x"] == pytest.approx(-12)
    areas = [each.in_environment(Environment(wind=Wind(90, 10)))["lateral_area"][0] for each in (was, now)]
    assert areas[1] / areas[0] == pytest.approx(275.25 / 251.25)


def test_estimated_hardware_does_not_grow():
    was, now = (ForceModel(each.loading()).fields for each in (bare_tanker(), lengthened_ship(bare_tanker(), 60.0)))
    for name in ("rudder_area", "f_alpha", "kt", "engine_rate", "w_p0"):
        assert now[name] == pytest.approx(was[name], rel=1e-6)


@pytest.mark.parametrize("order", ["full ahead", "slow ahead"])
def test_the_new_telegraph_is_flown_at_the_old_power(order):
    ship = wheelover.load_ship("cruise-ship")
    longer = lengthened_ship(ship, 24.0)
    speed_kn, power_w = flown(longer, order)
    assert speed_kn == pytest.approx(longer.loading().telegraph(order).speed_kn["loaded"], rel=1e-4)
    assert power_w == pytest.approx(flown(ship, order)[1], rel=1e-3)


def test_calibration_is_kept_and_measurements_are_not():
    stop = {("conditions", "loaded", "crash_stop"): {"speed_kn": 15, "distance_m": 4000}}
    ship = revised(wheelover.load_ship("kvlcc2"), stop | {("calibration", "mmg", "factors"): {"yaw_damping": 1.1}})
    result = wheelover.lengthen(ship, 20.0)
    assert result.ship.calibration == ship.calibration
    assert result.ship.loading().condition.crash_stop is None
    assert any("crash_stop" in each for each in result.warnings)


def test_beam_wind_is_the_lever_rule_on_two_thrusters():
    thrusters = [{"position": "bow", "x_m": 140, "thrust_n": 2e5}, {"position": "stern", "x_m": -100, "thrust_n": 9e5}]
    windage = {"lateral_area_m2": 4000, "centroid_m": 20, "transverse_drag": 0.8}
    ship = revised(bare_tanker(), {("thrusters",): thrusters, ("conditions", "loaded", "windage"): windage})
    # The wind acts midway between them, so each takes half, and the weaker decides.
    expected_kn = math.sqrt(4e5 / (0.5 * 1.225 * 4000 * 0.8)) * 3600 / 1852
    assert beam_wind_kn(ForceModel(ship.loading()), 5e6) == pytest.approx(expected_kn, rel=5e-3)
    assert beam_wind_kn(ForceModel(bare_tanker().loading()), 5e6) == pytest.approx(0, abs=0.01)


def test_the_longest_section_is_where_a_criterion_runs_out():
    ship = wheelover.load_ship("kvlcc2")
    floor_kn = lengthened_ship(ship, 25.0).loading().full_speed_kn()
    result = wheelover.lengthen(ship, (20.0, 28.0), step_m=8.0, min_speed_kn=floor_kn)
    assert result.longest_m == pytest.approx(25.0, abs=0.33)
    assert result.limited_by == ["top_speed"]
    assert not wheelover.lengthen(ship, (30.0, 40.0), step_m=10.0, min_speed_kn=floor_kn).feasible


@pytest.mark.parametrize("by", ["-5m", "24", "900m", "30m:10m", "0m:60m:0.01m", "1m:2m:3m:4m"])
def test_a_bad_length_is_refused(run, by):
    result = run(f"lengthen kvlcc2 --by={by}")
    assert result.code == 2
    assert "--by" in result.err


def test_what_she_failed_already_is_not_blamed_on_the_section():
    tanker = ROOT / "examples" / "tanker.toml"
    found = wheelover.lengthen(tanker, 5.0, min_speed_kn=13.45)
    old = [each.name for each in wheelover.run_trials(tanker, only=IMO_TRIALS).criteria if not each.passed]
    text = wheelover.describe(found)
    assert old and f"she fails: top speed. As before, she also fails: {listed(old)}." in text
    assert [row["limits_missed"] for row in found.rows] == [len(old), len(old) + 1]
    assert "Assumed in the ship file" not in text


@pytest.mark.parametrize("ship", ["kvlcc2", ROOT / "examples" / "pilot-card.toml"])
def test_a_hull_that_was_never_tested_is_not_labelled_measured(ship):
    assert wheelover.run_trials(ship, only=["turning"]).model.basis == "measured"
    longer = lengthened_ship(ship, 24.0)
    assert wheelover.run_trials(longer, only=["turning"]).model.basis == "estimated"
    assert wheelover.speed_table(longer, "crash-stop").model.basis == "estimated"


def test_a_lengthened_ship_is_measured_again_once_she_has_her_own_trials():
    longer = lengthened_ship("kvlcc2", 24.0)
    circle = [{"speed_kn": 15.0, "advance_m": 1130.0, "tactical_diameter_m": 1200.0}]
    tried = revised(longer, {("conditions", "loaded", "turning_circle"): circle})
    assert wheelover.run_trials(tried, only=["turning"]).model.basis == "measured"
    calibrated = revised(wheelover.fit(tried, model="mmg").ship, {("conditions", "loaded", "turning_circle"): None})
    assert wheelover.run_trials(calibrated, only=["turning"]).model.basis == "measured"


def test_a_loading_may_have_a_dot_in_its_name():
    ship = parse_ship(
        'format = 1\nname = "Tern"\nlength_m = 120\nbreadth_m = 20\n[propeller]\ndiameter_m = 4.5\n'
        '[conditions."7.5 m"]\ndraught_m = 7.5\ndisplacement_t = 13000\n'
    )
    label = wheelover.run_trials(lengthened_ship(ship, 10.0), speed_kn=14, only=["turning"]).model
    assert "conditions.7.5 m.mmg" in label.assumed
