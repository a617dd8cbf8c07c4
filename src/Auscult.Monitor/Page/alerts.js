// @ts-check
import { get, send } from "./api.js";
import { attempt, byId, clock, make, setText } from "./dom.js";

/** @typedef {import("./types.js").Alert} Alert */

const MOST_SHOWN = 4;
const TITLE = document.title;
const list = byId("open-alerts", HTMLElement);

/**
 * Alerts that a full disk has refused. They exist only here and at the webhook.
 * @type {Map<string, Alert>}
 */
const unsaved = new Map();
/** @type {Set<string>} */
const dismissed = new Set();
/** @type {Map<string, HTMLElement>} */
const shown = new Map();
/** @type {Alert[]} */
let saved = [];

/** @param {Alert} alert */
export const alertFacts = (alert) =>
  [alert.rule, alert.source, clock(alert.time), alert.delivery === "pending" && "not yet at the webhook"].filter(Boolean).join(" · ");

/** @param {Alert} alert */
async function acknowledge(alert) {
  try {
    if (!unsaved.has(alert.id)) await send("POST", `alerts/${alert.id}/acknowledge`);
  } finally {
    dismissed.add(alert.id);
    draw();
    list.querySelector("button")?.focus();
  }
}

/** @param {Alert} alert */
function notify(alert) {
  if (!document.hidden || window.Notification?.permission !== "granted") return;
  try {
    new Notification(`${alert.rule}: ${alert.source}`, { body: alert.text, tag: alert.id, icon: "icon.svg" });
  } catch {
    // Phones allow notifications only from a service worker. The page still shows the alert.
  }
}

function draw() {
  const open = [...unsaved.values(), ...saved].filter((alert) => !alert.acknowledged && !dismissed.has(alert.id));
  const top = open.slice(0, MOST_SHOWN);
  document.title = open.length > 0 ? `(${open.length}) ${TITLE}` : TITLE;
  for (const [id, element] of shown) {
    if (top.some((alert) => alert.id === id)) continue;
    element.remove();
    shown.delete(id);
  }
  top.forEach((alert, place) => {
    if (!shown.has(alert.id)) {
      const text = make("div", { className: "grow" }, make("b", {}, alert.text), make("small"));
      const element = make("li", {}, text, make("button", { onclick: attempt(() => acknowledge(alert)) }, "Acknowledge"));
      list.insertBefore(element, list.children[place] ?? null);
      shown.set(alert.id, element);
      notify(alert);
    }
    const more = place === MOST_SHOWN - 1 && open.length > MOST_SHOWN ? ` · ${open.length - MOST_SHOWN} more are waiting` : "";
    const facts = shown.get(alert.id)?.querySelector("small");
    if (facts) setText(facts, alertFacts(alert) + (unsaved.has(alert.id) ? " · NOT SAVED" : "") + more);
  });
}

export async function loadAlerts() {
  saved = await get("alerts");
  for (const alert of saved) unsaved.delete(alert.id);
  draw();
}

/** @param {Alert[]} alerts */
export function addUnsavedAlerts(alerts) {
  for (const alert of alerts) unsaved.set(alert.id, alert);
  if (alerts.length > 0) draw();
}
