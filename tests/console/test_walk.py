"""A master's walk through the console, and then every page's looks with its results on show."""

import re

import pytest
from playwright.sync_api import expect

from tests.console.test_plan_page import press, settled
from tests.console.test_waters import EXAMPLES, HARBOUR, ROUTE, TIDE
from tests.support.console import serving
from tests.support.looks import each_look, faults_of

CARD = {
    "Ship": {"name": "Tern", "length_m": "171.5", "breadth_m": "28.4", "draught_m": "6", "displacement_t": "23000"},
    "Telegraph": {"telegraph.full ahead.rpm": "122", "telegraph.full ahead.speed_kn.loaded": "14"},
    "Turning circles": {"turning_circle.starboard.speed_kn": "14", "turning_circle.starboard.advance_m": "3cbl"},
}


def go(page, name):
    page.get_by_role("link", name=name, exact=True).click()
    return page.locator(f"#{name.lower()}-page")


def check_looks(page, verdict):
    """At each size, by day and night: nothing amiss, and the verdict in view above its plots."""
    grounds = set()
    for look in each_look(page):
        page.evaluate("scrollTo(0, 0)")
        assert faults_of(page) == [], look
        box, drawn = verdict.bounding_box(), page.locator(".chart:visible, .plot:visible").first.bounding_box()
        assert 0 < box["y"] < box["y"] + box["height"] <= min(drawn["y"], page.viewport_size["height"]), look
        grounds.add(page.evaluate("getComputedStyle(document.body).backgroundColor"))
    assert len(grounds) == 2


def type_her_card_and_make_her_poster(page):
    form = page.get_by_role("form", name="Particulars")
    expect(page.locator("#ship-trials figure.plot")).to_have_count(10)
    check_looks(page, page.locator("#ship-trials .verdict"))
    read_the_plots(page)
    press(form, "New ship")
    expect(form.locator("[name=name]")).to_have_value("My ship")
    for heading, boxes in CARD.items():
        if heading != "Ship":
            form.locator("summary", has_text=heading).click()
        for name, text in boxes.items():
            form.locator(f"[name='{name}']").fill(text)
    press(form, "Keep among my ships")
    expect(form.locator("option", has_text="Tern (mine)")).to_have_count(1)

    page.get_by_role("button", name="Trials", exact=True).press("ArrowLeft")
    page.get_by_label("Sheets").select_option("poster")
    press(page, "Make the PDF")
    expect(page.locator("#ship-poster .verdict")).to_contain_text("from trials")
    expect(page.locator("#ship-poster tr", has_text="Turn to starboard").first).to_contain_text("555.6 T")
    with page.expect_download() as saved:
        press(page, "Download the PDF")
    assert saved.value.path().read_bytes().startswith(b"%PDF")


def read_the_plots(page):
    """The top of a zigzag's first swing is its 10° and its overshoot, and a stop begins at her 15.5 kn."""
    zigzag = page.locator("figure.plot", has_text="Zigzag 10/10")
    label = zigzag.locator(".words").first
    label.hover(force=True)
    name, _, heading = zigzag.locator(".reading div").all_inner_texts()
    peak_deg = 10 + float(label.text_content().rstrip("°"))
    assert (name, float(heading.split()[-1])) == ("Heading", pytest.approx(peak_deg, abs=0.3))
    slowing = page.locator("figure.plot", has_text="Slowing")
    for key, name in (("Home", "Full astern"), ("ArrowDown", "Engine stopped")):
        slowing.get_by_role("application").press(key)
        expect(slowing.locator(".reading div")).to_have_text([name, "Time 0.00 min", "Speed 15.50 kn"])
    assert min(each.bounding_box()["width"] for each in page.locator(".paper").all()) > 380


def plan_her_route_on_the_chart(page):
    route = go(page, "Route")
    expect(route.locator(".headline")).to_be_visible()
    route.locator("[name=speed_kn]").fill("8")
    route.locator("input[type=file]").first.set_input_files(ROUTE)
    route.locator("[data-opens=tide]").set_input_files(TIDE)
    route.locator("[data-opens=chart]").set_input_files(HARBOUR)
    route.locator("[name=ship]").select_option(label="Tern (mine)")
    expect(route.locator("[aria-busy=false] .turns")).to_contain_text("Tern")
    expect(route.locator(".verdict")).to_contain_text("CLEAR on the chart")
    expect(route.locator("canvas[data-ready=true]")).to_be_visible()
    check_looks(page, route.locator(".verdict"))


def meet_the_traffic_in_the_log(page):
    live = go(page, "Live")
    expect(live.locator(".verdict.order")).to_contain_text(re.compile(r"Alter \d+° to starboard.* not checked on the"))
    expect(live.locator("tr", has_text="give way")).to_contain_text("EXAMPLE TRADER")
    check_looks(page, live.locator(".verdict"))


def practise_a_turn(page):
    plan = go(page, "Plan")
    settled(page)
    plan.locator("[name=speed_kn]").fill("12")
    plan.locator("[name=ship]").select_option(label="Tern (mine)")
    expect(settled(page).locator(".plan .words h1")).to_contain_text("Tern")
    check_looks(page, plan.locator(".verdict"))
    plan.get_by_label("Save this plan as").fill("Fairway")
    press(plan, "Save")
    expect(plan.locator(".saved")).to_contain_text("Saved")
    answer = plan.locator(".headline").inner_text()
    press(plan, "Take the helm")
    for order in ("+1 min", "S 10", "+1 min", "Debrief"):
        press(page, order)
    expect(page.locator(".live .headline")).to_have_text(re.compile(r"Wheel over: \d+ m early"))
    return answer


def test_a_master_goes_from_her_pilot_card_to_a_practice_turn(visit, tmp_path):
    # So slow a replay keeps the encounter ahead of her, however busy the machine is.
    with serving(tmp_path, "--nmea", EXAMPLES / "passage.nmea", "--replay-speed", "0.2") as server:
        page = visit(f"{server.url}#ship")
        type_her_card_and_make_her_poster(page)
        plan_her_route_on_the_chart(page)
        meet_the_traffic_in_the_log(page)
        answer = practise_a_turn(page)
        archive = go(page, "Archive")
        archive.get_by_role("checkbox", name="Fairway").check()
        expect(archive.locator(".verdict")).to_have_text(f"{answer} It comes out as it was saved.")
        check_looks(page, archive.locator(".verdict"))
        page.close()


def test_the_tether_page_looks_right_and_the_checks_can_fail(visit, plain_server):
    page = visit(f"{plain_server.url}#tether")
    expect(page.locator(".verdict.good")).to_contain_text("Pull")
    check_looks(page, page.locator(".verdict").first)
    page.evaluate("Object.assign(document.querySelector('footer').style, {color: '#ccc', width: '2000px'})")
    assert [each.split()[-1] for each in faults_of(page)] == ["sideways", "1.4"]
