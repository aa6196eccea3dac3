// A plan's conning on the chart: the conned corridor, and the orders where they are given.
import { minus, size } from "./marine.js";

/** The water that her hull needs, red where her helm may be hard over. */
export function drawCorridor(pen, { outline, saturated }) {
  pen.line(outline, "own band", true);
  for (const stretch of saturated) pen.line(stretch, "order band saturated", true);
}

/** The words and colour of what `drawCorridor` draws, for a key. */
export const corridorKey = ({ saturated, corrected }) => [
  ["▬ 95 % corridor, conned", "own"],
  ...(saturated.length ? [[corrected ? "▬ helm may be hard over" : "▬ her rudder cannot be counted on", "order"]] : []),
];

/** A dot for each {place, words}. An order that crowds the one before goes without its words. */
export function drawOrders(pen, orders, look = "order") {
  let last = null;
  for (const { place, words } of orders) {
    pen.dot(place, look, 3);
    if (!words || (last && size(minus(place, last)) * pen.chart.scale < 10)) continue;
    pen.label(place, words.replace(/ degrees? a minute to \w+/, "°/min").replace(/\w+, steer/, "Steer"), look);
    last = place;
  }
}
