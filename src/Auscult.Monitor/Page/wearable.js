// @ts-check
import { openSocket } from "./api.js";
import { attempt, byId, sentence, setText } from "./dom.js";
import { LOST, REFUSED, STOPPED, ScreenLock } from "./sending.js";
import { chooseBluetooth, chooseSerial, hasBluetooth, hasSerial } from "./transports.js";

/** @typedef {import("./transports.js").Transport} Transport */

const RETRY_MS = 1000;
/** A wearable speaks every second. A link that is open and silent for this long is dialled again. */
const SILENCE_MS = 15000;
/** More than this waiting to be sent means that the network has stalled, and a gap is more honest. */
const MOST_BACKLOG_BYTES = 1 << 16;

const nameField = byId("wearable-name", HTMLInputElement);
const baudField = byId("wearable-baud", HTMLInputElement);
const bluetoothButton = byId("wearable-bluetooth", HTMLButtonElement);
const serialButton = byId("wearable-serial", HTMLButtonElement);
const stopButton = byId("wearable-stop", HTMLButtonElement);
const note = byId("wearable-note", HTMLElement);
const screenLock = new ScreenLock();

/** @type {Transport | null} */
let transport = null;
/** @type {WebSocket | null} */
let socket = null;
/** @type {BufferSource[]} What came while the socket was opening. */
let waiting = [];
let nextCall = 0;
let silence = 0;

/** @param {number} code */
function hangUp(code) {
  socket?.close(code);
  socket = null;
}

function call() {
  const opened = (socket = openSocket("wearable", { name: nameField.value }));
  waiting = [];
  opened.onopen = () => {
    for (const bytes of waiting.splice(0)) opened.send(bytes);
    setText(note, "Connected. Keep this page open.");
  };
  opened.onclose = ({ code, reason }) => {
    if (socket !== opened) return;
    socket = null;
    nextCall = performance.now() + RETRY_MS;
    setText(note, code === REFUSED ? sentence(reason) : "The monitor is not getting the wearable's bytes. Trying again.");
  };
}

function watchSilence() {
  clearTimeout(silence);
  silence = window.setTimeout(() => transport?.close(), SILENCE_MS);
}

/** @param {BufferSource} bytes */
function forward(bytes) {
  watchSilence();
  if (!socket && performance.now() >= nextCall) call();
  if (socket?.readyState === WebSocket.CONNECTING) waiting.push(bytes);
  else if (socket && socket.bufferedAmount > MOST_BACKLOG_BYTES) hangUp(LOST);
  else if (socket?.readyState === WebSocket.OPEN) socket.send(bytes);
}

function keepAwake() {
  if (transport) screenLock.hold();
}

/** @param {Transport} chosen */
async function keepConnected(chosen) {
  while (transport === chosen) {
    watchSilence();
    const cause = await chosen.read((bytes) => (transport === chosen ? forward(bytes) : chosen.close()))
      .then(() => "", (error) => ` (${error.message.replace(/\.$/, "")})`);
    if (transport !== chosen) return;
    hangUp(LOST);
    setText(note, `The link to the wearable is lost${cause}. Trying again.`);
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

function showControls() {
  const on = transport !== null;
  nameField.disabled = on;
  bluetoothButton.hidden = on || !hasBluetooth();
  serialButton.hidden = byId("wearable-speed", HTMLElement).hidden = on || !hasSerial();
  stopButton.hidden = !on;
  byId("wearable-controls", HTMLElement).hidden = !hasBluetooth() && !hasSerial();
  byId("wearable-unsupported", HTMLElement).hidden = hasBluetooth() || hasSerial();
}

/** @param {() => Promise<Transport>} choose */
async function start(choose) {
  nameField.value = nameField.value.trim() || nameField.defaultValue;
  try {
    transport = await choose();
  } catch (error) {
    // Also what a browser throws when its chooser is closed.
    if (error instanceof DOMException && error.name === "NotFoundError") return setText(note, sentence(error.message));
    throw error;
  }
  setText(note, "Connecting.");
  showControls();
  stopButton.focus();
  keepAwake();
  keepConnected(transport);
}

export function stopWearable() {
  const chosen = transport;
  transport = null;
  clearTimeout(silence);
  hangUp(STOPPED);
  chosen?.close();
  screenLock.release();
  setText(note, "");
  showControls();
}

bluetoothButton.onclick = attempt(() => start(chooseBluetooth));
serialButton.onclick = attempt(() => baudField.reportValidity() && start(() => chooseSerial(baudField.valueAsNumber)));
stopButton.onclick = stopWearable;
document.addEventListener("visibilitychange", keepAwake);
showControls();
