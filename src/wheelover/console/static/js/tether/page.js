// The tether page: a rig's form, and its shape and pull, which follow as it is typed.
import { api } from "../api.js";
import { blocks, button, check, clearFaults, download, el, showFault } from "../dom.js";
import { Newest } from "../newest.js";
import { asUpload } from "../upload.js";
import { RigForm } from "./form.js";
import { View } from "./views.js";

export async function mount(host) {
  const examples = await api("tether/examples");
  const views = [new View("From the side: metres ahead and down", "down_m"), new View("From above: metres ahead and to starboard", "starboard_m")];
  const figures = el("div", { class: "panel figures" });
  const stale = el("p", { class: "cannot", role: "status", hidden: true });
  const answers = el("div", { class: "answers", "aria-live": "polite" });
  const catenary = check("Catenary: take the load as uniform", "catenary");
  const files = el("div");
  const request = () => ({ rig: form.rig, catenary: catenary.control.checked });

  function refused(error) {
    showFault(form.node, error);
    stale.textContent = `This is the last rig that could be used. ${error.message}`;
  }

  const solve = new Newest(async (run) => {
    const answer = await run.ask("tether", request()).catch((error) => void (run.cancelled || refused(error)));
    if (run.cancelled) return;
    stale.hidden = Boolean(answer);
    views.forEach((view) => view.chart.classList.toggle("stale", !answer));
    figures.classList.toggle("stale", !answer);
    if (!answer) return;
    clearFaults(form.node);
    views.forEach((view) => view.show(answer));
    figures.replaceChildren(...blocks(answer.blocks));
    [...figures.children].find((line) => line.textContent.startsWith("OUTSIDE"))?.classList.add("cannot");
  });

  function changed() {
    study.cancel();
    design.disabled = false;
    answers.replaceChildren();
    solve.now();
  }

  const study = new Newest(async (run) => {
    design.disabled = true;
    answers.replaceChildren(el("p", { class: "soft" }, "Working…"));
    const parts = await run.ask("tether/design", request()).then(
      (answer) => [...blocks(answer.blocks), el("img", { class: "plot", src: answer.picture, alt: "Plots of the design answers" })],
      (error) => [el("p", { class: "cannot" }, error.message)]);
    if (run.cancelled) return;
    design.disabled = false;
    answers.replaceChildren(...parts);
  });
  const design = button("Find the design answers", () => study.now(), { class: "primary" });

  function load(rig) {
    clearFaults(files);
    form.load(rig);
  }

  async function open() {
    try {
      if (picker.files.length) load(await api("tether/open", { file: await asUpload(picker.files[0]) }));
    } catch (error) {
      showFault(files, error);
    }
    picker.value = "";
  }

  const save = () => api("tether/file", request()).then(({ name, text }) => download(name, text), refused);
  const picker = el("input", { type: "file", accept: ".toml,.txt", hidden: true, onchange: open });
  const form = new RigForm(changed);
  catenary.addEventListener("change", changed);
  files.append(
    el("p", { class: "row" }, "Start from", Object.values(examples).map((rig) => button(rig.name, () => load(rig)))),
    el("p", { class: "row" }, button("Open a file", () => picker.click()), button("Download the file", save), picker));
  host.append(el("div", { class: "columns tether" },
    el("div", { class: "panel no-print rig" }, el("h1", {}, "Tether"), files, catenary, form.node),
    el("div", { class: "stack" },
      stale,
      el("div", { class: "panel pair" }, views.map((view) => view.node)),
      figures,
      el("div", { class: "panel" },
        el("div", { class: "row no-print" }, design, el("span", { class: "soft" }, "The length of least pull, her top speed, pull against speed, and her reach.")),
        answers))));
  load(examples["two-links"]);
}
