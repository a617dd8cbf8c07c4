// @ts-check
import { capital } from "./dom.js";

/** @type {[import("./types.js").Mode, string][]} */
export const MODES = [["lung", "Lung sounds"], ["body", "Body sounds"], ["pulse", "Pulse"]];

/** What an event of each mode can be corrected to. */
export const LABELS = {
  lung: ["wheeze", "crackle", "normal", "cough", "speech", "poor_quality"],
  body: ["cough", "throat_clearing", "sniffle", "sneeze", "laugh", "deep_breath", "eating", "drinking", "speech", "background"],
  pulse: ["poor_quality"],
};

/** These stay apart for readers with the common kinds of colour blindness. */
const COLOURS = new Map([
  ["wheeze", "#f59a23"], ["crackle", "#e0527a"], ["cough", "#cc79a7"], ["throat_clearing", "#8f6fd8"], ["sniffle", "#56b4e9"],
  ["sneeze", "#d55e00"], ["laugh", "#e6b800"], ["deep_breath", "#009e73"], ["eating", "#b08a3e"], ["drinking", "#0072b2"],
  ["beat", "#e0527a"], ["speech", "#8795a3"], ["poor_quality", "#8795a3"], ["normal", "#8795a3"], ["background", "#8795a3"],
]);

/** @param {string} label */
export const colourOf = (label) => COLOURS.get(label) ?? "#3fb8af";

/** @param {string} label */
export const nameOf = (label) => capital(label.replaceAll("_", " "));

/**
 * Makes a sound that the user has taught a choice for corrections.
 * @param {string} label
 */
export function addBodyLabel(label) {
  if (!LABELS.body.includes(label)) LABELS.body.push(label);
}
