"""Situations, with targets that follow their legs, against positions stepped along those legs."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wheelover
from tests.support.live import ORIGIN, run_from
from tests.support.reference import KNOT, vector
from wheelover import InputError, Target, TargetLeg, plan_avoid, read_situation

NM = 1852
OXFORD = wheelover.load_ship("oxford")


def waypoint(north_nm, east_nm, sog=None, **more):
    place = complex(north_nm, east_nm)
    lat, lon = run_from(ORIGIN, np.degrees(np.angle(place)), abs(place) * NM)
    return {"position": {"lat": lat, "lon": lon}} | ({"leg": {"sog": sog}} if sog is not None else {}) | more


def situation(folder, *targets, own=None, **more):
    ship = {"waypoints": [waypoint(0, 0), waypoint(20, 0, 12)], **(own or {})}
    (folder / "s.json").write_text(json.dumps({"ownShip": ship, "targetShips": targets, **more}))
    return read_situation(folder / "s.json")


# She runs beside us for two miles, and then turns across our bow to meet us four miles on.
CUTS_IN = {"waypoints": [waypoint(2, 2), waypoint(4, 2, 12), waypoint(4, -6, 12)]}


def test_a_ship_that_is_dangerous_only_on_her_second_leg_is_seen_and_cleared(tmp_path):
    plan = plan_avoid(OXFORD, cpa_m=NM / 2, **situation(tmp_path, CUTS_IN).for_avoid())
    seen = plan.targets[0]
    assert (seen.role, seen.rule, plan.doubts) == ("give way", 15, [])
    assert (seen.cpa_before_m, seen.tcpa_before_s) == pytest.approx((0, 1200), abs=2)
    t_s = np.arange(0, plan.track.t_s[-1], 0.5)
    hers = complex(2, 2) * NM + 12 * KNOT * (np.minimum(t_s, 600) - 1j * np.maximum(t_s - 600, 0))
    assert np.abs(hers - np.interp(t_s, plan.track.t_s, plan.track.position_m)).min() == pytest.approx(
        seen.cpa_m, abs=2
    )
    assert seen.cpa_m >= NM / 2


def test_a_saved_plan_keeps_her_legs_and_her_late_start(run, tmp_path):
    situation(
        tmp_path, CUTS_IN | {"static": {"initDelay": 30}}, environment={"currentSpeed": 0.5, "currentDirection": 90}
    )
    first = json.loads(
        run("avoid", "oxford", "--situation", tmp_path / "s.json", "--cpa", "1nm", "--save", "a", "--json").out
    )
    again = json.loads(run("plans", "rerun", "a", "--json").out)
    assert (again["targets"], again["current"]) == (first["targets"], first["current"])
    assert (first["targets"][0]["from_s"], first["targets"][0]["legs"][0]["t_s"]) == pytest.approx((30, 630), abs=0.1)
    assert first["current"]["drift_kn"] == pytest.approx(0.5 / KNOT)


def test_a_turn_radius_saves_what_the_arc_saves_and_a_blend_takes_the_logarithms_time(tmp_path):
    rounded = {"waypoints": [waypoint(2, 2), waypoint(4, 2, 12, turnRadius=1), waypoint(4, -6, 12)]}
    blend = {"leg": {"sog": 3, "data": {"sog": {"value": 6, "interpStart": 1, "interpEnd": 1}}}}
    quickens = {"waypoints": [waypoint(0, 3), waypoint(2, 3, **blend), waypoint(9, 3, 12)]}
    round_, quicker = situation(tmp_path, rounded, quickens).targets
    assert round_.places_m(np.array([1200.0]))[0] / NM == pytest.approx(4 - (2 - np.pi / 2) * 1j, abs=0.003)
    assert quicker.legs[-1].t_s == pytest.approx(3600 * (1 / 6 + 2 / 6 * np.log(2)), rel=0.002)


def test_a_ship_is_no_danger_before_she_comes_on_the_scene(tmp_path):
    late = {"waypoints": [waypoint(1, -1), waypoint(1, -9, 12)], "static": {"initDelay": 600}}
    seen = plan_avoid(OXFORD, cpa_m=NM / 2, **situation(tmp_path, late).for_avoid()).targets[0]
    assert (seen.dangerous, seen.cpa_m, seen.tcpa_s) == (False, pytest.approx(np.sqrt(2) * NM, abs=2), 600)
    early = situation(tmp_path, CUTS_IN, own={"static": {"initDelay": 900}}).targets[0]
    assert (early.position_m / NM, early.course_deg, early.legs) == (pytest.approx(4 + 1j), pytest.approx(270), ())


def test_statuses_beacons_sizes_and_a_first_course_off_her_leg_are_read(tmp_path):
    away = [waypoint(2, 2), waypoint(2, 9, 12)]
    fisher = {"waypoints": away, "initial": {"navStatus": 7, "cog": 270}, "static": {"dimensions": {"a": 20, "b": 9}}}
    sart = {"waypoints": [waypoint(1, 1)], "initial": {"navStatus": "AIS-SART (active)", "sog": 0, "cog": 0}}
    seen = situation(tmp_path, fisher, sart, own={"initial": {"navStatus": "Restricted maneuverability"}})
    assert (seen.status, [(each.status, each.length_m) for each in seen.targets]) == ("restricted", [("fishing", 29)])
    headline = wheelover.describe(plan_avoid(OXFORD, cpa_m=NM / 2, **seen.for_avoid())).splitlines()[1]
    assert "DISTRESS BEACON" in headline
    assert "one target may not keep to her legs" in headline


def test_bad_legs_are_refused_by_name(run, tmp_path):
    with pytest.raises(InputError, match=r"targetShips\[1\].waypoints\[2\] has .-1. as its turnRadius"):
        situation(tmp_path, {"waypoints": [waypoint(2, 2), waypoint(4, 2, 12, turnRadius=-1), waypoint(4, 0)]})
    typed = ("avoid", "oxford", "--course", "0", "--speed", "12", "--cpa", "1nm", "--target", "45/5nm/0/12")
    assert "there is no target 2" in run(*typed, "--leg", "2/60/90/12").err
    assert "time order" in run(*typed, "--leg", "1/60/90/12", "--leg", "1/60/80/12").err


@given(st.integers(0, 10**6))
def test_closest_approaches_on_any_legs_agree_with_stepping(seed):
    rng, t_s = np.random.default_rng(seed), np.arange(0, 3000.1, 0.5)
    targets, paths = [], []
    for _ in range(3):
        changes = np.sort(rng.choice(3500, rng.integers(4), replace=False) + 1)
        motions = rng.uniform(0, [360, 20], (len(changes) + 1, 2))
        place, from_s = rng.uniform([0, NM], [360, 5 * NM]), rng.choice([0, 700])
        legs = [TargetLeg(t, *motion) for t, motion in zip(changes, motions[1:], strict=True)]
        targets.append(Target(*place, *motions[0], legs=legs, from_s=from_s))
        steps = np.array([vector(course, kn * KNOT / 2) for course, kn in motions])[changes.searchsorted(t_s, "right")]
        paths.append(np.where(t_s < from_s, 1e9, vector(*place) + steps.cumsum() - steps))
    asked = {"course_deg": 0, "speed_kn": 15, "cpa_m": 900, "horizon_s": 3000, "alter_deg": 50, "start_s": 100}
    plan = plan_avoid(OXFORD, targets=targets, **asked)
    flown = wheelover.simulate(OXFORD, plan.orders, speed_kn=15, duration_s=3000, step_s=0.5).position_m
    for seen, path in zip(plan.targets, paths, strict=True):
        stepped = np.abs(path - 15 * KNOT * t_s).min(), np.abs(path - flown).min()
        assert (seen.cpa_before_m, seen.cpa_m) == pytest.approx(stepped, abs=5)


def test_a_ship_that_only_our_own_later_leg_meets_is_a_doubt(tmp_path):
    own = {"waypoints": [waypoint(0, 0), waypoint(2, 0, 12), waypoint(2, 9, 12)]}
    seen = situation(tmp_path, {"waypoints": [waypoint(2, 5)], "initial": {"sog": 0, "cog": 0}}, own=own)
    assert plan_avoid(OXFORD, cpa_m=NM, **seen.for_avoid()).doubts == ["one target comes close on our later legs"]


def test_a_number_too_long_to_read_is_named(tmp_path):
    (tmp_path / "s.json").write_text('{"ownShip": ' + "9" * 5000 + "}")
    with pytest.raises(InputError, match="too long a number"):
        read_situation(tmp_path / "s.json")
