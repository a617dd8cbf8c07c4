// @ts-check
import { addUnsavedAlerts, forgetUnsavedAlerts, loadAlerts } from "./alerts.js";
import { get, openSocket, Refusal, send, signIn } from "./api.js";
import { loadCatalogue } from "./catalogue.js";
import { attempt, byId, ignoreRepeat, setText } from "./dom.js";
import { EventList } from "./events.js";
import { followCorrections, leaveHistory, periodEvents, showHistory } from "./history.js";
import { nameMicrophone, stopMicrophone } from "./microphone.js";
import { stopPlaying } from "./player.js";
import { LastRequest } from "./requests.js";
import { showHeldSweep } from "./retention.js";
import { followSettings, showSettings } from "./settings.js";
import { clearScopes, scopeOf, showSources } from "./sources.js";
import { offerSources, showTeaching, stopRecording } from "./teach.js";
import { stopWearable } from "./wearable.js";

/** @typedef {import("./types.js").Status} Status */

const TOKEN_LINK = "#token=";
const LATEST_EVENTS = 40;
const RECONNECT_MS = 1000;
/** The monitor speaks ten times a second, so a page that hears nothing for this long has lost it. */
const SILENCE_MS = 5000;

/** @type {Record<string, () => unknown>} */
const VIEWS = { live: () => {}, history: showHistory, teach: showTeaching, settings: showSettings };

// In order of arrival, so that no event with a later date can hide those that are heard now.
const latestEvents = new EventList(byId("latest-events", HTMLElement), (event) => event.id, LATEST_EVENTS);
const signInForm = byId("sign-in", HTMLFormElement);

/** @type {Status | null} */
let status = null;

const chosenView = () => Object.keys(VIEWS).find((name) => location.hash.split("?")[0] === `#${name}`) ?? "live";

function revealView() {
  const chosen = chosenView();
  if (chosen !== "teach") stopRecording();
  if (chosen !== "history") leaveHistory();
  for (const name of Object.keys(VIEWS)) byId(`${name}-view`, HTMLElement).hidden = name !== chosen || !signInForm.hidden;
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.matches(`[href^='#${chosen}']`) ? "page" : null;
  }
}

function showView() {
  revealView();
  return signInForm.hidden && VIEWS[chosenView()]();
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
  nameMicrophone(next);
  followSettings(next);
  showHeldSweep(next);
  byId("sign-out", HTMLElement).hidden = !next.needs_token;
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
  const unknown = { detail: "this page has lost the monitor", level_db: null, quality: null, rates: {} };
  if (status) showSources({ ...status, sources: status.sources.map((source) => ({ ...source, ...unknown, state: "gap" })) });
}

let eventsLoaded = Promise.resolve();
const eventsRequest = new LastRequest();

async function reloadEvents() {
  latestEvents.clear();
  const query = { beats: "false", order: "stored", limit: String(LATEST_EVENTS) };
  showEvents(await get("events", query, eventsRequest.begin()), true);
}

/** Nothing that was deleted stays in sight or in hearing, and no take goes on. */
function forgetErased() {
  stopRecording();
  stopPlaying();
  clearScopes();
  forgetUnsavedAlerts();
  periodEvents.clear();
}

const reloadTeaching = () => Promise.all([loadCatalogue(), showTeaching()]);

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
  if (update.erased) forgetErased();
  if (update.reload) eventsLoaded = attempt(reloadEvents)();
  if (update.reload && chosenView() === "history") attempt(showHistory)();
  if (update.reload || update.teaching_changed) attempt(reloadTeaching)();
  if (update.reload || update.alerts_changed) attempt(loadAlerts)();
  for (const view of update.views) scopeOf(view.source)?.add(view);
  showEvents(update.unsaved_events, false);
  showEvents(update.events, true);
  addUnsavedAlerts(update.unsaved_alerts);
  followCorrections(update.events);
  // A list that is on its way may have been read before these clips changed.
  eventsLoaded.then(() => showClips(update));
}

/** @param {import("./types.js").Update} update */
function showClips(update) {
  for (const list of [latestEvents, periodEvents]) {
    for (const id of update.clips) list.find(id)?.showClip(true);
    for (const id of update.deleted_clips) list.find(id)?.showClip(false);
  }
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
  stopRecording();
  showDisconnected();
  setTimeout(connect, RECONNECT_MS);
}

/** A WebSocket does not say why it was refused, so a plain request goes first. */
async function connect() {
  try {
    await loadCatalogue();
    showStatus(await get("status"));
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 401)) return retry();
    signInForm.hidden = false;
    revealView();
    return byId("token", HTMLElement).focus();
  }
  signInForm.hidden = true;
  // The socket's first message has the view filled. To fill it now too would replace it under the user's hand.
  revealView();
  listen();
}

/** The QR code's address carries the token, which must not stay in the address bar. */
async function signInByLink() {
  if (!location.hash.startsWith(TOKEN_LINK)) return;
  const token = location.hash.slice(TOKEN_LINK.length);
  history.replaceState(null, "", location.pathname);
  await signIn(decodeURIComponent(token));
}

signInForm.onsubmit = attempt(async () => {
  await signIn(byId("token", HTMLInputElement).value.trim());
  byId("token", HTMLInputElement).value = "";
  await connect();
});
byId("sign-out", HTMLElement).onclick = attempt(async () => {
  stopMicrophone();
  stopWearable();
  await send("DELETE", "session");
  location.reload();
});
for (const type of /** @type {const} */ (["click", "keydown"])) document.addEventListener(type, ignoreRepeat, { capture: true });
window.onhashchange = attempt(() => (location.hash.startsWith(TOKEN_LINK) ? location.reload() : showView()));
attempt(signInByLink)().then(connect);
