"""The time to calibrate the rubber model, by each method and with and without lanes.

python benchmarks/calibration.py [FILE] [--points N]

Without FILE it fits the test of Gallardo et al. (2023) if that is at hand, and
otherwise a synthetic run of the calibration protocol with 1 % noise.
"""

import argparse
import os
import sys
import time
from pathlib import Path
from unittest.mock import patch

import numpy as np

import isobridge as ib
from isobridge._core import lane_width

GALLARDO = Path(__file__).resolve().parents[2] / "shared/lab/hdr_gallardo_2023.csv"
RUBBER = "high_damping_rubber"
WORST_RESIDUAL = 0.09


def synthetic(points):
    bearing = ib.device(RUBBER, preset="kl301")
    protocol = ib.lab.rubber_protocol(bearing.rubber_thickness, points=points)
    random = np.random.default_rng(0)
    return [
        ib.lab.Measurement(
            test.displacement,
            test.force + random.normal(0, 0.01 * test.force.max(), test.force.shape),
        )
        for test in ib.lab.cycle(bearing, protocol).tests
    ]


def timed(tests, method, lanes):
    with patch.dict(os.environ, ISOBRIDGE_LANES=str(lanes)):
        start = time.perf_counter()
        residual = ib.lab.calibrate(tests, RUBBER, method=method).residual
        return time.perf_counter() - start, residual


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file", nargs="?", type=Path)
    parser.add_argument("--points", type=int, help="synthetic, with N steps a quarter")
    options = parser.parse_args()
    file = options.file or (
        GALLARDO if GALLARDO.exists() and not options.points else None
    )
    tests = ib.lab.load_tests(file) if file else synthetic(options.points or 400)
    count = sum(len(test.force) for test in tests)
    print(f"{file.name if file else 'synthetic protocol'}: {count:,} points")
    print(f"{'method':<16}{'lanes':>6}{'seconds':>9}{'ratio':>7}{'residual':>10}")
    runs = [("least_squares", lane_width()), ("least_squares", 1), ("simplex", 1)]
    results = [timed(tests, *run) for run in runs]
    for (method, lanes), (seconds, residual) in zip(runs, results, strict=True):
        ratio = seconds / results[0][0]
        print(f"{method:<16}{lanes:>6}{seconds:>9.2f}{ratio:>7.1f}{residual:>10.4f}")
    if not options.file and results[0][1] > WORST_RESIDUAL:
        sys.exit(f"the residual is above {WORST_RESIDUAL}")


if __name__ == "__main__":
    main()
