// The waypoints that have been dragged from where the route's file has them.
import { button } from "../dom.js";
import { minus, size } from "../marine.js";

const MOST_LATITUDE_DEG = 89;

export class Moves {
  #moved = new Map();

  /** `changed(dragging)` is called at each step of a drag. */
  constructor(underlay, changed) {
    Object.assign(this, { underlay, changed });
    const undo = () => {
      this.forget();
      changed();
    };
    this.undo = button("Undo the moves", undo, {
      class: "undo",
      hidden: true,
      title: "Put every waypoint back where the file has it",
    });
  }

  /** As a request takes them. */
  get list() {
    return [...this.#moved].map(([waypoint, position]) => ({ waypoint, ...position }));
  }

  /** Take up a `list` again. */
  restore(list) {
    this.#moved = new Map(list.map(({ waypoint, ...position }) => [waypoint, position]));
    this.undo.hidden = !list.length;
  }

  forget() {
    this.#moved.clear();
    this.undo.hidden = true;
  }

  #placeOf(waypoint) {
    return this.underlay.placeOf(this.#moved.get(waypoint.number) ?? waypoint);
  }

  /** A handle for every waypoint; or close up on the turn of that index, for it and its neighbours. */
  handles(answer, turn) {
    const waypoints = answer?.result.waypoints ?? [];
    return (turn < 0 ? waypoints : waypoints.slice(turn, turn + 3)).map((waypoint) => ({
      id: `waypoint-${waypoint.number}`,
      words: `Waypoint ${waypoint.number}`,
      look: "own",
      place: this.#placeOf(waypoint),
      move: (to, finished) => this.#move(waypoint.number, to, finished),
    }));
  }

  /** The legs of any waypoint that is ahead of the plan on show. */
  draw(pen, answer) {
    const waypoints = answer?.result.waypoints ?? [];
    waypoints.forEach((waypoint, i) => {
      if (!this.#moved.has(waypoint.number)) return;
      if (size(minus(this.#placeOf(waypoint), this.underlay.placeOf(waypoint))) * pen.chart.scale < 1) return;
      const places = waypoints.slice(Math.max(i - 1, 0), i + 2).map((each) => this.#placeOf(each));
      pen.line(places, "own dashed");
    });
  }

  #move(number, to, finished) {
    const { chart } = this.underlay;
    const { lat_deg, lon_deg } = this.underlay.positionOf(to);
    const held_deg = Math.min(Math.max(lat_deg, -MOST_LATITUDE_DEG), MOST_LATITUDE_DEG);
    this.#moved.set(number, { lat_deg: +held_deg.toFixed(6), lon_deg: +lon_deg.toFixed(6) });
    [this.undo.hidden, chart.moved] = [false, true];
    chart.drawMoving();
    this.changed(!finished);
  }
}
