"""A ship whose screw turns at one speed, and whose telegraph sets its pitch."""

import numpy as np
import pytest

import wheelover
from tests.support.propulsion import carded
from wheelover import Order
from wheelover.models.forces.model import ForceModel
from wheelover.models.orders import State

LEVERS = {"full ahead": (1.0, 14.2), "half ahead": (0.65, 10.0), "slow ahead": (0.4, 6.5)}
TIMES_S = np.linspace(0, 400, 401)


def by_pitch(count=1):
    telegraph = [
        {"order": name, "rpm": 110, "pitch": pitch, "speed_kn": {"loaded": speed_kn}}
        for name, (pitch, speed_kn) in LEVERS.items()
    ]
    return carded(propeller={"controllable": True, "count": count}, telegraph=telegraph)


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize("rung", ["full astern", "stop", "full ahead"])
@pytest.mark.parametrize("under", ["half ahead", "slow ahead"])
def test_she_answers_as_from_the_setting_on_her_card(under, rung, count):
    model, (pitch, speed_kn) = ForceModel(by_pitch(count).loading("loaded")), LEVERS[under]
    orders = [Order(0, heading_deg=0), Order(30, engine=rung)]
    as_on_her_card = model.fly(orders, State(speed_kn, rpm=110, pitch=pitch), TIMES_S)
    for start in (State(speed_kn), State(speed_kn, rpm=model.rpm_for(speed_kn))):
        assert model.fly(orders, start, TIMES_S).surge_ms == pytest.approx(as_on_her_card.surge_ms, abs=0.005)


@pytest.mark.parametrize("speed_kn", [3, 6.5, 8, 12])
def test_she_gains_no_speed_on_an_order_astern_and_her_thrust_does_not_step(speed_kn):
    model = ForceModel(by_pitch().loading("loaded"))
    run = model.fly([Order(30, engine="full astern")], State(speed_kn), np.append(TIMES_S[:30], 30.001 + TIMES_S[:60]))
    assert run.speed_kn.max() < speed_kn + 0.01
    assert run.thrust_n[30] == pytest.approx(run.thrust_n[29], rel=0.01)


def test_ringing_the_order_that_she_is_under_changes_nothing():
    run = ForceModel(by_pitch().loading("loaded")).fly([Order(30, engine="slow ahead")], State(6.5), TIMES_S)
    assert run.speed_kn == pytest.approx(6.5, abs=0.02)


def test_a_plan_and_a_table_stop_her_in_the_same_distance():
    ship = by_pitch()
    table = wheelover.speed_table(ship, "crash-stop", from_kn=6.5, condition="loaded")
    plan = wheelover.plan_stop(ship, track_deg=0, speed_kn=6.5, distance_m=3000, condition="loaded")
    assert plan.through_water_m == pytest.approx(table.distance_m, rel=0.01)
