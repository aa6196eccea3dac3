import base64
from dataclasses import replace

import numpy as np
import pytest

import wheelover
from tests.support.live import ORIGIN, ais, eventually, fix, helm, packed, run_from
from tests.support.nmea import KNOT
from wheelover import make_model
from wheelover.console.live import MOST_SHOWN_TARGETS, Live
from wheelover.formats.nmea.feed import open_feed
from wheelover.models.orders import State
from wheelover.planning.guidance.lookahead import Motion, predict
from wheelover.planning.route.progress import Progress
from wheelover.planning.route.route import Route, Waypoint
from wheelover.ship.reading import ship_text

OXFORD = {"ship": ship_text("oxford")}
RATE_DEG_S = 0.5
# With no lag and no loss of speed she turns on a circle.
CIRCLER = f"""format = 1
name = "Circler"
length_m = 100
[[conditions.loaded.turning]]
rudder_deg = 10
speed_kn = 12
rate_deg_s = {RATE_DEG_S}
speed_ratio = 1.0
"""


def upload(text):
    return {"name": "route.csv", "data": base64.b64encode(text.encode()).decode()}


@pytest.fixture
def hear(client, tmp_path):
    def hear(*lines):
        (tmp_path / "log.nmea").write_bytes(packed(lines))
        with open_feed(str(tmp_path / "log.nmea")) as feed:
            eventually(feed.snapshot, lambda now: now.link == "ended")
        client.app.state.live = Live(feed)

    return hear


def test_there_is_no_feed_unless_the_command_line_names_one(client):
    assert client.post("/api/live", json=OXFORD).json() == {"source": None}
    assert client.post("/api/live", json=OXFORD | {"nmea": "log.nmea"}).status_code == 422
    assert "--nmea" in client.post("/api/route/live", json=OXFORD).json()["error"]


def test_the_countdown_is_the_closed_form(client, hear):
    corner = run_from(ORIGIN, 0, 5000)
    rows = "".join(f"{lat},{lon}\n" for lat, lon in (ORIGIN, corner, (corner[0], 3.2)))
    hear(fix(place=run_from(run_from(ORIGIN, 0, 1000), 90, 50), course_deg=20), *helm())
    made = client.post("/api/route/live", json={"ship": CIRCLER, "route": upload(f"Latitude,Longitude\n{rows}")}).json()
    assert "plan" in made, made
    route = client.post("/api/live", json={"ship": CIRCLER, "plan": made["plan"]}).json()["route"]
    to_go_m = 4000 - 12 * KNOT / np.radians(RATE_DEG_S) * np.tan(np.pi / 4)
    assert route["to_go_m"] == pytest.approx(to_go_m, abs=1)
    assert route["to_go_s"] == pytest.approx(to_go_m / (12 * KNOT * np.cos(np.radians(20))), abs=0.2)
    assert (route["cross_track_m"], route["turn"]["to_deg"]) == pytest.approx((50, 90), abs=0.1)
    refused = client.post("/api/route/live", json=OXFORD | {"route": upload("nothing")}).json()
    assert (refused["field"], "wheelover-" in refused["error"]) == ("route", False)


def test_the_countdown_on_a_route_that_crosses_itself_at_the_date_line():
    places = [(0, 179.95), (0, -179.95), (0.05, -179.95), (0.05, 180), (-0.05, 180), (-0.05, 179.95)]
    plan = wheelover.plan_route(wheelover.load_ship("oxford"), Route([Waypoint(*each) for each in places]), speed_kn=12)
    count = Progress(plan).countdown
    assert [count(0, 180, velocity).turn.waypoint for velocity in (6j, -6)] == [2, 5]
    late = count(0, -179.9505, 6j)
    assert (late.passed.waypoint, late.turn.waypoint) == (2, 3)
    assert late.passed_m == pytest.approx(plan.turns[0].wheel_over_distance_m - 55.66, abs=0.1)
    assert count(0, 179.97, 0j).to_go_s is None
    assert count(-0.05, 179.96, -6j).turn is None
    assert "from the route" in count(1, 180, 6j).warnings[0]


def test_closest_approach_and_the_limit_of_targets(client, hear):
    far = [ais(200000100 + n, run_from(ORIGIN, n, 9000), 0, 0)[0] for n in range(MOST_SHOWN_TARGETS + 4)]
    hear(fix(), *ais(200000001, run_from(ORIGIN, 0, 2000), 90, 12, "CROSSER"), *far)
    now = client.post("/api/live", json=OXFORD).json()
    first = now["targets"][0]
    assert (first["name"], len(now["targets"]), now["targets_not_shown"]) == ("CROSSER", MOST_SHOWN_TARGETS, 5)
    assert (first["cpa_m"], first["tcpa_s"]) == pytest.approx((2000 / 2**0.5, 1000 / (12 * KNOT)), rel=1e-3)


@pytest.mark.parametrize(
    ("change", "reason"),
    [({"rudder_deg": None}, "no rudder angle"), ({"rudder_deg": 70}, "beyond"), ({"water_speed_kn": 0}, "headway")],
)
def test_without_what_the_model_needs_she_keeps_her_rate_of_turn(change, reason):
    found = predict(wheelover.load_ship("oxford").loading(None), replace(Motion(0, 12, 0, -0.5, -10), **change), 180)
    radius_m = 12 * KNOT / np.radians(0.5)
    assert (found.north_m[-1], found.east_m[-1], found.heading_deg[-1]) == pytest.approx((radius_m, -radius_m, 270))
    assert found.model is None
    assert "present rate of turn" in found.words
    assert reason in found.words


def test_the_page_shows_a_wild_reading_but_does_not_predict_from_it(client, tmp_path):
    steady = [line for t_s in range(12) for line in (fix(t_s, run_from(ORIGIN, 0, 12 * KNOT * t_s)), *helm())]
    (tmp_path / "log.nmea").write_bytes(packed([*steady[:-3], *helm(0, 40, 15)]))
    with open_feed(str(tmp_path / "log.nmea"), 1000) as feed:
        eventually(feed.snapshot, lambda now: now.link == "ended")
    client.app.state.live = Live(feed)
    now = client.post("/api/live", json=OXFORD).json()
    assert now["own"]["rudder_deg"] == 15
    assert (now["prediction"]["north_m"][-1], now["prediction"]["east_m"][-1]) == pytest.approx((2160 * KNOT, 0), abs=2)


def misses_in_a_turn(name, at_s, current_ms=0.8):
    """How far out the model and the rate of turn are after two minutes in a current, as shares of her run."""
    loading, t_s = wheelover.load_ship(name).loading(None), np.array([0, at_s, at_s + 0.01, at_s + 120])
    track = make_model(loading).fly([wheelover.Order(0, 15)], State(12), t_s)
    ground = track.position_m + current_ms * t_s
    velocity = (ground[2] - ground[1]) / 0.01
    read = track.heading_deg[1], track.rate_deg_s[1], track.rudder_deg[1], track.speed_kn[1]
    motion = Motion(np.angle(velocity, deg=True), abs(velocity) / KNOT, *read)
    by_model, by_rate = (predict(loading, each, 120) for each in (motion, replace(motion, rudder_deg=None)))
    misses = [abs(complex(each.north_m[-1], each.east_m[-1]) - (ground[3] - ground[1])) for each in (by_model, by_rate)]
    assert by_model.model
    return np.array(misses) / abs(ground[3] - ground[1])


@pytest.mark.parametrize("name", ["oxford", "kvlcc2"])
def test_early_in_a_turn_the_model_foretells_it_better_than_the_rate_of_turn(name):
    by_model, by_rate = misses_in_a_turn(name, 15)
    assert by_model < by_rate / 2


@pytest.mark.parametrize(
    ("name", "at_s", "current_ms"), [("kvlcc2", 15, 0.8), ("oxford", 15, 0.8), ("oxford", 900, 0), ("oxford", 900, 0.8)]
)
def test_the_prediction_follows_the_turn_and_does_not_lose_her_speed_twice(name, at_s, current_ms):
    assert misses_in_a_turn(name, at_s, current_ms)[0] < 0.05


def test_the_advice_is_what_avoid_gives_for_the_same_feed_and_stops_when_that_is_stale(client, tmp_path):
    lines = [
        fix(),
        *ais(200000001, run_from(ORIGIN, 45, 5000), 270, 12),
        *ais(972000001, run_from(ORIGIN, 200, 900), 0, 0),
    ]
    (tmp_path / "log.nmea").write_bytes(packed([*lines, fix(50)]))
    (tmp_path / "now.nmea").write_bytes(packed(lines))
    asked = wheelover.read_traffic(tmp_path / "now.nmea").for_avoid()
    plan = wheelover.plan_avoid("oxford", cpa_m=700, restricted_visibility=True, **asked)
    with open_feed(str(tmp_path / "log.nmea"), 0.01) as feed:
        eventually(feed.snapshot, lambda now: now.lines == len(lines))
        client.app.state.live = Live(feed)
        advice = client.post("/api/live/advice", json=OXFORD | {"cpa_m": 700, "restricted_visibility": True}).json()
        picture = client.post("/api/live", json=OXFORD).json()
    assert advice["headline"].startswith("DISTRESS BEACON: man overboard")
    assert [each["course_deg"] for each in advice["options"]] == [each.course_deg for each in plan.options]
    assert advice["blocks"][-1]["rows"] == [["MMSI 200000001", "crossing", "give way (rule 19)"]]
    assert (picture["targets"][0]["dangerous"], len(picture["beacons"])) == (True, 1)
    assert client.post("/api/live/advice", json=OXFORD).json() == {"suspended": "The feed has ended."}
