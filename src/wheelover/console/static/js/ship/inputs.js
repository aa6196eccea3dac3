// Each study's inputs: rows for `control` in dom.js. `hints(form)` gives those that follow from a choice.

const MODEL = ["model", "Model", []];
const WEATHER = [
  ["current", "Current, set/kn", "none"], ["wind", "Wind, from/kn", "calm"], ["depth_m", "Depth", "deep"],
];

export const STUDIES = {
  trials: {
    words: "Trials",
    action: "Run the trials",
    about: "The standard manoeuvring trials, judged by IMO MSC.137(76) at her test speed and full load, in deep, calm water.",
    main: [MODEL, ["speed_kn", "Approach, kn", "her fastest"], ["rudder_deg", "Helm, °", "35"], ...WEATHER],
    more: [
      ["waves", "Sea, from/height", "calm"], ["rudder_rate_deg_s", "Rudder rate, °/s", "her own"],
      ["zigzags", "Further zigzags", "15/5 5/1"], ["only", "Only these", "turning,stopping"],
      ["corridor", "95 % corridor", false], ["estimates", "List each estimate and its method", false],
    ],
  },
  agreement: {
    words: "Her figures",
    route: "ships/agreement",
    action: "Compare",
    about: "Each figure of her pilot card and poster, as given and as modelled, and the missing one that would help most.",
    main: [["loadings", "Loadings", [["every", "every one"], ["shown", "this one"]]]],
    more: [],
  },
  table: {
    words: "Speed tables",
    action: "Make the table",
    about: "Her speed, time and distance after an engine order.",
    main: [
      ["manoeuvre", "Manoeuvre", [
        ["crash-stop", "crash stop"], "coast", "accelerate", ["slow-down", "slow down"],
      ]],
      ["from_kn", "From, kn", ""], ["to_kn", "To, kn", ""], ["order", "Engine order", ""],
    ],
    hints: ({ manoeuvre }) => ({
      "crash-stop": { from_kn: "full ahead's", to_kn: "0", order: "full astern" },
      coast: { from_kn: "full ahead's", to_kn: "4", order: "stop" },
      accelerate: { from_kn: "0", to_kn: "near the order's", order: "full ahead" },
      "slow-down": { from_kn: "full ahead's", to_kn: "near the order's", order: "dead slow ahead" },
    })[manoeuvre],
    more: [["law", "Astern law", [["", "her own"], "constant", "tapered", "delayed"]], ["bands", "Bands", "exact"]],
  },
  fit: {
    words: "Fit to logs",
    action: "Fit",
    about: "Learn her from tables or NMEA logs of her turns and stops. Without any, her force model is calibrated " +
      "on the trial figures in her file.",
    made: "fitted",
    main: [MODEL, ["condition", "As a new loading", "no"], ["speed_kn", "Speed, kn", "as logged"], ...WEATHER],
    moreWords: "How to read the logs",
    more: [
      ["columns", "Columns in order, for a log with no header; - skips one", "t_s,heading_deg,-,rudder_deg", true],
      ["rudder_positive", "Positive rudder", [["", "find out"], "starboard", "port"]],
      ["scale", "Model's scale", "full size"], ["sheet", "Worksheet", "find out"],
    ],
  },
  lengthen: {
    words: "Lengthen",
    action: "Lengthen her",
    about: "Put a section in amidships, and compare her before and after. Give a range to find the longest that passes.",
    made: "lengthened",
    example: { by_m: "24m" },
    main: [["by_m", "Section", "24m"], ["up_to_m", "Search up to", "no search"], ["step_m", "In steps of", "5m"], MODEL],
    more: [
      ["speed_kn", "Approach, kn", "her fastest"], ["min_speed_kn", "Least top speed, kn", "0"],
      ["min_wind_kn", "Wind to hold, kn", "0"], ["midship_coefficient", "Midship coefficient", "from her block"],
    ],
  },
  poster: {
    words: "Poster",
    action: "Make the PDF",
    about: "The IMO A.601(15) wheelhouse poster, pilot card and manoeuvring booklet.",
    main: [
      ["parts", "Sheets", [["", "all three"], "poster", ["card", "pilot card"], "booklet"]],
      ["loadings", "Loadings", [["every", "every one"], ["shown", "this one"]]], MODEL,
    ],
    more: [],
  },
};
