// Talking to the server. A refusal is thrown as an Error with the `field` at fault.
// So is the lack of any answer, which is marked as `lost`.
import { isGone, link } from "./link.js";

// Tells this page's requests from another's. crypto.randomUUID would need HTTPS, which a tablet on the ship's network lacks.
const PAGE = crypto.getRandomValues(new Uint32Array(3)).join("-");

function lost(signal) {
  signal?.throwIfAborted();
  link.lose();
  throw Object.assign(new Error("The server did not answer."), { lost: true });
}

/** The response to a request with an optional JSON body. A newer request in the same `lane` cancels it, as does `signal`. */
export async function send(path, body, method = body === undefined ? "GET" : "POST", { lane, signal } = {}) {
  // With this header a refusal comes as status 200, so that a half-typed value is no error in the browser's log.
  const headers = { "Content-Type": "application/json", "Wheelover-Quiet": "1", ...(lane && { "Wheelover-Lane": `${PAGE}/${lane}` }) };
  const response = await fetch(`api/${path}`, { method, headers, body: JSON.stringify(body), signal }).catch(() => lost(signal));
  if (isGone(response)) lost(signal);
  if (response.ok && !response.headers.has("Wheelover-Refused")) return response;
  const refusal = await response.json().catch(() => ({ error: `The server failed (${response.status}). Its terminal says why.` }));
  throw Object.assign(new Error(refusal.error), { field: refusal.field, cancelled: refusal.cancelled });
}

/** The JSON answer. A GET changes nothing, so it waits for a lost server and is sent again, unless `patient` is false. */
export async function api(path, body, method = body === undefined ? "GET" : "POST", { patient = method === "GET", restored = false, ...options } = {}) {
  try {
    const response = await send(path, body, method, options);
    return JSON.parse(await response.text().catch(() => lost(options.signal)));
  } catch (error) {
    // A server that was restarted between two requests has forgotten the chart and the tables.
    const forgotten = !restored && error.field?.endsWith("_key");
    if (!forgotten && !(error.lost && patient)) throw error;
    await (forgotten ? link.restore() : link.back());
    return api(path, body, method, { patient, restored: restored || forgotten, ...options });
  }
}

/** Wrap a job so that one runs at a time, and of those that wait only the newest is run. */
export function newestOnly(job) {
  let running = false;
  let waiting = null;
  return async (...values) => {
    waiting = values;
    if (running) return;
    running = true;
    try {
      while (waiting) {
        const next = waiting;
        waiting = null;
        await job(...next);
      }
    } finally {
      running = false;
    }
  };
}
