// @ts-check
// Runs on the audio thread, where a hidden tab is not slowed down, and hands on a twentieth of a second at a time.

/**
 * TypeScript's libraries do not describe a worklet's globals.
 * @type {{sampleRate: number, AudioWorkletProcessor: new () => {port: MessagePort},
 *   registerProcessor: (name: string, processor: unknown) => void}}
 */
const worklet = /** @type {any} */ (globalThis);

class Capture extends worklet.AudioWorkletProcessor {
  block = new Float32Array(Math.ceil(worklet.sampleRate / 20));
  filled = 0;

  /** @param {Float32Array[][]} inputs */
  process(inputs) {
    for (const sample of inputs[0][0] ?? []) {
      this.block[this.filled++] = sample;
      if (this.filled === this.block.length) {
        this.port.postMessage(this.block);
        this.filled = 0;
      }
    }
    return true;
  }
}

worklet.registerProcessor("capture", Capture);
export {};
