// The chart and the tables that are loaded, which every page shares. The server keeps them, and a page only their keys.
import { api } from "../api.js";
import { kept } from "../dom.js";
import { drafts } from "../drafts.js";
import { link } from "../link.js";
import { asUpload, MOST_BYTES } from "../upload.js";

const KINDS = ["chart", "tide", "currents"];
// A draft has little room, so files larger than this, in base64, do not outlast a reload.
const MOST_DRAFT_LETTERS = 1e6;

class Loaded extends EventTarget {
  /** What the server said of each: its `key`, `name`, `understood` and `warnings`, and a chart's `box`. */
  chart = null;
  tide = null;
  currents = null;
  /** The chart of `serve --chart`. */
  served = null;
  /** The name of each that the server has forgotten, and whose files are not at hand to send again. */
  forgotten = {};
  #files = Object.fromEntries(KINDS.map((kind) => [kind, drafts.get(`${kind} files`, null)]));
  #turns = { chart: 0, tide: 0, currents: 0 };

  /** Take up what was loaded on the last visit, if the server still keeps it. */
  async start() {
    const { served, kept: held } = await api("waters");
    const before = kept.get("waters", {});
    for (const kind of KINDS) {
      const own = this.#files[kind];
      this[kind] = held.find((each) => each.key === (own?.key ?? before[kind])) ?? null;
      if (own?.files) this[kind] ??= await api(`waters/${kind}`, { files: own.files }).catch(() => null);
      if (own && !this[kind]) this.forgotten[kind] = own.name;
    }
    this.served = served;
    this.chart ??= served;
  }

  /** Send a restarted server the files that it has forgotten. The same files get the same key. */
  async restore() {
    const { kept: held } = await api("waters", undefined, "GET", { patient: false });
    for (const [kind, own] of Object.entries(this.#files)) {
      if (own?.files && !held.some((each) => each.key === own.key)) await api(`waters/${kind}`, { files: own.files });
    }
  }

  /** The key of each, as a request takes them. */
  get keys() {
    return Object.fromEntries(KINDS.map((kind) => [`${kind}_key`, this[kind]?.key]));
  }

  /** Read files as that kind. If they are refused, or others are chosen meanwhile, they change nothing. */
  async open(kind, files) {
    const turn = ++this.#turns[kind];
    if (files.reduce((sum, file) => sum + file.size, 0) > MOST_BYTES) {
      throw new Error(`That is more than the limit of ${MOST_BYTES / 1e6} MB. Use 'wheelover serve --chart PATH'.`);
    }
    const uploads = await Promise.all(files.map((file) => asUpload(file)));
    const read = await api(`waters/${kind}`, { files: uploads });
    if (turn === this.#turns[kind]) this.set(kind, read, uploads);
  }

  set(kind, read, files = null) {
    const own = files && { key: read.key, name: read.name, files };
    const large = files?.reduce((sum, file) => sum + file.data.length, 0) > MOST_DRAFT_LETTERS;
    if (large || !drafts.set(`${kind} files`, own)) drafts.set(`${kind} files`, own && { ...own, files: null });
    this.#files[kind] = own;
    delete this.forgotten[kind];
    this.#turns[kind]++;
    this[kind] = read;
    kept.set("waters", Object.fromEntries(KINDS.map((each) => [each, this[each]?.key])));
    this.dispatchEvent(new Event("change"));
  }
}

export const loaded = new Loaded();
await loaded.start();
link.restorers.push(() => loaded.restore());
