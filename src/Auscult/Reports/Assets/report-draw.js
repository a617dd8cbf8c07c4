// @ts-check
// Waveforms, spectrograms and axes on the page's canvases.

/** A colour of the present theme. @param {string} name */
function themeColour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/** Clears a canvas and matches it to its size on the screen. @param {HTMLElement} element */
function freshContext(element) {
  const canvas = /** @type {HTMLCanvasElement} */ (element);
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  return { pen, width, height };
}

/** Where a time falls in a view, from 0 to 1. @param {Stretch} view @param {number} seconds */
function shareOf(view, seconds) {
  return (seconds - view.start) / (view.end - view.start);
}

/** @param {HTMLElement} element @param {Stretch} view @param {Stretch} stretch */
function placeOver(element, view, stretch) {
  const [left, right] = [Math.max(0, shareOf(view, stretch.start)), Math.min(1, shareOf(view, stretch.end))];
  element.style.left = `${100 * left}%`;
  element.style.width = `${100 * (right - left)}%`;
}

/** The parts of excerpts that lie in a view. @param {Excerpt[]} excerpts @param {Stretch} view */
function partsIn(excerpts, view) {
  return excerpts
    .map((excerpt) => ({ excerpt, start: Math.max(view.start, excerpt.start), end: Math.min(view.end, excerpt.end) }))
    .filter((part) => part.end - part.start > 2 / report.rate);
}

/** @param {Excerpt} excerpt @param {Stretch} stretch */
function samplesIn(excerpt, stretch) {
  const index = (/** @type {number} */ seconds) => Math.max(0, Math.round((seconds - excerpt.start) * report.rate));
  return excerpt.samples.subarray(index(stretch.start), index(stretch.end));
}

/** The coarse picture, unless it is too coarse for the view to mean anything. @param {Shown} shown @param {Stretch} view */
function pictureFor({ picture, file }, view) {
  return picture && (picture.columns * (view.end - view.start)) / file.duration >= Math.min(8, picture.columns) ? picture : null;
}

/** @param {HTMLElement} canvas @param {Shown} shown @param {Stretch} view @param {Excerpt[]} excerpts */
function drawWave(canvas, shown, view, excerpts) {
  const { pen, width, height } = freshContext(canvas);
  const parts = partsIn(excerpts, view).map((part) => ({ ...part, samples: samplesIn(part.excerpt, part) }));
  const picture = pictureFor(shown, view);
  pen.fillStyle = pen.strokeStyle = themeColour("wave");
  pen.lineJoin = "round";
  pen.globalAlpha = excerpts === shown.excerpts ? 0.35 : 0.8;
  picture?.peaks.forEach((peak, column, peaks) => {
    const [left, right] = [column, column + 1].map((edge) => width * shareOf(view, (edge / peaks.length) * shown.file.duration));
    const half = Math.max(0.5, (peak / 255) * (height / 2 - 2));
    pen.fillRect(Math.round(left), height / 2 - half, Math.round(right) - Math.round(left), 2 * half);
  });
  pen.globalAlpha = 1;
  let [low, high] = [Infinity, -Infinity];
  parts.forEach((part) => part.samples.forEach((sample) => ([low, high] = [Math.min(low, sample), Math.max(high, sample)])));
  if (report.audible) {
    high = Math.max(high, -low);
    low = -high;
  }
  for (const { start, end, samples } of parts) {
    const [left, right] = [width * shareOf(view, start), width * shareOf(view, end)];
    const y = (/** @type {number} */ sample) => 4 + (height - 8) * (high > low ? (high - sample) / (high - low) : 0.5);
    const stride = Math.max(1, Math.floor(samples.length / (right - left) / 2));
    pen.clearRect(left, 0, right - left, height);
    pen.lineWidth = report.audible ? 0.9 : 1.6;
    pen.beginPath();
    for (let i = 0; i < samples.length; i += stride) {
      const [x, group] = [left + ((right - left) * i) / samples.length, samples.subarray(i, i + stride)];
      pen.lineTo(x, y(Math.min(...group)));
      pen.lineTo(x, y(Math.max(...group)));
    }
    pen.stroke();
  }
}

/** @param {HTMLElement} canvas @param {Shown} shown @param {Stretch} view @param {Excerpt[]} excerpts */
function drawSpectrogram(canvas, shown, view, excerpts) {
  const { pen, width, height } = freshContext(canvas);
  /** @param {OffscreenCanvas} image @param {Stretch} stretch */
  const paint = (image, { start, end }) =>
    pen.drawImage(image, width * shareOf(view, start), 0, width * (shareOf(view, end) - shareOf(view, start)), height);
  const picture = pictureFor(shown, view);
  if (picture && picture.rows > 0) {
    paint(shadeImage(picture.shades, picture.rows), { start: 0, end: shown.file.duration });
  }
  for (const part of width > 0 ? partsIn(excerpts, view) : []) {
    const columns = Math.ceil(width * (shareOf(view, part.end) - shareOf(view, part.start)));
    paint(spectrogramImage(part.excerpt, part, columns), part);
  }
}

/** @param {HTMLElement} axis @param {PackedFile} file @param {Stretch} view */
function drawTimeAxis(axis, file, view) {
  const least = ((view.end - view.start) * (file.clock === undefined ? 80 : 110)) / Math.max(1, axis.clientWidth);
  const steps = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200];
  const step = steps.find((seconds) => seconds >= least) ?? 86400 * Math.ceil(least / 86400);
  const offset = (clockMs(file, view.start) / 1000 - view.start) % 86400;
  // A label stands to the right of its tick, so one too near the end would be cut off.
  const last = view.end - 0.7 * least;
  axis.replaceChildren();
  for (let count = Math.ceil((view.start + offset) / step); count * step - offset <= last; count++) {
    const seconds = count * step - offset;
    const text = timeText(file, seconds, Math.max(0, Math.ceil(-Math.log10(step))));
    const tick = make("span", "", file.clock && step >= 60 ? text.slice(0, -":00".length) : text);
    tick.style.left = `${100 * shareOf(view, seconds)}%`;
    axis.append(tick);
  }
}

/** @param {HTMLElement} axis */
function drawFrequencyAxis(axis) {
  for (const hertz of report.rate > 4000 ? [250, 500, 1000, 2000, 3000] : [100, 250, 500, 1000, 1500]) {
    const tick = make("span", "", `${hertz} Hz`);
    tick.style.bottom = `${100 * melShare(hertz)}%`;
    axis.append(tick);
  }
}
