"""Writes scipy.json: scipy's answers for the filters, log-mel and MFCC. Run it in this folder."""
import json

import numpy as np
from numpy.typing import NDArray
from scipy import fft, signal

RATE_HZ = 8000


def log_mel(samples: NDArray[np.float64], window: int, hop: int, size: int, bands: int) -> NDArray[np.float64]:
    count = -(-len(samples) // hop)
    padded = np.pad(samples, ((window - hop) // 2, window), mode="reflect")
    frames = np.lib.stride_tricks.sliding_window_view(padded, window)[::hop][:count]
    power = np.abs(fft.rfft(frames * signal.get_window("hann", window), size)) ** 2
    low, high = 2595 * np.log10(1 + np.array([50, 3600]) / 700)
    edges = 700 * (10 ** (np.linspace(low, high, bands + 2) / 2595) - 1)
    bank = np.array([np.interp(fft.rfftfreq(size, 1 / RATE_HZ), edges[b:b + 3], [0, 1, 0]) for b in range(bands)])
    return np.asarray(np.log(power @ bank.T + 1e-16))


def main() -> None:
    time_s = np.arange(2500) / RATE_HZ
    samples = np.round(0.3 * signal.chirp(time_s, 100, time_s[-1], 3000) + 0.02 * np.random.default_rng(1).normal(size=2500), 4)
    answers = {
        "samples": samples,
        "logmel_512_128": log_mel(samples, 512, 128, 512, 24),
        "logmel_200_80": log_mel(samples, 200, 80, 256, 24),
        "mfcc_512_128": fft.dct(log_mel(samples, 512, 128, 512, 24), norm="ortho")[:, :13],
        "lowpass": signal.sosfilt(signal.butter(5, 700, fs=RATE_HZ, output="sos"), samples[:200]),
        "highpass": signal.sosfilt(signal.butter(4, 150, "highpass", fs=RATE_HZ, output="sos"), samples[:200]),
        "bandpass": signal.sosfilt(signal.butter(3, [100, 900], "bandpass", fs=RATE_HZ, output="sos"), samples[:200]),
    }
    with open("scipy.json", "w", encoding="utf-8") as file:
        json.dump({name: np.round(values, 6).ravel().tolist() for name, values in answers.items()}, file, separators=(",", ":"))


main()
