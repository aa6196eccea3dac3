from playwright.sync_api import expect

TIGHT = "name,lat,lon,xtd\nA,50,1,\n<i>Elbow</i>,50.05,1,0.03\nC,50.05,1.1,0.03\n"


def test_a_route_is_uploaded_seen_and_downloaded(plain_server, visit, run, tmp_path):
    page = visit(f"{plain_server.url}#route")
    expect(page.locator(".verdict")).to_contain_text("Every turn fits.")
    (tmp_path / "tight.csv").write_text(TIGHT)
    page.locator("#route-page input[type=file]").first.set_input_files(tmp_path / "tight.csv")
    page.locator("tr.misfit", has_text="<i>Elbow</i>").click()
    turn = run("route oxford tight.csv --speed 15 --json --out planned.gpx").json["turns"][0]
    before_m = (turn["conned"] or turn)["wheel_over_distance_m"]
    expect(page.locator(".chart")).to_contain_text(f"Wheel over, {before_m:.0f} m before")
    expect(page.locator(".turn .cannot")).to_contain_text("What would fit")

    with page.expect_download() as download:
        page.get_by_role("button", name="GPX").click()
    assert download.value.suggested_filename == "tight-planned.gpx"
    assert download.value.path().read_bytes() == (tmp_path / "planned.gpx").read_bytes()

    page.get_by_label("Current, set").fill("east")
    expect(page.locator("[name=current]")).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_role("button", name="GPX")).to_be_disabled()
