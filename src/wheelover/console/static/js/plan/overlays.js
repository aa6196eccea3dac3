// Other tracks to lay over the plan: her other models' plans, and the plan that ignores the speed lost.
import { distance } from "../marine.js";
import { askPlan } from "./asking.js";

const LOOKS = ["good", "extra", "other", "grey"];

/** The plan with some inputs changed, or nothing if that is refused. Each has a lane, as they are asked for side by side. */
async function variant(run, request, change) {
  const answer = await askPlan(run, request, { corridor: false, ...change }, `overlay-${change.model ?? "speed-loss"}`).catch((error) => {
    if (run.cancelled) throw error;
  });
  return answer?.result;
}

function lead(plan) {
  const before = plan.conning[0]?.at_distance_m ?? plan.wheel_over_distance_m ?? plan.braking_distance_m;
  return before == null ? "" : `: order ${distance(before)} before the point`;
}

/** A list of {words, track, look}. A model that cannot make this plan is left out. */
export async function overlaysFor(run, request, plan, models, wanted) {
  const others = wanted.models ? models.filter((name) => !plan.model.name.startsWith(name)) : [];
  const asked = others.map((model, i) => ({ words: model, change: { model }, look: LOOKS[i % LOOKS.length] }));
  if (wanted.speedLoss && request.task !== "stop") {
    const { speed_loss } = request.inputs;
    asked.push({ words: `${speed_loss ? "without" : "with"} speed loss`, change: { speed_loss: !speed_loss }, look: "order" });
  }
  const plans = await Promise.all(asked.map(({ change }) => variant(run, request, change)));
  const overlays = asked.flatMap(({ words, look }, i) => (plans[i]?.track ? [{ words: words + lead(plans[i]), track: (plans[i].conned ?? plans[i]).track, look }] : []));
  if (wanted.speedLoss && plan.speed_loss) {
    overlays.push({ words: "that plan, as she would really fly it", track: plan.speed_loss.plain_plan_flown, look: "grey" });
  }
  return overlays;
}
