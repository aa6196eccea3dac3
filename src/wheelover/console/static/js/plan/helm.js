// A student's helm and telegraph. Every order is flown by the server on the plan's own ship and weather.
import { api, newestOnly } from "../api.js";
import { button, el, setOptions } from "../dom.js";
import { distance, minus, sided, size, stateAt, targetAt, threeFigures } from "../marine.js";

const TELEGRAPH = { ahead: "hold speed", stop: "stop engine", astern: "full astern" };

/** The student against the plan, up to now. */
function comparison({ plan, student, t }) {
  const [hers, planned] = [student, plan.track].map((track) => stateAt(track, t));
  const passes = (plan.targets ?? []).map((target) => {
    const ranges = student.t_s.filter((when) => when <= t).map((when) => size(minus(targetAt(target, when), stateAt(student, when).place)));
    return ` Nearest to ${target.name} so far: ${distance(Math.min(...ranges))} (plan: ${distance(target.cpa_m)}).`;
  });
  const state = (each) => `${threeFigures(each.heading_deg)}° at ${each.speed_kn.toFixed(1)} kn`;
  return `You are ${distance(size(minus(hers.place, planned.place)))} from the plan's place, on ${state(hers)} (plan: ${state(planned)}).${passes.join("")}`;
}

export class Helm {
  track = null;
  #orders = [];
  #flight = null;

  /** `flown()` is called when the student's track changes, and `taken()` asks for the flight and its ship. */
  constructor(playback, taken, flown) {
    Object.assign(this, { playback, taken, flown });
    this.toggle = button("Take the helm", () => (this.#flight ? this.release() : this.#take()), { "aria-pressed": "false" });
    this.wheel = el("span", { class: "row" });
    this.telegraph = el("select", { "aria-label": "Telegraph", onchange: () => this.#order({ engine: this.telegraph.value }) });
    this.words = el("p", { class: "soft verdict" });
    this.fault = el("div", { class: "fault", role: "alert" });
    this.node = el("div", { class: "helm", hidden: true }, el("div", { class: "row" }, this.wheel, this.telegraph), this.fault, this.words);
  }

  release() {
    this.#flight = this.track = null;
    this.node.hidden = true;
    this.toggle.setAttribute("aria-pressed", "false");
    this.flown();
  }

  show(scene) {
    if (!scene.student) return;
    const given = (name) => this.#orders.findLast((order) => order.t_s <= scene.t && name in order)?.[name];
    for (const each of this.wheel.children) each.classList.toggle("primary", +each.value === (given("rudder_deg") ?? 0));
    if (document.activeElement !== this.telegraph) this.telegraph.value = given("engine") ?? "ahead";
    this.words.textContent = comparison(scene);
  }

  #take() {
    const { flight, ship } = this.taken() ?? {};
    if (!flight) return;
    const angles = [...new Set([ship.max_rudder_deg, 20, 10, 5].filter((angle) => angle <= ship.max_rudder_deg))];
    const helm = [...angles.map((angle) => -angle), 0, ...angles.reverse()];
    this.wheel.replaceChildren(...helm.map((angle) => button(angle ? sided(angle, "") : "Midships", () => this.#order({ rudder_deg: angle }), { value: angle, class: angle < 0 ? "port" : angle > 0 && "starboard" })));
    [this.#flight, this.#orders] = [flight, []];
    this.node.hidden = false;
    this.telegraph.replaceChildren();
    this.toggle.setAttribute("aria-pressed", "true");
    this.playback.pause();
    this.playback.seek(0);
    this.#fly();
  }

  /** An order given after scrubbing back takes the place of all the later ones. */
  #order(order) {
    const t_s = this.playback.t;
    const now = this.#orders.find((each) => each.t_s === t_s);
    this.#orders = [...this.#orders.filter((each) => each.t_s < t_s), { ...now, ...order, t_s }];
    this.#fly();
  }

  #fly = newestOnly(async () => {
    const flight = this.#flight;
    try {
      const answer = flight && (await api("fly", { ...flight, orders: this.#orders }));
      if (!answer || flight !== this.#flight) return;
      const offered = answer.telegraph.map((order) => [order, TELEGRAPH[order] ?? order]);
      if (!this.telegraph.length) setOptions(this.telegraph, offered.length ? offered : [["ahead", `no engine in ${answer.model}`]]);
      this.telegraph.disabled = !offered.length;
      this.fault.textContent = answer.warnings.join(" ");
      this.track = answer.track;
      this.flown();
    } catch (error) {
      this.fault.textContent = error.message;
    }
  });
}
