// @ts-check
import { alertFacts } from "./alerts.js";
import { address, get } from "./api.js";
import { chart } from "./chart.js";
import { attempt, byId, clock, make, setOptions } from "./dom.js";
import { EventList } from "./events.js";
import { colourOf } from "./labels.js";

/** @typedef {import("./types.js").HistoryRow} Row */

const PAGE = 50;
const ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

/** @type {{key: Exclude<keyof Row, "start">, title: string, label: string, unit?: string}[]} */
const FIGURES = [
  { key: "wheeze_percent", title: "Time wheezing", label: "wheeze", unit: "%" },
  { key: "crackles", title: "Runs of crackles", label: "crackle" },
  { key: "coughs", title: "Coughs", label: "cough" },
  { key: "meals", title: "Meals (experimental)", label: "eating" },
  { key: "drinks", title: "Drinks (experimental)", label: "drinking" },
  { key: "pulse_per_minute", title: "Pulse rate", label: "beat", unit: " a minute" },
];

const sourceField = byId("history-source", HTMLSelectElement);
const daysField = byId("history-days", HTMLSelectElement);
const dateField = byId("history-date", HTMLInputElement);
const olderButton = byId("older-events", HTMLButtonElement);
export const periodEvents = new EventList(byId("period-events", HTMLElement));
let latestRequest = 0;

/** @param {number} days After the chosen day. */
function midnight(days) {
  const date = new Date(`${dateField.value}T00:00`);
  date.setDate(date.getDate() + days);
  return date;
}

/** @param {Date} date */
function chooseDay(date) {
  dateField.valueAsDate = new Date(Date.UTC(date.getFullYear(), date.getMonth(), date.getDate()));
}

const period = () => ({
  source: sourceField.value,
  from: midnight(1 - Number(daysField.value)).toISOString(),
  to: midnight(1).toISOString(),
  zone: ZONE,
});

/** @param {Row[]} rows */
function charts(rows) {
  const byHour = daysField.value === "1";
  /** @type {Intl.DateTimeFormatOptions} */
  const format = byHour ? { hour: "2-digit", minute: "2-digit", hourCycle: "h23" } : { day: "numeric", month: "short" };
  /** @param {(row: Row) => number | null} valueOf */
  const bars = (valueOf) => rows.map((row) =>
    ({ name: new Date(row.start).toLocaleString([], format), value: valueOf(row), ahead: Date.parse(row.start) > Date.now() }));
  const heardS = rows.reduce((sum, row) => sum + row.heard_s, 0);
  const figures = FIGURES.filter(({ key }) => rows.some((row) => row[key] !== null)).map(({ key, title, label, unit }) => {
    const known = rows.filter((row) => row[key] !== null);
    const total = known.reduce((sum, row) => sum + (row[key] ?? 0) * (unit ? row.heard_s : 1), 0);
    const mean = total / known.reduce((sum, row) => sum + row.heard_s, 0);
    const summary = unit ? `${mean.toFixed(1)}${unit} on average` : `${total} in all`;
    return chart({ title, colour: colourOf(label), unit: unit ?? "", summary }, bars((row) => row[key]));
  });
  if (heardS === 0) return [make("p", { className: "card muted" }, "Nothing was heard in this period.")];
  const summary = `${heardS < 7200 ? `${(heardS / 60).toFixed(1)} min` : `${(heardS / 3600).toFixed(1)} h`}; hatching is a gap`;
  const style = { title: "Time heard", colour: colourOf("background"), unit: byHour ? " min" : " h", summary };
  return [...figures, chart(style, bars((row) => (row.heard_s ? row.heard_s / (byHour ? 60 : 3600) : null)))];
}

/** @param {import("./types.js").Alert} alert */
function alertRow(alert) {
  const state = alert.acknowledged ? `acknowledged ${clock(alert.acknowledged)}` : "not acknowledged";
  return make("li", {}, make("div", {}, alert.text, make("div", { className: "muted" }, `${alertFacts(alert)} · ${state}`)));
}

/** @param {Record<string, string>} more */
const fetchEvents = (more = {}) => get("events", { ...period(), beats: "false", limit: String(PAGE), ...more });

/** @param {import("./types.js").SoundEvent[]} events */
function addEvents(events) {
  periodEvents.add(events);
  olderButton.hidden = events.length < PAGE;
}

export async function showHistory() {
  const request = ++latestRequest;
  setOptions(sourceField, (await get("sources")).map((/** @type {string} */ name) => [name, name]));
  if (!dateField.validity.valid) return;
  const query = period();
  byId("export-csv", HTMLAnchorElement).href = address("export.csv", query);
  /** @type {[Row[], import("./types.js").SoundEvent[], import("./types.js").Alert[], {mode: string}[]]} */
  const [rows, events, alerts, spans] = await Promise.all([
    get("history", { ...query, by: daysField.value === "1" ? "hour" : "day" }), fetchEvents(), get("alerts"), get("heard", query),
  ]);
  if (request !== latestRequest) return;
  byId("charts", HTMLElement).replaceChildren(...charts(rows));
  const modes = [...new Set(spans.map((span) => span.mode))];
  byId("export-reports", HTMLElement).replaceChildren(...modes.map((mode) => {
    const link = { className: "button", download: "", href: address("export.html", { ...query, mode }) };
    return make("a", link, modes.length > 1 ? `Export ${mode} report` : "Export report");
  }));
  periodEvents.clear();
  addEvents(events);
  /** @param {string} time */
  const inPeriod = (time) => Date.parse(time) >= Date.parse(query.from) && Date.parse(time) < Date.parse(query.to);
  const own = alerts.filter((alert) => alert.source === query.source && inPeriod(alert.time));
  own.sort((a, b) => Date.parse(b.time) - Date.parse(a.time));
  byId("period-alerts", HTMLElement).replaceChildren(...own.map(alertRow));
}

/** @param {number} direction */
const move = (direction) => attempt(() => {
  chooseDay(dateField.validity.valid ? midnight(direction * Number(daysField.value)) : new Date());
  return showHistory();
});

chooseDay(new Date());
byId("period", HTMLFormElement).onchange = byId("period", HTMLFormElement).onsubmit = attempt(showHistory);
byId("history-earlier", HTMLElement).onclick = move(-1);
byId("history-later", HTMLElement).onclick = move(1);
olderButton.onclick = attempt(async () => addEvents(await fetchEvents({ before: String(periodEvents.rows.at(-1)?.event.id) })));
