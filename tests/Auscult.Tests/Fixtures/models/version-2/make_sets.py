"""Writes the toy sets on which the tiny models here were trained, into the current folder: tones, thumps and hiss in noise.

Each model is 'auscult train TASK.csv --recipe NAME.recipe.json' by Auscult 0.2.0, but for lung.model, which had another set.
wheezy.wav is toy/lung1.wav. NAME.said.csv is what 'auscult analyze --probabilities' gave for checkpoints/body/0.wav.
"""
import math
import random
import wave
from collections.abc import Callable
from pathlib import Path

Span = tuple[float, float, str]
TONES_HZ = {"wheeze": 430, "missed": 430, "cough": 300, "laugh": 700, "s1": 60, "s2": 110}
HISS = {"inhale": 3, "exhale": 1.5}


def write(path: Path, rate_hz: int, spans: list[Span]) -> None:
    loudness = random.uniform(3, 14) / (2 if spans[0][2] == "missed" else 1)
    samples = [random.gauss(0, 6) for _ in range(round(spans[-1][1] * rate_hz))]
    for start, end, label in spans:
        for i in range(round(start * rate_hz), round(end * rate_hz)):
            tone = math.sin(2 * math.pi * TONES_HZ.get(label, 0) * i / rate_hz)
            samples[i] = samples[i] * HISS.get(label, 1) + loudness * tone
    path.parent.mkdir(exist_ok=True)
    with wave.open(str(path), "wb") as sound:
        sound.setparams((1, 1, rate_hz, 0, "NONE", ""))
        sound.writeframes(bytes(min(255, max(0, round(128 + sample))) for sample in samples))


def write_set(task: str, rate_hz: int, people: int, spans_of: Callable[[int], list[Span]]) -> None:
    rows = ["file,subject,start_s,end_s,label"]
    for person in range(people):
        name = f"toy/{task}{person}.wav"
        write(Path(name), rate_hz, spans_of(person))
        rows += [f"{name},p{person},{start:g},{end:g},{label}" for start, end, label in spans_of(person)]
    Path(f"{task}.csv").write_text("\n".join(rows).replace("missed", "normal") + "\n")


def cycles(count: int, seconds: float, parts: list[Span]) -> list[Span]:
    return [(n * seconds + start, n * seconds + end, label) for n in range(count) for start, end, label in parts]


random.seed(3)
# Some wheezes are labelled normal, since a calibration needs wrong events too.
FIRST_BREATHS = ["normal", "wheeze", "missed", "wheeze", "normal"]
write_set("lung", 4000, 160, lambda person: cycles(2, 4, [(0, 2, FIRST_BREATHS[person % 5]), (2, 4, "normal")]))
write_set("body", 8000, 40, lambda person: cycles(2, 3, [(0, 1, ["cough", "laugh"][person % 2]), (1, 3, "background")]))
write_set("breath", 4000, 12, lambda person: cycles(5, 3.5 + 0.1 * person, [(0, 1.2, "inhale"), (1.4, 3, "exhale")]))
write_set("heart", 4000, 12, lambda person: cycles(10, 0.7 + 0.03 * person, [(0, 0.1, "s1"), (0.3, 0.38, "s2")]))
