// Talking to the server. A refusal is thrown as an Error with the `field` at fault.

// Tells this page's requests from another's. crypto.randomUUID would need HTTPS, which a tablet on the ship's network lacks.
const PAGE = crypto.getRandomValues(new Uint32Array(3)).join("-");

/** The response to a request with an optional JSON body. A newer request in the same `lane` cancels it, as does `signal`. */
export async function send(path, body, method = body === undefined ? "GET" : "POST", { lane, signal } = {}) {
  // With this header a refusal comes as status 200, so that a half-typed value is no error in the browser's log.
  const headers = { "Content-Type": "application/json", "Wheelover-Quiet": "1", ...(lane && { "Wheelover-Lane": `${PAGE}/${lane}` }) };
  const response = await fetch(`api/${path}`, { method, headers, body: JSON.stringify(body), signal }).catch(() => {
    signal?.throwIfAborted();
    throw new Error("The server does not answer. Is 'wheelover serve' still running?");
  });
  if (response.ok && !response.headers.has("Wheelover-Refused")) return response;
  const refusal = await response.json().catch(() => ({ error: `The server failed (${response.status}). Its terminal says why.` }));
  throw Object.assign(new Error(refusal.error), { field: refusal.field, cancelled: refusal.cancelled });
}

export const api = async (...request) => (await send(...request)).json();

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
