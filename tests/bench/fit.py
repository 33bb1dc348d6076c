#!/usr/bin/python3
"""Measures how `spile fit` grows with the length of a curve, and with the density of its points.

Usage: tests/bench/fit.py [SPILE]. Times are CPU seconds. Exits 1 if a target is missed.
"""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

SPILE = sys.argv[1] if len(sys.argv) > 1 else Path(__file__).resolve().parents[2] / "build/bin/spile"
MOST_GROWTH = 13
MOST_MEGABYTES = 500


def fit(folder: Path, count: int, length: float, effort: str) -> tuple[int, float, float]:
    """Control points, CPU seconds and peak megabytes for a wave that never repeats, with 2 µm of noise."""
    x = np.linspace(0, length, count)
    y = 6 * np.sin(x / 9) + 2 * np.sin(x / 3.7) + np.random.default_rng(1).uniform(-0.002, 0.002, count)
    np.savetxt(folder / "wave.csv", np.column_stack([x, y]), fmt="%.6f", delimiter=",")
    words = [SPILE, "fit", folder / "wave.csv", "--tolerance", "0.01", "--effort", effort, "--json"]
    done = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", *words], capture_output=True, text=True, check=True)
    user, system, kilobytes = map(float, done.stderr.split()[-3:])
    return json.loads(done.stdout)["control_points"], user + system, kilobytes / 1024


def main() -> bool:
    met = True
    with tempfile.TemporaryDirectory() as scratch:
        for effort in "quick", "normal":
            base = fit(Path(scratch), 10_000, 2_000, effort)
            print(f"{effort}: 10,000 points give {base[0]} control points in {base[1]:.2f} s")
            for name, length in ("length", 20_000), ("density", 2_000):
                count, seconds, megabytes = fit(Path(scratch), 100_000, length, effort)
                print(f"  ten times the {name}: {count} in {seconds / base[1]:.1f} times the time, {megabytes:.0f} MB")
                met = met and seconds <= MOST_GROWTH * base[1] and megabytes <= MOST_MEGABYTES
    return met


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
