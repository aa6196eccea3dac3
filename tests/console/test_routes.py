import base64
import io
import math
import zipfile
from pathlib import Path

import pytest

from wheelover.formats.routes.writing import _WRITERS
from wheelover.ship.reading import ship_text

ROUTE = Path(__file__).parents[2] / "examples" / "route.csv"


def task(data=None, name="route.csv", **more):
    file = {"name": name, "data": base64.b64encode(data or ROUTE.read_bytes()).decode()}
    return {"ship": ship_text("oxford"), "file": file, "speed_kn": "15"} | more


def test_the_numbers_are_the_command_lines(client, run):
    answer = client.post("/api/route", json=task(current="090/1", rudder_deg="10")).json()
    assert answer["result"] == run("route oxford --speed 15 --current 090/1 --rudder 10 --json", ROUTE).json


def test_a_download_says_what_its_format_could_not_hold(client):
    said = {each: client.post("/api/route/file", json=task(format=each)).headers for each in ("gpx", "rtz")}
    assert "GPX cannot hold" in said["gpx"]["Wheelover-Warnings"]
    assert said["rtz"]["Wheelover-Warnings"] == "[]"


def test_every_file_is_the_command_lines(client, run, tmp_path):
    formats = client.get("/api/route/limits").json()["formats"]
    assert {f".{each}" for each in formats} == set(_WRITERS)
    run("route oxford --speed 15", ROUTE, *(f"--out=route-planned.{each}" for each in formats))
    for each in formats:
        ours = client.post("/api/route/file", json=task(format=each)).content
        theirs = (tmp_path / f"route-planned.{each}").read_bytes()
        if each == "rtzp":
            ours, theirs = (zipfile.ZipFile(io.BytesIO(data)).read("route-planned.rtz") for data in (ours, theirs))
        if each == "pdf":
            ours, theirs = (data.split(b"/CreationDate")[0] for data in (ours, theirs))
        assert ours == theirs
    packed = (tmp_path / "route-planned.rtzp").read_bytes()
    assert len(client.post("/api/route", json=task(packed, "again.rtzp")).json()["result"]["turns"]) == 4


def test_the_drawing_is_to_scale_across_the_date_line(client):
    answer = client.post("/api/route", json=task(b"lat,lon\n40,179.95\n40,-179.98\n40.05,-179.95\n")).json()
    result, drawing = answer["result"], answer["drawing"]
    for leg, points in zip(result["legs"], drawing["legs"], strict=True):
        assert math.dist(points[0], points[-1]) == pytest.approx(leg["distance_m"], rel=1e-3)
    before_m = result["turns"][0]["conned"]["wheel_over_distance_m"]
    assert drawing["turns"][0]["track"][0] == pytest.approx([0, -before_m], abs=0.5)
    assert math.dist(drawing["tracks"][0][0], drawing["legs"][0][-1]) == pytest.approx(before_m, abs=1)


def test_a_reversal_is_drawn_and_flagged(client):
    answer = client.post("/api/route", json=task(b"lat,lon\n40,5\n40.1,5\n40,5\n")).json()
    assert not answer["result"]["feasible"]
    assert answer["drawing"]["turns"][0]["words"][-1].startswith("CANNOT BE DONE.")


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"speed_kn": "brisk"}, "speed_kn", "not a number"),
        ({"speed_kn": ""}, "speed_kn", "speed"),
        ({"data": b"<html/>", "name": "../../x.rtz"}, "file", "x.rtz is XML"),
        ({"data": b"lat,lon\n" + b"".join(b"%.2f,5\n" % (i / 10) for i in range(201))}, "file", "limit of 200"),
    ],
)
def test_a_refusal_names_its_field_and_no_folder(client, change, field, words):
    refusal = client.post("/api/route", json=task(**change)).json()
    assert refusal["field"] == field
    assert words in refusal["error"]
    assert "wheelover-" not in refusal["error"]
