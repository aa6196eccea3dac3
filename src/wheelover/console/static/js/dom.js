// Building pages. Text only ever goes in as text nodes, so no name can become markup.

export function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return node;
}

/** An element: `el("button", {onclick, class: "primary"}, "Save")`. */
export const el = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const button = (words, onclick, attributes = {}) => el("button", { type: "button", onclick, ...attributes }, words);

export const labelled = (words, control, wide = false) =>
  el("label", { class: wide ? "field wide" : "field" }, el("span", {}, words), control);

/** A labelled text box. `name` is the field that the server names when it refuses the value. */
export const field = (words, name, value = "", placeholder = "", wide = false) =>
  labelled(words, el("input", { name, value, placeholder, autocomplete: "off", spellcheck: "false" }), wide);

export const check = (words, name, checked = false) =>
  el("label", { class: "check" }, el("input", { type: "checkbox", name, checked }), words);

/** A row of buttons of which one is pressed. The arrow keys go from one to the next. */
export function tabRow(label, tabs, look) {
  const onkeydown = (event) => {
    const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!way || event.altKey) return;
    event.preventDefault();
    const next = tabs.at((tabs.indexOf(event.target) + way) % tabs.length);
    next.focus();
    next.click();
  };
  return el("div", { class: `row ${look}`, role: "group", "aria-label": label, onkeydown }, tabs);
}

/** Fill a select from values or [value, words] pairs, keeping its choice if that is still there. */
export function setOptions(select, options, wanted = select.value) {
  const pairs = options.map((each) => (Array.isArray(each) ? each : [each, each]));
  select.replaceChildren(...pairs.map(([value, words]) => el("option", { value }, words)));
  if (pairs.some(([value]) => value === wanted)) select.value = wanted;
  return select;
}

/** The box for a row of [name, label, hint, wide]. A hint that is a list makes a choice, and a boolean a tick box. */
export function control([name, label, hint, wide], value) {
  if (Array.isArray(hint)) {
    const known = !value || hint.flat().includes(value);
    return labelled(label, setOptions(el("select", { name }), known ? hint : [...hint, value], value));
  }
  if (typeof hint !== "boolean") return field(label, name, value ?? "", hint, wide);
  return el("div", { class: "field wide" }, check(label, name, value ?? hint));
}

/** An answer's `blocks`: the lines and tables that the command line prints. */
export function blocks(list) {
  return list.map((block) => {
    if (typeof block === "string") {
      const kind = block.startsWith("Warning:") ? "warning" : /^cannot be done/i.test(block) ? "cannot" : null;
      return el("p", { class: kind }, block);
    }
    // In a narrow column of figures, a number stays on one line with its unit.
    const figure = (tag, cell) => el(tag, { class: "r" }, String(cell).replace(/(\d) (?=(h|min|s)\b)/g, "$1\u00a0"));
    const row = (cells, tag) => el("tr", {}, cells.map((cell, i) => (block.align?.[i] === "r" ? figure(tag, cell) : el(tag, {}, cell))));
    return el("div", { class: "scroll" }, el("table", {}, row(block.header, "th"), block.rows.map((cells) => row(cells, "td"))));
  });
}

/** Hold an element at its present height, or let it go. A chart beside it then does not jump under a drag. */
export function holdHeight(node, held) {
  if (!held || !node.style.height) node.style.height = held ? `${node.getBoundingClientRect().height}px` : "";
}

export function clearFaults(form) {
  form.querySelectorAll(".fault.placed").forEach((node) => node.remove());
  form.querySelectorAll("[aria-invalid]").forEach((node) => node.removeAttribute("aria-invalid"));
}

/** Show a refusal under the field that it names, or else at the top of the form. What was typed stays. */
export function showFault(form, error) {
  clearFaults(form);
  const note = el("div", { class: "fault placed", role: "alert" }, error.message.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1)));
  const control = [...form.querySelectorAll("[name]")].find((each) => each.name === error.field || (each.type === "textarea" && error.field?.startsWith(`${each.name}[`)));
  if (!control) return form.prepend(note);
  control.setAttribute("aria-invalid", "true");
  control.closest("details")?.setAttribute("open", "");
  control.after(note);
}

/** Hand the user a file. `content` is text, bytes or a Blob. */
export function download(name, content, type = "application/octet-stream") {
  const href = URL.createObjectURL(new Blob([content], { type }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** One of the browser's stores. It may be full or forbidden, so `set` says whether it worked. */
export const storeIn = (storage) => ({
  get(name, otherwise) {
    try {
      return JSON.parse(storage().getItem(name)) ?? otherwise;
    } catch {
      return otherwise;
    }
  },
  set(name, value) {
    try {
      storage().setItem(name, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  },
});

/** What the browser keeps for us between visits. */
export const kept = storeIn(() => localStorage);
