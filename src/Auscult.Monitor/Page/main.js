// @ts-check
import { addUnsavedAlerts, loadAlerts } from "./alerts.js";
import { get, openSocket, Refusal, signIn } from "./api.js";
import { attempt, byId, setText } from "./dom.js";
import { EventList } from "./events.js";
import { periodEvents, showHistory } from "./history.js";
import { followStatus } from "./microphone.js";
import { showSettings } from "./settings.js";
import { scopeOf, showSources } from "./sources.js";
import { offerSources, showTeaching } from "./teach.js";

/** @typedef {import("./types.js").Status} Status */

const LATEST_EVENTS = 40;
const RECONNECT_MS = 1000;
/** The monitor speaks ten times a second, so a page that hears nothing for this long has lost it. */
const SILENCE_MS = 5000;

/** @type {Record<string, () => unknown>} */
const VIEWS = { live: () => {}, history: showHistory, teach: showTeaching, settings: showSettings };

const latestEvents = new EventList(byId("latest-events", HTMLElement), LATEST_EVENTS);
const signInForm = byId("sign-in", HTMLFormElement);

/** @type {Status | null} */
let status = null;

function showView() {
  const chosen = Object.keys(VIEWS).find((name) => location.hash === `#${name}`) ?? "live";
  for (const name of Object.keys(VIEWS)) byId(`${name}-view`, HTMLElement).hidden = name !== chosen || !signInForm.hidden;
  for (const link of document.querySelectorAll("a[href^='#']")) {
    link.ariaCurrent = link.matches(`[href='#${chosen}']`) ? "page" : null;
  }
  return signInForm.hidden && VIEWS[chosen]();
}

/** @param {...(string | false | null)} problems */
function showProblems(...problems) {
  const banner = byId("problem", HTMLElement);
  setText(banner, problems.filter(Boolean).join("\n"));
  banner.hidden = !banner.textContent;
}

/** @param {Status} next */
function showStatus(next) {
  status = next;
  showSources(next);
  followStatus(next);
  offerSources(next);
  showProblems(
    next.journal_problem && `Events are not being saved, because ${next.journal_problem}. Detection and alerts go on.`,
    next.lost_entries > 0 && `${next.lost_entries} entries of the journal were lost while it could not be written.`,
    next.webhook_problem && `Alerts are not reaching the webhook: ${next.webhook_problem}. They will be sent again.`,
  );
}

/** The last that was known must not go on looking like a healthy signal. */
function showDisconnected() {
  showProblems("The monitor cannot be reached, so this page shows nothing new and no alert. Trying again.");
  const unknown = { detail: "this page has lost the monitor", level_db: null, quality: null, pulse_per_minute: null };
  if (status) showSources({ ...status, sources: status.sources.map((source) => ({ ...source, ...unknown, state: "gap" })) });
}

async function reloadEvents() {
  latestEvents.clear();
  showEvents(await get("events", { beats: "false", limit: String(LATEST_EVENTS) }), true);
}

/**
 * @param {import("./types.js").SoundEvent[]} events
 * @param {boolean} saved
 */
function showEvents(events, saved) {
  latestEvents.add(events, saved);
  for (const event of events) scopeOf(event.source)?.mark(event);
}

/** @param {import("./types.js").Update} update */
function apply(update) {
  if (update.status) showStatus(update.status);
  if (update.reload) attempt(reloadEvents)();
  if (update.reload || update.alerts_changed) attempt(loadAlerts)();
  for (const view of update.views) scopeOf(view.source)?.add(view);
  showEvents(update.unsaved_events, false);
  showEvents(update.events, true);
  addUnsavedAlerts(update.unsaved_alerts);
  for (const id of update.clips) for (const list of [latestEvents, periodEvents]) list.find(id)?.showClip(true);
}

function listen() {
  const socket = openSocket("live");
  const lost = () => {
    clearTimeout(watchdog);
    socket.onclose = socket.onmessage = null;
    socket.close();
    retry();
  };
  let watchdog = window.setTimeout(lost, SILENCE_MS);
  socket.onclose = lost;
  socket.onmessage = ({ data }) => {
    clearTimeout(watchdog);
    watchdog = window.setTimeout(lost, SILENCE_MS);
    apply(JSON.parse(data));
  };
}

function retry() {
  showDisconnected();
  setTimeout(connect, RECONNECT_MS);
}

/** A WebSocket does not say why it was refused, so a plain request goes first. */
async function connect() {
  const first = status === null || !signInForm.hidden;
  try {
    showStatus(await get("status"));
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 401)) return retry();
    signInForm.hidden = false;
    showView();
    return byId("token", HTMLElement).focus();
  }
  signInForm.hidden = true;
  listen();
  if (first) await attempt(() => Promise.all([showView(), showTeaching()]))();
}

signInForm.onsubmit = attempt(async () => {
  await signIn(byId("token", HTMLInputElement).value.trim());
  await connect();
});
window.onhashchange = attempt(showView);
connect();
