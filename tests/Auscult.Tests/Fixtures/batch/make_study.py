"""Writes the study that the batch folders here are of: three pulses of 12 s at 60, 75 and 90 a minute, and an empty file.

Each folder is 'auscult batch study --mode pulse --out FOLDER', run here: version-1 by Auscult 0.1.0, version-1-shard by
the same with --shard 1/3, and version-2 by 0.2.0.
"""
import math
import struct
import wave
from pathlib import Path

RATE_HZ = 100
STUDY = Path(__file__).parent / "study"

for name, per_minute in [("p1/2024-03-01_2200.wav", 60), ("p1/2024-03-02_2200.wav", 75), ("p2/2024-03-01_2300.wav", 90)]:
    (STUDY / name).parent.mkdir(parents=True, exist_ok=True)
    phases = [(i / RATE_HZ * per_minute / 60 + 0.6) % 1 for i in range(12 * RATE_HZ)]
    pulse = [math.exp(-((phase - 0.2) / 0.08) ** 2) + 0.35 * math.exp(-((phase - 0.5) / 0.12) ** 2) for phase in phases]
    with wave.open(str(STUDY / name), "wb") as sound:
        sound.setparams((1, 2, RATE_HZ, 0, "NONE", ""))
        sound.writeframes(b"".join(struct.pack("<h", round(20000 * value)) for value in pulse))
(STUDY / "p2/empty.wav").write_bytes(b"")
