// @ts-check
import { address, send } from "./api.js";
import { attempt, clock, facts, make, setOptions } from "./dom.js";
import { colourOf, LABELS, nameOf } from "./labels.js";
import { playButton } from "./player.js";

/** @typedef {import("./types.js").SoundEvent} SoundEvent */

/** Rows stand still this long after a key or a move of the pointer, so that a click meets the event that it was aimed at. */
const STILL_MS = 1500;

/** One event, with its clip and its label to confirm or correct. It is updated in place, so it keeps the keyboard's focus. */
class EventRow {
  /** @param {SoundEvent} event */
  constructor(event) {
    this.event = event;
    this.name = make("b");
    this.source = make("span");
    this.facts = make("small");
    this.play = playButton(address(`events/${event.id}/clip`), `the clip of ${clock(event.start)}`);
    this.choice = make("select", { ariaLabel: `What the sound of ${clock(event.start)} was` });
    this.choice.onchange = () => this.showVerdict();
    this.verdict = make("button", { className: "verdict", onclick: attempt(() => this.review()) });
    const what = make("div", { className: "what" }, this.name, " ", this.source);
    this.element = make("li", {}, this.play, what, this.facts, this.choice, this.verdict);
  }

  /**
   * @param {SoundEvent} event
   * @param {boolean} saved
   */
  show(event, saved) {
    this.event = event;
    const seconds = (Date.parse(event.end) - Date.parse(event.start)) / 1000;
    this.name.textContent = nameOf(event.label);
    this.source.textContent = event.source;
    this.facts.textContent = facts(
      clock(event.start),
      `${seconds.toFixed(1)}\u00a0s`,
      event.pitch_hz && `${event.pitch_hz}\u00a0Hz`,
      event.label === event.detected ? `${Math.round(100 * event.confidence)}%` : `heard as ${nameOf(event.detected)}`,
      !saved && "NOT SAVED",
    );
    this.element.className = !saved ? "unsaved" : event.reviewed ? "reviewed" : "";
    this.element.dataset.id = String(event.id);
    this.element.style.setProperty("--tone", colourOf(event.label));
    this.showClip(event.has_clip);
    const labels = new Set([...LABELS[event.mode], event.detected, event.label]);
    setOptions(this.choice, [...labels].map((label) => [label, nameOf(label)]));
    this.choice.value = event.label;
    this.choice.disabled = this.verdict.disabled = !saved;
    this.showVerdict();
  }

  /** @param {boolean} kept */
  showClip(kept) {
    this.play.disabled = !kept;
    this.play.title = kept ? "" : "No clip: speech was near, it is still being cut, or it has expired";
  }

  showVerdict() {
    const changed = this.choice.value !== this.event.label;
    this.verdict.textContent = changed ? "Correct" : this.event.reviewed ? "Checked" : "Confirm";
    this.verdict.ariaDisabled = String(!changed && this.event.reviewed);
    this.verdict.classList.toggle("primary", changed);
  }

  async review() {
    this.show(await send("PUT", `events/${this.event.id}/label`, { label: this.choice.value }), true);
  }
}

/** Events, the newest first. */
export class EventList {
  /**
   * @param {HTMLElement} element
   * @param {number} most
   */
  constructor(element, most = Infinity) {
    this.element = element;
    this.most = most;
    /** @type {EventRow[]} */
    this.rows = [];
    this.touchedMs = -Infinity;
    element.onpointermove = element.onkeydown = () => void (this.touchedMs = performance.now());
  }

  /** @param {number} id */
  find(id) {
    return this.rows.find((row) => row.event.id === id);
  }

  /**
   * Adds events, and updates those that are there.
   * @param {SoundEvent[]} events
   */
  add(events, saved = true) {
    for (const event of events.filter((each) => each.label !== "beat").slice(-this.most)) {
      (this.find(event.id) ?? this.insert(event)).show(event, saved);
    }
    const excess = this.rows.splice(this.most);
    for (const row of excess) {
      if (row.element.matches(":focus-within")) this.rows.push(row);
      else row.element.remove();
    }
  }

  /** Shows the rows that came while the user was aiming at another. */
  reveal() {
    if (performance.now() - this.touchedMs < STILL_MS) return void setTimeout(() => this.reveal(), STILL_MS / 5);
    for (const row of this.rows) row.element.hidden = false;
  }

  /** @param {SoundEvent} event */
  insert(event) {
    const row = new EventRow(event);
    const older = this.rows.findIndex((other) => Date.parse(other.event.start) <= Date.parse(event.start));
    if (older >= 0 && performance.now() - this.touchedMs < STILL_MS) {
      row.element.hidden = true;
      this.reveal();
    }
    this.element.insertBefore(row.element, this.rows[older]?.element ?? null);
    this.rows.splice(older < 0 ? this.rows.length : older, 0, row);
    return row;
  }

  clear() {
    this.rows = [];
    this.element.replaceChildren();
  }
}
