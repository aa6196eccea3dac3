// A plan's check against the chart: its findings, windows and profile, in words and on the chart.
import { button, el } from "../dom.js";
import { distance, minus, plus, polar, size } from "../marine.js";
import { Profile } from "./profile.js";

const LOOKS = { clear: "good", "not proven": "other", unsafe: "order" };
// A chosen finding is shown at no less than this many pixels to a metre.
const CLOSE_SCALE = 0.25;

const capital = (words) => words[0].toUpperCase() + words.slice(1);

/** A numbered ring at each finding. The worst are drawn last, and so lie on top. */
export function drawFindings(pen, underlay, findings, chosen = -1) {
  const taken = findings.map((finding) => pen.chart.toScreen(underlay.placeOf(finding)));
  const marks = findings.map((finding, i) => {
    const [place, look] = [underlay.placeOf(finding), LOOKS[finding.verdict]];
    const at = pen.chart.toScreen(place);
    const spots = [30, 52].flatMap((far) => [-40, 40, -140, 140, -90, 90].map((deg) => plus(at, polar(deg, far))));
    const spot = spots.find((each) => taken.every((other) => size(minus(each, other)) > 20)) ?? spots[0];
    taken.push(spot);
    return { place, look, at, spot, i };
  });
  for (const { place, look, at, spot, i } of marks.reverse()) {
    const ring = (centre, radius) => Array.from({ length: 24 }, (_, n) => plus(centre, polar(15 * n, radius)));
    if (i === chosen) pen.stroke(ring(at, 14), look, true);
    pen.stroke([at, spot], `${look} thin`);
    pen.dot(place, look, 3);
    pen.stroke(ring(spot, 9), `${look} solid finding`, true);
    pen.write(spot[0], spot[1] + 4.5, i + 1, "number", "middle");
    pen.boxes.push([spot[0] - 10, spot[1] + 5, 20]);
  }
}

export class CheckView {
  node = el("div", { class: "panel check-view", hidden: true });
  #profile = new Profile();
  #check = null;
  #swept = [];
  #chosen = -1;

  /** `waters` is the form that takes a departure. `before()` is called before the chart goes to a finding. */
  constructor(underlay, waters, { before = () => {} } = {}) {
    Object.assign(this, { underlay, waters, before });
  }

  /** Whether what it shows is of an earlier plan than the one asked for. */
  set stale(stale) {
    this.node.classList.toggle("stale", stale);
  }

  /** `numbers` are those of a route's waypoints. */
  show({ result, check_view }, numbers = []) {
    const check = result.chart_check;
    [this.#check, this.#swept, this.#chosen] = [check, check_view?.swept ?? [], -1];
    this.node.hidden = !check;
    if (!check) return;
    const findings = check.findings.map((finding, i) => this.#item(finding, i));
    const parts = [
      findings.length > 0 && [el("h3", {}, "Findings"), el("ol", { class: "findings" }, findings)],
      this.#windows(check_view.departures),
      [el("h3", {}, "Clearance along her way"), this.#profile.node],
      check_view.remarks.map((words) => el("p", { class: "soft" }, words)),
    ];
    this.node.replaceChildren(...parts.filter(Boolean).flat());
    this.#profile.show(check, numbers);
  }

  /** The words and looks of the chart's key. */
  key(swept) {
    if (!this.#check) return [];
    return [
      ...(swept ? [["▬ the water she sweeps", "own"]] : []),
      [`safety contour, ${this.#check.safety_depth_m.toFixed(1)} m`, "swatch safety"],
      ["deep enough", "swatch safe"],
      ["may be too shoal", "swatch doubtful"],
      ["too shoal", "swatch shoal"],
      ["no chart", "swatch no-chart"],
      ["⊗ danger", "danger"],
    ];
  }

  drawSwept(pen) {
    for (const ring of this.#swept) {
      const places = ring.map(([lat_deg, lon_deg]) => this.underlay.placeOf({ lat_deg, lon_deg }));
      pen.line(places, "own band swept", true);
    }
  }

  drawFindings(pen) {
    if (this.#check) drawFindings(pen, this.underlay, this.#check.findings, this.#chosen);
  }

  #item(finding, i) {
    const { verdict, words, cure, waypoint, from_m } = finding;
    const where = `${waypoint ? `after waypoint ${waypoint}, ` : ""}${distance(from_m)} along her way`;
    const parts = [el("strong", {}, `${capital(verdict)}, ${where}. `), words, " ", el("em", {}, cure)];
    const attributes = { class: LOOKS[verdict], title: "Show it on the chart", "aria-pressed": "false" };
    return el(
      "li",
      {},
      button([el("b", {}, i + 1), el("span", {}, parts)], () => this.#choose(i), attributes),
    );
  }

  #choose(index) {
    const { chart } = this.underlay;
    this.#chosen = index;
    for (const [i, each] of this.node.querySelectorAll(".findings button").entries()) each.ariaPressed = i === index;
    this.before();
    chart.centreOn(this.underlay.placeOf(this.#check.findings[index]), CLOSE_SCALE);
    chart.node.scrollIntoView({ block: "nearest" });
  }

  #windows(departures) {
    const { windows, departure } = this.#check;
    if (!windows) return null;
    const title = el("h3", {}, "When she can leave");
    if (!windows.length) return [title, el("p", {}, "No departure in the table of tides clears this.")];
    const items = windows.map(({ from_s, to_s, opens, closes, verdict }, i) => {
      const now = from_s <= 0 && to_s >= 0;
      const words = `${opens} to ${closes}${verdict === "clear" ? "" : ` (${verdict})`}`;
      const attributes = {
        "aria-pressed": String(now),
        disabled: !departures[i],
        title: "Depart when this window opens",
      };
      return button(words, () => this.waters.depart(departures[i]), attributes);
    });
    const planned = el(
      "span",
      { class: "soft" },
      `She is planned to leave at ${departure}. Press a window to change that.`,
    );
    return [title, el("div", { class: "row windows" }, items, planned)];
  }
}
