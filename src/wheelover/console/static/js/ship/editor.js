// The ship being worked on. Her file's text is the one record: the form of her pilot card writes into it.
import { api } from "../api.js";
import { button, clearFaults, download, el, labelled, setOptions, showFault } from "../dom.js";
import { keepShip, keptEntry, keptId, shipById, shipSelect, startingFile, watchShips } from "../ships.js";
import { fileName } from "../stored.js";
import { asUpload } from "../upload.js";
import { Card } from "./card.js";
import { keptFile, Outcome, ShipList } from "./list.js";

const BARE = '# A name and a length are enough to fit her to logs.\nformat = 1\nname = "My ship"\nlength_m = 100.0\n';

const NOT_KEPT = "She is not kept. Download her file, so that nothing is lost.";

/** What to say of the server's answer to keeping a ship. */
function keptWords({ name, typed_name: typed, replaced, overtaken }) {
  const how = replaced ? ", in place of her earlier version" : overtaken ? ", beside the ship that was changed elsewhere meanwhile" : "";
  return `Kept as “${name}”${how}. The other pages list her as “${name} (mine)”, and the command line knows her as “${typed}”.`;
}

export class ShipEditor {
  /** The server's last word on her: `text`, `layout`, `values`, `unfinished`, `condition`, `conditions`, `models` and `assumed`. */
  ship = null;
  #id = "";
  #saved = "";
  // The `name` and `revision` of the kept ship that she began as, if any.
  #origin = null;
  #serverLost = false;
  #typed = new Map();
  #queue = Promise.resolve(true);
  #keeping = Promise.resolve();
  // How many ships have been put on the page, so that a late answer is not taken for the present one's.
  #loads = 0;
  #select = shipSelect();
  #condition = el("select", { name: "condition" });
  #newLoading = el("input", { name: "new_condition", placeholder: "ballast", autocomplete: "off" });
  #card = new Card({
    loading: el("div", { class: "fields" }, labelled("Loading shown", this.#condition, true),
      labelled("Another loading", this.#newLoading), button("Add the loading", () => this.#addLoading())),
  });
  #file = el("textarea", { name: "file", rows: 22, wrap: "off", spellcheck: "false", "aria-label": "Her ship file" });
  #chooser = el("input", { type: "file", accept: ".toml,.txt", hidden: true, onchange: () => this.#open() });
  #remove = button("Remove", () => this.#outcome.remove(this.#origin.name));
  #note = el("p", { class: "soft", role: "status" });
  #outcome = new Outcome();
  #list = new ShipList((entry) => this.#openKept(entry));
  #assumed = el("p", { class: "soft" });

  /** `changed(models)` is called whenever she or her loading changes. */
  constructor(changed) {
    this.changed = changed;
    this.#card.node.addEventListener("input", ({ target }) => this.#noteTyping(target));
    this.#newLoading.addEventListener("keydown", ({ key }) => key === "Enter" && this.#addLoading());
    const onchange = ({ target, detail }) => {
      if (detail === "refreshed") return;
      if (target === this.#select) this.#mayLeave() ? this.pick(target.value) : this.#showStanding();
      else if (target !== this.#chooser && target !== this.#newLoading) this.#update();
    };
    watchShips(() => this.#follow());
    const begin = (text) => () => this.#mayLeave() && this.#load(text, "");
    const onsubmit = (event) => event.preventDefault();
    this.node = el("form", { class: "panel no-print", "aria-label": "Particulars", onchange, onsubmit },
      el("div", { class: "stack" }, labelled("Ship", this.#select, true),
        el("div", { class: "row" }, button("New ship", begin(BARE)), button("New from example", begin(startingFile)),
          button("Open a file", () => this.#chooser.click()), this.#chooser)),
      this.#list.node,
      this.#card.node,
      el("div", { class: "row" }, button("Keep among my ships", () => this.#keep(), { class: "primary" }),
        button("Download", () => this.#download()), this.#remove),
      this.#outcome.node, this.#note, this.#assumed,
      el("details", {}, el("summary", {}, "Edit her whole file"), this.#file));
  }

  pick(id) {
    return this.#load(shipById(id).text, id);
  }

  /** The ship, once everything typed is in her file. It throws if something typed was refused. */
  async settled() {
    if (!(await this.#whole())) throw new Error("Her particulars or her file have a fault. Mend what is marked.");
    return this.ship;
  }

  /** Keep a ship that a study made, and go on with her unless other edits would be lost. Returns what to say. */
  async adopt(text, condition, madeFrom) {
    const stillShown = this.#file.value === madeFrom;
    const goOn = stillShown || !this.#edited;
    try {
      const done = await keepShip(text, stillShown ? this.#origin : null);
      if (goOn) await this.#load(text, keptId(done.name), condition);
      this.#outcome.say(keptWords(done), done);
      return keptWords(done) + (done.replaced ? " To go back, see her versions under My ships." : "");
    } catch (error) {
      return `${error.message} ${NOT_KEPT}`;
    }
  }

  get #edited() {
    return this.#typed.size > 0 || this.#file.value !== this.#saved;
  }

  #mayLeave() {
    return !this.#edited || confirm("Your changes to this ship are not kept. Leave them?");
  }

  #noteTyping(box) {
    if (box !== this.#condition && box !== this.#newLoading) this.#typed.set(box.name, box.value);
  }

  #choose(id, text = this.#file.value, entry = keptEntry(id)) {
    [this.#id, this.#saved] = [id, text];
    this.#origin = entry ? { name: entry.name, revision: entry.revision } : null;
    this.#showStanding();
  }

  /** Whether she is kept as she stands. */
  #showStanding() {
    const entry = keptEntry(this.#id);
    const elsewhere = entry && entry.revision !== this.#origin?.revision;
    const unkept = this.#edited || !this.#id || (this.#id.startsWith(keptId("")) && !entry);
    this.#remove.hidden = !entry;
    this.#select.value = entry?.ship || !this.#origin ? this.#id : "";
    if (elsewhere) this.#note.textContent = "Her kept file has changed since you began. If you keep this one, you will have both.";
    else this.#note.textContent = unkept ? "Not kept yet. The other pages can use her once she is." : "";
  }

  /** Follow a change to her kept file, unless that would lose what was typed. If she was removed, she stays on the page. */
  #follow() {
    const entry = keptEntry(this.#id);
    if (entry?.ship && entry.revision !== this.#origin?.revision && !this.#edited) this.#replace(entry.ship.text, this.#id, this.#condition.value);
    else this.#showStanding();
  }

  #load(text, id, condition = "") {
    this.#loads++;
    this.#outcome.say("");
    return this.#replace(text, id, condition);
  }

  #replace(text, id, condition) {
    this.#typed.clear();
    this.#file.value = text;
    this.#choose(id);
    return this.#update(condition);
  }

  /** Updates go one at a time, each from the text that the last one left. Resolves to whether all is well. */
  #update(condition, added) {
    return (this.#queue = this.#queue.then(() => this.#write(condition, added)));
  }

  /** Whether everything typed is in her file. If a record is not whole, it is brought into view. */
  async #whole() {
    const well = await this.#update();
    if (!well) this.#card.showUnfinished();
    return well;
  }

  async #addLoading() {
    const name = this.#newLoading.value.trim();
    if (!name) return showFault(this.node, { field: "new_condition", message: "Give it a name, such as ballast." });
    if ((await this.#whole()) && (await this.#update(undefined, name))) this.#newLoading.value = "";
  }

  async #write(wanted, added = "") {
    const [text, sent] = [this.#file.value, new Map(this.#typed)];
    const chosen = this.#condition.value;
    const condition = wanted ?? chosen;
    // What was typed belongs to the loading that was shown then.
    const shown = sent.size ? this.ship?.condition ?? condition : condition;
    try {
      const values = Object.fromEntries(sent);
      const ship = await api("ships/particulars", { ship: text, condition: shown, values, new_condition: added });
      if (this.#file.value !== text) return this.#write(wanted, added);
      // A record that is not whole stays as typed, and keeps her in the loading that it was typed for.
      const unfinished = Object.keys(ship.unfinished);
      const written = (name) => !unfinished.some((record) => name.startsWith(`${record}.`));
      sent.forEach((value, name) => written(name) && this.#typed.get(name) === value && this.#typed.delete(name));
      const stays = unfinished.length > 0 || this.#condition.value === chosen;
      this.#show(ship, stays ? ship.condition : this.#condition.value);
      if (unfinished.length > 0 && shown !== condition) this.#card.showUnfinished();
      return unfinished.length === 0 && (shown === condition || this.#write(condition));
    } catch (error) {
      this.#serverLost = error.field === undefined;
      if (error.field === "ship") error.field = "file";
      if (this.ship) this.#condition.value = this.ship.condition;
      showFault(this.node, error);
      return false;
    }
  }

  #show(ship, condition) {
    clearFaults(this.node);
    this.ship = ship;
    this.#serverLost = false;
    if (this.#file.value !== ship.text) this.#file.value = ship.text;
    setOptions(this.#condition, ship.conditions, condition);
    this.#card.show(ship, this.#typed);
    this.#assumed.textContent = ship.assumed.length ? `Assumed, not known: ${ship.assumed.join(", ")}.` : "";
    this.#showStanding();
    this.changed(ship.models);
  }

  async #attempt(action) {
    try {
      await action();
    } catch (error) {
      showFault(this.node, error);
    }
  }

  #open() {
    const [file] = this.#chooser.files;
    this.#chooser.value = "";
    if (!file || !this.#mayLeave()) return;
    this.#attempt(async () => this.#load((await api("ships/open", await asUpload(file))).text, ""));
  }

  /** A damaged one comes as her file's text, with the fault marked. */
  async #openKept({ name, ship }) {
    if (!this.#mayLeave()) return;
    const text = ship?.text ?? (await api("ships/open", await asUpload(new File([await keptFile(name)], fileName(name, "toml"))))).text;
    if (!(await this.#load(text, keptId(name)))) this.#file.focus();
  }

  /** One at a time, so that a second press finds her kept. */
  #keep() {
    this.#keeping = this.#keeping.then(async () => {
      if (!(await this.#whole())) return this.#serverLost && this.#outcome.say(`The server does not answer. ${NOT_KEPT}`);
      await this.#outcome.attempt(async () => {
        const [{ text }, loads] = [this.ship, this.#loads];
        const done = await keepShip(text, this.#origin);
        if (loads === this.#loads) this.#choose(keptId(done.name), text, done);
        this.#outcome.say(keptWords(done), done);
      }, NOT_KEPT);
    });
  }

  /** With no server, her file is given as it stands. */
  async #download() {
    if (await this.#whole()) return download(fileName(this.ship.values.name, "toml"), this.ship.text);
    if (!this.#serverLost) return;
    download(fileName(this.ship?.values.name ?? "", "toml"), this.#file.value);
    if (this.#typed.size > 0) this.#outcome.say("The file lacks what you typed in the boxes since the server last answered.");
  }
}
