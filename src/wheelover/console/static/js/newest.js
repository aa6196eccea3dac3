// Work that follows the user's edits, where only the answer to the last edit matters.
import { api } from "./api.js";
import { link } from "./link.js";

const PATIENCE_MS = 150;
const MOST_PATIENCE_MS = 2000;

/** One run of a job. Once it is cancelled, what it has asked for never arrives. */
class Run {
  #controller = new AbortController();
  began = performance.now();
  /** Whether it has yet to draw anything. */
  undrawn = true;
  /** Whether the server failed to answer it. */
  lost = false;

  get cancelled() {
    return this.#controller.signal.aborted;
  }

  cancel() {
    this.#controller.abort();
  }

  /** The answer to a request. The server drops an older one in the same `lane`. If cancelled, it throws. */
  async ask(path, body, lane = path) {
    const { signal } = this.#controller;
    const answer = await api(path, body, "POST", { lane, signal }).catch((error) => {
      this.lost ||= Boolean(error.lost);
      // An older request can reach the server after this one, and be taken for the newer.
      if (error.cancelled && !this.cancelled) return this.ask(path, body, lane);
      throw error;
    });
    signal.throwIfAborted();
    this.undrawn = false;
    return answer;
  }
}

/** A job, `async (run, ...values)`, of which one runs at a time. It asks the server through `run.ask`.
 * If the last one lost the server, it is run again when that is back. */
export class Newest {
  #job;
  #run = null;
  #waiting = null;
  #unanswered = null;
  #timer = null;
  #patience_ms = PATIENCE_MS;

  constructor(job) {
    this.#job = job;
    link.addEventListener("back", () => this.#unanswered && this.#start(this.#unanswered));
  }

  /** Drop whatever is running or waiting. */
  cancel() {
    clearTimeout(this.#timer);
    this.#run?.cancel();
    this.#run = this.#waiting = this.#unanswered = null;
  }

  /** Run it for these values, in place of whatever is running. */
  now(...values) {
    this.#patience_ms = PATIENCE_MS;
    return this.#start(values);
  }

  /** For a step of a drag. The step before has a moment to be drawn, or else a steady drag would draw nothing.
   * That moment doubles each time it is too short, until the drag ends. */
  step(...values) {
    if (!this.#run?.undrawn) return this.#start(values);
    this.#waiting = values;
    clearTimeout(this.#timer);
    const giveUp = () => {
      this.#patience_ms = Math.min(2 * this.#patience_ms, MOST_PATIENCE_MS);
      this.#start(values);
    };
    this.#timer = setTimeout(giveUp, this.#run.began + this.#patience_ms - performance.now());
  }

  async #start(values) {
    this.cancel();
    const run = new Run();
    this.#run = run;
    try {
      await this.#job(run, ...values);
    } catch (error) {
      if (!run.cancelled) throw error;
    } finally {
      if (this.#run === run) {
        this.#run = null;
        if (run.lost) this.#unanswered = values;
        if (this.#waiting) this.#start(this.#waiting);
      }
    }
  }
}
