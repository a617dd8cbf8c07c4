"""Writes link-v1.bin from docs/protocol.md alone, with Python's CRC and audio codecs (3.12 or older).

link-v1-audio.raw holds a sweep as 16-bit samples three times: as made, after mu-law and after ADPCM.
"""
import audioop
import math
import struct
import zlib
from pathlib import Path


def packet(kind: int, counter: int, position: int, rest: bytes) -> bytes:
    content = struct.pack("<BBI", 1, kind, counter) + position.to_bytes(6, "little") + rest
    content += struct.pack("<I", zlib.crc32(content))
    return b"\0" + b"".join(bytes([len(run) + 1]) + run for run in content.split(b"\0")) + b"\0"


def main() -> None:
    # Multiples of 4, because audioop drops two bits before it takes the magnitude.
    sweep = struct.pack("<200h", *(4 * round(8191 * (i / 199) ** 3 * math.sin(i * i / 90)) for i in range(200)))
    mu_law = audioop.lin2ulaw(sweep, 2)
    adpcm = audioop.lin2adpcm(sweep, 2, None)[0]
    low_first = bytes(code >> 4 | code << 4 & 255 for code in adpcm)
    here = Path(__file__).parent
    (here / "link-v1.bin").write_bytes(b"".join([
        packet(1, 0, 0, struct.pack("<HH", 8000, 16384) + b"lung"),
        packet(2, 1, 5_000_000_000, struct.pack("<IBH", 750, 204, 412) + b"wheeze"),
        packet(3, 2, 40, struct.pack("<3h", 0, -256, -2560)),
        packet(4, 3, 1024, struct.pack("<4HhB", 8000, 77, 3, 0, 512, 4) + bytes([0, 64, 192])),
        packet(5, 4, 2048, struct.pack("<H", 8000) + mu_law),
        packet(6, 5, 2248, struct.pack("<HHhB", 8000, 200, 0, 0) + low_first),
    ]))
    (here / "link-v1-audio.raw").write_bytes(sweep + audioop.ulaw2lin(mu_law, 2) + audioop.adpcm2lin(adpcm, 2, None)[0])


if __name__ == "__main__":
    main()
