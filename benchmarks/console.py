"""From a drag in the browser to the redrawn plan, and the frames a second of a chart that is panned and zoomed."""

import statistics
import tempfile
from pathlib import Path

from tests.support.console import Visits, chromium, serving
from tests.support.data import DATA

# From the pointer's event to the frame after the plan is drawn.
_WATCH = """() => {
  window.took = [];
  let began;
  addEventListener("pointermove", (event) => (began = event.timeStamp), true);
  addEventListener("planned", () => requestAnimationFrame(() => setTimeout(() => took.push(performance.now() -
  began))));
}"""
_CASES = [
    ("Turn", "oxford", "nomoto2", "waypoint"),
    ("Pass targets", "oxford", "nomoto2", "target-0"),
    ("Stop", "uelen", "surge", "waypoint"),
    ("Turn", "kvlcc2", "mmg", "waypoint"),
    ("Pass targets", "kvlcc2", "mmg", "target-0"),
    ("Stop", "kvlcc2", "mmg", "waypoint"),
    ("Pass targets", "kcs", "tumashik", "target-0"),
    ("Turn", "cruise-ship", "mmg", "waypoint"),
    ("Pass targets", "cruise-ship", "mmg", "target-0"),
    ("Stop", "cruise-ship", "mmg", "waypoint"),
]
_INTO_TACOMA = "lat,lon\n47.320,-122.470\n47.300,-122.460\n47.290,-122.435\n47.2795,-122.4140\n47.2640,-122.3920\n"
# One pointer's move or turn of the wheel in every frame, for 240 frames. It gives the time that each took.
_MOVE = """async (zooming) => {
  const chart = document.querySelector("#route-page .chart > svg");
  const box = chart.getBoundingClientRect();
  const at = (x, y) => ({ pointerId: 1, clientX: box.left + box.width / 2 + x, clientY: box.top + box.height / 2 + y });
  const frame = () => new Promise((then) => requestAnimationFrame(() => then(performance.now())));
  const took = [];
  let last = await frame();
  for (let i = 0; i < 240; i++) {
    if (zooming) chart.dispatchEvent(new WheelEvent("wheel", { ...at(60, 60), deltaY: i % 120 < 60 ? -30 : 30 }));
    else chart.dispatchEvent(new PointerEvent("pointermove", at(450 * Math.sin(i / 19.1), 200 * Math.sin(i / 38.2))));
    const now = await frame();
    took.push(now - last);
    last = now;
  }
  return took;
}"""


def _frames_ms(page, zooming):
    page.wait_for_selector("#route-page canvas[data-ready=true]")
    box = page.locator("#route-page .chart").bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + 20)
    page.mouse.down()
    took = page.evaluate(_MOVE, zooming)
    page.mouse.up()
    return took


def _chart_figures(folder, browser):
    (route := Path(folder, "tacoma.csv")).write_text(_INTO_TACOMA)
    with serving(folder, "--chart", DATA / "charts" / "US5WA22M") as server:
        page = Visits(browser)(f"{server.url}#route")
        page.locator("#route-page input[type=file]").first.set_input_files(route)
        page.wait_for_selector("#route-page [data-handle=waypoint-5]")
        page.wait_for_selector("#route-page .turns:has-text('tacoma')")
        for words, turn, zooming in (
            ("Panning the chart of Tacoma, all in view", "-1", False),
            ("Zooming it in and out twentyfold", "-1", True),
            ("Panning it close up, in the waterways", "2", False),
        ):
            page.get_by_label("Turn", exact=True).select_option(turn)
            page.get_by_role("button", name="Fit").click()
            took = _frames_ms(page, zooming)
            result = f"{1000 / statistics.mean(took):.0f} frames a second, the slowest {max(took):.0f} ms"
            yield f"{words}, with no graphics card", "30 frames a second", result


def _drags_ms(page, task, ship, model, handle):
    page.get_by_role("button", name=task, exact=True).click()
    page.select_option(".plan [name=ship]", ship)
    page.select_option(".plan [name=model]", model)
    page.fill(".plan [name=speed_kn]", "15")
    page.wait_for_selector(".plan[aria-busy=false]")
    page.locator(f"[data-handle={handle}]").hover()
    grip = page.locator(f"[data-handle={handle}]").bounding_box()
    page.mouse.down()
    page.evaluate(_WATCH)
    for step in range(1, 21):
        page.mouse.move(grip["x"] + 20 + step, grip["y"] + 20 - step)
        page.wait_for_function(f"() => took.length >= {step}", polling=20)
    return page.evaluate("took")


def figures():
    with tempfile.TemporaryDirectory() as folder, serving(folder) as server, chromium() as browser:
        for task, ship, model, handle in _CASES:
            page = Visits(browser)(server.url)
            took = _drags_ms(page, task, ship, model, handle)
            page.close()
            result = f"median {statistics.median(took):.0f} ms, worst {max(took):.0f} ms"
            yield f"Drag to redrawn plan: {task.lower()}, `{ship}` on `{model}`", "150 ms", result
        yield from _chart_figures(folder, browser)
