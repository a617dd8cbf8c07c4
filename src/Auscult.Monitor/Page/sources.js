// @ts-check
import { send } from "./api.js";
import { attempt, byId, capital, clock, facts, make, setOptions, setText } from "./dom.js";
import { MODES } from "./labels.js";
import { Scope } from "./scope.js";

/** @typedef {import("./types.js").Source} Source */

const QUALITY = { good: "Good signal", flat: "Flat signal", clipping: "Clipping", poor: "Poor signal" };

/** @param {Source} source */
function explain(source) {
  const since = source.last_heard ? ` since ${clock(source.last_heard)}` : "";
  switch (source.state) {
    case "live": return source.quality === "flat" ? "Every sample is the same. Is the microphone muted or unplugged?" : "";
    case "waiting": return source.kind === "browser" ? "Press “Start listening” below." : "Waiting for the first samples.";
    case "gap": return `Gap${since}: ${source.detail}.`;
    case "stopped": return `Switched off${since}.`;
    case "ended": return `The ${source.kind} has ended. Its events stay in the journal.`;
    case "failed": return `It cannot be read: ${source.detail}.`;
  }
}

class SourceCard {
  /** @param {string} name */
  constructor(name) {
    this.scope = new Scope();
    this.state = make("span", { className: "state", role: "status" });
    this.mode = make("select", { ariaLabel: `What ${name} listens for` });
    this.cover = make("p");
    this.level = make("meter", { min: -80, max: 0, high: -3, optimum: -30, ariaLabel: "Level" });
    this.figure = make("b");
    this.notes = make("span");
    this.shownMode = "";
    setOptions(this.mode, MODES);
    this.mode.onchange = attempt(() =>
      send("PUT", "mode", { source: name, mode: this.mode.value }).finally(() => (this.shownMode = "")));
    this.element = make(
      "section",
      { className: "card source", ariaLabel: name },
      make("div", { className: "source-head" }, make("h2", {}, name), this.state, this.mode),
      make("div", { className: "scope" }, this.scope.canvas, this.cover),
      make("div", { className: "source-foot" }, this.level, this.figure, this.notes),
    );
  }

  /**
   * @param {Source} source
   * @param {boolean} personalModel
   */
  show(source, personalModel) {
    this.element.dataset.state = source.state;
    this.element.dataset.quality = source.quality ?? "";
    setText(this.state, source.quality ? QUALITY[source.quality] : capital(source.state));
    setText(this.cover, explain(source));
    this.cover.hidden = !this.cover.textContent;
    if (this.shownMode !== source.mode) this.mode.value = this.shownMode = source.mode;
    this.level.hidden = source.level_db === null;
    this.level.value = source.level_db ?? this.level.min;
    const level = source.level_db === null ? "" : `${source.level_db.toFixed(0)} dBFS`;
    setText(this.figure, source.pulse_per_minute ? `${source.pulse_per_minute} beats a minute` : level);
    setText(this.notes, facts(
      capital(source.kind),
      personalModel && source.mode === "body" && "your model",
      source.lost_packets > 0 && `${source.lost_packets} packets lost`,
    ));
  }
}

/** @type {Map<string, SourceCard>} */
const cards = new Map();

/** @param {import("./types.js").Status} status */
export function showSources(status) {
  for (const source of status.sources) {
    const card = cards.get(source.name) ?? new SourceCard(source.name);
    if (!cards.has(source.name)) byId("sources", HTMLElement).append(card.element);
    cards.set(source.name, card);
    card.show(source, status.personal_model);
  }
  for (const [name, card] of cards) {
    if (status.sources.some((source) => source.name === name)) continue;
    card.element.remove();
    cards.delete(name);
  }
}

/** @param {string} name */
export const scopeOf = (name) => cards.get(name)?.scope;
