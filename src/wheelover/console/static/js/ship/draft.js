// The ship being worked on, kept as a draft: her file as it stands, and whatever is typed and not yet in it.
import { drafts, retype, typedIn } from "../drafts.js";
import { link } from "../link.js";
import { shipById } from "../ships.js";

const FIRST_SHIP = "kvlcc2";

const tell = (box, what) => box.dispatchEvent(new Event(what, { bubbles: true }));

/** Keep the editor's draft. */
export function noteDraft(editor) {
  const { ship, file, condition, ...boxes } = typedIn(editor.node);
  const written = editor.ship?.values ?? {};
  const typed = Object.entries(boxes).filter(([name, value]) => value !== (written[name] ?? ""));
  const own = file === shipById(ship)?.text ? null : file;
  drafts.set("ship", { ship, file: own, condition, typed: Object.fromEntries(typed) });
}

/** Put the draft in the editor, as if it were typed again. Resolves to whether there was none. */
export async function takeUpDraft(editor) {
  const { ship, file, condition, typed = {} } = drafts.get("ship", {});
  const enter = async (values) => {
    retype(editor.node, values, (box) => tell(box, "input"));
    await editor.settled().catch(() => null);
  };
  await editor.pick(shipById(ship) ? ship : FIRST_SHIP);
  if (file) {
    if (!shipById(ship)) editor.node.elements.ship.value = "";
    await enter({ file });
  }
  if (condition && condition !== editor.ship?.condition) await enter({ condition });
  if (Object.keys(typed).length) await enter(typed);
  noteDraft(editor);
  editor.node.addEventListener("input", () => noteDraft(editor));
  addEventListener("pagehide", () => noteDraft(editor));
  link.addEventListener("back", () => tell(editor.node, "change"));
  return !file && !Object.keys(typed).length;
}
