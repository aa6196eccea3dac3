// The tether page: a rig's form, and its shape and pull, which follow as it is typed.
import { api } from "../api.js";
import { blocks, button, check, clearFaults, download, el, showFault } from "../dom.js";
import { drafts } from "../drafts.js";
import { Newest } from "../newest.js";
import { plotGrid } from "../plots/plots.js";
import { asUpload } from "../upload.js";
import { unsaid, Verdict } from "../verdict.js";
import { RigForm } from "./form.js";
import { View } from "./views.js";

export async function mount(host) {
  const examples = await api("tether/examples");
  const views = [new View("From starboard: metres ahead and down", "down_m"), new View("From above: metres ahead and to starboard", "starboard_m")];
  const figures = el("div", { class: "panel figures" });
  const [verdict, designVerdict] = [new Verdict(), new Verdict()];
  const answers = el("div", { class: "answers" });
  const catenary = check("Catenary: take the load as uniform", "catenary");
  const files = el("div");
  const request = () => ({ rig: form.rig, catenary: catenary.control.checked });

  function refused(error) {
    if (!error.lost) showFault(form.node, error);
    verdict.refuse("No shape.", `${error.message} What is shown is the last rig that could be used.`);
  }

  const solve = new Newest(async (run) => {
    const answer = await run.ask("tether", request()).catch((error) => void (run.cancelled || refused(error)));
    if (run.cancelled) return;
    views.forEach((view) => view.chart.classList.toggle("stale", !answer));
    figures.classList.toggle("stale", !answer);
    if (!answer) return;
    clearFaults(form.node);
    views.forEach((view) => view.show(answer));
    verdict.show(answer.verdict);
    figures.replaceChildren(...blocks(unsaid(answer.blocks, answer.verdict)));
  });

  function changed() {
    drafts.set("tether", request());
    study.cancel();
    designVerdict.show(null);
    answers.replaceChildren();
    solve.now();
  }

  const study = new Newest(async (run) => {
    designVerdict.wait("Working…");
    answers.replaceChildren();
    try {
      const answer = await run.ask("tether/design", { ...request(), draw: "plots" });
      designVerdict.show(answer.verdict);
      answers.replaceChildren(plotGrid(answer.plots), ...blocks(answer.blocks));
      designVerdict.node.scrollIntoView({ block: "nearest" });
    } catch (error) {
      if (!run.cancelled) designVerdict.refuse("No design answers.", error.message);
    }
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

  const save = () => api("tether/file", request()).then(({ name, text }) => download(name, text), (error) => showFault(form.node, error));
  const picker = el("input", { type: "file", accept: ".toml,.txt", hidden: true, onchange: open });
  const form = new RigForm(changed);
  catenary.addEventListener("change", changed);
  files.append(
    el("p", { class: "row" }, "Start from", Object.values(examples).map((rig) => button(rig.name, () => load(rig)))),
    el("p", { class: "row" }, button("Open a file", () => picker.click()), button("Download the file", save), picker));
  host.append(el("div", { class: "columns tether" },
    verdict.node,
    el("div", { class: "panel no-print rig" }, el("h1", {}, "Tether"), files, catenary, form.node),
    el("div", { class: "stack" },
      el("div", { class: "panel pair" }, views.map((view) => view.node)),
      figures,
      el("div", { class: "panel" },
        el("div", { class: "row no-print" }, design, el("span", { class: "soft" }, "The length of least pull, her top speed, pull against speed, and her reach.")),
        designVerdict.node, answers))));
  const draft = drafts.get("tether", { rig: examples["two-links"], catenary: false });
  catenary.control.checked = draft.catenary;
  load(draft.rig);
}
