// @ts-check
import { make } from "./dom.js";
import { colourOf, isOfRhythm, nameOf } from "./catalogue.js";

const SECONDS = 12;
/** Half-decibel steps between the darkest colour and the brightest. */
const RANGE = 120;
const LOW_HZ = 50;
const HIGH_HZ = 3600;
const STOPS = [[8, 12, 26], [30, 34, 92], [104, 44, 132], [196, 66, 106], [248, 142, 70], [252, 244, 180]];

const PALETTE = Array.from({ length: RANGE + 1 }, (_, step) => {
  const at = (step / RANGE) * (STOPS.length - 1);
  const below = Math.min(Math.floor(at), STOPS.length - 2);
  return [...STOPS[below].map((value, part) => value + (at - below) * (STOPS[below + 1][part] - value)), 255];
});

/** @param {number} hertz */
const mel = (hertz) => Math.log(1 + hertz / 700);

/** The last seconds of a source, with its events drawn on. What was not heard is transparent, over the hatching. */
export class Scope {
  constructor() {
    this.canvas = make("canvas", { role: "img", ariaLabel: "The last twelve seconds" });
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.picture = make("canvas");
    /** Columns one after another; NaN where nothing was heard. */
    this.values = new Float32Array(0);
    this.rows = 1;
    this.endMs = 0;
    /** @type {import("./types.js").SoundEvent[]} */
    this.events = [];
    this.visible = false;
    this.due = false;
    new IntersectionObserver((changes) => {
      this.visible = changes[changes.length - 1].isIntersecting;
      this.drawSoon();
    }).observe(this.canvas);
    new ResizeObserver(() => this.drawSoon()).observe(this.canvas);
  }

  /** @param {import("./types.js").View} view */
  add(view) {
    const bytes = Uint8Array.from(atob(view.columns), (character) => character.charCodeAt(0));
    const rows = view.kind === "wave" ? 1 : view.column_bytes;
    const length = Math.round(SECONDS * view.columns_per_s) * rows;
    if (length !== this.values.length || rows !== this.rows) this.values = new Float32Array(length).fill(NaN);
    const fresh = (view.kind === "wave" ? new Float32Array(bytes.buffer) : bytes).slice(-length);
    const missedS = (Date.parse(view.end) - this.endMs) / 1000 - fresh.length / rows / view.columns_per_s;
    const missed = missedS > 0.3 ? Math.round(missedS * view.columns_per_s) * rows : 0;
    const shift = Math.min(length, missed + fresh.length);
    this.values.copyWithin(0, shift).fill(NaN, length - shift).set(fresh, length - fresh.length);
    this.rows = rows;
    this.endMs = Date.parse(view.end);
    this.drawSoon();
  }

  /** @param {import("./types.js").SoundEvent} event */
  mark(event) {
    const recent = this.events.filter((other) => other.id !== event.id && Date.parse(other.end) > this.endMs - 1000 * SECONDS);
    this.events = [...recent, event].sort((a, b) => Date.parse(a.start) - Date.parse(b.start)).slice(-200);
    this.drawSoon();
  }

  clear() {
    this.values.fill(NaN);
    this.events = [];
    this.drawSoon();
  }

  drawSoon() {
    if (this.due || !this.visible) return;
    this.due = true;
    requestAnimationFrame(() => {
      this.due = false;
      const { clientWidth: width, clientHeight: height } = this.canvas;
      this.canvas.width = width * devicePixelRatio;
      this.canvas.height = height * devicePixelRatio;
      this.pen.scale(devicePixelRatio, devicePixelRatio);
      this.pen.font = "11px system-ui, sans-serif";
      if (this.rows > 1) this.drawSpectrogram(width, height);
      else this.drawWave(width, height);
      this.drawEvents(width, height);
    });
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  drawSpectrogram(width, height) {
    const { values, rows, pen, picture } = this;
    const image = new ImageData(values.length / rows, rows);
    const darkest = Math.max(0, values.reduce((most, value) => (value > most ? value : most), 0) - RANGE);
    values.forEach((value, at) => {
      const pixel = (rows - 1 - (at % rows)) * image.width + Math.floor(at / rows);
      if (value >= 0) image.data.set(PALETTE[Math.max(0, value - darkest)], 4 * pixel);
    });
    picture.width = image.width;
    picture.height = rows;
    picture.getContext("2d")?.putImageData(image, 0, 0);
    pen.drawImage(picture, 0, 0, width, height);
    pen.fillStyle = "#fff";
    pen.strokeStyle = "#0009";
    pen.lineWidth = 3;
    for (const hertz of [250, 500, 1000, 2000]) {
      const y = height * (1 - (mel(hertz) - mel(LOW_HZ)) / (mel(HIGH_HZ) - mel(LOW_HZ))) + 4;
      pen.strokeText(`${hertz} Hz`, 6, y);
      pen.fillText(`${hertz} Hz`, 6, y);
    }
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  drawWave(width, height) {
    const { values, pen } = this;
    const heard = values.filter(Number.isFinite);
    const low = Math.min(...heard);
    const span = Math.max(...heard) - low || 1;
    const step = width / values.length;
    pen.fillStyle = "#0b101c";
    values.forEach((value, at) => {
      if (!Number.isFinite(value)) return;
      pen.fillRect(at * step, 0, step + 1, height);
      const y = height - 10 - ((value - low) / span) * (height - 36);
      if (Number.isFinite(values[at - 1])) pen.lineTo(at * step, y);
      else pen.moveTo(at * step, y);
    });
    pen.strokeStyle = "#5fe0b7";
    pen.lineWidth = 2;
    pen.lineJoin = "round";
    pen.stroke();
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  drawEvents(width, height) {
    const { pen } = this;
    const xOf = (/** @type {string} */ time) => width * (1 - (this.endMs - Date.parse(time)) / 1000 / SECONDS);
    const rhythms = [...new Set(this.events.filter(isOfRhythm).map((event) => event.mode))].sort();
    let writtenTo = 0;
    pen.strokeStyle = "#000b";
    pen.lineWidth = 3;
    for (const event of this.events) {
      const left = xOf(event.start);
      const length = Math.max(3, xOf(event.end) - left);
      pen.fillStyle = colourOf(event.label);
      // Each rhythm is a row of quiet ticks along the bottom, out of the way of findings.
      if (isOfRhythm(event)) pen.fillRect(left, height - 6 - 7 * rhythms.indexOf(event.mode), length, 6);
      else pen.fillRect(left, 0, length, 5);
      // Where events crowd, a name that has no room is left to the bar's colour.
      if (isOfRhythm(event) || left < writtenTo) continue;
      pen.fillStyle = "#fff";
      pen.strokeText(nameOf(event.label), left, 17);
      pen.fillText(nameOf(event.label), left, 17);
      writtenTo = left + pen.measureText(nameOf(event.label)).width + 6;
    }
  }
}
