// Asking the server for a plan to draw.

/** The answer to a request with some inputs changed. Its tracks hold only what the page shows. */
export const askPlan = (run, request, change = {}, lane = "plan") =>
  run.ask("plan", { ...request, inputs: { ...request.inputs, ...change }, channels: "bridge" }, lane);
