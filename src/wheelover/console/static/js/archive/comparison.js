// The ticked plans on one chart, each from her own start, and their figures side by side.
import { Chart } from "../chart.js";
import { el } from "../dom.js";
import { clock, points, stateAt, targetAt } from "../marine.js";
import { durationOf } from "../plan/drawing.js";
import { Verdict } from "../verdict.js";

const LOOKS = ["own", "order", "good", "extra", "other"];
const HINT = "Tick plans to see their tracks on one chart, and their figures side by side.";

function lines({ result }) {
  if (!result.track) return [];
  const end = durationOf(result);
  const own = [...points(result.track).filter((_, i) => result.track.t_s[i] < end), stateAt(result.track, end).place];
  return [own, ...(result.targets ?? []).map((target) => [targetAt(target, 0), targetAt(target, end)])];
}

function paint(pen, plan, i) {
  const [[own, ...targets], look, { result }] = [lines(plan), LOOKS[i], plan];
  if (!own) return;
  pen.line(own, look);
  for (const line of targets) {
    pen.line(line, `${look} dashed`);
    pen.dot(line[0], look, 3);
  }
  if (result.start_s != null) pen.dot(stateAt(result.track, result.start_s).place, look);
  pen.hull(own.at(-1), stateAt(result.track, durationOf(result)).heading_deg, plan.length_m, plan.breadth_m, `${look} solid`, 14);
  pen.label(own.at(-1), `${i + 1}. ${plan.name}`, look);
}

function table({ plans, rows }) {
  const row = (words, cells) => el("tr", {}, el("th", { scope: "row" }, words), cells.map((cell) => el("td", {}, cell)));
  const orders = (plan) => plan.spoken.map((words, i) => el("div", {}, `${clock(plan.result.orders[i].t_s)} ${words}`));
  return el("table", {},
    el("tr", {}, el("td"), plans.map((plan, i) => el("th", { scope: "col", class: LOOKS[i] }, `${i + 1}. ${plan.name}`))),
    row("Answer", plans.map(({ verdict }) => `${verdict.line} ${verdict.detail}`)),
    rows.map(([words, ...cells]) => row(words, cells)),
    row("Orders", plans.map(orders)),
    row("Against the saved result", plans.map(({ differences }) =>
      (differences.length ? differences.map((words) => el("p", { class: "warning" }, words)) : "the same"))));
}

const cautions = ({ result }, i) => result.warnings.map((words) => el("p", { class: "warning" }, `Plan ${i + 1}: ${words}`));

/** The worst plan's own verdict if any is bad news, and then whether they come out as they were saved. */
function verdictOn(plans) {
  const numbers = (test) => plans.flatMap((plan, i) => (test(plan) ? [i + 1] : []));
  const changed = numbers((plan) => plan.differences.length);
  const saved = changed.length ? `Not as saved: plan ${changed.join(", plan ")}.` : `${plans.length > 1 ? "Each" : "It"} comes out as it was saved.`;
  const worst = ["bad", "wary"].flatMap((tone) => numbers((plan) => plan.verdict.tone === tone));
  const said = (number) => `${plans.length > 1 ? `Plan ${number}: ` : ""}${plans[number - 1].verdict.line}`;
  if (worst.length) return { tone: plans[worst[0] - 1].verdict.tone, line: said(worst[0]), detail: [...worst.slice(1).map(said), saved].join(" ") };
  const line = plans.length > 1 ? `${plans.length > 2 ? `All ${plans.length}` : "Both"} plans can be done.` : said(1);
  return { tone: changed.length ? "wary" : "plain", line, detail: saved };
}

export class Comparison {
  chart = new Chart("The tracks of the ticked plans");
  verdict = new Verdict();
  words = el("div");
  node = el("div", { class: "panel comparison" }, el("h2", {}, "Side by side"), this.verdict.node, this.chart.node, this.words);

  constructor() {
    this.show(null);
  }

  show(compared, fault = "") {
    this.chart.node.hidden = !compared;
    if (fault) this.verdict.refuse("No comparison.", fault);
    else this.verdict.show(compared && verdictOn(compared.plans));
    if (!compared) return this.words.replaceChildren(fault ? "" : el("p", { class: "soft" }, HINT));
    this.chart.paint = (pen) => {
      pen.rangeRings([0, 0]);
      compared.plans.forEach((plan, i) => paint(pen, plan, i));
    };
    this.chart.fit([[0, 0], ...compared.plans.flatMap(lines).flat()], true);
    this.words.replaceChildren(el("div", {},
      el("p", { class: "soft" }, "Each begins at the same point. A dot on a track is the first order; targets are dashed. The answer is for the conned plan, and the figures below it for the exact orders."),
      el("div", { class: "scroll" }, table(compared)), compared.plans.map(cautions)));
  }
}
