// @ts-check
import { openSocket } from "./api.js";
import { attempt, byId, sentence, setText } from "./dom.js";
import { LOST, REFUSED, STOPPED, ScreenLock } from "./sending.js";
import { showSign } from "./signs.js";

const RETRY_MS = 1000;
/** More than this waiting to be sent means that the network has stalled. A gap is more honest than sound that comes late. */
const MOST_BACKLOG_S = 3;

const nameField = byId("microphone-name", HTMLInputElement);
const button = byId("microphone-switch", HTMLButtonElement);
const note = byId("microphone-note", HTMLElement);
const screenLock = new ScreenLock();

/** @type {{context: AudioContext, stream: MediaStream} | null} */
let capture = null;
/** @type {WebSocket | null} */
let socket = null;
let wanted = false;
let opening = false;
let configured = false;

async function openCapture() {
  if (!navigator.mediaDevices) throw new Error("a browser gives its microphone only to localhost or over HTTPS");
  // These three are made for calls: they take out steady tones, such as a wheeze, and change the level.
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false, channelCount: 1 };
  const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error) => {
    throw new Error(error.name === "NotAllowedError" ? "allow this page to use the microphone" : "no microphone can be opened");
  });
  const context = new AudioContext();
  capture = { context, stream };
  await context.audioWorklet.addModule("capture.js");
  const node = new AudioWorkletNode(context, "capture", { numberOfOutputs: 0 });
  context.createMediaStreamSource(stream).connect(node);
  node.port.onmessage = ({ data }) => {
    if (socket?.readyState !== WebSocket.OPEN) return;
    if (socket.bufferedAmount > MOST_BACKLOG_S * context.sampleRate * Float32Array.BYTES_PER_ELEMENT) hangUp(LOST);
    else socket.send(data);
  };
  stream.getAudioTracks()[0].onended = () => release(LOST);
}

/** @param {number} code */
function hangUp(code) {
  socket?.close(code);
  socket = null;
}

/** @param {number} code */
function release(code) {
  hangUp(code);
  capture?.stream.getTracks().forEach((track) => track.stop());
  capture?.context.close();
  capture = null;
}

/** @param {number} rate */
function connect(rate) {
  const opened = openSocket("microphone", { name: nameField.value, rate: String(Math.round(rate)) });
  socket = opened;
  opened.onclose = ({ code, reason }) => {
    if (socket !== opened) return;
    socket = null;
    if (wanted) setText(note, code === REFUSED ? sentence(reason) : "The connection is lost. Trying again.");
  };
  opened.onopen = () => setText(note, processingNote());
}

function processingNote() {
  const settings = capture?.stream.getAudioTracks()[0].getSettings();
  return settings?.echoCancellation || settings?.noiseSuppression || settings?.autoGainControl
    ? "This browser keeps its voice processing on, which can hide body sounds."
    : "Listening, with echo cancelling, noise suppression and automatic gain off. Keep this page open.";
}

/** Mends whatever has broken since last time: the microphone, the connection, or the lock that keeps a phone awake. */
async function keepListening() {
  if (!wanted || opening) return;
  opening = true;
  try {
    if (!capture) await openCapture();
    if (!wanted) return release(STOPPED);
    if (capture?.context.state !== "running") {
      setText(note, "Touch the page to let the browser start the microphone.");
      capture?.context.resume();
    } else if (!socket) {
      connect(capture.context.sampleRate);
    }
    screenLock.hold();
  } finally {
    opening = false;
  }
}

/** @param {boolean} on */
function showSwitch(on) {
  wanted = nameField.disabled = on;
  button.textContent = on ? "Stop listening" : "Start listening";
  button.classList.toggle("primary", !on);
  showSign("microphone-sign", on ? "This device's microphone is on." : "");
  // A page that is reloaded or restored goes on by itself.
  if (on) sessionStorage.microphone = JSON.stringify([nameField.value]);
  else sessionStorage.removeItem("microphone");
}

export function stopMicrophone() {
  showSwitch(false);
  release(STOPPED);
  screenLock.release();
  setText(note, "");
}

export async function startMicrophone() {
  if (wanted) return;
  nameField.value = nameField.value.trim() || nameField.defaultValue;
  showSwitch(true);
  try {
    await keepListening();
  } catch (error) {
    stopMicrophone();
    throw error;
  }
}

/**
 * At the first status, offers a name that is free, or goes on as before a reload.
 * @param {import("./types.js").Status} status
 */
export function nameMicrophone(status) {
  if (configured) return;
  configured = true;
  const browsers = status.sources.filter((source) => source.kind === "browser");
  const resumed = JSON.parse(sessionStorage.microphone ?? "null");
  const free = browsers.find((source) => source.state !== "live");
  const unused = browsers.length === 0 ? nameField.defaultValue : `${nameField.defaultValue} ${browsers.length + 1}`;
  nameField.value = resumed?.[0] ?? free?.name ?? unused;
  if (resumed) attempt(startMicrophone)();
}

byId("microphone-stop", HTMLElement).onclick = stopMicrophone;
byId("microphone", HTMLFormElement).onsubmit = attempt(() => (wanted ? stopMicrophone() : startMicrophone()));
setInterval(() => keepListening().catch((error) => setText(note, `${sentence(error.message)} Trying again.`)), RETRY_MS);
