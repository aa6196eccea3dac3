import math
from dataclasses import replace

import numpy as np
import pytest

import wheelover
from tests.report.samples import EXAMPLES
from tests.support.conning import KNOT, from_track_m, guided
from tests.support.harbours import HERE, lat_lon
from tests.support.routes import route_of
from tests.support.shears import shear, sheared_turn
from wheelover import Current, CurrentTable, Doubt, Environment, InputError, Station, Target, Waves
from wheelover.planning.waters import Waters

KCS, OXFORD = wheelover.load_ship("kcs"), wheelover.load_ship("oxford")
TURN = {"from_deg": 0, "to_deg": 60, "speed_kn": 12, "distance_m": 2500}
STREAM = shear(90, 2, 2000, 500)


@pytest.mark.parametrize("ship", [KCS, OXFORD], ids=["mmg", "linear"])
def test_a_turn_through_a_shear_ends_on_the_new_leg(ship):
    assert max(sheared_turn(ship, 12, 1)) < 0.05 * ship.length_m


def test_a_plan_for_the_first_current_alone_would_miss():
    plan = wheelover.plan_turn(KCS, **TURN, current=STREAM)
    blind = wheelover.plan_turn(KCS, **TURN, current=STREAM(0, 0, 0))
    legs = np.array([0, 2500, 2500 + 9000 * np.exp(1j * math.radians(60))])
    track = wheelover.simulate(KCS, blind.orders, speed_kn=12, duration_s=plan.track.t_s[-1], current=STREAM)
    assert abs(from_track_m(track.position_m[-1:], legs)[0]) > 4 * KCS.breadth_m
    assert np.abs(from_track_m(plan.track.position_m[plan.track.t_s < plan.start_s], legs)).max() < KCS.breadth_m / 2
    assert plan.current is None and plan.current_varies


def test_a_function_that_gives_one_current_plans_as_that_current_does():
    current = Current(120, 1.5)
    uniform, varying = (
        wheelover.plan_turn(OXFORD, **TURN, current=each, speed_loss=False) for each in (current, lambda *_: current)
    )
    assert varying.wheel_over_distance_m == pytest.approx(uniform.wheel_over_distance_m, abs=1)
    assert varying.heading_after_deg == pytest.approx(uniform.heading_after_deg, abs=1e-6)


def test_a_model_that_does_not_feel_it_is_carried_by_it():
    # Heading north at U in an easterly stream of a × north, she is set a U t² / 2.
    track = wheelover.simulate(
        OXFORD, speed_kn=10, duration_s=600, current=lambda t, north, east: Current(90, north / 2000)
    )
    assert track.east_m[-1] == pytest.approx(KNOT / 2000 * 10 * KNOT * 600**2 / 2, rel=1e-4)


@pytest.mark.parametrize("name", ["kcs", "elqui"])
def test_a_stop_in_a_shear_ends_at_the_point(name):
    stream, model = shear(90, 1, 5000, 800), "surge" if name == "elqui" else None
    plan = wheelover.plan_stop(name, track_deg=0, speed_kn=12, distance_m=6000, current=stream, model=model)
    asked = {"speed_kn": 12, "heading_deg": plan.orders[0].heading_deg, "current": stream, "model": model}
    track = wheelover.simulate(name, plan.orders, duration_s=plan.end_s, **asked)
    assert abs(track.position_m[-1] - 6000) < 3 and abs(track.surge_ms[-1]) < 0.02 and plan.conned.miss_m < 10


def test_an_evasion_in_a_shear_keeps_the_distance():
    asked = {
        "course_deg": 0,
        "speed_kn": 12,
        "targets": [Target(45, 9000, 270, 12)],
        "cpa_m": 1852,
        "min_alteration_deg": 0,
    }
    stream = shear(0, 2, 1500, 500)
    plan, still = wheelover.plan_avoid(KCS, **asked, current=stream), wheelover.plan_avoid(KCS, **asked)

    def passes_m(orders):
        track = wheelover.simulate(KCS, orders, speed_kn=12, duration_s=2000, current=stream)
        return np.abs(9000 * np.exp(1j * math.pi / 4) - 12j * KNOT * track.t_s - track.position_m).min()

    assert passes_m(plan.orders) == pytest.approx(plan.targets[0].cpa_m, abs=3)
    assert passes_m(still.orders) < 1750 and 1851 < plan.targets[0].cpa_m < 1900
    assert (plan.targets[0].bearing_deg, plan.targets[0].range_m) == (45, 9000)


def test_each_leg_of_a_route_has_its_own_current():
    route, streams = route_of([(0, 5000), (70, 5000)], start=HERE), [None, Current(90, 1), Current(0, 2)]
    route = replace(
        route, waypoints=[replace(each, current=own) for each, own in zip(route.waypoints, streams, strict=True)]
    )
    plan = wheelover.plan_route(KCS, route, speed_kn=12, corridor=Doubt(members=20))
    crabs_deg = [math.degrees(math.asin(each / 12)) for each in (-1, 2 * math.sin(math.radians(70)))]
    assert [leg.heading_deg for leg in plan.legs] == pytest.approx([360 + crabs_deg[0], 70 + crabs_deg[1]], abs=0.1)
    assert plan.turns[0].conning[-1].heading_deg == round(70 + crabs_deg[1])
    # Sailed in a current of the test's own, which changes at once on the line that halves the angle.
    halves = np.exp(1j * math.radians(35))
    water = Environment(lambda t, north, east: streams[1 + bool(((complex(north, east) - 5000) / halves).real > 0)])
    model = wheelover.make_model(KCS)
    start = model.steady(12, plan.legs[0].heading_deg, Environment())
    run = guided(wheelover.Guidance(KCS, plan), model, start, 0.9 * plan.duration_s, water, every_s=6.0)
    assert max(abs(each.cross_track_m) for each in run.advice) < KCS.breadth_m


def flow_of(stations, **more):
    return Waters(CurrentTable(stations), position=HERE, **more).environment().current


def test_a_table_is_linear_between_its_places_and_times():
    def true(t_s, north_m, east_m):
        return Current(90, 1 + north_m / 4000 + east_m / 8000 + t_s / 3600)

    places = [(north, east) for north in (0, 2000, 4000) for east in (-2000, 2000)]
    stations = [Station(lat_lon(*each), [true(0, *each), true(3600, *each)], [0, 3600]) for each in places]
    assert flow_of(stations)(900, 700, 300).drift_kn == pytest.approx(true(900, 700, 300).drift_kn, abs=1e-3)
    assert flow_of(stations, depart=600.0)(300, 700, 300).drift_kn == pytest.approx(
        true(900, 700, 300).drift_kn, abs=1e-3
    )
    in_line = flow_of(stations[::2])
    assert in_line(0, 1000, 500).drift_kn == pytest.approx(true(0, 1000, -2000).drift_kn, abs=1e-3)


def test_a_plan_beyond_a_table_says_so():
    table = CurrentTable([Station(HERE, [Current(90, 1), Current(90, 2)], [0, 60])])
    warnings = wheelover.plan_turn(OXFORD, **TURN, current=table, position=HERE).warnings
    assert "beyond the places of the table" in warnings[-2] and "outside the times" in warnings[-1]
    with pytest.raises(InputError, match="needs her position"):
        wheelover.plan_turn(OXFORD, **TURN, current=table)
    with pytest.raises(InputError, match="Return a Current"):
        wheelover.plan_turn(OXFORD, **TURN, current=lambda *_: 3)


def test_every_planner_takes_waves():
    waves = Waves(270, 4)
    plan = wheelover.plan_turn(KCS, **TURN, waves=waves)
    track = wheelover.simulate(
        KCS, plan.orders, speed_kn=12, heading_deg=plan.heading_before_deg, duration_s=plan.track.t_s[-1], waves=waves
    )
    assert abs(track.position_m[-1] - plan.track.position_m[-1]) < 1 < 360 - plan.heading_before_deg
    calm, rough = (
        wheelover.plan_stop(KCS, track_deg=270, speed_kn=12, distance_m=7000, waves=each) for each in (None, waves)
    )
    assert rough.braking_distance_m < 0.97 * calm.braking_distance_m
    route = wheelover.plan_route(KCS, route_of([(0, 5000), (60, 9000)]), speed_kn=12, waves=waves)
    assert route.legs[0].heading_deg == pytest.approx(plan.heading_before_deg, abs=0.01)
    evasion = wheelover.plan_avoid(
        KCS, course_deg=0, speed_kn=12, targets=[Target(45, 9000, 270, 12)], cpa_m=1852, waves=waves
    )
    assert evasion.waves == waves and evasion.orders[-1].rudder_deg != 0


def test_a_leg_that_she_cannot_hold_at_one_place_does_not_fit():
    def race(t_s, north_m, east_m):
        return Current(90, 9 * (500 < north_m < 1200))

    plan = wheelover.plan_route(OXFORD, route_of([(0, 6000)]), speed_kn=8, current=race)
    assert not plan.feasible and "cannot hold the leg from waypoint 1" in plan.reason


@pytest.mark.parametrize("depart", ["02:30", "08:45"])
def test_a_route_that_fits_is_not_refused_for_the_hour_of_the_stream(run, depart):
    chart = ["--chart", EXAMPLES / "harbour.geojson", "--tide", EXAMPLES / "tide.csv", "--no-corridor"]
    stream = ["--currents", EXAMPLES / "currents.csv", "--depart", depart]
    turns = run("route elqui", EXAMPLES / "harbour-route.csv", *chart, *stream, "--json").json["turns"]
    assert all(turn["feasible"] and turn["conning"] for turn in turns)


def test_the_linear_models_side_by_side_turn_in_the_plans_own_current():
    plan, still = (wheelover.plan_turn(OXFORD, **TURN, current=each) for each in (lambda *_: Current(90, 3), None))
    same = next(each for each in wheelover.turn_on_each_model(OXFORD, plan) if each.name == plan.model.name)
    assert same.wheel_over_distance_m == pytest.approx(plan.wheel_over_distance_m, abs=0.5)
    assert abs(same.wheel_over_distance_m - still.wheel_over_distance_m) > 20
