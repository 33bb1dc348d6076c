#!/usr/bin/python3
"""Times spline fields beside SciPy's ndimage, and how time and memory grow with the samples.

Times are CPU seconds, the least of five runs. Exits 1 if a target is missed.
"""
import os
import subprocess
import sys
import time
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # idle threads would spin, and count against the peer
import numpy as np
from scipy import ndimage

TIMER = Path(__file__).resolve().parents[2] / "build/bin/field_timer"


def ours(levels):
    """Seconds to interpolate, to fit from a table and to evaluate; the largest error; peak megabytes."""
    done = subprocess.run(["/usr/bin/time", "-f", "%M", TIMER, str(levels)], capture_output=True, text=True, check=True)
    return *map(float, done.stdout.split()), float(done.stderr.split()[-1]) / 1024


def least_seconds(work):
    times = []
    for _ in range(5):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def main():
    x, y, z = np.ogrid[:100, :100, :100]
    values = np.sin(x / 9) * np.cos(y / 13) * np.sin(z / 17)
    places = np.random.default_rng(1).uniform(0, 99, (3, 10**6))
    coefficients = ndimage.spline_filter(values, 3)
    filtering = least_seconds(lambda: ndimage.spline_filter(values, 3))
    mapping = least_seconds(lambda: ndimage.map_coordinates(coefficients, places, order=3, prefilter=False))
    interpolating, fitting, evaluating, error, megabytes = ours(100)
    _, more_fitting, _, _, more_megabytes = ours(159)
    print(f"interpolate 100^3: {interpolating:.4f} s, spline_filter {filtering:.4f} s")
    print(f"evaluate a million: {evaluating:.4f} s, map_coordinates {mapping:.4f} s; largest error {error:.1e}")
    print(f"fit from a table, cross-validated: {fitting:.4f} s; with 4 times the samples, "
          f"{more_fitting / fitting:.1f} times the time and {more_megabytes / megabytes:.1f} times the memory")
    linear = more_fitting < 6 * fitting and more_megabytes < 5 * megabytes
    return 0 if interpolating <= filtering and 2 * evaluating <= mapping and error < 1e-4 and linear else 1


if __name__ == "__main__":
    sys.exit(main())
