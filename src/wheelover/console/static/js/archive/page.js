// The archive: saved plans to reopen, compare, rename, export, import and delete.
import { api, send } from "../api.js";
import { button, download, el, field, showFault } from "../dom.js";
import { drafts, keepTyped } from "../drafts.js";
import { Newest } from "../newest.js";
import { faultOf, fileName, when } from "../stored.js";
import { loaded } from "../waters/loaded.js";
import { Comparison } from "./comparison.js";

const TASKS = { turn: "Turn", avoid: "Pass targets", stop: "Stop" };
const MOST_BYTES = 10e6;
const MOST_LISTED = 200;

const about = (plan) =>
  [TASKS[plan.task], plan.ship_name, when(plan.saved_at), ...(plan.feasible ? [] : ["cannot be done"])].join(" · ");

/** A file's JSON. One that is not JSON goes as its text, for the server to refuse in its own words. */
async function contents(file) {
  if (file.size > MOST_BYTES) throw new Error(`It is larger than the limit of ${MOST_BYTES / 1e6} MB.`);
  const text = await new Promise((resolve, reject) => {
    const reader = new FileReader();
    [reader.onload, reader.onerror] = [() => resolve(reader.result), () => reject(reader.error)];
    reader.readAsText(file);
  });
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

class ArchivePage {
  plans = [];
  ticked = new Set(drafts.get("ticked plans", []));
  comparison = new Comparison();
  list = el("ul", { class: "plans" });
  said = el("p", { class: "soft", role: "status" });
  fault = el("p", { class: "fault", role: "alert" });
  search = el("input", { type: "search", name: "search", placeholder: "Find a name or ship", "aria-label": "Find a plan", oninput: () => this.draw() });

  constructor(host) {
    const picker = el("input", { type: "file", accept: ".json", multiple: true, hidden: true });
    picker.addEventListener("change", () => this.attempt(() => this.takeIn(picker)));
    const tools = el("div", { class: "row no-print" }, this.search, button("Import…", () => picker.click()), picker);
    keepTyped("archive", tools);
    const panel = el("div", { class: "panel" }, el("h1", {}, "Saved plans"), tools, this.fault, this.said, this.list);
    host.append(el("div", { class: "columns" }, panel, this.comparison.node));
    host.addEventListener("shown", () => this.attempt(() => this.refresh()));
  }

  async attempt(job) {
    this.fault.textContent = this.said.textContent = "";
    await job().catch((error) => (this.fault.textContent = error.message));
  }

  async refresh() {
    ({ plans: this.plans, most_compared: this.most } = await api("plans"));
    const sound = new Set(this.plans.filter((plan) => plan.state === "ok").map((plan) => plan.id));
    this.ticked = new Set([...this.ticked].filter((id) => sound.has(id)));
    this.draw();
    this.compare.now();
  }

  compare = new Newest(async (run) => {
    try {
      this.comparison.show(this.ticked.size ? await run.ask("plans/compare", { ids: [...this.ticked], ...loaded.keys }) : null);
    } catch (error) {
      if (!run.cancelled) this.comparison.show(null, error.message);
    }
  });

  async takeIn(picker) {
    const [files, refused] = [[...picker.files], []];
    picker.value = "";
    for (const file of files) {
      await contents(file).then((plan) => api("plans/import", plan)).catch((error) => refused.push(`${file.name}: ${error.message}`));
    }
    await this.refresh();
    this.said.textContent = `Imported ${files.length - refused.length} of ${files.length}.`;
    this.fault.textContent = refused.join(" ");
  }

  draw() {
    const wanted = this.search.value.trim().toLowerCase();
    const found = this.plans.filter((plan) => `${plan.name} ${plan.ship_name ?? ""}`.toLowerCase().includes(wanted));
    const shown = found.filter((plan, i) => i < MOST_LISTED || plan.state !== "ok");
    const note = !this.plans.length ? "None yet. Name a plan on the Plan page and save it, or import one."
      : !found.length ? "No plan matches."
      : shown.length < found.length && `${found.length - shown.length} older plans are not shown. Find them by name.`;
    this.list.replaceChildren(...shown.map((plan) => this.item(plan)), note ? el("li", { class: "soft" }, note) : "");
  }

  tick(plan, box) {
    const full = box.checked && this.ticked.size >= this.most;
    this.fault.textContent = full ? `Up to ${this.most} plans can be compared. Untick one first.` : "";
    box.checked &&= !full;
    this.ticked[box.checked ? "add" : "delete"](plan.id);
    drafts.set("ticked plans", [...this.ticked]);
    this.compare.now();
  }

  item(plan) {
    const sound = plan.state === "ok";
    const action = (words, job) => button(words, () => this.attempt(job), { "aria-label": `${words} ${plan.name}` });
    const actions = el("div", { class: "row no-print" },
      sound && action("Open", () => this.open(plan)),
      sound && action("Rename", async () => this.askName(plan, actions)),
      action("Export", () => this.export(plan)),
      action("Delete", async () => this.ask(actions, el("p", {}, "Delete it for good?"), "Yes, delete", () => api(`plans/${plan.id}`, undefined, "DELETE"))));
    const box = el("input", { type: "checkbox", checked: this.ticked.has(plan.id), disabled: !sound, onchange: () => this.tick(plan, box) });
    return el("li", { "data-id": plan.id },
      el("label", { class: "check" }, box, el("strong", {}, plan.name)),
      sound ? el("p", { class: "soft" }, about(plan)) : faultOf(plan),
      actions);
  }

  async open(plan) {
    const { ship, task, inputs, name } = await api(`plans/${plan.id}`);
    (await import("../plan/task.js")).openTask({ ship, task, inputs, name });
  }

  async export(plan) {
    download(fileName(plan.name.replace(/\.json$/, ""), "json", "plan"), await (await send(`plans/${plan.id}/export`)).blob(), "application/json");
  }

  askName(plan, actions) {
    const box = field("New name", "name", plan.name);
    this.ask(actions, box, "Rename", () => api(`plans/${plan.id}`, { name: box.control.value }, "PATCH"));
  }

  /** Put a question in place of a plan's buttons, until it is answered or cancelled. */
  ask(actions, question, yes, job) {
    const [opener, id] = [document.activeElement, actions.parentNode.dataset.id];
    const cancel = () => {
      form.replaceWith(actions);
      opener.focus();
    };
    const onsubmit = async (event) => {
      event.preventDefault();
      try {
        await job();
        await this.refresh();
        (this.list.querySelector(`[data-id="${id}"] button`) ?? this.search).focus();
      } catch (error) {
        showFault(form, error);
      }
    };
    const no = button("Cancel", cancel);
    const form = el("form", { class: "stack", onsubmit, onkeydown: (event) => event.key === "Escape" && cancel() },
      question, el("div", { class: "row" }, el("button", { class: "primary" }, yes), no));
    actions.replaceWith(form);
    (form.querySelector("input") ?? no).focus();
  }
}

export const mount = (host) => new ArchivePage(host);
