// What is typed and not yet saved. Each tab of the browser keeps its own, through a reload, until it is closed.
import { storeIn } from "./dom.js";

export const drafts = storeIn(() => sessionStorage);

const boxesOf = (form) => [...form.querySelectorAll("input[name]:not([type=file]), select[name], textarea[name]")];
const property = (box) => (box.type === "checkbox" ? "checked" : "value");

/** What each of a form's boxes holds, by its name. */
export const typedIn = (form) => Object.fromEntries(boxesOf(form).map((box) => [box.name, box[property(box)]]));

/** Put those values back, in the form's order, but for a choice that is no longer offered. `after(box)` follows each. */
export function retype(form, values = {}, after = () => {}) {
  for (const box of boxesOf(form)) {
    const value = values[box.name];
    if (value === undefined || (box.options && ![...box.options].some((each) => each.value === value))) continue;
    box[property(box)] = value;
    after(box);
  }
}

/** Fill a form from its draft, and keep that up to date. */
export function keepTyped(name, form, after) {
  retype(form, drafts.get(name, {}), after);
  form.addEventListener("input", () => drafts.set(name, typedIn(form)));
}
