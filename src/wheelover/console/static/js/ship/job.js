// Following one of the server's jobs: its progress, a Cancel button, and its answer.
import { api } from "../api.js";
import { button, el } from "../dom.js";
import { link } from "../link.js";

const POLL_MS = 250;
const pause = () => new Promise((resolve) => setTimeout(resolve, POLL_MS));

export class JobMeter {
  #bar = el("progress", { "aria-label": "Progress" });
  #words = el("span", { class: "soft", role: "status" });
  #cancel = button("Cancel", () => (this.#cancelled = true));
  #cancelled = false;
  #id = null;
  node = el("div", { class: "row" }, this.#bar, this.#cancel, this.#words);

  constructor() {
    this.#bar.hidden = this.#cancel.hidden = true;
    // Nobody will read the answer once the page is closed.
    addEventListener("pagehide", () => {
      if (this.#id) fetch(`api/jobs/${this.#id}`, { method: "DELETE", keepalive: true }).catch(() => {});
    });
  }

  /** The job's answer, or null if it was cancelled. `start()` gives its first status. A failure is thrown. */
  async follow(start) {
    this.#cancelled = this.#bar.hidden = this.#cancel.hidden = false;
    let status;
    try {
      if (!(await link.check())) this.#show({ words: "Waiting for the server" });
      while (link.away && !this.#cancelled) await pause();
      if (this.#cancelled) return null;
      this.#show({ words: "Sending" });
      status = await start();
      this.#id = status.id;
      while (status.state === "running") {
        this.#show(status);
        await pause();
        const asked = api(`jobs/${status.id}`, undefined, this.#cancelled ? "DELETE" : "GET", { patient: false });
        status = await asked.catch((error) => {
          if (!error.lost) throw error;
          return { id: status.id, state: this.#cancelled ? "cancelled" : "running", words: "Waiting for the server" };
        });
      }
    } finally {
      this.#id = null;
      this.#bar.hidden = this.#cancel.hidden = true;
      this.#words.textContent = this.#cancelled ? "Cancelled." : "";
    }
    if (this.#cancelled) return null;
    if (status.state === "failed") throw Object.assign(new Error(status.error), { field: status.field });
    return status.answer;
  }

  #show({ words, done, total }) {
    const text = total ? `${words}: ${done} of ${total}` : `${words}…`;
    if (this.#words.textContent !== text) this.#words.textContent = text;
    if (total) this.#bar.value = done / total;
    else this.#bar.removeAttribute("value");
  }
}
