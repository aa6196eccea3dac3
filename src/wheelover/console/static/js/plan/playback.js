// The clock of the plan, its controls, and the bridge's readings at that moment.
import { button, el, setOptions } from "../dom.js";
import { clock, distance, minus, sided, size, stateAt, targetAt, threeFigures } from "../marine.js";

function readings({ plan, track, t }) {
  const state = stateAt(track, t);
  return [
    ["Time", clock(t)],
    ["Heading", `${threeFigures(state.heading_deg)}°`],
    ["Rate of turn", sided(60 * (state.rate_deg_s ?? 0), "°/min")],
    ["Rudder", sided(state.rudder_deg, "°")],
    ["Speed", `${state.speed_kn.toFixed(1)} kn`],
    ...(state.rpm == null ? [] : [["Engine", `${Math.round(state.rpm) || 0} rpm`]]),
    ...(plan.targets ?? []).map((target) => [target.name, distance(size(minus(targetAt(target, t), state.place)))]),
  ];
}

export class Playback {
  t = 0;
  duration = 0;
  #frame = null;

  /** `moved()` is called whenever the time changes. */
  constructor(moved) {
    this.moved = moved;
    this.toggle = button("Play", () => (this.#frame ? this.pause() : this.play()), { class: "primary" });
    this.slider = el("input", { type: "range", min: 0, step: 1, value: 0, "aria-label": "Time", oninput: () => this.seek(+this.slider.value) });
    this.pace = setOptions(el("select", { "aria-label": "Playback pace" }), [1, 5, 20, 60, 200].map((n) => [`${n}`, `×${n}`]), "20");
    this.controls = el("div", { class: "row" }, this.toggle, this.slider, this.pace);
    this.dials = el("dl", { class: "dials" });
  }

  setDuration(seconds) {
    this.duration = seconds;
    this.slider.max = Math.ceil(seconds);
    this.toggle.disabled = !seconds;
    this.seek(this.t);
  }

  seek(t) {
    this.t = Math.min(t, this.duration);
    this.slider.value = Math.ceil(this.t);
    this.slider.ariaValueText = clock(this.t);
    this.moved();
  }

  play() {
    this.pause();
    if (this.t >= this.duration) this.seek(0);
    let last = performance.now();
    const tick = () => {
      const now = performance.now();
      this.seek(this.t + (Math.min(now - last, 500) / 1000) * this.pace.value);
      last = now;
      if (this.t < this.duration) this.#frame = requestAnimationFrame(tick);
      else this.pause();
    };
    this.#frame = requestAnimationFrame(tick);
    this.toggle.textContent = "Pause";
  }

  pause() {
    cancelAnimationFrame(this.#frame);
    this.#frame = null;
    this.toggle.textContent = "Play";
  }

  show(scene) {
    const rows = scene.plan.track ? readings(scene) : [];
    this.dials.replaceChildren(...rows.map(([name, value]) => el("div", {}, el("dt", {}, name), el("dd", {}, value))));
  }
}
