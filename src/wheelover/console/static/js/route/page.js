// The route page: upload a route, see each turn on the chart, drag its waypoints, and download the result.
import { api, send } from "../api.js";
import { Chart } from "../chart.js";
import { corridorKey } from "../conning.js";
import { blocks, button, clearFaults, download, el, field, holdHeight, labelled, setOptions, showFault } from "../dom.js";
import { drafts, keepTyped } from "../drafts.js";
import { openExercise } from "../live/exercise.js";
import { Newest } from "../newest.js";
import { shipById, shipSelect } from "../ships.js";
import { asUpload } from "../upload.js";
import { unsaid, Verdict } from "../verdict.js";
import { CheckView } from "../waters/check.js";
import { WatersForm } from "../waters/form.js";
import { loaded } from "../waters/loaded.js";
import { Underlay } from "../waters/underlay.js";
import { showRoute, showTurn } from "./drawing.js";
import { Moves } from "./moves.js";

const EXAMPLE = `Name,Latitude,Longitude,Radius (nm),XTD (nm)
Roads,57°00.0'N,004°00.0'E,,
Middle Ground,57°01.5'N,004°00.0'E,0.5,0.1
The Spit,57°02.4'N,004°02.8'E,0.4,0.1
Gull Rock,57°01.6'N,004°05.4'E,0.5,0.1
Sea Buoy,57°02.8'N,004°07.8'E,,0.15
`;
const INPUTS = [
  ["Speed, kn", "speed_kn", "15", "the file's"], ["Helm, °", "rudder_deg", "", "by the radii"],
  ["Current, set/kn", "current", "", "none"], ["Wind, from/kn", "wind", "", "calm"], ["Sea, from/height", "waves", "", "calm"],
  ["Depth", "depth_m", "", "deep/charted"], ["Worksheet", "sheet", "", "find out"],
];
const WHOLE = "-1";
const SLOW_MS = 1000;

/** A route through the middle of a chart, to be dragged into shape. */
function routeAcross({ west, south, east, north }) {
  const rows = [[0.25, 0.4], [0.42, 0.4], [0.58, 0.5], [0.75, 0.5]].map(([up, across]) => [south + up * (north - south), west + across * (east - west)].map((deg) => deg.toFixed(6)));
  return new File([["Latitude,Longitude", ...rows, ""].join("\n")], "New route.csv");
}

export async function mount(host) {
  const { formats, most_waypoints: most } = await api("route/limits");
  const [ship, condition, model] = [shipSelect("oxford"), el("select", { name: "condition" }), el("select", { name: "model" })];
  const chart = new Chart("The route");
  const chooser = el("select", { "aria-label": "Turn", oninput: () => choose(chooser.selectedIndex - 1) });
  const [detail, table, verdict] = [el("div", { class: "turn", "aria-live": "polite" }), el("div", { class: "panel turns" }), new Verdict()];
  const [picker, fileName] = [el("input", { type: "file", hidden: true, onchange: () => open(picker.files[0]) }), el("span", { class: "soft" })];
  const lost = el("p", { "aria-live": "polite" });
  const key = el("div", { class: "row key" });
  const helm = button("Take the helm", () => openExercise({ title: `${shown.vessel.name}: ${shown.answer.result.name}`, path: "practice/route", request: shown.asked, ship: shown.vessel }),
    { disabled: true, class: "last", title: "Practise this route in the live view" });
  const underlay = new Underlay(chart);
  const waters = new WatersForm(() => edit());
  const check = new CheckView(underlay, waters, { before: () => choose(-1, chosen >= 0) });
  const moves = new Moves(underlay, (dragging) => edit(dragging));
  const elsewhere = chart.node.appendChild(el("p", { class: "warning elsewhere no-print", hidden: true },
    "This route lies off the chart. Open one in its waters, or ", button("Start a route on the chart", () => open(routeAcross(loaded.chart.box)))));
  chart.node.append(moves.undo);
  chart.handles = () => moves.handles(shown?.answer, chosen);
  chart.paintMoving = (pen) => moves.draw(pen, shown?.answer);
  let [file, shown, chosen, edits] = [null, null, -1, 0];

  function followShip() {
    const { conditions } = shipById(ship.value);
    setOptions(condition, Object.keys(conditions));
    setOptions(model, [["", "her best"], ...conditions[condition.value].toReversed()]);
  }

  function request() {
    waters.offer();
    const { ship: id, ...typed } = Object.fromEntries(new FormData(form));
    const leg_currents = typed.leg_currents.split("\n").filter((line) => line.trim());
    return { ...typed, leg_currents, ...waters.keys, ship: shipById(id).text, file, moved: moves.list };
  }

  function choose(index, refit = true) {
    if (!shown) return;
    const { answer, vessel } = shown;
    chosen = Math.min(Math.max(index, -1), answer.result.turns.length - 1);
    chooser.value = chosen;
    table.querySelectorAll("tr:has(td)").forEach((row) => row.classList.toggle("chosen", +row.dataset.turn === chosen));
    const { anchor } = answer.drawing.turns[chosen] ?? answer.drawing;
    underlay.set(shown.asked.chart_key, anchor, answer.result.chart_check?.safety_depth_m, !refit);
    chart.fit(chosen < 0 ? showRoute(chart, answer, check) : showTurn(chart, answer, chosen, vessel, check), refit);
    const lines = chosen < 0 ? ["Choose a turn to see it close up, or drag a waypoint to move it. This is a Mercator chart, whose scale is true at its middle latitude."] : answer.drawing.turns[chosen].words;
    detail.replaceChildren(...blocks(lines));
    const band = answer.drawing.turns[chosen]?.corridor;
    key.replaceChildren(...[...(band ? corridorKey(band) : []), ...check.key(chosen < 0)].map(([words, look]) => el("span", { class: look }, words)));
  }

  function list({ result, blocks: whole, check_view, verdict: said }) {
    const text = unsaid(check_view?.other_blocks ?? whole, said);
    const words = (turn) => `${turn.waypoint} ${turn.name.slice(0, 40)}${turn.feasible ? "" : " (does not fit)"}`;
    setOptions(chooser, [[WHOLE, "Whole route"], ...result.turns.map((turn, i) => [String(i), words(turn)])]);
    table.replaceChildren(...blocks(text));
    let waypoint = null;
    table.querySelectorAll("tr:has(td)").forEach((row) => {
      // A row with no waypoint of its own goes on with the one above. A leg's row has none.
      if (row.cells[0].textContent) waypoint = +row.cells[0].textContent;
      const i = result.turns.findIndex((turn) => turn.waypoint === waypoint);
      if (i < 0) return;
      row.dataset.turn = i;
      row.classList.toggle("misfit", !result.turns[i].feasible);
      row.addEventListener("click", () => {
        choose(i);
        chart.node.scrollIntoView({ block: "nearest" });
      });
    });
  }

  /** What is on show is marked as out of date until the answer to the last edit has come. */
  function edit(dragging = false) {
    edits++;
    page.ariaBusy = "true";
    holdHeight(verdict.node, dragging);
    if (!dragging && !drafts.set("route file", { file, moved: moves.list })) drafts.set("route file", null);
    helm.disabled = true;
    plan[dragging ? "step" : "now"]();
  }

  const plan = new Newest(async (run) => {
    const [asked, vessel, turn] = [request(), shipById(ship.value), edits];
    const slow = setTimeout(() => run.cancelled || verdict.wait("Planning…"), shown ? SLOW_MS : 0);
    let refusal = null;
    lost.textContent = "";
    const answer = await run.ask("route", asked).catch((error) => void (refusal = error));
    clearTimeout(slow);
    if (run.cancelled) return;
    const current = turn === edits;
    if (refusal && !refusal.lost) showFault(form, refusal);
    page.ariaBusy = String(!current);
    if (!current && !answer) return;
    check.stale = !answer;
    chart.node.classList.toggle("stale", !answer);
    table.classList.toggle("stale", !answer);
    [...downloads, helm].forEach((each) => (each.disabled = !answer));
    helm.disabled ||= !current;
    if (!answer) return verdict.refuse("No plan.", `${refusal.message}${shown ? " What is shown is the plan before." : ""}`);
    const anew = shown?.file !== asked.file;
    shown = { answer, vessel, asked, file: asked.file };
    clearFaults(form);
    const { chart_check } = answer.result;
    verdict.show(answer.verdict);
    elsewhere.hidden = !(chart_check && !chart_check.cells.length && loaded.chart?.box);
    check.show(answer, answer.result.waypoints.map((waypoint) => waypoint.number));
    list(answer);
    choose(anew ? -1 : chosen, anew);
  });

  async function open(picked) {
    if (!picked) return;
    try {
      file = await asUpload(picked);
      fileName.textContent = picked.name;
      moves.forget();
      edit();
    } catch (error) {
      showFault(form, { message: error.message, field: "file" });
    }
    picker.value = "";
  }

  const downloads = formats.map((format) => button(format.toUpperCase(), async () => {
    const asked = request();
    try {
      const response = await send("route/file", { ...asked, format });
      download(`${asked.file.name.replace(/\.\w+$/, "")}-planned.${format}`, await response.blob());
      lost.textContent = JSON.parse(response.headers.get("Wheelover-Warnings")).join(" ");
    } catch (error) {
      showFault(form, error);
    }
  }));

  function edited(event) {
    if (event.target === picker) return;
    if (event.target === ship || event.target === condition) followShip();
    if (event.target.name === "sheet") moves.forget();
    edit();
  }

  const form = el("form", { class: "panel no-print", "aria-label": "Route", oninput: edited, onsubmit: (event) => event.preventDefault() },
    el("h1", {}, "Route"),
    el("div", { class: "row" }, button("Open a route", () => picker.click(), { class: "primary", name: "file" }), fileName, picker),
    el("p", { class: "soft" }, `RTZ, RTZP, S-421, GPX, or a table of up to ${most} waypoints. A speed in the file goes before the one here.`),
    el("div", { class: "fields" },
      labelled("Ship", ship, true), labelled("Loading", condition), labelled("Model", model), INPUTS.map((row) => field(...row)),
      labelled("A leg's own current, one a line: leg/set/kn", el("textarea", { name: "leg_currents", placeholder: "2/120/1.5", rows: 1 }), true)),
    waters.node,
    el("h3", {}, "Download"),
    el("div", { class: "row" }, downloads), lost);
  const view = el("div", { class: "stack" },
    el("div", { class: "panel" },
      el("div", { class: "row no-print" },
        button("‹", () => choose(chosen - 1), { "aria-label": "Turn before" }), chooser,
        button("›", () => choose(chosen + 1), { "aria-label": "Next turn" }), helm),
      chart.node, key, detail),
    check.node, table);
  const page = host.appendChild(el("div", { class: "columns route" }, verdict.node, form, view));
  followShip();
  keepTyped("route", form, (box) => box.options && followShip());
  const draft = drafts.get("route file", null);
  if (!draft) return open(new File([EXAMPLE], "Example.csv"));
  [file, fileName.textContent] = [draft.file, draft.file.name];
  moves.restore(draft.moved);
  edit();
}
