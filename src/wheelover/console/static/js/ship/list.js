// My ships: each can be downloaded, removed, or taken back to an earlier version. A removed one can be restored.
import { api, send } from "../api.js";
import { button, download, el } from "../dom.js";
import { keptId, myShips, removeShip, restoreShip, watchShips } from "../ships.js";
import { faultOf, fileName, when } from "../stored.js";

const query = (name, version) => new URLSearchParams(version ? { name, version } : { name });

/** A kept ship's file or an earlier version, byte for byte. */
export const keptFile = async (name, version) => (await send(`ships/kept/export?${query(name, version)}`)).blob();

/** Where to say what was done to a kept ship, with a button to undo it; or why it could not be done. */
export class Outcome {
  #said = el("p", { class: "soft", role: "status", tabindex: -1 });
  #fault = el("p", { class: "fault", role: "alert" });
  node = el("div", {}, this.#said, this.#fault);

  /** `done` is the server's answer. If that `replaced` a version, Undo brings it back. */
  say(words, done) {
    const undo = () =>
      this.attempt(async () => {
        await restoreShip(done.name, done.replaced);
        this.say(`“${done.name}” is as she was.`);
        this.focus();
      });
    this.#said.replaceChildren(words, ...(done?.replaced ? [" ", button("Undo", undo)] : []));
    this.#fault.textContent = "";
  }

  /** For when the button that was pressed has gone. */
  focus() {
    (this.#said.querySelector("button") ?? this.#said).focus();
  }

  /** Do something, and if it fails say why, followed by `advice`. */
  async attempt(action, advice = "") {
    this.#fault.textContent = "";
    try {
      await action();
    } catch (error) {
      this.#fault.textContent = `${error.message} ${advice}`.trim();
      this.#fault.scrollIntoView({ block: "nearest" });
    }
  }

  remove(name) {
    return this.attempt(async () => {
      this.say(`Removed “${name}”.`, await removeShip(keptId(name)));
      this.focus();
    });
  }
}

export class ShipList {
  #title = el("summary");
  #outcome = new Outcome();
  #rows = el("div", { class: "stack" });
  node = el("details", { id: "my-ships" }, this.#title, this.#outcome.node, this.#rows);
  #drawn = "";
  // The ship whose earlier versions are shown, as `{ name, versions }`.
  #history = null;

  /** `open(entry)` puts a kept ship in the editor. */
  constructor(open) {
    this.open = open;
    watchShips(() => this.#follow());
    this.#draw();
  }

  async #follow() {
    this.#draw();
    if (this.#history) await this.#showVersions(this.#history.name).catch(() => null);
  }

  async #showVersions(name) {
    this.#history = name === null ? null : { name, ...(await api(`ships/kept/versions?${query(name)}`)) };
    this.#draw();
  }

  #draw() {
    const { ships, removed, stranded, fault } = myShips;
    const wanted = JSON.stringify([
      ships.map((each) => ({ ...each, ship: null })),
      removed,
      stranded.map(({ id, reason }) => [id, reason]),
      fault,
      this.#history,
    ]);
    if (wanted === this.#drawn) return;
    this.#drawn = wanted;
    const counts = [
      [ships.filter(({ reason }) => !reason).length, "kept"],
      [ships.filter(({ reason }) => reason).length, "unreadable"],
      [stranded.length, "only in this browser"],
      [removed.length, "removed"],
    ];
    this.#title.textContent = `My ships: ${
      counts
        .filter(([count]) => count)
        .map((pair) => pair.join(" "))
        .join(", ") || (fault ? "cannot be listed" : "none yet")
    }`;
    if (stranded.length > 0) this.node.open = true;
    const focused = this.#rows.contains(document.activeElement) && document.activeElement.ariaLabel;
    const rows = [
      ...stranded.map((each) => this.#stranded(each)),
      ...ships.map((each) => this.#kept(each)),
      ...removed.map((each) => this.#removed(each)),
    ];
    if (fault) rows.unshift(el("p", { class: "warning" }, `This list may be out of date. ${fault}`));
    this.#rows.replaceChildren(
      ...rows,
      el(
        "p",
        { class: "soft" },
        "They are kept beside your plans. Every browser and the command line know them by name.",
      ),
    );
    [...this.#rows.querySelectorAll("button")].find((each) => each.ariaLabel === focused)?.focus();
  }

  #button(words, subject, action, attributes = {}) {
    return button(words, () => this.#outcome.attempt(action), { "aria-label": `${words}: ${subject}`, ...attributes });
  }

  #row(name, about, ...rest) {
    return el(
      "div",
      { class: "panel", role: "group", "aria-label": name },
      el("p", {}, el("strong", {}, el("bdi", {}, name))),
      el("p", { class: "soft" }, about),
      rest,
    );
  }

  #kept(entry) {
    const { name, state, typed_name: typed, length_m: length, kept_at: time } = entry;
    const about = [length && `${length} m`, when(time), typed !== name && `on the command line, ${typed}`]
      .filter(Boolean)
      .join(" · ");
    const tools = el(
      "div",
      { class: "row" },
      state !== "newer" && this.#button(state === "ok" ? "Open" : "Mend", name, () => this.open(entry)),
      this.#download(name),
      this.#toggle(name),
      this.#button("Remove", name, () => this.#outcome.remove(name)),
    );
    return this.#row(name, about, faultOf(entry), tools, this.#versions(name));
  }

  #removed({ name }) {
    const tools = el("div", { class: "row" }, this.#restore(name), this.#download(name), this.#toggle(name));
    return this.#row(name, "Removed", tools, this.#versions(name));
  }

  #stranded({ ship: { name = "Unnamed", text }, reason }) {
    return this.#row(
      name,
      "Only in this browser",
      el("p", { class: "warning" }, `She could not be moved to the server yet. ${reason}`),
      this.#button("Download", name, () => download(fileName(name, "toml"), text)),
    );
  }

  #toggle(name) {
    const shown = this.#history?.name === name;
    return this.#button("Versions", name, () => this.#showVersions(shown ? null : name), {
      "aria-expanded": String(shown),
    });
  }

  #versions(name) {
    if (this.#history?.name !== name) return null;
    if (this.#history.versions.length === 0) return el("p", { class: "soft" }, "She has no earlier version.");
    return this.#history.versions.map((each) => [
      el(
        "p",
        {},
        [`Version ${each.version}`, each.length_m && `${each.length_m} m`, when(each.kept_at)]
          .filter(Boolean)
          .join(" · "),
      ),
      faultOf(each),
      el("div", { class: "row" }, this.#restore(name, each.version), this.#download(name, each.version)),
    ]);
  }

  #download(name, version) {
    const subject = version ? `${name}, version ${version}` : name;
    return this.#button("Download", subject, async () =>
      download(fileName(subject, "toml"), await keptFile(name, version)),
    );
  }

  #restore(name, version) {
    return this.#button("Restore", version ? `${name}, version ${version}` : name, async () => {
      const done = await restoreShip(name, version);
      this.#outcome.say(`“${name}” is now as she was in version ${done.version}.`, done);
      this.#outcome.focus();
    });
  }
}
