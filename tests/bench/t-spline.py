#!/usr/bin/python3
"""Counts the control points of tensor-product and T-spline fits to faces with one small feature.

Exits 1 unless the geometric mean of their ratios is under a half.
"""
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SPILE = Path(__file__).resolve().parents[2] / "build/bin/spile"
WAVE = "2*sin(40*t/7)*cos(40*s/9)"

# The face, the feature as a formula of the distance R from its place, the samples a side, and the tolerance.
CASES = [
    ("twisted plane", "2*t*s", "exp(-R/0.6)", (13, 27), 161, 0.002),
    ("twisted plane", "2*t*s", "exp(-R/0.6)", (13, 27), 161, 0.01),
    ("plane", "0", "exp(-(R/0.6)^2)", (13, 27), 161, 0.005),
    ("plane", "0", "max(0, 1-R/1.5)", (13, 27), 161, 0.01),
    ("wave", WAVE, "exp(-R/0.6)", (13, 27), 121, 0.005),
    ("wave", WAVE, "-exp(-(R^2))", (22.3, 9.1), 81, 0.005),
    ("wave", WAVE, "-exp(-(R^2))", (20, 20), 81, 0.005),
    ("dome", "16*(t^2+s^2)/3", "-0.5*exp(-(R/1.1)^2)", (22.3, 9.1), 101, 0.002),
]


def spile(*words: object) -> dict:
    return json.loads(subprocess.run([SPILE, *map(str, words), "--json"], capture_output=True, check=True).stdout)


def main() -> int:
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        points = Path(folder) / "face.csv"
        for name, face, feature, (x, y), side, tolerance in CASES:
            height = feature.replace("R", f"sqrt((40*t-{x})^2+(40*s-{y})^2)")
            spile("formula", "--x", "40*t", "--y", "40*s", "--z", f"{face}+({height})", "--t-count", side,
                  "--s-count", side, "-o", points)
            tensor = spile("fit-surface", points, "--tolerance", tolerance)["control_points"]
            start = time.perf_counter()
            local = spile("fit-surface", points, "--tolerance", tolerance, "--t-spline")["control_points"]
            ratios.append(local / tensor)
            print(f"{feature} at {x}, {y} on a {name}, within {tolerance}: {tensor} and {local} control points, "
                  f"ratio {ratios[-1]:.2f}, in {time.perf_counter() - start:.1f} s")
    print(f"geometric mean {statistics.geometric_mean(ratios):.2f}")
    return 0 if statistics.geometric_mean(ratios) < 0.5 else 1


if __name__ == "__main__":
    sys.exit(main())
