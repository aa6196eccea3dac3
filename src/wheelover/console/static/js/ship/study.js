// One thing to do with the ship: its form, its job and its result.
import { api } from "../api.js";
import { blocks, button, clearFaults, control, download, el, labelled, setOptions, showFault } from "../dom.js";
import { keepTyped, typedIn } from "../drafts.js";
import { fileName } from "../stored.js";
import { plotGrid, sheetPicture } from "../plots/plots.js";
import { asUpload, MOST_BYTES } from "../upload.js";
import { unsaid, Verdict } from "../verdict.js";
import { STUDIES } from "./inputs.js";
import { JobMeter } from "./job.js";

async function uploads(files) {
  if (files.length > 1 && files.reduce((sum, file) => sum + file.size, 0) > MOST_BYTES) {
    const words = `Together they pass the limit of ${MOST_BYTES / 1e6} MB. Choose fewer, or use the command line.`;
    throw Object.assign(new Error(words), { field: "logs" });
  }
  return Promise.all(files.map((file) => asUpload(file, "logs")));
}

export class Study {
  #meter = new JobMeter();
  #result = el("div", { class: "panel result", hidden: true });
  #stale = el("p", { class: "warning", hidden: true }, "The ship on this page has changed since this was worked out.");
  #verdict = new Verdict();
  #subject = null;
  #running = false;

  constructor(name, editor, fittable) {
    Object.assign(this, { name, editor, fittable });
    const { words, action, about, main, more, moreWords, example } = STUDIES[name];
    const group = (rows) => el("div", { class: "fields" }, rows.map((row) => control(row, example?.[row[0]])));
    const onsubmit = (event) => {
      event.preventDefault();
      this.run().then(() => this.#verdict.node.scrollIntoView({ block: "nearest" }));
    };
    this.form = el("form", { class: "panel no-print", "aria-label": words, onsubmit, oninput: () => this.#hint() },
      el("p", { class: "soft" }, about),
      name === "fit" && labelled("Logs", el("input", { type: "file", name: "logs", multiple: true }), true),
      group(main),
      more.length > 0 && el("details", {}, el("summary", {}, moreWords ?? "More"), group(more)),
      el("div", { class: "row" }, el("button", { class: "primary" }, action), this.#meter.node));
    this.node = el("div", { class: "stack", id: `ship-${name}` }, this.form, this.#result);
  }

  /** Put back what was typed before a reload. Her models must be known by now. */
  takeUpDraft() {
    keepTyped(`ship ${this.name}`, this.form);
    this.#hint();
  }

  #hint() {
    const hints = STUDIES[this.name].hints?.(typedIn(this.form)) ?? {};
    for (const [name, words] of Object.entries(hints)) this.form.elements[name].placeholder = words;
  }

  /** The ship or her loading has changed, and these are now her models. */
  follow(models) {
    const offered = this.name === "fit" ? this.fittable : [...models].reverse();
    if (this.form.elements.model) setOptions(this.form.elements.model, [["", "her best"], ...offered]);
    this.#markStale();
  }

  async run() {
    if (this.#running) return;
    this.#running = true;
    this.form.querySelector(".primary").ariaDisabled = "true";
    clearFaults(this.form);
    let subject;
    try {
      const answer = await this.#meter.follow(async () => {
        subject = await this.editor.settled();
        return api(STUDIES[this.name].route ?? this.name, await this.#request(subject));
      });
      if (answer) this.#show(answer, subject);
    } catch (error) {
      this.#result.hidden = true;
      showFault(this.form, error);
    } finally {
      this.#running = false;
      this.form.querySelector(".primary").ariaDisabled = null;
    }
  }

  async #request({ text, condition }) {
    const body = { ship: text, condition, draw: "plots" };
    for (const box of this.form.querySelectorAll("[name]")) {
      if (box.type === "file") body.logs = await uploads([...box.files]);
      else if (box.type === "checkbox") body[box.name] = box.checked;
      else if (box.name === "loadings") body.condition = box.value === "every" ? "" : condition;
      else if (box.value.trim()) body[box.name] = box.value;
    }
    return body;
  }

  #markStale() {
    const { text, condition } = this.editor.ship;
    this.#stale.hidden = [this.#subject?.made, this.#subject?.text].includes(text) &&
      (text === this.#subject.made || condition === this.#subject.condition);
  }

  #show(answer, subject) {
    const { words, made } = STUDIES[this.name];
    const name = subject.values.name;
    const note = el("span", { class: "soft", role: "status" });
    const keep = async () => {
      note.textContent = await this.editor.adopt(answer.ship, answer.result.condition, subject.text);
    };
    const pdf = () => Uint8Array.from(atob(answer.pdf), (letter) => letter.charCodeAt(0));
    const savePdf = () => download(fileName(`${name} poster`, "pdf"), pdf(), "application/pdf");
    const saveShip = () => download(fileName(`${name} ${made}`, "toml"), answer.ship);
    const saveJson = () => download(fileName(`${name} ${this.name}`, "json"), JSON.stringify(answer.result, null, 2));
    this.#subject = { ...subject, made: answer.ship };
    this.#markStale();
    this.#verdict.show(answer.verdict);
    const text = blocks(unsaid(answer.blocks, answer.verdict));
    const warnings = text.filter((each) => each.matches(".warning"));
    this.#result.replaceChildren(el("h2", {}, `${name}: ${words.toLowerCase()}`), this.#stale, this.#verdict.node, ...warnings,
      el("div", { class: "row no-print" },
        answer.ship && button(`Keep the ${made} ship`, keep, { class: "primary" }),
        answer.ship && button("Download her file", saveShip),
        answer.pdf && button("Download the PDF", savePdf, { class: "primary" }),
        button("Download the figures", saveJson), note),
      answer.picture ? sheetPicture(answer.picture, "The wheelhouse poster, whose figures are below") : plotGrid(answer.plots ?? []),
      ...text.filter((each) => !warnings.includes(each)));
    this.#result.hidden = false;
  }
}
