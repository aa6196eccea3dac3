// A plot's axes, marks and key as SVG. A colour is a class, so the style sheet decides it by day and by night.
import { el, svg } from "../dom.js";
import { LETTER_PX } from "./frame.js";

const ANCHORS = { left: ["start", 3], center: ["middle", 0], right: ["end", -3] };
const DROPS = { top: 13, center: 4, center_baseline: 4, baseline: 0, bottom: -4 };
const MARKERS = {
  ".": "m-2.5 0a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0",
  o: "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
  s: "m-4-4h8v8h-8z",
  ">": "m-5-5l11 5l-11 5z",
  "|": "m0-4v8",
};

const place = ([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`;
const through = (pixels) => pixels.map((at, i) => (at ? `${pixels[i - 1] ? "L" : "M"}${place(at)}` : "")).join("");
const write = (x, y, words, more) => svg("text", { x, y, "text-anchor": "middle", ...more }, words);

function line({ colour, width, dashed, marker }, pixels, marked = pixels) {
  const look = `ink-${colour}`;
  const dot = (at) => (at ? `M${place(at)}${MARKERS[marker] ?? MARKERS.o}` : "");
  const stroke = { "stroke-width": 1.3 * width, "stroke-dasharray": dashed && "6 4" };
  return [
    width > 0 && svg("path", { class: `line ${look}`, d: through(pixels), ...stroke }),
    marker && svg("path", { class: `marker ${look}`, d: marked.map(dot).join("") }),
  ];
}

function area({ kind, colour, opacity, edge }, pixels) {
  if (pixels.includes(null)) return [];
  const d = `${through(pixels)}Z`;
  return [
    colour && svg("path", { class: `${kind} ink-${colour}`, d, "fill-opacity": opacity }),
    edge && edge !== colour && svg("path", { class: `line ink-${edge}`, d }),
    edge && edge === colour && svg("path", { class: `line ink-${edge}`, d, "stroke-width": 0.7 }),
  ];
}

function cells({ colour, opacity }, pixels) {
  const cell = (at, i) => (i % 2 ? `H${at[0]}V${at[1]}H${pixels[i - 1][0]}Z` : `M${at}`);
  return svg("path", { class: `area ink-${colour}`, d: pixels.map(cell).join(""), "fill-opacity": opacity });
}

/** Words are moved along, if need be, to stay inside the plot. */
function words(mark, [at], frame) {
  if (!at) return [];
  const [anchor, gap] = ANCHORS[mark.across];
  const width = mark.words.length * LETTER_PX;
  const before = { start: 0, middle: width / 2, end: width }[anchor];
  const x = Math.max(Math.min(at[0] + gap, frame.width - width + before), frame.left + before + 2);
  return write(x, at[1] + DROPS[mark.up], mark.words, { class: `words ink-${mark.colour}`, "text-anchor": anchor });
}

const SHAPES = { line: (mark, pixels) => line(mark, pixels), area, bar: area, cells };

function axes({ x, y }, frame) {
  const { left, right, top, bottom, height } = frame;
  const grid = [
    ...(x.ticks ? [] : frame.xTicks.map(([value]) => `M${frame.x(value)} ${top}V${bottom}`)),
    ...(y.ticks ? [] : frame.yTicks.map(([value]) => `M${left} ${frame.y(value)}H${right}`)),
  ];
  return [
    svg("path", { class: "grid", d: grid.join("") }),
    svg("path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` }),
    frame.xTicks.map(([value, said]) => write(frame.x(value), bottom + 16, said)),
    frame.yTicks.map(([value, said]) => write(left - 5, frame.y(value) + 4, said, { "text-anchor": "end" })),
    write((left + right) / 2, height - 6, x.label),
    write(-(top + bottom) / 2, 12, y.label, { transform: "rotate(-90)" }),
  ];
}

/** All that is drawn of a plot in that frame. */
export function drawn(plot, frame) {
  const [x, y, width, height] = [frame.left, frame.top, frame.right - frame.left, frame.bottom - frame.top];
  const shapes = plot.marks.map((mark) => SHAPES[mark.kind]?.(mark, frame.pixels(mark)));
  const said = plot.marks.map((mark) => mark.kind === "words" && words(mark, frame.pixels(mark), frame));
  // An inner svg cuts off what lies outside the axes.
  const inside = svg("svg", { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` }, shapes);
  return svg("g", {}, axes(plot, frame), inside, said);
}

/** An entry of the key: a sample of the mark, and its name. */
export function keyEntry(entry) {
  const across = (y) => [0, 22].map((x) => [x, y]);
  const sample =
    entry.kind === "line" ? line(entry, across(7), [[11, 7]]) : area(entry, [...across(2), ...across(12).reverse()]);
  return el("span", {}, svg("svg", { width: 22, height: 14, "aria-hidden": "true" }, sample), entry.name);
}
