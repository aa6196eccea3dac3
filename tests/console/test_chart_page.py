import json

import pytest
from playwright.sync_api import expect

import wheelover
from tests.console.test_waters import EXAMPLES, HARBOUR, ROUTE, TIDE
from tests.support.console import serving

COLOUR = (
    "canvas => [...canvas.getContext('2d').getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data].slice(0, 3)"
)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """It has a feed, a route, and a chart with 8 m of water all round that route."""
    tmp_path = tmp_path_factory.mktemp("home")
    route = wheelover.read_route(EXAMPLES / "route.csv").waypoints
    west, east = (pick(each.lon_deg for each in route) + by for pick, by in ((min, -0.1), (max, 0.1)))
    south, north = (pick(each.lat_deg for each in route) + by for pick, by in ((min, -0.1), (max, 0.1)))
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    bank = {"type": "Feature", "properties": {"depth": 8}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
    (tmp_path / "bank.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [bank]}))
    given = "--nmea", EXAMPLES / "passage.nmea", "--route", EXAMPLES / "route.csv", "--chart", tmp_path / "bank.geojson"
    with serving(tmp_path, *given) as server:
        yield server


def test_a_waypoint_is_dragged_onto_a_shoal(server, visit, tmp_path):
    (tmp_path / "harbour.geojson").write_text(HARBOUR.read_text("utf-8").replace("No. ", "<i>No. "))
    page = visit(f"{server.url}#route")
    verdict, canvas = page.locator("[aria-busy=false] .verdict"), page.locator(".chart canvas[data-ready=true]")
    page.locator("input[type=file]").first.set_input_files(ROUTE)
    page.select_option("[name=ship]", "elqui")
    page.locator("[data-opens=tide]").set_input_files(TIDE)
    page.locator("[data-opens=chart]").set_input_files(tmp_path / "harbour.geojson")
    expect(verdict).to_contain_text("CLEAR on the chart")
    expect(page.locator(".windows [aria-pressed=true]")).to_contain_text("00:00 to")
    page.locator(".profile svg").hover(position={"x": 60, "y": 60})
    expect(page.locator(".profile .reading")).to_contain_text("charted 20.0 to")

    bend = page.locator("[data-handle=waypoint-3]")
    bend.hover()
    grip = bend.bounding_box()
    page.mouse.down()
    page.mouse.move(grip["x"] + grip["width"] / 2 + 25, grip["y"] + grip["height"] / 2 + 5)
    page.mouse.up()
    expect(verdict).to_contain_text("UNSAFE on the chart")
    expect(verdict).not_to_contain_text("Every turn fits")
    assert bend.bounding_box()["x"] == pytest.approx(grip["x"] + 25, abs=1.5)
    expect(page.locator(".findings")).to_contain_text("<i>No. ")

    page.locator(".findings button").first.click()
    assert canvas.evaluate(COLOUR) == [0x9C, 0xC8, 0xEA]
    page.get_by_role("button", name="Night").click()
    assert canvas.evaluate(COLOUR) == [0x14, 0x32, 0x4E]


def test_a_route_that_is_followed_live_says_that_it_is_unsafe(server, visit):
    page = visit(f"{server.url}#live")
    expect(page.locator(".verdict.order")).to_contain_text("UNSAFE on the chart")
    expect(page.locator(".chart canvas[data-ready=true]")).to_be_visible()
