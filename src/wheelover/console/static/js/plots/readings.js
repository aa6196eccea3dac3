// The values that can be read off a plot. A series is a list of stops, each {pixel, read()}, in the order of its points.
import { threeFigures } from "../marine.js";

/** A value to about a thousandth of its axis. */
function figure(value, { range, compass }) {
  if (compass) return `${threeFigures(value)}°`;
  const digits = Math.min(Math.max(Math.ceil(2.7 - Math.log10(Math.abs(range[1] - range[0]))), 0), 8);
  return value.toFixed(digits).replace(/^-(?=[0.]*$)/, "");
}

/** "Speed, kn" and 12 as "Speed 12.0 kn". */
function measure(value, axis, otherwise) {
  const [, name, unit] = (axis.label || otherwise).match(/^(.*?)(?:, ([^,]*))?$/s);
  return unit
    ? `${name} ${figure(value, axis)}${unit.startsWith("°") ? "" : " "}${unit}`
    : `${name}: ${figure(value, axis)}`;
}

const middle = (values) => (Math.min(...values) + Math.max(...values)) / 2;

function position(plot, x, y) {
  const [across, up] = plot.true_scale ? ["Across", "Up"] : ["At", plot.title];
  return [measure(x, plot.x, across), measure(y, plot.y, up)];
}

/** A bar is named by its tick, or by words pinned to its row. Words on the bar itself already give its figure. */
function barStop(plot, frame, bar) {
  const side = bar.along === "x" ? "y" : "x";
  const row = middle(bar[side]);
  const inRow = (at) => Math.abs(at - row) < 0.45;
  const tick = plot[side].ticks?.find(([at]) => inRow(at))?.[1];
  const said = plot.marks.find((mark) => mark.kind === "words" && inRow(mark[side][0]));
  const value = measure(bar.value, plot[bar.along], plot.title);
  const lines = tick ? [tick, bar.name !== tick && bar.name, value] : [said?.words, (!said || said.pinned) && value];
  const at = { [side]: row, [bar.along]: bar.value };
  return { pixel: [frame.x(at.x), frame.y(at.y)], only: side === "x" ? 0 : 1, read: () => lines };
}

function cellStops(plot, frame, { x, y, colour }) {
  const name = plot.key.find((entry) => entry.kind === "area" && entry.colour === colour)?.name;
  return Array.from({ length: x.length / 2 }, (_, i) => {
    const [across, up] = [x, y].map((each) => (each[2 * i] + each[2 * i + 1]) / 2);
    return { pixel: [frame.x(across), frame.y(up)], read: () => [name, ...position(plot, across, up)] };
  });
}

function lineStops(plot, frame, mark) {
  const name = mark.name.split(":")[0];
  const stop = (pixel, i) => pixel && { pixel, read: () => [name, ...position(plot, mark.x[i], mark.y[i])] };
  return frame.pixels(mark).map(stop);
}

/** Every series of a plot, the named ones first. A bare stroke is only a pointer, as is any line among bars. */
export function seriesOf(plot, frame) {
  const ofKind = (kind) => plot.marks.filter((mark) => mark.kind === kind && !mark.pinned);
  const bars = ofKind("bar").filter((bar) => bar.value !== null);
  if (bars.length) {
    const stops = bars.map((bar) => barStop(plot, frame, bar));
    return [stops.sort((one, other) => one.pixel[one.only] - other.pixel[one.only])];
  }
  const lines = ofKind("line").filter((mark) => mark.name || mark.marker || mark.x.length > 2);
  lines.sort((one, other) => !one.name - !other.name);
  return [
    ...ofKind("cells").map((mark) => cellStops(plot, frame, mark)),
    ...lines.map((mark) => lineStops(plot, frame, mark)),
  ]
    .map((stops) => stops.filter((stop) => stop && frame.holds(stop.pixel)))
    .filter((stops) => stops.length);
}

/** The indexes of the series and the stop that are nearest to a pixel. A bar is read from anywhere in its row. */
export function nearest(series, to) {
  let [least, found] = [Infinity, null];
  series.forEach((stops, row) => {
    stops.forEach(({ pixel, only }, i) => {
      const away =
        only === undefined ? Math.hypot(pixel[0] - to[0], pixel[1] - to[1]) : Math.abs(pixel[only] - to[only]);
      if (away < least) [least, found] = [away, [row, i]];
    });
  });
  return found;
}
