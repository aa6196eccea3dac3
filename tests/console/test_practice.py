import base64
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import wheelover
from wheelover.console.practice import MOST_EXERCISES
from wheelover.models.carried import fly_in
from wheelover.models.environment import Environment
from wheelover.models.orders import Order, State
from wheelover.planning.practice.exercise import Exercise
from wheelover.planning.practice.lesson import lesson_of
from wheelover.planning.practice.simulator import Simulator
from wheelover.planning.swept import breadth_m
from wheelover.ship.reading import ship_text

OXFORD = {"ship": ship_text("oxford")}
TURN = {"task": "turn", "inputs": {"from_deg": "030", "to_deg": "090", "speed_kn": "21", "distance_m": "1000m"}}
ROUTE = "name,lat,lon,xtd\nA,50,1,\nElbow,50.012,1,0.1\nC,50.022,1.02,0.1\n"


class Student:
    def __init__(self, client, path="", **asked):
        self.client, self.ship = client, {"ship": asked.get("ship", OXFORD["ship"])}
        self.begun = client.post(f"/api/practice{path}", json=self.ship | asked).json()
        self.url = f"/api/practice/{self.begun['practice']}"

    def con(self, **orders):
        return self.client.post(self.url, json=orders).json()

    def look(self):
        return self.client.post("/api/live", json=self.ship | {"practice": self.begun["practice"]}).json()

    def debrief(self, part="result"):
        return self.client.get(f"{self.url}/debrief").json()[part]


@pytest.mark.parametrize(
    ("name", "orders"),
    [
        ("oxford", [Order(5, 10), Order(60, -10), Order(75, 0), Order(900, 10), Order(930, 0)]),
        ("mariner", [Order(0, heading_deg=0), Order(5, 15), Order(60, heading_deg=70), Order(100, speed_kn=8)]),
        ("kcs", [Order(0, heading_deg=0), Order(5, 15), Order(60, heading_deg=70), Order(100, speed_kn=8)]),
        ("kvlcc2", [Order(0, 0), Order(5, 15), Order(130, -10), Order(200, 0), Order(300, engine="astern")]),
    ],
)
def test_sailed_a_step_at_a_time_she_goes_where_one_flight_takes_her(name, orders):
    model, weather = wheelover.make_model(name), Environment(wheelover.Current(90, 1))
    ship, due = Simulator(model, weather, State(12)), {each.t_s: each for each in orders}
    for t_s in range(1000):
        if t_s in due:
            ship.give(due[t_s])
        ship.step()
    whole = model.fly(orders, State(12), np.array([0.0, 1000.0]), weather)
    assert abs(ship.now.position_m - whole.position_m[-1]) < 5
    assert ship.now.state.heading_deg == pytest.approx(whole.heading_deg[-1], abs=0.3)


def test_a_model_that_answers_only_the_rudder_is_steered_to_a_course():
    ship = Simulator(wheelover.make_model("oxford"), Environment(), State(15, 350))
    ship.give(Order(0, heading_deg=40))
    headings = np.array([(ship.step().state.heading_deg + 180) % 360 - 180 for _ in range(240)])
    assert headings.max() < 42
    assert headings[-1] == pytest.approx(40, abs=0.3)


def test_a_student_who_gives_the_plans_orders_keeps_to_its_track(client):
    student, now_s = Student(client, **TURN), 0
    steps = client.post("/api/plan", json=OXFORD | TURN).json()["result"]["conning"]
    for step in steps:
        now_s = student.con(skip_s=round(step["t_s"]) - now_s)["t_s"]
        if step is steps[0]:
            assert student.look()["guidance"]["words"] == step["words"]
        student.con(**{"rudder_deg": step["rudder_deg"]} if "rudder_deg" in step else {"course_deg": 90})
    student.con(skip_s=600)
    assert student.look()["guidance"] == {"suspended": "She has reached the end of the plan."}
    found = student.debrief()
    assert abs(found["off_track_m"]) < 15
    assert [abs(each["late_s"]) < 1.5 for each in found["orders"]] == [True] * len(steps)
    assert "over" in student.con(rudder_deg=5)["error"]


def test_a_late_wheel_over_is_warned_of_and_measured(client):
    student = Student(client, **TURN)
    due_s = student.look()["guidance"]["next_turn"]["to_go_s"]
    late_s = student.con(skip_s=round(due_s) + 30)["t_s"] - due_s
    assert student.look()["guidance"]["can_make_turn"] is False
    student.con(rudder_deg=5)
    student.con(rudder_deg=20, skip_s=30)
    found = student.debrief()
    first = found["orders"][0]
    assert (first["planned"]["words"], first["given"]["words"]) == ("Starboard ten", "Starboard twenty")
    assert first["given"]["t_s"] - first["planned"]["t_s"] == pytest.approx(late_s, abs=1)
    assert first["late_s"] == pytest.approx(late_s, rel=0.2)
    assert (found["off_track_m"] < -50, found["most_orders_a_minute"]) == (True, 1)


def test_holding_on_in_an_encounter_gives_the_closed_form_approach(client):
    inputs = {"course_deg": "0", "speed_kn": "15", "cpa_m": "5cbl", "targets": ["010/2nm/180/15/Aurora"]}
    student = Student(client, task="avoid", inputs=inputs)
    assert student.look()["targets"][0]["range_m"] == pytest.approx(3704)
    student.con(skip_s=300)
    (approach,) = student.debrief()["approaches"]
    assert approach["cpa_m"] == pytest.approx(3704 * np.sin(np.radians(10)), abs=1)
    assert (approach["name"], approach["planned_cpa_m"] > 920, approach["closing"]) == ("Aurora", True, False)
    assert student.debrief("verdict")["line"].startswith("Aurora came within 643 m")


def test_a_route_is_pictured_as_a_feed_would_have_it_and_its_limits_are_debriefed(client):
    file = {"name": "route.csv", "data": base64.b64encode(ROUTE.encode()).decode()}
    student = Student(client, "/route", file=file, speed_kn="15")
    now = student.look()
    assert (now["own"]["lat_deg"], now["route"]["turn"]["name"], now["guidance"]["course_deg"]) == (50, "Elbow", 0)
    student.con(skip_s=30)
    assert student.debrief()["room_m"] == pytest.approx(185.2 - breadth_m(wheelover.load_ship("oxford")) / 2, abs=1)
    student.con(skip_s=220)
    found = student.debrief()
    assert (found["room_m"] < 0, found["side"], found["orders"][0]["given"]) == (True, "port", None)
    verdict = student.debrief("verdict")
    assert (verdict["tone"], "port limit" in verdict["line"], "not given" in verdict["detail"]) == ("bad", True, True)


def test_bad_orders_are_refused_and_only_so_many_exercises_are_kept(client):
    student = Student(client, **TURN)
    for orders in ({"rudder_deg": 80}, {"course_deg": 400}, {"engine": "Full astern"}, {"pace": 1000}):
        assert student.con(**orders)["field"] == next(iter(orders))
    assert student.look()["practice"]["t_s"] == 0
    for _ in range(MOST_EXERCISES):
        Student(client, **TURN)
    assert "no longer kept" in student.look()["error"]


@pytest.mark.parametrize("name", ["oxford", "kcs"])
def test_she_sails_a_current_that_varies_as_one_flight_does(name):
    def sheared(t_s, north_m, east_m):
        return wheelover.Current(90, min(abs(north_m) / 1000 + t_s / 1000, 3))

    model, orders = wheelover.make_model(name), [Order(0, 0), Order(100, 10), Order(130, 0)]
    ship, start = Simulator(model, Environment(sheared), State(12)), State(12)
    for t_s in range(300):
        for order in (each for each in orders if each.t_s == t_s):
            ship.give(order)
        ship.step()
    whole = fly_in(model, orders, start, np.array([0.0, 299.0, 300.0]), Environment(sheared)).position_m
    assert abs(ship.now.position_m - whole[-1]) < 5
    assert abs(ship.now.ground_ms - (whole[-1] - whole[-2])) < 0.05


def test_on_a_chart_she_sails_in_the_depth_of_each_turn():
    examples = Path(__file__).parents[2] / "examples"
    ship, route = wheelover.load_ship("elqui"), wheelover.read_route(examples / "harbour-route.csv")
    route = replace(route, waypoints=[replace(each, current=wheelover.Current(90, 0.3)) for each in route.waypoints])
    chart = wheelover.read_chart(examples / "harbour.geojson")
    plan = wheelover.plan_route(ship, route, chart=chart, tide=2.8, corridor=False)
    exercise = Exercise(lesson_of(ship, plan))
    for turn in plan.turns:
        while exercise.ship.now.t_s < turn.start_s:
            exercise.step()
        assert exercise.ship.environment.depth_m == turn.depth_m is not None
        exercise.steer(turn.conning[-1].heading_deg)
