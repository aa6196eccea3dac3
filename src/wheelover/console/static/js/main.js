// The frame: day and night, printing, and one page at a time.
// Each page is a module with `mount(host)`. It hears "shown" and "hidden" on its host.
import { el, kept } from "./dom.js";

const names = [...document.querySelectorAll("nav a")].map((link) => link.hash.slice(1));
const hosts = new Map();
const nightButton = document.getElementById("night");

function setNight(night) {
  document.documentElement.classList.toggle("night", night);
  nightButton.setAttribute("aria-pressed", night);
  kept.set("night", night);
}

async function show() {
  const name = names.find((each) => location.hash === `#${each}`) ?? names[0];
  document.querySelectorAll("nav a").forEach((link) => (link.ariaCurrent = link.hash === `#${name}` ? "page" : null));
  for (const [other, host] of hosts) {
    if (!host.hidden && other !== name) host.dispatchEvent(new Event("hidden"));
    host.hidden = other !== name;
  }
  if (!hosts.has(name)) {
    const host = document.querySelector("main").appendChild(el("section", { id: `${name}-page` }));
    hosts.set(name, host);
    try {
      await (await import(`./${name}/page.js`)).mount(host);
    } catch (error) {
      host.append(el("p", { class: "cannot" }, `This page could not start. ${error.message} Reload to try again.`));
      throw error;
    }
  }
  if (!hosts.get(name).hidden) hosts.get(name).dispatchEvent(new Event("shown"));
}

setNight(kept.get("night", matchMedia("(prefers-color-scheme: dark)").matches));
nightButton.addEventListener("click", () => setNight(!document.documentElement.classList.contains("night")));
document.getElementById("print").addEventListener("click", () => print());
addEventListener("hashchange", show);
show();
