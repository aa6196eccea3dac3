// The plan page: a task in the form, its plan on the chart, and its orders in words.
import { api } from "../api.js";
import { Chart } from "../chart.js";
import { blocks, button, check, clearFaults, el, field, holdHeight, showFault } from "../dom.js";
import { drafts, keepTyped } from "../drafts.js";
import { openExercise } from "../live/exercise.js";
import { Newest } from "../newest.js";
import { addShip } from "../ships.js";
import { unsaid, Verdict } from "../verdict.js";
import { CheckView } from "../waters/check.js";
import { Underlay } from "../waters/underlay.js";
import { askPlan } from "./asking.js";
import { durationOf, extent, keyOf, paint, paintMoving } from "./drawing.js";
import { TaskForm } from "./form.js";
import { handlesOf } from "./handles.js";
import { overlaysFor } from "./overlays.js";
import { Playback } from "./playback.js";
import { takeWaitingTask } from "./task.js";

const TYPING_MS = 250;

class PlanPage {
  scene = null;
  chart = new Chart("The plan");
  verdict = new Verdict();
  words = el("div", { class: "panel words" });
  key = el("div", { class: "row key" });
  views = { models: check("Other models", "models"), speedLoss: check("Without speed loss", "speedLoss"), relative: check("Relative motion", "relative") };
  form = new TaskForm((anew) => this.#edited(anew));
  underlay = new Underlay(this.chart);
  check = new CheckView(this.underlay, this.form.waters);
  playback = new Playback(() => this.#showMoment());
  helm = button("Take the helm", () => this.#practise(), { disabled: true, title: "Practise this plan in the live view" });
  madeWith = el("p", { class: "warning", hidden: true });
  #edits = 0;
  #timer = null;

  constructor(host) {
    const { chart, playback, helm } = this;
    chart.paint = (pen) => {
      if (!this.scene) return;
      if (!this.scene.relative) this.check.drawFindings(pen);
      paint(pen, this.scene);
    };
    chart.paintMoving = (pen) => this.scene && paintMoving(pen, this.scene);
    chart.handles = () => (this.scene ? handlesOf(this.scene, chart, this.form, (values, finished) => this.#dragged(values, finished)) : []);
    chart.reserved = 90;
    this.verdict.wait("Planning…");
    playback.controls.append(helm);
    this.form.node.prepend(this.madeWith);
    this.form.node.append(this.#saver());
    const views = el("div", { class: "row views", onchange: () => this.#edited(false, 0) }, Object.values(this.views));
    const bar = el("div", { class: "panel playback no-print" }, views, playback.controls, playback.dials);
    this.node = el("div", { class: "plan" }, this.verdict.node, this.form.node, el("div", { class: "view" }, chart.node, this.key, bar), this.words);
    keepTyped("plan views", views);
    host.append(this.node);
    host.addEventListener("hidden", () => playback.pause());
    host.addEventListener("shown", () => this.#arrive());
  }

  get request() {
    return { ship: this.form.vessel.text, task: this.form.task, inputs: this.form.inputs, ...this.form.waters.keys };
  }

  async #arrive() {
    const task = takeWaitingTask();
    if (task) {
      this.form.box("name").value = task.name ?? "";
      this.form.load(task.task, await addShip(task.ship), task.inputs);
      const files = [task.inputs.chart, task.inputs.tide_table, task.inputs.currents].flat().filter(Boolean).map((path) => String(path).split(/[/\\]/).at(-1));
      this.madeWith.hidden = !files.length;
      this.madeWith.textContent = `“${task.name}” was saved with ${files.join(", ")}. Open the same under Chart and tide, or this is another plan.`;
    } else if (!this.#edits) this.form.takeUp(drafts.get("plan", {}));
    else if (this.scene?.ship !== this.form.vessel) this.form.load(this.form.task, this.form.ship.value, this.form.inputs);
  }

  #saver() {
    const said = el("p", { class: "soft saved", role: "status" });
    const save = async () => {
      said.textContent = "";
      try {
        const { request } = this;
        const saved = await api("plans", { name: this.form.box("name").value, ...request });
        clearFaults(this.form.node);
        said.textContent = `Saved as “${saved.name}” in the archive.${request.chart_key || request.currents_key ? " It keeps only the names of the chart and tables." : ""}`;
      } catch (error) {
        showFault(this.form.node, error);
      }
    };
    const onkeydown = (event) => event.key === "Enter" && event.target.name === "name" && save();
    const saver = el("div", { class: "aside", onkeydown }, el("div", { class: "target" }, field("Save this plan as", "name", "", "a name"), button("Save", save)), said);
    keepTyped("plan name", saver);
    return saver;
  }

  #edited(anew, wait = anew ? 0 : TYPING_MS) {
    if (anew) {
      this.madeWith.hidden = true;
      this.chart.moved = false;
      this.playback.pause();
      this.playback.t = 0;
      this.views.relative.hidden = this.form.task !== "avoid";
      this.views.speedLoss.hidden = this.form.task === "stop";
    }
    this.#touch();
    drafts.set("plan", this.form.draft);
    this.#plan.cancel();
    this.#timer = setTimeout(() => this.#plan.now({ whole: true, refit: true }), wait);
  }

  #dragged(values, finished) {
    for (const node of [this.verdict.node, this.key]) holdHeight(node, !finished);
    for (const [name, value] of Object.entries(values)) if (this.form.box(name)) this.form.box(name).value = value;
    this.#touch();
    if (finished) drafts.set("plan", this.form.draft);
    this.#plan[finished ? "now" : "step"]({ whole: finished, refit: false });
  }

  #touch() {
    this.#edits++;
    this.node.ariaBusy = "true";
    clearTimeout(this.#timer);
  }

  /** The bare plan comes first, as it is quick. If `whole`, and nothing has changed since, corridor and overlays follow. */
  #plan = new Newest(async (run, { whole, refit }) => {
    const [edits, request, ship] = [this.#edits, this.request, this.form.vessel];
    const current = () => whole && edits === this.#edits;
    const ticked = (name) => this.views[name].firstChild.checked;
    const show = (answer) => this.#show({ task: request.task, request, ship, plan: answer.result, track: answer.result.conned?.track ?? answer.result.track, spoken: answer.spoken, cues: answer.cues, band: answer.corridor_drawing, overlays: [], relative: request.task === "avoid" && ticked("relative") }, answer, refit);
    // The corridor changes the plan itself on a chart, and when the distance is to be kept at its edge.
    const later = request.inputs.corridor && !request.inputs.at_edge && !request.chart_key;
    const slow = setTimeout(() => run.cancelled || this.#sayWaiting(), 1000);
    try {
      show(await askPlan(run, request, later ? { corridor: false } : {}));
      clearTimeout(slow);
      if (later && current()) show(await askPlan(run, request));
      if (current()) {
        this.scene.overlays = await overlaysFor(run, request, this.scene.plan, this.form.compared, { models: ticked("models"), speedLoss: ticked("speedLoss") });
        this.#redraw();
      }
    } catch (error) {
      clearTimeout(slow);
      if (run.cancelled) return;
      if (!error.lost) showFault(this.form.node, error);
      this.playback.pause();
      this.helm.disabled = true;
      this.check.stale = true;
      this.chart.node.classList.add("stale");
      this.verdict.refuse("No plan.", error.message);
      this.words.replaceChildren(el("p", { class: "soft" }, "No plan, so no orders."));
    }
    if (edits === this.#edits) this.node.ariaBusy = "false";
  });

  #sayWaiting() {
    this.verdict.wait("Planning… A model's first use takes some seconds.");
    this.chart.node.classList.add("stale");
  }

  #show(scene, answer, refit) {
    const { plan } = scene;
    const [title, ...rest] = answer.check_view?.other_blocks ?? answer.blocks;
    const anchor = plan.position && { lat_deg: plan.position[0], lon_deg: plan.position[1] };
    this.scene = Object.assign(scene, { t: 0, anchor });
    this.underlay.set(!scene.relative && scene.request.chart_key, anchor, plan.chart_check?.safety_depth_m, !refit);
    this.check.stale = false;
    this.check.show(answer);
    clearFaults(this.form.node);
    this.chart.node.classList.remove("stale");
    this.verdict.show(answer.verdict);
    this.words.replaceChildren(el("h1", {}, title), ...blocks(unsaid(rest, answer.verdict)));
    if (plan.chart_check) this.words.append(this.check.node);
    this.playback.setDuration(durationOf(plan));
    this.helm.disabled = !plan.conning.length && (!plan.feasible || plan.orders.length > 0);
    this.title = title;
    this.#redraw();
    if (refit) this.chart.fit(extent(scene));
    this.node.dispatchEvent(new CustomEvent("planned", { bubbles: true, detail: plan }));
  }

  #practise() {
    const { request, ship } = this.scene;
    openExercise({ title: this.title, path: "practice", request, ship });
  }

  #redraw() {
    if (!this.scene) return;
    this.key.replaceChildren(...[...keyOf(this.scene), ...(this.scene.relative ? [] : this.check.key(false))].map(([words, look]) => el("span", { class: look }, words)));
    this.chart.draw();
    this.#showMoment();
  }

  #showMoment() {
    if (!this.scene) return;
    this.scene.t = this.playback.t;
    this.chart.drawMoving();
    this.playback.show(this.scene);
  }
}

export const mount = (host) => new PlanPage(host);
