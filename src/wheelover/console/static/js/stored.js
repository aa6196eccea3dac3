// What the lists of kept ships and of saved plans share.
import { el } from "./dom.js";

const STATES = { damaged: "Damaged", newer: "From a newer release" };

/** A name for a download, made of those words. */
export function fileName(words, suffix, otherwise = "ship") {
  const parts = words.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [otherwise];
  return `${parts.join("-").slice(0, 60)}.${suffix}`;
}

/** A time from the server, in the browser's own zone and style. */
export const when = (time) =>
  time ? new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }) : "";

/** Why an entry's file does not open, or nothing if it does. */
export const faultOf = ({ state, reason }) =>
  reason ? el("p", { class: "warning" }, `${STATES[state]}. ${reason}`) : null;
