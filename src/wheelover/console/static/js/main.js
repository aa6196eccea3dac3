// The frame: day and night, printing, the server's absence, and one page at a time.
// Each page is a module with `mount(host)`. It hears "shown" and "hidden" on its host.
import { el, kept } from "./dom.js";
import { link } from "./link.js";

const names = [...document.querySelectorAll("nav a")].map((each) => each.hash.slice(1));
const hosts = new Map();
const nightButton = document.getElementById("night");

function setNight(night) {
  document.documentElement.classList.toggle("night", night);
  nightButton.setAttribute("aria-pressed", night);
  kept.set("night", night);
}

/** A browser never asks again for a script that it failed to get, so none is asked for while the server is away. */
async function start(name, host) {
  const waiting = host.appendChild(el("p", { class: "panel waiting" }, "This page will open when the server is back."));
  if (hosts.size > 1) await link.check();
  await link.back();
  try {
    await (await import(`./${name}/page.js`)).mount(host);
  } catch (error) {
    if (!(await link.check())) return link.back().then(() => location.reload());
    host.append(el("p", { class: "cannot" }, `This page could not start. ${error.message} Reload to try again.`));
    throw error;
  } finally {
    if (!link.away) waiting.remove();
  }
}

async function show() {
  const name = names.find((each) => location.hash === `#${each}`) ?? names[0];
  for (const each of document.querySelectorAll("nav a")) {
    each.ariaCurrent = each.hash === `#${name}` ? "page" : null;
    if (each.ariaCurrent) document.title = `${each.textContent} · Wheelover`;
  }
  for (const [other, host] of hosts) {
    if (!host.hidden && other !== name) host.dispatchEvent(new Event("hidden"));
    host.hidden = other !== name;
  }
  if (!hosts.has(name)) {
    hosts.set(name, document.querySelector("main").appendChild(el("section", { id: `${name}-page` })));
    await start(name, hosts.get(name));
  }
  if (!hosts.get(name).hidden) hosts.get(name).dispatchEvent(new Event("shown"));
}

for (const news of ["lost", "back"]) {
  link.addEventListener(news, () => {
    document.getElementById("away").hidden = !link.away;
    document.body.classList.toggle("away", link.away);
  });
}
link.watch();
setNight(kept.get("night", matchMedia("(prefers-color-scheme: dark)").matches));
nightButton.addEventListener("click", () => setNight(!document.documentElement.classList.contains("night")));
document.getElementById("print").addEventListener("click", () => print());
addEventListener("hashchange", show);
show();
