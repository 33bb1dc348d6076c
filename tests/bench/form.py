#!/usr/bin/python3
"""Times `spile form` on a million-point grid beside NumPy and SciPy, and measures the contact solver's errors.

Usage: tests/bench/form.py [SPILE]. Times are CPU seconds, the least of five runs. Exits 1 if a target is missed.
"""
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # idle threads would spin, and count against the peer
import numpy as np
from scipy.interpolate import RectBivariateSpline

SPILE = sys.argv[1] if len(sys.argv) > 1 else Path(__file__).resolve().parents[2] / "build/bin/spile"
STEEL = 210000 / (2 * (1 - 0.3**2))


def write_grid(file, xs, ys, height, decimals=12):
    x, y = (values.ravel() for values in np.meshgrid(xs, ys, indexing="ij"))
    np.savetxt(file, np.column_stack([x, y, height(x, y)]), fmt=f"%.{decimals}f", delimiter=",")


def spile(*words):
    """Its results, CPU seconds and peak megabytes."""
    done = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", SPILE, *map(str, words), "--json"],
                          capture_output=True, text=True, check=True)
    user, system, kilobytes = map(float, done.stderr.split()[-3:])
    return json.loads(done.stdout), user + system, kilobytes / 1024


def peer(file, axis):
    """CPU seconds for least-squares flatness and the surface, and the flatness."""
    start = time.process_time()
    centred = np.loadtxt(file, delimiter=",")
    centred -= centred.mean(axis=0)
    deviations = centred @ np.linalg.svd(centred, full_matrices=False)[2][-1]
    RectBivariateSpline(axis, axis, deviations.reshape(len(axis), -1))
    return time.process_time() - start, np.ptp(deviations)


def grid(file):
    axis, noise = np.linspace(0, 199.8, 1000), np.random.default_rng(7).normal(0, 2e-4, 10**6)
    write_grid(file, axis, axis, lambda x, y: 0.005 * np.cos(x / 40) * np.sin(y / 55) + noise, 6)
    runs = [(spile("form", file, "--shape", "plane"), peer(file, axis)) for _ in range(5)]
    (found, _, megabytes), (_, flatness) = runs[0]
    ours, theirs = min(run[0][1] for run in runs), min(run[1][0] for run in runs)
    print(f"form, 1000 x 1000 points: {ours:.2f} s and {megabytes:.0f} MB; "
          f"NumPy and SciPy {theirs:.2f} s; ratio {ours / theirs:.2f}")
    return abs(found["least_squares"] - flatness) < 1e-6 and ours < 0.75 * theirs and megabytes < 400


def errors(name, found, exact):
    shares = {key: found[key] / value - 1 for key, value in exact.items()}
    print(f"mate, {name}: " + ", ".join(f"{key} {share:+.2%}" for key, share in shares.items()))
    return all(abs(share) < 0.02 for share in shares.values())


def hertz(file, radius=10, force=100):
    axis = np.linspace(-0.3, 0.3, 31)
    write_grid(file, axis, axis, lambda x, y: -(x * x + y * y) / (2 * radius))
    reach = (3 * force * radius / (4 * STEEL)) ** (1 / 3)
    area = np.pi * reach**2
    return errors("Hertz", spile("mate", file, "--force", force)[0],
                  {"contact_area": area, "approach": reach**2 / radius, "max_pressure": 1.5 * force / area})


def westergaard(file, length=10, width=2, amplitude=0.001):
    write_grid(file, np.linspace(0, length, 65), np.linspace(0, width, 4),
               lambda x, y: -amplitude * np.cos(2 * np.pi * x / length))
    closing = np.pi * STEEL * amplitude / length
    return errors("Westergaard", spile("mate", file, "--periodic", "--force", closing / 4 * length * width)[0],
                  {"contact_fraction": 1 / 3, "max_pressure": closing})


with tempfile.TemporaryDirectory() as folder:
    sys.exit(0 if all([case(Path(folder) / "points.csv") for case in (grid, hertz, westergaard)]) else 1)
