// A north-up chart at true scale, which pans and zooms by mouse, touch and keys.
// `paint(pen)` draws what stands still, `paintMoving(pen)` what moves, and `handles()` lists what can be dragged.
// `paintBeneath()` is for a sea chart under it all.
import { button, el, fill, svg } from "./dom.js";
import { MILE_M, minus, plus, polar, size } from "./marine.js";

const HULL = [[0.5, 0], [0.42, 0.32], [0.27, 0.5], [-0.42, 0.5], [-0.5, 0.36], [-0.5, -0.36], [-0.42, -0.5], [0.27, -0.5], [0.42, -0.32]];
const STEPS_M = [10, 20, 50, 100, 200, ...[0.25, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000].map((miles) => miles * MILE_M)];
const ARROWS = { ArrowUp: [0, -1], ArrowDown: [0, 1], ArrowLeft: [-1, 0], ArrowRight: [1, 0] };
const stepWords = (m) => (m <= 200 ? `${m} m` : `${m / MILE_M} nm`);

class Pen {
  constructor(chart, layer) {
    Object.assign(this, { chart, layer, boxes: [], ink: [] });
    layer.replaceChildren();
  }

  /** A line through screen positions. */
  stroke(pixels, look, closed = false) {
    const d = pixels.map(([x, y], i) => `${i ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
    if (!/faint|band/.test(look) && this.ink.length < 20000) this.ink.push(...pixels.slice(0, 2000));
    if (d) this.layer.append(svg("path", { d: closed ? `${d}Z` : d, class: look }));
  }

  line(places, look, closed = false) {
    this.stroke(places.map((place) => this.chart.toScreen(place)), look, closed);
  }

  ring(centre, radius_m, look) {
    this.line(Array.from({ length: 120 }, (_, i) => plus(centre, polar(3 * i, radius_m))), look, true);
  }

  dot(place, look, radius = 4) {
    const [x, y] = this.chart.toScreen(place);
    this.stroke(Array.from({ length: 12 }, (_, i) => plus([x, y], polar(30 * i, radius))), `${look} solid thin`, true);
  }

  /** A hull to scale, or at `least` pixels long if it would be smaller. */
  hull(place, heading, length_m, breadth_m, look, least = 0) {
    const grown = Math.max(1, least / (length_m * this.chart.scale));
    const breadth = Math.max((breadth_m ?? length_m / 7) * grown, least / 2.5 / this.chart.scale);
    this.line(HULL.map(([x, y]) => plus(place, plus(polar(heading, x * length_m * grown), polar(heading + 90, y * breadth)))), `${look} hull`, true);
  }

  write(x, y, words, look, anchor = "start") {
    this.layer.append(svg("text", { x, y, class: look, "text-anchor": anchor }, words));
  }

  /** Words beside a place, in the free corner that hides least. With no corner free, they are left out. */
  label(place, words, look) {
    const [x, y] = this.chart.toScreen(place);
    const short = words.length > 44 ? `${words.slice(0, 43)}…` : words;
    const width = 7.2 * short.length;
    const corners = [[13, 19], [-13 - width, -11], [13, -11], [-13 - width, 19], [13, 35], [-13 - width, -27]];
    const hides = ([left, base]) =>
      this.ink.filter(([a, b]) => a > left - 6 && a < left + width + 6 && b > base - 18 && b < base + 9).length;
    const [free] = corners.map(([dx, dy]) => [x + dx, y + dy]).filter(([left, base]) =>
      left > 2 && left + width < this.chart.width && base > 14 && base < this.chart.height - 4 &&
      this.boxes.every(([a, b, w]) => Math.abs(b - base) > 14 || left > a + w || a > left + width))
      .sort((one, other) => hides(one) - hides(other));
    if (!free) return;
    this.boxes.push([...free, width]);
    this.write(free[0] < x ? free[0] + width : free[0], free[1], short, look, free[0] < x ? "end" : "start");
  }

  rangeRings(centre) {
    const step = this.chart.stepFor(70);
    const reach = Math.hypot(this.chart.width, this.chart.height) / 2 / this.chart.scale;
    const away = size(minus(centre, this.chart.centre));
    for (let n = Math.max(1, Math.floor((away - reach) / step)); n * step < away + reach; n++) this.ring(centre, n * step, "grey faint");
  }
}

export class Chart {
  centre = [0, 0];
  scale = 0.1;
  width = 600;
  height = 400;
  /** Whether the user has panned or zoomed, after which `fit` leaves the view alone. */
  moved = false;
  /** Pixels on the right that `fit` keeps clear. */
  reserved = 0;
  paint = () => {};
  paintMoving = () => {};
  paintBeneath = () => {};
  handles = () => [];
  #wanted = [];
  #grips = new Map();
  #pointers = new Map();

  constructor(label) {
    [this.still, this.moving, this.gripLayer] = [svg("g"), svg("g"), svg("g", { class: "handles" })];
    this.svg = svg("svg", { tabindex: 0, role: "group", "aria-label": `${label}. Arrows pan; plus and minus zoom.` }, this.still, this.moving, this.gripLayer);
    const zoom = el("div", { class: "zoom row" },
      button("+", () => this.zoom(1.4), { "aria-label": "Zoom in" }),
      button("−", () => this.zoom(1 / 1.4), { "aria-label": "Zoom out" }),
      button("Fit", () => this.fit(this.#wanted, true)));
    this.node = el("div", { class: "chart" }, this.svg, zoom);
    this.#listen();
    new ResizeObserver(([{ contentRect }]) => {
      if (!contentRect.width) return;
      [this.width, this.height] = [contentRect.width, contentRect.height];
      this.svg.setAttribute("viewBox", `0 0 ${this.width} ${this.height}`);
      this.fit(this.#wanted);
    }).observe(this.node);
  }

  toScreen = ([north, east]) => [this.width / 2 + (east - this.centre[1]) * this.scale, this.height / 2 - (north - this.centre[0]) * this.scale];
  toPlace = ([x, y]) => [this.centre[0] - (y - this.height / 2) / this.scale, this.centre[1] + (x - this.width / 2) / this.scale];
  stepFor = (pixels) => STEPS_M.find((step) => step * this.scale >= pixels) ?? STEPS_M.at(-1);

  /** Show all these places, and draw. */
  fit(places, force = false) {
    this.#wanted = places;
    this.moved &&= !force;
    if (places.length && !this.moved) {
      const ends = [0, 1].map((axis) => places.reduce(([low, high], place) => [Math.min(low, place[axis]), Math.max(high, place[axis])], [Infinity, -Infinity]));
      this.centre = ends.map(([low, high]) => (low + high) / 2);
      this.scale = Math.min(...[this.height, this.width - this.reserved].map((pixels, axis) => Math.max(pixels - 110, 60) / Math.max(ends[axis][1] - ends[axis][0], 200)));
      this.centre[1] += this.reserved / 2 / this.scale;
    }
    this.draw();
  }

  zoom(factor, about = [this.width / 2, this.height / 2]) {
    const place = this.toPlace(about);
    this.scale = Math.min(Math.max(this.scale * factor, 1e-4), 10);
    this.#shift(minus(about, this.toScreen(place)));
  }

  /** Put a place in the middle, at no less than that scale. */
  centreOn(place, scale) {
    [this.centre, this.scale, this.moved] = [place, Math.max(this.scale, scale), true];
    this.draw();
  }

  draw() {
    this.paintBeneath();
    const pen = new Pen(this, this.still);
    const step = this.stepFor(70);
    const [end, base] = [14 + step * this.scale, this.height - 14];
    pen.boxes.push([14, base - 8, 150], [this.width - 140, base - 12, 140], [this.width - 140, base + 2, 140]);
    pen.ink.push(...this.handles().map((handle) => this.toScreen(handle.place)));
    this.paint(pen);
    pen.stroke([[14, base - 5], [14, base], [end, base], [end, base - 5]], "grey");
    pen.write(18, base - 8, `${stepWords(step)}, north up`, "grey");
    this.drawMoving();
    this.#placeHandles();
  }

  drawMoving() {
    this.paintMoving(new Pen(this, this.moving));
  }

  #shift([dx, dy]) {
    this.moved = true;
    this.centre = plus(this.centre, [dy / this.scale, -dx / this.scale]);
    this.draw();
  }

  #pixel(event) {
    const box = this.svg.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  #listen() {
    const pointers = this.#pointers;
    const forget = (event) => pointers.delete(event.pointerId);
    fill(this.svg, {
      onpointerdown: (event) => {
        this.svg.setPointerCapture(event.pointerId);
        pointers.set(event.pointerId, this.#pixel(event));
      },
      onpointermove: (event) => {
        const [before, now] = [pointers.get(event.pointerId), this.#pixel(event)];
        if (!before) return;
        const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
        pointers.set(event.pointerId, now);
        if (other) this.zoom(size(minus(now, other)) / (size(minus(before, other)) || 1), other);
        else this.#shift(minus(now, before));
      },
      onpointerup: forget,
      onpointercancel: forget,
      onwheel: (event) => {
        event.preventDefault();
        this.zoom(Math.exp(-event.deltaY / 600), this.#pixel(event));
      },
      onkeydown: (event) => {
        if (ARROWS[event.key]) this.#shift(ARROWS[event.key].map((part) => -40 * part));
        else if ("+=-".includes(event.key) && !event.ctrlKey && !event.metaKey) this.zoom(event.key === "-" ? 1 / 1.4 : 1.4);
        else return;
        event.preventDefault();
      },
    }, []);
  }

  /** A handle is {id, words, look, place, move(place, finished)}. Its node lasts, so that a drag and the focus do. */
  #placeHandles() {
    const handles = new Map(this.handles().map((handle) => [handle.id, handle]));
    for (const [id, grip] of this.#grips) {
      if (handles.has(id)) continue;
      grip.node.remove();
      this.#grips.delete(id);
    }
    for (const [id, handle] of handles) {
      const grip = this.#grips.get(id) ?? this.#newGrip(handle);
      grip.handle = handle;
      if (!grip.held) this.#put(grip, this.toScreen(handle.place));
    }
  }

  #put(grip, pixel) {
    grip.pixel = pixel;
    grip.node.setAttribute("transform", `translate(${pixel})`);
  }

  #newGrip({ id, words, look }) {
    const grip = {};
    const move = (event, pixel, finished) => {
      event.stopPropagation();
      grip.held = !finished;
      this.#put(grip, pixel);
      grip.handle.move(this.toPlace(pixel), finished);
    };
    grip.node = svg("g", {
      class: `handle ${look}`, tabindex: 0, role: "button", "data-handle": id, "aria-label": `${words}. Drag it, or use the arrows.`,
      onpointerdown: (event) => {
        event.stopPropagation();
        grip.node.setPointerCapture(event.pointerId);
        grip.offset = minus(grip.pixel, this.#pixel(event));
      },
      onpointermove: (event) => grip.node.hasPointerCapture(event.pointerId) && move(event, plus(this.#pixel(event), grip.offset), false),
      onlostpointercapture: (event) => grip.held && move(event, grip.pixel, true),
      onkeydown: (event) => {
        if (!ARROWS[event.key]) return;
        event.preventDefault();
        move(event, plus(grip.pixel, ARROWS[event.key].map((part) => part * (event.shiftKey ? 30 : 8))), !event.repeat);
      },
      // A key that is held down is a drag.
      onkeyup: (event) => ARROWS[event.key] && grip.held && move(event, grip.pixel, true),
    }, svg("title", {}, words), svg("circle", { r: 22 }), svg("circle", { r: 7 }));
    this.gripLayer.append(grip.node);
    this.#grips.set(id, grip);
    return grip;
  }
}
