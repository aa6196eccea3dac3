// What matters most in the live view, in a line. The panels beside the chart have the rest.
import { trusted } from "./guidance.js";

const TONES = ["bad", "wary", "plain", "good"];
const CHECKED = { unsafe: "bad", "not proven": "wary", clear: "good" };

function onHelm(now) {
  const advice = trusted(now, null);
  if (!advice) return now.guidance && ["bad", `Advice suspended. ${now.guidance.suspended}`];
  return advice.can_make_turn ? ["plain", `Advised helm: ${advice.words}.`] : ["bad", advice.warnings[0]];
}

function onChart({ verdict, line, findings: [worst] }) {
  return [CHECKED[verdict], worst ? `${line} ${worst.words}` : line];
}

/** `checked` is the check of the plan that she follows, and each of `traffic` a tone and its words.
 * Bad news stands without the good, so that an alteration for a target is never read beside the helm for the route. */
export function liveVerdict(now, checked, ...traffic) {
  const remarks = [...traffic, onHelm(now), checked && onChart(checked)].filter(Boolean);
  remarks.sort(([one], [other]) => TONES.indexOf(one) - TONES.indexOf(other));
  const [tone, line] = remarks.shift() ?? ["plain", "Follow the plan's orders."];
  const rest = remarks.filter(([each]) => tone !== "bad" || each === "bad" || each === "wary");
  return { tone, line, detail: rest.map(([, words]) => words).join(" ") };
}
