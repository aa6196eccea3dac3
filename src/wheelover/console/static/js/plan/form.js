// The form that holds a task. It is the one place where the task is kept: dragging types into it.
import { button, control, el, field, labelled, setOptions, tabRow } from "../dom.js";
import { shipById, shipSelect } from "../ships.js";
import { WatersForm } from "../waters/form.js";
import { loaded } from "../waters/loaded.js";
import { positionWords } from "../waters/mercator.js";
import { TASKS } from "./inputs.js";

const WATERS = ["position", "tide", "ukc_m", "depart"];

export class TaskForm {
  task = "turn";
  ship = shipSelect(TASKS.turn.ship);
  #condition = el("select", { name: "condition" });
  #model = el("select", { name: "model" });
  #fields = el("div");
  #targets = el("div");
  #left = {};
  #place = button("Put her on the chart", () => this.#putOnChart(), { title: "In its middle. Then drag her where she is." });

  /** `changed(anew)` is called on every edit; `anew` if it is another task altogether. */
  constructor(changed) {
    this.changed = changed;
    this.tabs = Object.entries(TASKS).map(([task, { words }]) => button(words, () => this.#choose(task), { value: task }));
    const edited = (event) => {
      if (event.target === this.ship || event.target === this.#condition) this.#followShip();
      if (!event.target.closest(".aside")) changed(false);
    };
    const position = el("div", { class: "fields" }, field("Her position, to plan on the chart", "position", "", "47.28N/122.43W", true));
    this.waters = new WatersForm(() => changed(false), { placed: () => Boolean(position.querySelector("input").value.trim()), more: [position, this.#place] });
    this.node = el("form", { class: "panel no-print", "aria-label": "Task", oninput: edited, onsubmit: (event) => event.preventDefault() },
      tabRow("Task to plan", this.tabs, "tasks"),
      el("div", { class: "fields" }, labelled("Ship", this.ship, true), labelled("Loading", this.#condition), labelled("Model", this.#model)),
      this.#fields, this.waters.node);
  }

  get vessel() {
    return shipById(this.ship.value);
  }

  /** The models of her present loading that can do this task, the best last. */
  get models() {
    const { conditions, stopping = conditions } = this.vessel;
    return (this.task === "stop" ? stopping : conditions)[this.#condition.value] ?? [];
  }

  /** Those of them that differ enough to lay side by side. */
  get compared() {
    return this.vessel.side_by_side?.filter((name) => this.models.includes(name)) ?? this.models;
  }

  get inputs() {
    const inputs = {};
    this.waters.offer();
    this.#place.hidden = !loaded.chart?.box || this.waters.placed();
    for (const each of this.node.querySelectorAll("[name]")) {
      if (each === this.ship || each.disabled || each.type === "button" || each.closest(".aside")) continue;
      if (each.name.startsWith("targets[")) (inputs.targets ??= []).push(each.value);
      else if (each.type === "textarea") Object.assign(inputs, each.value.trim() && { [each.name]: each.value.trim().split(/\s*\n\s*/) });
      else if (each.type === "checkbox") inputs[each.name] = each.checked;
      else if (each.value.trim()) inputs[each.name] = each.value;
    }
    return inputs;
  }

  /** What is typed in one field. */
  box = (name) => this.node.elements.namedItem(name);

  load(task, shipId, inputs) {
    this.task = task;
    this.ship.value = shipId;
    this.tabs.forEach((tab) => tab.setAttribute("aria-pressed", tab.value === task));
    this.#followShip(inputs.condition ?? "", inputs.model ?? "");
    const group = (rows) => el("div", { class: "fields" }, rows.map((row) => control(row, inputs[row[0]])));
    const lists = (TASKS[task].lists ?? []).map(([name, label, placeholder]) =>
      labelled(label, el("textarea", { name, placeholder, rows: 2 }, (inputs[name] ?? []).join("\n")), true));
    this.#fields.replaceChildren(group(TASKS[task].main), this.#targets, el("details", {}, el("summary", {}, "More"), group(TASKS[task].more), lists));
    this.#listTargets(inputs.targets ?? []);
    for (const name of WATERS) this.box(name).value = inputs[name] ?? "";
    this.changed(true);
  }

  /** All that is typed, for this task and for the others. */
  get draft() {
    return { task: this.task, left: { ...this.#left, [this.task]: [this.ship.value, { ...this.inputs, ...this.#waters }] } };
  }

  /** Go on from a draft, or with an empty one from the first example. */
  takeUp({ task = "turn", left = {} }) {
    this.#left = left;
    const [id, inputs] = left[task] ?? [TASKS[task].ship, TASKS[task].example];
    this.load(task, shipById(id) ? id : TASKS[task].ship, inputs);
  }

  get #waters() {
    return Object.fromEntries(WATERS.map((name) => [name, this.box(name).value]));
  }

  #choose(task) {
    this.#left[this.task] = [this.ship.value, this.inputs];
    const [id, inputs] = this.#left[task] ?? [this.ship.value.startsWith("own:") ? this.ship.value : TASKS[task].ship, TASKS[task].example];
    this.load(task, shipById(id) ? id : TASKS[task].ship, { ...inputs, ...this.#waters });
  }

  #putOnChart() {
    const { west, south, east, north } = loaded.chart.box;
    this.box("position").value = positionWords({ lat_deg: (south + north) / 2, lon_deg: (west + east) / 2 });
    this.changed(true);
  }

  #followShip(condition, model = undefined) {
    setOptions(this.#condition, Object.keys(this.vessel.conditions), condition);
    const offered = [...this.models].reverse();
    setOptions(this.#model, [["", "her best"], ...new Set([...offered, ...(model ? [model] : [])])], model);
  }

  /** The targets less one. Her legs go with her, and those of later targets are numbered anew. */
  #without(targets, index) {
    const legs = (this.inputs.legs ?? []).filter((leg) => parseInt(leg) !== index + 1);
    this.box("legs").value = legs.map((leg) => leg.replace(/^\d+/, (number) => number - (number > index + 1))).join("\n");
    return targets.filter((_, i) => i !== index);
  }

  #listTargets(texts) {
    const relist = (change) => () => {
      this.#listTargets(change(this.inputs.targets ?? []));
      this.#targets.lastChild.focus();
      this.changed(false);
    };
    const rows = texts.map((text, i) => el("div", { class: "target" },
      field(`Target ${i + 1}: bearing/range/course/kn`, `targets[${i}]`, text),
      button("×", relist((now) => this.#without(now, i)), { "aria-label": `Remove target ${i + 1}` })));
    const add = button("Add a target", relist((now) => [...now, `${(20 + 47 * now.length) % 360}/4nm/200/10`]));
    this.#targets.replaceChildren(...(this.task === "avoid" ? [...rows, add] : []));
  }
}
