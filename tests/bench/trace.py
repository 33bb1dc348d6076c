#!/usr/bin/python3
"""Traces one drawing at 1000 and at 4000 pixels a side, and sets the solids' volumes beside the exact one.

Times are of whole processes, the least of three runs. Exits 1 if the larger costs over 20 times the smaller, or a
volume is over 0.5% out.
"""
import json
import struct
import subprocess
import sys
import tempfile
import time
import zlib
from pathlib import Path

import numpy as np

SPILE = Path(__file__).resolve().parents[2] / "build/bin/spile"
HOLES = [(30, 35, 12), (70, 35, 12), (50, 68, 9)]  # mm, in a disc of radius 45


def write_drawing(file, side):
    pixel = 100 / side
    y, x = (np.ogrid[:side, :side][k] * pixel + pixel / 2 for k in range(2))
    inside = 45 - np.hypot(x - 50, y - 50)
    for hole_x, hole_y, radius in HOLES:
        inside = np.minimum(inside, np.hypot(x - hole_x, y - hole_y) - radius)
    rows = np.pad(np.round(255 * np.clip(0.5 - inside / pixel, 0, 1)).astype(np.uint8), ((0, 0), (1, 0)))
    chunks = [(b"IHDR", struct.pack(">IIB4x", side, side, 8)), (b"IDAT", zlib.compress(rows.tobytes())), (b"IEND", b"")]
    file.write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body)) for name, body in chunks))


def measure(folder, side):
    write_drawing(folder / "drawing.png", side)
    times = []
    for _ in range(3):
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%M", SPILE, "trace", folder / "drawing.png", "--pixel-size",
                               str(100 / side), "--height", "1", "-o", folder / "drawing.stl", "--json"],
                              capture_output=True, text=True, check=True)
        times.append(time.perf_counter() - start)
    figures = json.loads(done.stdout)
    error = figures["volume"] / (np.pi * (45**2 - sum(radius**2 for *_, radius in HOLES))) - 1
    print(f"{side} px: {min(times):.3f} s, {int(done.stderr.split()[-1]) / 1024:.0f} MB, "
          f"{figures['control_points']} control points, volume {error:+.4%}")
    return min(times), abs(error)


def main():
    with tempfile.TemporaryDirectory() as folder:
        (small, small_error), (large, large_error) = (measure(Path(folder), side) for side in (1000, 4000))
    print(f"16 times the pixels take {large / small:.1f} times as long")
    return 0 if large <= 20 * small and max(small_error, large_error) < 0.005 else 1


if __name__ == "__main__":
    sys.exit(main())
