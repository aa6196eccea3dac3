// The Ship page: her particulars and her file on one side, and what can be done with her on the other.
import { api } from "../api.js";
import { button, el, tabRow } from "../dom.js";
import { drafts } from "../drafts.js";
import { noteDraft, takeUpDraft } from "./draft.js";
import { ShipEditor } from "./editor.js";
import { STUDIES } from "./inputs.js";
import { Study } from "./study.js";

export async function mount(host) {
  const offered = await api("ships/form");
  let started = false;
  const editor = new ShipEditor((models) => {
    studies.forEach((study) => study.follow(models));
    if (started) noteDraft(editor);
  });
  const studies = Object.keys(STUDIES).map((name) => new Study(name, editor, offered.models));
  const tabs = studies.map((study) => button(STUDIES[study.name].words, () => choose(study)));

  function choose(chosen) {
    drafts.set("ship tab", chosen.name);
    studies.forEach((study, i) => {
      study.node.hidden = study !== chosen;
      tabs[i].setAttribute("aria-pressed", study === chosen);
    });
  }

  choose(studies.find((study) => study.name === drafts.get("ship tab")) ?? studies[0]);
  host.append(el("div", { class: "columns ship" }, editor.node,
    el("div", { class: "stack" },
      tabRow("What to do with her", tabs, "no-print"),
      studies.map((study) => study.node))));
  const untouched = await takeUpDraft(editor);
  started = true;
  studies.forEach((study) => study.takeUpDraft());
  if (untouched && !studies[0].node.hidden) studies[0].run();
}
