import threading
import time
from contextlib import contextmanager

from playwright.sync_api import expect

from tests.support.console import serving
from tests.support.data import ROOT
from tests.support.live import ORIGIN, ais, feed_server, fix, helm, packed, run_from
from tests.support.nmea import KNOT

NAME = "<IMG SRC=X><B>A</B>"


@contextmanager
def talking(listener, since_s):
    done = threading.Event()

    def talk():
        with listener.accept()[0] as connection:
            while not done.wait(0.25):
                here = run_from(ORIGIN, 0, 12 * KNOT * (time.monotonic() - since_s))
                target = ais(200000001, run_from(ORIGIN, 30, 2000), 270, 8, NAME)
                connection.sendall(packed([fix(place=here), *helm(), *target]))

    (thread := threading.Thread(target=talk)).start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def test_a_feed_is_shown_counted_down_marked_stale_and_taken_up_again(visit, tmp_path):
    with feed_server() as (listener, source), serving(tmp_path, "--nmea", source) as server:
        since_s = time.monotonic()
        with talking(listener, since_s):
            page = visit(f"{server.url}#live")
            expect(page.locator(".live .reading td").first).to_have_text(NAME)
            expect(page.locator(".live svg text", has_text=NAME)).to_have_count(1)
            assert page.locator(".live img, .live b").count() == 0
            expect(page.locator(".basis")).to_contain_text("With the rudder held")
            expect(page.locator(".advice.urgent")).to_contain_text("to starboard")
            expect(page.locator(".verdict.order")).to_contain_text("to starboard")
            expect(page.locator(".live svg text", has_text="To clear the traffic")).to_have_count(1)
            page.set_input_files(".live [name=route]", ROOT / "examples" / "route.csv")
            expect(page.locator(".live .guidance h3")).to_have_text("Wheel over for Fairway")
            expect(page.get_by_role("timer")).to_contain_text(" min")
        expect(page.locator(".chart.stale .banner")).to_contain_text("STALE. No connection")
        expect(page.locator(".verdict")).to_contain_text("No advice. No connection")
        expect(page.get_by_role("timer")).to_have_text("—")
        expect(page.locator(".helm-order")).to_have_text("Advice suspended")
        expect(page.locator(".advice")).to_contain_text("No advice. No connection")
        with talking(listener, since_s):
            expect(page.locator(".chart.stale")).to_have_count(0)
            page.route("**/api/live", lambda _: None)
            expect(page.locator(".chart.stale .banner")).to_contain_text("STALE. The server")
            expect(page.locator(".helm-order")).to_have_text("Advice suspended")


def test_with_no_feed_it_says_how_to_start_one_and_asks_only_while_shown(visit, plain_server):
    page, asked = visit(f"{plain_server.url}#live"), []
    expect(page.locator(".no-feed")).to_contain_text("wheelover serve --nmea tcp://HOST:PORT")
    expect(page.locator(".no-feed")).to_be_visible()
    page.get_by_role("link", name="Plan").click()
    expect(page.locator(".no-feed")).to_be_hidden()
    page.on("request", lambda request: request.url.endswith("/api/live") and asked.append(request))
    page.wait_for_timeout(1500)
    assert asked == []
