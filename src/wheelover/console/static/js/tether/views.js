// A rig from the side and from above. A metre is as long across as it is up, and the ship's bow is to the right.
import { el, svg } from "../dom.js";
import { multiples, roundStep } from "../plots/frame.js";

const LOOKS = ["own", "good", "extra"];
const MARGIN = 46;
const HULLS = {
  down_m: [[-4, -11], [40, -11], [31, 4], [0, 4]],
  starboard_m: [[0, -7], [26, -7], [40, 0], [26, 7], [0, 7]],
};

const span = (values) => values.reduce(([low, high], each) => [Math.min(low, each), Math.max(high, each)], [0, 0]);

/** The round figures from `low` to `high` that are at least `least` apart. */
const ticks = (low, high, least) => multiples(low, high, roundStep(least));

export class View {
  #svg;
  #answer = null;

  /** `key` is the part of the shape that runs down the page. */
  constructor(title, key) {
    this.key = key;
    this.#svg = svg("svg", { role: "img", "aria-label": title });
    this.chart = el("div", { class: "chart" }, this.#svg);
    this.node = el("div", {}, el("h3", {}, title), this.chart);
    new ResizeObserver(() => this.#draw()).observe(this.chart);
  }

  show(answer) {
    this.#answer = answer;
    this.#draw();
  }

  #draw() {
    const [width, height, shape] = [this.chart.clientWidth, this.chart.clientHeight, this.#answer?.result.shape];
    this.#svg.replaceChildren();
    if (!shape || !width) return;
    const [across, down] = [span(shape.ahead_m), span(shape[this.key])];
    const fitting = (pixels, [low, high]) => (pixels - 2 * MARGIN) / Math.max(high - low, 0.01);
    const scale = Math.min(fitting(width - 30, across), fitting(height, down));
    const [left, top] = [(width - scale * (across[0] + across[1])) / 2, (height - scale * (down[0] + down[1])) / 2];
    const at = (i) => [left + scale * shape.ahead_m[i], top + scale * shape[this.key][i]];
    const layer = this.#svg.appendChild(svg("g"));
    const line = (pixels, look, end = "") => layer.append(svg("path", { d: `M${pixels.join("L")}${end}`, class: look }));
    const write = (x, y, words, look, anchor) => layer.append(svg("text", { x, y, class: look, "text-anchor": anchor }, words));
    this.#svg.setAttribute("viewBox", `0 0 ${width} ${height}`);

    for (const m of ticks((40 - left) / scale, (width - 18 - left) / scale, 55 / scale)) {
      line([[left + m * scale, 0], [left + m * scale, height]], "grey faint");
      write(left + m * scale, height - 5, m, "grey", "middle");
    }
    for (const m of ticks((16 - top) / scale, (height - 18 - top) / scale, 55 / scale)) {
      line([[0, top + m * scale], [width, top + m * scale]], "grey faint");
      write(4, top + m * scale - 3, m, "grey", "start");
    }
    const { rig } = this.#answer;
    for (const [words, m] of this.key === "down_m" ? [["Surface", 0], ["Seabed", rig.water_depth_m]] : []) {
      if (m == null) continue;
      line([[0, top + m * scale], [width, top + m * scale]], m ? "other" : "own thin");
      write(width - 4, top + m * scale + 17, words, m ? "other" : "own", "end");
    }
    line(HULLS[this.key].map(([x, y]) => [left + x, top + y]), "grey hull", "Z");
    const mark = (i, words, look, dx, dy) => {
      const [x, y] = at(i);
      line([[x - 5, y - 5], [x + 5, y - 5], [x + 5, y + 5], [x - 5, y + 5]], `${look} solid`, "Z");
      write(x + dx, y + dy, words, look, dx ? "end" : "middle");
    };
    rig.cables.forEach((cable, n) => {
      const rows = shape.cable.flatMap((number, i) => (number === n + 1 ? [i] : []));
      line(rows.map(at), `${LOOKS[n % LOOKS.length]} cable`);
      if (cable.body) mark(rows.at(-1), cable.body.weight_in_water_n < 0 ? "Float" : "Depressor", "other", -8, -9);
    });
    mark(shape.cable.length - 1, "Vehicle", "order", 0, 22);
  }
}
