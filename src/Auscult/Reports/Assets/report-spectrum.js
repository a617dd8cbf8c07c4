// @ts-check
// Spectrograms as images, from excerpts of sound or from the coarse picture of a whole recording.

const SHADE_STOPS = [[9, 14, 30], [22, 38, 80], [30, 82, 134], [38, 140, 168], [110, 204, 190], [240, 252, 236]];
const SHADES = Array.from({ length: 256 }, (_, shade) => {
  const place = (shade / 256) * (SHADE_STOPS.length - 1);
  const [below, above] = [SHADE_STOPS[Math.floor(place)], SHADE_STOPS[Math.floor(place) + 1]];
  return [...below.map((value, i) => value + (above[i] - value) * (place % 1)), 255];
});

/** Height on the mel axis: 0 at 0 Hz, 1 at half the sample rate. @param {number} hertz */
function melShare(hertz) {
  return Math.log1p(hertz / 700) / Math.log1p(report.rate / 2 / 700);
}

/** @param {ArrayLike<number>} shades From 0 to 255, column by column, lowest row first. @param {number} rows */
function shadeImage(shades, rows) {
  const columns = shades.length / rows;
  const image = new ImageData(columns, rows);
  for (let i = 0; i < shades.length; i++) {
    image.data.set(SHADES[shades[i]], 4 * ((rows - 1 - (i % rows)) * columns + Math.floor(i / rows)));
  }
  const canvas = new OffscreenCanvas(columns, rows);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/** A Fourier transform in place, for one size, a power of two. @param {number} size */
function fourierOf(size) {
  const cosines = Float32Array.from({ length: size / 2 }, (_, i) => Math.cos((2 * Math.PI * i) / size));
  const sines = Float32Array.from({ length: size / 2 }, (_, i) => -Math.sin((2 * Math.PI * i) / size));
  const reversed = new Uint16Array(size);
  for (let i = 1; i < size; i++) {
    reversed[i] = (reversed[i >> 1] >> 1) | (i & 1 ? size >> 1 : 0);
  }
  const [re, im] = [new Float32Array(size), new Float32Array(size)];
  /** @param {Float32Array} frame @param {Float32Array} power */
  return (frame, power) => {
    im.fill(0);
    reversed.forEach((from, i) => (re[i] = frame[from]));
    for (let half = 1; half < size; half *= 2) {
      for (let first = 0; first < size; first += 2 * half) {
        for (let a = first, turn = 0; a < first + half; a++, turn += size / 2 / half) {
          const x = re[a + half] * cosines[turn] - im[a + half] * sines[turn];
          const y = re[a + half] * sines[turn] + im[a + half] * cosines[turn];
          re[a + half] = re[a] - x;
          im[a + half] = im[a] - y;
          re[a] += x;
          im[a] += y;
        }
      }
    }
    power.forEach((_, bin) => (power[bin] = re[bin] ** 2 + im[bin] ** 2));
  };
}

/**
 * Levels in dB for a stretch of an excerpt. The first difference lifts the high frequencies, where body sounds are faint.
 * @param {Excerpt} excerpt @param {Stretch} stretch @param {number} columns @param {number} rows
 */
function levelsOf(excerpt, stretch, columns, rows) {
  const size = 512;
  const secondsPerColumn = (stretch.end - stretch.start) / columns;
  // Zooming in trades pitch for time, so that single crackles come apart.
  const width = Math.round(report.rate * Math.min(0.05, Math.max(0.016, 8 * secondsPerColumn)));
  const hann = Float32Array.from({ length: width }, (_, i) => Math.sin((Math.PI * (i + 0.5)) / width) ** 2);
  const topMel = Math.log1p(report.rate / 2 / 700);
  const binHz = report.rate / size;
  const bins = Float32Array.from({ length: rows }, (_, row) => (700 * Math.expm1((topMel * (row + 0.5)) / rows)) / binHz);
  const [transform, frame, power] = [fourierOf(size), new Float32Array(size), new Float32Array(size / 2 + 1)];
  const levels = new Float32Array(columns * rows);
  const { samples } = excerpt;
  for (let column = 0; column < columns; column++) {
    const first = Math.round((stretch.start - excerpt.start + (column + 0.5) * secondsPerColumn) * report.rate - width / 2);
    for (let i = 0, at = first; i < width; i++, at++) {
      frame[i] = at > 0 && at < samples.length ? hann[i] * (samples[at] - 0.9 * samples[at - 1]) : 0;
    }
    transform(frame, power);
    bins.forEach((bin, row) => {
      const below = Math.floor(bin);
      levels[column * rows + row] = 10 * Math.log10(power[below] + (power[below + 1] - power[below]) * (bin - below) + 1e-30);
    });
  }
  return levels;
}

/** @param {Excerpt} excerpt @param {Stretch} stretch @param {number} columns */
function spectrogramImage(excerpt, stretch, columns) {
  const rows = 200;
  const levels = levelsOf(excerpt, stretch, columns, rows);
  const sorted = levels.filter((_, i) => i % 7 === 0).sort();
  const top = Math.max(-250, sorted[Math.floor(0.999 * sorted.length)]);
  const range = Math.min(65, Math.max(35, top - sorted[Math.floor(0.2 * sorted.length)]));
  return shadeImage(Uint8ClampedArray.from(levels.map((level) => 255 * (1 + (level - top) / range))), rows);
}
