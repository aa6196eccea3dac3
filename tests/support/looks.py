"""A page at each size, by day and by night, and what is wrong with how it looks."""

SIZES = {820: 1180, 1400: 900}

# WCAG 2: 4.5 to 1 for text against what lies behind it, and 44 pixels for a finger.
_FAULTS = """(touch) => {
  const faults = [], paint = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const named = (node) => `${node.tagName} "${(node.ariaLabel ?? node.name ?? "") || node.textContent.slice(0, 30)}"`;
  const known = new Map();
  const light = (colours) => {
    if (known.has(`${colours}`)) return known.get(`${colours}`);
    for (const colour of ["white", ...colours]) (paint.fillStyle = colour), paint.fillRect(0, 0, 1, 1);
    const linear = (c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4);
    const [r, g, b] = [...paint.getImageData(0, 0, 1, 1).data].map((each) => linear(each / 255));
    return known.set(`${colours}`, 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05).get(`${colours}`);
  };
  const behind = (node) => (node ? [...behind(node.parentElement), getComputedStyle(node).backgroundColor] : []);
  if (document.documentElement.scrollWidth > innerWidth) faults.push("The page scrolls sideways");
  if (matchMedia("(pointer: coarse)").matches !== touch) faults.push("The pointer is not the one asked for");
  for (const node of document.querySelectorAll("body *")) {
    if (!node.checkVisibility() || node.matches(":disabled, option")) continue;
    const style = getComputedStyle(node), box = (node.closest(".check") ?? node).getBoundingClientRect();
    const words = [...node.childNodes].some((each) => each.nodeType === 3 && each.data.trim());
    // Words on a mark, such as a finding's number, have a shape behind them and no box.
    if (words && !node.matches("text.number, .plot .ink-panel")) {
      const ground = behind(node), ink = node instanceof SVGElement ? style.fill : style.color;
      const ratio = Math.exp(Math.abs(Math.log(light([...ground, ink]) / light(ground))));
      if (ratio < 4.5) faults.push(`${named(node)} has a contrast of ${ratio.toFixed(1)}`);
    }
    if (words && node.closest(".plot .paper")) {
      const paper = node.closest(".paper").getBoundingClientRect(), upright = node.hasAttribute("transform");
      if ((upright ? box.width : box.height) < 12) faults.push(`${named(node)} is too small to read`);
      if (box.left < paper.left - 4 || box.right > paper.right + 4) faults.push(`${named(node)} is cut off`);
    }
    if (!node.matches("button, select, input, textarea, summary, nav a, .handle")) continue;
    if (node.matches("button") && node.scrollWidth > node.clientWidth) faults.push(`${named(node)} spills over`);
    if (touch && Math.min(box.width, box.height) < 43.5) faults.push(`${named(node)} is too small to touch`);
    if (node.matches("input, select, textarea") && !node.labels.length && !node.ariaLabel) {
      faults.push(`${named(node)} has no label`);
    }
  }
  return faults;
}"""
_SETTLED = """async () => {
  for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
}"""


def each_look(page):
    """Set the page to each size by day and by night, and give a name for each. The narrow one is worked by touch."""
    session = page.context.new_cdp_session(page)
    for width, height in SIZES.items():
        session.send("Emulation.setTouchEmulationEnabled", {"enabled": width == 820})
        page.set_viewport_size({"width": width, "height": height})
        for time in ("night", "day"):
            page.locator("#night").dispatch_event("click")
            page.evaluate(_SETTLED)
            yield f"{width}-{time}"
    session.detach()


def faults_of(page):
    """Sideways scroll, faint or tiny words, small targets and boxes with no label."""
    return page.evaluate(_FAULTS, page.viewport_size["width"] == 820)
