"""The Ship page in a browser."""

import tomllib
from pathlib import Path

from playwright.sync_api import expect

from tests.support.data import ROOT

LOG = ROOT / "examples" / "oxford" / "turn-10-starboard.csv"


def press(within, words):
    within.get_by_role("button", name=words, exact=True).click()


def test_a_new_ship_is_fitted_from_an_upload_and_kept(server, visit, run):
    page = visit(f"{server.url}#ship")
    form, fit = page.get_by_role("form", name="Particulars"), page.locator("#ship-fit")
    expect(page.locator("#ship-trials img.plot")).to_be_visible()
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
    expect(fit.locator("img.plot")).to_be_visible()
    with page.expect_download() as fitted:
        press(fit, "Download her file")
    Path(LOG.name).write_bytes(LOG.read_bytes())
    assert run(f"fit {LOG.name} --ship tern.toml --out fitted.toml").code == 0
    assert Path(fitted.value.path()).read_bytes() == Path("fitted.toml").read_bytes()

    press(fit, "Keep the fitted ship")
    expect(fit.get_by_text("Kept as")).to_be_visible()
    page.reload()
    expect(form.locator("[name=length_m]")).to_have_value("320")
    form.locator("[name=ship]").select_option(label="<i>Tern</i> (mine)")
    expect(form.locator("[name=file]")).to_have_value(Path("fitted.toml").read_text())
    press(form, "Remove")
    expect(form.locator("option", has_text="Tern")).to_have_count(0)


def test_a_faulty_file_is_opened_marked_and_mended(server, visit):
    page = visit(f"{server.url}#ship")
    form, text = page.get_by_role("form", name="Particulars"), 'format = 1\nname = "Skua"\nlength_m = 61,5\n'
    expect(form.locator("[name=length_m]")).to_have_value("320")
    form.locator("[type=file]").set_input_files({"name": "s.toml", "mimeType": "text/plain", "buffer": text.encode()})
    expect(form.get_by_role("alert")).to_contain_text("line 3")
    expect(form.locator("[name=file]")).to_have_value(text)
    form.locator("[name=file]").fill(text.replace(",", "."))
    form.locator("[name=file]").blur()
    expect(form.locator("[name=length_m]")).to_have_value("61.5")
