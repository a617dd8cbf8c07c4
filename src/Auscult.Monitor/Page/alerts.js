// @ts-check
import { send } from "./api.js";
import { attempt, byId, clock, facts, make, setText } from "./dom.js";
import { readerOf } from "./requests.js";

/** @typedef {import("./types.js").Alert} Alert */

/** More would fill a phone's screen. */
const FIRST_SHOWN = 2;
const TITLE = document.title;
const list = byId("open-alerts", HTMLElement);
const showButton = byId("show-alerts", HTMLButtonElement);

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
  facts(alert.source, alert.rule, clock(alert.time), alert.delivery === "pending" && "not yet at the webhook");

const openAlerts = () => [...unsaved.values(), ...saved].filter((alert) => !alert.acknowledged && !dismissed.has(alert.id));

/** @param {Alert[]} alerts */
async function acknowledge(alerts) {
  try {
    for (const { id } of alerts) {
      if (!unsaved.has(id)) await send("POST", `alerts/${id}/acknowledge`);
      dismissed.add(id);
    }
  } finally {
    draw();
  }
  list.querySelector("button")?.focus({ preventScroll: true });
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
  const open = openAlerts();
  const top = showButton.ariaExpanded === "true" ? open : open.slice(0, FIRST_SHOWN);
  byId("more-alerts", HTMLElement).hidden = open.length <= FIRST_SHOWN;
  setText(showButton, top.length < open.length ? `Show ${open.length - top.length} more` : "Show fewer");
  document.title = open.length > 0 ? `(${open.length}) ${TITLE}` : TITLE;
  for (const [id, element] of shown) {
    if (top.some((alert) => alert.id === id)) continue;
    element.remove();
    shown.delete(id);
  }
  top.forEach((alert, place) => {
    if (!shown.has(alert.id)) {
      const text = make("div", { className: "grow" }, make("b", {}, alert.text), make("small"));
      const element = make("li", {}, text, make("button", { onclick: attempt(() => acknowledge([alert])) }, "Acknowledge"));
      list.insertBefore(element, list.children[place] ?? null);
      shown.set(alert.id, element);
      notify(alert);
    }
    const line = shown.get(alert.id)?.querySelector("small");
    if (line) setText(line, facts(alertFacts(alert), unsaved.has(alert.id) && "NOT SAVED"));
  });
}

export const loadAlerts = readerOf("alerts", (/** @type {Alert[]} */ alerts) => {
  saved = alerts;
  for (const alert of saved) unsaved.delete(alert.id);
  draw();
});

export const forgetUnsavedAlerts = () => unsaved.clear();

/** @param {Alert[]} alerts */
export function addUnsavedAlerts(alerts) {
  for (const alert of alerts) unsaved.set(alert.id, alert);
  if (alerts.length > 0) draw();
}

showButton.onclick = () => {
  showButton.ariaExpanded = String(showButton.ariaExpanded !== "true");
  draw();
};
byId("acknowledge-all", HTMLElement).onclick = attempt(() => acknowledge(openAlerts()));
