// The plan on the chart. A scene is {task, plan, track, spoken, cues, band, ship, overlays, relative, t}.
// `track` is that of her conning, or of the exact orders where she has none.
import { corridorKey, drawCorridor, drawOrders } from "../conning.js";
import { KNOT_MS, clock, minus, plus, points, polar, size, stateAt, targetAt, targetCourse, threeFigures } from "../marine.js";
import { VECTOR_S, currentTip, dial, waypoint } from "./handles.js";

const ORIGIN = [0, 0];

/** How long the plan is worth watching: until a little after it ends, or the last dangerous target is passed. */
export function durationOf(plan) {
  const { track, end_s } = plan.conned ?? plan;
  const last = track?.t_s.at(-1) ?? 0;
  const passes = (plan.targets ?? []).filter((each) => each.dangerous).map((each) => 1.3 * each.tcpa_s);
  return plan.targets ? Math.min(last, Math.max(600, end_s ?? 0, ...passes)) : Math.min(last, (end_s ?? last) + 45);
}

const times = (plan) => (plan.track?.t_s ?? []).filter((t) => t < durationOf(plan)).concat(durationOf(plan));
const pathOf = (track, until) => [...points(track).filter((_, i) => track.t_s[i] < until), stateAt(track, until).place];

/** A place at a time as the chart shows it: in relative motion, from own ship. */
const seen = (scene, place, t) => (scene.relative ? minus(place, stateAt(scene.track, t).place) : place);
const targetPath = (scene, target) => times(scene.plan).map((t) => seen(scene, targetAt(target, t), t));

/** The places that the view should hold. */
export function extent(scene) {
  const { plan, task } = scene;
  const own = plan.track && !scene.relative ? pathOf(scene.track, durationOf(plan)) : [];
  const others = task === "avoid" ? plan.targets.flatMap((target) => targetPath(scene, target)) : [waypoint(plan)];
  const leg = task === "turn" ? [plus(waypoint(plan), polar(plan.to_deg, 0.5 * plan.distance_m))] : [];
  return [ORIGIN, ...own, ...others, ...leg];
}

function corridor(pen, band) {
  const edge = (side, widths) => points(band).map((place, i) => plus(place, polar(band.course_deg[i] + side, widths[i])));
  pen.line([...edge(-90, band.port_m), ...edge(90, band.starboard_m).reverse()], "own band", true);
}

function hulls(pen, { plan, track, ship }) {
  const spacing = Math.max(1.4 * ship.length_m, 60 / pen.chart.scale);
  let last = null;
  for (let step = 0; step <= 300; step++) {
    const state = stateAt(track, (step / 300) * durationOf(plan));
    if (last && size(minus(state.place, last)) < spacing) continue;
    pen.hull(state.place, state.heading_deg, ship.length_m, ship.breadth_m, "own");
    last = state.place;
  }
}

/** Each order where it is given: the conning's with its cue, or else the exact ones with their times. */
function orders(pen, { plan, track, spoken, cues }) {
  const conned = plan.conning.map((step, i) => ({ t_s: step.t_s, words: `${cues[i].replace(/ \(.*\)|( through)? the \w+$/g, "")}: ${step.words}` }));
  const timed = plan.orders.map((order, i) => ({ t_s: order.t_s, words: plan.orders.length < 8 && `${clock(order.t_s)}: ${spoken[i]}` }));
  const { start_s } = plan.conned ?? plan;
  if (start_s != null) {
    const { place, heading_deg } = stateAt(track, start_s);
    pen.line([-90, 90].map((side) => plus(place, polar(heading_deg + side, 16 / pen.chart.scale))), "order");
  }
  drawOrders(pen, (plan.conned ? conned : timed).map(({ t_s, words }) => ({ place: stateAt(track, t_s).place, words })));
}

function targets(pen, scene) {
  for (const target of scene.plan.targets) {
    const start = targetAt(target, 0);
    pen.line(targetPath(scene, target), "other dashed");
    if (!scene.relative) pen.line([start, plus(start, polar(target.course_deg, target.speed_kn * KNOT_MS * VECTOR_S))], "other");
    pen.label(start, target.name, "other");
    if (target.dangerous && target.tcpa_s <= durationOf(scene.plan)) {
      const ends = [targetAt(target, target.tcpa_s), stateAt(scene.track, target.tcpa_s).place];
      pen.line(ends.map((place) => seen(scene, place, target.tcpa_s)), "good thin");
      pen.label(seen(scene, ends[0], target.tcpa_s), "CPA", "good");
    }
  }
}

function currentDial(pen, plan) {
  const { centre, radius_m } = dial(pen.chart);
  const [x, y] = pen.chart.toScreen(centre);
  pen.ring(centre, radius_m, "good hull");
  pen.line([centre, currentTip(plan, pen.chart)], "good");
  const words = plan.current?.drift_kn ? `Set ${threeFigures(plan.current.set_deg)}°, ${+plan.current.drift_kn.toFixed(2)} kn` : "No current";
  pen.write(x, y + 62, words, "good", "middle");
  pen.boxes.push(...[-30, -10, 10, 30, 50, 64].map((down) => [x - 60, y + down, 120]));
}

/** Everything that stands still. */
export function paint(pen, scene) {
  const { plan, task, relative } = scene;
  const far = (4 * pen.chart.width) / pen.chart.scale;
  pen.rangeRings(ORIGIN);
  if (!scene.request?.currents_key) currentDial(pen, plan);
  if (task !== "avoid") {
    pen.line([ORIGIN, waypoint(plan), ...(task === "turn" ? [plus(waypoint(plan), polar(plan.to_deg, far))] : [])], "grey dashed");
  }
  if (plan.track && !relative) {
    if (scene.band) drawCorridor(pen, scene.band);
    else if (plan.corridor) corridor(pen, plan.corridor);
    if (plan.corridor && task === "stop") pen.ring(points(plan.corridor).at(-1), plan.corridor.radius_m.at(-1), "own band");
    for (const { track, look } of scene.overlays) pen.line(pathOf(track, durationOf(plan)), `${look} dashed`);
    if (plan.return_to_track) pen.line(points(plan.return_to_track.track), "own thin dashed");
    pen.line(pathOf(scene.track, durationOf(plan)), plan.feasible ? "own" : "order");
    hulls(pen, scene);
    orders(pen, scene);
  }
  if (task === "avoid") targets(pen, scene);
  else pen.label(waypoint(plan), task === "turn" ? "Waypoint" : "Stopping point", "own");
}

/** The ships at the playback's time. */
export function paintMoving(pen, scene) {
  const { plan, ship, track, t } = scene;
  if (!plan.track) return;
  const { place, heading_deg } = stateAt(track, t);
  pen.hull(seen(scene, place, t), heading_deg, ship.length_m, ship.breadth_m, "own solid", 14);
  if (plan.targets) pen.ring(seen(scene, stateAt(scene.track, t).place, t), plan.asked_cpa_m, "good thin dashed");
  for (const target of plan.targets ?? []) {
    pen.hull(seen(scene, targetAt(target, t), t), targetCourse(target, t), target.length_m ?? 1, target.breadth_m, "other solid", 18);
  }
}

/** The words and colour of what `paint` and `paintMoving` draw, for a key. */
export function keyOf({ plan, overlays, band, relative }) {
  const corridors = band ? corridorKey(band) : plan.corridor ? [["▬ 95 % corridor, open loop", "own"]] : [];
  const overlaid = [...corridors, ...overlays.map(({ words, look }) => [`╌ ${words}`, look])];
  return [
    ...(relative ? [] : [...overlaid, ...(plan.return_to_track ? [["╌ the way back to her track", "own"]] : [])]),
    ...(plan.targets ? [["◌ the distance to pass at", "good"]] : []),
  ];
}
