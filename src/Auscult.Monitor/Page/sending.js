// @ts-check

/** The codes with which a sender's socket closes. */
export const STOPPED = 1000;
export const LOST = 4000;
export const REFUSED = 1008;

/** Keeps the screen on for one sender. A browser lets go of the lock whenever the page is hidden. */
export class ScreenLock {
  /** @type {WakeLockSentinel | null} */
  #lock = null;

  hold() {
    if (document.hidden || (this.#lock && !this.#lock.released)) return;
    navigator.wakeLock?.request("screen").then((lock) => (this.#lock = lock), () => {});
  }

  release() {
    this.#lock?.release();
  }
}
