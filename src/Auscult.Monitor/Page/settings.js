// @ts-check
import { get, send } from "./api.js";
import { attempt, byId, make, setOptions, toast } from "./dom.js";
import { LABELS, nameOf } from "./labels.js";

/**
 * @typedef {import("./types.js").Rule} Rule
 * @typedef {"percent" | "count" | "low" | "high" | "minutes" | "cooldown_minutes"} Figure
 */

/** @type {Record<import("./types.js").RuleKind, {title: string, label?: string, figures: [Figure, string, number][]}>} */
const KINDS = {
  share: {
    title: "Share of time",
    label: "wheeze",
    figures: [["percent", "For at least, %", 10], ["minutes", "Of the last, min", 2]],
  },
  count: {
    title: "Number of sounds",
    label: "cough",
    figures: [["count", "At least, times", 15], ["minutes", "In the last, min", 10]],
  },
  pulse: {
    title: "Pulse out of range",
    figures: [["low", "Below", 45], ["high", "Or above", 130], ["minutes", "Mean over, min", 1]],
  },
  meal: { title: "A meal begins", figures: [] },
  signal_lost: { title: "Signal lost", figures: [["minutes", "For, min", 0.5]] },
};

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
  const input = make("input", { type: "number", name: figure, min: "0", step, required: true, value: String(rule[figure]) });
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
  const labels = [...new Set([...LABELS.lung, ...LABELS.body])]
    .filter((label) => label !== "normal" && label !== "background").map((label) => [label, nameOf(label)]);
  /** @type {[string, string][]} */
  const sources = ["", ...sourceNames].map((source) => [source, source || "Every source"]);
  const editor = make(
    "fieldset",
    { className: "rule row", ariaLabel: kind.title },
    make("label", { className: "check" }, enabled, "On"),
    make("label", {}, kind.title, name),
    choice("Source", sources, rule.source ?? "", (value) => (rule.source = value || null)),
    ...(kind.label ? [choice("Sound", labels, rule.label ?? kind.label, (value) => (rule.label = value))] : []),
    ...kind.figures.map(([figure, title]) => numberField(rule, figure, title)),
    numberField(rule, "cooldown_minutes", "Cool-down, min"),
  );
  const remove = () => {
    rules = rules.filter((other) => other !== rule);
    editor.remove();
    kindField.focus();
  };
  editor.append(make("button", { type: "button", onclick: remove }, "Remove"));
  return editor;
}

function addRule() {
  const kind = /** @type {import("./types.js").RuleKind} */ (kindField.value);
  const { title, label, figures } = KINDS[kind];
  /** @type {Rule} */
  const rule = { name: `${title} ${rules.length + 1}`, kind, enabled: true, cooldown_minutes: 30, label };
  for (const [figure, , value] of figures) rule[figure] = value;
  rules.push(rule);
  rulesElement.appendChild(ruleEditor(rule)).querySelector("input")?.focus();
}

export async function showSettings() {
  /** @type {[import("./types.js").Settings, import("./types.js").Status]} */
  const [settings, status] = await Promise.all([get("settings"), get("status")]);
  sourceNames = status.sources.map((source) => source.name);
  rules = settings.rules;
  rulesElement.replaceChildren(...rules.map(ruleEditor));
  for (const [key, id] of limits) byId(id, HTMLInputElement).valueAsNumber = settings[key];
  byId("webhook-note", HTMLElement).textContent = status.webhook
    ? `Alerts also go to the webhook at ${status.webhook}.`
    : "Start the monitor with --webhook URL to send alerts on.";
}

setOptions(kindField, Object.entries(KINDS).map(([kind, { title }]) => [kind, title]));
byId("add-rule", HTMLElement).onclick = addRule;
byId("notify", HTMLElement).hidden = window.Notification?.permission !== "default";
byId("notify", HTMLElement).onclick = attempt(async () => {
  const granted = (await Notification.requestPermission()) === "granted";
  toast(granted ? "Alerts will be announced while this page is in the background." : "The browser has refused notifications.");
});
byId("settings", HTMLFormElement).onsubmit = attempt(async () => {
  const kept = Object.fromEntries(limits.map(([key, id]) => [key, byId(id, HTMLInputElement).valueAsNumber]));
  await send("PUT", "settings", { ...kept, rules });
  toast("Settings saved.");
});
byId("erase", HTMLElement).onclick = () => dialog.showModal();
byId("erase-cancel", HTMLElement).onclick = () => dialog.close();
byId("erase-confirm", HTMLElement).onclick = attempt(async () => {
  dialog.close();
  await send("DELETE", "data");
  toast("Everything is deleted.");
});
