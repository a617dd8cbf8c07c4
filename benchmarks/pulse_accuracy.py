#!/usr/bin/env python3
"""Measures the figures of docs/pulse.md through the command, with scipy and ../shared/score.py as the judges.

    python3 benchmarks/pulse_accuracy.py [COMMAND...]      (the default command is auscult)
"""
import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Callable

import numpy as np
from scipy import signal  # type: ignore

SHARED = Path(__file__).resolve().parents[2] / "shared"
PULSE = SHARED / "data" / "pulse"
RATE_HZ = 125
COMMAND = sys.argv[1:] or ["auscult"]
Wave = Any


def auscult(*args: object) -> str:
    return subprocess.run([*COMMAND, *map(str, args)], check=True, capture_output=True, text=True).stdout


def save(path: Path, wave: Wave, rate_hz: float = RATE_HZ) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    rows = np.column_stack([np.arange(len(wave)) / rate_hz, wave])
    np.savetxt(path, rows, fmt=["%.4f", "%.9g"], delimiter=",", header="time_s,pulse", comments="")
    return path


def load(path: Path) -> Wave:
    return np.loadtxt(path, delimiter=",", skiprows=1)[:, 1]


def corrected(work: Path, wave: Wave, method: str) -> Wave:
    auscult("correct", save(work / "in.csv", wave), "--calibration", work / f"{method}.json", "--out", work / "out.csv")
    return load(work / "out.csv")


def microphone(wave: Wave) -> Wave:
    return signal.lfilter(*signal.bilinear([1, 0], [1, 2 * np.pi * 1.097], RATE_HZ), wave - wave[0])


def band(wave: Wave) -> Wave:
    return signal.sosfiltfilt(signal.butter(2, [0.5, 8], "band", fs=RATE_HZ, output="sos"), wave)


def correction(work: Path, waves: dict[str, Wave]) -> None:
    time = np.arange(60 * RATE_HZ) / RATE_HZ
    middle = slice(20 * RATE_HZ, 40 * RATE_HZ)
    for method in ("none", "polynomial", "inverse"):
        def apply(wave: Wave) -> Wave:
            return wave if method == "none" else corrected(work, wave, method)

        fitted = ["--method", method, "--out", work / f"{method}.json"] if method != "none" else []
        table = json.loads(auscult("calibrate", "electret", "--format", "json", *fitted))
        sines = [row["amplitude"] * np.sin(2 * np.pi * row["frequency_hz"] * time) for row in table]
        tones = np.array([apply(wave)[middle].std() for wave in sines])
        shape = [np.corrcoef(band(wave), band(apply(microphone(wave))))[0, 1] for wave in waves.values()]
        print(f"{method:12} tones within {abs(tones / tones.mean() - 1).max():.2%}, "
              f"correlation median {np.median(shape):.4f}, worst {min(shape):.4f}", flush=True)


def beats(work: Path, waves: dict[str, Wave], labels: list[list[str]]) -> None:
    random = np.random.default_rng(1)
    cases: list[tuple[str, Callable[[Wave], Wave], int, list[str]]] = [
        ("as recorded", lambda wave: wave, RATE_HZ, []),
        ("inverted, offset", lambda wave: 1e6 - 1000 * wave, RATE_HZ, []),
        ("25 Hz", lambda wave: wave[::5], 25, []),
        ("noise at -10 dB", lambda wave: wave + 0.316 * band(wave).std() * random.standard_normal(len(wave)), RATE_HZ, []),
        ("microphone", microphone, RATE_HZ, []),
        ("microphone, calibrated", microphone, RATE_HZ, ["--calibration", "electret"]),
    ]
    subjects = sorted({row[1] for row in labels[1:]})
    for name, change, rate_hz, flags in cases:
        for file, wave in waves.items():
            save(work / "pulse" / file, change(wave), rate_hz)
        events = list(csv.reader(auscult("analyze", work / "pulse", "--mode", "pulse", "--format", "csv", *flags).splitlines()))
        for group, chosen in (("tuning", subjects[::2]), ("held out", subjects[1::2]), ("all", subjects)):
            rows = [row for row in labels[1:] if row[1] in chosen]
            files = tuple({row[0] for row in rows})
            found = [e for e in events if e[0].endswith(files)]
            for table, lines in (("labels", [labels[0], *rows]), ("events", [events[0], *found])):
                (work / f"{table}.csv").write_text("".join(",".join(line) + "\n" for line in lines))
            tables = [str(work / "labels.csv"), str(work / "events.csv")]
            judge = [sys.executable, str(SHARED / "score.py"), "pulse", *tables, "--json"]
            score = json.loads(subprocess.check_output(judge))["beats"]
            print(f"{name:24} {group:9} {score['files']} files: F1 median {score['median_f1']:.4f}, "
                  f"mean {score['mean_f1']:.4f}, worst {score['worst_f1']:.3f}", flush=True)


def main() -> None:
    labels = list(csv.reader((PULSE / "labels.csv").read_text().splitlines()))
    waves = {file: load(PULSE / file) for file in sorted({row[0] for row in labels[1:]})}
    with tempfile.TemporaryDirectory() as folder:
        beats(Path(folder), waves, labels)
        correction(Path(folder), waves)


if __name__ == "__main__":
    main()
