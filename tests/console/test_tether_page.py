import math
import re

import pytest
from playwright.sync_api import expect


def test_a_rig_is_edited_marked_downloaded_and_opened(plain_server, visit, run, tmp_path):
    page = visit(f"{plain_server.url}#tether")
    figures = page.locator(".figures")
    page.get_by_role("button", name="One link").click()
    expect(figures).to_contain_text("One link at 1 m/s")
    # At true scale, the drawn cable is twice as long as the vehicle is deep.
    drawn = page.locator(".cable").first
    ends = re.findall(r"(-?[\d.]+),(-?[\d.]+)", drawn.get_attribute("d"))
    depth = math.dist(*([float(part) for part in end] for end in (ends[0], ends[-1])))
    assert drawn.evaluate("path => path.getTotalLength()") / depth == pytest.approx(2, rel=0.01)

    length = page.locator("[name='cables[1].length_m']")
    length.fill("long")
    expect(length).to_have_attribute("aria-invalid", "true")
    page.get_by_role("button", name="Add a layer").click()
    expect(length).to_have_value("long")
    length.fill("120")
    page.get_by_role("button", name="Add a cable").click()
    page.get_by_role("button", name="Add a depressor or float").first.click()
    page.locator("[name=name]").fill("<b>Mine</b>")
    expect(figures).to_contain_text("<b>Mine</b> at")
    expect(page.locator("[aria-invalid]")).to_have_count(0)

    with page.expect_download() as download:
        page.get_by_role("button", name="Download the file").click()
    download.value.save_as(tmp_path / "mine.toml")
    printed = run("tether mine.toml --json").json
    assert len(printed["links"]) == 2
    expect(figures).to_contain_text(f"{printed['links'][0]['most_tension_n']:.1f}")
    page.get_by_role("button", name="Remove cable 2").click()
    expect(page.locator(".cable")).to_have_count(2)
    page.locator("#tether-page input[type=file]").set_input_files(tmp_path / "mine.toml")
    expect(page.locator(".cable")).to_have_count(4)

    page.get_by_role("button", name="One link").click()
    page.get_by_role("button", name="Find the design answers").click()
    expect(page.locator(".stack .verdict")).to_contain_text("Pay out")
    expect(page.locator(".answers figure", has_text="Pull against length").locator(".paper .line")).to_be_visible()
