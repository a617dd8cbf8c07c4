// @ts-check
import { get, getTagged, putTagged, Refusal, send } from "./api.js";
import { catalogue, labelOptions, loadCatalogue, sounds } from "./catalogue.js";
import { attempt, byId, capital, make, setOptions, setText, toast } from "./dom.js";
import { agreeToLimits } from "./retention.js";
import { stopRecording } from "./teach.js";

/**
 * @typedef {import("./types.js").Rule} Rule
 * @typedef {"percent" | "count" | "low" | "high" | "minutes" | "cooldown_minutes"} Figure
 */

/** @type {[Figure, string, number][]} */
const RANGE = [["low", "Below, a minute", 45], ["high", "Or above", 130], ["minutes", "Mean over, min", 1]];

/** @returns {[string, string][]} */
const soundOptions = () => labelOptions(sounds());

/** @returns {[string, string][]} */
const rateOptions = () => catalogue.rates.map(({ label, title }) => [label, capital(title)]);

/**
 * @type {Record<import("./types.js").RuleKind,
 *   {title: string, labels?: () => [string, string][], figures: [Figure, string, number][]}>}
 */
const KINDS = {
  share: {
    title: "Share of time",
    labels: soundOptions,
    figures: [["percent", "For at least, %", 10], ["minutes", "Of the last, min", 2]],
  },
  count: {
    title: "Number of sounds",
    labels: soundOptions,
    figures: [["count", "At least, times", 15], ["minutes", "In the last, min", 10]],
  },
  rate: { title: "Rate out of range", labels: rateOptions, figures: RANGE },
  pulse: { title: "Pulse out of range", figures: RANGE },
  meal: { title: "A meal begins", figures: [] },
  signal_lost: { title: "Signal lost", figures: [["minutes", "For, min", 0.5]] },
};

/** @type {Record<Figure, number>} */
const MOST = { percent: 100, count: 1_000_000, low: 1000, high: 1000, minutes: 1440, cooldown_minutes: 10_080 };

const form = byId("settings", HTMLFormElement);
const rulesElement = byId("rules", HTMLElement);
const kindField = byId("new-rule-kind", HTMLSelectElement);
const dialog = byId("erase-dialog", HTMLDialogElement);
const limits = /** @type {const} */ ([
  ["journal_days", "journal-days"], ["clip_days", "clip-days"], ["clip_megabytes", "clip-megabytes"],
]);

/** @type {Rule[]} */
let rules = [];
/** @type {string[]} */
let sourceNames = [];
/** The version of the settings that the form was filled from. */
let tag = "";
/** @type {import("./types.js").Settings | null} */
let loaded = null;
let loadedJson = "";
/** The choices that the form's lists were filled with. */
let choicesJson = "";
let reading = false;
let saving = false;

function draft() {
  const [journalDays, clipDays, clipMegabytes] = limits.map(([, id]) => byId(id, HTMLInputElement).valueAsNumber);
  return { journal_days: journalDays, clip_days: clipDays, clip_megabytes: clipMegabytes, rules };
}

const choices = () => JSON.stringify([sourceNames, soundOptions()]);

const isUnsaved = () => loaded !== null && JSON.stringify(draft()) !== loadedJson;

function showUnsaved() {
  byId("unsaved", HTMLElement).hidden = !isUnsaved();
}

/**
 * @param {string} title
 * @param {[string, string][]} options
 * @param {string} value
 * @param {(value: string) => void} change
 */
function choice(title, options, value, change) {
  const select = make("select", { onchange: () => change(select.value) });
  setOptions(select, options.some(([known]) => known === value) ? options : [...options, [value, value]]);
  select.value = value;
  return make("label", {}, title, select);
}

/**
 * @param {Rule} rule
 * @param {Figure} figure
 * @param {string} title
 */
function numberField(rule, figure, title) {
  const step = figure === "count" ? "1" : "any";
  const range = { min: "0", max: String(MOST[figure]), step };
  const input = make("input", { type: "number", name: figure, ...range, required: true, value: String(rule[figure]) });
  input.oninput = () => (rule[figure] = input.valueAsNumber);
  return make("label", {}, title, input);
}

/** @param {Rule} rule */
function ruleEditor(rule) {
  const kind = KINDS[rule.kind];
  const enabled = make("input", { type: "checkbox", checked: rule.enabled, onchange: () => (rule.enabled = enabled.checked) });
  const name = make("input", { type: "text", value: rule.name, required: true, maxLength: 60 });
  name.oninput = () => (rule.name = name.value.trim());
  /** @type {[string, string][]} */
  const sources = ["", ...sourceNames].map((source) => [source, source || "Every source"]);
  const editor = make(
    "fieldset",
    { className: "rule row", ariaLabel: kind.title },
    make("label", { className: "check" }, enabled, "On"),
    make("label", {}, kind.title, name),
    choice("Source", sources, rule.source ?? "", (value) => (rule.source = value || null)),
    ...(kind.labels ? [choice("Of", kind.labels(), rule.label ?? "", (value) => (rule.label = value))] : []),
    ...kind.figures.map(([figure, title]) => numberField(rule, figure, title)),
    ...(rule.kind === "signal_lost" ? [] : [numberField(rule, "cooldown_minutes", "Cool-down, min")]),
  );
  editor.dataset.id = rule.id ?? "";
  const remove = () => {
    rules = rules.filter((other) => other !== rule);
    editor.remove();
    kindField.focus();
  };
  editor.append(make("button", { type: "button", onclick: remove }, "Remove"), make("p", { className: "warning", hidden: true }));
  return editor;
}

function addRule() {
  const kind = /** @type {import("./types.js").RuleKind} */ (kindField.value);
  const { title, labels, figures } = KINDS[kind];
  /** @type {Rule} */
  const rule = { name: `${title} ${rules.length + 1}`, kind, enabled: true, cooldown_minutes: 30, label: labels?.()[0][0] };
  for (const [figure, , value] of figures) rule[figure] = value;
  rules.push(rule);
  rulesElement.appendChild(ruleEditor(rule)).querySelector("input")?.focus();
}

/** @param {{body: import("./types.js").Settings, tag: string}} version */
function fill(version) {
  loaded = version.body;
  tag = version.tag;
  rules = structuredClone(loaded.rules);
  rulesElement.replaceChildren(...rules.map(ruleEditor));
  for (const [key, id] of limits) byId(id, HTMLInputElement).valueAsNumber = loaded[key];
  loadedJson = JSON.stringify(draft());
  choicesJson = choices();
  form.inert = false;
  byId("stale-settings", HTMLElement).hidden = true;
  showUnsaved();
}

/** Changes that are not saved stay in the form while the user looks at another view. */
export async function showSettings() {
  const tagBefore = tag;
  reading = true;
  try {
    /** @type {[Awaited<ReturnType<typeof getTagged>>, import("./types.js").Status, void]} */
    const [version, status] = await Promise.all([getTagged("settings"), get("status"), loadCatalogue()]);
    sourceNames = status.sources.map((source) => source.name);
    const isOvertaken = saving || tag !== tagBefore;
    // Filling takes the cursor out of a rule, so it needs a reason.
    const isNew = version.tag !== tag || choices() !== choicesJson;
    if (isNew && !isOvertaken && !isUnsaved()) fill(version);
    followSettings(status);
  } finally {
    reading = false;
  }
}

async function save() {
  if (saving) return;
  const next = structuredClone(draft());
  const lowered = loaded && (next.journal_days < loaded.journal_days || next.clip_days < loaded.clip_days);
  saving = true;
  try {
    if (lowered && !(await agreeToLimits(next))) return;
    showSaved(await putTagged("settings", next, tag), JSON.stringify(next));
  } catch (error) {
    if (error instanceof Refusal && error.status === 412) byId("stale-settings", HTMLElement).hidden = false;
    throw error;
  } finally {
    saving = false;
  }
}

/**
 * What was typed while the answer was on its way stays in the form.
 * @param {{body: import("./types.js").Settings, tag: string}} version
 * @param {string} sentJson
 */
function showSaved(version, sentJson) {
  if (JSON.stringify(draft()) === sentJson) {
    fill(version);
    return toast("Settings saved.");
  }
  loaded = version.body;
  tag = version.tag;
  loadedJson = sentJson;
  showUnsaved();
  toast("Saved, but not what you have changed since.");
}

/** @param {import("./types.js").Status} status */
export function followSettings(status) {
  if (byId("settings-view", HTMLElement).hidden) return;
  if (status.settings_tag !== tag && !isUnsaved() && !reading && !saving) attempt(showSettings)();
  for (const editor of rulesElement.querySelectorAll("fieldset")) {
    const warning = /** @type {HTMLElement} */ (editor.lastElementChild);
    const cause = status.idle_rules[editor.dataset.id ?? ""];
    setText(warning, cause ? `This rule cannot fire: ${cause}.` : "");
    warning.hidden = !cause;
  }
  setText(byId("webhook-note", HTMLElement), status.webhook
    ? `Alerts also go to the webhook at ${status.webhook}.`
    : "Start the monitor with --webhook URL to send alerts on.");
}

setOptions(kindField, Object.entries(KINDS).filter(([kind]) => kind !== "pulse").map(([kind, { title }]) => [kind, title]));
byId("add-rule", HTMLElement).onclick = addRule;
byId("notify", HTMLElement).hidden = window.Notification?.permission !== "default";
byId("notify", HTMLElement).onclick = attempt(async () => {
  const granted = (await Notification.requestPermission()) === "granted";
  toast(granted ? "Alerts will be announced while this page is in the background." : "The browser has refused notifications.");
});
form.onsubmit = attempt(save);
for (const type of ["input", "change", "click"]) form.addEventListener(type, showUnsaved);
for (const id of ["discard-settings", "reload-settings"]) {
  byId(id, HTMLElement).onclick = attempt(async () => fill(await getTagged("settings")));
}
window.addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
byId("erase", HTMLElement).onclick = () => dialog.showModal();
byId("erase-cancel", HTMLElement).onclick = () => dialog.close();
byId("erase-confirm", HTMLElement).onclick = attempt(async () => {
  dialog.close();
  stopRecording();
  await send("DELETE", "data");
  toast("Everything is deleted.");
});
