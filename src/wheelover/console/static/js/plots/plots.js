// An answer's `plots`, each at a size that can be read, with its values under the pointer, a finger or the arrow keys.
import { el, svg } from "../dom.js";
import { Frame, rowsOf } from "./frame.js";
import { drawn, keyEntry } from "./marks.js";
import { nearest, seriesOf } from "./readings.js";

const KEYS = "Left and right read along it; up and down change the curve.";
// A press of an arrow key goes this share of the way along a long curve.
const STRIDE = 1 / 60;
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

class Plot {
  #frame = null;
  #series = [];
  #at = null;
  #cursor = svg("circle", { class: "cursor", r: 5, hidden: true });
  #reading = el("div", { class: "reading", "aria-live": "polite" });

  constructor(plot) {
    this.plot = plot;
    const point = (event) => {
      const box = this.svg.getBoundingClientRect();
      this.#read(nearest(this.#series, [event.clientX - box.left, event.clientY - box.top]));
    };
    this.svg = svg("svg", {
      tabindex: 0,
      role: "application",
      "aria-label": `Plot: ${plot.title}. ${KEYS}`,
      onpointermove: point,
      onpointerdown: point,
      // What a finger has read stays on show until something else is touched.
      onpointerleave: (event) => event.pointerType === "touch" || this.#read(null),
      onblur: () => this.#read(null),
      onkeydown: (event) => this.#press(event),
    });
    const paper = el("div", { class: "paper" }, this.svg, this.#reading);
    const key = el("div", { class: "row key" }, plot.key.map(keyEntry));
    const named =
      plot.y.ticks?.some(([, words]) => words.length > 24) || plot.marks.some((mark) => mark.words?.length > 48);
    const look = named || rowsOf(plot) > 10 ? "plot wide" : "plot";
    this.node = el("figure", { class: look }, el("figcaption", {}, plot.title), paper, key);
    new ResizeObserver(([{ contentRect }]) => {
      // Drawing sets its height, which may not change while sizes are being reported.
      if (contentRect.width) requestAnimationFrame(() => this.#draw(contentRect.width));
    }).observe(paper);
  }

  #draw(width) {
    if (width === this.#frame?.width) return;
    this.#frame = new Frame(this.plot, width);
    this.#series = seriesOf(this.plot, this.#frame);
    this.svg.setAttribute("viewBox", `0 0 ${width} ${this.#frame.height}`);
    this.svg.replaceChildren(drawn(this.plot, this.#frame), this.#cursor);
    this.#read(null);
  }

  #press(event) {
    const along = { ArrowLeft: -1, ArrowRight: 1, Home: -1e9, End: 1e9 }[event.key];
    const across = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (event.key === "Escape") this.#read(null);
    if (!(along || across) || !this.#series.length) return;
    event.preventDefault();
    const [row, i] = this.#at ?? [0, 0];
    const stops = this.#series[row];
    if (across && this.#at && this.#series.length > 1) {
      const next = (row + across + this.#series.length) % this.#series.length;
      return this.#read([next, nearest([this.#series[next]], stops[i].pixel)[1]]);
    }
    const stride = event.shiftKey ? 1 : Math.ceil(stops.length * STRIDE);
    const by = this.#at || event.key === "End" ? (along ?? across) * stride : 0;
    this.#read([row, clamp(i + by, 0, stops.length - 1)]);
  }

  #read(at) {
    this.#at = at;
    const stop = at && this.#series[at[0]][at[1]];
    this.#cursor.toggleAttribute("hidden", !stop);
    this.#reading.replaceChildren(...(stop?.read() ?? []).filter(Boolean).map((words) => el("div", {}, words)));
    if (!stop) return;
    const [[x, y], { offsetWidth, offsetHeight, style }] = [stop.pixel, this.#reading];
    this.#cursor.setAttribute("transform", `translate(${x} ${y})`);
    // Above the place if there is room, where a finger does not hide it.
    style.left = `${clamp(x - offsetWidth / 2, 0, this.#frame.width - offsetWidth)}px`;
    style.top = `${y - offsetHeight > 0 ? y - offsetHeight - 16 : y + 16}px`;
  }
}

/** Them all in a grid, under the heading of each row that has one. */
export function plotGrid(plots) {
  const headed = (plot, i) => [
    plot.heading !== (plots[i - 1]?.heading ?? "") && el("h3", {}, plot.heading),
    new Plot(plot).node,
  ];
  return el("div", { class: "plots" }, plots.map(headed));
}

/** A PNG of a whole sheet. It fits the page, and a press shows it at full size. */
export function sheetPicture(src, alt) {
  const enlarge = () => {
    toggle.ariaPressed = sheet.classList.toggle("enlarged");
  };
  const toggle = el("button", { type: "button", "aria-pressed": "false", onclick: enlarge }, "Full size");
  const sheet = el("div", { class: "sheet" }, el("img", { class: "plot", src, alt, onclick: enlarge }));
  return el("div", {}, el("p", { class: "no-print" }, toggle), sheet);
}
