// The live picture on the chart. Own ship is at the origin.
import { KNOT_MS, MILE_M, points, polar, size, targetAt } from "../marine.js";

const HERE = [0, 0];
const LABELLED = 25;

/** The places that show so many miles all round her. */
export const reach = (miles) => [0, 90, 180, 270].map((deg) => polar(deg, miles * MILE_M));

function drawRoute(pen, route) {
  route.line.forEach((place, i) => place && route.line[i + 1] && pen.line([place, route.line[i + 1]], "good dashed"));
  for (const { waypoint, track } of route.turns) {
    const next = waypoint === route.turn?.waypoint;
    pen.line(track, "good thin");
    pen.dot(track[0], next ? "order" : "good", next ? 6 : 3);
    if (next) pen.label(track[0], "Wheel over", "order");
  }
}

export function draw(pen, now, ship) {
  const { own, prediction, route } = now;
  const ahead_s = prediction.t_s.at(-1);
  const path = points(prediction);
  pen.rangeRings(HERE);
  if (route) drawRoute(pen, route);
  pen.line([HERE, polar(own.course_deg, own.speed_kn * KNOT_MS * ahead_s)], "own thin");
  pen.line(path, prediction.model ? "own" : "own dashed");
  for (const share of [1 / 3, 2 / 3, 1]) {
    const i = Math.round(share * (path.length - 1));
    pen.hull(path[i], prediction.heading_deg[i], ship.length_m, ship.breadth_m, "own", 12);
  }
  pen.hull(HERE, own.heading_deg ?? own.course_deg, ship.length_m, ship.breadth_m, "own solid", 20);
  const basis = prediction.model ?? (own.rate_deg_s === null ? "course held" : "rate of turn held");
  pen.label(path.at(-1), `In ${ahead_s / 60} min (${basis})`, "own");
  now.targets.forEach((target, i) => {
    const [place, look] = [targetAt(target, 0), target.dangerous ? "order" : "other"];
    pen.line([place, targetAt(target, ahead_s)], `${look} thin`);
    pen.hull(place, target.course_deg, target.length_m ?? 20, target.breadth_m, `${look} solid`, 14);
    if (i < LABELLED || target.dangerous) pen.label(place, target.name, look);
  });
  for (const beacon of now.beacons.filter((each) => each.range_m !== null)) {
    const place = polar(beacon.bearing_deg, beacon.range_m);
    pen.dot(place, "order", 7);
    pen.label(place, `DISTRESS: ${beacon.kind}`, "order");
  }
  for (const { name, place } of route?.waypoints.filter((each) => size(each.place) < 100 * MILE_M) ?? []) {
    pen.dot(place, "good", 2);
    if (name) pen.label(place, name, "good");
  }
}
