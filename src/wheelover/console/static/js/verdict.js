// The line that opens every result: {tone, line, detail}, where the tone is good, plain, wary or bad.
import { el } from "./dom.js";

const LOOKS = { good: "good", plain: "own", wary: "other", bad: "order", waiting: "grey" };

export class Verdict {
  node = el("p", { class: "verdict", "aria-live": "polite", "aria-atomic": "true", hidden: true });
  #said = "";

  constructor(verdict = null) {
    this.show(verdict);
  }

  /** Show a result's verdict, or with none hide the line. */
  show(verdict) {
    this.#put(verdict, "headline");
  }

  /** Say why there is no result yet. */
  wait(line) {
    this.#put({ tone: "waiting", line });
  }

  /** Say why there is no result. */
  refuse(line, detail) {
    this.#put({ tone: "bad", line, detail });
  }

  #put(verdict, look) {
    // A screen reader would say the same words again.
    if (this.#said === JSON.stringify(verdict)) return;
    this.#said = JSON.stringify(verdict);
    this.node.hidden = !verdict;
    if (!verdict) return;
    this.node.className = `verdict ${LOOKS[verdict.tone]}`;
    const detail = verdict.detail && ` ${verdict.detail}`;
    this.node.replaceChildren(el("span", {}, el("strong", { class: look }, verdict.line), detail));
  }
}

/** An answer's blocks, less the lines that its verdict has said. */
export const unsaid = (blocks, { line, detail }) => blocks.filter((each) => each !== line && each !== detail);
