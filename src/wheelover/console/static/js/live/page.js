// The live view: asks for the picture once a second while it is shown, and says when that picture is stale.
import { api, newestOnly } from "../api.js";
import { Chart } from "../chart.js";
import { button, clearFaults, el, field, kept, labelled, setOptions, showFault } from "../dom.js";
import { shipById, shipSelect } from "../ships.js";
import { asUpload } from "../upload.js";
import { Advice } from "./advice.js";
import { draw, reach } from "./drawing.js";
import { countdown, instruments, targets, warnings } from "./readings.js";

const POLL_MS = 1000;
const PATIENCE_MS = 4000;

function noFeed() {
  const way = (words, source) => el("tr", {}, el("td", {}, words), el("td", {}, el("code", {}, `wheelover serve --nmea ${source}`)));
  return el("div", { class: "panel no-feed", hidden: true },
    el("h1", {}, "No feed is connected"),
    el("p", {}, "This page shows own ship, her predicted path, the targets and a countdown to the next wheel-over point. ",
      "To see them, stop the console and start it again with the ship's NMEA 0183 feed:"),
    el("table", {},
      way("Connect to a multiplexer or pilot plug", "tcp://HOST:PORT"),
      way("Listen for datagrams", "udp://ADDRESS:PORT"),
      way("Replay a log", "FILE --replay-speed 5")),
    el("p", { class: "soft" }, "Add --route FILE for the countdown, or choose the route here afterwards."));
}

class LiveView {
  /** The last answer, the route's upload and plan, and whether the route is to be planned once she has a fix. */
  now = null;
  upload = kept.get("live route", null);
  plan = null;
  wanted = true;
  asking = false;
  advice = new Advice();

  constructor(host) {
    const choice = (name, values, unit, usual) =>
      setOptions(el("select", { name }), values.map((each) => [String(each), `${each} ${unit}`]), usual);
    this.ship = shipSelect(kept.get("live ship", "oxford"));
    this.condition = el("select", { name: "condition" });
    this.minutes = choice("minutes", [1, 2, 3, 6, 12], "min", "3");
    this.miles = choice("miles", [0.25, 0.5, 0.75, 1.5, 3, 6, 12, 24], "nm", "1.5");
    this.file = el("input", { type: "file", name: "route" });
    this.routeWords = el("div", { role: "status" });
    this.form = el("form", { class: "panel no-print", onchange: (event) => this.changed(event.target.name) },
      el("div", { class: "fields" },
        labelled("Ship", this.ship, true), labelled("Loading", this.condition), labelled("Look ahead", this.minutes),
        labelled("Range", this.miles), this.advice.fields, labelled("Route: RTZ, GPX or a table", this.file, true),
        field("Speed on legs that have none, kn", "speed_kn", "", "her present speed", true)),
      el("div", { class: "row" }, el("button", {}, "Plan again"), button("Forget my route", () => this.follow(null))),
      this.routeWords);
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.follow(this.upload);
    });
    this.chart = new Chart("Own ship and the targets");
    this.chart.paint = (pen) => {
      if (!this.now?.own) return;
      draw(pen, this.now, shipById(this.ship.value));
      if (!this.stale) this.advice.draw(pen, this.now.own);
    };
    this.banner = this.chart.node.appendChild(el("p", { class: "banner", role: "status" }));
    this.panels = ["", "", " reading", " reading"].map((look) => el("div", { class: `panel${look}`, hidden: true }));
    this.node = el("div", { class: "live", hidden: true },
      this.chart.node, el("div", { class: "stack" }, this.panels, this.form));
    this.help = noFeed();
    host.append(this.help, this.node);
    setOptions(this.condition, Object.keys(shipById(this.ship.value).conditions));
    this.chart.fit(reach(this.miles.value));
  }

  get ownShip() {
    return { ship: shipById(this.ship.value).text, condition: this.condition.value };
  }

  async changed(name) {
    if (name === "ship") {
      kept.set("live ship", this.ship.value);
      setOptions(this.condition, Object.keys(shipById(this.ship.value).conditions));
    }
    if (!["miles", "minutes", "route", "speed_kn"].includes(name)) this.advice.forget();
    if (name === "miles") this.chart.fit(reach(this.miles.value), true);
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
        const made = await api("route/live", { ...this.ownShip, route, speed_kn: this.form.elements.speed_kn.value });
        this.plan = made.plan;
        this.routeWords.replaceChildren(
          el("p", {}, `Following ${made.name}: ${made.waypoints} waypoints.`), ...warnings(made.warnings));
      }
    } catch (error) {
      showFault(this.form, error);
      const badFile = error.field === "route";
      this.routeWords.replaceChildren(...(badFile ? words : []));
      if (badFile) return void (this.plan = before);
    }
    this.upload = route;
    if (!kept.set("live route", route)) kept.set("live route", null);
    this.poll();
  });

  async poll() {
    if (this.asking) return;
    this.asking = true;
    const late = setTimeout(() => this.show("The server is slow to answer."), PATIENCE_MS);
    try {
      const { plan } = this;
      this.now = await api("live", { ...this.ownShip, ahead_s: 60 * this.minutes.value, plan, cpa_m: this.advice.cpa_m });
      const forgotten = plan && plan === this.plan && !this.now.route;
      if (this.now.own && (this.wanted || forgotten)) this.follow(this.upload);
      this.show(this.now.stale);
      if (this.now.own) this.advice.ask(this.ownShip, () => this.show(this.stale));
    } catch (error) {
      this.show(error.message);
    } finally {
      clearTimeout(late);
      this.asking = false;
    }
  }

  /** Show the last answer. `stale` is why it is not to be trusted. */
  show(stale) {
    const { now } = this;
    this.stale = stale;
    this.help.hidden = now?.source !== null;
    this.node.hidden = !this.help.hidden;
    for (const node of [this.node, this.chart.node]) node.classList.toggle("stale", Boolean(stale));
    const state = `${now?.source}: ${now?.link}. ${now?.lacking ?? ""}`;
    const words = stale ? `${now?.own ? "STALE. " : ""}${stale} ${now?.lacking ?? ""}` : state;
    if (this.banner.textContent !== words) this.banner.textContent = words;
    this.banner.className = `banner ${stale ? "cannot" : now?.own ? "soft" : "warning"}`;
    const parts = now?.own ? [this.advice.words(stale), countdown(now.route, stale), instruments(now), targets(now)] : [];
    this.panels.forEach((panel, i) => {
      panel.hidden = !parts[i];
      panel.replaceChildren(...(parts[i] ?? []));
    });
    this.chart.draw();
  }
}

export function mount(host) {
  const view = new LiveView(host);
  let timer = null;
  function pace() {
    clearInterval(timer);
    if (host.hidden || document.hidden) return;
    if (view.now?.own) view.show("Catching up.");
    view.poll();
    timer = setInterval(() => view.poll(), POLL_MS);
  }
  host.addEventListener("shown", pace);
  host.addEventListener("hidden", () => clearInterval(timer));
  document.addEventListener("visibilitychange", pace);
}
