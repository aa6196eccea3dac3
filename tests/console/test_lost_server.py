"""Pages whose requests are overtaken, and pages that lose their server."""

from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.console.test_plan_page import box, press, settled
from tests.console.test_walk import go
from tests.console.test_waters import HARBOUR, ROUTE
from tests.support.console import NO_TRIALS, TABLET, serving

# Every answer to a plan comes this late, unless it is aborted.
DELAY = """(ms) => {
  const real = fetch;
  window.drawn = 0;
  addEventListener("planned", () => drawn++);
  window.fetch = (path, options) => new Promise((then) => setTimeout(then, ms)).then(() => real(path, options));
}"""


def test_a_newer_edit_aborts_the_corridor_in_flight_with_no_error(visit, plain_server):
    page, held = settled(visit(plain_server.url)), []

    def hold_the_first_corridor(route):
        if route.request.post_data_json["inputs"]["corridor"] and not held:
            held.append(route.request)
        else:
            route.continue_()

    page.route("**/api/plan", hold_the_first_corridor)
    with page.expect_request(lambda request: (request.post_data_json or {}).get("inputs", {}).get("corridor")):
        box(page, "to_deg").fill("100")
    with page.expect_event("requestfailed") as failed, page.expect_request("**/api/plan") as newer:
        box(page, "to_deg").fill("110")
    assert failed.value == held[0]
    assert newer.value.headers["wheelover-lane"] == held[0].headers["wheelover-lane"]
    expect(settled(page).locator(".words h1")).to_contain_text("to 110°")
    expect(page.locator(".fault:visible, #away:visible, .verdict.order")).to_have_count(0)


def test_a_steady_drag_by_touch_redraws_though_every_answer_is_slow(visit, plain_server):
    page = settled(visit(plain_server.url, TABLET, has_touch=True))
    page.evaluate(DELAY, 200)
    grip, screen = page.locator("[data-handle=waypoint]").bounding_box(), page.context.new_cdp_session(page)

    def touch(kind, step):
        points = [{"x": grip["x"] + 22 - step, "y": grip["y"] + 22 + step}] * (kind != "touchEnd")
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    touch("touchStart", 0)
    for step in range(1000):
        touch("touchMove", 30 + step % 20)
        if page.evaluate("drawn") >= 2:
            break
    assert page.evaluate("drawn") >= 2
    touch("touchEnd", 0)
    course = box(settled(page), "from_deg").input_value()
    assert course != "030"
    expect(page.locator(".words h1")).to_contain_text(f"{course}° to 090°")


def test_every_page_keeps_what_was_typed_and_goes_on_when_the_server_is_back(visit, tmp_path):
    with serving(tmp_path) as server:
        page = settled(visit(server.url, drafts=NO_TRIALS))
        ship = go(page, "Ship").get_by_role("form", name="Particulars")
        expect(ship.locator("[name=length_m]")).to_have_value("320")
        route = go(page, "Route")
        expect(route.locator(".headline")).to_be_visible()
        route.locator("[name=ship]").select_option("elqui")
        route.locator("input[type=file]").first.set_input_files(ROUTE)
        route.locator("[data-opens=chart]").set_input_files(HARBOUR)
        expect(route.locator("[aria-busy=false] .verdict")).to_contain_text("on the chart")
    route.locator("[name=speed_kn]").fill("9")
    expect(page.locator("#away")).to_be_visible()
    expect(route.locator(".verdict")).to_contain_text("The server did not answer")
    go(page, "Ship")
    ship.locator("[name=name]").fill("Skua")
    ship.locator("[name=length_m]").fill("long")
    page.locator("#ship-table [name=from_kn]").fill("11")
    go(page, "Plan")
    press(page, "Pass targets")
    box(page, "cpa_m").fill("0.8nm")
    expect(page.locator(".plan .verdict")).to_contain_text("The server did not answer")
    expect(go(page, "Archive")).to_have_text("This page will open when the server is back.")

    with serving(tmp_path, port=urlsplit(server.url).port):
        expect(page.get_by_role("heading", name="Saved plans")).to_be_visible()
        expect(page.locator("#away")).to_be_hidden()
        for reloaded in (False, True):
            if reloaded:
                page.reload()
            expect(go(page, "Plan").locator(".words h1")).to_contain_text("pass at 0.8 nm")
            expect(go(page, "Route").locator("[aria-busy=false] .verdict")).to_contain_text("on the chart")
            expect(route.locator("[name=speed_kn]")).to_have_value("9")
            expect(route.locator(".turns")).to_contain_text("The Bend")
            go(page, "Ship")
            expect(ship.locator("[name=length_m][aria-invalid]")).to_have_value("long")
            expect(ship.locator("[name=name]")).to_have_value("Skua")
            expect(page.locator("#ship-table [name=from_kn]")).to_have_value("11")
        page.close()
    # The browser itself logs each request that finds no server.
    visit.faults[:] = [each for each in visit.faults if "net::ERR_" not in each]
