"""The Ship page in a browser."""

import tomllib
from pathlib import Path

from playwright.sync_api import expect

from tests.support.console import NO_TRIALS
from tests.support.data import ROOT

LOG = ROOT / "examples" / "oxford" / "turn-10-starboard.csv"


def press(within, words):
    within.get_by_role("button", name=words, exact=True).click()


def test_a_new_ship_is_fitted_from_an_upload_and_kept(server, visit, run):
    page = visit(f"{server.url}#ship")
    form, fit = page.get_by_role("form", name="Particulars"), page.locator("#ship-fit")
    expect(page.locator("#ship-trials figure.plot").first).to_be_visible()
    press(page, "New ship")
    expect(form.locator("[name=name]")).to_have_value("My ship")
    expect(page.locator("#ship-trials").get_by_text("has changed since")).to_be_visible()
    form.locator("[name=name]").fill("<i>Tern</i>")
    length = form.locator("[name=length_m]")
    length.fill("long")
    length.press("Tab")
    expect(length).to_have_attribute("aria-invalid", "true")
    expect(length).to_have_value("long")
    length.fill("175")
    with page.expect_download() as started:
        length.press("Tab")
        expect(form.locator("[aria-invalid]")).to_have_count(0)
        press(form, "Download")
    started.value.save_as(Path("tern.toml").resolve())
    assert tomllib.loads(Path("tern.toml").read_text()) == {"format": 1, "name": "<i>Tern</i>", "length_m": 175}

    press(page, "Fit to logs")
    fit.locator("[name=logs]").set_input_files(LOG)
    press(fit, "Fit")
    press(fit, "Cancel")
    expect(fit.get_by_text("Cancelled.")).to_be_visible()
    press(fit, "Fit")
    expect(fit.locator("h2")).to_have_text("<i>Tern</i>: fit to logs")
    expect(fit.locator("figure.plot").first).to_be_visible()
    with page.expect_download() as fitted:
        press(fit, "Download her file")
    Path(LOG.name).write_bytes(LOG.read_bytes())
    assert run(f"fit {LOG.name} --ship tern.toml --out fitted.toml").code == 0
    assert Path(fitted.value.path()).read_bytes() == Path("fitted.toml").read_bytes()

    press(fit, "Keep the fitted ship")
    expect(fit.get_by_text("Kept as")).to_be_visible()
    page.reload()
    expect(form.locator("[name=length_m]")).to_have_value("175")
    form.locator("[name=ship]").select_option("kvlcc2")
    expect(form.locator("[name=length_m]")).to_have_value("320")
    form.locator("[name=ship]").select_option(label="<i>Tern</i> (mine)")
    expect(form.locator("[name=file]")).to_have_value(Path("fitted.toml").read_text())
    press(form, "Remove")
    expect(form.locator("option", has_text="Tern")).to_have_count(0)


def test_a_faulty_file_is_opened_marked_and_mended(server, visit):
    page = visit(f"{server.url}#ship", drafts=NO_TRIALS)
    form, text = page.get_by_role("form", name="Particulars"), 'format = 1\nname = "Skua"\nlength_m = 61,5\n'
    expect(form.locator("[name=length_m]")).to_have_value("320")
    form.locator("[type=file]").set_input_files({"name": "s.toml", "mimeType": "text/plain", "buffer": text.encode()})
    expect(form.get_by_role("alert")).to_contain_text("line 3")
    expect(form.locator("[name=file]")).to_have_value(text)
    form.locator("[name=file]").fill(text.replace(",", "."))
    form.locator("[name=file]").blur()
    expect(form.locator("[name=length_m]")).to_have_value("61.5")


def test_a_pilot_card_is_typed_on_a_tablet_and_her_model_is_held_to_it(server, visit):
    page = visit(f"{server.url}#ship", viewport={"width": 820, "height": 1180}, has_touch=True, drafts=NO_TRIALS)
    form = page.get_by_role("form", name="Particulars")
    expect(form.locator("[name=length_m]")).to_have_value("320")
    press(page, "New ship")
    expect(form.locator("[name=name]")).to_have_value("My ship")

    def enter(heading, boxes):
        if heading:
            form.locator("summary", has_text=heading).click()
        for name, text in boxes.items():
            form.locator(f"[name='{name}']").fill(text)
            form.locator(f"[name='{name}']").press("Tab")

    enter(None, {"length_m": "171.5", "breadth_m": "28.4", "draught_forward_m": "10"})
    expect(form.locator("[name=draught_aft_m]")).to_have_value("10")
    page.keyboard.type("10.2")
    enter(None, {"displacement_t": "41200", "new_condition": "ballast"})
    press(form, "Add the loading")
    expect(form.locator("[name=condition]")).to_have_value("ballast")
    expect(form.locator("[name=displacement_t]")).to_have_value("")
    form.locator("[name=condition]").select_option("loaded")
    expect(form.locator("[name=draught_m]")).to_have_value("10.1")
    enter("Telegraph", {"telegraph.full ahead.rpm": "122", "telegraph.full ahead.speed_kn.loaded": "14"})
    enter("Turning circles", {"turning_circle.port.advance_m": "2.9cbl"})
    circle = form.get_by_role("group", name="To port, in deep water")
    expect(circle.get_by_role("status")).to_contain_text("still needs: approach")
    form.locator("[name=condition]").select_option("ballast")
    expect(form.locator("[name=condition]")).to_have_value("loaded")
    enter(None, {"turning_circle.port.speed_kn": "14"})
    expect(form.locator("[name='turning_circle.port.advance_m']")).to_have_value("537.08 m")
    enter("Stopping", {"crash_stop.speed_kn": "14", "crash_stop.time_s": "9 min"})
    expect(form.locator("[name='crash_stop.time_s']")).to_have_value("540")
    press(form.get_by_role("group", name="Crash stop"), "Clear")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    press(page, "Her figures")
    figures = page.locator("#ship-agreement")
    press(figures, "Compare")
    expect(figures.get_by_role("row").filter(has_text="advance")).to_contain_text("537.08")
    assert tomllib.loads(form.locator("[name=file]").input_value())["conditions"] == {
        "loaded": {
            "draught_m": 10.1,
            "trim_m": 0.2,
            "displacement_t": 41200,
            "turning_circle": [{"rudder_deg": -35, "speed_kn": 14, "advance_m": 537.08}],
        },
        "ballast": {},
    }
