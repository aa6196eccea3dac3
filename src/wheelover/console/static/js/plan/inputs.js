// Each task's inputs: rows for `control` in dom.js.
import { STATUSES } from "../marine.js";

const WEATHER = [["current", "Current, set/kn", "none"], ["wind", "Wind, from/kn", "calm"], ["depth_m", "Depth", "deep/charted"]];
const SEA = ["waves", "Sea, from/height", "calm"];
const HELM = [["rudder_deg", "Helm, °", "standard"], ["rudder_rate_deg_s", "Rudder rate, °/s", "her own"]];
const SPEED = ["speed_kn", "Speed, kn", ""];
const SPEED_LOSS = ["speed_loss", "Allow for speed lost", true];
const DOUBT = [
  ["current_doubt_kn", "Current doubt, kn", "0"],
  ["wind_doubt_kn", "Wind doubt, kn", "0"],
  ["order_doubt_s", "Order doubt, s", "0"],
  ["members", "Corridor members", "200"],
  ["seed", "Seed", "0"],
  ["corridor", "95 % corridor", true],
  ["open_loop", "Open loop: orders given blindly", false],
];

export const TASKS = {
  turn: {
    words: "Turn",
    main: [["from_deg", "From course", ""], ["to_deg", "To course", ""], SPEED, ["distance_m", "Waypoint ahead", "2nm"], ...WEATHER, SEA, HELM[0]],
    more: [["radius_m", "Or radius", ""], ["rate_deg_min", "Or rate, °/min", ""], HELM[1], ...DOUBT, SPEED_LOSS],
    ship: "oxford",
    example: { from_deg: "030", to_deg: "090", speed_kn: "21", distance_m: "1nm" },
  },
  avoid: {
    words: "Pass targets",
    main: [["course_deg", "Course", ""], SPEED, ["cpa_m", "Pass at", "1nm"], ["start_s", "Begin after", "now"], ...WEATHER, SEA, HELM[0]],
    more: [
      ["alter_deg", "Fix alteration, °", "least"], ["min_alteration_deg", "Least alteration, °", "30"],
      ["action", "Action", [["", "any"], "alter", "slow", "stop", "slow and alter", "alter twice"]],
      ["status", "We are", [["", STATUSES[0]], ...STATUSES.slice(1)]],
      ["horizon_s", "Look ahead", "24h"], HELM[1], ...DOUBT, SPEED_LOSS,
      ["at_edge", "Keep it at the corridor's edge", false], ["restricted_visibility", "Restricted visibility", false],
    ],
    lists: [["legs", "Later legs, one a line: target/time/course/kn", "1/10min/090/12"], ["caveats", "What is not known, one a line", ""]],
    ship: "oxford",
    example: { course_deg: "000", speed_kn: "15", cpa_m: "1nm", targets: ["045/5nm/270/15", "335/6nm/180/10"] },
  },
  stop: {
    words: "Stop",
    main: [
      ["track_deg", "Track", ""], SPEED, ["distance_m", "Point ahead", "2nm"], ["engine", "Engine order", "astern, or stop"], ...WEATHER, SEA,
      ["steer", "Steer", [["", "one heading"], ["track", "hold the line"]]],
    ],
    more: [["final_speed_kn", "Final speed, kn", "0"], ["law", "Astern law", "her own"], ...DOUBT, ["over_ground", "Stop over the ground", false]],
    ship: "uelen",
    example: { track_deg: "000", speed_kn: "15", distance_m: "1.5nm", current: "070/1.5" },
  },
};
