"""From a drag in the browser to the redrawn plan."""

import statistics
import tempfile

from tests.support.console import Visits, chromium, serving

# From the pointer's event to the frame after the plan is drawn.
_WATCH = """() => {
  window.took = [];
  let began;
  addEventListener("pointermove", (event) => (began = event.timeStamp), true);
  addEventListener("planned", () => requestAnimationFrame(() => setTimeout(() => took.push(performance.now() -
  began))));
}"""
_CASES = [
    ("Turn", "oxford", "nomoto2", "waypoint", 100),
    ("Pass targets", "oxford", "nomoto2", "target-0", 100),
    ("Stop", "uelen", "surge", "waypoint", 100),
    ("Turn", "kvlcc2", "mmg", "waypoint", 300),
    ("Pass targets", "kvlcc2", "mmg", "target-0", 300),
    ("Stop", "kvlcc2", "mmg", "waypoint", 300),
]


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
        for task, ship, model, handle, target_ms in _CASES:
            page = Visits(browser)(server.url)
            took = _drags_ms(page, task, ship, model, handle)
            page.close()
            result = f"median {statistics.median(took):.0f} ms, worst {max(took):.0f} ms"
            yield f"Drag to redrawn plan: {task.lower()}, `{ship}` on `{model}`", f"{target_ms} ms", result
