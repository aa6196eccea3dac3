import json

import pytest

from wheelover.ship.reading import ship_text

INPUTS = {"from_deg": "030", "to_deg": "090", "speed_kn": "21", "distance_m": "1nm", "corridor": False}
TASK = {"ship": ship_text("oxford"), "task": "turn", "inputs": INPUTS}


def save(client, name="Bend", **changes):
    return client.post("/api/plans", json=TASK | {"name": name} | changes)


def test_a_plan_is_saved_renamed_exported_deleted_and_imported(client):
    place = f"/api/plans/{save(client).json()['id']}"
    assert client.patch(place, json={"name": " <b>Ø</b> "}).json()["name"] == "<b>Ø</b>"
    opened, file = client.get(place).json(), client.get(f"{place}/export").content
    assert {key: opened[key] for key in TASK} == TASK
    client.delete(place)
    assert client.get("/api/plans").json()["plans"] == []
    assert "no saved plan" in client.get(place).json()["error"]
    new = client.post("/api/plans/import", content=file).json()["id"]
    assert client.get(f"/api/plans/{new}").json() == opened | {"id": new}


def test_compare_gives_the_command_lines_numbers(client, run):
    printed = run("turn oxford --from 30 --to 90 --speed 12 --distance 1nm --json --save slow").json
    ids = [client.get("/api/plans").json()["plans"][0]["id"], save(client).json()["id"]]
    compared = client.post("/api/plans/compare", json={"ids": ids}).json()
    assert compared["plans"][0]["result"] == printed
    assert [plan["differences"] for plan in compared["plans"]] == [[], []]
    assert ["Speed", "12.0 kn", "21.0 kn"] in compared["rows"]
    assert client.post("/api/plans/compare", json={"ids": ids * 3}).json()["field"] == "ids"


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"name": " "}, "name"),
        ({"name": "n" * 201}, "name"),
        ({"name": "a\x1b"}, "name"),
        ({"ship": "oxford"}, "ship"),
        ({"inputs": INPUTS | {"speed_kn": "fast"}}, "speed_kn"),
    ],
)
def test_a_bad_field_is_named_and_nothing_is_kept(client, changes, field):
    answer = save(client, **changes)
    assert (answer.status_code, answer.json()["field"]) == (422, field)
    assert client.get("/api/plans").json()["plans"] == []


def test_an_import_is_checked_and_gets_no_way_round_the_limits(client):
    document = client.get(f"/api/plans/{save(client).json()['id']}/export").json()
    assert "its ship" in client.post("/api/plans/import", content=json.dumps(document | {"ship": "?"})).json()["error"]
    large = document | {"inputs": INPUTS | {"corridor": True, "members": "5000"}}
    plan_id = client.post("/api/plans/import", json=large).json()["id"]
    assert (
        "“Bend” cannot be shown: members" in client.post("/api/plans/compare", json={"ids": [plan_id]}).json()["error"]
    )
