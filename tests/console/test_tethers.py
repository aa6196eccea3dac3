import base64

import pytest


def typed(value):
    """As a form sends it: every value as text."""
    if isinstance(value, dict):
        return {key: typed(part) for key, part in value.items() if key != "format"}
    return [typed(part) for part in value] if isinstance(value, list) else str(value)


@pytest.fixture
def rig(client):
    return typed(client.get("/api/tether/examples").json()["two-links"])


def opened(client, data):
    return client.post("/api/tether/open", json={"file": {"name": "a.toml", "data": base64.b64encode(data).decode()}})


@pytest.mark.parametrize("catenary", [False, True])
def test_the_numbers_are_the_command_lines(client, run, rig, catenary):
    answer = client.post("/api/tether", json={"rig": rig, "catenary": catenary}).json()
    assert answer["result"] == run("tether two-links --json" + " --catenary" * catenary).json


def test_the_design_answers_are_the_command_lines(client, run):
    rig = client.get("/api/tether/examples").json()["one-link"]
    answer = client.post("/api/tether/design", json={"rig": rig}).json()
    assert answer["result"] == run("tether one-link --design --json").json
    assert answer["picture"].startswith("data:image/png")


def test_a_downloaded_rig_runs_and_opens_the_same(client, run, rig, tmp_path):
    rig |= {"name": 'A "<b>" 12', "speed_ms": "0,8", "water_depth_m": " "}
    rig["current"] = [{"depth_m": "0", "speed_ms": "0.3", "set_deg": "90"}]
    text = client.post("/api/tether/file", json={"rig": rig}).json()["text"]
    (tmp_path / "rig.toml").write_text(text)
    answer = client.post("/api/tether", json={"rig": rig}).json()
    assert answer["result"] == run("tether rig.toml --json").json
    assert answer["result"]["speed_ms"] == 0.8
    assert opened(client, text.encode("utf-16")).json() == answer["rig"]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        (lambda rig: rig.update(speed_ms="fast"), "speed_ms"),
        (lambda rig: rig.update(speed_ms=""), "speed_ms"),
        (lambda rig: rig["cables"][1].update(length_m="-3"), "cables[2].length_m"),
        (lambda rig: rig.update(cables=rig["cables"][:1]), "cables[1].length_m"),
        (lambda rig: rig["cables"][0]["body"].update(volume_m3=""), "cables[1].body"),
        (lambda rig: rig["cables"][1].update(body={"position_m": ["1", "2", "3"]}), "cables[2].body"),
        (lambda rig: rig["vehicle"].update(position_m=["0", "", "9"]), "vehicle.position_m[2]"),
        (lambda rig: rig["vehicle"].update(position_m=["0", "0", "-9"]), "vehicle"),
        (lambda rig: rig.update(current=[{"depth_m": 5, "speed_ms": 1, "set_deg": 0}] * 2), "current"),
        (lambda rig: rig.update(vehicle=[[[[[[[1]]]]]]]), None),
    ],
)
def test_a_refusal_names_its_field(client, rig, change, field):
    change(rig)
    response = client.post("/api/tether", json={"rig": rig})
    assert (response.status_code, response.json()["field"]) == (422, field)


def test_the_name_of_a_rig_is_not_a_rig(client):
    assert client.post("/api/tether", json={"rig": "one-link"}).status_code == 422
    assert opened(client, b"one-link").json()["error"].startswith("a.toml: line 1")


def test_design_has_a_limit_of_cables(client, rig):
    rig["cables"] *= 3
    assert "up to 5 cables" in client.post("/api/tether/design", json={"rig": rig}).json()["error"]
