// @ts-check
// Answers come in any order. These keep an older one from undoing a newer.
import { get } from "./api.js";

/** Requests of which only the last counts. */
export class LastRequest {
  controller = new AbortController();

  /** Gives up the one before, so that the monitor stops working on it and its answer cannot come late. */
  begin() {
    this.abort();
    this.controller = new AbortController();
    return this.controller.signal;
  }

  abort() {
    this.controller.abort();
  }
}

/**
 * A function that reads a route and shows the answer, unless a later one has overtaken it. It gives up no request, since
 * changes may come faster than answers.
 * @template T
 * @param {string} route
 * @param {(body: T) => void} show
 */
export function readerOf(route, show) {
  let asked = 0;
  let shown = 0;
  return async () => {
    const turn = ++asked;
    const body = await get(route);
    if (turn < shown) return;
    shown = turn;
    show(body);
  };
}
