// The water under her along her way, with the values under the pointer.
import { el, svg } from "../dom.js";
import { distance, duration, MILE_M } from "../marine.js";
import { multiples, roundStep } from "../plots/frame.js";

const [HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [150, 44, 10, 16, 20];
const KEY = [
  ["▬ the least water that the chart proves, with the tide", "grey"],
  ["― the water she needs", "own"],
  ["▬ too little", "order"],
];

const metres = (m) => (m === null ? "not known" : `${m.toFixed(1)} m`);

export class Profile {
  #check = null;
  #numbers = [];
  #width = 0;
  #at = null;
  #cursor = svg("path", { class: "cursor" });
  #reading = el("p", { class: "reading", "aria-live": "polite" });

  constructor() {
    const point = (event) => {
      const box = this.plot.getBoundingClientRect();
      const x = event.clientX - box.left;
      const away = this.#check.profile.along_m.map((along) => Math.abs(this.#x(along) - x));
      this.#read(away.indexOf(away.reduce((one, other) => Math.min(one, other))));
    };
    this.plot = svg("svg", {
      tabindex: 0,
      role: "img",
      "aria-label": "Clearance along her way. The left and right arrows read it.",
      onpointermove: point,
      onpointerdown: point,
      onkeydown: (event) => this.#press(event),
    });
    const key = KEY.map(([words, look]) => el("span", { class: look }, words));
    this.node = el("div", { class: "profile" }, this.plot, this.#reading, el("div", { class: "row key" }, key));
    new ResizeObserver(([{ contentRect }]) => {
      if (!contentRect.width || contentRect.width === this.#width) return;
      this.#width = contentRect.width;
      this.#draw();
    }).observe(this.node);
  }

  /** `numbers` are those of a route's waypoints. */
  show(check, numbers = []) {
    [this.#check, this.#numbers] = [check, numbers];
    this.#draw();
  }

  #x(along_m) {
    return LEFT + ((this.#width - LEFT - RIGHT) * along_m) / (this.#check.profile.along_m.at(-1) || 1);
  }

  #press(event) {
    const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!way) return;
    event.preventDefault();
    const to = this.#at + way * (event.shiftKey ? 10 : 1);
    this.#read(Math.min(Math.max(to, 0), this.#check.profile.along_m.length - 1));
  }

  #draw() {
    if (!this.#check || !this.#width) return;
    const { along_m, least_m, tide_m, needed_m, clearance_m, waypoints_m } = this.#check.profile;
    const water_m = least_m.map((m, i) => (m === null || tide_m[i] === null ? null : m + tide_m[i]));
    const most = (values) => values.reduce((one, other) => Math.max(one, other ?? 0), 0);
    // Deep water is cut off, so that the scale is spent on the water that matters to her.
    const deepest_m = 1.15 * Math.max(most(needed_m), Math.min(most(water_m), 2.5 * most(needed_m)));
    const base = HEIGHT - BOTTOM;
    const y = (m) => TOP + (base - TOP) * Math.min(Math.max(m / deepest_m, 0), 1);
    const edge = (i) => this.#x((along_m[Math.max(i - 1, 0)] + along_m[Math.min(i, along_m.length - 1)]) / 2);
    const bars = (look, span) => {
      const bar = (ends, i) => (ends ? `M${edge(i)} ${ends[0]}H${edge(i + 1)}V${ends[1]}H${edge(i)}Z` : "");
      return svg("path", { class: look, d: water_m.map(span).map(bar).join("") });
    };
    const write = (x, down, words, anchor) => svg("text", { x, y: down, "text-anchor": anchor }, words);
    const miles = along_m.at(-1) / MILE_M;
    let last = -Infinity;
    const waypoints = waypoints_m.flatMap((along, i) => {
      const x = this.#x(along);
      if (x - last < 22) return [];
      last = x;
      return [svg("path", { class: "rule", d: `M${x} ${TOP}V${base}` }), write(x, 11, this.#numbers[i], "middle")];
    });
    this.plot.setAttribute("viewBox", `0 0 ${this.#width} ${HEIGHT}`);
    this.plot.replaceChildren(
      svg("path", { class: "water", d: `M${LEFT} ${TOP}H${this.#width - RIGHT}V${base}H${LEFT}Z` }),
      bars("bed", (m) => m !== null && [y(m), base]),
      bars("unknown", (m) => m === null && [TOP, base]),
      bars("short", (m, i) => m !== null && m < needed_m[i] && [Math.min(y(m), y(needed_m[i]) - 3), y(needed_m[i])]),
      svg("path", { class: "need", d: `M${needed_m.map((m, i) => `${this.#x(along_m[i])} ${y(m)}`).join("L")}` }),
      ...waypoints,
      ...multiples(0, deepest_m, roundStep(deepest_m / 5)).map((m) =>
        write(LEFT - 5, y(m) + 4, `${+m.toFixed(2)} m`, "end"),
      ),
      ...multiples(0, 0.96 * miles, roundStep((Math.max(miles, 0.01) * 70) / this.#width)).map((nm) =>
        write(this.#x(nm * MILE_M), HEIGHT - 5, `${+nm.toFixed(3)} nm`, "middle"),
      ),
      this.#cursor,
    );
    this.#read(clearance_m.reduce((at, m, i) => ((m ?? Infinity) < (clearance_m[at] ?? Infinity) ? i : at), 0));
  }

  #read(i) {
    const { along_m, t_s, least_m, most_m, tide_m, needed_m, clearance_m } = this.#check.profile;
    this.#at = i;
    this.#cursor.setAttribute("d", `M${this.#x(along_m[i])} ${TOP}V${HEIGHT - BOTTOM}`);
    const band = least_m[i] !== null && most_m[i] > least_m[i];
    const charted = band ? `${least_m[i].toFixed(1)} to ${metres(most_m[i])}` : metres(least_m[i]);
    this.#reading.replaceChildren(
      `At ${distance(along_m[i])}, after ${duration(t_s[i])}: charted ${charted}, tide ${metres(tide_m[i])}, `,
      `needed ${metres(needed_m[i])}. `,
      el("strong", {}, `Under her keel: ${metres(clearance_m[i])}.`),
    );
  }
}
