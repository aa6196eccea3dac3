// Ships that an earlier release kept in this browser move to the server.
// The server takes the same ship twice as once, so a move may be cut short, or made by two tabs at once.
import { api } from "../api.js";
import { kept } from "../dom.js";

const inBrowser = () => kept.get("ships", {});

/** The id that a ship has now, given the one that she had in this browser; or nothing if she did not move. */
export const movedTo = (id) => kept.get("moved ships", {})[id];

/** Drop the browser's copy. The storage is read afresh, since another tab may have changed it. */
function letGo(id, text, name) {
  const { [id]: held, ...rest } = inBrowser();
  if (held?.text === text) kept.set("ships", rest);
  kept.set("moved ships", { ...kept.get("moved ships", {}), [id]: `own:${name}` });
}

/** Move them all. Returns those that are still here, each as its `id`, its `ship` and the `reason`. */
export async function moveAcross() {
  const stranded = [];
  for (const [id, ship] of Object.entries(inBrowser())) {
    if (typeof ship?.text !== "string") continue;
    try {
      const { name } = await api("ships/kept/move", { name: String(ship.name ?? ""), text: ship.text });
      letGo(id, ship.text, name);
    } catch (error) {
      stranded.push({ id, ship, reason: error.message });
    }
  }
  return stranded;
}
