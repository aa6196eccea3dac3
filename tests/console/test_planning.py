import pytest
from hypothesis import given
from hypothesis import strategies as st

from wheelover.errors import InputError
from wheelover.questions.tasks import TASKS
from wheelover.ship.reading import ship_text

TURN = {"from_deg": "350", "to_deg": "080", "speed_kn": "21", "distance_m": "2nm", "current": "090/1,5"}
AVOID = {"course_deg": "0", "speed_kn": "15", "cpa_m": "1nm", "targets": ["045/5nm/270/15"]}
STOP = {"track_deg": "0", "speed_kn": "12", "distance_m": "3nm", "current": "090/1"}


def task(ship, name, inputs, **more):
    return {"ship": ship_text(ship), "task": name, "inputs": inputs, **more}


@pytest.mark.parametrize(
    ("body", "line"),
    [
        (task("oxford", "turn", TURN), "turn oxford --from 350 --to 080 --speed 21 --distance 2nm --current 090/1,5"),
        (
            task("oxford", "turn", TURN | {"distance_m": "90m", "current": ""}),
            "turn oxford --from 350 --to 080 --speed 21 --distance 90m",
        ),
        (task("oxford", "avoid", AVOID), "avoid oxford --course 0 --speed 15 --cpa 1nm --target 045/5nm/270/15"),
        (
            task("kvlcc2", "stop", STOP | {"order_doubt_s": "5"}),
            "stop kvlcc2 --track 0 --speed 12 --distance 3nm --current 090/1 --order-doubt 5",
        ),
    ],
)
def test_the_numbers_and_words_are_the_command_lines(client, run, body, line):
    answer = client.post("/api/plan", json=body).json()
    assert answer["result"] == run(f"{line} --json").json
    assert {block for block in answer["blocks"] if isinstance(block, str)} <= set(run(line).out.splitlines())


def test_a_page_is_sent_the_same_plan_with_only_the_channels_that_it_shows(client):
    body = task("cruise-ship", "avoid", AVOID | {"corridor": False})
    whole, brief = (client.post("/api/plan", json=body | more).json() for more in ({}, {"channels": "bridge"}))
    for place in (lambda plan: plan, lambda plan: plan["conned"], lambda plan: plan["return_to_track"]):
        every, few = (place(each["result"]).pop("track") for each in (whole, brief))
        assert "voltage_pu" in every.keys() - few.keys()
        assert {"north_m", "rate_deg_s", "rpm"} <= few.keys()
        assert few == {name: every[name] for name in few}
    assert brief["result"]["targets"] == whole["result"]["targets"]
    assert brief | {"result": None} == whole | {"result": None}


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"cpa_m": "1"}, "cpa_m"),
        ({"speed_kn": " "}, "speed_kn"),
        ({"speed_kn": "900"}, "speed_kn"),
        ({"speed_kn": 15}, "speed_kn"),
        ({"targets": ["045/5nm/270/15", "1/2"]}, "targets[1]"),
        ({"targets": ["045/5nm/270/15"] * 201}, "targets"),
        ({"members": "1001"}, "members"),
        ({"current_doubt_kn": "-1"}, "current_doubt_kn"),
        ({"corridor": "yes"}, "corridor"),
    ],
)
def test_a_refusal_names_the_field_that_was_typed(client, change, field):
    response = client.post("/api/plan", json=task("oxford", "avoid", AVOID | change))
    assert (response.status_code, response.json()["field"]) == (422, field)


def test_a_ship_is_never_read_from_a_path(client, tmp_path):
    (tmp_path / "mine.toml").write_text(ship_text("oxford"))
    response = client.post("/api/ships/check", json={"ship": str(tmp_path / "mine.toml")})
    assert (response.status_code, response.json()["field"]) == (422, "ship")


def test_a_student_who_gives_the_plans_orders_ends_where_the_plan_does(client):
    plan = client.post("/api/plan", json=task("oxford", "turn", TURN)).json()["result"]
    flight = {
        "heading_deg": plan["track"]["heading_deg"][0],
        "duration_s": plan["track"]["t_s"][-1],
        "orders": plan["orders"],
    }
    flown = client.post("/api/fly", json=task("oxford", "turn", TURN, **flight)).json()
    for axis in ("north_m", "east_m"):
        assert flown["track"][axis][-1] == pytest.approx(plan["track"][axis][-1], abs=0.5)
    assert flown["telegraph"] == []


def test_every_telegraph_order_offered_can_be_rung_and_a_flight_has_a_limit(client):
    body = task("uelen", "stop", STOP, heading_deg=0, duration_s=200, orders=[])
    speeds = {}
    for order in client.post("/api/fly", json=body).json()["telegraph"]:
        speeds[order] = client.post("/api/fly", json=body | {"orders": [{"t_s": 0, "engine": order}]}).json()["track"][
            "speed_kn"
        ][-1]
    assert speeds["astern"] < speeds["stop"] < speeds["ahead"] == pytest.approx(12, abs=0.1)
    assert client.post("/api/fly", json=body | {"duration_s": 1e6}).json()["field"] == "duration_s"


def test_every_route_is_described(client):
    paths = client.get("/openapi.json").json()["paths"]
    assert {"/api/plan", "/api/fly", "/api/ships"} <= set(paths)
    assert all(operation.get("description") for path in paths.values() for operation in path.values())


@given(
    st.dictionaries(
        st.sampled_from([*AVOID, "seed", "wind", "at_edge", "x"]),
        st.text("019./-nme ", max_size=9) | st.booleans(),
        max_size=2,
    )
)
def test_any_typing_gives_arguments_or_one_refusal(change):
    try:
        assert TASKS["avoid"].arguments(AVOID | change)["targets"]
    except InputError as error:
        assert error.field in change or "x" in change
