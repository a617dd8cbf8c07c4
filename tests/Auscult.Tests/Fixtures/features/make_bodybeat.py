"""Writes bodybeat.json: BodyBeat's features of a synthetic sound by numpy and scipy. Run it in this folder."""
import json
from typing import Any

import numpy as np
from scipy import fft, signal, stats

RATE, FRAME, STEP, MARGIN = 8000, 256, 4, 6
n = np.arange(31 * FRAME)
# ClassicalFeatureTests.cs makes the same sound.
noise = (n * n * 7919 + n * 104729) % 10007 / 10007 - 0.5
sound = (0.3 * np.sin(n * n * 6e-5) * (1.2 + np.sin(n * 0.0041)) + 0.2 * noise * (1.1 + np.cos(n * 0.0029))).astype(np.float32)
hertz = fft.rfftfreq(FRAME, 1 / RATE)
corners = 700 * (10 ** (np.linspace(0, 2595 * np.log10(1 + RATE / 2 / 700), 28) / 2595) - 1)
triangles = np.array([np.interp(hertz, corners[b:b + 3], [0, 1, 0]) for b in range(26)])
tops = RATE / 2 ** np.arange(8, 0, -1)

frames = []
previous = None
for x in sound.astype(float).reshape(-1, FRAME):
    power = signal.periodogram(x, RATE, "hann", detrend=False)[1] * RATE / FRAME
    share = power / power.sum()
    mean, variance, skewness, excess = stats.rv_discrete(values=(hertz, share)).stats(moments="mvsk")
    mel = np.log(triangles @ np.abs(fft.rfft(x * signal.get_window("hann", FRAME))) ** 2)
    frames.append([
        *np.log10(np.bincount(np.searchsorted(tops, hertz), power)), np.sqrt(power.sum()),
        np.count_nonzero(np.diff(x < 0)) / FRAME, mean, 0 if previous is None else np.linalg.norm(share - previous),
        variance, skewness, excess + 3, np.polyfit(hertz / 1000, share * len(share), 1)[0],
        *hertz[np.searchsorted(np.cumsum(share), [0.25, 0.5, 0.75, 0.9])], *fft.dct(mel, norm="ortho")[1:13],
    ])
    previous = share


def statistics(x: Any) -> list[Any]:
    times = np.arange(len(x)) * FRAME / RATE
    seconds = len(x) * FRAME / RATE
    peaks = signal.argrelmax(x)[0]
    return [
        x.mean(), np.sqrt(np.mean(x * x)), x.std(), stats.skew(x), stats.kurtosis(x, fisher=False), np.polyfit(times, x, 1)[0],
        np.count_nonzero(np.diff(x > x.mean())) / seconds, len(peaks) / seconds,
        np.diff(times[peaks]).mean() if len(peaks) > 1 else 0, x[peaks].mean() if len(peaks) else x.mean(),
        *np.percentile(x, [0, 25, 50, 75, 100]), stats.iqr(x),
    ]


windows = {
    step: [float(f"{value:.6g}") for series in np.array(frames[max(0, step * STEP - MARGIN):(step + 1) * STEP + MARGIN]).T
           for value in statistics(series)]
    for step in (0, 3, 7)
}
with open("bodybeat.json", "w") as out:
    out.write("{\n" + ",\n".join(f'"{step}": {json.dumps(values)}' for step, values in windows.items()) + "\n}\n")
