"""Spectra of the shipped suite, timed beside pyrotd and eqsig, and compared with them.

pip install pyrotd eqsig
OMP_NUM_THREADS=1 python benchmarks/spectra.py [--motions N]
"""

import argparse
import importlib
import importlib.metadata
import sys
import time
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import eqsig.sdof
import numpy as np

import isobridge as ib
from isobridge._core import lane_width

SUITE = Path(__file__).parents[1] / "ground_motions/far_field.csv"
PERIODS = np.geomspace(0.02, 10, 200)
DAMPING = 0.05
LEAST_SPEEDUP = 20
# The peers look for peaks only at the samples (eqsig, which gives the PGA below six
# steps) or smooth between them (pyrotd), so they are compared where samples are close.
SAMPLES_IN_A_PERIOD = 50
TOLERANCE = 0.005

# pyrotd looks up its own version with pkg_resources, which setuptools has dropped.
sys.modules["pkg_resources"] = SimpleNamespace(
    get_distribution=importlib.metadata.distribution
)
pyrotd = importlib.import_module("pyrotd")
pyrotd.processes = 1


def ours(suite, measures, periods=PERIODS):
    spectra = ib.motions.suite_spectra(
        suite, periods, damping=DAMPING, measures=measures
    )
    return np.array(
        [
            [spectra[key].motions[name].acceleration for key in measures]
            for name in suite
        ]
    )


def eqsig_components(motion, periods=PERIODS):
    return [
        eqsig.sdof.pseudo_response_spectra(each, motion.time_step, periods, DAMPING)[2]
        for each in (motion.x, motion.y)
    ]


def pyrotd_components(motion, periods=PERIODS):
    return [
        pyrotd.calc_spec_accels(motion.time_step, each, 1 / periods, DAMPING).spec_accel
        for each in (motion.x, motion.y)
    ]


def pyrotd_rotd(motion, periods=PERIODS, **options):
    found = pyrotd.calc_rotated_spec_accels(
        motion.time_step, motion.x, motion.y, 1 / periods, DAMPING, [50, 100], **options
    )
    return [found.spec_accel[found.percentile == each] for each in (50, 100)]


def padded(motion):
    """pyrotd works by FFT, so a response that has not died away wraps round."""
    points = 2 ** int(np.ceil(np.log2((motion.duration + 200) / motion.time_step)))
    zeros = (0, points - len(motion.x))
    return motion.replace(x=np.pad(motion.x, zeros), y=np.pad(motion.y, zeros))


def timed(function, *arguments):
    start = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - start


def compare_speed(title, suite, measures, peers):
    """Alternate the programs, keep the best of each, and return the least ratio."""
    best = dict.fromkeys(["isobridge", *peers], np.inf)
    for _ in range(2):
        for name, peer in peers.items():
            best["isobridge"] = min(best["isobridge"], timed(ours, suite, measures))
            best[name] = min(best[name], timed(list, map(peer, suite.values())))
    print(f"\n{title}\n  {'isobridge':<10}{best['isobridge']:8.3f} s")
    for name in peers:
        ratio = best[name] / best["isobridge"]
        print(f"  {name:<10}{best[name]:8.3f} s  {ratio:6.0f} times as long")
    return min(best[name] for name in peers) / best["isobridge"]


def largest_difference(title, suite, measures, peer):
    periods = PERIODS[::-12]
    theirs = np.array([peer(motion, periods) for motion in suite.values()])
    errors = np.abs(ours(suite, measures, periods) / theirs - 1).max(axis=1)
    steps = np.array([[motion.time_step] for motion in suite.values()])
    largest = errors[periods >= SAMPLES_IN_A_PERIOD * steps].max()
    print(f"  {title:<20}{largest:8.3%}  ({errors.max():.1%} over all periods)")
    return largest


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--motions", type=int, default=22)
    suite = dict(list(ib.load_suite(SUITE).items())[: parser.parse_args().motions])
    print(f"{len(suite)} pairs, {len(PERIODS)} periods, one core, {lane_width()} lanes")
    components, rotd = ("x", "y"), ("rotd50", "rotd100")
    peers = {"eqsig": eqsig_components, "pyrotd": pyrotd_components}
    speedups = [
        compare_speed("Components", suite, components, peers),
        compare_speed("RotD50 and RotD100", suite, rotd, {"pyrotd": pyrotd_rotd}),
    ]
    print(f"\nLargest difference at periods of {SAMPLES_IN_A_PERIOD} steps or more")
    long = {name: padded(motion) for name, motion in list(suite.items())[:3]}
    differences = [
        largest_difference("eqsig, components", suite, components, eqsig_components),
        largest_difference("pyrotd, components", long, components, pyrotd_components),
        # Its default method drops points that can decide the median.
        largest_difference(
            "pyrotd, RotD", long, rotd, partial(pyrotd_rotd, method="rigorous")
        ),
    ]
    return int(min(speedups) < LEAST_SPEEDUP or max(differences) > TOLERANCE)


if __name__ == "__main__":
    sys.exit(main())
