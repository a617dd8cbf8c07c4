"""Prints the least seconds that scipy takes for the log-mel benchmark: float32, frames in batches, a sparse mel matrix."""
import time

import numpy as np
from numpy.typing import NDArray
from scipy import fft, signal, sparse

RATE_HZ, WINDOW, HOP, BANDS = 8000, 512, 128, 40


def seconds_for(samples: NDArray[np.float32], batch: int) -> float:
    low, high = 2595 * np.log10(1 + np.array([50, 3600]) / 700)
    edges = 700 * (10 ** (np.linspace(low, high, BANDS + 2) / 2595) - 1)
    triangles = [np.interp(fft.rfftfreq(WINDOW, 1 / RATE_HZ), edges[b:b + 3], [0, 1, 0]) for b in range(BANDS)]
    bank = sparse.csr_matrix(np.array(triangles, np.float32))
    window = signal.get_window("hann", WINDOW).astype(np.float32)
    frames = np.lib.stride_tricks.sliding_window_view(samples, WINDOW)[::HOP]
    began = time.perf_counter()
    for first in range(0, len(frames), batch):
        spectrum = fft.rfft(frames[first:first + batch] * window, workers=1)
        np.log(bank @ (spectrum.real ** 2 + spectrum.imag ** 2).T + np.float32(1e-16))
    return time.perf_counter() - began


hour = np.random.default_rng(1).standard_normal(3600 * RATE_HZ, np.float32)
print(min(seconds_for(hour, batch) for batch in (64, 128, 256, 1024) for _ in range(2)))
