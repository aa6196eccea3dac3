// The live view: asks for the picture while it is shown, and says when that picture is stale.
// Its source is the server's feed, or in an exercise the simulator.
import { api, newestOnly } from "../api.js";
import { Chart } from "../chart.js";
import { button, clearFaults, el, field, kept, labelled, setOptions, showFault } from "../dom.js";
import { keepTyped } from "../drafts.js";
import { shipById, shipSelect } from "../ships.js";
import { asUpload } from "../upload.js";
import { Verdict } from "../verdict.js";
import { drawFindings } from "../waters/check.js";
import { WatersForm } from "../waters/form.js";
import { loaded } from "../waters/loaded.js";
import { Underlay } from "../waters/underlay.js";
import { Advice } from "./advice.js";
import { DEBRIEF_KEY, debriefExtent, drawDebrief } from "./debrief.js";
import { draw, reach } from "./drawing.js";
import { takeWaitingExercise } from "./exercise.js";
import { guidanceWords, trusted } from "./guidance.js";
import { Practice } from "./practice.js";
import { instruments, targets, warnings } from "./readings.js";
import { liveVerdict } from "./verdict.js";

const POLL_MS = 1000;
const PRACTICE_POLL_MS = 250;
const PATIENCE_MS = 4000;
const UNCHECKED = "This advice is not checked on the chart. See that its track has water.";

function noFeed() {
  const way = (words, source) => el("tr", {}, el("td", {}, words), el("td", {}, el("code", {}, `wheelover serve --nmea ${source}`)));
  return el("div", { class: "panel no-feed", hidden: true },
    el("h1", {}, "No feed is connected"),
    el("p", {}, "This page shows own ship, her predicted path, the targets and the helm that follows a route. ",
      "To see them, stop the console and start it again with the ship's NMEA 0183 feed:"),
    el("table", {},
      way("Connect to a multiplexer or pilot plug", "tcp://HOST:PORT"),
      way("Listen for datagrams", "udp://ADDRESS:PORT"),
      way("Replay a log", "FILE --replay-speed 5")),
    el("p", { class: "soft" }, "Add --route FILE to be guided along it, or choose the route here afterwards."),
    el("h2", {}, "Or practise on a simulated ship"),
    el("p", {}, "Set up a turn or an encounter on the Plan page, or a passage on the Route page, and press Take the helm."));
}

class LiveView {
  /** The last answer, the route's upload, plan and check, and whether the route is to be planned once she has a fix. */
  now = null;
  upload = kept.get("live route", null);
  plan = null;
  check = null;
  wanted = true;
  asking = false;
  advice = new Advice();
  verdict = new Verdict();
  practice = null;
  timer = null;

  constructor(host) {
    this.host = host;
    const choice = (name, values, unit, usual) =>
      setOptions(el("select", { name }), values.map((each) => [String(each), `${each} ${unit}`]), usual);
    this.ship = shipSelect(kept.get("live ship", "oxford"));
    this.condition = el("select", { name: "condition" });
    this.minutes = choice("minutes", [1, 2, 3, 6, 12], "min", "3");
    this.miles = choice("miles", [0.25, 0.5, 0.75, 1.5, 3, 6, 12, 24], "nm", "1.5");
    this.file = el("input", { type: "file", name: "route" });
    this.routeWords = el("div", { role: "status" });
    this.waters = new WatersForm(() => this.replan());
    this.form = el("form", { class: "panel no-print", onchange: (event) => this.changed(event.target.name) },
      el("div", { class: "fields" }, labelled("Predicted path", this.minutes), labelled("Range", this.miles)),
      el("div", { class: "of-feed" },
        el("div", { class: "fields" },
          labelled("Ship", this.ship, true), labelled("Loading", this.condition), this.advice.fields,
          labelled("Route: RTZ, GPX or a table", this.file, true),
          field("Speed on legs that have none, kn", "speed_kn", "", "her present speed", true),
          field("Antenna ahead, m", "antenna_ahead_m", "", "amidships"), field("To starboard, m", "antenna_starboard_m", "", "0")),
        this.waters.node,
        el("div", { class: "row" }, el("button", {}, "Plan again"), button("Put the route away", () => this.follow(null))),
        this.routeWords));
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.follow(this.upload);
    });
    this.chart = new Chart("Own ship and the targets");
    this.underlay = new Underlay(this.chart);
    this.chart.paint = (pen) => {
      const { now, practice, stale, advised } = this;
      if (practice?.debrief) return drawDebrief(pen, practice.debrief, practice.ship);
      if (!now?.own) return;
      if (advised && this.checked) drawFindings(pen, this.underlay, this.checked.findings);
      draw(pen, now, practice?.ship ?? shipById(this.ship.value), advised ? trusted(now, stale) : null, advised);
      if (!stale && !practice) this.advice.draw(pen, now.own);
    };
    this.banner = this.chart.node.appendChild(el("p", { class: "banner", role: "status" }));
    this.panels = [" guidance", "", " reading", " reading"].map((look) => el("div", { class: `panel${look}`, hidden: true }));
    this.key = el("div", { class: "row key", hidden: true }, DEBRIEF_KEY.map(([words, look]) => el("span", { class: look }, words)));
    this.view = el("div", { class: "view" }, this.chart.node, this.key);
    this.stack = el("div", { class: "stack" }, this.panels, this.form);
    this.node = el("div", { class: "live", hidden: true }, this.verdict.node, this.view, this.stack);
    this.help = noFeed();
    host.append(this.help, this.node);
    setOptions(this.condition, Object.keys(shipById(this.ship.value).conditions));
    keepTyped("live", this.form, (box) => box === this.ship && setOptions(this.condition, Object.keys(shipById(box.value).conditions)));
    this.chart.fit(reach(this.miles.value));
  }

  get advised() {
    return this.practice?.advised ?? true;
  }

  /** The check of the plan that she follows, if that was made on a chart. */
  get checked() {
    return this.practice ? this.practice.begun?.chart_check : this.plan && this.check;
  }

  /** Plan the route again in other waters, once she is next seen. */
  replan() {
    [this.plan, this.wanted] = [null, true];
    this.poll();
  }

  /** With no plan to give a safety depth, it is her draught and a tenth. */
  layChart() {
    const { now, practice } = this;
    const key = practice ? practice.request.chart_key : loaded.chart?.key;
    this.underlay.set(key, practice?.debrief?.drawing.anchor ?? now?.own, this.checked?.safety_depth_m ?? 1.1 * now?.draught_m);
  }

  /** Put an exercise in the feed's place, or with none go back to the feed. */
  async practise(exercise) {
    if (!this.practice) this.feedMiles = this.miles.value;
    this.miles.value = this.feedMiles;
    this.practice?.drop();
    this.practice?.controls.remove();
    this.practice?.panel.remove();
    const changed = (refit) => {
      if (refit) this.refit();
      this.show(this.stale);
      this.poll();
    };
    const practice = exercise && new Practice(exercise, { changed, restart: () => this.practise(exercise), leave: () => this.practise(null) });
    [this.practice, this.now] = [practice, null];
    this.advice.forget();
    this.node.classList.toggle("practice", Boolean(practice));
    if (practice) {
      this.view.append(practice.controls);
      this.stack.prepend(practice.panel);
      this.miles.value = exercise.request.task === "avoid" ? "6" : exercise.ship.length_m < 50 ? "0.25" : exercise.ship.length_m < 200 ? "0.75" : "1.5";
    }
    this.refit();
    this.show(null);
    await practice?.begin();
    if (practice !== this.practice) practice?.drop();
    this.pace();
  }

  refit() {
    this.layChart();
    this.chart.fit(this.practice?.debrief ? debriefExtent(this.practice.debrief) : reach(this.miles.value), true);
  }

  /** Ask while the page is in sight. What it showed before it was hidden is not trusted. */
  pace() {
    clearInterval(this.timer);
    if (this.host.hidden || document.hidden) return this.practice?.hold();
    if (this.now?.own) this.show("Catching up.");
    this.poll();
    this.timer = setInterval(() => this.poll(), this.practice ? PRACTICE_POLL_MS : POLL_MS);
  }

  get ownShip() {
    if (this.practice) return { ship: this.practice.ship.text, condition: this.practice.begun.condition };
    return { ship: shipById(this.ship.value).text, condition: this.condition.value };
  }

  async changed(name) {
    if (name === "ship") {
      kept.set("live ship", this.ship.value);
      setOptions(this.condition, Object.keys(shipById(this.ship.value).conditions));
    }
    if (!["miles", "minutes", "route", "speed_kn"].includes(name)) this.advice.forget();
    if (this.practice) document.activeElement.blur();
    if (name === "miles") this.refit();
    else if (["minutes", "cpa_m", "status", "restricted_visibility"].includes(name)) this.poll();
    else if (name !== "route") this.follow(this.upload);
    else if (this.file.files.length) {
      await asUpload(this.file.files[0], "route").then(this.follow, (error) => showFault(this.form, error));
      this.file.value = "";
    }
  }

  /** Plan an upload, or with none the server's own route. A file that is refused leaves the last one in use. */
  follow = newestOnly(async (route) => {
    const [before, words] = [this.plan, [...this.routeWords.childNodes]];
    [this.plan, this.wanted] = [null, false];
    clearFaults(this.form);
    this.routeWords.replaceChildren();
    try {
      if (route || this.now?.given_route) {
        this.routeWords.append(el("p", { class: "soft" }, "Planning the route…"));
        const typed = ["speed_kn", "antenna_ahead_m", "antenna_starboard_m"].map((name) => [name, this.form.elements[name].value]);
        const made = await api("route/live", { ...this.ownShip, route, ...Object.fromEntries(typed), ...this.waters.keys, ...this.waters.typed });
        [this.plan, this.check] = [made.plan, made.chart_check];
        this.routeWords.replaceChildren(
          el("p", {}, `Following ${made.name}: ${made.waypoints} waypoints.`), ...warnings(made.warnings));
      }
    } catch (error) {
      if (error.lost) this.wanted = true;
      else showFault(this.form, error);
      const badFile = error.field === "route";
      this.routeWords.replaceChildren(...(badFile ? words : []));
      if (badFile) return void (this.plan = before);
    }
    this.upload = route;
    if (!kept.set("live route", route)) kept.set("live route", null);
    this.poll();
  });

  async poll() {
    const { plan, practice } = this;
    if (this.asking || (practice && (!practice.begun || practice.debrief))) return;
    this.asking = true;
    // An answer that was long on its way is as stale as none.
    const asked = performance.now();
    const late = setTimeout(() => this.show("The server is slow to answer."), PATIENCE_MS);
    try {
      const source = practice ? { practice: practice.begun.practice } : { plan };
      const cpa_m = practice?.begun.cpa_m ?? this.advice.cpa_m;
      const now = await api("live", { ...this.ownShip, ahead_s: 60 * this.minutes.value, cpa_m, ...source });
      if (practice !== this.practice) return;
      this.now = now;
      practice?.show(now);
      this.show(performance.now() - asked > PATIENCE_MS ? "The server is slow to answer." : now.stale);
      if (practice || !now.own) return;
      if (this.wanted || (plan && plan === this.plan && !now.route)) this.follow(this.upload);
      this.advice.ask(this.ownShip, () => this.show(this.stale));
    } catch (error) {
      if (practice === this.practice) this.show(error.message);
    } finally {
      clearTimeout(late);
      this.asking = false;
    }
  }

  /** On a chart, the advised track could be taken for one that has been checked. */
  trafficWords(stale) {
    const words = this.advice.words(stale);
    if (!words || !loaded.chart || !this.advice.urgent) return words;
    return words.toSpliced(1, 0, el("p", { class: "warning" }, UNCHECKED));
  }

  /** The contents of each panel, or nothing for one that is not shown. */
  parts(stale) {
    const { now, practice } = this;
    if (!now?.own || practice?.debrief) return [];
    if (!practice) return [guidanceWords(now, stale, this.advice.urgent), this.trafficWords(stale), instruments(now), targets(now)];
    const advice = this.advised && (now.guidance ? guidanceWords(now, stale) : practice.conningWords);
    return [advice, null, instruments(now), now.targets.length && targets(now)];
  }

  showVerdict(stale) {
    const { now, practice, verdict } = this;
    if (practice?.debrief) verdict.show(practice.debrief.verdict);
    else if (stale) verdict.refuse("No advice.", stale);
    else if (practice && !now) verdict.show(null);
    else if (!now?.own) verdict.wait(`Waiting for her position. ${now?.lacking ?? ""}`);
    else if (!this.advised) verdict.wait("The advice is hidden. You have the helm.");
    else if (practice) verdict.show(liveVerdict(now, this.checked));
    else verdict.show(liveVerdict(now, this.checked, this.advice.remark, loaded.chart && this.advice.urgent && ["wary", UNCHECKED]));
  }

  /** Show the last answer. `stale` is why it is not to be trusted. */
  show(stale) {
    const { now, practice } = this;
    this.stale = stale;
    this.key.hidden = !practice?.debrief;
    this.form.hidden = this.banner.hidden = Boolean(practice && (practice.debrief || !now));
    this.help.hidden = now?.source !== null;
    this.node.hidden = !this.help.hidden;
    for (const node of [this.node, this.chart.node]) node.classList.toggle("stale", Boolean(stale) && !practice?.debrief);
    const state = now?.practice ? practice.clockWords : `${now?.source}: ${now?.link}. ${now?.lacking ?? ""}`;
    const words = stale ? `${now?.own && !now.practice?.ended ? "STALE. " : ""}${stale} ${now?.lacking ?? ""}` : state;
    if (this.banner.textContent !== words) this.banner.textContent = words;
    this.banner.className = `banner ${stale ? "cannot" : now?.own ? "soft" : "warning"}`;
    this.showVerdict(stale);
    const parts = this.parts(stale);
    this.panels.forEach((panel, i) => {
      panel.hidden = !parts[i];
      panel.replaceChildren(...(parts[i] || []));
    });
    this.layChart();
    this.chart.draw();
  }
}

export function mount(host) {
  const view = new LiveView(host);
  host.addEventListener("shown", () => {
    const exercise = takeWaitingExercise();
    if (exercise) view.practise(exercise);
    else view.pace();
  });
  host.addEventListener("hidden", () => {
    clearInterval(view.timer);
    view.practice?.hold();
  });
  document.addEventListener("visibilitychange", () => view.pace());
  // Taken on the way down, so that the arrows steer even when the chart has the focus.
  document.addEventListener("keydown", (event) => {
    if (host.hidden || !view.practice?.press(event)) return;
    event.preventDefault();
    event.stopPropagation();
  }, true);
}
