// @ts-check
import { address, send } from "./api.js";
import { catalogue, modeOf, nameOf } from "./catalogue.js";
import { attempt, byId, capital, clock, make, sentence, setOptions, setText, table } from "./dom.js";
import { startMicrophone } from "./microphone.js";
import { playButton } from "./player.js";
import { readerOf } from "./requests.js";
import { showSign } from "./signs.js";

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
/**
 * Stops the takes that this page is recording; null while it records none.
 * @type {AbortController | null}
 */
let recording = null;
let pollTimer = 0;
/** @type {import("./types.js").Source[]} */
let sources = [];

/** @param {string} label */
const takesOf = (label) => teaching.takes.filter((take) => take.label === label);

/**
 * @param {number} ms
 * @param {AbortSignal} signal
 */
const pause = (ms, signal) => new Promise((resume, fail) => {
  setTimeout(resume, ms);
  signal.onabort = () => fail(signal.reason);
});

/** @param {string} label */
function stepFor(label) {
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
  const ids = takesOf(steps[current].label).map((take) => take.id).join();
  if (byId("takes", HTMLElement).dataset.ids === ids) return;
  byId("takes", HTMLElement).dataset.ids = ids;
  byId("takes", HTMLElement).replaceChildren(...takesOf(steps[current].label).map((take, index) => {
    const remove = attempt(async () => {
      show(await send("DELETE", `teaching/takes/${take.id}`));
      recordButton.focus({ preventScroll: true });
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
  showUse();
  byId("score", HTMLElement).replaceChildren(...(teaching.grades && !training ? score(teaching.grades) : []));
  clearTimeout(pollTimer);
  if (training) pollTimer = window.setTimeout(attempt(showTeaching), 500);
}

function showTakeSign() {
  const label = recording ? steps[current].label : sources.find((source) => source.recording)?.recording;
  showSign("take-sign", label ? `Recording a take: ${nameOf(label).toLowerCase()}. Its sound is stored, speech included.` : "");
}

/**
 * @param {string} source
 * @param {AbortSignal} signal
 */
async function recordOne(source, signal) {
  const { label, title } = steps[current];
  setText(cue, "Get ready…");
  await pause(READY_MS, signal);
  setText(cue, `Now: ${title.toLowerCase()}`);
  const began = performance.now();
  const ticker = window.setInterval(() => (takeProgress.value = (performance.now() - began) / 1000 / TAKE_SECONDS), 50);
  try {
    show(await send("POST", "teaching/takes", { source, label, seconds: TAKE_SECONDS }, signal));
  } finally {
    clearInterval(ticker);
    takeProgress.value = 0;
  }
}

async function record() {
  if (recording) return;
  if (!sourceField.value) throw new Error("start the microphone first");
  const { label } = steps[current];
  const source = sourceField.value;
  const { signal } = (recording = new AbortController());
  recordButton.ariaDisabled = "true";
  showTakeSign();
  try {
    do await recordOne(source, signal);
    while (takesOf(label).length < WANTED_TAKES && byId("hands-free", HTMLInputElement).checked);
  } catch (error) {
    setText(cue, signal.aborted ? "Stopped. That take was not kept." : sentence(/** @type {Error} */ (error).message));
    return;
  } finally {
    recording = null;
    recordButton.ariaDisabled = "false";
    showTakeSign();
  }
  const finished = takesOf(label).length === WANTED_TAKES;
  if (finished && current + 1 < steps.length) goTo(current + 1);
  const next = steps[current].label === label ? "Now train your model." : `Next: ${steps[current].title.toLowerCase()}.`;
  setText(cue, finished ? next : "Saved. Again, a little differently.");
}

/** A take is only ever recorded in sight of the user. */
export const stopRecording = () => recording?.abort();

/** Says so when the personal model is switched on and no source listens with it. */
function showUse() {
  const users = sources.filter((source) => source.modes.includes(catalogue.teachable)).map((source) => source.name);
  const caption = modeOf(catalogue.teachable)?.title.toLowerCase();
  const unheard = `No source listens for ${caption}, so your sounds go unheard. Tick that on a source's card in Live.`;
  const note = byId("use-note", HTMLElement);
  note.hidden = !teaching.in_use;
  note.className = users.length > 0 ? "muted" : "warning";
  setText(note, users.length > 0 ? `In use for ${users.join(", ")}.` : unheard);
  setText(byId("use-name", HTMLElement), `Use it for ${caption}`);
}

export const showTeaching = readerOf("teaching", show);

/** @param {import("./types.js").Status} status */
export function offerSources(status) {
  sources = status.sources;
  showTakeSign();
  showUse();
  /** @param {import("./types.js").Source} source */
  const isTaught = (source) => Number(source.modes.includes(catalogue.teachable));
  const usable = sources.filter((source) => source.state === "live" && source.modes.some((mode) => modeOf(mode)?.audible))
    .sort((a, b) => isTaught(b) - isTaught(a));
  setOptions(sourceField, usable.length > 0 ? usable.map(({ name }) => [name, name]) : [["", "No source is live"]]);
  byId("teach-microphone", HTMLElement).hidden = usable.some((source) => source.kind === "browser");
  const meter = byId("teach-level", HTMLMeterElement);
  meter.value = usable.find((source) => source.name === sourceField.value)?.level_db ?? meter.min;
}

recordButton.onclick = attempt(record);
trainButton.onclick = attempt(async () => show(await send("POST", "teaching/train")));
byId("take-stop", HTMLElement).onclick = attempt(() => {
  stopRecording();
  return send("DELETE", "teaching/recording");
});
document.addEventListener("visibilitychange", () => document.hidden && stopRecording());
useBox.onchange = attempt(async () => show(await send("PUT", "teaching/model", { in_use: useBox.checked })));
byId("next-step", HTMLElement).onclick = () => goTo(current + 1);
byId("teach-microphone", HTMLElement).onclick = attempt(startMicrophone);
byId("own-sound", HTMLFormElement).onsubmit = attempt(() => {
  const field = byId("own-label", HTMLInputElement);
  if (field.value.trim()) goTo(stepFor(field.value.trim().toLowerCase().replace(/\s+/g, "_")));
  field.value = "";
  recordButton.focus();
});
