// The part of a form that loads a chart and tables, and takes the tide, the clearance and the departure.
import { button, el, field } from "../dom.js";
import { loaded } from "./loaded.js";

const OPENERS = {
  chart: [
    "Open a chart",
    "An S-57 cell with its updates, a zip of an exchange set, GeoJSON or soundings. Choose them all at once.",
  ],
  tide: ["Tide table", "Times, and heights above chart datum"],
  currents: ["Current table", "Positions, set and drift, and perhaps times"],
};

export class WatersForm {
  #rows = {};
  #fields = {
    tide: field("Tide height", "tide", "", "0m"),
    ukc_m: field("Keel clearance", "ukc_m", "", "draught / 10"),
    depart: field("Depart at", "depart", "", "first row"),
  };

  /** `changed()` is called when a file comes or goes, once its page is in sight.
   * `placed()` says whether the plan has a position. */
  constructor(changed, { placed = () => true, more = [] } = {}) {
    this.placed = placed;
    const rows = Object.keys(OPENERS).map((kind) => this.#row(kind));
    this.node = el(
      "div",
      { class: "waters" },
      el("h3", {}, "Chart and tide"),
      rows,
      more,
      el("div", { class: "fields" }, Object.values(this.#fields)),
    );
    loaded.addEventListener("change", () => {
      const page = this.node.closest("section");
      this.#list();
      if (page?.hidden) page.addEventListener("shown", changed, { once: true });
      else changed();
    });
    this.#list();
  }

  /** The keys of what this plan can use, as a request takes them. */
  get keys() {
    const chart = this.placed() ? loaded.chart : null;
    const { currents } = loaded;
    const used = {
      chart_key: chart,
      tide_key: chart && loaded.tide,
      currents_key: (this.placed() || !currents?.charted) && currents,
    };
    return Object.fromEntries(Object.entries(used).flatMap(([name, read]) => (read ? [[name, read.key]] : [])));
  }

  /** What is typed in the boxes that are in use. */
  get typed() {
    this.offer();
    const boxes = [...this.node.querySelectorAll(".field input:enabled")];
    return Object.fromEntries(boxes.map((box) => [box.name, box.value]));
  }

  /** Show only the boxes that bear on the plan. What the others hold is kept, and is not sent. */
  offer() {
    const { chart_key, tide_key, currents_key } = this.keys;
    const timed = tide_key || (currents_key && loaded.currents.timed);
    for (const [name, used] of Object.entries({ tide: chart_key && !tide_key, ukc_m: chart_key, depart: timed })) {
      this.#fields[name].hidden = this.#fields[name].querySelector("input").disabled = !used;
    }
    const current = this.node.closest("form")?.elements.namedItem("current");
    if (current) Object.assign(current, { disabled: !!currents_key, placeholder: currents_key ? "the table" : "none" });
  }

  /** Type a departure, as the user would. */
  depart(words) {
    const box = this.#fields.depart.querySelector("input");
    box.value = words;
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }

  #row(kind) {
    const [words, title] = OPENERS[kind];
    const [held, said] = [el("div", { class: "held" }), el("div", { "aria-live": "polite" })];
    const open = async (event) => {
      event.stopPropagation();
      const files = [...picker.files];
      picker.value = "";
      if (!files.length) return;
      Object.assign(said, { className: "soft", textContent: "Reading…" });
      try {
        await loaded.open(kind, files);
      } catch (error) {
        Object.assign(said, { className: "fault", textContent: error.message });
      }
    };
    const picker = el("input", {
      type: "file",
      hidden: true,
      multiple: kind === "chart",
      "data-opens": kind,
      oninput: (event) => event.stopPropagation(),
      onchange: open,
    });
    this.#rows[kind] = { held, said };
    const opener = button(words, () => picker.click(), { title, name: `${kind}_key` });
    return el("div", { class: "opener" }, opener, picker, held, said);
  }

  #list() {
    for (const [kind, { held, said }] of Object.entries(this.#rows)) {
      const name = loaded.forgotten[kind];
      said.className = "fault";
      said.textContent = name ? `The server no longer keeps ${name}, so it is not in use. Open it again.` : "";
      held.replaceChildren(...this.#described(kind));
    }
    this.offer();
  }

  #described(kind) {
    const read = loaded[kind];
    if (!read && kind === "chart" && loaded.served) {
      return [button(`Use ${loaded.served.name}`, () => loaded.set(kind, loaded.served))];
    }
    if (!read) return kind === "chart" ? [el("span", { class: "soft" }, "S-57, zip, GeoJSON or soundings")] : [];
    const unused = kind === "tide" && !loaded.chart ? ["It is used only with a chart. Open one too."] : [];
    const warnings = [...unused, ...read.warnings];
    return [
      el(
        "details",
        { open: warnings.length > 0 },
        el("summary", { title: read.name }, read.name),
        warnings.map((words) => el("p", { class: "warning" }, words)),
        read.understood.map((words) => el("p", { class: "soft" }, words)),
      ),
      button("×", () => loaded.set(kind, null), { "aria-label": `Put away ${read.name}` }),
    ];
  }
}
