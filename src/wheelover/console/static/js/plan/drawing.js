// The plan on the chart. A scene is {task, plan, spoken, ship, overlays, student, relative, t}.
import { KNOT_MS, clock, minus, plus, points, polar, size, stateAt, targetAt, targetCourse, threeFigures } from "../marine.js";
import { VECTOR_S, currentTip, dial, waypoint } from "./handles.js";

const ORIGIN = [0, 0];

/** How long the plan is worth watching: until a little after it ends, or the last dangerous target is passed. */
export function durationOf(plan) {
  const last = plan.track?.t_s.at(-1) ?? 0;
  const passes = (plan.targets ?? []).filter((each) => each.dangerous).map((each) => 1.3 * each.tcpa_s);
  return plan.targets ? Math.min(last, Math.max(600, plan.end_s ?? 0, ...passes)) : Math.min(last, (plan.end_s ?? last) + 45);
}

const times = (plan) => (plan.track?.t_s ?? []).filter((t) => t < durationOf(plan)).concat(durationOf(plan));
const pathOf = (track, until) => [...points(track).filter((_, i) => track.t_s[i] < until), stateAt(track, until).place];

/** Her own track as flown: the student's, when one has the helm. */
const flown = (scene) => scene.student ?? scene.plan.track;

/** A place at a time as the chart shows it: in relative motion, from own ship. */
const seen = (scene, place, t) => (scene.relative ? minus(place, stateAt(flown(scene), t).place) : place);
const targetPath = (scene, target) => times(scene.plan).map((t) => seen(scene, targetAt(target, t), t));

/** The places that the view should hold. */
export function extent(scene) {
  const { plan, task } = scene;
  const own = plan.track && !scene.relative ? pathOf(plan.track, durationOf(plan)) : [];
  const others = task === "avoid" ? plan.targets.flatMap((target) => targetPath(scene, target)) : [waypoint(plan)];
  const leg = task === "turn" ? [plus(waypoint(plan), polar(plan.to_deg, 0.5 * plan.distance_m))] : [];
  return [ORIGIN, ...own, ...others, ...leg];
}

function corridor(pen, band) {
  const edge = (side, widths) => points(band).map((place, i) => plus(place, polar(band.course_deg[i] + side, widths[i])));
  pen.line([...edge(-90, band.port_m), ...edge(90, band.starboard_m).reverse()], "own band", true);
}

function hulls(pen, { plan, ship }) {
  const spacing = Math.max(1.4 * ship.length_m, 60 / pen.chart.scale);
  let last = null;
  for (let step = 0; step <= 300; step++) {
    const state = stateAt(plan.track, (step / 300) * durationOf(plan));
    if (last && size(minus(state.place, last)) < spacing) continue;
    pen.hull(state.place, state.heading_deg, ship.length_m, ship.breadth_m, "own");
    last = state.place;
  }
}

function orders(pen, { plan, spoken, task }) {
  if (plan.start_s != null) {
    const { place, heading_deg } = stateAt(plan.track, plan.start_s);
    pen.line([-90, 90].map((side) => plus(place, polar(heading_deg + side, 16 / pen.chart.scale))), "order");
    pen.label(place, `${task === "stop" || ["slow", "stop"].includes(plan.action) ? "Engine order" : "Wheel over"} ${clock(plan.start_s)}`, "order");
  }
  const places = plan.orders.map((order) => stateAt(plan.track, order.t_s).place);
  const roomy = places.every((place, i) => !i || size(minus(place, places[i - 1])) * pen.chart.scale > 12);
  plan.orders.forEach((order, i) => {
    pen.dot(places[i], "order", 3);
    if (order.t_s !== plan.start_s && roomy && places.length < 8) pen.label(places[i], spoken[i], "order");
  });
}

function targets(pen, scene) {
  for (const target of scene.plan.targets) {
    const start = targetAt(target, 0);
    pen.line(targetPath(scene, target), "other dashed");
    if (!scene.relative) pen.line([start, plus(start, polar(target.course_deg, target.speed_kn * KNOT_MS * VECTOR_S))], "other");
    pen.label(start, target.name, "other");
    if (target.dangerous && target.tcpa_s <= durationOf(scene.plan) && !scene.student) {
      const ends = [targetAt(target, target.tcpa_s), stateAt(scene.plan.track, target.tcpa_s).place];
      pen.line(ends.map((place) => seen(scene, place, target.tcpa_s)), "good thin");
      pen.label(seen(scene, ends[0], target.tcpa_s), `CPA at ${clock(target.tcpa_s)}`, "good");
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
  currentDial(pen, plan);
  if (task !== "avoid") {
    pen.line([ORIGIN, waypoint(plan), ...(task === "turn" ? [plus(waypoint(plan), polar(plan.to_deg, far))] : [])], "grey dashed");
  }
  if (plan.track && !relative) {
    if (plan.corridor) corridor(pen, plan.corridor);
    if (plan.corridor && task === "stop") pen.ring(points(plan.corridor).at(-1), plan.corridor.radius_m.at(-1), "own band");
    for (const { track, look } of scene.overlays) pen.line(pathOf(track, durationOf(plan)), `${look} dashed`);
    if (plan.return_to_track) pen.line(points(plan.return_to_track.track), "own thin dashed");
    pen.line(pathOf(plan.track, durationOf(plan)), plan.feasible ? "own" : "order");
    hulls(pen, scene);
    orders(pen, scene);
  }
  if (task === "avoid") targets(pen, scene);
  else pen.label(waypoint(plan), task === "turn" ? "Waypoint" : "Stop here", "own");
}

/** The ships at the playback's time, and the student's wake. */
export function paintMoving(pen, scene) {
  const { plan, ship, student, t } = scene;
  if (!plan.track) return;
  const draw = (track, look) => {
    const { place, heading_deg } = stateAt(track, t);
    pen.hull(seen(scene, place, t), heading_deg, ship.length_m, ship.breadth_m, `${look} solid`, 14);
  };
  draw(plan.track, "own");
  if (student) draw(student, "extra");
  if (student && !scene.relative) pen.line(pathOf(student, t), "extra");
  if (plan.targets) pen.ring(seen(scene, stateAt(flown(scene), t).place, t), plan.asked_cpa_m, "good thin dashed");
  for (const target of plan.targets ?? []) {
    pen.hull(seen(scene, targetAt(target, t), t), targetCourse(target, t), target.length_m ?? 1, target.breadth_m, "other solid", 18);
  }
}

/** The words and colour of what `paint` and `paintMoving` draw, for a key. */
export function keyOf({ plan, overlays, student, relative }) {
  const overlaid = [...(plan.corridor ? [["▬ 95 % corridor", "own"]] : []), ...overlays.map(({ words, look }) => [`╌ ${words}`, look])];
  return [
    ...(relative ? [] : [...overlaid, ...(plan.return_to_track ? [["╌ the way back to her track", "own"]] : [])]),
    ...(plan.targets ? [["◌ the distance asked", "good"]] : []),
    ...(student ? [["― your track", "extra"]] : []),
  ];
}
