// The live view's advice on the traffic. It is asked for apart from the picture, so that planning never holds that up.
import { api } from "../api.js";
import { blocks, check, el, labelled, setOptions } from "../dom.js";
import { MILE_M, plus, points, STATUSES } from "../marine.js";

const EVERY_MS = 2000;
const OLD_MS = 10000;
const DEGREE_M = 60 * MILE_M;

export class Advice {
  #answer = null;
  #asking = false;
  #askedAt = -Infinity;
  #heldAt = -Infinity;
  #version = 0;

  constructor() {
    const distances = [0.1, 0.25, 0.5, 1, 1.5, 2].map((nm) => [String(nm), `${nm} nm`]);
    this.distance = setOptions(el("select", { name: "cpa_m" }), distances, "0.5");
    this.status = setOptions(el("select", { name: "status" }), STATUSES);
    this.fog = check("Restricted visibility", "restricted_visibility");
    this.fields = [
      labelled("Pass at", this.distance),
      labelled("We are", this.status),
      el("div", { class: "field wide" }, this.fog),
    ];
  }

  get cpa_m() {
    return this.distance.value * MILE_M;
  }

  /** The answer, unless it is too old to act on. */
  get #fresh() {
    return performance.now() - this.#heldAt < OLD_MS ? this.#answer : null;
  }

  /** Whether the traffic calls for action. */
  get urgent() {
    return this.#fresh?.calm === false;
  }

  /** Its tone and its words, for the verdict. */
  get remark() {
    const answer = this.#fresh;
    if (!answer) return ["wary", "The advice on the traffic is being worked out."];
    if (answer.suspended) return ["bad", `No advice on the traffic. ${answer.suspended}`];
    return [answer.calm ? "good" : "bad", answer.headline];
  }

  /** Drop advice that was given for other settings. */
  forget() {
    this.#answer = null;
    this.#askedAt = -Infinity;
    this.#version++;
  }

  /** Ask again if it is time to, and call `answered` when there is news. */
  async ask(ownShip, answered) {
    const [asked, version] = [performance.now(), this.#version];
    if (this.#asking || asked - this.#askedAt < EVERY_MS) return;
    [this.#asking, this.#askedAt] = [true, asked];
    const settings = {
      cpa_m: this.cpa_m,
      status: this.status.value,
      restricted_visibility: this.fog.firstChild.checked,
    };
    const answer = await api("live/advice", { ...ownShip, ...settings }).catch((error) => ({
      suspended: error.message,
    }));
    this.#asking = false;
    if (version !== this.#version) return;
    [this.#answer, this.#heldAt] = [answer, asked];
    answered();
  }

  /** The panel's contents. `stale` is why the picture is not to be trusted. */
  words(stale) {
    const [title, answer] = [el("h2", {}, "Advice on the traffic"), this.#fresh];
    const suspended = stale || answer?.suspended;
    if (suspended) return [title, el("p", { class: "cannot advice" }, `No advice. ${suspended}`)];
    if (!answer) return [title, el("p", { class: "soft advice" }, "Working it out…")];
    return [
      title,
      el("p", { class: answer.calm ? "advice" : "advice urgent" }, answer.headline),
      ...blocks([...answer.blocks, ...answer.warnings.map((each) => `Warning: ${each}`)]),
    ];
  }

  /** The advised track, from where she is now. */
  draw(pen, own) {
    const answer = this.#fresh;
    if (!answer?.track) return;
    const across = ((answer.lon_deg - own.lon_deg + 540) % 360) - 180;
    const from = [
      (answer.lat_deg - own.lat_deg) * DEGREE_M,
      across * DEGREE_M * Math.cos((own.lat_deg * Math.PI) / 180),
    ];
    const until = answer.options[0].clear_s ?? Infinity;
    const path = points(answer.track)
      .filter((_, i) => answer.track.t_s[i] <= until)
      .map((place) => plus(place, from));
    pen.line(path, "extra dashed");
    pen.label(path[Math.floor(path.length / 2)], "To clear the traffic", "extra");
  }
}
