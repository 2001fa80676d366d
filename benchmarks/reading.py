"""The cost of reading a record, for each point, from short records to the limit.

python benchmarks/reading.py [--most POINTS]
"""

import argparse
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import isobridge as ib

BLOCK = 10_000
MOST_GROWTH = 2.0
VALUES = 0.3 * np.sin(0.05 * np.arange(BLOCK))


def write_peer(stream, points, width=15):
    rows = (
        "".join(f"{each:{width}.7E}" for each in row) for row in VALUES.reshape(-1, 5)
    )
    stream.write(f"ACCELERATION IN UNITS OF G\nNPTS= {points}, DT= .005 SEC\n")
    stream.write(("\n".join(rows) + "\n") * (points // BLOCK))


def write_csv(stream, points):
    stream.write("Time [s],Acceleration [g]\n")
    for first in range(0, points, BLOCK):
        times = 0.005 * (first + np.arange(BLOCK))
        stream.writelines(map("{:.3f},{:.6f}\n".format, times, VALUES))


LAYOUTS = {
    "PEER AT2": write_peer,
    "AT2, touching values": lambda stream, points: write_peer(stream, points, 14),
    "CSV with time": write_csv,
}


def seconds_for_each_point(write, points, path):
    with path.open("w") as stream:
        write(stream, points)
    best = np.inf
    for _ in range(3 if points < 10**6 else 1):
        start = time.perf_counter()
        motion = ib.load_motion(path)
        best = min(best, time.perf_counter() - start)
    np.testing.assert_allclose(motion.x[-BLOCK:] / 9.80665, VALUES, atol=1e-6)
    return best / points


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--most", type=int, default=10**7)
    sizes = [
        10**power for power in range(4, 8) if 10**power <= parser.parse_args().most
    ]
    print(
        f"{'ns for each point':<22}"
        + "".join(f"{size:>12,}" for size in sizes)
        + "  growth"
    )
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for name, write in LAYOUTS.items():
            path = Path(folder, "record.txt")
            costs = [seconds_for_each_point(write, size, path) for size in sizes]
            growth = costs[-1] / min(costs)
            cells = "".join(f"{cost * 1e9:12.0f}" for cost in costs)
            print(f"{name:<22}{cells}{growth:8.2f}")
            worst = max(worst, growth)
    return int(worst > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
