// The sea chart under a drawing. The server gives a sheet for the water in view, simplified for its scale. That is
// painted once on a bitmap larger than the view, so that a frame of panning or zooming is one copy of the bitmap.
import { api, newestOnly } from "../api.js";
import { el } from "../dom.js";
import { link } from "../link.js";
import { latitude, placeOf, positionOf, projected, radian_m } from "./mercator.js";
import { paintSheet, prepared } from "./painting.js";

// Of the view's size, on each side.
const [BITMAP_MARGIN, SHEET_MARGIN] = [0.3, 1];
const [MOST_SHEETS, SETTLED_MS, RETRY_MS] = [8, 140, 5000];
const DEGREE = 180 / Math.PI;

/** A patch is {x, y, width, height, pixel}: its middle and its size on the projection, and the size of a pixel. */
const widened = (patch, share) => ({
  ...patch,
  width: patch.width * (1 + 2 * share),
  height: patch.height * (1 + 2 * share),
});

const holds = (outer, inner) =>
  2 * Math.abs(outer.x - inner.x) + inner.width <= outer.width &&
  2 * Math.abs(outer.y - inner.y) + inner.height <= outer.height;

/** How many doublings apart their scales are. */
const apart = (one, other) => Math.abs(Math.log2(one.pixel / other.pixel));

export class Underlay {
  anchor = null;
  #key = null;
  #safety_m = null;
  #sheets = [];
  #bitmap = el("canvas");
  #painted = null;
  #timer = null;
  #retryAt = 0;

  constructor(chart) {
    this.chart = chart;
    this.canvas = el("canvas", { hidden: true, "aria-hidden": "true" });
    this.fault = el("p", { class: "cannot unseen", hidden: true });
    chart.node.prepend(this.canvas);
    chart.node.append(this.fault);
    chart.paintBeneath = () => this.#draw();
    const recolour = () => {
      this.#painted = null;
      this.#draw();
    };
    new MutationObserver(recolour).observe(document.documentElement, { attributeFilter: ["class"] });
    matchMedia("print").addEventListener("change", recolour);
  }

  /** Lay the chart of that key, or none, under the next drawing. With `stay`, the same water stays in view. */
  set(key, anchor, safety_m, stay = false) {
    const { chart } = this;
    if (stay && anchor && this.anchor) {
      chart.centre = placeOf(anchor, positionOf(this.anchor, chart.centre), chart.centre);
      chart.scale *= radian_m(this.anchor.lat_deg) / radian_m(anchor.lat_deg);
    }
    const shown = (anchor && key) || null;
    if (shown !== this.#key) [this.#sheets, this.#painted, this.#retryAt, this.fault.hidden] = [[], null, 0, true];
    [this.#key, this.anchor, this.#safety_m] = [shown, anchor, safety_m ? Math.ceil(10 * safety_m) / 10 : null];
    this.canvas.hidden = !shown;
    chart.node.classList.toggle("charted", Boolean(shown));
  }

  /** Where a {lat_deg, lon_deg} is drawn. */
  placeOf = (position) => placeOf(this.anchor, position, this.chart.centre);
  positionOf = (place) => positionOf(this.anchor, place);

  get #view() {
    const { centre, scale, width, height } = this.chart;
    const [[x, y], pixel] = [projected(this.anchor, centre), 1 / scale / radian_m(this.anchor.lat_deg)];
    return { x, y, width: width * pixel, height: height * pixel, pixel };
  }

  /** The sheets that are worth painting for a view, the best last, and whether that one leaves nothing to ask for. */
  #sheetsFor(view) {
    const cost = (sheet) => apart(sheet.patch, view) + 100 * (sheet.safety_m !== this.#safety_m);
    const ranked = this.#sheets.toSorted((one, other) => cost(one) - cost(other));
    const whole = ranked.find((sheet) => holds(sheet.patch, widened(view, BITMAP_MARGIN)));
    if (whole) return [[whole], cost(whole) < 0.8];
    const widest = ranked.toSorted((one, other) => other.patch.width - one.patch.width);
    return [[...new Set([widest[0], this.#sheets.at(-1)])].filter(Boolean), false];
  }

  #draw(settled = false) {
    if (!this.#key) return;
    const [view, painted] = [this.#view, this.#painted];
    const [sheets, enough] = this.#sheetsFor(view);
    const sharp = painted && painted.sheet === sheets.at(-1) && apart(painted, view) < 0.004;
    const usable = painted && holds(painted, view) && apart(painted, view) < 1;
    if (!usable || (settled && !sharp)) this.#paint(widened(view, BITMAP_MARGIN), sheets);
    this.#copy(view);
    if (!enough && performance.now() > this.#retryAt) this.#fetch();
    this.canvas.dataset.ready = enough && this.#painted.sheet === sheets.at(-1);
    clearTimeout(this.#timer);
    if (!settled && !sharp) this.#timer = setTimeout(() => this.#draw(true), SETTLED_MS);
  }

  #sized(canvas, patch) {
    const density = Math.min(devicePixelRatio, 2);
    const [width, height] = [patch.width, patch.height].map((size) => Math.round((density * size) / patch.pixel));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    return [canvas.getContext("2d", { alpha: false }), density];
  }

  #paint(patch, sheets) {
    const [context, density] = this.#sized(this.#bitmap, patch);
    const style = getComputedStyle(this.chart.node);
    const colour = (name) => style.getPropertyValue(`--${name}`);
    context.fillStyle = colour("no-chart");
    context.fillRect(0, 0, this.#bitmap.width, this.#bitmap.height);
    for (const sheet of sheets) {
      const left = (sheet.patch.x - sheet.patch.width / 2 - patch.x + patch.width / 2) / patch.pixel;
      const top = (patch.y + patch.height / 2 - sheet.patch.y - sheet.patch.height / 2) / patch.pixel;
      context.save();
      context.setTransform(density, 0, 0, density, density * left, density * top);
      const within = [-left, -top, patch.width / patch.pixel - left, patch.height / patch.pixel - top];
      paintSheet(context, sheet, sheet.patch.pixel / patch.pixel, within, colour);
      context.restore();
    }
    this.#painted = { ...patch, sheet: sheets.at(-1) };
  }

  #copy(view) {
    const [[context, density], painted] = [this.#sized(this.canvas, view), this.#painted];
    const [dots, stretch] = [density / view.pixel, painted.pixel / view.pixel];
    const left = Math.round(dots * (painted.x - painted.width / 2 - view.x + view.width / 2));
    const top = Math.round(dots * (view.y + view.height / 2 - painted.y - painted.height / 2));
    const size = [this.#bitmap.width, this.#bitmap.height].map((each) => Math.round(each * stretch));
    // It is stretched only in the middle of a zoom, where smoothing would cost more than it shows.
    context.imageSmoothingEnabled = false;
    context.drawImage(this.#bitmap, left, top, ...size);
  }

  #retry() {
    this.#retryAt = 0;
    this.#fetch();
  }

  #fetch = newestOnly(async () => {
    if (!this.#key || this.#sheetsFor(this.#view)[1] || performance.now() < this.#retryAt) return;
    const [key, safety_m, patch] = [this.#key, this.#safety_m, widened(this.#view, SHEET_MARGIN)];
    const asked = {
      lat_deg: latitude(patch.y),
      lon_deg: patch.x * DEGREE,
      pixel_deg: patch.pixel * DEGREE,
      width: Math.round(patch.width / patch.pixel),
      height: Math.round(patch.height / patch.pixel),
      safety_depth_m: safety_m,
    };
    try {
      const sheet = await api(`waters/chart/${key}/sheet`, asked);
      if (key !== this.#key) return;
      this.#sheets = [...this.#sheets.slice(1 - MOST_SHEETS), { ...prepared(sheet), patch, safety_m }];
      this.fault.hidden = true;
      this.#draw(true);
    } catch (error) {
      if (key !== this.#key) return;
      this.#retryAt = performance.now() + RETRY_MS;
      if (error.lost) link.back().then(() => this.#retry());
      Object.assign(this.fault, { hidden: false, textContent: `The chart cannot be drawn. ${error.message}` });
    }
  });
}
