// @ts-check
import { address, get, send } from "./api.js";
import { attempt, byId, capital, clock, make, sentence, setOptions, setText, table } from "./dom.js";
import { addBodyLabel, nameOf } from "./labels.js";
import { startMicrophone } from "./microphone.js";
import { playButton } from "./player.js";

/** @typedef {import("./types.js").Teaching} Teaching */

const WANTED_TAKES = 6;
const TAKE_SECONDS = 4;
/** Keeps the click of the button out of the take. */
const READY_MS = 1000;

/** BodyBeat's protocol (Rahman et al., MobiSys 2014), in its order. */
const steps = [
  { label: "eating", title: "Eat", task: "Chew through the whole take. Vary the food: biscuit, apple, bread, banana." },
  { label: "drinking", title: "Drink", task: "Take a sip of water and swallow it." },
  { label: "deep_breath", title: "Breathe deeply", task: "Breathe in and out once, deeply." },
  { label: "throat_clearing", title: "Clear your throat", task: "Clear your throat once or twice." },
  { label: "cough", title: "Cough", task: "Cough once or twice. Make some takes soft and some strong." },
  { label: "sniffle", title: "Sniffle", task: "Sniff once or twice, as with a runny nose." },
  { label: "laugh", title: "Laugh", task: "Laugh aloud." },
  { label: "background", title: "Rest", task: "Stay quiet and breathe as usual. In some takes, move as you do during the day." },
  { label: "speech", title: "Talk", task: "Talk through the whole take, in your usual voice." },
];

const sourceField = byId("teach-source", HTMLSelectElement);
const recordButton = byId("record", HTMLButtonElement);
const trainButton = byId("train", HTMLButtonElement);
const useBox = byId("use-model", HTMLInputElement);
const cue = byId("take-cue", HTMLElement);
const takeProgress = byId("take-progress", HTMLProgressElement);

/** @type {Teaching} */
let teaching = { takes: [], corrections: 0, least_takes: 0, progress: null, problem: null, grades: null, in_use: false };
let current = 0;
let recording = false;
let pollTimer = 0;
/** The source of this page's last take. */
let recordedFrom = "";

/** @param {string} label */
const takesOf = (label) => teaching.takes.filter((take) => take.label === label);

/** @param {number} ms */
const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));

/** @param {string} label */
function stepFor(label) {
  addBodyLabel(label);
  if (!steps.some((step) => step.label === label)) {
    steps.push({ label, title: nameOf(label), task: "Make the sound once or twice." });
  }
  return steps.findIndex((step) => step.label === label);
}

/** @param {number} index */
function goTo(index) {
  if (recording) return;
  current = index % steps.length;
  setText(cue, "");
  showSteps();
}

function showSteps() {
  const list = byId("steps", HTMLElement);
  steps.forEach((step, index) => {
    if (!list.children[index]) {
      const onclick = () => {
        goTo(index);
        byId("step", HTMLElement).scrollIntoView({ block: "nearest" });
      };
      list.append(make("li", {}, make("button", { value: step.label, onclick }, step.title, make("small"))));
    }
    const button = list.querySelectorAll("button")[index];
    const count = takesOf(step.label).length;
    button.ariaCurrent = index === current ? "step" : null;
    button.className = count >= WANTED_TAKES ? "done" : "";
    button.children[0].textContent = count >= WANTED_TAKES ? `✓ ${count} takes` : `${count} of ${WANTED_TAKES} takes`;
  });
  setText(byId("step-title", HTMLElement), `${current + 1}. ${steps[current].title}`);
  setText(byId("step-task", HTMLElement), `${steps[current].task} A take lasts ${TAKE_SECONDS} seconds.`);
  byId("takes", HTMLElement).replaceChildren(...takesOf(steps[current].label).map((take, index) => {
    const remove = attempt(async () => {
      show(await send("DELETE", `teaching/takes/${take.id}`));
      recordButton.focus();
    });
    return make(
      "li",
      {},
      playButton(address(`teaching/takes/${take.id}`), `take ${index + 1}`),
      make("span", { className: "grow" }, `Take ${index + 1} `, make("time", {}, clock(take.time))),
      make("button", { onclick: remove, ariaLabel: `Delete take ${index + 1}` }, "Delete"),
    );
  }));
}

/** @param {import("./types.js").Grades} grades */
function score(grades) {
  /** @param {"held_back" | "right" | "right_before"} key */
  const sum = (key) => grades.classes.reduce((total, each) => total + each[key], 0);
  const rows = grades.classes.map((each) => [nameOf(each.label), ...[each.held_back, each.right_before, each.right].map(String)]);
  const headline = make("b", {}, `${sum("right")} of ${sum("held_back")}`);
  const trained = `Trained at ${clock(grades.time)} on ${grades.takes} takes and ${grades.corrections} checked events.`;
  return [
    make("p", {}, headline, ` held-back takes right; before teaching, ${sum("right_before")}.`),
    table(["Sound", "Held back", "Right before", "Right now"], rows),
    make("p", { className: "muted" }, `${trained} All takes come from one sitting, so expect less on another day.`),
  ];
}

function trainingNote() {
  if (teaching.progress !== null) return `${capital(teaching.progress.stage)}… Monitoring goes on meanwhile.`;
  if (teaching.problem) return sentence(teaching.problem);
  return `It learns from ${teaching.takes.length} takes and ${teaching.corrections} events that you have confirmed or corrected. `
    + `A sound needs ${teaching.least_takes} takes or more, because some are held back to score the model.`;
}

/** @param {Teaching} next */
function show(next) {
  teaching = next;
  for (const take of teaching.takes) stepFor(take.label);
  showSteps();
  const training = teaching.progress !== null;
  setText(byId("train-note", HTMLElement), trainingNote());
  Object.assign(byId("train-progress", HTMLProgressElement), { hidden: !training, value: teaching.progress?.done ?? 0 });
  trainButton.ariaDisabled = String(training);
  byId("use-row", HTMLElement).hidden = !teaching.grades;
  useBox.checked = teaching.in_use;
  byId("score", HTMLElement).replaceChildren(...(teaching.grades && !training ? score(teaching.grades) : []));
  clearTimeout(pollTimer);
  if (training) pollTimer = window.setTimeout(attempt(showTeaching), 500);
}

async function record() {
  if (recording) return;
  if (!sourceField.value) throw new Error("start the microphone first");
  const { label, title } = steps[current];
  let ticker = 0;
  recording = true;
  recordButton.ariaDisabled = "true";
  try {
    setText(cue, "Get ready…");
    await pause(READY_MS);
    setText(cue, `Now: ${title.toLowerCase()}`);
    const began = performance.now();
    ticker = window.setInterval(() => (takeProgress.value = (performance.now() - began) / 1000 / TAKE_SECONDS), 50);
    recordedFrom = sourceField.value;
    show(await send("POST", "teaching/takes", { source: recordedFrom, label, seconds: TAKE_SECONDS }));
  } finally {
    clearInterval(ticker);
    recording = false;
    recordButton.ariaDisabled = "false";
    takeProgress.value = 0;
    setText(cue, "");
  }
  const finished = takesOf(label).length === WANTED_TAKES;
  if (finished && current + 1 < steps.length) goTo(current + 1);
  const next = steps[current].label === label ? "Now train your model." : `Next: ${steps[current].title.toLowerCase()}.`;
  setText(cue, finished ? next : "Saved. Again, a little differently.");
  if (takesOf(label).length < WANTED_TAKES && byId("hands-free", HTMLInputElement).checked) await record();
}

export async function showTeaching() {
  show(await get("teaching"));
}

/** @param {import("./types.js").Status} status */
export function offerSources(status) {
  const usable = status.sources.filter((source) => source.state === "live" && source.mode !== "pulse")
    .sort((a, b) => Number(b.mode === "body") - Number(a.mode === "body"));
  setOptions(sourceField, usable.length > 0 ? usable.map(({ name }) => [name, name]) : [["", "No source is live"]]);
  byId("teach-microphone", HTMLElement).hidden = usable.some((source) => source.kind === "browser");
  const meter = byId("teach-level", HTMLMeterElement);
  meter.value = usable.find((source) => source.name === sourceField.value)?.level_db ?? meter.min;
}

recordButton.onclick = attempt(record);
trainButton.onclick = attempt(async () => {
  show(await send("POST", "teaching/train"));
  // The model is for body sounds, so the source that taught it should listen for them.
  if (recordedFrom) await send("PUT", "mode", { source: recordedFrom, mode: "body" });
});
useBox.onchange = attempt(async () => show(await send("PUT", "teaching/model", { in_use: useBox.checked })));
byId("next-step", HTMLElement).onclick = () => goTo(current + 1);
byId("teach-microphone", HTMLElement).onclick = attempt(() => startMicrophone("body"));
byId("own-sound", HTMLFormElement).onsubmit = attempt(() => {
  const field = byId("own-label", HTMLInputElement);
  if (field.value.trim()) goTo(stepFor(field.value.trim().toLowerCase().replace(/\s+/g, "_")));
  field.value = "";
  recordButton.focus();
});
