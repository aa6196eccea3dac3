// The ships that can be chosen: the bundled ones, the user's own, which the server keeps, and any that came with a saved plan.
// Every id but a bundled ship's starts with "own:". A kept ship's goes on with her name, which never starts with a space.
import { api } from "./api.js";
import { el, kept, setOptions } from "./dom.js";
import { moveAcross, movedTo } from "./ship/moving.js";

const MOST_REMEMBERED = 5;

const bundled = await api("ships");
const selects = [];
const watchers = [];
// Each of these maps an id to `{ ship, label }`. A ship that is `gone` stays on offer while some page has her chosen.
let own = new Map();
const visitors = new Map();
const gone = new Map();
let [asked, shown] = [0, 0];

export const startingFile = bundled.starting;

/** The server's `ships` and `removed`; those `stranded` in this browser, with the `reason`; and any `fault` in listing. */
export const myShips = { ships: [], removed: [], stranded: [], fault: "" };

export const keptId = (name) => `own:${name}`;

/** The server's entry for a ship, if she is a kept one. */
export const keptEntry = (id) => myShips.ships.find(({ name }) => keptId(name) === id);

/** A ship's `name`, `text`, `length_m`, `breadth_m`, `max_rudder_deg`, and her models by loading: `conditions` steer, `stopping` stop. */
export const shipById = (id) => (own.get(id) ?? visitors.get(id) ?? gone.get(id))?.ship ?? bundled.ships[id];

const options = () => [
  ...Object.entries(bundled.ships).map(([id, ship]) => [id, ship.name]),
  ...[...own, ...visitors, ...gone].map(([id, { label }]) => [id, label]),
];

function offer() {
  for (const id of gone.keys()) if (own.has(id) || !selects.some((select) => select.value === id)) gone.delete(id);
  const wanted = options();
  for (const select of selects) {
    // Filling a select closes its list, and chooses its first ship if it had none.
    if (
      JSON.stringify([...select.options].map(({ value, textContent }) => [value, textContent])) ===
      JSON.stringify(wanted)
    )
      continue;
    const chosen = select.value;
    setOptions(select, wanted).value = chosen;
  }
}

function follow() {
  const before = own;
  const usable = [
    ...myShips.stranded
      .filter(({ ship }) => ship.conditions)
      .map(({ id, ship }) => [id, ship, ship.name, "only in this browser"]),
    ...myShips.ships.filter(({ ship }) => ship).map(({ name, ship }) => [keptId(name), ship, name, "mine"]),
  ];
  // A ship that is unchanged stays the same object, which is how the pages tell.
  const same = (id, ship) => (before.get(id)?.ship.text === ship.text ? before.get(id).ship : ship);
  own = new Map(
    usable.map(([id, ship, name, whose]) => [id, { ship: same(id, ship), name, label: `${name} (${whose})` }]),
  );
  for (const [id, { ship, name }] of before) if (!own.has(id)) gone.set(id, { ship, label: `${name} (as she was)` });
  const changed = selects.filter(
    ({ value }) => own.has(value) && own.get(value).ship !== (before.get(value) ?? gone.get(value))?.ship,
  );
  offer();
  for (const watcher of watchers) watcher();
  offer();
  for (const select of changed) {
    for (const type of ["input", "change"])
      select.dispatchEvent(new CustomEvent(type, { bubbles: true, detail: "refreshed" }));
  }
}

/** Take up what other browsers and the command line have done. If that fails, the ships stay as they were. */
export async function refreshShips() {
  const turn = ++asked;
  const stranded = await moveAcross();
  const listed = await api("ships/kept").catch((error) => ({ fault: error.message }));
  if (turn < shown) return;
  shown = turn;
  Object.assign(myShips, { stranded, fault: "" }, listed);
  follow();
}

/** Call `watcher` whenever `myShips` has been read again. */
export const watchShips = (watcher) => watchers.push(watcher);

/** A select of every ship. It follows the list, and fires "input" and "change" if the chosen ship's file changes. */
export function shipSelect(chosen) {
  const remembered = kept.get("plan ships", []).find(([id]) => id === chosen);
  if (remembered && !visitors.has(chosen)) visitors.set(...remembered);
  selects.push(setOptions(el("select", { name: "ship" }), options(), movedTo(chosen) ?? chosen));
  offer();
  return selects.at(-1);
}

/** Offer the ship of a saved plan, and return her id. She is not kept: the plan holds her, and the Ship page can keep her. */
export async function addShip(text) {
  const known = () => options().find(([id]) => !gone.has(id) && shipById(id).text === text)?.[0];
  if (known()) return known();
  const ship = await api("ships/check", { ship: text });
  if (known()) return known();
  const alike = [...visitors.values()].filter((each) => each.ship.name === ship.name).length;
  const visitor = [
    `own: ${Date.now()} ${visitors.size}`,
    { ship, label: `${ship.name} (from a saved plan${alike ? `, ${alike + 1}` : ""})` },
  ];
  visitors.set(...visitor);
  // A page may remember her as its choice.
  kept.set("plan ships", [...kept.get("plan ships", []), visitor].slice(-MOST_REMEMBERED));
  offer();
  return visitor[0];
}

async function change(path, body) {
  const done = await api(path, body);
  await refreshShips();
  return done;
}

/** Keep a ship on the server. `origin` is the `name` and `revision` of the kept ship that she began as, if any. */
export const keepShip = (text, origin) =>
  change("ships/kept", { ship: text, began_as: origin?.name, revision: origin?.revision });

/** Each of these, like `keepShip`, gives her `name` and the number of any version that was `replaced`. */
export const removeShip = (id) => change("ships/kept/remove", { name: id.slice(keptId("").length) });

export const restoreShip = (name, version) => change("ships/kept/restore", { name, version });

await refreshShips();
const refreshIfSeen = () => document.hidden || refreshShips();
addEventListener("hashchange", refreshIfSeen);
addEventListener("focus", refreshIfSeen);
document.addEventListener("visibilitychange", refreshIfSeen);
