import pytest
from playwright.sync_api import expect

from tests.support.console import TABLET


def settled(page):
    page.wait_for_selector(".plan[aria-busy=false]")
    return page


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def box(page, name):
    return page.locator(f'.plan [name="{name}"]')


def reading(page, name):
    return page.locator(f".dials div:has(dt:text-is('{name}'))").locator("dd")


def drag(page, handle, right, down):
    grip = page.locator(f"[data-handle={handle}]").bounding_box()
    x, y = grip["x"] + grip["width"] / 2, grip["y"] + grip["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y + down, steps=3)
    page.mouse.up()
    settled(page)


@pytest.fixture
def page(visit, plain_server):
    return settled(visit(plain_server.url))


def test_a_dragged_turn_is_the_command_lines_turn_for_what_the_form_then_holds(page, run):
    expect(page.locator(".chart .own.band")).to_have_count(1)
    for handle, right, down in (("waypoint", -60, 40), ("leg", 0, -50), ("current", 20, 0)):
        drag(page, handle, right, down)
    typed = [box(page, name).input_value() for name in ("from_deg", "to_deg", "distance_m", "current")]
    assert (int(typed[0]) < 30, int(typed[1]) < 90, typed[3][:4]) == (True, True, "090/")
    printed = run("turn oxford --speed 21 --from {} --to {} --distance {} --current {}".format(*typed)).out
    assert page.locator(".headline").inner_text() == printed.splitlines()[1]


def test_a_bad_entry_is_marked_and_kept_and_an_impossible_one_says_why(page):
    box(page, "distance_m").fill("<b>2")
    expect(box(page, "distance_m")).to_have_attribute("aria-invalid", "true")
    expect(box(page, "distance_m")).to_have_value("<b>2")
    expect(page.locator(".plan .fault.placed")).to_contain_text("<b>2")
    expect(page.locator(".chart.stale")).to_have_count(1)
    expect(page.locator(".headline")).to_have_count(0)
    box(page, "distance_m").fill("100m")
    expect(page.locator(".verdict.order")).to_contain_text("CANNOT BE DONE")
    expect(page.locator(".words")).to_contain_text("What would fit")


def test_targets_are_moved_by_keys_and_seen_in_relative_motion(page):
    press(page, "Pass targets")
    expect(reading(page, "Target 1")).to_have_text("5.00 nm")
    settled(page).locator("[data-handle=target-0]").press("Shift+ArrowRight")
    bearing, _, *motion = box(settled(page), "targets[0]").input_value().split("/")
    assert (int(bearing) > 45, motion) == (True, ["270", "15"])
    press(page, "Remove target 2")
    page.get_by_label("Relative motion").check()
    own = settled(page).locator(".chart .own.solid")
    before = own.bounding_box()
    page.get_by_label("Time", exact=True).fill("500")
    assert own.bounding_box()["y"] == pytest.approx(before["y"], abs=4)
    expect(reading(page, "Target 2")).to_have_count(0)


def test_overlays_and_playback(page):
    page.get_by_label("Other models").check()
    page.get_by_label("Without speed loss").check()
    expect(settled(page).locator(".plan .key")).to_contain_text("nomoto1")
    expect(page.locator(".plan .key")).to_contain_text("without speed loss")
    page.get_by_label("Time", exact=True).fill("160")
    expect(reading(page, "Rudder")).to_have_text("S 10°")
    page.get_by_label("Playback pace").select_option("200")
    press(page, "Play")
    expect(reading(page, "Heading")).to_have_text("090°")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()


def test_on_a_tablet_a_student_takes_the_helm_and_telegraph_in_a_stop(visit, plain_server):
    page = settled(visit(plain_server.url, TABLET, has_touch=True))
    page.get_by_role("button", name="Stop", exact=True).tap()
    expect(settled(page).locator(".headline")).to_contain_text("engine order")
    press(page, "Take the helm")
    page.get_by_label("Telegraph").select_option("Full astern")
    press(page, "P 20")
    press(page, "+1 min")
    expect(reading(page.locator(".live"), "Rudder")).to_have_text("P 20°")
    assert page.evaluate("document.documentElement.scrollWidth") <= TABLET["width"]
    press(page, "Debrief")
    expect(page.locator(".debrief")).to_contain_text("short of the point")
    expect(page.locator(".debrief p", has_text="The engine order")).to_contain_text("early")


def test_a_turn_is_practised_in_the_live_view_and_debriefed(page):
    expect(page.locator(".plan svg")).to_contain_text("m before: Starboard ten")
    press(page, "Take the helm")
    expect(page.locator(".steer")).to_have_text("Course to steer 030°")
    press(page, "+1 min")
    press(page, "+1 min")
    expect(page.locator(".count.soon")).to_be_visible()
    page.get_by_label("Show the advice").uncheck()
    expect(page.locator(".helm-order")).to_have_count(0)
    expect(page.locator(".live svg")).not_to_contain_text("Starboard")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".standing")).to_have_text("Ordered: Starboard ten")
    page.get_by_label("Pace", exact=True).select_option("50")
    press(page, "Go on")
    expect(reading(page.locator(".live"), "Rudder")).to_have_text("S 10°")
    press(page, "Debrief")
    expect(page.locator(".debrief p", has_text="Wheel over")).to_contain_text("m early")
    expect(page.locator(".debrief tr").nth(1)).to_contain_text("Starboard ten\n2 min, 030°")
    press(page, "Leave")
    expect(page.locator(".no-feed")).to_be_visible()
