"""Writes the sounds that the stopped trainings heard, byte for byte: a second of each tone in noise, as 8-bit samples.

The .stopped files are checkpoints of Auscult 0.1.0, killed in 'train NAME.csv --recipe NAME.recipe.json --threads 1'.
"""
import math
import random
import wave
from pathlib import Path


def write(name: str, rate_hz: int, tones_hz: list[int]) -> None:
    path = Path(__file__).parent / name
    path.parent.mkdir(exist_ok=True)
    with wave.open(str(path), "wb") as sound:
        sound.setparams((1, 1, rate_hz, 0, "NONE", ""))
        sound.writeframes(bytes(
            int(128 + random.gauss(0, 6) + 12 * math.sin(2 * math.pi * hertz * i / rate_hz))
            for hertz in tones_hz for i in range(rate_hz)))


random.seed(1)
for person in range(4):
    write(f"lung/{person}.wav", 4000, [430, 0])
    write(f"body/{person}.wav", 8000, [300, 0])
write("talk/0.wav", 4000, [150])
