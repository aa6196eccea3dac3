// Where a plot's values fall on the screen, and the figures along its axes.
import { threeFigures } from "../marine.js";

export const LETTER_PX = 6.9;
const [TOP, RIGHT, BOTTOM, ROW_PX] = [10, 12, 42, 30];
const COMPASS_STEPS = [1, 2, 5, 10, 15, 30, 45, 90, 180, 360];

/** The least of 1, 2, 5, 10, 20… that is no less than `least`. */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((each) => each * power).find((each) => each >= least);
}

/** The multiples of `step` from `low` to `high`. */
export function multiples(low, high, step) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => +((first + i) * step).toPrecision(9));
}

/** Pairs of a value and its words, at least `apart` of these `pixels` from each other. */
function ticksOf({ ticks, compass }, range, pixels, apart) {
  if (ticks) return ticks;
  const [low, high] = [Math.min(...range), Math.max(...range)];
  const least = ((high - low) * apart) / pixels;
  const step = (compass && COMPASS_STEPS.find((each) => each >= least)) || roundStep(least);
  return multiples(low, high, step).map((value) => [value, compass ? `${threeFigures(value)}°` : String(value)]);
}

/** Both ranges, one of them widened until a unit is as long across as up. */
function atTrueScale(ranges, sizes) {
  const unit = Math.max(...ranges.map(([from, to], i) => Math.abs(to - from) / sizes[i]));
  return ranges.map(([from, to], i) =>
    [-1, 1].map((side) => (from + to + side * Math.sign(to - from) * unit * sizes[i]) / 2),
  );
}

/** The range along level bars, widened until the words at their ends have room in that many pixels. */
function withRoomForWords({ x, marks }, pixels) {
  let [low, high] = x.range;
  for (const mark of marks.filter((each) => each.kind === "words" && !each.pinned && each.x[0] !== null)) {
    const share = Math.min((mark.words.length * LETTER_PX + 6) / pixels, 0.4);
    if (mark.across === "left") high = Math.max(high, low + (mark.x[0] - low) / (1 - share));
    if (mark.across === "right") low = Math.min(low, high - (high - mark.x[0]) / (1 - share));
  }
  return [low, high];
}

/** The number of rows in a plot of level bars, or else 0. */
export function rowsOf({ marks, y }) {
  return marks.some((mark) => mark.along === "x") ? Math.abs(y.range[1] - y.range[0]) : 0;
}

export class Frame {
  constructor(plot, width) {
    const usual = Math.min(Math.max(0.8 * width, 260), 370);
    const rows = rowsOf(plot);
    this.width = width;
    this.height = Math.round(rows ? Math.max(rows * ROW_PX + TOP + BOTTOM, Math.min(usual, 90 + 50 * rows)) : usual);
    [this.top, this.bottom, this.right] = [TOP, this.height - BOTTOM, width - RIGHT];
    const tall = this.bottom - this.top;
    const letters = Math.max(0, ...ticksOf(plot.y, plot.y.range, tall, 36).map(([, words]) => words.length));
    // At true scale the range may yet grow, and its figures with it.
    this.left = Math.min((letters + plot.true_scale) * LETTER_PX + (plot.y.label ? 28 : 10), width / 2);
    const [ranges, sizes] = [
      [rows ? withRoomForWords(plot, this.right - this.left) : plot.x.range, plot.y.range],
      [this.right - this.left, tall],
    ];
    [this.xRange, this.yRange] = plot.true_scale ? atTrueScale(ranges, sizes) : ranges;
    this.xTicks = ticksOf(plot.x, this.xRange, sizes[0], 48);
    this.yTicks = ticksOf(plot.y, this.yRange, sizes[1], plot.true_scale ? 48 : 36);
  }

  x(value, pinned = "") {
    const [from, to] = pinned.includes("x") ? [0, 1] : this.xRange;
    return this.left + ((value - from) / (to - from)) * (this.right - this.left);
  }

  y(value, pinned = "") {
    const [from, to] = pinned.includes("y") ? [0, 1] : this.yRange;
    return this.bottom - ((value - from) / (to - from)) * (this.bottom - this.top);
  }

  /** Each point of a mark on the screen, or null at a gap. */
  pixels({ x, y, pinned }) {
    return x.map((each, i) => (each === null || y[i] === null ? null : [this.x(each, pinned), this.y(y[i], pinned)]));
  }

  holds([x, y]) {
    return x >= this.left - 1 && x <= this.right + 1 && y >= this.top - 1 && y <= this.bottom + 1;
  }
}
