// @ts-check
import { alertFacts } from "./alerts.js";
import { address, get, send } from "./api.js";
import { catalogue, colourOf, correctionsOf, labelOptions } from "./catalogue.js";
import { chart } from "./chart.js";
import { ask, attempt, byId, capital, clock, duration, facts, make, setOptions } from "./dom.js";
import { EventList } from "./events.js";
import { byHour, goTo, keepPlace, place, readPeriod, watchPeriod } from "./period.js";
import { LastRequest } from "./requests.js";

/**
 * @typedef {import("./types.js").HistoryRow} Row
 * @typedef {{source: string, from: string, to: string, zone: string}} Query
 */

const PAGE = 50;

const view = byId("history-view", HTMLElement);
const stepField = byId("filter-step", HTMLSelectElement);
const labelField = byId("filter-label", HTMLSelectElement);
const uncheckedBox = byId("filter-unchecked", HTMLInputElement);
const olderButton = byId("older-events", HTMLButtonElement);
export const periodEvents = new EventList(byId("period-events", HTMLElement), (event) => Date.parse(event.start));

/** @type {Query | null} */
let query = null;
/** @type {Row[]} */
let rows = [];
const running = { view: new LastRequest(), figures: new LastRequest(), events: new LastRequest() };

/** @param {Row} row */
const stepName = (row) => new Date(row.start).toLocaleString(
  [], byHour() ? { hour: "2-digit", minute: "2-digit", hourCycle: "h23" } : { day: "numeric", month: "short" });

/** @param {(row: Row) => number | null} valueOf */
const bars = (valueOf) => rows.map((row) => ({
  name: stepName(row),
  value: valueOf(row),
  ahead: Date.parse(row.start) > Date.now(),
  choose: attempt(() => filter({ step: row.start })),
}));

/** @param {Row} whole The period as one row. */
function charts(whole) {
  if (whole.modes.length === 0) return [make("p", { className: "card muted" }, "Nothing was heard in this period.")];
  const shown = catalogue.charts.filter(({ figure, always }) => (always ? figure in whole.figures : whole.figures[figure]));
  const figures = shown.map(({ figure, count, label, title, unit, scale }) => {
    /** @param {Row} row */
    const valueOf = (row) => {
      const value = row.figures[figure] ?? null;
      return value === null ? null : value * scale;
    };
    const overall = valueOf(whole);
    const inAll = count !== null && `${whole.figures[count]} in all`;
    const mean = figure !== count && `${overall?.toFixed(1)}${unit} overall`;
    const summary = overall === null ? "no usable signal" : facts(inAll, mean);
    return chart({ title: capital(title), colour: colourOf(label), unit, summary }, bars(valueOf));
  });
  const stepUnitS = byHour() ? 60 : 3600;
  const summary = `${duration(whole.heard_s)}; hatching is a gap`;
  const style = { title: "Usable time", colour: "var(--muted)", unit: byHour() ? " min" : " h", summary };
  return [...figures, chart(style, bars((row) => (row.heard_s ? row.heard_s / stepUnitS : null)))];
}

/** @param {Query} period */
async function showFigures(period) {
  const signal = running.figures.begin();
  /** @type {[Row[], Row[]]} */
  const [steps, [whole]] = await Promise.all([
    get("history", { ...period, by: byHour() ? "hour" : "day" }, signal), get("history", { ...period, by: "period" }, signal),
  ]);
  rows = steps;
  const element = byId("charts", HTMLElement);
  const open = [...element.querySelectorAll("details")].map((table) => table.open);
  element.replaceChildren(...charts(whole ?? { modes: [] }));
  element.querySelectorAll("details").forEach((table, index) => (table.open = open[index]));
  const modes = whole?.modes ?? [];
  const report = { className: "button", download: "", href: address("export.html", period) };
  const silent = { ...report, href: address("export.html", { ...period, sound: "false" }) };
  const reports = [make("a", report, "Export report"), make("a", silent, "Without sound")];
  byId("export-reports", HTMLElement).replaceChildren(...(modes.length > 0 ? reports : []));
  byId("filter-step-name", HTMLElement).textContent = byHour() ? "Hour" : "Day";
  setOptions(stepField, [["", "All"], ...rows.map((row) => /** @type {[string, string]} */ ([row.start, stepName(row)]))]);
  const labels = [...modes.flatMap(correctionsOf), ...place().getAll("label")];
  setOptions(labelField, [["", "All"], ...labelOptions(labels)]);
}

/** @param {string} before The id of the oldest event that is shown; empty starts the list anew. */
async function showEvents(before = "") {
  const step = rows.find((row) => row.start === place().get("step"));
  stepField.value = step?.start ?? "";
  labelField.value = place().get("label") ?? "";
  uncheckedBox.checked = place().has("unchecked");
  const wanted = { ...query, ...(step && { from: step.start, to: step.end }), label: labelField.value, before };
  const reviewed = uncheckedBox.checked ? "false" : "";
  /** @type {import("./types.js").SoundEvent[]} */
  const events = await get("events", { ...wanted, reviewed, beats: "false", limit: String(PAGE) }, running.events.begin());
  if (!before) periodEvents.clear();
  periodEvents.add(events);
  const filtered = step || labelField.value || uncheckedBox.checked;
  periodEvents.element.dataset.empty = filtered ? "No event matches these filters." : "No events in this period.";
  olderButton.hidden = events.length < PAGE;
}

/** @param {Record<string, string>} changes */
function filter(changes) {
  goTo(changes);
  keepPlace();
  return showEvents();
}

/** @param {import("./types.js").Alert} alert */
function alertRow(alert) {
  const state = alert.acknowledged ? `acknowledged ${clock(alert.acknowledged)}` : "not acknowledged";
  return make("li", {}, make("div", {}, alert.text, make("div", { className: "muted" }, `${alertFacts(alert)} · ${state}`)));
}

/** @param {import("./types.js").Run} run */
function runRow(run) {
  const when = `${clock(run.start)} to ${clock(run.end)}`;
  const remove = attempt(async () => {
    const text = `The events, clips and alerts of ${run.source} from ${when} will be deleted.`;
    if (await ask("Remove this run?", text, "Remove")) await send("DELETE", `runs/${run.id}`);
  });
  const about = make("div", { className: "grow" }, when, make("div", { className: "muted" }, `stored ${clock(run.stored)}`));
  return make("li", {}, about, make("button", { onclick: remove, ariaLabel: `Remove the run from ${when}` }, "Remove…"));
}

export async function showHistory() {
  const signal = running.view.begin();
  const period = await readPeriod();
  if (!period || signal.aborted) return;
  query = period;
  byId("export-csv", HTMLAnchorElement).href = address("export.csv", period);
  byId("remove-source", HTMLElement).hidden = !period.source;
  /** @type {[import("./types.js").Alert[], import("./types.js").Run[], void]} */
  const [alerts, runs] = await Promise.all([get("alerts", period, signal), get("runs", period, signal), showFigures(period)]);
  alerts.sort((a, b) => Date.parse(b.time) - Date.parse(a.time));
  byId("period-alerts", HTMLElement).replaceChildren(...alerts.map(alertRow));
  byId("period-runs", HTMLElement).replaceChildren(...runs.reverse().map(runRow));
  await showEvents();
}

export function leaveHistory() {
  for (const request of Object.values(running)) request.abort();
}

/**
 * Keeps the figures true to labels that were changed, on this page or another. The list stays where it is.
 * @param {import("./types.js").SoundEvent[]} events
 */
export function followCorrections(events) {
  const corrected = events.filter((event) => event.reviewed);
  if (view.hidden || !query || corrected.length === 0) return;
  periodEvents.add(corrected.filter((event) => periodEvents.find(event.id)));
  attempt(() => query && showFigures(query))();
}

watchPeriod(attempt(showHistory));
stepField.onchange = attempt(() => filter({ step: stepField.value }));
labelField.onchange = attempt(() => filter({ label: labelField.value }));
uncheckedBox.onchange = attempt(() => filter({ unchecked: uncheckedBox.checked ? "yes" : "" }));
olderButton.onclick = attempt(() => showEvents(String(periodEvents.rows.at(-1)?.event.id)));
byId("remove-source", HTMLElement).onclick = attempt(async () => {
  const source = query?.source ?? "";
  const text = `Every event, clip and alert of ${source}, on every day, will be deleted. Takes stay.`;
  if (await ask("Remove this source?", text, "Remove")) await send("DELETE", `sources?${new URLSearchParams({ source })}`);
});
