from playwright.sync_api import expect

from tests.support.console import serving


def test_a_plan_is_saved_and_after_a_restart_reopened_compared_and_moved(visit, tmp_path):
    with serving(tmp_path) as server:
        page = visit(server.url)
        expect(page.locator(".headline")).to_be_visible()
        example = page.locator(".headline").inner_text()
        page.fill("input[name=to_deg]", "110")
        expect(page.locator(".headline")).not_to_have_text(example)
        answer = page.locator(".headline").inner_text()
        page.fill("input[name=name]", "<b>Bend</b>")
        page.get_by_role("button", name="Save", exact=True).click()
        expect(page.get_by_text("Saved as")).to_be_visible()
        page.close()
    (tmp_path / "plans" / "torn.json").write_text("{")

    with serving(tmp_path) as server:
        page = visit(f"{server.url}#archive")
        expect(page.locator(".plans .warning")).to_contain_text("Damaged")
        page.get_by_role("button", name="Open <b>Bend</b>").click()
        expect(page.locator(".headline")).to_have_text(answer)
        expect(page.locator("input[name=to_deg]")).to_have_value("110")

        page.get_by_role("link", name="Archive").click()
        with page.expect_download() as exported:
            page.get_by_role("button", name="Export <b>Bend</b>").click()
        page.get_by_role("button", name="Rename <b>Bend</b>").click()
        page.get_by_label("New name").fill("Wide")
        page.keyboard.press("Enter")
        page.get_by_role("checkbox", name="Wide").check()
        page.set_input_files("#archive-page input[type=file]", exported.value.path())
        page.get_by_role("checkbox", name="<b>Bend</b>").check()
        expect(page.locator(".comparison th[scope=col]")).to_have_text(["1. Wide", "2. <b>Bend</b>"])
        expect(page.locator(".comparison path.order").first).to_be_attached()

        page.get_by_role("button", name="Delete Wide").click()
        assert len(list((tmp_path / "plans").iterdir())) == 3
        page.get_by_role("button", name="Yes, delete").click()
        expect(page.locator(".plans strong")).to_have_text(["<b>Bend</b>", "torn.json"])
        expect(page.locator(".comparison th[scope=col]")).to_have_count(1)
