// Whether the server is there. While it is away the frame says so, and it is sought until it is back.

const [WATCH_MS, SEEK_MS, PATIENCE_MS] = [5000, 1000, 10000];

class Link extends EventTarget {
  /** Jobs that give a restarted server what it has forgotten, before anything else is asked of it. */
  restorers = [];
  /** While the server is away, a promise of its return. */
  #return = null;

  get away() {
    return this.#return !== null;
  }

  /** Resolves once the server is back, or at once if it is not known to be away. */
  async back() {
    await this.#return;
  }

  /** A request went unanswered. Listeners hear "lost", and later "back". */
  lose() {
    if (this.away) return;
    this.#return = this.#seek();
    this.dispatchEvent(new Event("lost"));
  }

  /** Ask now. Resolves to whether it is there. */
  async check() {
    if (!this.away && !(await answers())) this.lose();
    return !this.away;
  }

  /** Ask every few seconds while the page is in sight, so that a plan on show is not taken for a live one. */
  watch() {
    setInterval(() => document.hidden || this.check(), WATCH_MS);
  }

  async #seek() {
    do await new Promise((resolve) => setTimeout(resolve, SEEK_MS));
    while (!(await answers()) || !(await this.restore()));
    this.#return = null;
    this.dispatchEvent(new Event("back"));
  }

  /** Resolves to whether the server was there for it all. */
  async restore() {
    const outcomes = await Promise.allSettled(this.restorers.map((job) => job()));
    return !outcomes.some((each) => each.reason?.lost);
  }
}

/** A proxy answers for a server that has gone, with one of these. */
export const isGone = (response) => [502, 503, 504].includes(response.status);

function answers() {
  const asked = fetch("icon.svg", { method: "HEAD", cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MS) });
  return asked.then((response) => !isGone(response)).catch(() => false);
}

export const link = new Link();
