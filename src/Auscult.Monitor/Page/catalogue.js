// @ts-check
// The modes, labels and figures that the monitor knows. The page names none of its own.
import { capital } from "./dom.js";
import { readerOf } from "./requests.js";

/** @type {import("./types.js").Catalogue} */
export let catalogue =
  { modes: [], labels: [], charts: [], rates: [], places: { chest: [], room: [] }, teachable: "", taught: [] };

export const loadCatalogue = readerOf("catalogue", (/** @type {typeof catalogue} */ read) => (catalogue = read));

/** @param {string} name */
export const modeOf = (name) => catalogue.modes.find((mode) => mode.name === name);

/** @param {string} name */
const labelOf = (name) => catalogue.labels.find((label) => label.name === name);

/** @param {string} label */
export const colourOf = (label) => labelOf(label)?.colour ?? "#3fb8af";

/** @param {string} label */
export const nameOf = (label) => capital(labelOf(label)?.caption ?? label.replaceAll("_", " "));

/**
 * A rhythm, such as the pulse, is drawn as ticks and given as a rate, but not listed.
 * @param {string} label
 */
export const isRhythm = (label) => labelOf(label)?.kind === "rhythm";

/**
 * Whether an event is a rhythm's own, its poor quality included: a heart that is not heard must not crowd out findings.
 * @param {{label: string, mode: string}} event
 */
export const isOfRhythm = (event) => {
  const mode = modeOf(event.mode);
  const isBesideSounds = Boolean(mode?.audible && mode.labels.some(isRhythm));
  return isRhythm(event.label) || (isBesideSounds && event.label === "poor_quality");
};

/** Every sound that a model finds or that the user has taught. */
export const sounds = () => [...catalogue.labels.map((label) => label.name), ...catalogue.taught]
  .filter((label) => !isRhythm(label) && labelOf(label)?.kind !== "absence");

/**
 * What an event can be corrected to: its mode's own labels first.
 * @param {string} name
 */
export function correctionsOf(name) {
  const mode = modeOf(name);
  if (!mode?.audible) return ["poor_quality"];
  return [...mode.labels.filter((label) => !isRhythm(label)), mode.absence, ...sounds()];
}

/**
 * @param {Iterable<string>} labels
 * @returns {[string, string][]}
 */
export const labelOptions = (labels) => [...new Set(labels)].map((label) => [label, nameOf(label)]);
