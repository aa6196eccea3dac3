"""The user's own ships in the console: the routes, and the Ship page in a browser."""

import json
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.console import TABLET, serving
from wheelover import Archive, KeptShips
from wheelover.ship.reading import bundled_text

KEPT = "/api/ships/kept"


def text_of(length_m, name="Tern"):
    return f'# Her card.\nformat = 1\nname = "{name}"\nlength_m = {length_m}\n'


def held(ships):
    return {each["name"]: ships.export(each["name"]).decode() for each in ships.entries()}


def test_a_ship_replaces_only_the_one_that_she_began_as(client):
    def keep(text, began=None):
        origin = {"began_as": began["name"], "revision": began["revision"]} if began else {}
        return client.post(KEPT, json={"ship": text, **origin}).json()

    first = keep(text_of(61))
    second = keep(text_of(62), first)
    late, stranger, renamed = keep(text_of(63), first), keep(text_of(64)), keep(text_of(62, "Auk"), second)
    assert (second["replaced"], late["overtaken"], stranger["overtaken"], renamed["replaced"]) == (1, True, False, None)
    assert keep(text_of(64))["name"] == "Tern (3)"
    assert keep("length_m = 5")["field"] == "ship"
    wanted = {"Auk": text_of(62, "Auk"), "Tern": text_of(62), "Tern (2)": text_of(63), "Tern (3)": text_of(64)}
    assert held(KeptShips()) == wanted
    assert client.get(f"{KEPT}/export", params={"name": "Tern", "version": 1}).text == text_of(61)


@pytest.mark.parametrize("name", ["../../x", "mine:x", "a\0\nb", "", "é" * 500], ids=range(5))
def test_a_faulty_ship_of_any_name_moves_once_and_can_be_downloaded(client, name):
    body = {"name": name, "text": "length_m = 61,5\r\n"}
    [listed] = {client.post(f"{KEPT}/move", json=body).json()["name"] for _ in range(2)}
    [entry] = client.get(KEPT).json()["ships"]
    assert (entry["name"], entry["state"], entry["ship"]) == (listed, "damaged", None)
    assert client.get(f"{KEPT}/export", params={"name": listed}).text == body["text"]
    assert client.post(f"{KEPT}/remove", json={"name": listed}).json()["replaced"] == 1


def test_no_route_reads_or_removes_a_path(client, tmp_path):
    (tmp_path / "outside.toml").write_text(text_of(61))
    for name in ("../../outside", str(tmp_path / "outside.toml"), "oxford"):
        answers = [client.get(f"{KEPT}/{route}", params={"name": name}) for route in ("export", "versions")]
        answers += [client.post(f"{KEPT}/{route}", json={"name": name}) for route in ("remove", "restore")]
        assert all("not one of your ships" in each.json()["error"] for each in answers)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="module")
def server(home):
    with serving(home) as server:
        yield server


@pytest.fixture
def ships(home):
    ships = KeptShips(home / "ships")
    yield ships
    shutil.rmtree(ships.folder) if ships.folder.is_dir() else ships.folder.unlink(missing_ok=True)


def press(within, words):
    within.get_by_role("button", name=words, exact=True).click()


def downloaded(page, words):
    with page.expect_download() as started:
        press(page, words)
    return Path(started.value.path()).read_bytes()


def focus_again(page):
    page.evaluate("dispatchEvent(new Event('focus'))")


def without_trials(page):
    """The Ship page starts her trials, which take seconds and are not wanted here."""
    refusal = {"headers": {"Wheelover-Refused": "1"}, "json": {"error": "Not now.", "field": None}}
    page.context.route("**/api/trials", lambda route: route.fulfill(**refusal))


def test_ships_in_a_browser_move_across_whole_and_only_then_leave_it(server, visit, ships):
    texts = {"Tern": text_of(61), "Tern (2)": text_of(62), "Auk": text_of("61,5", "Auk")}
    ids = ["own:Tern (mine)", "own:Tern (mine, 2)", "own:Auk (mine)"]
    stored = {
        key: {"name": name.split()[0], "text": text, "conditions": {"loaded": []}}
        for key, (name, text) in zip(ids, texts.items(), strict=True)
    }
    page = visit(f"{server.url}#archive")
    without_trials(page)
    remembered = {"ships": json.dumps(stored), "live ship": json.dumps(ids[1])}
    page.evaluate("(items) => Object.assign(localStorage, items) && null", remembered)

    # A folder that cannot be written.
    ships.folder.write_text("")
    page.goto(f"{server.url}#ship")
    expect(page.get_by_role("group", name="Auk")).to_contain_text("Cannot write in")
    assert downloaded(page, "Download: Auk").decode() == texts["Auk"]
    expect(page.locator("[name=length_m]")).to_have_value("320")
    press(page, "Keep among my ships")
    expect(page.get_by_role("form", name="Particulars").get_by_role("alert")).to_contain_text("Download her file")
    assert downloaded(page, "Download").decode() == bundled_text("kvlcc2")
    assert json.loads(page.evaluate("localStorage.ships")) == stored
    page.goto("about:blank")

    # The first had arrived, but its answer had not. Two tabs now finish the move.
    ships.folder.unlink()
    ships.folder.mkdir()
    (ships.folder / "Tern.toml").write_text(texts["Tern"])
    other = page.context.new_page()
    for tab in (other, page):
        tab.goto(f"{server.url}#live", wait_until="commit")
    for tab in (other, page):
        expect(tab.locator("#live-page select[name=ship]")).to_have_value("own:Tern (2)")
    focus_again(page)
    page.wait_for_function("() => localStorage.ships === '{}'")
    assert held(ships) == texts


def test_the_page_keeps_undoes_and_follows_the_command_line(server, visit, ships, tmp_path):
    def keep_elsewhere(length_m):
        (tmp_path / "her.toml").write_text(text_of(length_m))
        ships.keep(tmp_path / "her.toml")
        focus_again(page)

    page = visit(f"{server.url}#archive", viewport=TABLET, has_touch=True)
    without_trials(page)
    page.goto(f"{server.url}#ship")
    form = page.get_by_role("form", name="Particulars")
    length, chosen = form.locator("[name=length_m]"), form.locator("[name=ship]")
    expect(length).to_have_value("320")
    keep_elsewhere(61)
    form.get_by_text("My ships: 1 kept").tap()
    press(form, "Open: Tern")
    expect(length).to_have_value("61")
    length.fill("62")
    press(form, "Keep among my ships")
    expect(form.get_by_text("in place of her earlier version")).to_be_visible()
    assert ships.open("Tern").length_m == 62
    press(form, "Undo")
    expect(length).to_have_value("61")

    keep_elsewhere(63)
    expect(length).to_have_value("63")
    length.fill("64")
    keep_elsewhere(65)
    expect(form.get_by_text("has changed since you began")).to_be_visible()
    press(form, "Keep among my ships")
    expect(chosen).to_have_value("own:Tern (2)")
    assert [each["length_m"] for each in ships.entries()] == [65, 64]

    press(form, "Remove: Tern (2)")
    expect(form.get_by_role("group", name="Tern (2)")).to_contain_text("Removed")
    expect(chosen).to_have_value("")
    expect(page.locator("button:focus")).to_have_text("Undo")
    page.keyboard.press("Enter")
    expect(chosen).to_have_value("own:Tern (2)")
    press(form, "Versions: Tern")
    press(form, "Restore: Tern, version 2")
    expect(form.get_by_text("is now as she was in version 2")).to_be_visible()
    assert ships.open("Tern").length_m == 62

    damaged = text_of("61,5", "Auk").encode("utf-16")
    (ships.folder / "Auk.toml").write_bytes(damaged)
    focus_again(page)
    expect(form.get_by_role("group", name="Auk")).to_contain_text("Damaged. Auk.toml: line 4")
    assert downloaded(page, "Download: Auk") == damaged
    press(form, "Mend: Auk")
    expect(form.locator("[name=file]")).to_have_attribute("aria-invalid", "true")
    form.locator("[name=file]").fill(text_of(61.5, "Auk"))
    form.locator("[name=file]").blur()
    expect(length).to_have_value("61.5")
    press(form, "Keep among my ships")
    expect(chosen).to_have_value("own:Auk")
    assert ships.export("Auk", 1) == damaged
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    page.evaluate("() => { window.fetch = () => Promise.reject(new TypeError('No server')); }")
    length.fill("70")
    press(form, "Keep among my ships")
    expect(form.get_by_text("She is not kept. Download her file")).to_be_visible()
    assert downloaded(page, "Download").decode() == text_of(61.5, "Auk")
    expect(form.get_by_text("The file lacks what you typed")).to_be_visible()
    expect(length).to_have_value("70")


def test_a_saved_plans_ship_is_not_kept_and_a_chosen_ship_is_never_swapped(server, visit, home, ships, tmp_path):
    text = f"# Mine.\n{bundled_text('oxford')}"
    inputs = {"from_deg": "030", "to_deg": "090", "speed_kn": "21", "distance_m": "1nm", "corridor": False}
    Archive(home / "plans").save("Bend", text, "turn", inputs)
    page = visit(f"{server.url}#archive")
    page.get_by_role("button", name="Open").click()
    chosen = page.locator("#plan-page [name=ship]")
    expect(chosen.locator(":checked")).to_have_text("Oxford (from a saved plan)")
    assert ships.entries() == []

    ships.keep("oxford", "Tern")
    focus_again(page)
    chosen.select_option(label="Tern (mine)")
    (tmp_path / "her.toml").write_text(text, "utf-8")
    ships.keep(tmp_path / "her.toml", "Tern")
    with page.expect_request(lambda request: request.url.endswith("/api/plan") and "# Mine." in request.post_data):
        focus_again(page)
    ships.remove("Tern")
    focus_again(page)
    expect(chosen.locator(":checked")).to_have_text("Tern (as she was)")
